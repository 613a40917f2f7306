//! Turns a chain on a diagonal back into a wavefront.

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::Vertex;
use crate::sweep::agenda::Agenda;
use crate::sweep::subdivision::{Chain, HalfEdge, Kind, Record, Subdivision};
use crate::sweep::wavefronts::{Wavefront, Wavefronts};

/// A wavefront that is being put together from right to left.
pub(in crate::sweep) struct Opening {
    /// The side by which it will enter a triangle.
    entry: Side,
    front: Option<Wavefront>,
}

impl Opening {
    pub fn new(entry: Side) -> Self {
        Self { entry, front: None }
    }

    /// Adds the face of `gap` on the left, and returns the wavefront so far.
    pub fn add(
        &mut self,
        fronts: &mut Wavefronts,
        agenda: &mut Agenda,
        draft: &mut Subdivision,
        gap: HalfEdge,
    ) -> Wavefront {
        let Some(front) = &mut self.front else {
            return *self.front.insert(fronts.start(draft, gap));
        };
        let [old_end, other_end] = *front;
        fronts.prepend(draft, front, gap);
        if front[Hand::Left] != old_end && old_end != other_end {
            agenda.predict_later(fronts, old_end, self.entry);
        }
        *front
    }
}

/// The wavefront that carries `chain` across its diagonal, and in by `entry`.
///
/// Faces go on through their gates. Every other link was cut off by nearer sites, and gets a *ghost*
/// face, so that the distance along the wavefront stays continuous.
pub(in crate::sweep) fn open(
    fronts: &mut Wavefronts,
    agenda: &mut Agenda,
    draft: &mut Subdivision,
    Chain(mut link): Chain,
    entry: Side,
) -> Wavefront {
    let (mut opening, base) = (Opening::new(entry), draft.line(entry));
    loop {
        let Record { origin, anchor, kind, .. } = draft[link];
        let is_gate = |link: HalfEdge| draft[link].kind == Kind::Gate;
        // The ghosts of an anchor that sees the diagonal edge-on have no width.
        let shares_slot = |&other: &HalfEdge| {
            draft[other].anchor == anchor
                && (is_gate(other) == (kind == Kind::Gate)
                    || draft.metric().stands_on(anchor, base))
        };
        let run = || draft.links(Chain(link)).take_while(shares_slot);
        let (gate, last) = (run().find(|&link| is_gate(link)), run().last().unwrap_or(link));
        let next = draft.next_link(last);
        let end = next.map_or(base.from, |next| draft[next].origin);
        let gap = match gate {
            Some(gate) => {
                let ends = [(!is_gate(last)).then_some(end), (gate != link).then_some(origin)];
                widen(draft, gate, next, ends)
            }
            None => draft.start_face(anchor, Kind::Dead, [end, origin]),
        };
        let front = opening.add(fronts, agenda, draft, gap);
        let Some(next) = next else { return front };
        link = next;
    }
}

/// Makes one gap of the gates from `gate` up to the link `stop`, and draws it out along the diagonal
/// to the given `ends`.
fn widen(
    draft: &mut Subdivision,
    gate: HalfEdge,
    stop: Option<HalfEdge>,
    ends: [Option<Vertex>; 2],
) -> HalfEdge {
    while draft.next_link(gate) != stop && draft.next_link(gate) == Some(draft[gate].next) {
        draft.swallow_next(gate);
    }
    for hand in Hand::BOTH {
        if let Some(end) = ends[hand] {
            let (beyond, vertex) = (draft.step(gate, hand), draft.tip(gate, hand));
            let back = draft.add(draft[gate].anchor, Kind::Dead, end);
            draft.connect(gate, hand, back, end);
            draft.connect(back, hand, beyond, vertex);
        }
    }
    draft.set_kind(gate, Kind::Gap);
    gate
}
