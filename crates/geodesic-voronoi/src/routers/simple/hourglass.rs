//! All shortest paths between two diagonals.

use super::bridge::Bridge;
use super::funnel::{Funnel, ends_ahead};
use super::rope::Rope;
use crate::mesh::{Mesh, Side};
use crate::routers::{LEFT, RIGHT};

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
    pub fn walk(mesh: &Mesh, exits: &[Side]) -> Self {
        let from = |end| Funnel::walk(mesh, mesh.corner(end), Some(end), exits.iter().copied());
        let forward = ends_ahead(mesh, exits[0]).map(from);
        let backward = [LEFT, RIGHT].map(|hand| Funnel::from_sides(sides_back(&forward, hand), 0));
        Self([forward, backward])
    }

    /// `second` starts at the diagonal at which `first` ends. Takes O(log n).
    pub fn concatenate(first: Passage, second: Passage) -> Self {
        let bridges = first.forward.each_ref().map(|funnel| second.bridges_from(funnel));
        let forward = [LEFT, RIGHT].map(|hand| second.funnel_over(&bridges[hand]));
        let backward = [LEFT, RIGHT].map(|hand| {
            let bridges = [RIGHT, LEFT].map(|start| bridges[start][1 - hand].reversed());
            first.reversed().funnel_along(&bridges, sides_back(&forward, hand))
        });
        Self([forward, backward])
    }

    pub fn passage(&self) -> Passage<'_> {
        Passage { forward: &self.0[0], backward: &self.0[1] }
    }
}

/// The same paths for one who travels back, from the end on their `hand`.
fn sides_back(forward: &[Funnel; 2], hand: usize) -> [Rope; 2] {
    [RIGHT, LEFT].map(|start| forward[start].sides[1 - hand].clone().reversed())
}

impl<'a> Passage<'a> {
    pub fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }

    /// Carries a funnel from the first diagonal to the second, in O(log n).
    pub fn extend(self, funnel: &'a Funnel) -> Funnel {
        self.funnel_over(&self.bridges_from(funnel))
    }

    /// From the source of `funnel` to the left and the right end of the second diagonal.
    fn bridges_from(self, funnel: &'a Funnel) -> [Bridge<'a>; 2] {
        [RIGHT, LEFT].map(|hand| Bridge::new([funnel, &self.backward[hand]]))
    }

    fn funnel_over(self, bridges: &[Bridge; 2]) -> Funnel {
        self.funnel_along(bridges, bridges.each_ref().map(Bridge::rope))
    }

    /// If the left path runs along the shared stem of one of our own funnels, so does the right
    /// one, and both part where that funnel does. If not, they part within a few stops of where
    /// the first of them leaves the funnel that it came from.
    fn funnel_along(self, bridges: &[Bridge; 2], sides: [Rope; 2]) -> Funnel {
        let [[left, landing], [right, _]] = bridges.each_ref().map(|bridge| bridge.anchors);
        let joined = &self.forward[1 - landing.hand];
        let after_apex = joined.sides[LEFT].last() - joined.apex;
        let shared = if after_apex < landing.index {
            sides[LEFT].last() - after_apex
        } else if left.hand == right.hand {
            left.index.min(right.index)
        } else {
            bridges[LEFT].funnels[0].apex
        };
        let shared = shared.min(sides[RIGHT].last());
        Funnel::from_sides(sides, shared)
    }
}
