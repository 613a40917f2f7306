//! Join (Section 5.4): the wavefront from above meets the chain that SD left on a diagonal.
//!
//! Three sets of sites compete on the diagonal: those `above`, those of the `outgoing` chain, and
//! those below. SD has compared the last two, and the chain has a gate wherever it won. Join compares
//! the first two, and sends the nearer down.
//!
//! ```text
//!   outgoing against below    --ungated-|======gate=======|--ungated--|===gate===|--
//!   outgoing against above    ======outgoing======x-----above---x======outgoing=====
//!   loose arcs                          ^         ^                   ^          ^
//! ```
//!
//! The diagrams in the triangle stay apart. But where the nearest of *all* sites changes between
//! `outgoing` and another set, a true edge crosses the diagonal, and its arc is left loose for the
//! final merge. That is at a takeover (x) inside a gate, and at the end (|) of a gate where
//! `outgoing` leads. A change between the other two needs no arc: both faces cross the diagonal
//! whole, and so does the curve that is traced between them.

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::Spot;
use crate::sweep::agenda::Agenda;
use crate::sweep::diagonal::{Envelope, envelope, open};
use crate::sweep::subdivision::{Chain, HalfEdge, Kind, Subdivision};
use crate::sweep::task::Source;
use crate::sweep::tracer::Tracer;
use crate::sweep::wavefronts::{Wavefront, Wavefronts};

/// The wavefront that goes down through `side`, which is d₁ or d₂ of the triangle of `sites`.
pub(in crate::sweep) fn join(
    fronts: &mut Wavefronts,
    agenda: &mut Agenda,
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    side: Side,
    above: Option<Wavefront>,
    sites: &[Source],
) -> Option<Wavefront> {
    let Some((outgoing, entry)) = draft.chain_on(side).zip(draft.mesh().twin(side)) else {
        return above;
    };
    // The course starts at the apex, where the sites below the other diagonal win if anywhere.
    let hand = if side.next().is_root() { Hand::Left } else { Hand::Right };
    let Gates { mut is_in_gate, ends } = Gates::along(draft, outgoing, hand);
    let opened = open(fronts, agenda, draft, outgoing, entry);
    let Envelope { front, own_leads: mut outgoing_leads, takeovers } = match above {
        Some(above) => envelope(fronts, agenda, draft, [opened, above], [side, entry], hand, sites),
        None => Envelope { front: opened, own_leads: true, takeovers: Vec::new() },
    };
    let (mut ends, line) = (ends.into_iter().peekable(), draft.line(side).toward(hand));
    for takeover in takeovers.into_iter().map(Some).chain([None]) {
        while let Some((_, arc)) = ends.next_if(|(end, _)| {
            takeover.is_none_or(|(point, _)| draft.metric().precedes(line, end, &point))
        }) {
            is_in_gate = !is_in_gate;
            if let Some(arc) = arc.filter(|&arc| outgoing_leads && draft[arc].kind == Kind::Arc) {
                tracer.loosen(draft, arc);
            }
        }
        outgoing_leads = !outgoing_leads;
        if let Some((_, arc)) = takeover.filter(|_| is_in_gate) {
            tracer.loosen(draft, arc);
        }
    }
    #[cfg(test)]
    crate::sweep::inspect::after("Join", draft, &[fronts, agenda, tracer]);
    Some(front)
}

/// The gates of a chain, for someone who walks along it.
struct Gates {
    /// Whether the walk starts in one.
    is_in_gate: bool,
    /// Each place where it enters or leaves one, with the half-edge of SD's merge curve that starts
    /// there.
    ends: Vec<(Spot, Option<HalfEdge>)>,
}

impl Gates {
    fn along(draft: &Subdivision, chain: Chain, hand: Hand) -> Self {
        let is_gate = |link: HalfEdge| draft[link].kind == Kind::Gate;
        let (mut ends, mut last) = (Vec::new(), chain.0);
        for left in draft.links(chain).skip(1) {
            let right = std::mem::replace(&mut last, left);
            let arc = match (is_gate(left), is_gate(right)) {
                (true, false) => draft.twin_if_any(draft[left].previous),
                (false, true) => Some(draft[right].next),
                _ => continue,
            };
            ends.push((draft.origin_spot(left), arc));
        }
        // A chain runs to the left, so a walk to the right starts at its last link.
        if hand == Hand::Right {
            ends.reverse();
        }
        Self { is_in_gate: is_gate([chain.0, last][hand]), ends }
    }
}
