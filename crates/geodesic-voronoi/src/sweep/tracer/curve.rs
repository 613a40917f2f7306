//! The state of a merge curve between two steps.

use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::metric::{Anchor, Line, Spot, Vertex};
use crate::sweep::subdivision::{HalfEdge, Subdivision};

/// A side by which one partial diagram enters the triangle, and on which the other ends.
#[derive(Clone, Copy)]
pub(crate) struct EntrySide {
    pub side: Line,
    /// The anchors that enter by this side and stand on an end of it, so that they see it edge-on.
    pub edge_on: [Option<Anchor>; 2],
}

/// The entry sides of a triangle, by the position of their sides.
pub(crate) type EntrySides = [Option<EntrySide>; 3];

pub(super) enum Curve {
    Arc(OnArc),
    Border(OnBorder),
    Done,
}

/// A merge curve whose last arc has no end yet. Pairs are by the hand of the curve.
#[derive(Clone, Copy)]
pub(crate) struct OnArc {
    /// The half-edges of that arc.
    pub arcs: [HalfEdge; 2],
    /// The scanned half-edge of each face. A face that only this curve bounds has none.
    pub scans: [Option<HalfEdge>; 2],
    pub from: Spot,
}

/// A merge curve at `vertex`, about to run along `link`.
#[derive(Clone, Copy)]
pub(super) struct OnBorder {
    /// The hand of the curve on which the partial diagram lies that ends on the side.
    pub outgoing_hand: Hand,
    pub side: Line,
    pub link: HalfEdge,
    /// The last half-edge that is kept, and the scanned one, in the face that enters.
    pub tail: HalfEdge,
    pub scan: HalfEdge,
    pub vertex: Vertex,
}

/// The steps that a walk through the draft may take. Only contradictory decisions can use them up.
pub(crate) struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, draft: &mut Subdivision) -> Result<(), Inconsistent> {
        draft.counts().anchors_visited += 1;
        self.0 = self.0.checked_sub(1).ok_or(Inconsistent("a walk does not end"))?;
        Ok(())
    }
}
