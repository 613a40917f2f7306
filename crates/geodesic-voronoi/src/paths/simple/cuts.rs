//! A balanced decomposition of the tree of blocks.

use std::iter::successors;

use super::blocks::blocks;
use super::tally;
use crate::domain::mesh::{Mesh, NONE};
use crate::paths::subtree_ends;

/// The doors between blocks, in an order that cuts the polygon again and again and leaves at least
/// a quarter of a piece's blocks on each side.
pub(super) struct Cuts {
    /// The first cut comes first.
    pub cuts: Vec<Cut>,
    /// For each triangle, the cut between it and its parent, or `NONE`.
    above: Vec<u32>,
    subtree_ends: Vec<u32>,
}

pub(super) struct Cut {
    /// The child of the two triangles beside it.
    triangle: u32,
    pub depth: u32,
    /// Whether its piece has more than log n blocks. Major cuts part the polygon into districts.
    pub major: bool,
    /// The next cuts on the parent's side and on the child's.
    next: [u32; 2],
}

impl Cuts {
    /// Takes O(n), and O(b log b) for b blocks.
    pub fn new(mesh: &Mesh, largest_block: u32) -> Self {
        let blocks = blocks(mesh, largest_block);
        let largest_district = mesh.triangle_count().ilog2();
        // The blocks in each subtree, less those that have been cut off it.
        let mut weights = Vec::<u32>::with_capacity(blocks.len());
        for block in &blocks {
            weights.push(1 + block.children().map(|child| weights[child]).sum::<u32>());
        }
        let (mut cuts, mut above) = (Vec::<Cut>::new(), vec![NONE; mesh.triangle_count()]);
        let mut pieces = vec![(blocks.len() - 1, 0, None::<(usize, usize)>)];
        let mut trail = Vec::new();
        while let Some((top, depth, slot)) = pieces.pop() {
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
                    .filter(|&child| above[blocks[child].top as usize] == NONE)
                    .max_by_key(|&child| weights[child])
                    .expect("a subtree of two or more has a child");
            }
            for ancestor in trail.drain(..) {
                weights[ancestor] -= weights[block];
            }
            let (index, triangle) = (cuts.len(), blocks[block].top);
            above[triangle as usize] = index as u32;
            cuts.push(Cut { triangle, depth, major: total > largest_district, next: [NONE; 2] });
            if let Some((parent, side)) = slot {
                cuts[parent].next[side] = index as u32;
            }
            pieces.push((top, depth + 1, Some((index, 0))));
            pieces.push((block, depth + 1, Some((index, 1))));
        }
        Self { cuts, above, subtree_ends: subtree_ends(mesh) }
    }

    /// The cut along a diagonal.
    pub fn at(&self, mesh: &Mesh, side: u32) -> Option<usize> {
        let cut = self.above[side.max(mesh.twin(side)) as usize / 3];
        (cut != NONE).then_some(cut as usize)
    }

    fn along(&self, mesh: &Mesh, side: u32) -> &Cut {
        &self.cuts[self.at(mesh, side).expect("the side is a cut")]
    }

    /// The first cut that parts two triangles, as the side through which one leaves for `to`.
    pub fn parting(&self, mesh: &Mesh, from: u32, to: u32) -> Option<u32> {
        self.parting_below(mesh, self.cuts.first()?, from, to)
    }

    /// The first cut between two others, of which `exit` is earlier than all on the way to it.
    /// Takes a step for each level from `exit` down to the answer.
    pub fn between(&self, mesh: &Mesh, entry: u32, exit: u32) -> Option<u32> {
        self.parting_below(mesh, self.along(mesh, exit), mesh.twin(entry) / 3, exit / 3)
    }

    /// The cut at which the way from `door` to `goal` leaves the door's district, or else `goal`.
    pub fn district_exit(&self, mesh: &Mesh, door: u32, goal: u32) -> u32 {
        let is_major = |&side: &u32| self.along(mesh, side).major;
        if is_major(&door) {
            return goal;
        }
        let nearer = |&exit: &u32| self.between(mesh, door, exit).filter(is_major);
        successors(Some(goal), nearer).last().unwrap_or(goal)
    }

    /// Both triangles lie in the piece that `start` cuts.
    fn parting_below(&self, mesh: &Mesh, start: &Cut, from: u32, to: u32) -> Option<u32> {
        let mut cut = start;
        loop {
            tally(1);
            match [from, to].map(|triangle| self.is_under(triangle, cut.triangle)) {
                [true, false] => return Some(3 * cut.triangle),
                [false, true] => return Some(mesh.twin(3 * cut.triangle)),
                [under, _] => cut = self.cuts.get(cut.next[usize::from(under)] as usize)?,
            }
        }
    }

    /// The sides through which one leaves each triangle on the way between two.
    pub fn sleeve(&self, mesh: &Mesh, from: u32, to: u32) -> impl Iterator<Item = u32> {
        let exit = move |triangle: u32| {
            if triangle == to {
                return None;
            }
            let leads_there =
                |side: u32| mesh.twin(side) != NONE && self.is_under(to, mesh.twin(side) / 3);
            Some(match self.is_under(to, triangle) {
                false => 3 * triangle,
                true if leads_there(3 * triangle + 1) => 3 * triangle + 1,
                true => 3 * triangle + 2,
            })
        };
        successors(exit(from), move |&side| exit(mesh.twin(side) / 3))
    }

    /// Every door and goal that a query can have: each cut with each whose piece holds it.
    #[cfg(test)]
    pub fn doors_and_goals(&self, mesh: &Mesh) -> Vec<[u32; 2]> {
        let side = |cut: &Cut, up| if up { 3 * cut.triangle } else { mesh.twin(3 * cut.triangle) };
        let mut pairs = Vec::new();
        for door in &self.cuts {
            let mut goal = &self.cuts[0];
            while goal.depth < door.depth {
                let under = self.is_under(door.triangle, goal.triangle);
                let up = !self.is_under(goal.triangle, door.triangle);
                pairs.push([side(door, up), side(goal, under)]);
                goal = &self.cuts[goal.next[usize::from(under)] as usize];
            }
        }
        pairs
    }

    fn is_under(&self, triangle: u32, top: u32) -> bool {
        (top..self.subtree_ends[top as usize]).contains(&triangle)
    }
}
