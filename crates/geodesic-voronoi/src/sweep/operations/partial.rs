//! What the operations in one triangle hand to each other.

use crate::error::Inconsistent;
use crate::mesh::Side;
use crate::sweep::agenda::Agenda;
use crate::sweep::diagonal::open;
use crate::sweep::subdivision::{Chain, HalfEdge, Subdivision};
use crate::sweep::wavefronts::{Wavefront, Wavefronts};

/// A *partial diagram*: that of some of the sites, within one triangle. It is the paper's
/// Vor*(Q) ∩ △, and is known by how it meets the sides d, d₁ and d₂.
pub(in crate::sweep) type Partial = [Contact; 3];

/// How a partial diagram meets one side of its triangle.
#[derive(Clone, Copy)]
pub(in crate::sweep) enum Contact {
    /// It ends there, in this chain.
    Ends(Chain),
    /// It goes on, as this wavefront.
    Leaves(Wavefront),
    /// Its paths come in there, from the sites below.
    Enters {
        /// Its half-edges that start at the left and the right end of the side.
        at_corners: [HalfEdge; 2],
        /// The chain on that side of the partial diagrams that have been merged into it. Their
        /// paths go the other way, and Join will carry them on.
        outgoing: Option<Chain>,
    },
}

impl Contact {
    /// The wavefront that crosses the diagonal, and goes in by `entry`.
    pub fn into_wavefront(
        self,
        fronts: &mut Wavefronts,
        agenda: &mut Agenda,
        draft: &mut Subdivision,
        entry: Side,
    ) -> Result<Wavefront, Inconsistent> {
        match self {
            Self::Leaves(front) => Ok(front),
            Self::Ends(chain) => Ok(open(fronts, agenda, draft, chain, entry)),
            Self::Enters { .. } => Err(Inconsistent("paths enter by the root diagonal")),
        }
    }
}
