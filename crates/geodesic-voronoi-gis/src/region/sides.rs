//! The edges of some lines and rings, found by place.

use geo_types::{Coord, Geometry};
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

use crate::corridor::Corridor;
use crate::shape::{Extent, each_run, length};

#[derive(Debug)]
pub(super) struct Sides {
    /// A power of two by which all is divided, so that squares cannot overflow.
    unit: f64,
    tree: RTree<Line<[f64; 2]>>,
    /// A vertex of each line and ring.
    pub starts: Vec<Coord>,
}

impl Sides {
    pub fn new(geometries: &[Geometry]) -> Self {
        let unit = Extent::around(geometries).unit();
        let (mut lines, mut starts) = (Vec::new(), Vec::new());
        for geometry in geometries {
            each_run(geometry, &mut |run| {
                starts.extend(run.first());
                let edges = run.windows(2).filter(|ends| ends[0] != ends[1]);
                lines.extend(edges.map(|e| Line::new((e[0] / unit).into(), (e[1] / unit).into())));
            });
        }
        Self { unit, tree: RTree::bulk_load(lines), starts }
    }

    /// All that come within `reach` of an edge, and some more.
    pub fn near(&self, [a, b]: [Coord; 2], reach: f64) -> impl Iterator<Item = [Coord; 2]> {
        let (middle, radius) = (a / 2.0 + b / 2.0, length(b / 2.0 - a / 2.0) + reach);
        let squared = (1.000_001 * radius / self.unit).powi(2);
        let (ends, middle) = ([a / self.unit, b / self.unit], (middle / self.unit).into());
        let rounding = 16.0 * f64::EPSILON * Extent::of(ends).largest().max(2.0);
        let corridor = Corridor::new(ends, 1.000_001 * reach / self.unit + rounding);
        let found = self.tree.locate_with_selection_function(corridor);
        let found = found.filter(move |line| line.distance_2(&middle) <= squared);
        found.map(|line| [line.from, line.to].map(|end| Coord::from(end) * self.unit))
    }
}

/// The point of an edge that is nearest to `point`.
pub(super) fn nearest_on([a, b]: [Coord; 2], point: Coord) -> Coord {
    let (size, arm) = (length(b - a), point - a);
    let along = (b - a) / size;
    match along.x * arm.x + along.y * arm.y {
        ahead if ahead >= size => b,
        ahead if ahead > 0.0 => a + along * ahead,
        _ => a,
    }
}
