//! Makes, cuts, joins and shortens wavefronts, and keeps the draft in step.

use super::{Cursor, SlotState, Stamp, Wavefront, Wavefronts, Wavelet, WaveletState};
use crate::geometry::Hand;
use crate::mesh::Corner;
use crate::metric::{Ray, Vertex};
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};

impl Wavefronts {
    /// A wavefront of one slot.
    pub(in crate::sweep) fn start(&mut self, draft: &Subdivision, gap: HalfEdge) -> Wavefront {
        let slot = self.slots.single(SlotState { anchor: draft[gap].anchor, gap, ray: None });
        [self.wavelets.single(WaveletState::new([slot; 2])); 2]
    }

    /// Adds a slot for `gap` at the left end. It gets a wavelet of its own, unless a ray parts it
    /// from its neighbour.
    pub(in crate::sweep) fn prepend(
        &mut self,
        draft: &mut Subdivision,
        front: &mut Wavefront,
        gap: HalfEdge,
    ) {
        let Cursor { wavelet, slot: end } = self.end(front[Hand::Left], Hand::Left);
        let (neighbour, anchor, vertex) = (self.slots[end], draft[gap].anchor, draft[gap].origin);
        let (kind, ray) = if anchor == neighbour.anchor {
            // A gate ends here. A ray through its end keeps the real face star-shaped.
            let ray = draft.metric().ray_through(anchor, vertex);
            (Kind::InnerRay, ray.or(Some(Ray { anchor, through: vertex })))
        } else {
            let ray = draft.metric().ray_between(anchor, neighbour.anchor);
            (if ray.is_some() { Kind::Ray } else { Kind::Arc }, ray)
        };
        // Between two gates the edge is already there.
        if draft.twin_if_any(draft[gap].previous) != Some(draft[neighbour.gap].next) {
            draft.start_edge([gap, neighbour.gap], kind, vertex);
        }
        let slot = SlotState { anchor, gap, ray };
        if kind == Kind::Arc {
            let state = WaveletState::new([self.slots.single(slot); 2]);
            front[Hand::Left] = self.wavelets.push(wavelet, Hand::Left, state);
        } else {
            self.wavelets[wavelet].ends[Hand::Left] = self.slots.push(end, Hand::Left, slot);
        }
    }

    /// Makes `corner` the anchor of a new slot at one end of a wavelet.
    pub(in crate::sweep) fn bend(
        &mut self,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        hand: Hand,
        corner: Corner,
    ) {
        let end = self.end_slot(wavelet, hand);
        let ray = Ray { anchor: self.anchor(end), through: corner.into() };
        let (anchor, gap) = draft.bend(self.gap(end), hand, corner);
        let slot = self.slots.push(end, hand, SlotState { anchor, gap, ray: None });
        let [left, _] = hand.pair(slot, end);
        self.slots[left].ray = Some(ray);
        self.wavelets[wavelet].ends[hand] = slot;
        self.wavelets[wavelet].grown = self.tick();
    }

    /// Removes the slot at one end of a wavelet that has more.
    pub(super) fn drop_slot(&mut self, wavelet: Wavelet, hand: Hand) {
        let slot = self.end_slot(wavelet, hand);
        let next = self.slots.beside(slot, !hand).expect("the wavelet has another slot");
        self.wavelets[wavelet].ends[hand] = next;
        self.slots.remove(slot);
    }

    /// Removes a wavelet that has one slot, and returns its gap.
    pub(super) fn drop_wavelet(&mut self, wavelet: Wavelet) -> HalfEdge {
        let slot = self.end_slot(wavelet, Hand::Left);
        let gap = self.gap(slot);
        self.slots.remove(slot);
        self.wavelets[wavelet].stamp = Stamp::default();
        self.wavelets.remove(wavelet);
        gap
    }

