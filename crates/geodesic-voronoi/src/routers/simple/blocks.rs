//! Groups the triangles into a binary tree of small blocks, in one pass.

use crate::handle::{Arena, Handle, handle};
use crate::mesh::{Mesh, Triangle};

handle!(pub(super) struct BlockNumber);

/// Connected triangles, with a diagonal to the block above and to at most two below.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The triangle nearest to the root.
    pub top: Triangle,
    size: u32,
    below: [Option<BlockNumber>; 2],
}

impl Block {
    fn new(top: Triangle) -> Self {
        Self { top, size: 1, below: [None; 2] }
    }

    pub fn children(&self) -> impl Iterator<Item = BlockNumber> + use<> {
        self.below.into_iter().flatten()
    }

    fn attach(&mut self, child: BlockNumber) {
        self.below[usize::from(self.below[0].is_some())] = Some(child);
    }
}

/// At most 6n / `largest` + 1 blocks, each after its children.
///
/// Where size keeps two blocks apart, they exceed `largest` together, and a block has three exits:
/// that makes at most 3n / `largest` exits. Any other exit is above a fork of the tree. There are
/// fewer forks than leaves, and the exit above a leaf is of the first kind.
pub(super) fn blocks(mesh: &Mesh, largest: u32) -> Arena<BlockNumber, Block> {
    let mut growing: Arena<Triangle, _> = mesh.triangles().map(Block::new).collect();
    let mut finished = Arena::new();
    for triangle in mesh.triangles().rev() {
        let children = triangle.sides().into_iter().skip(1).filter_map(|side| mesh.beyond(side));
        let (mut block, mut exits) = (Block::new(triangle), children.clone().count());
        for lower in children.map(|child| growing[child]) {
            let exits_if_merged = exits - 1 + lower.children().count();
            if block.size + lower.size <= largest && exits_if_merged <= 2 {
                (block.size, exits) = (block.size + lower.size, exits_if_merged);
                lower.children().for_each(|child| block.attach(child));
            } else {
                block.attach(finished.push_and_get_key(lower));
            }
        }
        growing[triangle] = block;
    }
    finished.push(growing[Triangle::new(0)]);
    finished
}
