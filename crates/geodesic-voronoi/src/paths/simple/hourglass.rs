//! All shortest paths between two diagonals.

use super::bridge::Bridge;
use super::funnel::{Funnel, gateposts};
use crate::domain::mesh::Mesh;
use crate::paths::{LEFT, RIGHT};

/// The funnels from the left and the right end of each diagonal to the other diagonal. With all
/// four at hand, open and closed hourglasses need no separate cases.
pub(super) struct Hourglass([[Funnel; 2]; 2]);

/// An hourglass in one direction of travel.
#[derive(Clone, Copy)]
pub(super) struct Passage<'a> {
    forward: &'a [Funnel; 2],
    backward: &'a [Funnel; 2],
}

impl Hourglass {
    /// From the first of `exits` to the last, in time linear in their number.
    pub fn walk(mesh: &Mesh, exits: &[u32]) -> Self {
        let back: Vec<u32> = exits.iter().rev().map(|&exit| mesh.twin(exit)).collect();
        Self([exits, &back].map(|exits| {
            gateposts(mesh, exits[0])
                .map(|post| Funnel::walk(mesh, mesh.corner(post), post, exits.iter().copied()))
        }))
    }

    /// `second` starts at the diagonal at which `first` ends. Takes O(log n).
    pub fn concatenate(first: Passage, second: Passage) -> Self {
        let onward = first.forward.each_ref().map(|funnel| second.extend(funnel));
        let back = second.backward.each_ref().map(|funnel| first.reversed().extend(funnel));
        Self([onward, back])
    }

    pub fn passage(&self) -> Passage<'_> {
        Passage { forward: &self.0[0], backward: &self.0[1] }
    }
}

impl Passage<'_> {
    pub fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }

    /// Carries a funnel from the first diagonal to the second, in O(log n).
    pub fn extend(self, funnel: &Funnel) -> Funnel {
        let bridges = [LEFT, RIGHT].map(|hand| Bridge::new([funnel, &self.backward[1 - hand]]));
        let sides = bridges.each_ref().map(Bridge::rope);
        let [[left, landing], [right, _]] = bridges.map(|bridge| bridge.anchors);
        // If the left path runs along the shared stem of one of our own funnels, so does the right
        // one, and both part where that funnel does. If not, they part within a few stops of
        // where the first of them leaves `funnel`.
        let joined = &self.forward[1 - landing.hand];
        let after_apex = joined.sides[LEFT].last() - joined.apex;
        let shared = if after_apex < landing.index {
            sides[LEFT].last() - after_apex
        } else if left.hand == right.hand {
            left.index.min(right.index)
        } else {
            funnel.apex
        };
        let shared = shared.min(sides[RIGHT].last());
        Funnel::from_sides(sides, shared)
    }
}
