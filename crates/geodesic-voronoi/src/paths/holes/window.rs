//! What one root sees through one side of a triangle.

use geo_types::Coord;

use crate::domain::mesh::{Mesh, next_side};
use crate::domain::predicates::{dot, orient};
use crate::paths::{LEFT, RIGHT, span};

/// A half-line from a root.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    through: Coord,
    /// 1 if it runs towards that point, and -1 if away from it.
    sense: f64,
}

impl Ray {
    pub fn towards(through: Coord) -> Self {
        Self { through, sense: 1.0 }
    }

    pub fn away_from(through: Coord) -> Self {
        Self { through, sense: -1.0 }
    }

    /// Positive if `point` lies on its left.
    pub fn side_of(self, root: Coord, point: Coord) -> f64 {
        self.sense * orient(self.through, point, root)
    }
}

/// The closed wedge between two different rays, both of which meet the side `exit`.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub root: u32,
    pub exit: u32,
    pub rays: [Ray; 2],
}

impl Window {
    /// The length of the shortest way from `root` through the window to `goal` if there were no
    /// walls. Doubt about where a ray meets the side only widens the window.
    pub fn estimate(&self, mesh: &Mesh, root: Coord, goal: Coord) -> f64 {
        let [left, right] = [next_side(self.exit), self.exit].map(|s| mesh.corner(mesh.origin(s)));
        let cross = |u: Coord, v: Coord| u.x * v.y - u.y * v.x;
        let size = |u: Coord| u.x.abs() + u.y.abs();
        let (along, to_left, to_right) = (right - left, left - root, right - root);
        // The share of the side that lies outside the ray on one hand.
        let hidden = |hand: usize, near: Coord, far: Coord| {
            let Ray { through, sense } = self.rays[hand];
            let way = (through - root) * sense;
            let doubt = 4.0 * f64::EPSILON * size(way) * (size(near) + size(far));
            let (near, far) = (cross(way, near).abs(), cross(way, far).abs());
            ((near - doubt) / (near + far + doubt)).max(0.0)
        };
        let (least, most) =
            (hidden(LEFT, to_left, to_right), 1.0 - hidden(RIGHT, to_right, to_left));
        // The best way is straight to the goal, or to its mirror image if it lies on this side.
        let [(root_at, root_off), (goal_at, goal_off)] =
            [root - left, goal - left].map(|p| (dot(p, along), cross(along, p).abs()));
        let share =
            (root_at * goal_off + goal_at * root_off) / ((root_off + goal_off) * dot(along, along));
        if share.is_nan() {
            return span(root, goal);
        }
        let via = left + along * share.max(least).min(most);
        span(root, via) + span(via, goal)
    }
}
