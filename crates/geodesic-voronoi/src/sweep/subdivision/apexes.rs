//! Splits sharp hyperbolas, and all parabolas, at their apex, so that every arc keeps close to its
//! chord.
//!
//! Afterwards no arc takes a half turn around an anchor, and no parabola or thin hyperbola has
//! both its arms in one edge. The certificate and flattening rely on both.

use rayon::prelude::*;

use super::Subdivision;
use super::record::{HalfEdge, Kind};
use super::rings::{BATCH, Rings};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::handle::filled;
use crate::metric::Spot;

impl Subdivision<'_, '_> {
    pub(super) fn split_at_apexes(&mut self, rings: Rings) -> Result<Rings, Inconsistent> {
        let all = rings.edges.par_iter().with_min_len(BATCH);
        let sharp: Vec<_> = all.filter_map(|&edge| Some((edge, self.sharp_apex(edge)?))).collect();
        if sharp.is_empty() {
            return Ok(rings);
        }
        let mut edges = Vec::with_capacity(rings.edges.len() + 2 * sharp.len());
        let mut is_split = filled::<HalfEdge, _>(false, self.len());
        for (edge, apex) in sharp {
            let (vertex, twin) = (self.metric.add_vertex(apex), self.twin(edge));
            self.split_edge(edge, Hand::Left, vertex)?;
            (is_split[edge], is_split[twin]) = (true, true);
        }
        let mut starts = Vec::with_capacity(rings.starts.len());
        for face in 0..rings.starts.len() - 1 {
            starts.push(edges.len() as u32);
            for &edge in &rings.edges[rings.face(face)] {
                edges.push(edge);
                edges.extend(is_split[edge].then(|| self[edge].next));
            }
        }
        starts.push(edges.len() as u32);
        Ok(Rings { edges, starts })
    }

    /// Only the half-edge of the later anchor answers for an arc.
    fn sharp_apex(&self, edge: HalfEdge) -> Option<Spot> {
        (self[edge].kind == Kind::Arc && !self.metric.starts_first(self[edge].anchor))
            .then_some(())?;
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
