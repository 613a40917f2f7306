//! Incomplete Voronoi edges (Section 4.2), which get their breakpoints only when someone asks.
//!
//! A bisector whose anchors lie behind a line crosses it forward at most once, and never returns.
//! An edge is also caught up whenever one of its wavelets gains an anchor. So "behind the line of
//! the base" tells the breakpoints that the wavefront has passed, even in a spiral.

use super::Sweep;
use crate::geometry::Hand;
use crate::metric::{Line, Metric, Spot};
use crate::subdivision::Kind;

impl Sweep<'_, '_> {
    /// Updates the edge on one side of a wavelet, if there is one, until it crosses `base`.
    pub(super) fn catch_up(&mut self, wavelet: u32, hand: Hand, base: Line) {
        if let Some(next) = self.wavelets.beside(wavelet, hand) {
            self.advance(hand.pair(next, wavelet), |metric, point| {
                metric.side(base, point).is_lt()
            });
        }
    }

    /// Builds the breakpoints of the edge between two wavelets for as long as they are `passed`.
    pub(super) fn advance(&mut self, wavelets: [u32; 2], passed: impl Fn(&Metric, &Spot) -> bool) {
        while let Some((hand, point)) = self.next_breakpoint(wavelets) {
            if !passed(&self.metric, &point) {
                break;
            }
            let vertex = self.add_vertex(point);
            self.break_edge(wavelets, hand, vertex);
        }
    }

    /// The last vertex of the edge between two slots.
    pub(super) fn edge_start(&self, [left, _]: [u32; 2]) -> Spot {
        let up = self.edges[self.slots[left].gap].previous;
        self.spot(self.edges[up].origin)
    }

    /// Where the edge next crosses a ray, and on which side that ray lies.
    pub(super) fn next_breakpoint(&self, wavelets: [u32; 2]) -> Option<(Hand, Spot)> {
        let flanks = self.flanks(wavelets);
        let anchors = flanks.map(|slot| self.slot_anchor(slot));
        let precedes = |a: &Spot, b: &Spot| self.metric.precedes_between(anchors, a, b);
        let candidate = |hand: Hand| {
            let point =
                self.metric.overtaking(self.ray_beside(flanks[hand], hand)?, anchors[!hand])?;
            (!precedes(&point, &self.edge_start(flanks))).then_some((hand, point))
        };
        match (candidate(Hand::Left), candidate(Hand::Right)) {
            (Some(left), Some(right)) => {
                Some(if precedes(&right.1, &left.1) { right } else { left })
            }
            (left, right) => left.or(right),
        }
    }

    /// Ends the subcell on one side of the edge at `vertex`, where its ray meets the edge.
    pub(super) fn break_edge(&mut self, wavelets: [u32; 2], hand: Hand, vertex: u32) {
        self.edges.close_up(self.gaps(self.flanks(wavelets))[hand], vertex);
        self.drop_slot(wavelets[hand], !hand);
        self.edges.start_edge(self.gaps(self.flanks(wavelets)), Kind::Arc, vertex);
    }
}
