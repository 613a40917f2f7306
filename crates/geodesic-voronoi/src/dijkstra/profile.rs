//! The distance along a door, as the anchors that reach it one after another.

use crate::geometry::{Line, Real};
use crate::sweep::Span;

/// The stretch of `first[index]` or `second[index]` from `start` to `end`.
pub(super) struct Stretch<T> {
    pub is_second: bool,
    pub index: usize,
    pub start: T,
    pub end: T,
}

/// Visits the lower envelope of two profiles in order. The first wins exact ties.
pub(super) fn envelope<T: Real>(
    profiles: [&[Span<T>]; 2],
    line: &Line<T>,
    mut visit: impl FnMut(Stretch<T>),
) {
    let mut indices = [0; 2];
    let mut leader = usize::from(profiles[1][0].anchor.beats(&profiles[0][0].anchor, line.from));
    let (mut start, mut position) = (T::ZERO, T::ZERO);
    loop {
        let spans = [0, 1].map(|which| &profiles[which][indices[which]]);
        let is_last = [0, 1].map(|which| indices[which] + 1 == profiles[which].len());
        let sooner = usize::from(is_last[0] || !is_last[1] && spans[1].end < spans[0].end);
        let end = spans[sooner].end.within(position, T::ONE);
        let takeover = if spans[0].anchor.is_same_as(&spans[1].anchor) {
            (leader == 1).then_some(position)
        } else {
            line.takeover_within(&spans[leader].anchor, &spans[1 - leader].anchor, position, end)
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

/// The same profile along the door's other side.
pub(super) fn reverse<T: Real>(spans: &mut [Span<T>]) {
    spans.reverse();
    for index in 0..spans.len() {
        spans[index].end = T::ONE - spans.get(index + 1).map_or(T::ZERO, |next| next.end);
    }
}
