//! Potential vertices that move, because an outer wavelet has gained an anchor.
//!
//! To ask again each time could cost O(log² n) for every triangle. So the middle wavelet is
//! *watched* instead: its two edges are built eagerly, triangle by triangle, until they meet.
//! Only the second wavelet from either end can be watched, so that adds amortised O(1) a triangle.

use super::Sweep;
use super::divide::exit;
use super::potential::Due;
use crate::geometry::{Bisector, Hand, Point, Real};

impl<T: Real> Sweep<'_, T> {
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
        let is_inside = |point: &Point<T>| exits.iter().all(|line| line.side_of(*point) > 0.0);
        let pairs = [[triple[0], wavelet], [wavelet, triple[2]]];
        for hand in Hand::BOTH {
            self.catch_up(wavelet, hand, &base);
        }
        loop {
            let breakpoints = pairs.into_iter().filter_map(|pair| {
                let (hand, point) =
                    self.next_breakpoint(pair).filter(|(_, point)| is_inside(point))?;
                Some((base.height(point), point, pair, hand))
            });
            let lowest =
                breakpoints.reduce(|first, second| if second.0 < first.0 { second } else { first });
            if let Some(point) = self.meeting(pairs).filter(is_inside)
                && base.side_of(point) >= 0.0
                && lowest.is_none_or(|(height, ..)| base.height(point) <= height)
            {
                return self.make_due(wavelet, side, point);
            }
            let Some((height, point, pair, hand)) = lowest else { return };
            if self.agenda.due.peek().is_some_and(|due| due.height < height) {
                let stamp = self.wavelets[wavelet].stamp;
                return self.agenda.due.push(Due { height, point: None, wavelet, stamp });
            }
            let vertex = self.add_vertex(point);
            self.break_edge(pair, hand, vertex);
        }
    }

    /// Where the current arcs of two edges around one slot meet, if that is ahead on both.
    fn meeting(&self, pairs: [[u32; 2]; 2]) -> Option<Point<T>> {
        let [first, second] = pairs.map(|pair| self.flanks(pair));
        (first[Hand::Right] == second[Hand::Left]).then_some(())?;
        let slots = [first[Hand::Left], first[Hand::Right], second[Hand::Right]];
        let point = Bisector::vertex(slots.map(|slot| self.slot_anchor(slot)))?;
        let is_ahead = |flanks: [u32; 2]| {
            let curve = Bisector::new(self.slot_anchor(flanks[0]), self.slot_anchor(flanks[1]));
            let [progress, start] =
                [point, self.edge_start(flanks)].map(|at| curve.progress(Hand::Left, at));
            !curve.is_behind(point, progress, start)
        };
        (is_ahead(first) && is_ahead(second)).then_some(point)
    }
}
