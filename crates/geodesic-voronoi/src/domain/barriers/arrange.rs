//! The regions into which a shape's boundary and further edges cut the plane.

use std::convert::Infallible;

use geo_types::Coord;

use super::edge::Edge;
use super::{clip, noding};
use crate::domain::error::DomainError;
use crate::domain::freeze::freeze;
use crate::domain::parts::Parts;
use crate::domain::regions::{Region, Search, explore};
use crate::domain::rings::MAX_VERTICES;
use crate::geometry::frame::Frame;
use crate::geometry::in_random_rounds;
use crate::mesh::Mesh;
use crate::triangulation::{Label, Scratch, Triangulation};

pub(super) struct Arrangement<T> {
    pub edges: Vec<Edge>,
    /// From the outside in, each with the layers that cover it and the caller's state.
    pub regions: Vec<Region<(i32, T)>>,
    triangulation: Triangulation,
    search: Search,
}

pub(super) fn boundary(shape: &Parts) -> Vec<Edge> {
    let ends = shape.meshes.iter().flat_map(Mesh::rings).flat_map(clip::ring_edges);
    ends.map(|ends| Edge { ends, cover: 1, fresh: false, is_boundary: true, claims: Vec::new() })
        .collect()
}

impl<T: Copy + Default> Arrangement<T> {
    /// `cross` gives the state beyond an edge. That outside is the default.
    pub fn new(
        boundary: Vec<Edge>,
        added: Vec<Edge>,
        frame: Frame,
        mut cross: impl FnMut(T, Label) -> T,
    ) -> Result<Self, DomainError> {
        let tangled = |at: Coord| DomainError::Tangled { at: frame.outward(at) };
        let edges = noding::node(boundary, added).map_err(tangled)?;
        if 2 * edges.len() > MAX_VERTICES {
            return Err(DomainError::TooManyVertices { limit: MAX_VERTICES / 2 });
        }
        let triangulation = triangulate(&edges).map_err(tangled)?;
        let Ok((search, regions)) =
            explore(&triangulation, (1, T::default()), |(layers, state), label| {
                let cover = edges[label.edge()].cover;
                let layers = if label.is_forward() { layers + cover } else { layers - cover };
                Ok::<_, Infallible>((layers, cross(state, label)))
            });
        Ok(Self { edges, regions, triangulation, search })
    }

    /// The regions that nothing covers.
    pub fn open(&self) -> impl Iterator<Item = &Region<(i32, T)>> {
        self.regions.iter().filter(|region| region.state.0 <= 0)
    }

    /// A part for each open region.
    pub fn into_parts(self) -> Result<Parts, DomainError> {
        let open: Vec<_> = self.open().map(|region| region.ranks.clone()).collect();
        if open.is_empty() {
            return Err(DomainError::Covered);
        }
        Ok(Parts {
            snapped: Some(noding::LARGEST_MOVE),
            ..freeze(self.triangulation, &self.search, &open)
        })
    }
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
