//! Join (Section 5.4): the wavefront from above meets the chain that SD left on a diagonal.
//!
//! The diagrams in the triangle stay apart. Each point where the nearest site truly changes on the
//! diagonal is left as a loose arc, and these are the seeds of the final merge.

use super::merge::Rim;
use super::wavefront::Wavefront;
use super::{Source, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::{Hand, Real};
use crate::subdivision::Kind;

impl<T: Real> Sweep<'_, T> {
    /// The wavefront that goes down through `side`, which is the exit on this `hand`.
    pub(super) fn join(
        &mut self,
        outgoing: u32,
        above: Rim,
        side: u32,
        hand: Hand,
        sites: &[Source<T>],
    ) -> Option<Wavefront> {
        let above = if let Rim::Open(front) = above { Some(front) } else { None };
        if outgoing == NONE {
            return above;
        }
        let own = self.open(outgoing, side);
        let gate_ends = self.gate_ends(own);
        let front = match above {
            Some(above) => self.envelope([own, above], side, hand, sites),
            None => own,
        };
        for (ray, arc) in gate_ends {
            // A gate's end that lost to the wavefront from above was closed with its slots.
            let flanks = [self.edges[ray].next, self.edges[self.edges[ray].twin].previous];
            if flanks.iter().all(|&edge| self.edges[edge].kind != Kind::Dead) {
                self.loosen(arc);
            }
        }
        Some(front)
    }

    /// For each end of a gate: the ray that starts there, and the merge curve that ends there.
    fn gate_ends(&self, front: Wavefront) -> Vec<(u32, u32)> {
        let mut ends = Vec::new();
        let wavelets = std::iter::successors(Some(front[Hand::Left]), |&wavelet| {
            self.wavelets.beside(wavelet, Hand::Right)
        });
        for wavelet in wavelets {
            let mut left = self.end_slot(wavelet, Hand::Left);
            while let Some(right) = self.slots.beside(left, Hand::Right) {
                let up = self.edges[self.slots[left].gap].previous;
                let arc = match (self.slots[left].ghost, self.slots[right].ghost) {
                    (false, true) => self.edges[self.edges[up].previous].twin,
                    (true, false) => self.edges[self.edges[up].twin].next,
                    _ => NONE,
                };
                if arc != NONE && self.edges[arc].kind == Kind::Arc {
                    ends.push((up, arc));
                }
                left = right;
            }
        }
        ends
    }
}
