//! Incomplete Voronoi edges (Section 4.2), which get their breakpoints only when someone asks.
//!
//! A bisector whose anchors lie behind a line crosses it forward at most once, and never returns.
//! An edge is also caught up whenever one of its wavelets gains an anchor. So "behind the line of
//! the base" tells the breakpoints that the wavefront has passed, even in a spiral.
//!
//! An edge is named by the `pair` of wavelets on its left and right.

use super::{Wavefronts, Wavelet};
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Anchor, Line, Metric, Spot, Vertex};
use crate::sweep::subdivision::Subdivision;

/// Where an edge crosses a ray, and the side on which that ray lies.
pub(in crate::sweep) struct Breakpoint {
    pub point: Spot,
    pub hand: Hand,
}

/// Whether a point that is past the base `side` has yet to leave by the triangle's other two sides.
pub(in crate::sweep) fn is_inside(draft: &Subdivision, side: Side, point: &Spot) -> bool {
    let is_before = |hand| draft.metric().side(draft.line(side.exit(hand)), point).is_gt();
    is_before(Hand::Left) && is_before(Hand::Right)
}

impl Wavefronts {
    /// The anchors on the two sides of the last arc of an edge.
    #[inline]
    pub(in crate::sweep) fn edge_anchors(&self, pair: [Wavelet; 2]) -> [Anchor; 2] {
        let [left, right] = self.flanks(pair);
        [self.anchor(left), self.anchor(right)]
    }

    /// The last vertex of an edge.
    pub(in crate::sweep) fn edge_start(&self, draft: &Subdivision, pair: [Wavelet; 2]) -> Spot {
        let [left, _] = self.flanks(pair);
        draft.origin_spot(draft[self.gap(left)].previous)
    }

    /// Whether an edge has yet to pass a point of its bisector.
    pub(in crate::sweep) fn is_ahead(
        &self,
        draft: &Subdivision,
        pair: [Wavelet; 2],
        point: &Spot,
    ) -> bool {
        let start = self.edge_start(draft, pair);
        !draft.metric().precedes_between(self.edge_anchors(pair), point, &start)
    }

    pub(in crate::sweep) fn next_breakpoint(
        &self,
        draft: &Subdivision,
        pair: [Wavelet; 2],
    ) -> Option<Breakpoint> {
        let (metric, flanks) = (draft.metric(), self.flanks(pair));
        let candidate = |hand: Hand| {
            let ray = self.ray_beside(flanks[hand], hand)?;
            let point = metric.overtaking(ray, self.anchor(flanks[!hand]))?;
            self.is_ahead(draft, pair, &point).then_some(Breakpoint { point, hand })
        };
        match (candidate(Hand::Left), candidate(Hand::Right)) {
            (Some(left), Some(right))
                if metric.precedes_between(self.edge_anchors(pair), &right.point, &left.point) =>
            {
                Some(right)
            }
            (left, right) => left.or(right),
        }
    }

    /// Ends the subcell on one side of an edge at `vertex`, where its ray meets the edge.
    pub(in crate::sweep) fn break_edge(
        &mut self,
        draft: &mut Subdivision,
        pair: [Wavelet; 2],
        hand: Hand,
        vertex: Vertex,
    ) {
        draft.close_up(self.gap(self.flanks(pair)[hand]), vertex);
        self.drop_slot(pair[hand], !hand);
        self.start_edge(draft, pair, vertex);
    }

    /// Builds the breakpoints of an edge for as long as they are `passed`.
    fn advance(
        &mut self,
        draft: &mut Subdivision,
        pair: [Wavelet; 2],
        passed: impl Fn(&Subdivision, &Spot) -> bool,
    ) {
        while let Some(Breakpoint { point, hand }) = self.next_breakpoint(draft, pair)
            && passed(draft, &point)
        {
            let vertex = draft.add_vertex(point);
            self.break_edge(draft, pair, hand, vertex);
        }
    }

    /// Updates the edge on one side of a wavelet, if there is one, until it crosses `base`.
    pub(in crate::sweep) fn catch_up_edge(
        &mut self,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        hand: Hand,
        base: Line,
    ) {
        if let Some(pair) = self.beside(wavelet, hand).map(|next| hand.pair(next, wavelet))
            && !draft.metric().is_made_on(&self.edge_start(draft, pair), base)
        {
            let is_behind =
                |draft: &Subdivision, point: &Spot| draft.metric().side(base, point).is_lt();
            self.advance(draft, pair, is_behind);
        }
    }

    /// The same for both edges of a wavelet.
    pub(in crate::sweep) fn catch_up(
        &mut self,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        base: Line,
    ) {
        for hand in Hand::BOTH {
            self.catch_up_edge(draft, wavelet, hand, base);
        }
    }

    /// Carries the edge on the far side of `wavelet` across the triangle that it has entered by
    /// `side`. If it leaves on this `hand`, returns where.
    pub(in crate::sweep) fn edge_exit(
        &mut self,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        side: Side,
        hand: Hand,
    ) -> Option<Spot> {
        let (pair, base) = (hand.pair(wavelet, self.beside(wavelet, !hand)?), draft.line(side));
        self.advance(draft, pair, |draft, point| {
            draft.metric().side(base, point).is_lt() || is_inside(draft, side, point)
        });
        let (metric, exit) = (draft.metric(), draft.line(side.exit(hand)));
        let (anchors, to_apex) = (self.edge_anchors(pair), exit.toward(!hand));
        let faces_it = |&anchor: &Anchor| metric.side(exit, &metric.spot_of(anchor)).is_ge();
        anchors.iter().all(faces_it).then_some(())?;
        let point = metric.takeover(to_apex, anchors[hand], anchors[!hand])?;
        metric.precedes(to_apex, &point, &metric.spot(to_apex.to)).then_some(point)
    }

    /// Ends the middle one of three wavelets at a Voronoi vertex, and starts the edge between the
    /// other two.
    pub(in crate::sweep) fn vanish(
        &mut self,
        draft: &mut Subdivision,
        [left, middle, right]: [Wavelet; 3],
        point: Spot,
        base: Line,
    ) {
        let is_lower =
            |metric: &Metric, at: &Spot| metric.compare_heights(base, at, &point).is_lt();
        for pair in [[left, middle], [middle, right]] {
            self.advance(draft, pair, |draft, at| is_lower(draft.metric(), at));
        }
        let vertex = draft.add_vertex(point);
        // Rays that pass through the vertex itself.
        while !self.has_one_slot(middle) {
            self.break_edge(draft, [left, middle], Hand::Right, vertex);
        }
        draft.close_up(self.drop_wavelet(middle), vertex);
        self.start_edge(draft, [left, right], vertex);
    }
}
