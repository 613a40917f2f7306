//! The Voronoi vertex of three neighbouring wavelets, in O(log² n) time (Lemma 1).
//!
//! Each anchor list is a funnel, so a binary search finds where another wavelet overtakes one of
//! its rays. Which of the other two does so first tells on which side of that ray the vertex lies,
//! and an outer binary search over the rays finds the anchor.
//!
//! Walls ahead are ignored. They can only delay the outer wavelets, so the answer is never later
//! than the true vertex, and it is the true one unless one of those gains an anchor on the way.

use super::Sweep;
use super::wavefront::Ray;
use crate::geometry::{Anchor, Bisector, Hand, Line, Point, Real};

/// A wavelet in a query. It can gain ground only between its two `limits`: the points where its
/// edges now are, if they face a wavelet of the query.
#[derive(Clone, Copy)]
struct Contender<T> {
    wavelet: u32,
    limits: [Option<Point<T>>; 2],
}

impl<T: Real> Sweep<'_, T> {
    /// Where the middle wavelet ends, and the anchor from which it gets there. `None` if it never
    /// does.
    pub(super) fn voronoi_vertex(
        &mut self,
        wavelets: [u32; 3],
        base: &Line<T>,
    ) -> Option<(Point<T>, Point<T>)> {
        self.counts.potential_vertices += 1;
        let [a, b, c] = wavelets;
        for (wavelet, hand) in
            [(a, Hand::Left), (a, Hand::Right), (c, Hand::Left), (c, Hand::Right)]
        {
            self.catch_up(wavelet, hand, base);
        }
        let meet = |anchors: [&Anchor<T>; 3]| Some((Bisector::vertex(anchors)?, anchors[1].at));
        let ends = wavelets.map(|wavelet| self.wavelets[wavelet].ends);
        let firsts = ends.map(|[first, _]| self.slot_anchor(first));
        if ends.iter().all(|[first, last]| first == last)
            && firsts.iter().all(|anchor| anchor.weight == firsts[0].weight)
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
        let reached = [a, b, c].iter().all(|contender| self.can_reach(contender, point));
        (reached && base.side_of(point) >= 0.0).then_some((point, eye))
    }

    /// Where an edge crosses the base, or its last vertex if that is further on.
    fn edge_position(&self, wavelets: [u32; 2], base: &Line<T>) -> Point<T> {
        let flanks = self.flanks(wavelets);
        let [left, right] = flanks.map(|slot| self.slot_anchor(slot));
        let (start, curve) = (self.edge_start(flanks), Bisector::new(left, right));
        let crossing = base.takeover(left, right).map(|position| base.at(position));
        crossing
            .filter(|&point| curve.progress(Hand::Left, point) > curve.progress(Hand::Left, start))
            .unwrap_or(start)
    }

    fn can_reach(&self, contender: &Contender<T>, point: Point<T>) -> bool {
        Hand::BOTH.into_iter().all(|hand| {
            let anchor = self.slot_anchor(self.end_slot(contender.wavelet, hand));
            contender.limits[hand]
                .is_none_or(|limit| !hand.is_turn(T::orient(anchor.at, limit, point)))
        })
    }

    /// Going toward `hand`, the first slot whose far ray the first rival does not take first.
    fn slot_at_vertex(
        &self,
        owner: Contender<T>,
        hand: Hand,
        rivals: [(Contender<T>, Hand); 2],
        steps: &mut u64,
    ) -> u32 {
        let mut search = self.slots.search(self.end_slot(owner.wavelet, hand), hand);
        while let Some((slot, next)) = search.probe(&self.slots) {
            let ray = self.ray(hand.pair(next, slot));
            let [first, second] =
                rivals.map(|(rival, side)| self.overtaken(&ray, &rival, side, steps));
            search.answer(&self.slots, first.is_some_and(|x| second.is_none_or(|y| x < y)));
        }
        search.found
    }

    /// How far along `ray` the `rival`, which lies on this `side` of it, becomes the nearer.
    fn overtaken(
        &self,
        ray: &Ray<T>,
        rival: &Contender<T>,
        side: Hand,
        steps: &mut u64,
    ) -> Option<T> {
        *steps += 1;
        let direction = ray.direction();
        let mut search = self.slots.search(self.end_slot(rival.wavelet, side), side);
        while let Some((slot, next)) = search.probe(&self.slots) {
            *steps += 1;
            // Where two rays cross, both distances are known.
            let other = self.ray(side.pair(next, slot));
            let (across, offset) = (other.direction(), other.start.at - ray.start.at);
            let area = direction.cross(across);
            let still_nearer = (!side).is_turn(area.to_f64()) && {
                let mine = offset.cross(across) / area * direction.length();
                let theirs = offset.cross(direction) / area * across.length();
                ray.start.delay(&other.start) + mine < theirs
            };
            search.answer(&self.slots, still_nearer);
        }
        let multiple =
            Bisector::new(&ray.start, self.slot_anchor(search.found)).multiple(direction)?;
        self.can_reach(rival, ray.start.at + direction * multiple).then_some(multiple)
    }
}
