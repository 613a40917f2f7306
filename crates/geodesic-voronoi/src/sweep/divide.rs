//! Divide (Section 5.6): parts a wavefront at the apex by walking along one side of the triangle.

use super::Sweep;
use super::wavefront::Wavefront;
use crate::domain::mesh::{next_side, previous_side};
use crate::geometry::{Hand, Line, Real};
use crate::subdivision::{Chain, Kind};

/// The side by which a wavefront that entered by `side` leaves on this `hand`.
pub(super) fn exit(side: u32, hand: Hand) -> u32 {
    match hand {
        Hand::Left => previous_side(side),
        Hand::Right => next_side(side),
    }
}

impl<T: Real> Sweep<'_, T> {
    /// Closes the part of an extended wavefront that leaves on this `hand`, and returns its chain.
    pub(super) fn divide(
        &mut self,
        front: &mut Wavefront,
        side: u32,
        hand: Hand,
        kind: Kind,
    ) -> u32 {
        let apex = self.mesh.origin(previous_side(side));
        let line = self.toward_apex(side, hand);
        let (mut chain, mut position) = (Chain::EMPTY, T::ZERO);
        let mut keep = |sweep: &mut Self, piece: u32| {
            sweep.edges[piece].kind = kind;
            chain.push(&mut sweep.edges, !hand, piece);
        };
        let mut edge_exit = self.edge_exit(front[hand], side, hand);
        loop {
            let ray = self.ray_beside(self.end_slot(front[hand], hand), !hand);
            let crossing = match ray {
                Some(ray) => match ray.side_of(line.to) {
                    0.0 => Some(T::ONE),
                    turn => (!hand).is_turn(turn).then(|| ray.crossing(&line)),
                },
                None => edge_exit,
            };
            let Some(crossing) = crossing else { break };
            position = crossing.within(position, T::ONE);
            let vertex = self.add_vertex(line.at(position));
            let piece = self.close_end(front, hand, vertex);
            keep(self, piece);
            if ray.is_none() {
                edge_exit = self.edge_exit(front[hand], side, hand);
            }
        }
        let slot = self.end_slot(front[hand], hand);
        let [open, closed] = self.edges.split_piece(self.slots[slot].gap, hand, apex);
        self.slots[slot].gap = open;
        keep(self, closed);
        chain.first
    }

    /// The side on this `hand`, from the base to the apex.
    pub(super) fn toward_apex(&self, side: u32, hand: Hand) -> Line<T> {
        let line = self.line(exit(side, hand));
        if hand == Hand::Left { line.reversed() } else { line }
    }

    /// Carries the edge on the far side of `wavelet` across the triangle. If it leaves on this
    /// `hand`, returns its position on the way to the apex.
    pub(super) fn edge_exit(&mut self, wavelet: u32, side: u32, hand: Hand) -> Option<T> {
        let pair = hand.pair(wavelet, self.wavelets.beside(wavelet, !hand)?);
        let (base, exits) = (self.line(side), Hand::BOTH.map(|hand| self.line(exit(side, hand))));
        self.advance(pair, |point| {
            base.side_of(point) < 0.0 || exits.iter().all(|line| line.side_of(point) > 0.0)
        });
        let anchors = self.flanks(pair).map(|slot| self.slot_anchor(slot));
        let position = self.toward_apex(side, hand).takeover(anchors[hand], anchors[!hand])?;
        let facing = || anchors.iter().all(|anchor| exits[hand].side_of(anchor.at) >= 0.0);
        (position < T::ONE && facing()).then_some(position)
    }
}
