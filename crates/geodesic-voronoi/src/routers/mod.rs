//! The shortest path between two points of one mesh.

pub(crate) mod budget;
pub(crate) mod holes;
pub(crate) mod place;
pub(crate) mod simple;

use budget::{Budget, Spent};
use geo_types::Coord;
use holes::Searcher;
use place::Place;
use simple::Hierarchy;

use crate::handle::{Arena, Handle};
use crate::mesh::{Mesh, Triangle};

pub(crate) enum Router {
    Simple(Hierarchy),
    Holes(Searcher),
}

impl Router {
    pub fn new(mesh: &Mesh) -> Self {
        if mesh.is_simple() {
            Self::Simple(Hierarchy::new(mesh))
        } else {
            Self::Holes(Searcher::new(mesh))
        }
    }

    /// The length of the shortest path. Its points are appended to `points`.
    pub fn route(
        &self,
        mesh: &Mesh,
        [from, to]: [Place; 2],
        points: Option<&mut Vec<Coord>>,
        budget: &mut Budget,
    ) -> Result<f64, Spent> {
        budget.spend(Budget::ROUTE)?;
        match self {
            Self::Simple(hierarchy) => Ok(hierarchy.route(mesh, from, to, points)),
            Self::Holes(searcher) => searcher.route(mesh, [from, to], points, budget),
        }
    }
}

/// For each triangle, the first that follows its subtree in the mesh's depth-first order.
fn subtree_ends(mesh: &Mesh) -> Arena<Triangle, Triangle> {
    let mut ends: Arena<Triangle, _> = mesh.triangles().map(|triangle| triangle.plus(1)).collect();
    for triangle in mesh.triangles().rev() {
        if let Some(parent) = mesh.parent(triangle) {
            ends[parent] = ends[parent].max(ends[triangle]);
        }
    }
    ends
}

/// Indices for pairs of things, as seen in the direction of travel.
pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// The sign that `orient` has on each hand.
pub(crate) const SIGN: [f64; 2] = [1.0, -1.0];
