//! Split (Section 5.5): parts a wavefront at the apex by binary search, in O(log m + log n) time.

use super::Sweep;
use super::wavefront::{Cursor, Slot, Wavefront, Wavelet};
use crate::domain::mesh::previous_side;
use crate::geometry::Hand;

impl Sweep<'_, '_> {
    /// The parts of an extended wavefront that leave on the left and on the right.
    pub(super) fn split(&mut self, front: Wavefront, side: u32) -> [Wavefront; 2] {
        self.counts.splits += 1;
        let apex = self.mesh.origin(previous_side(side));
        // The last two probes on either side update the edges of the wavelet that is found.
        let mut search = self.wavelets.search(front[Hand::Right], Hand::Right);
        while let Some((wavelet, _)) = search.probe(&self.wavelets) {
            let beyond = self.edge_exit(wavelet, side, Hand::Left).is_some();
            search.answer(&self.wavelets, beyond);
        }
        let wavelet = search.found;
        let mut search = self.slots.search(self.end_slot(wavelet, Hand::Right), Hand::Right);
        while let Some(pair) = search.probe(&self.slots) {
            search
                .answer(&self.slots, self.metric.side_of_ray(self.ray(pair.into()), apex).is_lt());
        }
        self.cut(front, Cursor { wavelet, slot: search.found }, apex)
    }

    /// Cuts a wavefront at `vertex`, which lies in the slot of `cursor`. Both parts get that slot.
    pub(super) fn cut(&mut self, front: Wavefront, cursor: Cursor, vertex: u32) -> [Wavefront; 2] {
        let Cursor { wavelet, slot } = cursor;
        let [right_gap, left_gap] =
            self.edges.split_piece(self.slots[slot].gap, Hand::Left, vertex);
        self.slots[slot].gap = left_gap;
        let copy = Slot { gap: right_gap, ..self.slots[slot] };
        let next = self.slots.beside(slot, Hand::Right);
        self.slots.cut(slot, Hand::Right);
        let ends = match next {
            Some(next) => {
                [self.slots.push(next, Hand::Left, copy), self.end_slot(wavelet, Hand::Right)]
            }
            None => [self.slots.single(copy); 2],
        };
        self.wavelets[wavelet].ends[Hand::Right] = slot;

        let copy = Wavelet { ends, grown: self.wavelets[wavelet].grown, ..Wavelet::default() };
        let next = self.wavelets.beside(wavelet, Hand::Right);
        self.wavelets.cut(wavelet, Hand::Right);
        let right = match next {
            Some(next) => [self.wavelets.push(next, Hand::Left, copy), front[Hand::Right]],
            None => [self.wavelets.single(copy); 2],
        };
        [[front[Hand::Left], wavelet], right]
    }
}
