//! Local changes that keep walls in place.

use super::{Side, Triangulation};
use crate::domain::mesh::{NONE, next_side, previous_side};
use crate::domain::predicates::in_circle;

impl Triangulation {
    /// Flips sides, starting from `suspects`, until all that are not walls are Delaunay again.
    pub(super) fn restore_delaunay(&mut self, suspects: &mut Vec<u32>) {
        self.flip_while(suspects, |this, vertices| {
            let [a, b, c, d] = vertices.map(|vertex| this.point(vertex));
            in_circle(a, b, c, d)
        });
    }

    /// The same with any test of the vertices a, b, c and d, as `flip` names them.
    pub fn flip_while(
        &mut self,
        suspects: &mut Vec<u32>,
        mut is_illegal: impl FnMut(&Self, [u32; 4]) -> bool,
    ) {
        while let Some(side) = suspects.pop() {
            let twin = self.twin(side);
            if twin == NONE || self.wall(side).is_some() {
                continue;
            }
            let (a, b) = (self.origin(side), self.origin(twin));
            if is_illegal(self, [a, b, self.apex(side), self.apex(twin)]) {
                self.flip(side);
                suspects.extend([side, next_side(side), twin, next_side(twin)]);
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
    pub(super) fn flip(&mut self, side: u32) {
        let twin = self.twin(side);
        let (from_c, from_d) = (previous_side(side), previous_side(twin));
        self.move_side(from_d, side);
        self.move_side(from_c, twin);
        self.labels[from_c as usize] = NONE;
        self.labels[from_d as usize] = NONE;
        self.link(from_c, from_d);
        for changed in [side, twin, next_side(side), next_side(twin)] {
            self.make_spoke(changed);
        }
    }

    /// Gives the slot `to` the origin, twin and label of the side `from`.
    pub(super) fn move_side(&mut self, from: u32, to: u32) {
        let Side { origin, twin } = self.sides[from as usize];
        self.sides[to as usize].origin = origin;
        self.labels[to as usize] = self.labels[from as usize];
        self.link(to, twin);
    }

    /// Appends a side that belongs to no triangle yet.
    pub(super) fn push_side(&mut self, origin: u32) -> u32 {
        self.sides.push(Side { origin, twin: NONE });
        self.labels.push(NONE);
        self.side_count() - 1
    }

    pub(super) fn make_spoke(&mut self, side: u32) {
        let vertex = self.origin(side);
        self.spokes[vertex as usize] = side;
    }
}
