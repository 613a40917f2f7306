//! Adds walls of no width to a shape, and cuts polygons out of it.
//!
//! The shape's boundary and the barriers become one set of edges that meet only at their ends.
//! These are triangulated anew, and the regions that nothing covers are the parts.

mod clip;
mod edge;
mod noding;
mod read;

use std::convert::Infallible;

use edge::Edge;
use geo_types::{Coord, Geometry};

use super::error::DomainError;
use super::freeze::freeze;
use super::parts::Parts;
use super::regions::explore;
use super::rings::MAX_VERTICES;
use crate::geometry::frame::Frame;
use crate::geometry::in_random_rounds;
use crate::mesh::Mesh;
use crate::triangulation::{Label, Scratch, Triangulation};

/// The parts that remain of `shape` among `barriers`.
pub(super) fn apply(
    shape: Parts,
    barriers: &[Geometry],
    frame: Frame,
) -> Result<Parts, DomainError> {
    let added = read::edges(barriers, clip::window_around(&shape), frame)?;
    if added.is_empty() {
        return Ok(shape);
    }
    let boundary = shape.meshes.iter().flat_map(Mesh::rings).flat_map(clip::ring_edges);
    let boundary = boundary.map(|ends| Edge { ends, cover: 1, fresh: false }).collect();
    drop(shape);
    let tangled = |at: Coord| DomainError::Tangled { at: frame.outward(at) };
    let edges = noding::node(boundary, added).map_err(tangled)?;
    if 2 * edges.len() > MAX_VERTICES {
        return Err(DomainError::TooManyVertices { limit: MAX_VERTICES / 2 });
    }
    let triangulation = triangulate(&edges).map_err(tangled)?;

    let Ok((search, regions)) = explore(&triangulation, 1, |layers, label| {
        let cover = edges[label.edge()].cover;
        Ok::<_, Infallible>(if label.is_forward() { layers + cover } else { layers - cover })
    });
    let open = regions.into_iter().filter(|region| region.state <= 0);
    let open: Vec<_> = open.map(|region| region.ranks).collect();
    if open.is_empty() {
        return Err(DomainError::Covered);
    }
    Ok(Parts { snapped: Some(noding::LARGEST_MOVE), ..freeze(triangulation, &search, &open) })
}

/// The error is a place where edges still conflict.
fn triangulate(edges: &[Edge]) -> Result<Triangulation, Coord> {
    let mut mesh = Triangulation::new(edges.iter().flat_map(|edge| edge.ends).collect());
    let mut scratch = Scratch::default();
    let all: Vec<u32> = (0..edges.len() as u32).collect();
    for edge in in_random_rounds(&all, 1).into_iter().map(|edge| edge as usize) {
        let ends = [2 * edge, 2 * edge + 1].map(|point| mesh.node_of(point));
        match mesh.insert_wall(ends, &mut scratch, Label::along(edge)) {
            Ok(stretch) if stretch.replaced.is_none() && stretch.rest.is_none() => {}
            _ => return Err(mesh.point(ends[0])),
        }
    }
    Ok(mesh)
}
