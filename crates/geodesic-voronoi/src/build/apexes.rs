//! Splits sharp hyperbolic arcs at their apex, so that every arc keeps close to its chord.
//!
//! Afterwards no arc takes a half turn around an anchor, and a thin hyperbola never has both its
//! arms in one edge. Tidying, the certificate and flattening rely on both.

use super::Draft;
use crate::geometry::{Bisector, Hand, Real};
use crate::subdivision::Kind;

impl<T: Real> Draft<T> {
    pub(super) fn split_at_apexes(&mut self, live: &mut Vec<u32>) {
        let earliest = self
            .anchors
            .iter()
            .map(|anchor| anchor.weight)
            .reduce(|a, b| if b < a { b } else { a });
        for index in 0..live.len() {
            let edge = live[index];
            let later = &self.anchors[self.edges[edge].anchor as usize];
            if self.edges[edge].kind != Kind::Arc || Some(later.weight) == earliest {
                continue;
            }
            let earlier = &self.anchors[self.edges.rival(edge) as usize];
            if later.weight <= earlier.weight {
                continue;
            }
            let curve = Bisector::new(later, earlier);
            let [end, start] =
                Hand::BOTH.map(|hand| self.points[self.edges.tip(edge, hand) as usize]);
            let [first, last] = [start, end].map(|point| curve.progress(Hand::Left, point));
            let is_thin =
                (curve.delay * curve.delay).to_f64() > 0.999 * curve.gap.dot(curve.gap).to_f64();
            let [from, to] = [start, end].map(|point| point - later.at);
            let is_wide = from.dot(to) < T::ZERO || from.cross(to) < T::ZERO;
            if first < T::ZERO
                && last > T::ZERO
                && (is_thin || is_wide)
                && let Some(apex) = curve.toward(curve.gap)
                // An edge that is already split has its apex at one end.
                && apex != start
                && apex != end
            {
                self.points.push(apex);
                let [_, rest] =
                    self.edges.split_edge(edge, Hand::Left, self.points.len() as u32 - 1);
                live.extend([rest, self.edges[edge].twin]);
            }
        }
    }
}
