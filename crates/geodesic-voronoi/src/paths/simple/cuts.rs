//! A balanced decomposition of the tree of triangles.

use std::iter::successors;

use crate::domain::mesh::{Mesh, NONE};
use crate::paths::subtree_ends;

/// Diagonals that cut the polygon again and again, leaving at least a third on each side, down to
/// blocks of O(log n) triangles.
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
    /// The next cuts on the parent's side and on the child's.
    next: [u32; 2],
}

impl Cuts {
    /// Takes O(n log n), nearly all of it in sequential passes.
    pub fn new(mesh: &Mesh, largest_block: u32) -> Self {
        let subtree_ends = subtree_ends(mesh);
        // The size of each subtree, less what has been cut off it.
        let mut weights: Vec<u32> = (0..).zip(&subtree_ends).map(|(t, end)| end - t).collect();
        let mut this = Self { cuts: Vec::new(), above: vec![NONE; weights.len()], subtree_ends };
        let mut pieces = vec![(0, 0, None::<(usize, usize)>)];
        let mut trail = Vec::new();
        while let Some((top, depth, slot)) = pieces.pop() {
            let total = weights[top as usize];
            if total <= largest_block {
                continue;
            }
            let mut triangle = top;
            while 3 * weights[triangle as usize] > 2 * total {
                trail.push(triangle);
                let children = [1, 2].map(|k| mesh.twin(3 * triangle + k)).into_iter();
                let children = children.filter(|&twin| twin != NONE).map(|twin| twin / 3);
                let attached = children.filter(|&child| this.above[child as usize] == NONE);
                triangle = attached
                    .max_by_key(|&child| weights[child as usize])
                    .expect("a subtree of two or more has a child");
            }
            for ancestor in trail.drain(..) {
                weights[ancestor as usize] -= weights[triangle as usize];
            }
            let index = this.cuts.len();
            this.above[triangle as usize] = index as u32;
            this.cuts.push(Cut { triangle, depth, next: [NONE; 2] });
            if let Some((parent, side)) = slot {
                this.cuts[parent].next[side] = index as u32;
            }
            pieces.push((top, depth + 1, Some((index, 0))));
            pieces.push((triangle, depth + 1, Some((index, 1))));
        }
        this
    }

    /// The cut along a diagonal.
    pub fn at(&self, mesh: &Mesh, side: u32) -> Option<usize> {
        let cut = self.above[side.max(mesh.twin(side)) as usize / 3];
        (cut != NONE).then_some(cut as usize)
    }

    /// The first cut that parts two triangles, as the side through which one leaves for `to`.
    pub fn parting(&self, mesh: &Mesh, from: u32, to: u32) -> Option<u32> {
        let mut cut = self.cuts.first()?;
        loop {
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

    fn is_under(&self, triangle: u32, top: u32) -> bool {
        (top..self.subtree_ends[top as usize]).contains(&triangle)
    }
}
