//! Splits sharp hyperbolic arcs at their apex, so that every arc keeps close to its chord.
//!
//! Afterwards no arc takes a half turn around an anchor, and a thin hyperbola never has both its
//! arms in one edge. Tidying, the certificate and flattening rely on both.

use rayon::prelude::*;

use super::{BATCH, Draft};
use crate::geometry::{Bisector, Double, Hand, Point, Real};
use crate::subdivision::Kind;

impl<T: Real> Draft<T> {
    pub(super) fn split_at_apexes(&mut self, live: &mut Vec<u32>) {
        let weights = self.anchors.iter().map(|anchor| anchor.weight);
        let earliest = weights.reduce(|a, b| if b < a { b } else { a }).unwrap_or_default();
        let edges = live.par_iter().with_min_len(BATCH);
        let sharp: Vec<_> =
            edges.filter_map(|&edge| Some((edge, self.sharp_apex(edge, earliest)?))).collect();
        for (edge, apex) in sharp {
            self.points.push(apex);
            let [_, rest] = self.edges.split_edge(edge, Hand::Left, self.points.len() as u32 - 1);
            live.extend([rest, self.edges[edge].twin]);
        }
    }

    /// Only the half-edge of the later anchor answers for an arc.
    fn sharp_apex(&self, edge: u32, earliest: Double) -> Option<Point<T>> {
        let later = &self.anchors[self.edges[edge].anchor as usize];
        if self.edges[edge].kind != Kind::Arc || later.weight == earliest {
            return None;
        }
        let earlier = &self.anchors[self.edges.rival(edge) as usize];
        if later.weight <= earlier.weight {
            return None;
        }
        let curve = Bisector::new(later, earlier);
        let [end, start] = Hand::BOTH.map(|hand| self.points[self.edges.tip(edge, hand) as usize]);
        let [first, last] = [start, end].map(|point| curve.progress(Hand::Left, point));
        let is_thin =
            (curve.delay * curve.delay).to_f64() > 0.999 * curve.gap.dot(curve.gap).to_f64();
        let [from, to] = [start, end].map(|point| point - later.at);
        let is_wide = from.dot(to) < T::ZERO || from.cross(to) < T::ZERO;
        (first < T::ZERO && last > T::ZERO && (is_thin || is_wide)).then_some(())?;
        curve.toward(curve.gap).filter(|&apex| apex != start && apex != end)
    }
}
