//! The frozen triangle mesh of one connected part of a domain.

use geo_types::Coord;

/// The index that stands for "no such element" in every arena.
pub(crate) const NONE: u32 = u32::MAX;

/// A triangulation whose vertices are the *corners* of one connected part.
///
/// A corner is a boundary vertex with one fan of triangles, so a point where rings or walls meet
/// carries several. Corners are numbered loop after loop, each loop in order with the interior on
/// its left. Wall `c` runs from corner `c` to `next_corner(c)`.
///
/// Triangle `t` has the *sides* `3t`, `3t + 1` and `3t + 2`, counterclockwise, and positive area.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    /// Where each corner lies, in the domain's frame.
    pub corners: Vec<Coord>,
    /// The first corner of each boundary loop, then the number of corners.
    pub loop_starts: Vec<u32>,
    /// The corner at which each side starts.
    pub origins: Vec<u32>,
    /// The same diagonal seen from the neighbouring triangle; `NONE` for a wall.
    pub twins: Vec<u32>,
}

/// The side that follows `side` counterclockwise in its triangle.
pub(crate) fn next_side(side: u32) -> u32 {
    if side % 3 == 2 { side - 2 } else { side + 1 }
}

/// The side that precedes `side` in its triangle.
pub(crate) fn previous_side(side: u32) -> u32 {
    if side.is_multiple_of(3) { side + 2 } else { side - 1 }
}

impl Mesh {
    pub fn triangle_count(&self) -> usize {
        self.origins.len() / 3
    }

    /// Whether the part is a simple polygon, so that its triangles form a tree.
    pub fn is_simple(&self) -> bool {
        self.loop_starts.len() == 2
    }

    pub fn origin(&self, side: u32) -> u32 {
        self.origins[side as usize]
    }

    pub fn twin(&self, side: u32) -> u32 {
        self.twins[side as usize]
    }

    pub fn corner(&self, corner: u32) -> Coord {
        self.corners[corner as usize]
    }

    /// The corner whose wall ends at `corner`.
    pub fn previous_corner(&self, corner: u32) -> u32 {
        let end = self.loop_starts.partition_point(|&start| start <= corner);
        if corner == self.loop_starts[end - 1] { self.loop_starts[end] - 1 } else { corner - 1 }
    }

    /// The corner at the far end of wall `corner`.
    pub fn next_corner(&self, corner: u32) -> u32 {
        let end = self.loop_starts.partition_point(|&start| start <= corner);
        if corner + 1 == self.loop_starts[end] { self.loop_starts[end - 1] } else { corner + 1 }
    }
}
