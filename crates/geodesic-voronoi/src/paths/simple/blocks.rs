//! Groups the triangles into a binary tree of small blocks, in one pass.

use crate::domain::mesh::{Mesh, NONE};

/// Connected triangles, with a door to the block above and to at most two below.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The triangle nearest to the root.
    pub top: u32,
    size: u32,
    below: [u32; 2],
}

impl Block {
    fn new(top: u32) -> Self {
        Self { top, size: 1, below: [NONE; 2] }
    }

    pub fn children(&self) -> impl Iterator<Item = usize> {
        self.below.into_iter().filter(|&child| child != NONE).map(|child| child as usize)
    }

    fn attach(&mut self, child: usize) {
        self.below[usize::from(self.below[0] != NONE)] = child as u32;
    }
}

/// At most 6n / `largest` + 1 blocks, each after its children.
///
/// Where size keeps two blocks apart, they exceed `largest` together, and a block has three doors:
/// that makes at most 3n / `largest` doors. Any other door is above a fork of the tree. There are
/// fewer forks than leaves, and the door above a leaf is of the first kind.
pub(super) fn blocks(mesh: &Mesh, largest: u32) -> Vec<Block> {
    let mut growing: Vec<_> = (0..mesh.triangle_count() as u32).map(Block::new).collect();
    let mut finished = Vec::new();
    for triangle in (0..growing.len() as u32).rev() {
        let twins = [1, 2].map(|k| mesh.twin(3 * triangle + k));
        let twins = twins.into_iter().filter(|&twin| twin != NONE);
        let (mut block, mut doors) = (Block::new(triangle), twins.clone().count());
        for lower in twins.map(|twin| growing[twin as usize / 3]) {
            let doors_if_merged = doors - 1 + lower.children().count();
            if block.size + lower.size <= largest && doors_if_merged <= 2 {
                (block.size, doors) = (block.size + lower.size, doors_if_merged);
                lower.children().for_each(|child| block.attach(child));
            } else {
                block.attach(finished.len());
                finished.push(lower);
            }
        }
        growing[triangle as usize] = block;
    }
    finished.push(growing[0]);
    finished
}
