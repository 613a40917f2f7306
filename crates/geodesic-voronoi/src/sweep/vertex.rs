//! The Voronoi vertex of three neighbouring wavelets, in O(log² n) time (Lemma 1).
//!
//! Each anchor list is a funnel, so a binary search finds where another wavelet overtakes one of
//! its rays. Which of the other two does so first tells on which side of that ray the vertex lies,
//! and an outer binary search over the rays finds the anchor.
//!
//! Walls ahead are ignored. They can only delay the outer wavelets, so the answer is never later
//! than the true vertex, and it is the true one unless one of those gains an anchor on the way.

use super::Sweep;
use crate::geometry::Hand;
use crate::metric::{Line, Ray, Spot};

/// A wavelet in a query. It can gain ground only between its two `limits`: the points where its
/// edges now are, if they face a wavelet of the query.
#[derive(Clone, Copy)]
struct Contender {
    wavelet: u32,
    limits: [Option<Spot>; 2],
}

impl Sweep<'_, '_> {
    /// Where the middle wavelet ends, and the anchor from which it gets there. `None` if it never
    /// does.
    pub(super) fn voronoi_vertex(
        &mut self,
        wavelets: [u32; 3],
        base: Line,
    ) -> Option<(Spot, Spot)> {
        self.counts.potential_vertices += 1;
        let [a, b, c] = wavelets;
        for (wavelet, hand) in
            [(a, Hand::Left), (a, Hand::Right), (c, Hand::Left), (c, Hand::Right)]
        {
            self.catch_up(wavelet, hand, base);
        }
        let metric = &self.metric;
        let meet = |anchors: [u32; 3]| Some((metric.meeting(anchors)?, metric.spot_of(anchors[1])));
        let ends = wavelets.map(|wavelet| self.wavelets[wavelet].ends);
        let firsts = ends.map(|[first, _]| self.slot_anchor(first));
        if ends.iter().all(|[first, last]| first == last)
            && firsts.iter().all(|&anchor| metric.start_together(anchor, firsts[0]))
        {
            return meet(firsts);
        }

        let [left, right] = [[a, b], [b, c]].map(|pair| Some(self.edge_position(pair, base)));
        let [a, b, c] = [(a, [None, left]), (b, [left, right]), (c, [right, None])]
            .map(|(wavelet, limits)| Contender { wavelet, limits });
        let mut steps = 0;
        let slots = [
            self.slot_at_vertex(a, Hand::Left, [(b, Hand::Right), (c, Hand::Right)], &mut steps),
            self.slot_at_vertex(b, Hand::Right, [(a, Hand::Left), (c, Hand::Right)], &mut steps),
            self.slot_at_vertex(c, Hand::Right, [(b, Hand::Left), (a, Hand::Left)], &mut steps),
        ];
        self.counts.vertex_query_steps += steps;
        let (point, eye) = meet(slots.map(|slot| self.slot_anchor(slot)))?;
        let reached = [a, b, c].iter().all(|contender| self.can_reach(contender, &point));
        (reached && metric.side(base, &point).is_ge()).then_some((point, eye))
    }

    /// Where an edge crosses the base, or its last vertex if that is further on.
    fn edge_position(&self, wavelets: [u32; 2], base: Line) -> Spot {
        let flanks = self.flanks(wavelets);
        let [left, right] = flanks.map(|slot| self.slot_anchor(slot));
        let (start, crossing) = (self.edge_start(flanks), self.metric.takeover(base, left, right));
        crossing
            .filter(|at| self.metric.precedes_between([left, right], &start, at))
            .unwrap_or(start)
    }

    fn can_reach(&self, contender: &Contender, point: &Spot) -> bool {
        Hand::BOTH.into_iter().all(|hand| {
            let eye = self.metric.spot_of(self.slot_anchor(self.end_slot(contender.wavelet, hand)));
            contender.limits[hand]
                .is_none_or(|limit| !hand.is_turn(self.metric.turn(&eye, &limit, point)))
        })
    }

    /// Going toward `hand`, the first slot whose far ray the first rival does not take first.
    fn slot_at_vertex(
        &self,
        owner: Contender,
        hand: Hand,
        rivals: [(Contender, Hand); 2],
        steps: &mut u64,
    ) -> u32 {
        let mut search = self.slots.search(self.end_slot(owner.wavelet, hand), hand);
        while let Some((slot, next)) = search.probe(&self.slots) {
            let ray = self.ray(hand.pair(next, slot));
            let [first, second] =
                rivals.map(|(rival, side)| self.overtaken(ray, &rival, side, steps));
            let is_first = |x: Spot| {
                second.is_none_or(|y| self.metric.precedes(self.metric.line_of(ray), &x, &y))
            };
            search.answer(&self.slots, first.is_some_and(is_first));
        }
        search.found
    }

    /// Where on `ray` the `rival`, which lies on this `side` of it, becomes the nearer.
    fn overtaken(&self, ray: Ray, rival: &Contender, side: Hand, steps: &mut u64) -> Option<Spot> {
        *steps += 1;
        let mut search = self.slots.search(self.end_slot(rival.wavelet, side), side);
        while let Some((slot, next)) = search.probe(&self.slots) {
            *steps += 1;
            // Where two rays cross, both distances are known.
            let other = self.ray(side.pair(next, slot));
            let still_nearer = (!side).is_turn(self.metric.veer(ray, other))
                && self.metric.wins_crossing(ray, other);
            search.answer(&self.slots, still_nearer);
        }
        let point = self.metric.overtaking(ray, self.slot_anchor(search.found))?;
        self.can_reach(rival, &point).then_some(point)
    }
}
