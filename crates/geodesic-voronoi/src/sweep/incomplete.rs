//! Incomplete Voronoi edges (Section 4.2), which get their breakpoints only when someone asks.
//!
//! A bisector whose anchors lie behind a line crosses it forward at most once, and never returns.
//! An edge is also caught up whenever one of its wavelets gains an anchor. So "behind the line of
//! the base" tells the breakpoints that the wavefront has passed, even in a spiral.

use super::Sweep;
use crate::geometry::{Bisector, Hand, Line, Point, Real};
use crate::subdivision::Kind;

impl<T: Real> Sweep<'_, T> {
    /// Updates the edge on one side of a wavelet, if there is one, until it crosses `base`.
    pub(super) fn catch_up(&mut self, wavelet: u32, hand: Hand, base: &Line<T>) {
        if let Some(next) = self.wavelets.beside(wavelet, hand) {
            self.advance(hand.pair(next, wavelet), |point| base.side_of(point) < 0.0);
        }
    }

    /// Builds the breakpoints of the edge between two wavelets for as long as they are `passed`.
    pub(super) fn advance(&mut self, wavelets: [u32; 2], passed: impl Fn(Point<T>) -> bool) {
        while let Some((hand, point)) = self.next_breakpoint(wavelets) {
            if !passed(point) {
                break;
            }
            let vertex = self.add_vertex(point);
            self.break_edge(wavelets, hand, vertex);
        }
    }

    /// The last vertex of the edge between two slots.
    pub(super) fn edge_start(&self, [left, _]: [u32; 2]) -> Point<T> {
        let up = self.edges[self.slots[left].gap].previous;
        self.point(self.edges[up].origin)
    }

    /// Where the edge next crosses a ray, and on which side that ray lies.
    pub(super) fn next_breakpoint(&self, wavelets: [u32; 2]) -> Option<(Hand, Point<T>)> {
        let flanks = self.flanks(wavelets);
        let candidate = |hand: Hand| {
            let ray = self.ray_beside(flanks[hand], hand)?;
            let curve =
                Bisector::new(self.slot_anchor(flanks[hand]), self.slot_anchor(flanks[!hand]));
            let point = curve.toward(ray.direction())?;
            let [progress, start] =
                [point, self.edge_start(flanks)].map(|point| curve.progress(hand, point));
            (!curve.is_behind(point, progress, start)).then_some((progress, hand, point))
        };
        let first = match (candidate(Hand::Left), candidate(Hand::Right)) {
            (Some(left), Some(right)) => Some(if right.0 < left.0 { right } else { left }),
            (left, right) => left.or(right),
        };
        first.map(|(_, hand, point)| (hand, point))
    }

    /// Ends the subcell on one side of the edge at `vertex`, where its ray meets the edge.
    pub(super) fn break_edge(&mut self, wavelets: [u32; 2], hand: Hand, vertex: u32) {
        self.edges.close_up(self.gaps(self.flanks(wavelets))[hand], vertex);
        self.drop_slot(wavelets[hand], !hand);
        self.edges.start_edge(self.gaps(self.flanks(wavelets)), Kind::Arc, vertex);
    }
}
