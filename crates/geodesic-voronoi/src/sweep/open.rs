//! Turns a chain on a side back into a wavefront.

use super::Sweep;
use super::wavefront::{Slot, Wavefront, Wavelet};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::Ray;
use crate::subdivision::{HalfEdge, Kind};

impl Sweep<'_, '_> {
    /// The wavefront that carries `chain` out through `side`.
    ///
    /// Faces go on through their gates. Every other piece was cut off by nearer sites, and gets a
    /// *ghost* face, so that the distance along the wavefront stays continuous.
    pub(super) fn open(&mut self, chain: u32, side: u32) -> Wavefront {
        let (mut front, mut piece, line) = ([NONE; 2], chain, self.line(side));
        while piece != NONE {
            let HalfEdge { origin, anchor, kind, .. } = self.edges[piece];
            // The ghosts of an anchor that sees the diagonal edge-on have no width.
            let is_edge_on = || self.metric.stands_on(anchor, line);
            let is_alike = |&other: &u32| {
                let other = self.edges[other];
                other.anchor == anchor
                    && ((other.kind == Kind::Gate) == (kind == Kind::Gate) || is_edge_on())
            };
            let run = || self.edges.chain(piece).take_while(is_alike);
            let gate = run().find(|&piece| self.edges[piece].kind == Kind::Gate);
            let last = run().last().unwrap_or(piece);
            let (next, ends_open) = (self.edges[last].twin, self.edges[last].kind == Kind::Gate);
            let end = if next == NONE { self.corners(side)[1] } else { self.edges[next].origin };
            let gap = match gate {
                Some(gate) => self.widen(
                    gate,
                    next,
                    [(!ends_open).then_some(end), (gate != piece).then_some(origin)],
                ),
                None => self.new_face(anchor, Kind::Dead, [end, origin]),
            };
            self.prepend(&mut front, Slot::new(anchor, gap), self.mesh.twin(side));
            piece = next;
        }
        front
    }

    /// Makes one gap of the gates from `gate` up to the piece `stop`, and draws it out along the
    /// diagonal to the given `ends`.
    fn widen(&mut self, gate: u32, stop: u32, ends: [Option<u32>; 2]) -> u32 {
        while let next = self.edges[gate].twin
            && next != stop
            && next == self.edges[gate].next
        {
            self.edges[gate].twin = self.edges[next].twin;
            self.edges.close_up(next, self.edges.tip(next, Hand::Left));
        }
        for hand in Hand::BOTH {
            if let Some(end) = ends[hand] {
                let (beyond, vertex) = (self.edges.step(gate, hand), self.edges.tip(gate, hand));
                let back = self.edges.add(self.edges[gate].anchor, Kind::Dead, end);
                self.edges.link(gate, hand, back, end);
                self.edges.link(back, hand, beyond, vertex);
            }
        }
        self.edges[gate].kind = Kind::Gap;
        gate
    }

    /// A face that starts between two vertices, with a back edge of this `kind`. Returns its gap.
    pub(super) fn new_face(&mut self, anchor: u32, kind: Kind, [left, right]: [u32; 2]) -> u32 {
        let back = self.edges.add(anchor, kind, left);
        let gap = self.edges.add(anchor, Kind::Gap, right);
        self.edges.link(back, Hand::Left, gap, right);
        self.edges.link(gap, Hand::Left, back, left);
        gap
    }

    /// Adds a slot at the left end of a wavefront that will enter a triangle by `entry`.
    pub(super) fn prepend(&mut self, front: &mut Wavefront, mut slot: Slot, entry: u32) {
        let wavelet = |slot: u32| Wavelet { ends: [slot; 2], ..Wavelet::default() };
        if front[Hand::Left] == NONE {
            let slot = self.slots.single(slot);
            *front = [self.wavelets.single(wavelet(slot)); 2];
            return;
        }
        let first = front[Hand::Left];
        let end = self.end_slot(first, Hand::Left);
        let (neighbour, vertex) = (self.slots[end], self.edges[slot.gap].origin);
        let kind;
        (kind, slot.ray) = if slot.anchor == neighbour.anchor {
            // A gate ends here. A ray through its end keeps the real face star-shaped.
            (
                Kind::Slit,
                self.metric
                    .ray_through(slot.anchor, vertex)
                    .unwrap_or(Ray { through: vertex, ..slot.ray }),
            )
        } else {
            let ray = self.metric.ray_between(slot.anchor, neighbour.anchor);
            ray.map_or((Kind::Arc, slot.ray), |ray| (Kind::Ray, ray))
        };
        // Between two gates the edge is already there.
        if self.edges[self.edges[slot.gap].previous].twin != self.edges[neighbour.gap].next
            || !self.edges.has_twin(self.edges[slot.gap].previous)
        {
            self.edges.start_edge([slot.gap, neighbour.gap], kind, vertex);
        }
        if kind == Kind::Arc {
            let slot = self.slots.single(slot);
            front[Hand::Left] = self.wavelets.push(first, Hand::Left, wavelet(slot));
            if first != front[Hand::Right] {
                self.predict_later(first, entry);
            }
        } else {
            self.wavelets[first].ends[Hand::Left] = self.slots.push(end, Hand::Left, slot);
        }
    }
}
