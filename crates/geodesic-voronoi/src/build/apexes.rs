//! Splits sharp hyperbolic arcs at their apex, so that every arc keeps close to its chord.
//!
//! Afterwards no arc takes a half turn around an anchor, and a thin hyperbola never has both its
//! arms in one edge. The certificate and flattening rely on both.

use rayon::prelude::*;

use super::BATCH;
use crate::geometry::Hand;
use crate::metric::{Ray, Spot};
use crate::subdivision::Kind;
use crate::sweep::Draft;

pub(super) fn split_at_apexes(draft: &mut Draft, live: &mut Vec<u32>) {
    let edges = live.par_iter().with_min_len(BATCH);
    let sharp: Vec<_> = edges.filter_map(|&edge| Some((edge, sharp_apex(draft, edge)?))).collect();
    for (edge, apex) in sharp {
        let [_, rest] = draft.edges.split_edge(edge, Hand::Left, draft.metric.add_vertex(apex));
        live.extend([rest, draft.edges[edge].twin]);
    }
}

/// Only the half-edge of the later anchor answers for an arc.
fn sharp_apex(Draft { metric, edges, .. }: &Draft, edge: u32) -> Option<Spot> {
    (edges[edge].kind == Kind::Arc).then_some(())?;
    let anchors @ [later, earlier] = [edges[edge].anchor, edges.rival(edge)];
    let share = metric.estimate_head_start(later, earlier).filter(|&share| share > 0.0)?;
    let [end, start] = Hand::BOTH.map(|hand| metric.spot(edges.tip(edge, hand)));
    let eye = metric.spot_of(later);
    let is_wide = || {
        let [from, to] = [start, end].map(|spot| spot.estimate() - eye.estimate());
        from.dot(to) < 0.0 || metric.turn(&eye, &start, &end).is_le()
    };
    let passes_it = metric.precedes_between(anchors, &start, &eye)
        && metric.precedes_between(anchors, &eye, &end);
    (passes_it && (share > 0.9995 || is_wide())).then_some(())?;
    metric.overtaking(Ray { anchor: later, through: metric.anchor(earlier).place }, earlier)
}
