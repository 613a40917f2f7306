//! Potential vertices (Section 4.3), each waiting at the side by which its wavefront will come.

use super::Sweep;
use crate::domain::mesh::{NONE, next_side, previous_side};
use crate::geometry::Hand;
use crate::metric::{Line, Spot};

/// The place where a wavelet will vanish between its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Potential {
    pub wavelet: u32,
    /// When it was noted. It is void once its wavelet has another stamp.
    pub stamp: u64,
    /// `None` until it has been computed.
    pub point: Option<Spot>,
}

/// A potential vertex in the triangle being swept.
#[derive(Clone, Copy)]
pub(super) struct Due {
    pub point: Spot,
    /// If not, it only resumes the watch on a wavelet at the height of `point`.
    pub is_vertex: bool,
    pub wavelet: u32,
    pub stamp: u64,
}

pub(super) struct Agenda {
    /// For each side, one more than the index of its first entry; 0 if it has none.
    firsts: Vec<u32>,
    /// Each with the link to the next of its side, or to the next spare one.
    entries: Vec<(Potential, u32)>,
    spare: u32,
    /// A heap with the lowest above the base first. Only the metric can compare its entries.
    due: Vec<Due>,
}

impl Agenda {
    pub fn new(sides: usize) -> Self {
        Self { firsts: vec![0; sides], entries: Vec::new(), spare: 0, due: Vec::new() }
    }

    fn add(&mut self, side: u32, potential: Potential) {
        let entry = (potential, self.firsts[side as usize]);
        self.firsts[side as usize] = if self.spare == 0 {
            self.entries.push(entry);
            self.entries.len() as u32
        } else {
            let (_, next) = std::mem::replace(&mut self.entries[self.spare as usize - 1], entry);
            std::mem::replace(&mut self.spare, next)
        };
    }

    pub fn take(&mut self, side: u32) -> Option<Potential> {
        let link = self.firsts[side as usize];
        let (potential, next) = &mut self.entries[link.checked_sub(1)? as usize];
        self.firsts[side as usize] = std::mem::replace(next, self.spare);
        self.spare = link;
        Some(*potential)
    }
}

impl Sweep<'_, '_> {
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
        let Some((point, eye)) = self.voronoi_vertex(triple, self.line(side)) else { return };
        match self.locate(side, &eye, &point) {
            Some(found) if found == side => self.make_due(wavelet, side, point),
            Some(found) => self.agenda.add(found, Potential { wavelet, stamp, point: Some(point) }),
            None => {}
        }
    }

    pub(super) fn make_due(&mut self, wavelet: u32, side: u32, point: Spot) {
        let stamp = self.wavelets[wavelet].stamp;
        self.push_due(Due { point, is_vertex: true, wavelet, stamp }, side);
    }

    fn is_sooner(&self, a: usize, b: usize, side: u32) -> bool {
        let (a, b) = (&self.agenda.due[a], &self.agenda.due[b]);
        let heights = self.metric.compare_heights(self.line(side), &a.point, &b.point);
        heights.then(a.stamp.cmp(&b.stamp)).is_lt()
    }

    pub(super) fn next_due(&self) -> Option<&Due> {
        self.agenda.due.first()
    }

    pub(super) fn push_due(&mut self, due: Due, side: u32) {
        let mut index = self.agenda.due.len();
        self.agenda.due.push(due);
        while index > 0 && self.is_sooner(index, (index - 1) / 2, side) {
            self.agenda.due.swap(index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }

    pub(super) fn pop_due(&mut self, side: u32) -> Option<Due> {
        let (count, mut index) = (self.agenda.due.len().checked_sub(1)?, 0);
        let lowest = self.agenda.due.swap_remove(0);
        let sooner =
            |sweep: &Self, a, b| if b < count && sweep.is_sooner(b, a, side) { b } else { a };
        while let least = sooner(self, sooner(self, index, 2 * index + 1), 2 * index + 2)
            && least != index
        {
            self.agenda.due.swap(index, least);
            index = least;
        }
        Some(lowest)
    }

    /// The side by which the segment from `eye`, through `side`, enters the triangle of `point`.
    /// `None` if it leaves the part of the tree that this pass has yet to sweep.
    ///
    /// Galloping along O(log n) heavy paths takes O(log² n) time. It may jump a wall that blocks
    /// the segment, but then the wavelet is cut at that wall and its vertex is void.
    fn locate(&mut self, mut side: u32, eye: &Spot, point: &Spot) -> Option<u32> {
        let upward = !side.is_multiple_of(3);
        loop {
            let apex = self.spot(self.mesh.origin(previous_side(side)));
            let on_left = self.metric.turn(eye, point, &apex).is_lt();
            let exit = if on_left { previous_side(side) } else { next_side(side) };
            if self.metric.side(self.line(exit), point).is_ge() {
                return Some(side);
            }
            side = self.mesh.twin(exit);
            if side == NONE || (upward && !exit.is_multiple_of(3)) {
                return None;
            }
            // A diagonal goes by the number of the triangle below it.
            let first = if upward { exit / 3 } else { side / 3 };
            // Where the path winds round, a later diagonal can cross the line behind this one.
            let entry = self.line(side);
            let is_later = |base: Line| {
                let side_of = |line: Line, end: u32| self.metric.side(line, &self.spot(end));
                side_of(entry, base.from).is_ge() && side_of(entry, base.to).is_ge()
                    || side_of(base, entry.from).is_le() && side_of(base, entry.to).is_le()
            };
            let crossed = |count: u32| {
                let below = if upward { first.checked_sub(count)? } else { first + count };
                self.tree.on_one_heavy_path(first, below).then_some(())?;
                let side = if upward { self.mesh.twin(3 * below) } else { 3 * below };
                let base = (side != NONE).then(|| self.line(side))?;
                let turn = |corner: u32| self.metric.turn(eye, point, &self.spot(corner));
                let between = turn(base.from).is_ge() && turn(base.to).is_lt();
                (between && self.metric.side(base, point).is_gt() && is_later(base)).then_some(side)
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
