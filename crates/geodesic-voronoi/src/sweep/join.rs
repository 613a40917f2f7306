//! Join (Section 5.4): the wavefront from above meets the chain that SD left on a diagonal.
//!
//! The diagrams in the triangle stay apart. Each point where the nearest site truly changes on the
//! diagonal is left as a loose arc, and these are the seeds of the final merge.

use super::envelope::Envelope;
use super::wavefront::Wavefront;
use super::{Source, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::Spot;
use crate::subdivision::Kind;

impl Sweep<'_, '_> {
    /// The wavefront that goes down through `side`, which is the exit on this `hand`.
    pub(super) fn join(
        &mut self,
        outgoing: u32,
        above: Option<Wavefront>,
        side: u32,
        hand: Hand,
        sites: &[Source],
    ) -> Option<Wavefront> {
        if outgoing == NONE {
            return above;
        }
        let (mut in_gate, gate_ends) = self.gate_ends(outgoing, hand);
        let own = self.open(outgoing, side);
        let Envelope { front, mut own_leads, takeovers } = match above {
            Some(above) => self.envelope([own, above], side, hand, sites),
            None => Envelope { front: own, own_leads: true, takeovers: Vec::new() },
        };
        // A takeover is real inside a gate, and the end of a gate is real where its site leads.
        let (mut gate_ends, line) =
            (gate_ends.into_iter().peekable(), self.line(side).toward(hand));
        for takeover in takeovers.into_iter().map(Some).chain([None]) {
            while let Some((_, arc)) = gate_ends.next_if(|(end, _)| {
                takeover.is_none_or(|(point, _)| self.metric.precedes(line, end, &point))
            }) {
                in_gate = !in_gate;
                if own_leads && self.edges[arc].kind == Kind::Arc {
                    self.loosen(arc);
                }
            }
            own_leads = !own_leads;
            if let Some((_, arc)) = takeover.filter(|_| in_gate) {
                self.loosen(arc);
            }
        }
        Some(front)
    }

    /// Going toward `hand`: whether the chain starts with a gate, and each place where a gate
    /// starts or ends, with the half-edge of the merge curve that starts there.
    fn gate_ends(&self, chain: u32, hand: Hand) -> (bool, Vec<(Spot, u32)>) {
        let is_gate = |piece: u32| self.edges[piece].kind == Kind::Gate;
        let mut ends = Vec::new();
        for (right, left) in self.edges.chain(chain).zip(self.edges.chain(chain).skip(1)) {
            let arc = match (is_gate(left), is_gate(right)) {
                (true, false) => self.edges[self.edges[left].previous].twin,
                (false, true) => self.edges[right].next,
                _ => continue,
            };
            if arc != NONE {
                ends.push((self.spot(self.edges[left].origin), arc));
            }
        }
        if hand == Hand::Left {
            return (is_gate(chain), ends);
        }
        ends.reverse();
        (is_gate(chain) == (ends.len() % 2 == 0), ends)
    }
}
