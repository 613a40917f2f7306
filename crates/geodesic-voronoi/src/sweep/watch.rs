//! Potential vertices that move, because an outer wavelet has gained an anchor.
//!
//! To ask again each time could cost O(log² n) for every triangle. So the middle wavelet is
//! *watched* instead: its two edges are built eagerly, triangle by triangle, until they meet.
//! Only the second wavelet from either end can be watched, so that adds amortised O(1) a triangle.

use super::Sweep;
use super::divide::exit;
use super::potential::Due;
use crate::geometry::Hand;
use crate::metric::Spot;

impl Sweep<'_, '_> {
    /// Handles a potential vertex whose outer wavelets have grown since it was computed.
    pub(super) fn reconsider(&mut self, [left, wavelet, right]: [u32; 3], side: u32) {
        let is_at_end = self.wavelets.beside(left, Hand::Left).is_none()
            || self.wavelets.beside(right, Hand::Right).is_none();
        if is_at_end {
            self.wavelets[wavelet].is_watched = true;
        } else {
            self.predict(wavelet, side);
        }
    }

    /// Carries the edges of a watched wavelet into the triangle, as far as the next vertex that is
    /// due. Where they meet, or must wait for that vertex, is made due in turn.
    pub(super) fn watch(&mut self, triple: [u32; 3], side: u32) {
        let (base, wavelet) = (self.line(side), triple[1]);
        let exits = Hand::BOTH.map(|hand| self.line(exit(side, hand)));
        let pairs = [[triple[0], wavelet], [wavelet, triple[2]]];
        for hand in Hand::BOTH {
            self.catch_up(wavelet, hand, base);
        }
        loop {
            let metric = &self.metric;
            let is_inside =
                |point: &Spot| exits.iter().all(|&line| metric.side(line, point).is_gt());
            let is_lower = |a: &Spot, b: &Spot| metric.compare_heights(base, a, b).is_lt();
            let breakpoints = pairs.into_iter().filter_map(|pair| {
                let (hand, point) =
                    self.next_breakpoint(pair).filter(|(_, point)| is_inside(point))?;
                Some((point, pair, hand))
            });
            let lowest = breakpoints.reduce(|a, b| if is_lower(&b.0, &a.0) { b } else { a });
            if let Some(point) = self.meeting(pairs).filter(is_inside)
                && metric.side(base, &point).is_ge()
                && lowest.is_none_or(|(lowest, ..)| !is_lower(&lowest, &point))
            {
                return self.make_due(wavelet, side, point);
            }
            let Some((point, pair, hand)) = lowest else { return };
            if self.next_due().is_some_and(|due| is_lower(&due.point, &point)) {
                let stamp = self.wavelets[wavelet].stamp;
                return self.push_due(Due { point, is_vertex: false, wavelet, stamp }, side);
            }
            let vertex = self.add_vertex(point);
            self.break_edge(pair, hand, vertex);
        }
    }

    /// Where the current arcs of two edges around one slot meet, if that is ahead on both.
    fn meeting(&self, pairs: [[u32; 2]; 2]) -> Option<Spot> {
        let [first, second] = pairs.map(|pair| self.flanks(pair));
        (first[Hand::Right] == second[Hand::Left]).then_some(())?;
        let slots = [first[Hand::Left], first[Hand::Right], second[Hand::Right]];
        let point = self.metric.meeting(slots.map(|slot| self.slot_anchor(slot)))?;
        let is_ahead = |flanks: [u32; 2]| {
            let anchors = flanks.map(|slot| self.slot_anchor(slot));
            !self.metric.precedes_between(anchors, &point, &self.edge_start(flanks))
        };
        (is_ahead(first) && is_ahead(second)).then_some(point)
    }
}
