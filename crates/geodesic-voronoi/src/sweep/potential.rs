//! Potential vertices (Section 4.3), each waiting at the side by which its wavefront will come.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Sweep;
use crate::domain::mesh::{NONE, next_side, previous_side};
use crate::geometry::{Hand, Point, Real};

/// The place where a wavelet will vanish between its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Potential<T> {
    pub wavelet: u32,
    /// When it was noted. It is void once its wavelet has another stamp.
    pub stamp: u64,
    /// `None` until it has been computed.
    pub point: Option<Point<T>>,
}

/// A potential vertex in the triangle being swept, at this height above the base.
pub(super) struct Due<T> {
    pub height: T,
    /// `None` if it only resumes the watch on a wavelet.
    pub point: Option<Point<T>>,
    pub wavelet: u32,
    pub stamp: u64,
}

pub(super) struct Agenda<T> {
    /// For each side, one more than the index of its first entry; 0 if it has none.
    firsts: Vec<u32>,
    /// Each with the link to the next of its side, or to the next spare one.
    entries: Vec<(Potential<T>, u32)>,
    spare: u32,
    pub due: BinaryHeap<Due<T>>,
}

impl<T: Real> Agenda<T> {
    pub fn new(sides: usize) -> Self {
        Self { firsts: vec![0; sides], entries: Vec::new(), spare: 0, due: BinaryHeap::new() }
    }

    fn add(&mut self, side: u32, potential: Potential<T>) {
        let entry = (potential, self.firsts[side as usize]);
        self.firsts[side as usize] = if self.spare == 0 {
            self.entries.push(entry);
            self.entries.len() as u32
        } else {
            let (_, next) = std::mem::replace(&mut self.entries[self.spare as usize - 1], entry);
            std::mem::replace(&mut self.spare, next)
        };
    }

    pub fn take(&mut self, side: u32) -> Option<Potential<T>> {
        let link = self.firsts[side as usize];
        let (potential, next) = &mut self.entries[link.checked_sub(1)? as usize];
        self.firsts[side as usize] = std::mem::replace(next, self.spare);
        self.spare = link;
        Some(*potential)
    }
}

impl<T: Real> Sweep<'_, T> {
    /// A wavelet between its two neighbours.
    pub(super) fn triple(&self, wavelet: u32) -> Option<[u32; 3]> {
        let [left, right] = Hand::BOTH.map(|hand| self.wavelets.beside(wavelet, hand));
        Some([left?, wavelet, right?])
    }

    fn restamp(&mut self, wavelet: u32) -> u64 {
        let (stamp, wavelet) = (self.tick(), &mut self.wavelets[wavelet]);
        (wavelet.stamp, wavelet.is_watched) = (stamp, false);
        stamp
    }

    /// Notes that a wavelet has new neighbours. Its vertex is computed once it enters by `side`.
    pub(super) fn predict_later(&mut self, wavelet: u32, side: u32) {
        let stamp = self.restamp(wavelet);
        self.agenda.add(side, Potential { wavelet, stamp, point: None });
    }

    /// Computes and files the potential vertex of a wavelet that has entered by `side`.
    pub(super) fn predict(&mut self, wavelet: u32, side: u32) {
        let stamp = self.restamp(wavelet);
        let Some(triple) = self.triple(wavelet) else { return };
        let Some((point, eye)) = self.voronoi_vertex(triple, &self.line(side)) else { return };
        match self.locate(side, eye, point) {
            Some(found) if found == side => self.make_due(wavelet, side, point),
            Some(found) => self.agenda.add(found, Potential { wavelet, stamp, point: Some(point) }),
            None => {}
        }
    }

    pub(super) fn make_due(&mut self, wavelet: u32, side: u32, point: Point<T>) {
        let (height, stamp) = (self.line(side).height(point), self.wavelets[wavelet].stamp);
        self.agenda.due.push(Due { height, point: Some(point), wavelet, stamp });
    }

    /// The side by which the segment from `eye`, through `side`, enters the triangle of `point`.
    /// `None` if it leaves the part of the tree that this pass has yet to sweep.
    ///
    /// Galloping along O(log n) heavy paths takes O(log² n) time. It may jump a wall that blocks
    /// the segment, but then the wavelet is cut at that wall and its vertex is void.
    fn locate(&mut self, mut side: u32, eye: Point<T>, point: Point<T>) -> Option<u32> {
        let upward = !side.is_multiple_of(3);
        loop {
            let apex = self.point(self.mesh.origin(previous_side(side)));
            let on_left = T::orient(eye, point, apex) < 0.0;
            let exit = if on_left { previous_side(side) } else { next_side(side) };
            if self.line(exit).side_of(point) >= 0.0 {
                return Some(side);
            }
            side = self.mesh.twin(exit);
            if side == NONE || (upward && !exit.is_multiple_of(3)) {
                return None;
            }
            // A diagonal goes by the number of the triangle below it.
            let first = if upward { exit / 3 } else { side / 3 };
            let crossed = |count: u32| {
                let below = if upward { first.checked_sub(count)? } else { first + count };
                self.tree.on_one_heavy_path(first, below).then_some(())?;
                let side = if upward { self.mesh.twin(3 * below) } else { 3 * below };
                let base = (side != NONE).then(|| self.line(side))?;
                let between =
                    T::orient(eye, point, base.from) >= 0.0 && T::orient(eye, point, base.to) < 0.0;
                (between && base.side_of(point) > 0.0).then_some(side)
            };
            let (mut count, mut stride, mut growing, mut steps) = (0, 1, true, 0);
            while stride > 0 {
                steps += 1;
                match crossed(count + stride) {
                    Some(further) => (side, count) = (further, count + stride),
                    None => growing = false,
                }
                stride = if growing { 2 * stride } else { stride / 2 };
            }
            self.counts.vertex_query_steps += steps;
        }
    }
}

/// The lowest is the greatest, since the queue is a max-heap.
impl<T: Real> Ord for Due<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        let [mine, theirs] = [self, other].map(|due| due.height.to_double());
        (theirs.high.total_cmp(&mine.high))
            .then(theirs.low.total_cmp(&mine.low))
            .then(other.stamp.cmp(&self.stamp))
    }
}

impl<T: Real> PartialOrd for Due<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Real> PartialEq for Due<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Real> Eq for Due<T> {}
