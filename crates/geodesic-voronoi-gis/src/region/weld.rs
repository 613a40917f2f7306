//! Turns a vertex that lies on another edge into a vertex of that edge too.
//!
//! Otherwise rounding or a projection opens a crack between rooms that share a slanted wall, or
//! between a barrier and the wall on which it ends.

use geo_types::{Coord, Geometry};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::corridor::Corridor;
use crate::shape::{Extent, each_run, edit_runs, key, length};

/// A vertex, and the number of its ring or line.
type Vertex = GeomWithData<[f64; 2], usize>;

/// How far rounding may have moved a vertex. `None` for coordinates that cannot be multiplied.
pub(super) fn rounding(extent: Extent) -> Option<f64> {
    let largest = Some(extent.largest()).filter(|largest| (1e-100..1e100).contains(largest))?;
    Some(4.0 * f64::EPSILON * largest)
}

pub(super) fn weld(shapes: &mut [Geometry], barriers: &mut [Geometry]) {
    let (mut vertices, mut runs) = (Vec::new(), 0..);
    for geometry in shapes.iter().chain(&*barriers) {
        each_run(geometry, &mut |run| {
            let number = runs.next().unwrap_or_default();
            vertices.extend(run.iter().map(|&point| Vertex::new(point.into(), number)));
        });
    }
    let Some(reach) = rounding(Extent::around(shapes.iter().chain(&*barriers))) else { return };
    // A barrier's edge was rounded once more where it was cut off.
    let reach = if barriers.is_empty() { reach } else { 4.0 * reach };
    let (vertices, mut runs, rings) = (RTree::bulk_load(vertices), 0.., shapes.len());
    for (index, geometry) in shapes.iter_mut().chain(barriers).enumerate() {
        edit_runs(geometry, &mut |run| {
            // Welded to itself, a ring would lose a slit as thin as a needle, which is a wall.
            let own = runs.next().filter(|_| index < rings);
            let mut welded = Vec::from_iter(run.first().copied());
            for edge in run.windows(2) {
                welded.extend(vertices_on(&vertices, [edge[0], edge[1]], reach, own));
                welded.push(edge[1]);
            }
            *run = welded;
        });
    }
}

/// In order from `a` to `b`, without the ends and the vertices of the run `own`.
fn vertices_on(
    vertices: &RTree<Vertex>,
    [a, b]: [Coord; 2],
    reach: f64,
    own: Option<usize>,
) -> Vec<Coord> {
    // Two shapes that share the edge must gain the same vertices, or a crack opens between them.
    if key(b) < key(a) {
        return vertices_on(vertices, [b, a], reach, own).into_iter().rev().collect();
    }
    let size = length(b - a);
    let unit = (b - a) / size;
    let along = |point: Coord| (point.x - a.x) * unit.x + (point.y - a.y) * unit.y;
    let across = |point: Coord| (point.y - a.y) * unit.x - (point.x - a.x) * unit.y;
    let near = vertices.locate_with_selection_function(Corridor::new([a, b], reach));
    let mut found: Vec<_> = near
        .filter(|vertex| Some(vertex.data) != own)
        .map(|vertex| Coord::from(*vertex.geom()))
        .filter(|&p| across(p).abs() <= reach && reach < along(p) && along(p) < size - reach)
        .collect();
    found.sort_by(|&p, &q| along(p).total_cmp(&along(q)).then(across(p).total_cmp(&across(q))));
    found.dedup();
    found
}
