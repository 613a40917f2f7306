//! Forcing a segment into the triangulation.

use std::collections::VecDeque;

use super::Triangulation;
use crate::domain::mesh::{NONE, next_side, previous_side};
use crate::domain::predicates::{dot, orient};

/// Buffers that one insertion leaves to the next.
#[derive(Default)]
pub(in crate::domain) struct Scratch {
    /// The first sides of the triangles that the segment crosses.
    crossed: Vec<u32>,
    /// The outlines of the holes on the segment's two sides, counterclockwise.
    right: Vec<u32>,
    left: Vec<u32>,
    links: Vec<Link>,
    /// Corners that may be ears, each with its `changes` at the time.
    candidates: VecDeque<(u32, u32)>,
    pub(super) suspects: Vec<u32>,
}

/// A corner of a hole that is being filled.
#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
    changes: u32,
}

/// A straight piece of a segment that has become a side.
pub(in crate::domain) struct Piece {
    /// The label that the side had, if it was a wall already.
    pub replaced: Option<u32>,
    /// What remains of the segment, if a vertex lay on it.
    pub rest: Option<[u32; 2]>,
}

impl Triangulation {
    /// Builds the wall from vertex `a` to `b`, or from one of them to the first vertex between.
    /// Its side that points from `a` towards `b` gets `label`.
    ///
    /// If the segment crosses a wall, nothing changes and a side of that wall is the error.
    pub(in crate::domain) fn insert_wall(
        &mut self,
        [a, b]: [u32; 2],
        scratch: &mut Scratch,
        label: u32,
    ) -> Result<Piece, u32> {
        // Turning about both ends in step costs only the smaller of their degrees.
        let mut spokes = [a, b].map(|vertex| self.spokes[vertex as usize]);
        let mut end = 0;
        while !self.opens_towards(spokes[end], [b, a][end]) {
            spokes[end] = self.twin(previous_side(spokes[end]));
            end ^= 1;
        }
        let side = self.clear_way(spokes[end], [b, a][end], scratch)?;
        let reached = self.destination(side);
        let (side, rest) =
            if end == 0 { (side, [reached, b]) } else { (self.twin(side), [a, reached]) };
        let replaced = self.wall(side);
        self.set_wall(side, label);
        self.restore_delaunay(&mut scratch.suspects);
        Ok(Piece { replaced, rest: (rest[0] != rest[1]).then_some(rest) })
    }

    /// Whether the ray from the origin of `spoke` to `target` runs along it or into its triangle.
    fn opens_towards(&self, spoke: u32, target: u32) -> bool {
        let ([from, along], target) = (self.ends(spoke), self.point(target));
        let turn = orient(from, along, target);
        if turn == 0.0 {
            dot(along - from, target - from) > 0.0
        } else {
            turn > 0.0 && orient(from, self.point(self.apex(spoke)), target) < 0.0
        }
    }

    /// Returns a side from the origin of `spoke` to the first vertex on the way to `target`.
    fn clear_way(&mut self, spoke: u32, target: u32, scratch: &mut Scratch) -> Result<u32, u32> {
        let ([from, along], to) = (self.ends(spoke), self.point(target));
        if orient(from, along, to) == 0.0 {
            return Ok(spoke);
        }
        let Scratch { crossed, right, left, .. } = scratch;
        for (list, first) in [(&mut *right, spoke), (&mut *left, previous_side(spoke))] {
            list.clear();
            list.push(first);
        }
        crossed.clear();
        crossed.push(spoke - spoke % 3);
        let mut exit = next_side(spoke);
        loop {
            if self.wall(exit).is_some() {
                return Err(exit);
            }
            let entry = self.twin(exit);
            crossed.push(entry - entry % 3);
            let turn = orient(from, self.point(self.apex(entry)), to);
            if turn >= 0.0 {
                right.push(next_side(entry));
                exit = previous_side(entry);
            }
            if turn <= 0.0 {
                left.push(previous_side(entry));
                exit = next_side(entry);
            }
            if turn == 0.0 {
                left.reverse();
                return Ok(self.refill(scratch));
            }
        }
    }

    /// Replaces the crossed triangles. Returns the new side that has the left hole on its left.
    fn refill(&mut self, scratch: &mut Scratch) -> u32 {
        // The outlines wait in spare slots while their triangles are written over. This also keeps
        // the twins right where both sides of an edge face the same hole.
        let spare = self.side_count();
        for &side in scratch.right.iter().chain(&scratch.left) {
            let slot = self.push_side(NONE);
            self.move_side(side, slot);
        }
        let (middle, end) = (spare + scratch.right.len() as u32, self.side_count());
        let (start, finish) = (self.origin(spare), self.origin(middle));
        let backward = self.clip_ears(spare, middle - spare, finish, scratch);
        let forward = self.clip_ears(middle, end - middle, start, scratch);
        self.link(forward, backward);
        self.sides.truncate(spare as usize);
        self.labels.truncate(spare as usize);
        forward
    }

    /// Fills the hole between the segment and the `count` sides from slot `first` on, which end at
    /// `last_vertex`. Returns the side along the segment.
    ///
    /// Every corner of the hole sees the segment, so every convex one is an ear. A corner whose
    /// neighbour was just clipped goes to the back of the queue: that keeps the result balanced,
    /// and few flips away from Delaunay.
    fn clip_ears(&mut self, first: u32, count: u32, last_vertex: u32, work: &mut Scratch) -> u32 {
        let Scratch { crossed, links, candidates, suspects, .. } = work;
        links.clear();
        links.extend((0..=count).map(|k| Link {
            previous: k.wrapping_sub(1),
            next: k + 1,
            changes: 0,
        }));
        candidates.clear();
        candidates.extend((1..count).map(|corner| (corner, 0)));
        loop {
            let (corner, seen) = candidates.pop_front().expect("a hole has a convex corner");
            let Link { previous, next, changes } = links[corner as usize];
            if seen != changes {
                continue;
            }
            let (before, after) = (first + previous, first + corner);
            let far = if next == count { last_vertex } else { self.origin(first + next) };
            let [a, b, c] = [self.origin(before), self.origin(after), far].map(|v| self.point(v));
            if orient(a, b, c) <= 0.0 {
                continue;
            }
            let base = crossed.pop().expect("the holes take as many triangles as were crossed");
            self.move_side(before, base);
            self.move_side(after, base + 1);
            self.sides[base as usize + 2].origin = far;
            self.labels[base as usize + 2] = NONE;
            (base..base + 3).for_each(|side| self.make_spoke(side));
            if previous == 0 && next == count {
                return base + 2;
            }
            self.labels[before as usize] = NONE;
            self.link(before, base + 2);
            suspects.push(base + 2);
            links[previous as usize].next = next;
            links[next as usize].previous = previous;
            for neighbour in [previous, next].into_iter().filter(|&k| k != 0 && k != count) {
                links[neighbour as usize].changes += 1;
                candidates.push_back((neighbour, links[neighbour as usize].changes));
            }
        }
    }
}
