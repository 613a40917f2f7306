//! The second phase of Propagate: the shortest path map of one wavelet in a subtree, in linear
//! time, after Guibas, Hershberger, Leven, Sharir and Tarjan (1987).
//!
//! The anchor list lies in a ring buffer. It is split by galloping from both ends, which costs the
//! logarithm of the shorter part. The left part goes first, and what it overwrites is put back.

use super::Sweep;
use super::divide::exit;
use crate::domain::mesh::{NONE, previous_side};
use crate::geometry::Hand;
use crate::metric::Ray;
use crate::subdivision::{Chain, Kind};

/// An anchor and its gap.
type Entry = [u32; 2];

#[derive(Default)]
pub(super) struct Funnel {
    /// Its length is a power of two, and indices wrap.
    ring: Vec<Entry>,
    overwritten: Vec<(isize, Entry)>,
    waiting: Vec<Branch>,
}

/// A right part that waits its turn.
struct Branch {
    base: u32,
    ends: [isize; 2],
    first: Entry,
    overwritten: usize,
}

impl Funnel {
    fn get(&self, index: isize) -> Entry {
        self.ring[index as usize & (self.ring.len() - 1)]
    }

    fn set(&mut self, index: isize, entry: Entry) -> Entry {
        let mask = self.ring.len() - 1;
        std::mem::replace(&mut self.ring[index as usize & mask], entry)
    }

    fn resume(&mut self) -> Option<(u32, [isize; 2])> {
        let branch = self.waiting.pop()?;
        while self.overwritten.len() > branch.overwritten {
            let (index, entry) = self.overwritten.pop()?;
            self.set(index, entry);
        }
        self.set(branch.ends[Hand::Left], branch.first);
        Some((branch.base, branch.ends))
    }
}

impl Sweep<'_, '_> {
    /// Carries `chain`, whose pieces are parted by rays only, into the subtree below `entry`.
    pub(super) fn shortest_path_map(&mut self, chain: u32, entry: u32, only: Option<&[bool]>) {
        let mut funnel = std::mem::take(&mut self.funnel);
        let length = self.edges.chain(chain).count();
        let room = length + self.mesh.triangle_count() * 2 + 2;
        if funnel.ring.len() < room {
            funnel.ring = vec![[0; 2]; room.next_power_of_two()];
        }
        for (index, piece) in (0..length as isize).rev().zip(self.edges.chain(chain)) {
            funnel.set(index, [self.edges[piece].anchor, piece]);
        }
        let mut next = Some((entry, [0, length as isize - 1]));
        while let Some((base, ends)) = next.or_else(|| funnel.resume()) {
            next = self.cross_triangle(&mut funnel, base, ends, only);
        }
        self.funnel = funnel;
    }

    /// Returns the part that goes on first, if any does.
    fn cross_triangle(
        &mut self,
        funnel: &mut Funnel,
        base: u32,
        mut ends: [isize; 2],
        only: Option<&[bool]>,
    ) -> Option<(u32, [isize; 2])> {
        let apex = self.mesh.origin(previous_side(base));
        for (hand, corner) in Hand::BOTH.into_iter().zip(self.corners(base)) {
            let [anchor, gap] = funnel.get(ends[hand]);
            if self.must_bend(anchor, hand, corner, apex) {
                ends[hand] += [-1, 1][hand];
                let old = funnel.set(ends[hand], self.bend(gap, hand, corner).into());
                if hand == Hand::Right && !funnel.waiting.is_empty() {
                    funnel.overwritten.push((ends[hand], old));
                }
            }
        }
        let exits = Hand::BOTH.map(|hand| exit(base, hand));
        let middle = gallop(ends, |index| {
            self.metric.side_of_ray(self.funnel_ray(funnel, index), apex).is_lt()
        });
        let [anchor, gap] = funnel.get(middle);
        let gaps = self.edges.split_piece(gap, Hand::Right, apex);
        let parts = [[ends[Hand::Left], middle], [middle, ends[Hand::Right]]];
        let mut next = None;
        for hand in [Hand::Right, Hand::Left] {
            let (side, shared) = (exits[hand], [anchor, gaps[hand]]);
            if self.goes_on(side, only) {
                if let Some((base, ends, first)) = next {
                    let overwritten = funnel.overwritten.len();
                    funnel.waiting.push(Branch { base, ends, first, overwritten });
                }
                next = Some((self.mesh.twin(side), parts[hand], shared));
            } else if self.mesh.twin(side) == NONE {
                funnel.set(middle, shared);
                self.close_funnel(funnel, parts[hand], side);
            }
        }
        let (base, ends, shared) = next?;
        funnel.set(middle, shared);
        Some((base, ends))
    }

    /// The ray between the entries at `index` and `index + 1`.
    fn funnel_ray(&self, funnel: &Funnel, index: isize) -> Ray {
        let [left, right] = [index, index + 1].map(|index| funnel.get(index)[0]);
        let is_child = self.metric.anchor(left).parent == right;
        let [anchor, child] = if is_child { [right, left] } else { [left, right] };
        Ray { anchor, through: self.metric.anchor(child).place }
    }

    fn close_funnel(&mut self, funnel: &Funnel, [first, last]: [isize; 2], wall: u32) {
        let mut chain = Chain::EMPTY;
        for index in (first..=last).rev() {
            self.counts.anchors_visited += 1;
            let [_, gap] = funnel.get(index);
            if index > first {
                let ray = self.funnel_ray(funnel, index - 1);
                let vertex = self.add_vertex(self.metric.crossing(self.line(wall), ray));
                self.edges.set_tip(gap, Hand::Left, vertex);
                self.edges.set_tip(funnel.get(index - 1)[1], Hand::Right, vertex);
            }
            self.edges[gap].kind = Kind::Wall;
            chain.push(&mut self.edges, Hand::Left, gap);
        }
        self.chains[wall as usize] = chain.first;
    }
}

/// The first index in `low..high` that is not `before` the target, or `high`.
fn gallop([mut low, mut high]: [isize; 2], before: impl Fn(isize) -> bool) -> isize {
    let mut stride = 1;
    while stride < high - low {
        if !before(low + stride - 1) {
            high = low + stride - 1;
            break;
        }
        low += stride;
        if before((high - stride).max(low)) {
            low = (high - stride).max(low) + 1;
            break;
        }
        high = (high - stride).max(low);
        stride *= 2;
    }
    while low < high {
        let middle = low + (high - low) / 2;
        if before(middle) { low = middle + 1 } else { high = middle }
    }
    low
}
