//! What one root sees through one side of a triangle.

use geo_types::Coord;

use crate::geometry::ends::span;
use crate::geometry::predicates::{dot, orient};
use crate::handle::{Handle, handle};
use crate::mesh::{Corner, Side};
use crate::routers::{LEFT, RIGHT};

handle! {
    /// A corner at which a path bends, or after all the corners, the start.
    pub(super) struct Root
}

impl From<Corner> for Root {
    fn from(corner: Corner) -> Self {
        Self::new(corner.index())
    }
}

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
    pub root: Root,
    pub exit: Side,
    pub rays: [Ray; 2],
}

/// The stretch of a side that a window covers, in rounded numbers. Doubt only widens it.
pub(super) struct Opening {
    root: Coord,
    /// The left and the right end of the side.
    ends: [Coord; 2],
    /// The share of the side that lies outside the window on each hand.
    hidden: [f64; 2],
}

impl Opening {
    pub fn new(root: Coord, rays: [Ray; 2], ends: [Coord; 2]) -> Self {
        let size = |u: Coord| u.x.abs() + u.y.abs();
        let hidden = |hand: usize| {
            let way = rays[hand].through - root;
            let (near, far) = (ends[hand] - root, ends[1 - hand] - root);
            let doubt = 4.0 * f64::EPSILON * size(way) * (size(near) + size(far));
            let (near, far) = (cross(way, near).abs(), cross(way, far).abs());
            ((near - doubt) / (near + far + doubt)).max(0.0)
        };
        Self { root, ends, hidden: [hidden(LEFT), hidden(RIGHT)] }
    }

    /// Whether a path that reaches the end on `hand` by `delay` after the root, and then follows
    /// the side, is first at every point. The far end decides (Xin and Wang's filter).
    pub fn is_beaten(&self, hand: usize, delay: f64) -> bool {
        delay.is_finite() && {
            let (near_end, along) = (self.ends[hand], self.ends[1 - hand] - self.ends[hand]);
            let far_end = near_end + along * (1.0 - self.hidden[1 - hand]);
            delay + span(near_end, far_end) < span(self.root, far_end)
        }
    }

    /// The length of the shortest way from the root through here to `goal`, if there were no walls.
    pub fn estimate(&self, goal: Coord) -> f64 {
        let (left, along) = (self.ends[LEFT], self.ends[RIGHT] - self.ends[LEFT]);
        // It heads straight for the goal, or for its mirror image if the goal lies on this side.
        let place = |point: Coord| (dot(point - left, along), cross(along, point - left).abs());
        let ((root_at, root_off), (goal_at, goal_off)) = (place(self.root), place(goal));
        let share =
            (root_at * goal_off + goal_at * root_off) / ((root_off + goal_off) * dot(along, along));
        if share.is_nan() {
            return span(self.root, goal);
        }
        let via = left + along * share.max(self.hidden[LEFT]).min(1.0 - self.hidden[RIGHT]);
        span(self.root, via) + span(via, goal)
    }
}

fn cross(u: Coord, v: Coord) -> f64 {
    u.x * v.y - u.y * v.x
}
