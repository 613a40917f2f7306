//! Turns a vertex that lies on another edge into a vertex of that edge too.
//!
//! Otherwise rounding or a projection opens a crack between rooms that share a slanted wall, or
//! between a barrier and the wall on which it ends.

use geo_types::{Coord, Geometry};
use rstar::{AABB, RTree};

use crate::shape::{Extent, each_run, edit_runs, length};

pub(super) fn weld(shapes: &mut [Geometry], barriers: &mut [Geometry]) {
    let mut vertices = Vec::new();
    for geometry in shapes.iter().chain(&*barriers) {
        each_run(geometry, &mut |run| vertices.extend(run.iter().map(|point| [point.x, point.y])));
    }
    let largest = Extent::around(shapes.iter().chain(&*barriers)).largest();
    // The tree multiplies coordinates.
    if !(1e-100..1e100).contains(&largest) {
        return;
    }
    let (reach, vertices) = (4.0 * f64::EPSILON * largest, RTree::bulk_load(vertices));
    for geometry in shapes.iter_mut().chain(barriers) {
        edit_runs(geometry, &mut |run| {
            let mut welded = Vec::from_iter(run.first().copied());
            for edge in run.windows(2) {
                welded.extend(vertices_on(&vertices, edge[0], edge[1], reach));
                welded.push(edge[1]);
            }
            *run = welded;
        });
    }
}

/// In order from `a` to `b`, without the ends.
fn vertices_on(vertices: &RTree<[f64; 2]>, a: Coord, b: Coord, reach: f64) -> Vec<Coord> {
    let Extent { low, high } = Extent::of([a, b]);
    let window =
        AABB::from_corners([low.x - reach, low.y - reach], [high.x + reach, high.y + reach]);
    let size = length(b - a);
    let unit = (b - a) / size;
    let along = |point: Coord| (point.x - a.x) * unit.x + (point.y - a.y) * unit.y;
    let across = |point: Coord| (point.y - a.y) * unit.x - (point.x - a.x) * unit.y;
    let near = vertices.locate_in_envelope(&window).map(|&point| Coord::from(point));
    let mut found: Vec<_> = near
        .filter(|&p| across(p).abs() <= reach && reach < along(p) && along(p) < size - reach)
        .collect();
    found.sort_by(|&p, &q| along(p).total_cmp(&along(q)).then(across(p).total_cmp(&across(q))));
    found.dedup();
    found
}
