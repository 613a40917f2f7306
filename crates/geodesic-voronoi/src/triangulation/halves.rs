//! Orders points so that each half of them, and each half of those, lies on one side of a line.

use geo_types::Coord;
use rayon::prelude::*;

use super::Node;
use crate::geometry::{join_if, ordered, unordered};
use crate::handle::Handle;

/// Fewer points than this are not worth a second thread.
pub(super) const PARALLEL_FROM: usize = 4096;

/// No more points than this are left unhalved. They are in order along a line.
pub(super) const LEAF: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The coordinates, as integers in their order.
    at: [i64; 2],
    pub node: Node,
    /// Whether the halves that part just before this entry lie one above the other.
    pub is_upright: bool,
}

impl Entry {
    /// Points that tie on one axis go by the other, as if the line were tilted.
    #[inline]
    fn key(&self, is_upright: bool) -> (i64, i64) {
        let [x, y] = self.at;
        if is_upright { (y, x) } else { (x, y) }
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
    while !halve(&mut entries) {
        entries.par_sort_unstable_by_key(|entry| (entry.at, entry.node));
        entries.dedup_by(|later, first| {
            repeats.extend((later.at == first.at).then_some((later.node, first.node)));
            later.at == first.at
        });
    }
    repeats.sort_unstable();
    (entries, repeats)
}

/// Cuts across the longer extent, which keeps the merges short. Gives up on two equal points.
fn halve(entries: &mut [Entry]) -> bool {
    let ([mut left, mut low], [mut right, mut high]) = (entries[0].at, entries[0].at);
    for &Entry { at: [x, y], .. } in &*entries {
        (left, right, low, high) = (left.min(x), right.max(x), low.min(y), high.max(y));
    }
    let is_upright = unordered(high) - unordered(low) > unordered(right) - unordered(left);
    let (count, middle) = (entries.len(), entries.len() / 2);
    // One comparison of 128 bits needs no branch.
    let wide = |(major, minor): (i64, i64)| (i128::from(major) << 64) + i128::from(minor);
    if count <= LEAF {
        entries.sort_unstable_by_key(|entry| entry.at);
        return entries.windows(2).all(|pair| pair[0].at != pair[1].at);
    }
    let (first, median, _) = match is_upright {
        true => entries.select_nth_unstable_by_key(middle, |entry| wide(entry.key(true))),
        false => entries.select_nth_unstable_by_key(middle, |entry| wide(entry.key(false))),
    };
    if first.iter().any(|entry| entry.at == median.at) {
        return false;
    }
    let (first, second) = entries.split_at_mut(middle);
    let are_distinct = join_if(count >= PARALLEL_FROM, || halve(first), || halve(second));
    entries[middle].is_upright = is_upright;
    are_distinct == (true, true)
}
