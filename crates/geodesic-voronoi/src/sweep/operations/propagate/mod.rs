//! Propagate (Section 5.8): carries a wavefront through a subtree that holds no site.
//!
//! ```text
//!        \   funnel   /\   |   /       The first phase, here, follows the Voronoi edges (|). It
//!         \          /  \  |  /        divides where one side gets a single wavelet, and splits
//!          +--------+    +-|-+         only where edges leave by both.
//!            exits[hand]   |  exits[!hand]
//!              \           | /         Each stretch that one wavelet has to itself goes to the
//!               +----------|+          second phase, which needs no search tree and no distances.
//!                   base
//! ```

mod funnel;

pub(in crate::sweep) use funnel::Funnel;

use super::divide::divide;
use super::extend::extend;
use super::split::split;
use crate::geometry::Hand;
use crate::handle::Arena;
use crate::mesh::{Side, Triangle};
use crate::progress::Pulse;
use crate::sweep::agenda::Agenda;
use crate::sweep::diagonal::open;
use crate::sweep::subdivision::{Chain, HalfEdge, Kind, Subdivision};
use crate::sweep::wavefronts::{Wavefront, Wavefronts};

/// The parts that Propagate changes, and how far it goes.
pub(in crate::sweep) struct Propagation<'a, 'm, 'i, 'p> {
    pub fronts: &'a mut Wavefronts,
    pub agenda: &'a mut Agenda,
    pub draft: &'a mut Subdivision<'m, 'i>,
    pub funnel: &'a mut Funnel,
    pub pulse: &'a mut Pulse<'p>,
    /// If given, the only triangles to enter.
    pub only: Option<&'a Arena<Triangle, bool>>,
}

impl Propagation<'_, '_, '_, '_> {
    /// Propagates a chain of gates out through `side`.
    pub fn carry_chain(&mut self, chain: Chain, side: Side) {
        let Some(entry) = funnel::way_on(self.draft.mesh(), self.only, side) else { return };
        let follows_ray = |link: HalfEdge| self.draft[self.draft[link].previous].kind == Kind::Ray;
        if self.draft.links(chain).skip(1).all(follows_ray) {
            self.funnel.shortest_path_map(self.draft, self.only, chain, entry);
        } else {
            let front = open(self.fronts, self.agenda, self.draft, chain, entry);
            self.carry(front, entry);
        }
    }

    /// Propagates a wavefront that enters by `entry`.
    pub fn carry(&mut self, front: Wavefront, entry: Side) {
        let (mut next, mut waiting) = (Some((front, entry)), Vec::new());
        while let Some((mut front, base)) = next.take().or_else(|| waiting.pop()) {
            if self.pulse.stops() {
                return;
            }
            extend(self.fronts, self.agenda, self.draft, front, base);
            let exits = Hand::BOTH.map(|hand| base.exit(hand));
            let Some(hand) = self.side_to_close(front, base) else {
                let parts = split(self.fronts, self.draft, front, base);
                for hand in Hand::BOTH {
                    waiting.extend(self.leave(parts[hand], exits[hand]));
                }
                continue;
            };
            let chain = divide(self.fronts, self.draft, &mut front, base, hand, Kind::Wall);
            self.finish(chain, exits[hand]);
            next = self.leave(front, exits[!hand]);
        }
        #[cfg(test)]
        crate::sweep::inspect::after("Propagate", self.draft, &[self.fronts, self.agenda]);
    }

    fn way_on(&self, side: Side) -> Option<Side> {
        funnel::way_on(self.draft.mesh(), self.only, side)
    }

    /// A hand on which the wavefront meets a wall, or else one on which no Voronoi edge leaves.
    fn side_to_close(&mut self, front: Wavefront, base: Side) -> Option<Hand> {
        let wall = Hand::BOTH.into_iter().find(|&hand| self.way_on(base.exit(hand)).is_none());
        let has_no_edge =
            |&hand: &Hand| self.fronts.edge_exit(self.draft, front[hand], base, hand).is_none();
        wall.or_else(|| Hand::BOTH.into_iter().find(has_no_edge))
    }

    /// Returns a wavefront that stays in the first phase, with the side by which it enters next.
    fn leave(&mut self, front: Wavefront, side: Side) -> Option<(Wavefront, Side)> {
        if let Some(entry) = self.way_on(side).filter(|_| front[Hand::Left] != front[Hand::Right]) {
            return Some((front, entry));
        }
        let chain = self.fronts.close(self.draft, front, side, Kind::Wall);
        self.finish(chain, side);
        None
    }

    /// Deals with a chain on a wall, or with the chain of one wavelet on a diagonal.
    fn finish(&mut self, chain: Chain, side: Side) {
        match self.way_on(side) {
            Some(entry) => self.funnel.shortest_path_map(self.draft, self.only, chain, entry),
            None => self.draft.set_chain(side, Some(chain)),
        }
    }
}
