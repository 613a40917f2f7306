//! Local changes that keep walls in place.

use super::{Node, Record, Triangulation};
use crate::geometry::predicates::in_circle;
use crate::mesh::Side;

impl Triangulation {
    /// Flips sides, starting from `suspects`, until all that are not walls are Delaunay again.
    pub(super) fn restore_delaunay(&mut self, suspects: &mut Vec<Side>) {
        self.flip_while(suspects, |this, nodes| {
            let [a, b, c, d] = nodes.map(|node| this.point(node));
            in_circle(a, b, c, d)
        });
    }

    /// The same with any test of the nodes a, b, c and d, as `flip` names them.
    pub fn flip_while(
        &mut self,
        suspects: &mut Vec<Side>,
        mut is_illegal: impl FnMut(&Self, [Node; 4]) -> bool,
    ) {
        while let Some(side) = suspects.pop() {
            let Some(twin) = self.twin(side).filter(|_| self.wall(side).is_none()) else {
                continue;
            };
            let (a, b) = (self.origin(side), self.origin(twin));
            if is_illegal(self, [a, b, self.apex(side), self.apex(twin)]) {
                self.flip(side);
                suspects.extend([side, side.next(), twin, twin.next()]);
            }
        }
    }

    /// ```text
    ///         c                     c
    ///       /   \                 / | \
    ///      / side\          twin /  |  \
    ///     a ----- b    ->       a   |   b
    ///      \ twin/               \  |  / side
    ///       \   /                 \ | /
    ///         d                     d
    /// ```
    pub(super) fn flip(&mut self, side: Side) {
        let twin = self.across(side);
        let (from_c, from_d) = (side.previous(), twin.previous());
        self.move_side(from_d, side);
        self.move_side(from_c, twin);
        self.labels[from_c] = None;
        self.labels[from_d] = None;
        self.pair_up(from_c, Some(from_d));
        for changed in [side, twin, side.next(), twin.next()] {
            self.make_spoke(changed);
        }
    }

    /// Gives the slot `to` the origin, twin and label of the side `from`.
    pub(super) fn move_side(&mut self, from: Side, to: Side) {
        let Record { origin, twin } = self.sides[from];
        self.sides[to].origin = origin;
        self.labels[to] = self.labels[from];
        self.pair_up(to, twin);
    }

    /// Appends a side that belongs to no triangle yet.
    pub(super) fn push_side(&mut self, origin: Node) -> Side {
        self.labels.push(None);
        self.sides.push_and_get_key(Record { origin, twin: None })
    }

    pub(super) fn make_spoke(&mut self, side: Side) {
        let node = self.origin(side);
        self.spokes[node] = Some(side);
    }
}
