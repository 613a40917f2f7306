//! Searches an R-tree along an edge. The upright box of a long slanted one holds far too much.

use geo_types::Coord;
use rstar::{AABB, Envelope, RTreeObject, SelectionFunction};

use crate::shape::{Extent, length};

/// Selects what meets both the edge's box and the band along its line, each widened by the reach.
pub(crate) struct Corridor {
    window: AABB<[f64; 2]>,
    start: Coord,
    /// Not finite if the edge is a point. The window alone then decides.
    unit: Coord,
    half_width: f64,
}

impl Corridor {
    pub fn new([a, b]: [Coord; 2], reach: f64) -> Self {
        let (Extent { low, high }, size) = (Extent::of([a, b]), length(b - a));
        let window =
            AABB::from_corners([low.x - reach, low.y - reach], [high.x + reach, high.y + reach]);
        // The caller's own test of a distance rounds differently.
        let half_width = reach + 16.0 * f64::EPSILON * (size + reach);
        Self { window, start: a, unit: (b - a) / size, half_width }
    }

    fn meets(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let ([left, bottom], [right, top]) = (bounds.lower(), bounds.upper());
        let is_beside_band = || {
            let arms = [(left, bottom), (left, top), (right, bottom), (right, top)];
            let arms = arms.map(|corner| Coord::from(corner) - self.start);
            let asides = arms.map(|arm| arm.y * self.unit.x - arm.x * self.unit.y);
            asides.iter().all(|&aside| aside > self.half_width)
                || asides.iter().all(|&aside| aside < -self.half_width)
        };
        self.window.intersects(bounds) && !is_beside_band()
    }
}

impl<T: RTreeObject<Envelope = AABB<[f64; 2]>>> SelectionFunction<T> for Corridor {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        self.meets(bounds)
    }

    fn should_unpack_leaf(&self, leaf: &T) -> bool {
        self.meets(&leaf.envelope())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use rstar::RTree;

    use super::*;

    struct Counted<'a>(Corridor, &'a Cell<usize>);

    impl SelectionFunction<[f64; 2]> for Counted<'_> {
        fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
            self.1.set(self.1.get() + 1);
            self.0.meets(bounds)
        }

        fn should_unpack_leaf(&self, leaf: &[f64; 2]) -> bool {
            self.should_unpack_parent(&leaf.envelope())
        }
    }

    /// The box of each edge holds half of all the ends.
    #[test]
    fn an_edge_of_a_hatching_finds_the_ends_beside_it_in_few_tests() {
        let edge = |k: usize| [(k as f64, 0.0), (k as f64 + 8000.0, 8000.0)].map(Coord::from);
        let ends = RTree::bulk_load((0..8000).flat_map(edge).map(<[f64; 2]>::from).collect());
        for k in (1..7999).step_by(97) {
            let tests = Cell::new(0);
            let corridor = Counted(Corridor::new(edge(k), 1.0), &tests);
            let found = Vec::from_iter(ends.locate_with_selection_function(corridor));
            let expected = Vec::from_iter((k - 1..=k + 1).flat_map(edge));
            assert!(found.len() == 6 && expected.iter().all(|&end| found.contains(&&end.into())));
            assert!(tests.get() < 800, "{} tests", tests.get());
        }
    }
}
