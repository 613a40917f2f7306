//! Forcing a segment into the triangulation.

use geo_types::Coord;

use super::cavity::{self, Ear};
use super::{Label, Node, Triangulation};
use crate::geometry::predicates::{dot, orient};
use crate::handle::Handle;
use crate::mesh::Side;

/// Buffers that one insertion leaves to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The first sides of the triangles that the segment crosses.
    crossed: Vec<Side>,
    /// The outlines of the cavities on the segment's two sides, counterclockwise.
    right: Vec<Side>,
    left: Vec<Side>,
    corners: Vec<Coord>,
    ears: Vec<Ear>,
    pub(super) suspects: Vec<Side>,
}

/// A stretch of a segment that has become a side.
pub(crate) struct Stretch {
    /// The label that the side had, if it was a wall already.
    pub replaced: Option<Label>,
    /// What remains of the segment, if a node lay on it.
    pub rest: Option<[Node; 2]>,
}

impl Triangulation {
    /// Builds the wall from node `a` to `b`, or from one of them to the first node between.
    /// Its side that points from `a` towards `b` gets `label`.
    ///
    /// If the segment crosses a wall, nothing changes and a side of that wall is the error.
    pub(crate) fn insert_wall(
        &mut self,
        [a, b]: [Node; 2],
        scratch: &mut Scratch,
        label: Label,
    ) -> Result<Stretch, Side> {
        // Turning about both ends in step costs only the smaller of their degrees.
        let mut spokes = [a, b].map(|node| self.spoke(node));
        let mut end = 0;
        while !self.opens_towards(spokes[end], [b, a][end]) {
            spokes[end] = self.across(spokes[end].previous());
            end ^= 1;
        }
        let side = self.clear_way(spokes[end], [b, a][end], scratch)?;
        let reached = self.destination(side);
        let (side, rest) =
            if end == 0 { (side, [reached, b]) } else { (self.across(side), [a, reached]) };
        let replaced = self.wall(side);
        self.set_wall(side, label);
        self.restore_delaunay(&mut scratch.suspects);
        Ok(Stretch { replaced, rest: (rest[0] != rest[1]).then_some(rest) })
    }

    /// Whether the ray from the origin of `spoke` to `target` runs along it or into its triangle.
    fn opens_towards(&self, spoke: Side, target: Node) -> bool {
        let ([from, along], target) = (self.ends(spoke), self.point(target));
        let turn = orient(from, along, target);
        if turn == 0.0 {
            dot(along - from, target - from) > 0.0
        } else {
            turn > 0.0 && orient(from, self.point(self.apex(spoke)), target) < 0.0
        }
    }

    /// Returns a side from the origin of `spoke` to the first node on the way to `target`.
    fn clear_way(
        &mut self,
        spoke: Side,
        target: Node,
        scratch: &mut Scratch,
    ) -> Result<Side, Side> {
        let ([from, along], to) = (self.ends(spoke), self.point(target));
        if orient(from, along, to) == 0.0 {
            return Ok(spoke);
        }
        let Scratch { crossed, right, left, .. } = scratch;
        for (list, first) in [(&mut *right, spoke), (&mut *left, spoke.previous())] {
            list.clear();
            list.push(first);
        }
        crossed.clear();
        crossed.push(spoke.triangle().root_side());
        let mut exit = spoke.next();
        loop {
            if self.wall(exit).is_some() {
                return Err(exit);
            }
            let entry = self.across(exit);
            crossed.push(entry.triangle().root_side());
            let turn = orient(from, self.point(self.apex(entry)), to);
            if turn >= 0.0 {
                right.push(entry.next());
                exit = entry.previous();
            }
            if turn <= 0.0 {
                left.push(entry.previous());
                exit = entry.next();
            }
            if turn == 0.0 {
                left.reverse();
                return Ok(self.refill(scratch));
            }
        }
    }

    /// Replaces the crossed triangles. Returns the new side that has the left cavity on its left.
    fn refill(&mut self, scratch: &mut Scratch) -> Side {
        // The outlines wait in spare slots while their triangles are written over. This also keeps
        // the twins right where both sides of an edge face the same cavity.
        let spare = self.sides.next_key();
        for &side in scratch.right.iter().chain(&scratch.left) {
            let slot = self.push_side(self.origin(side));
            self.move_side(side, slot);
        }
        let (middle, end) = (spare.plus(scratch.right.len()), self.sides.next_key());
        let (start, finish) = (self.origin(spare), self.origin(middle));
        let backward = self.clip_ears(spare, middle.index() - spare.index(), finish, scratch);
        let forward = self.clip_ears(middle, end.index() - middle.index(), start, scratch);
        self.pair_up(forward, Some(backward));
        self.sides.truncate(spare.index());
        self.labels.truncate(spare.index());
        forward
    }

    /// Fills the cavity between the segment and the `count` sides from slot `first` on, which end at
    /// `last_node`. Returns the side along the segment.
    fn clip_ears(
        &mut self,
        first: Side,
        count: usize,
        last_node: Node,
        work: &mut Scratch,
    ) -> Side {
        let Scratch { crossed, corners, ears, suspects, .. } = work;
        let node =
            |this: &Self, k: usize| if k == count { last_node } else { this.origin(first.plus(k)) };
        corners.clear();
        corners.extend((0..=count).map(|k| self.point(node(self, k))));
        cavity::ears(corners, ears);
        for &[previous, corner, next] in &*ears {
            let (before, after, far) = (first.plus(previous), first.plus(corner), node(self, next));
            let base = crossed.pop().expect("the cavities take as many triangles as were crossed");
            self.move_side(before, base);
            self.move_side(after, base.plus(1));
            self.sides[base.plus(2)].origin = far;
            self.labels[base.plus(2)] = None;
            base.triangle().sides().into_iter().for_each(|side| self.make_spoke(side));
            if previous == 0 && next == count {
                return base.plus(2);
            }
            self.labels[before] = None;
            self.pair_up(before, Some(base.plus(2)));
            suspects.push(base.plus(2));
        }
        unreachable!("the last ear lies along the segment")
    }
}
