//! What one root sees through one side of a triangle.

use geo_types::Coord;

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

/// The stretch of a side that a window covers, in rounded numbers. Doubt only widens it.
pub(super) struct Opening {
    root: Coord,
    /// The left and the right end of the side.
    posts: [Coord; 2],
    /// The share of the side that lies outside the window on each hand.
    hidden: [f64; 2],
}

impl Opening {
    pub fn new(root: Coord, rays: [Ray; 2], posts: [Coord; 2]) -> Self {
        let size = |u: Coord| u.x.abs() + u.y.abs();
        let hidden = |hand: usize| {
            let way = rays[hand].through - root;
            let (near, far) = (posts[hand] - root, posts[1 - hand] - root);
            let doubt = 4.0 * f64::EPSILON * size(way) * (size(near) + size(far));
            let (near, far) = (cross(way, near).abs(), cross(way, far).abs());
            ((near - doubt) / (near + far + doubt)).max(0.0)
        };
        Self { root, posts, hidden: [hidden(LEFT), hidden(RIGHT)] }
    }

    /// Whether a path that reaches the post on `hand` by `delay` after the root, and then follows
    /// the side, is first at every point. The far end decides (Xin and Wang's filter).
    pub fn is_beaten(&self, hand: usize, delay: f64) -> bool {
        delay.is_finite() && {
            let (post, along) = (self.posts[hand], self.posts[1 - hand] - self.posts[hand]);
            let far_end = post + along * (1.0 - self.hidden[1 - hand]);
            delay + span(post, far_end) < span(self.root, far_end)
        }
    }

    /// The length of the shortest way from the root through here to `goal`, if there were no walls.
    pub fn estimate(&self, goal: Coord) -> f64 {
        let (left, along) = (self.posts[LEFT], self.posts[RIGHT] - self.posts[LEFT]);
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
