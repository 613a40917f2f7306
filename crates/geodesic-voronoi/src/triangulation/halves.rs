//! Orders points so that each half of them, and each half of those, lies on one side of a line.

use geo_types::Coord;
use rayon::prelude::*;

use super::Node;
use crate::geometry::{join_if, ordered, unordered};
use crate::handle::Handle;

/// Fewer points than this are not worth a second thread.
pub(super) const PARALLEL_FROM: usize = 4096;

/// So few points are sorted along one axis, which serves for all their halves.
const STRIP: usize = 12;

/// About so many points tell which extent is the longer.
const SAMPLE: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The coordinates, as integers in their order.
    at: [i64; 2],
    pub node: Node,
    /// Whether the halves that part just before this entry lie one above the other.
    pub is_upright: bool,
}

impl Entry {
    /// Points that tie on one axis go by the other, as if the line were tilted. One comparison of
    /// 128 bits needs no branch.
    #[inline]
    fn key(&self, is_upright: bool) -> i128 {
        let [major, minor] = [is_upright, !is_upright].map(|axis| self.at[usize::from(axis)]);
        (i128::from(major) << 64) + i128::from(minor)
    }
}

/// Also returns, sorted, the points that are left out, each with the first at the same place.
pub(super) fn in_halves(points: &[Coord]) -> (Vec<Entry>, Vec<(Node, Node)>) {
    let entry = |(index, point): (usize, &Coord)| Entry {
        at: [point.x, point.y].map(ordered),
        node: Node::new(index),
        is_upright: false,
    };
    let mut entries: Vec<_> =
        points.par_iter().enumerate().with_min_len(PARALLEL_FROM).map(entry).collect();
    let mut repeats = Vec::new();
    while halve(&mut entries).is_none() {
        entries.par_sort_unstable_by_key(|entry| (entry.at, entry.node));
        entries.dedup_by(|later, first| {
            repeats.extend((later.at == first.at).then_some((later.node, first.node)));
            later.at == first.at
        });
    }
    repeats.sort_unstable();
    (entries, repeats)
}

/// Cuts across the longer extent, which keeps the merges short. Returns the greatest key along each
/// axis, unless two points are equal.
fn halve(entries: &mut [Entry]) -> Option<[i128; 2]> {
    let (count, middle) = (entries.len(), entries.len() / 2);
    let ([mut left, mut low], [mut right, mut high]) = (entries[0].at, entries[0].at);
    for &Entry { at: [x, y], .. } in entries.iter().step_by(1 + count / SAMPLE) {
        (left, right, low, high) = (left.min(x), right.max(x), low.min(y), high.max(y));
    }
    let is_upright = unordered(high) - unordered(low) > unordered(right) - unordered(left);
    if count <= STRIP {
        match is_upright {
            true => entries.sort_unstable_by_key(|entry| entry.key(true)),
            false => entries.sort_unstable_by_key(|entry| entry.key(false)),
        }
        entries.iter_mut().for_each(|entry| entry.is_upright = is_upright);
        entries.windows(2).all(|pair| pair[0].at != pair[1].at).then_some(())?;
        let greatest = |axis: bool| entries.iter().map(|entry| entry.key(axis)).max();
        return Some([greatest(false)?, greatest(true)?]);
    }
    let median = match is_upright {
        true => entries.select_nth_unstable_by_key(middle, |entry| entry.key(true)).1.key(true),
        false => entries.select_nth_unstable_by_key(middle, |entry| entry.key(false)).1.key(false),
    };
    let (first, second) = entries.split_at_mut(middle);
    let (first, second) = join_if(count >= PARALLEL_FROM, || halve(first), || halve(second));
    let (first, second) = (first.filter(|first| first[usize::from(is_upright)] < median)?, second?);
    entries[middle].is_upright = is_upright;
    Some([0, 1].map(|axis| first[axis].max(second[axis])))
}
