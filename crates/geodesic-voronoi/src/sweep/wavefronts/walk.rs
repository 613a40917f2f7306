//! Walks along a wavefront on a line that it has reached, and updates the edges that it passes.

use super::{Cursor, Wavefront, Wavefronts, Wavelet};
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Line, Spot};
use crate::sweep::subdivision::{Chain, ChainBuilder, Kind, Subdivision};

impl Wavefronts {
    /// Brings the edges of a wavelet up to `base`, and points at the slot at one of its ends.
    pub(in crate::sweep) fn enter(
        &mut self,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        end: Hand,
        base: Line,
    ) -> Cursor {
        self.catch_up(draft, wavelet, base);
        self.end(wavelet, end)
    }

    /// The next slot along `base`. The edges of the cursor's wavelet must have come that far.
    pub(in crate::sweep) fn step(
        &mut self,
        draft: &mut Subdivision,
        cursor: Cursor,
        hand: Hand,
        base: Line,
    ) -> Option<Cursor> {
        match self.slots.beside(cursor.slot, hand) {
            Some(slot) => Some(Cursor { slot, ..cursor }),
            None => {
                let next = self.beside(cursor.wavelet, hand)?;
                self.catch_up_edge(draft, next, hand, base);
                Some(self.end(next, !hand))
            }
        }
    }

    /// Where on `base` a slot ends toward `hand`.
    pub(in crate::sweep) fn boundary(
        &self,
        draft: &Subdivision,
        cursor: Cursor,
        hand: Hand,
        base: Line,
    ) -> Spot {
        let metric = draft.metric();
        if let Some(ray) = self.ray_beside(cursor.slot, hand) {
            metric.crossing(base, ray)
        } else if let Some(next) = self.beside(cursor.wavelet, hand) {
            let pair = hand.pair(next, cursor.wavelet);
            let [left, right] = self.edge_anchors(pair);
            metric.takeover(base, left, right).unwrap_or_else(|| self.edge_start(draft, pair))
        } else {
            metric.spot([base.from, base.to][hand])
        }
    }

    /// Closes a whole wavefront on the side by which it leaves a triangle, into links of this `kind`.
    pub(in crate::sweep) fn close(
        &mut self,
        draft: &mut Subdivision,
        mut front: Wavefront,
        side: Side,
        kind: Kind,
    ) -> Chain {
        let (base, mut chain) = (draft.line(side).reversed(), ChainBuilder::default());
        let mut cursor = self.enter(draft, front[Hand::Left], Hand::Left, base);
        while let Some(next) = self.step(draft, cursor, Hand::Right, base) {
            let vertex = draft.add_vertex(self.boundary(draft, cursor, Hand::Right, base));
            let link = self.close_end(draft, &mut front, Hand::Left, vertex);
            draft.set_kind(link, kind);
            chain.push(draft, Hand::Right, link);
            cursor = next;
        }
        let link = self.drop_wavelet(cursor.wavelet);
        draft.set_kind(link, kind);
        chain.finish(draft, Hand::Right, link)
    }
}
