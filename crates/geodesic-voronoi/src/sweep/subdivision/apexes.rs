//! Splits sharp hyperbolas, and all parabolas, at their apex, so that every arc keeps close to its chord.
//!
//! Afterwards no arc takes a half turn around an anchor, and no parabola or thin hyperbola has
//! both its arms in one edge. The certificate and flattening rely on both.

use rayon::prelude::*;

use super::Subdivision;
use super::record::{HalfEdge, Kind};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::metric::Spot;

/// Fewer edges than this are not worth a second thread.
const BATCH: usize = 4096;

impl Subdivision<'_, '_> {
    pub(super) fn split_at_apexes(&mut self, live: &mut Vec<HalfEdge>) -> Result<(), Inconsistent> {
        let edges = live.par_iter().with_min_len(BATCH);
        let sharp: Vec<_> =
            edges.filter_map(|&edge| Some((edge, self.sharp_apex(edge)?))).collect();
        for (edge, apex) in sharp {
            let vertex = self.metric.add_vertex(apex);
            let [_, rest] = self.split_edge(edge, Hand::Left, vertex)?;
            live.extend([rest, self.twin(edge)]);
        }
        Ok(())
    }

    /// Only the half-edge of the later anchor answers for an arc.
    fn sharp_apex(&self, edge: HalfEdge) -> Option<Spot> {
        (self[edge].kind == Kind::Arc).then_some(())?;
        let (metric, anchors @ [later, earlier]) =
            (&self.metric, [self[edge].anchor, self.rival(edge)]);
        let share = metric.estimate_head_start(later, earlier).filter(|&share| share > 0.0)?;
        let [end, start] = Hand::BOTH.map(|hand| self.tip_spot(edge, hand));
        let eye = metric.spot_of(later);
        let is_wide = || {
            let [from, to] = [start, end].map(|spot| spot.estimate() - eye.estimate());
            from.dot(to) < 0.0 || metric.turn(&eye, &start, &end).is_le()
        };
        let passes_it = metric.precedes_between(anchors, &start, &eye)
            && metric.precedes_between(anchors, &eye, &end);
        (passes_it && (share > 0.9995 || is_wide())).then_some(())?;
        metric.apex(later, earlier)
    }
}
