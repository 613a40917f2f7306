//! The rooted partition tree (Section 2.2).
//!
//! The mesh lists its triangles in pre-order. Side `3t` faces the parent of triangle `t`, and the
//! child with the larger subtree is `t + 1`, so each heavy path is a run of consecutive numbers.

use super::Task;
use crate::domain::mesh::{Mesh, NONE};

pub(super) struct Tree {
    /// The first triangle of each triangle's heavy path.
    tops: Vec<u32>,
    /// Whether paths start or enter in the subtree: whether S(d) is not empty.
    occupied: Vec<bool>,
}

impl Tree {
    pub fn new(mesh: &Mesh) -> Self {
        let mut top = 0;
        let tops = (0..mesh.triangle_count() as u32).map(|triangle| {
            if mesh.twin(3 * triangle) / 3 + 1 != triangle {
                top = triangle;
            }
            top
        });
        Self { tops: tops.collect(), occupied: vec![false; mesh.triangle_count()] }
    }

    pub fn on_one_heavy_path(&self, first: u32, second: u32) -> bool {
        self.tops.get(first as usize) == self.tops.get(second as usize)
    }

    pub fn is_occupied(&self, triangle: u32) -> bool {
        self.occupied[triangle as usize]
    }

    /// Marks the occupied triangles, and lists them in pre-order.
    pub fn occupy(&mut self, mesh: &Mesh, task: Task) -> Vec<u32> {
        let inlets = task.inlets.iter().filter(|inlet| inlet.side != 3 * task.root);
        let starts = task.sources.iter().map(|source| source.triangle);
        for mut triangle in starts.chain(inlets.map(|inlet| inlet.side / 3)) {
            while !std::mem::replace(&mut self.occupied[triangle as usize], true)
                && triangle != task.root
            {
                triangle = mesh.twin(3 * triangle) / 3;
            }
        }
        let (mut order, mut waiting) = (Vec::new(), Vec::new());
        let mut next = Some(task.root).filter(|&root| self.is_occupied(root));
        while let Some(triangle) = next {
            order.push(triangle);
            let [first, second] = [1, 2].map(|k| mesh.twin(3 * triangle + k));
            let children = [first.max(second), first.min(second)].into_iter();
            waiting.extend(children.filter(|&side| side != NONE && self.is_occupied(side / 3)));
            next = waiting.pop().map(|side| side / 3);
        }
        order
    }

    pub fn vacate(&mut self, triangles: &[u32]) {
        for &triangle in triangles {
            self.occupied[triangle as usize] = false;
        }
    }
}
