//! Whether a barrier touches the domain, asked before either is known to be valid.

use geo_types::{Coord, Geometry};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::shape::{Extent, each_run};

/// Edges under one box of the tree.
const STRETCH: usize = 32;

/// Its bounds, the number of its piece, and its vertices.
type Stretch = GeomWithData<Rectangle<[f64; 2]>, (usize, Vec<Coord>)>;

/// The edges of the domain's pieces, scaled so that products of coordinates cannot overflow.
pub(super) struct Outline {
    unit: f64,
    stretches: RTree<Stretch>,
    /// A vertex of each ring.
    starts: Vec<Coord>,
}

impl Outline {
    pub fn new(pieces: &[Geometry]) -> Self {
        let unit = Extent::around(pieces).unit();
        let (mut stretches, mut starts) = (Vec::new(), Vec::new());
        for (piece, shape) in pieces.iter().enumerate() {
            each_run(shape, &mut |run| {
                starts.extend(run.first().map(|&start| start / unit));
                for first in (0..run.len()).step_by(STRETCH) {
                    let points = run[first..].iter().take(STRETCH + 1).map(|&point| point / unit);
                    let Extent { low, high } = Extent::of(points.clone());
                    let bounds = Rectangle::from_corners(low.into(), high.into());
                    stretches.push(GeomWithData::new(bounds, (piece, points.collect())));
                }
            });
        }
        Self { unit, stretches: RTree::bulk_load(stretches), starts }
    }

    /// `part` is a line or a polygon.
    pub fn touches(&self, part: &Geometry) -> bool {
        let (mut found, mut edges) = (false, Vec::new());
        each_run(part, &mut |run| {
            found = found || run.first().is_some_and(|&start| self.contains(start / self.unit));
            if !found {
                edges.extend(run.windows(2).map(|ends| [ends[0], ends[1]].map(|p| p / self.unit)));
            }
        });
        let bounds = Extent::of(edges.iter().flatten().copied());
        let covers = |&start: &Coord| {
            bounds.contains(start) && edges.iter().filter(|e| passes(**e, start)).count() % 2 == 1
        };
        found
            || edges.iter().any(|&edge| self.near(edge).any(|(_, other)| meet(edge, other)))
            || matches!(part, Geometry::Polygon(_)) && self.starts.iter().any(covers)
    }

    fn contains(&self, point: Coord) -> bool {
        let ray = self.near([point, Coord { x: f64::MAX, y: point.y }]);
        let mut pieces: Vec<_> = ray.filter(|&(_, e)| passes(e, point)).map(|(k, _)| k).collect();
        pieces.sort_unstable();
        pieces.chunk_by(|a, b| a == b).any(|crossings| crossings.len() % 2 == 1)
    }

    fn near(&self, [a, b]: [Coord; 2]) -> impl Iterator<Item = (usize, [Coord; 2])> {
        let found =
            self.stretches.locate_in_envelope_intersecting(&AABB::from_corners(a.into(), b.into()));
        found.flat_map(|found| found.data.1.windows(2).map(|e| (found.data.0, [e[0], e[1]])))
    }
}

fn side([a, b]: [Coord; 2], point: Coord) -> f64 {
    (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)
}

/// Whether the edge crosses the ray from the point towards larger `x`.
fn passes(edge @ [a, b]: [Coord; 2], point: Coord) -> bool {
    (a.y > point.y) != (b.y > point.y) && (side(edge, point) > 0.0) == (b.y > a.y)
}

fn meet(a: [Coord; 2], b: [Coord; 2]) -> bool {
    let straddles = |edge, [p, q]: [Coord; 2]| side(edge, p) * side(edge, q) <= 0.0;
    Extent::of(a).meets(Extent::of(b)) && straddles(a, b) && straddles(b, a)
}
