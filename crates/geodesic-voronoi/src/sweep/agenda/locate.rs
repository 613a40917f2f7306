//! Finds the triangle of a potential vertex, by galloping along the heavy paths of the tree.

use std::ops::Range;

use crate::handle::{Handle, Window};
use crate::mesh::{Mesh, Side, Triangle};
use crate::metric::{Line, Spot, Vertex};
use crate::sweep::subdivision::Subdivision;

/// Where in the tree a wavefront may go.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::sweep) enum Ways {
    /// One that has risen into its triangle only rises.
    UpOrDown,
    Any,
}

/// The first triangle of each triangle's heavy path.
pub(super) struct HeavyPaths(Window<Triangle, Triangle>);

impl HeavyPaths {
    pub fn new() -> Self {
        Self(Window::new())
    }

    pub fn move_to(&mut self, mesh: &Mesh, tree: Range<Triangle>) {
        let mut top = tree.start;
        self.0.move_to(tree.clone(), top);
        for triangle in tree.start.up_to(tree.end) {
            if mesh.parent(triangle).is_none_or(|parent| parent.plus(1) != triangle) {
                top = triangle;
            }
            self.0[triangle] = top;
        }
    }

    /// The side by which the segment from `eye`, through `side`, enters the triangle of `point`.
    /// `None` if it leaves the part of the tree that this pass has yet to sweep.
    ///
    /// Galloping along O(log n) heavy paths takes O(log² n) time. It may jump a wall that blocks
    /// the segment, but then the wavelet is cut at that wall and its vertex is void. The last
    /// resort goes triangle by triangle.
    pub fn locate(
        &self,
        draft: &mut Subdivision,
        mut side: Side,
        ways: Ways,
        [eye, point]: [&Spot; 2],
    ) -> Option<Side> {
        let (mesh, only_rises) = (draft.mesh(), ways == Ways::UpOrDown && !side.is_root());
        loop {
            let metric = draft.metric();
            let turn = |corner: Vertex| metric.turn(eye, point, &metric.spot(corner));
            let exit =
                if turn(mesh.apex(side).into()).is_lt() { side.previous() } else { side.next() };
            if metric.side(draft.line(exit), point).is_ge() {
                return Some(side);
            }
            let upward = exit.is_root();
            side = mesh.twin(exit).filter(|_| upward || !only_rises)?;
            if metric.retries() > 0 {
                continue;
            }
            // A diagonal goes by the number of the triangle below it.
            let first = if upward { exit } else { side }.triangle();
            // Where the path winds round, a later diagonal can cross the line behind this one.
            let entry = draft.line(side);
            let is_later = |base: Line| {
                let side_of = |line: Line, end: Vertex| metric.side(line, &metric.spot(end));
                side_of(entry, base.from).is_ge() && side_of(entry, base.to).is_ge()
                    || side_of(base, entry.from).is_le() && side_of(base, entry.to).is_le()
            };
            let crossed = |count: usize| {
                let index =
                    if upward { first.index().checked_sub(count)? } else { first.index() + count };
                let below = Triangle::new(index);
                (self.0.get(below) == self.0.get(first)).then_some(())?;
                let side = if upward { mesh.twin(below.root_side())? } else { below.root_side() };
                let base = draft.line(side);
                let between = turn(base.from).is_ge() && turn(base.to).is_lt();
                (between && metric.side(base, point).is_gt() && is_later(base)).then_some(side)
            };
            let (mut count, mut stride, mut growing, mut steps) = (0, 1, true, 0);
            while stride > 0 {
                steps += 1;
                match crossed(count + stride) {
                    Some(further) => (side, count) = (further, count + stride),
                    None => growing = false,
                }
                stride = if growing { 2 * stride } else { stride / 2 };
            }
            draft.counts().vertex_query_steps += steps;
        }
    }
}
