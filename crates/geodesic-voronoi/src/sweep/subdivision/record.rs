//! What is stored of a half-edge.

use crate::handle::{Handle, handle};
use crate::metric::{Anchor, Vertex};

handle! {
    /// One side of an edge, with its face on the left.
    pub(crate) struct HalfEdge
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Part of the bisector of the anchors on its two sides.
    Arc,
    /// A shortest-path-map edge: between an anchor and its parent, on the line through both.
    Ray,
    /// Parts two faces of one anchor, along a ray on which another partial diagram is nearer.
    InnerRay,
    /// The open end of a subcell on a wavefront.
    Gap,
    /// On a side of the triangulation that no path crosses.
    Wall,
    /// On the side of a triangle with this position. The sites beyond it may or may not be nearer.
    Ungated(u8),
    /// On a diagonal, with no site beyond it that is nearer. The face will go on through it.
    Gate,
    /// On an inlet, through which the face enters from an anchor behind it.
    Inlet,
    /// In a place where another partial diagram is nearer, so no true edge ever crosses it.
    Dead,
}

impl Kind {
    /// Whether such a half-edge has a face on its other side too.
    pub fn has_twin(self) -> bool {
        matches!(self, Self::Arc | Self::Ray | Self::InnerRay)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub origin: Vertex,
    pub next: HalfEdge,
    pub previous: HalfEdge,
    /// Its twin, if its kind has one; for a link of a chain, the link that follows. No half-edge
    /// needs both, and one field saves a seventh of the sweep's largest arena.
    pub partner: Option<HalfEdge>,
    pub anchor: Anchor,
    pub kind: Kind,
    /// The arc has yet to be traced beyond its origin.
    pub is_loose: bool,
}

impl Record {
    /// The same after all half-edges have moved so many places on.
    #[inline]
    pub fn shifted(self, shift: usize) -> Self {
        let partner = self.partner.map(|partner| partner.plus(shift));
        Self { next: self.next.plus(shift), previous: self.previous.plus(shift), partner, ..self }
    }

    /// That of `edge`, as a cycle by itself.
    pub fn alone(edge: HalfEdge, anchor: Anchor, kind: Kind, origin: Vertex) -> Self {
        Self { origin, next: edge, previous: edge, partner: None, anchor, kind, is_loose: false }
    }
}
