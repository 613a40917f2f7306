//! The connected parts of a domain, and the places where they meet with no way through.

use crate::geometry::{Bounds, ROUNDING};
use crate::handle::{Arena, handle};
use crate::mesh::{Corner, Mesh, Side, Triangle};

handle! {
    /// A connected part of a domain. Without barriers they are in the order of the polygons.
    pub(crate) struct Part
}

pub(crate) type Meshes = Arena<Part, Mesh>;

/// A triangle of one part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Location {
    pub part: Part,
    pub triangle: Triangle,
}

/// A wall of one part, or the corner at which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Wall {
    pub part: Part,
    pub corner: Corner,
}

#[derive(Default)]
pub(super) struct Parts {
    pub meshes: Meshes,
    /// For each part, the side along each wall.
    pub wall_sides: Arena<Part, Arena<Corner, Side>>,
    /// Each corner that shares its point, with the next one there, in a cycle. Sorted.
    pub shared_corners: Vec<[Wall; 2]>,
    /// Each wall of no width, with the wall on its back. Sorted.
    pub shared_walls: Vec<[Wall; 2]>,
    /// If there are barriers, how far from its input a wall may have come to lie.
    pub snapped: Option<f64>,
}

impl Parts {
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.meshes.iter().flat_map(|mesh| &mesh.corners).copied())
    }

    /// How far from a wall a point may be and still count as on it.
    pub fn slack(&self) -> f64 {
        self.snapped.unwrap_or(ROUNDING)
    }

    /// The triangle along a wall.
    pub fn beside(&self, Wall { part, corner }: Wall) -> Location {
        Location { part, triangle: self.wall_sides[part][corner].triangle() }
    }
}

/// What a sorted list of `pairs` sets beside `wall`.
pub(super) fn partner(pairs: &[[Wall; 2]], wall: Wall) -> Option<Wall> {
    pairs.binary_search_by_key(&wall, |pair| pair[0]).ok().map(|found| pairs[found][1])
}
