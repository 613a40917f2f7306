//! Bentley and Ottmann's sweep: the k meetings among n segments, in expected O((n + k) log n).
//!
//! The line stops at the vertices in the order of x and then y, as if it leaned a little, so upright
//! segments need no case of their own. Crossings are never constructed or compared with each other.
//! Each is only placed among the vertices, exactly. Those between two stops are a bubble sort, which
//! may swap neighbours in any order.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::iter::successors;

use geo_types::Coord;

use super::contact::{cross, crossing_order};
use crate::domain::barriers::work::count;
use crate::geometry::Hand;
use crate::geometry::ends::Ends;
use crate::geometry::predicates::orient;
use crate::handle::handle;
use crate::sequence::Sequences;

const DOWN: Hand = Hand::Left;
const UP: Hand = Hand::Right;

pub(super) enum Meeting {
    /// Two segments cross at a point inside both.
    Crossing([usize; 2]),
    /// A segment passes through a vertex, or within the margin above or below it.
    Passing(usize, Coord),
}

handle!(struct Slot);

/// The index of a stop, and whether the crossing is at that vertex rather than before it.
type Due = (usize, bool);

struct Sweep {
    /// Each with its ends in order.
    segments: Vec<Ends>,
    stops: Vec<Coord>,
    /// The segments that meet the line, from the bottom up, and then `top`, which holds none.
    line: Sequences<Slot, Option<usize>>,
    top: Slot,
    slots: Vec<Option<Slot>>,
    /// Pairs that have yet to cross and were neighbours once, the lower one first.
    swaps: BinaryHeap<Reverse<(Due, [usize; 2])>>,
}

pub(super) fn order(a: Coord, b: Coord) -> Ordering {
    count(1);
    a.x_y().partial_cmp(&b.x_y()).unwrap_or(Ordering::Equal)
}

/// No segment is a point.
pub(super) fn run(
    segments: impl Iterator<Item = Ends>,
    margin: f64,
    mut meet: impl FnMut(Meeting),
) {
    let in_order = |[a, b]: Ends| if order(a, b).is_lt() { [a, b] } else { [b, a] };
    let segments: Vec<_> = segments.map(in_order).collect();
    let mut ends: Vec<_> = (segments.iter().enumerate())
        .flat_map(|(segment, &[start, end])| [(start, true, segment), (end, false, segment)])
        .collect();
    ends.sort_by(|a, b| order(a.0, b.0));
    let groups = ends.chunk_by(|a, b| a.0 == b.0);
    let stops = groups.clone().map(|group| group[0].0).collect();
    let (mut line, slots) = (Sequences::new(), vec![None; segments.len()]);
    let top = line.single(None);
    let mut sweep = Sweep { segments, stops, line, top, slots, swaps: BinaryHeap::new() };
    for (stop, group) in groups.enumerate() {
        sweep.swap_until((stop, false), &mut meet);
        // One that ends here could stand between two that cross here.
        group.iter().filter(|end| !end.1).for_each(|end| sweep.remove(end.2));
        sweep.swap_until((stop, true), &mut meet);
        sweep.look_around(group[0].0, margin, &mut meet);
        group.iter().filter(|end| end.1).for_each(|end| sweep.insert(end.2));
    }
}

impl Sweep {
    fn swap_until(&mut self, now: Due, meet: &mut impl FnMut(Meeting)) {
        while let Some(&Reverse((due, pair))) = self.swaps.peek()
            && due <= now
        {
            self.swaps.pop();
            if let [Some(lower), Some(upper)] = pair.map(|segment| self.slots[segment])
                && self.line.beside(lower, UP) == Some(upper)
            {
                (self.line[lower], self.line[upper]) = (Some(pair[1]), Some(pair[0]));
                self.slots.swap(pair[0], pair[1]);
                meet(Meeting::Crossing(pair));
                self.watch(self.line.beside(lower, DOWN));
                self.watch(Some(upper));
            }
        }
    }

    fn remove(&mut self, segment: usize) {
        let Some(slot) = self.slots[segment].take() else { return };
        let below = self.line.beside(slot, DOWN);
        self.line.remove(slot);
        self.watch(below);
    }

    fn insert(&mut self, segment: usize) {
        let above = self.first_above(self.segments[segment]);
        let slot = self.line.insert(above, DOWN, Some(segment));
        self.slots[segment] = Some(slot);
        self.watch(self.line.beside(slot, DOWN));
        self.watch(Some(slot));
    }

    fn look_around(&self, vertex: Coord, margin: f64, meet: &mut impl FnMut(Meeting)) {
        let above = self.first_above([vertex; 2]);
        let is_near = |&segment: &usize| {
            let [a, b] = self.segments[segment];
            orient(a, b, vertex).abs() <= margin * (b.x - a.x)
        };
        for (first, hand) in [(Some(above), UP), (self.line.beside(above, DOWN), DOWN)] {
            let slots = successors(first, |&slot| self.line.beside(slot, hand));
            let near = slots.map_while(|slot| self.line[slot]).take_while(is_near);
            near.for_each(|segment| meet(Meeting::Passing(segment, vertex)));
        }
    }

    /// The lowest slot that is not below a segment which starts at this stop.
    fn first_above(&self, ends: Ends) -> Slot {
        let mut search = self.line.search(self.top, UP);
        while let Some((slot, _)) = search.probe(&self.line) {
            count(1);
            let is_below = self.line[slot].is_some_and(|other| {
                let [a, b] = self.segments[other];
                let mut sides = ends.into_iter().map(|end| orient(a, b, end));
                sides.find(|&side| side != 0.0).is_some_and(|side| side > 0.0)
            });
            search.answer(&self.line, is_below);
        }
        search.found
    }

    /// Plans the swap of a slot with the one above it, if they have yet to cross.
    fn watch(&mut self, slot: Option<Slot>) {
        let pair = |slot| Some([self.line[slot]?, self.line[self.line.beside(slot, UP)?]?]);
        let Some(pair) = slot.and_then(pair) else { return };
        let ends @ [lower, upper] = pair.map(|segment| self.segments[segment]);
        if orient(upper[0], upper[1], lower[0]) < 0.0 && cross(lower, upper) {
            let due = self.stops.binary_search_by(|&stop| {
                count(1);
                crossing_order(ends, stop).reverse()
            });
            self.swaps.push(Reverse((due.map_or_else(|stop| (stop, false), |s| (s, true)), pair)));
        }
    }
}
