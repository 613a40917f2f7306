//! Divide (Section 5.6): parts a wavefront at the apex by walking along one side of the triangle.

use super::Sweep;
use super::wavefront::Wavefront;
use crate::domain::mesh::{next_side, previous_side};
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::subdivision::{Chain, Kind};

/// The side by which a wavefront that entered by `side` leaves on this `hand`.
pub(super) fn exit(side: u32, hand: Hand) -> u32 {
    match hand {
        Hand::Left => previous_side(side),
        Hand::Right => next_side(side),
    }
}

impl Sweep<'_, '_> {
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
        let mut chain = Chain::EMPTY;
        let mut keep = |sweep: &mut Self, piece: u32| {
            sweep.edges[piece].kind = kind;
            chain.push(&mut sweep.edges, !hand, piece);
        };
        let mut edge_exit = self.edge_exit(front[hand], side, hand);
        loop {
            let ray = self.ray_beside(self.end_slot(front[hand], hand), !hand);
            let crossing = match ray {
                Some(ray) => {
                    let is_short = (!hand).is_turn(self.metric.side_of_ray(ray, apex));
                    is_short.then(|| self.metric.crossing(line, ray))
                }
                None => edge_exit,
            };
            let Some(crossing) = crossing else { break };
            let vertex = self.add_vertex(crossing);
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
    pub(super) fn toward_apex(&self, side: u32, hand: Hand) -> Line {
        let line = self.line(exit(side, hand));
        if hand == Hand::Left { line.reversed() } else { line }
    }

    /// Carries the edge on the far side of `wavelet` across the triangle. If it leaves on this
    /// `hand`, returns where.
    pub(super) fn edge_exit(&mut self, wavelet: u32, side: u32, hand: Hand) -> Option<Spot> {
        let pair = hand.pair(wavelet, self.wavelets.beside(wavelet, !hand)?);
        let (base, exits) = (self.line(side), Hand::BOTH.map(|hand| self.line(exit(side, hand))));
        self.advance(pair, |metric, point| {
            metric.side(base, point).is_lt()
                || exits.iter().all(|&line| metric.side(line, point).is_gt())
        });
        let (metric, line) = (&self.metric, self.toward_apex(side, hand));
        let anchors = self.flanks(pair).map(|slot| self.slot_anchor(slot));
        let faces_it = |&anchor: &u32| metric.side(exits[hand], &metric.spot_of(anchor)).is_ge();
        anchors.iter().all(faces_it).then_some(())?;
        let exit = metric.takeover(line, anchors[hand], anchors[!hand])?;
        metric.precedes(line, &exit, &self.spot(line.to)).then_some(exit)
    }
}
