//! The stretches of a merge curve that run along a diagonal: its border edges (Section 5.3.1).
//!
//! One partial diagram enters the triangle by the diagonal. The other, the *outgoing* one, ends on it in a
//! chain. Where the outgoing one is nearer, its links become gates, and the faces that enter are cut off by
//! dead edges. In the figure the curve arrives by one arc and leaves by another.
//!
//! ```text
//!      \        the outgoing faces       /        inside the triangle
//!   tail\                               / the next arc
//!        v  ----link---> ----link--->  /          these become gates
//!   -- vertex ----------------------- takeover -- the diagonal
//!           <-----------cut-----------            a dead edge
//!             the face that enters
//! ```

use super::curve::{Budget, Curve, OnArc, OnBorder};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::metric::{Line, Spot, Vertex};
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};

/// A vertex on the diagonal that both partial diagrams have, so that a curve may start there: a
/// corner, or the end of an earlier gate.
#[derive(Clone, Copy)]
pub(in crate::sweep) struct BorderStart {
    /// The direction along the chain in which a border may run from here.
    pub toward: Hand,
    /// The outgoing link at the vertex. Toward the right, any earlier link of the chain will do.
    pub link: HalfEdge,
    /// The half-edge that starts at the vertex in the face that enters.
    pub entering: HalfEdge,
}

/// The curve from a start, if the outgoing one is nearer there and no curve has reached it.
pub(super) fn leave(draft: &Subdivision, start: BorderStart, side: Line) -> Curve {
    let BorderStart { toward: outgoing_hand, mut link, entering } = start;
    let (metric, vertex) = (draft.metric(), draft[entering].origin);
    while outgoing_hand == Hand::Right
        && let Some(next) = draft.next_link(link)
        && draft[next].origin != vertex
    {
        link = next;
    }
    if matches!(draft[link].kind, Kind::Ungated(_))
        && metric.beats(draft[link].anchor, draft[entering].anchor, &metric.spot(vertex))
    {
        let [tail, scan] = outgoing_hand.pair(entering, draft[entering].previous);
        return Curve::Border(OnBorder { outgoing_hand, side, link, tail, scan, vertex });
    }
    Curve::Done
}

/// Runs along the border through one face that enters.
pub(super) fn follow(
    draft: &mut Subdivision,
    mut curve: OnBorder,
    budget: &mut Budget,
) -> Result<Curve, Inconsistent> {
    let (outgoing_hand, inner, line) =
        (curve.outgoing_hand, !curve.outgoing_hand, curve.side.toward(curve.outgoing_hand));
    let entering = draft[curve.tail].anchor;
    let cut = draft.add(entering, Kind::Dead, curve.vertex);
    draft.connect(curve.tail, inner, cut, curve.vertex);
    let mut position = draft.metric().spot(curve.vertex);
    loop {
        let (tip, end) =
            (draft.tip(curve.link, outgoing_hand), draft.tip_spot(curve.link, outgoing_hand));
        let next = next_border_link(draft, curve.link, outgoing_hand);
        let anchors = [draft[curve.link].anchor, entering];
        let takeover = draft.metric().takeover_within(line, anchors, [&position, &end]);
        let last_vertex = (takeover.is_none() && next.is_none()).then_some(tip);
        let target = takeover.unwrap_or(end);
        if let Some(crossing) = scan_up_to(draft, &mut curve, &target, last_vertex, budget)? {
            // Another face enters from here on.
            let vertex = draft.add_vertex(crossing);
            let [lost, kept] = draft.split_edge(curve.scan, inner, vertex)?;
            draft.connect(cut, inner, kept, vertex);
            let (tail, scan) = (draft.twin(kept), draft.twin(lost));
            return Ok(Curve::Border(OnBorder { tail, scan, vertex, ..curve }));
        }
        if takeover.is_some() {
            // The curve turns into the triangle.
            let vertex = draft.add_vertex(target);
            let [gate, lost] = draft.split_half(curve.link, outgoing_hand, vertex);
            draft.set_kind(gate, Kind::Gate);
            let arcs = draft.start_arc(outgoing_hand.pair(gate, cut), vertex);
            let scans = outgoing_hand.pair(Some(lost), Some(curve.scan));
            return Ok(Curve::Arc(OnArc { arcs, scans, from: target }));
        }
        draft.set_kind(curve.link, Kind::Gate);
        let Some(next) = next else {
            draft.connect(cut, inner, draft.step(curve.scan, inner), tip);
            return Ok(Curve::Done);
        };
        (curve.link, position) = (next, end);
    }
}

/// The next outgoing link along the diagonal, unless `link` ends at a corner or at a gate.
fn next_border_link(draft: &Subdivision, link: HalfEdge, hand: Hand) -> Option<HalfEdge> {
    let next = draft.step(link, hand);
    let next = draft.twin_if_any(next).map_or(next, |twin| draft.step(twin, hand));
    (draft[next].kind == draft[link].kind).then_some(next)
}

/// Moves the scan level with `target` on the border, or to the curve's `last_vertex` there. Stops
/// early at an edge that crosses the border before that, and returns where.
fn scan_up_to(
    draft: &mut Subdivision,
    curve: &mut OnBorder,
    target: &Spot,
    last_vertex: Option<Vertex>,
    budget: &mut Budget,
) -> Result<Option<Spot>, Inconsistent> {
    let (hand, line) = (!curve.outgoing_hand, curve.side.toward(curve.outgoing_hand));
    let anchor = draft[curve.scan].anchor;
    let (viewpoint, is_edge_on) =
        (draft.metric().spot_of(anchor), draft.metric().stands_on(anchor, line));
    loop {
        budget.spend(draft)?;
        if Some(draft.tip(curve.scan, hand)) == last_vertex {
            return Ok(None);
        }
        let (metric, tip) = (draft.metric(), draft.tip_spot(curve.scan, hand));
        let side = metric.side(curve.side, &tip);
        let crossing = match draft[curve.scan].kind {
            Kind::Ray if side.is_lt() => {
                let ray = metric.ray_between(anchor, draft.rival(curve.scan));
                ray.map(|ray| metric.crossing(line, ray))
            }
            Kind::Arc => {
                let other = draft.rival(curve.scan);
                let (anchors, start) =
                    (hand.pair(anchor, other), draft.tip_spot(curve.scan, !hand));
                let is_on_arc = |at: &Spot| {
                    !metric.start_together(anchor, other)
                        && metric.precedes_between(anchors, &start, at)
                        && metric.precedes_between(anchors, at, &tip)
                };
                metric.takeover(line, anchor, other).filter(|at| side.is_lt() || is_on_arc(at))
            }
            _ => None,
        };
        // Seen edge-on, all of the diagonal lies in one direction.
        let is_before = || match is_edge_on {
            true => metric.precedes(line, &viewpoint, target) && side.is_ne(),
            false => hand.is_turn(metric.turn(&viewpoint, &tip, target)),
        };
        match crossing {
            Some(at) => {
                return Ok(
                    (last_vertex.is_some() || metric.precedes(line, &at, target)).then_some(at)
                );
            }
            None if last_vertex.is_none() && !is_before() => return Ok(None),
            None => curve.scan = draft.step(curve.scan, hand),
        }
    }
}
