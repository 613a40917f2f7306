//! Adds walls of no width to a shape, and cuts polygons out of it.
//!
//! The shape's boundary and the barriers become one set of edges that meet only at their ends.
//! These are triangulated anew, and the regions that nothing covers are the parts.

mod clip;
mod noding;
mod read;

use std::convert::Infallible;

use geo_types::{Coord, Geometry};

use super::error::DomainError;
use super::frame::Frame;
use super::freeze::{Parts, freeze};
use super::mesh::Mesh;
use super::order::in_random_rounds;
use super::regions::explore;
use super::rings::MAX_VERTICES;
use super::segment::Segment;
use super::triangulation::{Scratch, Triangulation};

/// A piece of the shape's boundary or of a barrier, in the frame.
#[derive(Clone, Copy, Debug)]
struct Edge {
    ends: Segment,
    /// How many more layers cover its right side than its left. Each polygon that is cut out is a
    /// layer, and so is the outside of the shape.
    cover: i32,
    /// Whether it has yet to be tested against the other edges.
    fresh: bool,
}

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
    let boundary = shape.meshes.iter().flat_map(loops).flat_map(clip::ring_edges);
    let boundary = boundary.map(|ends| Edge { ends, cover: 1, fresh: false }).collect();
    drop(shape);
    let tangled = |at: Coord| DomainError::Tangled { at: frame.outward(at) };
    let edges = noding::node(boundary, added).map_err(tangled)?;
    if 2 * edges.len() > MAX_VERTICES {
        return Err(DomainError::TooManyVertices { limit: MAX_VERTICES / 2 });
    }
    let triangulation = triangulate(&edges).map_err(tangled)?;

    let Ok((search, regions)) = explore(&triangulation, 1, |layers, _, label| {
        let cover = edges[label as usize / 2].cover;
        Ok::<_, Infallible>(if label % 2 == 0 { layers + cover } else { layers - cover })
    });
    let open = regions.into_iter().filter(|region| region.state <= 0);
    let open: Vec<_> = open.map(|region| region.ranks).collect();
    if open.is_empty() {
        return Err(DomainError::Covered);
    }
    Ok(Parts { snapped: Some(noding::LARGEST_MOVE), ..freeze(triangulation, &search, &open) })
}

/// The boundary loops, each with the interior on its left.
fn loops(mesh: &Mesh) -> impl Iterator<Item = &[Coord]> {
    mesh.loop_starts.windows(2).map(|ends| &mesh.corners[ends[0] as usize..ends[1] as usize])
}

/// The side along edge `e` gets the label `2e`. The error is a place where edges still conflict.
fn triangulate(edges: &[Edge]) -> Result<Triangulation, Coord> {
    let mut mesh = Triangulation::new(edges.iter().flat_map(|edge| edge.ends).collect());
    let mut scratch = Scratch::default();
    let all: Vec<u32> = (0..edges.len() as u32).collect();
    for edge in in_random_rounds(&all, 1) {
        let ends = [2 * edge, 2 * edge + 1].map(|point| mesh.vertex_of(point));
        match mesh.insert_wall(ends, &mut scratch, 2 * edge) {
            Ok(piece) if piece.replaced.is_none() && piece.rest.is_none() => {}
            _ => return Err(mesh.point(ends[0])),
        }
    }
    Ok(mesh)
}
