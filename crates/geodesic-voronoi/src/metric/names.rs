//! The names by which an engine speaks of points and lines.

use crate::geometry::Hand;
use crate::handle::{Handle, handle};
use crate::mesh::Corner;

handle! {
    /// A point of the draft. The first are the *places*: the corners, the sites that are points,
    /// and the eyes of the emitters. The rest have been constructed.
    pub(crate) struct Vertex
}

handle! {
    /// A site, or a corner at which the paths of an earlier anchor bend. A corner is as many
    /// anchors as there are routes to it. Those of the sites come first.
    pub(crate) struct Anchor
}

impl From<Corner> for Vertex {
    #[inline(always)]
    fn from(corner: Corner) -> Self {
        Self::new(corner.index())
    }
}

/// The line from one vertex to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub from: Vertex,
    pub to: Vertex,
}

impl Line {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// A side of a triangle, directed as its chain is walked toward `hand`.
    pub fn toward(self, hand: Hand) -> Self {
        if hand == Hand::Left { self } else { self.reversed() }
    }

    pub(super) fn ends(self) -> (Vertex, Vertex) {
        (self.from, self.to)
    }

    pub(super) fn undirected(self) -> Self {
        if self.from < self.to { self } else { self.reversed() }
    }

    pub(super) fn ends_at(self, vertex: Vertex) -> bool {
        self.from == vertex || self.to == vertex
    }
}

/// The paths from an anchor that pass through a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ray {
    pub anchor: Anchor,
    pub through: Vertex,
}

impl Ray {
    pub(super) fn ends(self) -> (Anchor, Vertex) {
        (self.anchor, self.through)
    }
}
