//! One arc of a merge curve: both scans move on until the curve crosses what one of them is on.

use super::curve::{Budget, Curve, EntrySide, EntrySides, OnArc, OnBorder};
use super::scan::{Event, Scan};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::metric::Spot;
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};

const ASTRAY: Inconsistent = Inconsistent("a merge curve leaves its faces");

/// Ends the last arc of a curve, and starts what follows it.
pub(super) fn finish(
    draft: &mut Subdivision,
    OnArc { arcs, mut scans, from }: OnArc,
    entry_sides: &EntrySides,
    budget: &mut Budget,
) -> Result<Curve, Inconsistent> {
    let anchors = arcs.map(|arc| draft[arc].anchor);
    let next_event = |draft: &Subdivision, hand: Hand, edge: Option<HalfEdge>, passed: &Spot| {
        Scan { draft, entry_sides, anchors, hand, edge: edge?, passed }.next_event()
    };
    let mut events = Hand::BOTH.map(|hand| next_event(draft, hand, scans[hand], &from));
    loop {
        budget.spend(draft)?;
        let (hand, (point, event)) = match events {
            [Some(left), Some(right)]
                if draft.metric().precedes_between(anchors, &right.0, &left.0) =>
            {
                (Hand::Right, right)
            }
            [Some(left), _] => (Hand::Left, left),
            [None, Some(right)] => (Hand::Right, right),
            [None, None] => return Err(ASTRAY),
        };
        let scan = scans[hand].ok_or(ASTRAY)?;
        match event {
            Event::Pass => {
                scans[hand] = Some(draft.step(scan, hand));
                events[hand] = next_event(draft, hand, scans[hand], &point);
            }
            Event::Cross => {
                return cross(draft, OnArc { arcs, scans, from: point }, hand, entry_sides);
            }
            Event::Arrive => {
                let loose = draft.step(scan, hand);
                if !draft.is_paired(loose) || arcs.contains(&loose) {
                    return Err(ASTRAY);
                }
                draft.fuse(arcs, hand.pair(loose, draft.twin(loose)));
                return Ok(Curve::Done);
            }
        }
    }
}

/// Ends the arc at `from`, where it crosses the scanned half-edge on one hand. The curve goes on
/// in the face beyond that edge, or along it if it lies on an entry side.
///
/// ```text
///                        ^  the next arc            for Left
///       the face beyond  |
///   <------kept------ vertex <------lost------      the scanned edge
///                        ^
///       the old face     |  arcs[Left]
/// ```
fn cross(
    draft: &mut Subdivision,
    OnArc { arcs, mut scans, from }: OnArc,
    hand: Hand,
    entry_sides: &EntrySides,
) -> Result<Curve, Inconsistent> {
    let (vertex, crossed) = (draft.add_vertex(from), scans[hand].ok_or(ASTRAY)?);
    if let Kind::Ungated(position) = draft[crossed].kind
        && let Some(EntrySide { side, .. }) = entry_sides[usize::from(position)]
    {
        let [_, link] = draft.split_half(crossed, hand, vertex);
        draft.connect(arcs[hand], hand, link, vertex);
        let (tail, scan) = (arcs[!hand], scans[!hand].ok_or(ASTRAY)?);
        return Ok(Curve::Border(OnBorder { outgoing_hand: hand, side, link, tail, scan, vertex }));
    }
    let [lost, kept] = draft.split_edge(crossed, hand, vertex)?;
    draft.connect(arcs[hand], hand, kept, vertex);
    scans[hand] = Some(draft.twin(lost));
    let arcs = draft.start_arc(hand.pair(draft.twin(kept), arcs[!hand]), vertex);
    Ok(Curve::Arc(OnArc { arcs, scans, from }))
}
