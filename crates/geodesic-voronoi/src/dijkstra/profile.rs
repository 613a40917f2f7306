//! The distance along a door, as the anchors that reach it one after another.

use crate::metric::{Line, Metric, Spot};
use crate::sweep::Span;

/// What paths that have just reached a door change there.
pub(super) struct Improvement {
    /// The nearest of all that have come from their side.
    pub spans: Vec<Span>,
    /// Those of them that the main metric will rename.
    pub own: Vec<u32>,
    /// About the least distance at which a new one is the nearest from either side.
    pub distance: f64,
    /// Whether those from the other side now lose everywhere.
    pub ousts: bool,
}

/// The paths that `arrived` leave their piece by `line`, as the `earlier` ones did. The `oncoming`
/// ones enter there. Either of those may be none.
pub(super) fn improve(
    arrived: &[Span],
    [earlier, oncoming]: [&[Span]; 2],
    metric: &Metric,
    line: Line,
) -> Option<Improvement> {
    let flags = if earlier.is_empty() { 0 } else { arrived.len() + 4 };
    let (mut spans, mut is_new) =
        (Vec::with_capacity(arrived.len().max(flags)), Vec::with_capacity(flags));
    if earlier.is_empty() {
        spans.extend(arrived);
    } else {
        envelope([earlier, arrived], metric, line, |Stretch { is_second, index, end, .. }| {
            let anchor = if is_second { arrived } else { earlier }[index].anchor;
            let goes_on = spans.pop_if(|last: &mut Span| last.anchor == anchor).is_some();
            let was_new = goes_on && is_new.pop() == Some(true);
            spans.push(Span { anchor, end });
            is_new.push(is_second || was_new);
        });
        is_new.contains(&true).then_some(())?;
    }
    let (mut least, mut ousts) = (None::<f64>, !oncoming.is_empty());
    let mut note = |index: usize, stretch: [&Spot; 2]| {
        if is_new.get(index) != Some(&false) {
            let distance = metric.estimate_arrival(spans[index].anchor, stretch);
            least = Some(least.map_or(distance, |least| least.min(distance)));
        }
    };
    if oncoming.is_empty() {
        note(0, [&metric.spot(line.from), &spans[0].end]);
        (1..spans.len()).for_each(|index| note(index, [&spans[index - 1].end, &spans[index].end]));
    } else {
        let mut oncoming = oncoming.to_vec();
        reverse(&mut oncoming, metric.spot(line.to));
        envelope([&oncoming, &spans], metric, line, |stretch| match stretch.is_second {
            true => note(stretch.index, [&stretch.start, &stretch.end]),
            false => ousts = false,
        });
    }
    let distance = least?;
    spans.shrink_to_fit();
    let own = (0..).zip(&spans).filter(|(_, span)| !metric.inherits(span.anchor, &span.end));
    Some(Improvement { distance, own: own.map(|(index, _)| index).collect(), spans, ousts })
}

/// The stretch of `first[index]` or `second[index]` from `start` to `end`.
struct Stretch {
    is_second: bool,
    index: usize,
    start: Spot,
    end: Spot,
}

/// Visits the lower envelope of two profiles in order, but for stretches of no length. The first
/// wins where both have one route.
fn envelope(profiles: [&[Span]; 2], metric: &Metric, line: Line, mut visit: impl FnMut(Stretch)) {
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
        if (takeover.is_some() || sooner == leader || is_last[sooner])
            && metric.precedes(line, &start, &position)
        {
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
fn reverse(spans: &mut [Span], end: Spot) {
    spans.reverse();
    for index in 0..spans.len() {
        spans[index].end = spans.get(index + 1).map_or(end, |next| next.end);
    }
}
