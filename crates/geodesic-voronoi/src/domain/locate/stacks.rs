//! Point location in O(log² n) on any mesh: an interval tree of the triangles.

use std::cmp::Ordering;

use geo_types::Coord;

use crate::domain::parts::{Location, Meshes};
use crate::geometry::ends::Ends;
use crate::geometry::predicates::orient;
use crate::geometry::{Interval, IntervalTree, ordered};

pub(in crate::domain) struct Stacks(IntervalTree<Item>);

#[derive(Clone, Copy)]
struct Item {
    location: Location,
    extent: [f64; 2],
}

impl Interval for Item {
    fn extent(&self) -> [f64; 2] {
        self.extent
    }
}

impl Stacks {
    pub fn new(meshes: &Meshes) -> Self {
        let items = meshes.iter_enumerated().flat_map(|(part, mesh)| {
            mesh.triangles().map(move |triangle| {
                let [a, b, c] = mesh.points(triangle).map(|point| point.x);
                Item {
                    location: Location { part, triangle },
                    extent: [a.min(b).min(c), a.max(b).max(c)],
                }
            })
        });
        Self(IntervalTree::new(items.collect(), |items, x| {
            items.sort_by_cached_key(|item| rough_height(long_side(item.points(meshes)), x));
            items.sort_by(|a, b| compare(a.points(meshes), b.points(meshes)));
        }))
    }

    /// Some triangle that contains `point`, and the number of triangles tested.
    pub fn find(&self, meshes: &Meshes, point: Coord) -> (Option<Location>, usize) {
        let (mut found, mut work) = (None, 0);
        let is_above = |item: &Item| {
            (item.extent[0]..=item.extent[1]).contains(&point.x).then_some(())?;
            work += 1;
            let [a, b, c] = item.points(meshes);
            let is_floor_above =
                |&[from, to]: &Ends| from.x < to.x && orient(from, to, point) < 0.0;
            Some([[a, b], [b, c], [c, a]].iter().any(is_floor_above))
        };
        self.0.below(point.x, is_above, |&Item { location, .. }| {
            found = found.or_else(|| {
                meshes[location.part].holds(location.triangle, point).then_some(location)
            });
        });
        (found, work)
    }
}

impl Item {
    fn points(&self, meshes: &Meshes) -> [Coord; 3] {
        meshes[self.location.part].points(self.location.triangle)
    }
}

/// A side that spans the triangle's whole extent in x, from left to right.
fn long_side(mut corners: [Coord; 3]) -> Ends {
    corners.sort_unstable_by(|a, b| a.x_y().partial_cmp(&b.x_y()).unwrap_or(Ordering::Equal));
    [corners[0], corners[2]]
}

/// Orders two triangles of one node as their long sides lie over each other.
fn compare(one: [Coord; 3], other: [Coord; 3]) -> Ordering {
    let sides @ [[a, b], _] = [one, other].map(long_side);
    let bulges_up = |corners: [Coord; 3]| corners.iter().any(|&p| orient(a, b, p) > 0.0);
    stacking(sides).then_with(|| bulges_up(one).cmp(&bulges_up(other)))
}

/// These rounded heights do nearly all the sorting, and leave the exact sort long runs.
pub(super) fn rough_height([start, end]: Ends, x: f64) -> impl Ord {
    ordered(start.y + (x - start.x) / (end.x - start.x) * (end.y - start.y))
}

/// Orders two segments from the bottom up. They run to the right, overlap in x and do not cross.
pub(super) fn stacking([[a, b], [c, d]]: [Ends; 2]) -> Ordering {
    let side = |from, to, p| orient(from, to, p).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    let at_start = if a.x >= c.x { side(c, d, a) } else { side(a, b, c).reverse() };
    at_start.then_with(|| if b.x <= d.x { side(c, d, b) } else { side(a, b, d).reverse() })
}
