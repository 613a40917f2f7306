//! Which subtrees of the rooted partition tree hold sites (Section 2.2).

use std::ops::Range;

use super::subdivision::Kind;
use crate::handle::Window;
use crate::mesh::{Mesh, Side, Triangle};

/// A triangle is *occupied* if paths start or enter in its subtree: if S(d) is not empty. These
/// form a tree that hangs from the root.
pub(super) struct Tree<'m> {
    mesh: &'m Mesh,
    is_occupied: Window<Triangle, bool>,
}

impl<'m> Tree<'m> {
    pub fn new(mesh: &'m Mesh) -> Self {
        Self { mesh, is_occupied: Window::new() }
    }

    /// Marks the triangles from each of `starts` up to the root of `tree`, and lists them in
    /// pre-order.
    pub fn occupy(
        &mut self,
        tree: Range<Triangle>,
        starts: impl Iterator<Item = Triangle>,
    ) -> Vec<Triangle> {
        let root = tree.start;
        self.is_occupied.move_to(tree, false);
        for start in starts {
            let mut next = Some(start);
            while let Some(triangle) = next.filter(|&triangle| !self.is_occupied[triangle]) {
                self.is_occupied[triangle] = true;
                next = self.mesh.parent(triangle);
            }
        }
        let (mut order, mut waiting) = (Vec::new(), Vec::new());
        let mut next = Some(root).filter(|&root| self.is_occupied[root]);
        while let Some(triangle) = next {
            order.push(triangle);
            let [_, first, second] = triangle.sides().map(|side| self.mesh.beyond(side));
            let children = [first.max(second), first.min(second)].into_iter().flatten();
            waiting.extend(children.filter(|&child| self.is_occupied[child]));
            next = waiting.pop();
        }
        order
    }

    /// The kind of the links that end on a side of an occupied triangle.
    pub fn kind_on(&self, side: Side) -> Kind {
        match self.mesh.beyond(side) {
            None => Kind::Wall,
            Some(child) if !side.is_root() && self.is_occupied[child] => {
                Kind::Ungated(side.position() as u8)
            }
            Some(_) => Kind::Gate,
        }
    }
}
