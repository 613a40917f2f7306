//! Finds what lies just below a point, among things that do not cross: in O(log² n) time, from O(n)
//! space and O(n log n) preparation.
//!
//! It is an interval tree over x. The items of one node all meet one upright line, so they are
//! ordered from the bottom up. Only some reach as far as a given point, and a tournament on either
//! hand of the line finds those for the binary search.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::Range;

use super::hand::Hand;
use super::order::partition;

/// Nodes with this few items are searched one by one.
const LEAF: usize = 12;

/// Fewer items than this are not worth a second thread.
const PARALLEL_FROM: usize = 4096;

pub(crate) trait Interval: Send {
    /// The least and the greatest x, which differ.
    fn extent(&self) -> [f64; 2];
}

#[derive(Clone)]
pub(crate) struct IntervalTree<T> {
    /// A node is a range of these: the items left of its line, then its own, then those right.
    items: Vec<T>,
    root: Node,
    /// For each range that a node's items are halved into, kept at the index where it is halved:
    /// the item that reaches farthest to the left, and to the right.
    winners: Vec<[u32; 2]>,
}

#[derive(Clone)]
struct Node {
    x: f64,
    own: Range<usize>,
    children: Option<Box<[Node; 2]>>,
}

impl Node {
    /// Each child gets at most half of the items, which start at `offset` in the tree.
    fn new<T: Interval>(
        items: &mut [T],
        winners: &mut [[u32; 2]],
        offset: usize,
        stack: &(impl Fn(&mut [T], f64) + Sync),
    ) -> Self {
        if items.len() <= LEAF {
            return Self { x: f64::NAN, own: offset..offset + items.len(), children: None };
        }
        let by_start = |a: &T, b: &T| a.extent()[0].total_cmp(&b.extent()[0]);
        let x = items.select_nth_unstable_by(items.len() / 2, by_start).1.extent()[0];
        let (left, rest) = partition(items, |item| item.extent()[1] <= x);
        let (own, right) = partition(rest, |item| item.extent()[0] <= x);
        stack(own, x);
        let (left_winners, rest) = winners.split_at_mut(left.len());
        let (own_winners, right_winners) = rest.split_at_mut(own.len());
        play(own, own_winners, 0..own.len());
        let (own, is_large) =
            (offset + left.len()..offset + left.len() + own.len(), left.len() > PARALLEL_FROM);
        let mut left = || Self::new(left, left_winners, offset, stack);
        let mut right = || Self::new(right, right_winners, own.end, stack);
        let children = if is_large { rayon::join(left, right) } else { (left(), right()) };
        Self { x, own, children: Some(Box::new(children.into())) }
    }
}

fn play(
    items: &[impl Interval],
    winners: &mut [[u32; 2]],
    Range { start, end }: Range<usize>,
) -> [u32; 2] {
    if end - start == 1 {
        return [start as u32; 2];
    }
    let middle = start.midpoint(end);
    let [a, b] = [play(items, winners, start..middle), play(items, winners, middle..end)];
    let extent = |index: u32| items[index as usize].extent();
    winners[middle] = [
        if extent(a[0])[0] <= extent(b[0])[0] { a[0] } else { b[0] },
        if extent(a[1])[1] >= extent(b[1])[1] { a[1] } else { b[1] },
    ];
    winners[middle]
}

impl<T: Interval> IntervalTree<T> {
    /// `stack` sorts items from the bottom up, as they lie just right of an x that all of them span.
    pub fn new(mut items: Vec<T>, stack: impl Fn(&mut [T], f64) + Sync) -> Self {
        let mut winners = vec![[0; 2]; items.len()];
        let root = Node::new(&mut items, &mut winners, 0, &stack);
        Self { items, root, winners }
    }

    /// Visits O(log n) of the items that are not above a point, and among them the highest.
    /// `is_above` tells whether an item is, or `None` if it does not span the point's `x`.
    pub fn below<'a>(
        &'a self,
        x: f64,
        mut is_above: impl FnMut(&T) -> Option<bool>,
        mut visit: impl FnMut(&'a T),
    ) {
        for (items, winners, hand) in self.descent(x) {
            if items.len() <= LEAF {
                items.iter().filter(|item| is_above(item) == Some(false)).for_each(&mut visit);
            } else {
                highest_below(winners, hand, |index| is_above(&items[index]))
                    .inspect(|&k| visit(&items[k]));
            }
        }
    }

    /// Visits the items that meet an upright segment at `x`, in O(log n) more for each. `height`
    /// compares an item with that segment, or gives `None` if it does not span `x`.
    pub fn across(
        &self,
        x: f64,
        mut height: impl FnMut(&T) -> Option<Ordering>,
        mut visit: impl FnMut(&T),
    ) {
        for (items, winners, hand) in self.descent(x) {
            if items.len() <= LEAF {
                let meets = |item: &&T| height(item) == Some(Ordering::Equal);
                items.iter().filter(meets).for_each(&mut visit);
                continue;
            }
            // Those that have been visited count as above.
            let mut end = items.len();
            while let Some(next) =
                highest_below(winners, hand, |k| Some(height(&items[k])?.is_gt() || k >= end))
                && height(&items[next]) == Some(Ordering::Equal)
            {
                visit(&items[next]);
                end = next;
            }
        }
    }

    /// For each node on the way to `x`: its items, their winners, and the hand on which `x` lies.
    fn descent(&self, x: f64) -> impl Iterator<Item = (&[T], &[[u32; 2]], Hand)> {
        let hand = move |node: &Node| if x > node.x { Hand::Right } else { Hand::Left };
        successors(Some(&self.root), move |node| Some(&node.children.as_ref()?[hand(node)])).map(
            move |node| {
                (&self.items[node.own.clone()], &self.winners[node.own.clone()], hand(node))
            },
        )
    }
}

/// Only two ranges of each level can hold the answer: the last whose winner passes below the point,
/// and the first whose winner passes above.
fn highest_below(
    winners: &[[u32; 2]],
    hand: Hand,
    mut is_above: impl FnMut(usize) -> Option<bool>,
) -> Option<usize> {
    let (mut best, mut ranges) = (None, [(0, winners.len()), (0, 0), (0, 0), (0, 0)]);
    while ranges.iter().any(|&(start, end)| start < end) {
        let (mut below, mut above) = ((0, 0), (0, 0));
        for (start, end) in ranges.into_iter().filter(|&(start, end)| start < end) {
            let winner =
                if end - start == 1 { start } else { winners[start.midpoint(end)][hand] as usize };
            match is_above(winner) {
                None => {}
                Some(false) => (below, best) = ((start, end), best.max(Some(winner))),
                Some(true) => {
                    above = (start, end);
                    break;
                }
            }
        }
        let [[a, b], [c, d]] = [below, above].map(|(start, end)| match end - start {
            0 | 1 => [(0, 0); 2],
            _ => [(start, start.midpoint(end)), (start.midpoint(end), end)],
        });
        ranges = [a, b, c, d];
    }
    best
}
