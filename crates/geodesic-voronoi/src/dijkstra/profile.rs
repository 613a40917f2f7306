//! The distance along a door, as the anchors that reach it one after another.

use crate::error::Inconsistent;
use crate::mesh::Side;
use crate::metric::{Anchor, Line, Metric, Spot};
use crate::sweep::Subdivision;

/// A stretch of a door that one anchor reaches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub anchor: Anchor,
    /// Where it ends, along the side by which the paths leave their piece.
    pub end: Spot,
}

/// Lists the spans that reach the door `side` from inside. They outlast the clearing of the draft.
pub(super) fn read(
    draft: &Subdivision,
    side: Side,
    spans: &mut Vec<Span>,
) -> Result<(), Inconsistent> {
    spans.clear();
    for link in draft.links(draft.chain_on(side).ok_or(Inconsistent("no path reaches a door"))?) {
        let anchor = draft[link].anchor;
        spans.pop_if(|span| span.anchor == anchor);
        spans.push(Span { anchor, end: draft.link_end(link, draft.line(side)) });
    }
    let is_lasting = spans.iter().all(|span| draft.metric().is_lasting(&span.end));
    is_lasting.then_some(()).ok_or(Inconsistent("an inner ray parts two anchors on a door"))
}

/// The stretch of `first[index]` or `second[index]` from `start` to `end`.
pub(super) struct Stretch {
    pub is_second: bool,
    pub index: usize,
    pub start: Spot,
    pub end: Spot,
}

/// Visits the lower envelope of two profiles in order. The first wins where both have one route.
pub(super) fn envelope(
    profiles: [&[Span]; 2],
    metric: &Metric,
    line: Line,
    mut visit: impl FnMut(Stretch),
) {
    let mut indices = [0; 2];
    let (mut start, mut position) = (metric.spot(line.from), metric.spot(line.from));
    let mut leader =
        usize::from(metric.beats(profiles[1][0].anchor, profiles[0][0].anchor, &start));
    loop {
        let spans = [0, 1].map(|which| &profiles[which][indices[which]]);
        let is_last = [0, 1].map(|which| indices[which] + 1 == profiles[which].len());
        let sooner = usize::from(
            is_last[0] || !is_last[1] && metric.precedes(line, &spans[1].end, &spans[0].end),
        );
        let end = spans[sooner].end;
        let takeover = if spans[0].anchor == spans[1].anchor {
            (leader == 1).then_some(position)
        } else {
            let anchors = [spans[leader].anchor, spans[1 - leader].anchor];
            metric.takeover_within(line, anchors, [&position, &end])
        };
        position = takeover.unwrap_or(end);
        if takeover.is_some() || sooner == leader || is_last[sooner] {
            visit(Stretch { is_second: leader == 1, index: indices[leader], start, end: position });
            start = position;
        }
        match takeover {
            Some(_) => leader = 1 - leader,
            None if is_last[sooner] => return,
            None => indices[sooner] += 1,
        }
    }
}

/// The same profile along the door's other side, which ends at `end`.
pub(super) fn reverse(spans: &mut [Span], end: Spot) {
    spans.reverse();
    for index in 0..spans.len() {
        spans[index].end = spans.get(index + 1).map_or(end, |next| next.end);
    }
}
