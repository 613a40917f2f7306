//! Extend (Section 5.2): carries a wavefront from the base of a triangle to its other two sides.

use super::Sweep;
use super::potential::Due;
use super::wavefront::{Slot, Wavefront};
use crate::domain::mesh::previous_side;
use crate::geometry::Hand;
use crate::metric::{Ray, Spot};
use crate::subdivision::Kind;

impl Sweep<'_, '_> {
    /// Returns the half-edges that start at the two ends of the base, in the faces that cross it.
    pub(super) fn extend(&mut self, front: Wavefront, side: u32) -> [u32; 2] {
        let posts = Hand::BOTH.map(|hand| self.round_corner(front[hand], hand, side));
        while let Some(potential) = self.agenda.take(side) {
            let Some([left, wavelet, right]) = self.standing(potential.wavelet, potential.stamp)
            else {
                continue;
            };
            let grown = self.wavelets[left].grown.max(self.wavelets[right].grown);
            match potential.point {
                Some(point) if grown < potential.stamp => self.make_due(wavelet, side, point),
                Some(_) => self.reconsider([left, wavelet, right], side),
                None => self.predict(wavelet, side),
            }
        }
        for hand in Hand::BOTH {
            if let Some(wavelet) = self.wavelets.beside(front[hand], !hand)
                && self.wavelets[wavelet].is_watched
            {
                // It waits its turn, so that the other end's edges are not overtaken.
                let stamp = self.wavelets[wavelet].stamp;
                let point = self.spot(self.mesh.origin(side));
                self.push_due(Due { point, is_vertex: false, wavelet, stamp }, side);
            }
        }
        while let Some(due) = self.pop_due(side) {
            match (self.standing(due.wavelet, due.stamp), due.is_vertex) {
                (Some(triple), true) => self.vanish(triple, due.point, side),
                (Some(triple), false) => self.watch(triple, side),
                (None, _) => {}
            }
        }
        posts
    }

    /// The three wavelets of a potential vertex, if they are still neighbours.
    fn standing(&self, wavelet: u32, stamp: u64) -> Option<[u32; 3]> {
        self.triple(wavelet).filter(|_| self.wavelets[wavelet].stamp == stamp)
    }

    /// Makes the corner at one end of the base an anchor, if it shades part of the triangle.
    fn round_corner(&mut self, wavelet: u32, hand: Hand, side: u32) -> u32 {
        let corner = self.corners(side)[hand];
        let apex = self.mesh.origin(previous_side(side));
        let end = self.end_slot(wavelet, hand);
        let Slot { anchor, gap, .. } = self.slots[end];
        let mut post = if hand == Hand::Left { self.edges[gap].next } else { gap };
        if self.must_bend(anchor, hand, corner, apex) {
            self.catch_up(wavelet, !hand, self.line(side));
            let (child, opened) = self.bend(gap, hand, corner);
            let slot = self.slots.push(end, hand, Slot::new(child, opened));
            self.slots[hand.pair(slot, end)[Hand::Left]].ray = Ray { anchor, through: corner };
            self.wavelets[wavelet].ends[hand] = slot;
            self.wavelets[wavelet].grown = self.tick();
            if hand == Hand::Right {
                post = self.edges[gap].previous;
            }
        }
        post
    }

    /// Turns a potential vertex into a Voronoi vertex.
    fn vanish(&mut self, [left, middle, right]: [u32; 3], point: Spot, side: u32) {
        let base = self.line(side);
        for pair in [[left, middle], [middle, right]] {
            self.advance(pair, |metric, passed| {
                metric.compare_heights(base, passed, &point).is_lt()
            });
        }
        let vertex = self.add_vertex(point);
        // Rays that pass through the vertex itself.
        while self.end_slot(middle, Hand::Left) != self.end_slot(middle, Hand::Right) {
            self.break_edge([left, middle], Hand::Right, vertex);
        }
        self.edges.close_up(self.slots[self.end_slot(middle, Hand::Left)].gap, vertex);
        self.drop_wavelet(middle);
        self.edges.start_edge(self.gaps(self.flanks([left, right])), Kind::Arc, vertex);
        self.predict(left, side);
        self.predict(right, side);
    }
}