    /// Drops a wavefront, and leaves its faces open.
    pub(in crate::sweep) fn discard(&mut self, front: Wavefront) {
        let mut next = Some(front[Hand::Left]);
        while let Some(wavelet) = next {
            next = self.beside(wavelet, Hand::Right);
            while !self.has_one_slot(wavelet) {
                self.drop_slot(wavelet, Hand::Left);
            }
            self.drop_wavelet(wavelet);
        }
    }

    /// Starts the Voronoi edge between two neighbours at `vertex`, and returns its left half.
    pub(super) fn start_edge(
        &self,
        draft: &mut Subdivision,
        pair: [Wavelet; 2],
        vertex: Vertex,
    ) -> HalfEdge {
        let [left, right] = self.flanks(pair);
        draft.start_edge([self.gap(left), self.gap(right)], Kind::Arc, vertex)
    }

    /// Closes the slot at one end of a wavefront that has more, and returns its gap. The edge on its
    /// inner side ends at `vertex`.
    pub(in crate::sweep) fn close_end(
        &mut self,
        draft: &mut Subdivision,
        front: &mut Wavefront,
        hand: Hand,
        vertex: Vertex,
    ) -> HalfEdge {
        draft.counts().anchors_visited += 1;
        let wavelet = front[hand];
        let gap = self.gap(self.end_slot(wavelet, hand));
        if self.has_one_slot(wavelet) {
            front[hand] = self.beside(wavelet, !hand).expect("the wavefront has another slot");
            self.drop_wavelet(wavelet);
        } else {
            self.drop_slot(wavelet, hand);
        }
        draft.set_tip(gap, !hand, vertex);
        draft.set_tip(self.gap(self.end_slot(front[hand], hand)), hand, vertex);
        gap
    }

    /// Closes the slot at one end of a wavefront as far as `vertex`. Returns that part of its gap.
    pub(in crate::sweep) fn trim_end(
        &mut self,
        draft: &mut Subdivision,
        front: Wavefront,
        hand: Hand,
        vertex: Vertex,
    ) -> HalfEdge {
        let slot = self.end_slot(front[hand], hand);
        let [open, closed] = draft.split_half(self.gap(slot), hand, vertex);
        self.slots[slot].gap = open;
        closed
    }

    /// Cuts a wavefront at `vertex`, which lies in the slot of `cursor`. Both parts get that slot.
    pub(in crate::sweep) fn cut(
        &mut self,
        draft: &mut Subdivision,
        front: Wavefront,
        Cursor { wavelet, slot }: Cursor,
        vertex: Vertex,
    ) -> [Wavefront; 2] {
        let [right_gap, left_gap] = draft.split_half(self.gap(slot), Hand::Left, vertex);
        self.slots[slot].gap = left_gap;
        let copy = SlotState { gap: right_gap, ..self.slots[slot] };
        let next = self.slots.beside(slot, Hand::Right);
        self.slots.cut(slot, Hand::Right);
        let ends = match next {
            Some(next) => {
                [self.slots.push(next, Hand::Left, copy), self.end_slot(wavelet, Hand::Right)]
            }
            None => [self.slots.single(copy); 2],
        };
        self.wavelets[wavelet].ends[Hand::Right] = slot;

        let copy = WaveletState { grown: self.wavelets[wavelet].grown, ..WaveletState::new(ends) };
        let next = self.beside(wavelet, Hand::Right);
        self.wavelets.cut(wavelet, Hand::Right);
        let right = match next {
            Some(next) => [self.wavelets.push(next, Hand::Left, copy), front[Hand::Right]],
            None => [self.wavelets.single(copy); 2],
        };
        [[front[Hand::Left], wavelet], right]
    }

    /// Joins two wavefronts, given the wavelets with which they end at the same vertex. Returns the
    /// arc that starts there.
    pub(in crate::sweep) fn splice(
        &mut self,
        draft: &mut Subdivision,
        pair: [Wavelet; 2],
    ) -> HalfEdge {
        self.wavelets.join(pair);
        let [left, _] = self.flanks(pair);
        self.start_edge(draft, pair, draft[self.gap(left)].origin)
    }
}
