//! Potential vertices that move, because an outer wavelet has gained an anchor.
//!
//! To ask again each time could cost O(log² n) for every triangle. So the middle wavelet is
//! *watched* instead: its two edges are built eagerly, triangle by triangle, until they meet.
//! Only the second wavelet from either end can be watched, so that adds amortised O(1) a triangle.

use super::due::Due;
use crate::mesh::Side;
use crate::metric::Spot;
use crate::sweep::subdivision::Subdivision;
use crate::sweep::wavefronts::{Wavefronts, Wavelet, is_inside};

/// Carries the edges of a watched wavelet into the triangle of `side`, no higher than `next_due`.
/// Returns what is due in turn: where they meet, or where they must wait.
pub(super) fn watch(
    fronts: &mut Wavefronts,
    draft: &mut Subdivision,
    triple @ [left, wavelet, right]: [Wavelet; 3],
    side: Side,
    next_due: Option<&Spot>,
) -> Option<Due> {
    let (base, stamp) = (draft.line(side), fronts.stamp(wavelet));
    fronts.catch_up(draft, wavelet, base);
    loop {
        let metric = draft.metric();
        let is_lower = |a: &Spot, b: &Spot| metric.compare_heights(base, a, b).is_lt();
        let breakpoints = [[left, wavelet], [wavelet, right]].into_iter().filter_map(|pair| {
            let next = fronts.next_breakpoint(draft, pair)?;
            is_inside(draft, side, &next.point).then_some((next, pair))
        });
        let lowest =
            breakpoints.reduce(|a, b| if is_lower(&b.0.point, &a.0.point) { b } else { a });
        if let Some(point) = meeting(fronts, draft, triple).filter(|at| is_inside(draft, side, at))
            && metric.side(base, &point).is_ge()
            && lowest.as_ref().is_none_or(|(lowest, _)| !is_lower(&lowest.point, &point))
        {
            return Some(Due { point, is_vertex: true, wavelet, stamp });
        }
        let (next, pair) = lowest?;
        if next_due.is_some_and(|due| is_lower(due, &next.point)) {
            return Some(Due { point: next.point, is_vertex: false, wavelet, stamp });
        }
        let vertex = draft.add_vertex(next.point);
        fronts.break_edge(draft, pair, next.hand, vertex);
    }
}

/// Where the last arcs of the two edges of a wavelet with one slot meet, if that is ahead on both.
fn meeting(
    fronts: &Wavefronts,
    draft: &Subdivision,
    [left, middle, right]: [Wavelet; 3],
) -> Option<Spot> {
    fronts.has_one_slot(middle).then_some(())?;
    let pairs = [[left, middle], [middle, right]];
    let [[first, second], [_, third]] = pairs.map(|pair| fronts.edge_anchors(pair));
    let point = draft.metric().meeting([first, second, third])?;
    pairs.into_iter().all(|pair| fronts.is_ahead(draft, pair, &point)).then_some(point)
}
