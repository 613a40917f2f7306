//! A balanced decomposition of the tree of blocks.

use std::iter::successors;

use super::blocks::{BlockNumber, blocks};
use super::tally;
use crate::handle::{Arena, Handle, filled, handle};
use crate::mesh::{Mesh, Side, Triangle};
use crate::routers::subtree_ends;

handle!(pub(super) struct CutNumber);

/// The diagonals between blocks, in an order that cuts the polygon again and again and leaves at least
/// a quarter of a region's blocks on each side.
pub(super) struct Cuts {
    /// The first cut comes first.
    pub cuts: Arena<CutNumber, Cut>,
    /// For each triangle, the cut between it and its parent, if there is one.
    above: Arena<Triangle, Option<CutNumber>>,
    subtree_ends: Arena<Triangle, Triangle>,
}

pub(super) struct Cut {
    /// The child of the two triangles beside it.
    triangle: Triangle,
    pub depth: u32,
    /// Whether its region has more than log n blocks. Major cuts part the polygon into districts.
    pub major: bool,
    /// The next cuts on the parent's side and on the child's.
    next: [Option<CutNumber>; 2],
}

impl Cuts {
    /// Takes O(n), and O(b log b) for b blocks.
    pub fn new(mesh: &Mesh, largest_block: u32) -> Self {
        let blocks = blocks(mesh, largest_block);
        let largest_district = mesh.triangle_count().ilog2();
        // The blocks in each subtree, less those that have been cut off it.
        let mut weights = Arena::<BlockNumber, u32>::with_capacity(blocks.len());
        for block in &blocks {
            weights.push(1 + block.children().map(|child| weights[child]).sum::<u32>());
        }
        let (mut cuts, mut above) =
            (Arena::<CutNumber, Cut>::new(), filled(None, mesh.triangle_count()));
        let mut regions = vec![(BlockNumber::new(blocks.len() - 1), 0, None::<(CutNumber, usize)>)];
        let mut trail = Vec::new();
        while let Some((top, depth, slot)) = regions.pop() {
            let total = weights[top];
            if total == 1 {
                continue;
            }
            let mut block = top;
            while 3 * weights[block] > 2 * total {
                tally(1);
                trail.push(block);
                block = blocks[block]
                    .children()
                    .filter(|&child| above[blocks[child].top].is_none())
                    .max_by_key(|&child| weights[child])
                    .expect("a subtree of two or more has a child");
            }
            for ancestor in trail.drain(..) {
                weights[ancestor] -= weights[block];
            }
            let (index, triangle) = (cuts.next_key(), blocks[block].top);
            above[triangle] = Some(index);
            cuts.push(Cut { triangle, depth, major: total > largest_district, next: [None; 2] });
            if let Some((parent, side)) = slot {
                cuts[parent].next[side] = Some(index);
            }
            regions.push((top, depth + 1, Some((index, 0))));
            regions.push((block, depth + 1, Some((index, 1))));
        }
        Self { cuts, above, subtree_ends: subtree_ends(mesh) }
    }

    /// The cut along a diagonal.
    pub fn at(&self, mesh: &Mesh, side: Side) -> Option<CutNumber> {
        self.above[side.max(mesh.twin(side)?).triangle()]
    }

    fn along(&self, mesh: &Mesh, side: Side) -> &Cut {
        &self.cuts[self.at(mesh, side).expect("the side is a cut")]
    }

    /// The first cut that parts two triangles, as the side through which one leaves for `to`.
    pub fn parting(&self, mesh: &Mesh, from: Triangle, to: Triangle) -> Option<Side> {
        self.parting_below(mesh, self.cuts.first()?, from, to)
    }

    /// The first cut between two others, of which `exit` is earlier than all on the way to it.
    /// Takes a step for each level from `exit` down to the answer.
    pub fn between(&self, mesh: &Mesh, entry: Side, exit: Side) -> Option<Side> {
        self.parting_below(mesh, self.along(mesh, exit), mesh.beyond(entry)?, exit.triangle())
    }

    /// The cut at which the way from `entry` to `goal` leaves the entry's district, or else `goal`.
    pub fn district_exit(&self, mesh: &Mesh, entry: Side, goal: Side) -> Side {
        let is_major = |&side: &Side| self.along(mesh, side).major;
        if is_major(&entry) {
            return goal;
        }
        let nearer = |&exit: &Side| self.between(mesh, entry, exit).filter(is_major);
        successors(Some(goal), nearer).last().unwrap_or(goal)
    }

    /// Both triangles lie in the region that `start` cuts.
    fn parting_below(
        &self,
        mesh: &Mesh,
        start: &Cut,
        from: Triangle,
        to: Triangle,
    ) -> Option<Side> {
        let mut cut = start;
        loop {
            tally(1);
            match [from, to].map(|triangle| self.is_under(triangle, cut.triangle)) {
                [true, false] => return Some(cut.triangle.root_side()),
                [false, true] => return mesh.twin(cut.triangle.root_side()),
                [under, _] => cut = &self.cuts[cut.next[usize::from(under)]?],
            }
        }
    }

    /// The sides through which one leaves each triangle on the way between two.
    pub fn sleeve(&self, mesh: &Mesh, from: Triangle, to: Triangle) -> impl Iterator<Item = Side> {
        let exit = move |triangle: Triangle| {
            if triangle == to {
                return None;
            }
            let leads_there =
                |side: Side| mesh.beyond(side).is_some_and(|child| self.is_under(to, child));
            let [up, first, second] = triangle.sides();
            Some(match self.is_under(to, triangle) {
                false => up,
                true if leads_there(first) => first,
                true => second,
            })
        };
        successors(exit(from), move |&side| exit(mesh.beyond(side)?))
    }

    /// Every entry and goal that a query can have: each cut with each whose region holds it.
    #[cfg(test)]
    pub fn entries_and_goals(&self, mesh: &Mesh) -> Vec<[Side; 2]> {
        let side = |cut: &Cut, up| {
            if up { cut.triangle.root_side() } else { mesh.twin(cut.triangle.root_side()).unwrap() }
        };
        let mut pairs = Vec::new();
        for entry in &self.cuts {
            let mut goal = &self.cuts[CutNumber::new(0)];
            while goal.depth < entry.depth {
                let under = self.is_under(entry.triangle, goal.triangle);
                let up = !self.is_under(goal.triangle, entry.triangle);
                pairs.push([side(entry, up), side(goal, under)]);
                goal = &self.cuts[goal.next[usize::from(under)].unwrap()];
            }
        }
        pairs
    }

    fn is_under(&self, triangle: Triangle, top: Triangle) -> bool {
        (top..self.subtree_ends[top]).contains(&triangle)
    }
}
