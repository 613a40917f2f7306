//! The second phase of Propagate: the shortest path map of one wavelet in a subtree, in linear
//! time, after Guibas, Hershberger, Leven, Sharir and Tarjan (1987).
//!
//! The anchor list lies in a ring buffer. It is split by galloping from both ends, which costs the
//! logarithm of the shorter part. The left part goes first, and what it overwrites is put back.

use crate::geometry::Hand;
use crate::handle::{Arena, Handle};
use crate::mesh::{Mesh, Side, Triangle};
use crate::metric::{Anchor, Metric, Ray};
use crate::sweep::subdivision::{Chain, ChainBuilder, HalfEdge, Kind, Subdivision};

/// An anchor and its gap.
type Entry = (Anchor, HalfEdge);

/// The first and the last index of a part of the anchor list.
type Ends = [isize; 2];

#[derive(Default)]
pub(in crate::sweep) struct Funnel {
    /// Its length is a power of two, and indices wrap.
    ring: Vec<Entry>,
    /// The indices that the ring must keep apart.
    used: Ends,
    overwritten: Vec<(isize, Entry)>,
    waiting: Vec<Pending>,
}

/// A right part that waits its turn.
struct Pending {
    base: Side,
    ends: Ends,
    first: Entry,
    overwritten: usize,
}

/// The side by which paths that leave through `side` enter the next triangle, if they do.
#[inline]
pub(super) fn way_on(
    mesh: &Mesh,
    only: Option<&Arena<Triangle, bool>>,
    side: Side,
) -> Option<Side> {
    mesh.twin(side).filter(|entry| only.is_none_or(|is_wanted| is_wanted[entry.triangle()]))
}

impl Funnel {
    /// Carries `chain`, whose links are parted by rays only, into the subtree below `entry`.
    pub fn shortest_path_map(
        &mut self,
        draft: &mut Subdivision,
        only: Option<&Arena<Triangle, bool>>,
        chain: Chain,
        entry: Side,
    ) {
        let length = draft.links(chain).count();
        self.reserve(length);
        for (index, link) in (0..length as isize).rev().zip(draft.links(chain)) {
            self.set(index, (draft[link].anchor, link));
        }
        self.used = [0, length as isize - 1];
        let mut next = Some((entry, self.used));
        while let Some((base, ends)) = next.or_else(|| self.resume()) {
            next = self.cross_triangle(draft, only, base, ends);
        }
    }

    fn get(&self, index: isize) -> Entry {
        self.ring[index as usize & (self.ring.len() - 1)]
    }

    fn set(&mut self, index: isize, entry: Entry) -> Entry {
        let mask = self.ring.len() - 1;
        std::mem::replace(&mut self.ring[index as usize & mask], entry)
    }

    /// Makes room for `length` entries, and keeps those that are used at their indices.
    fn reserve(&mut self, length: usize) {
        if self.ring.len() < length {
            let mut ring = vec![(Anchor::new(0), HalfEdge::new(0)); length.next_power_of_two()];
            let ([first, last], mask) = (self.used, ring.len() - 1);
            for index in (first..=last).take(self.ring.len()) {
                ring[index as usize & mask] = self.get(index);
            }
            self.ring = ring;
        }
    }

    /// Makes `index`, which is next to those that are used or among them, one of them.
    fn claim(&mut self, index: isize) {
        let used @ [first, last] = [self.used[0].min(index), self.used[1].max(index)];
        self.reserve((last - first + 1) as usize);
        self.used = used;
    }

    fn resume(&mut self) -> Option<(Side, Ends)> {
        let pending = self.waiting.pop()?;
        while self.overwritten.len() > pending.overwritten {
            let (index, entry) = self.overwritten.pop()?;
            self.set(index, entry);
        }
        self.set(pending.ends[Hand::Left], pending.first);
        Some((pending.base, pending.ends))
    }

    /// Returns the part that goes on first, if any does.
    fn cross_triangle(
        &mut self,
        draft: &mut Subdivision,
        only: Option<&Arena<Triangle, bool>>,
        base: Side,
        mut ends: Ends,
    ) -> Option<(Side, Ends)> {
        let (mesh, apex) = (draft.mesh(), draft.mesh().apex(base));
        for (hand, corner) in Hand::BOTH.into_iter().zip(mesh.ends(base)) {
            let (anchor, gap) = self.get(ends[hand]);
            if draft.metric().must_bend(anchor, hand, corner, apex) {
                ends[hand] += [-1, 1][hand];
                self.claim(ends[hand]);
                let old = self.set(ends[hand], draft.bend(gap, hand, corner));
                if hand == Hand::Right && !self.waiting.is_empty() {
                    self.overwritten.push((ends[hand], old));
                }
            }
        }
        let metric = draft.metric();
        let middle =
            gallop(ends, |index| metric.side_of_ray(self.ray(metric, index), apex.into()).is_lt());
        let (anchor, gap) = self.get(middle);
        let gaps = draft.split_half(gap, Hand::Right, apex.into());
        let parts = [[ends[Hand::Left], middle], [middle, ends[Hand::Right]]];
        let mut next = None;
        for hand in [Hand::Right, Hand::Left] {
            let (side, shared) = (base.exit(hand), (anchor, gaps[hand]));
            if let Some(entry) = way_on(mesh, only, side) {
                if let Some((base, ends, first)) = next {
                    self.waiting.push(Pending {
                        base,
                        ends,
                        first,
                        overwritten: self.overwritten.len(),
                    });
                }
                next = Some((entry, parts[hand], shared));
            } else if mesh.twin(side).is_none() {
                self.set(middle, shared);
                self.close(draft, parts[hand], side);
            }
        }
        let (base, ends, shared) = next?;
        self.set(middle, shared);
        Some((base, ends))
    }

    /// The ray between the entries at `index` and `index + 1`.
    fn ray(&self, metric: &Metric, index: isize) -> Ray {
        let ((left, _), (right, _)) = (self.get(index), self.get(index + 1));
        let [anchor, child] =
            if metric.parent(left) == Some(right) { [right, left] } else { [left, right] };
        Ray { anchor, through: metric.place_of(child) }
    }

    fn close(&self, draft: &mut Subdivision, [first, last]: Ends, wall: Side) {
        draft.counts().anchors_visited += (last - first + 1) as u64;
        let mut chain = ChainBuilder::default();
        for index in (first + 1..last + 1).rev() {
            let ((_, gap), ray) = (self.get(index), self.ray(draft.metric(), index - 1));
            let vertex = draft.add_vertex(draft.metric().crossing(draft.line(wall), ray));
            draft.set_tip(gap, Hand::Left, vertex);
            draft.set_tip(self.get(index - 1).1, Hand::Right, vertex);
            draft.set_kind(gap, Kind::Wall);
            chain.push(draft, Hand::Left, gap);
        }
        let (_, gap) = self.get(first);
        draft.set_kind(gap, Kind::Wall);
        let chain = chain.finish(draft, Hand::Left, gap);
        draft.set_chain(wall, Some(chain));
    }
}

/// The first index in `low..high` that is not `before` the target, or `high`.
fn gallop([mut low, mut high]: Ends, before: impl Fn(isize) -> bool) -> isize {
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
