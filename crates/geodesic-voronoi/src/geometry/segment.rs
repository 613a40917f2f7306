//! A directed segment in `f64`.

use super::Point;
use super::predicates::orient;

/// Positions on its line are 0 at `from` and 1 at `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub fn at(&self, position: f64) -> Point {
        if position == 1.0 { self.to } else { self.from + (self.to - self.from) * position }
    }

    pub fn position(&self, point: Point) -> f64 {
        let along = self.to - self.from;
        (point - self.from).dot(along) / along.dot(along)
    }

    /// Positive for a point on the left, negative for one on the right. The sign is exact.
    #[inline]
    pub fn side_of(&self, point: Point) -> f64 {
        orient(self.from.into(), self.to.into(), point.into())
    }

    /// A `point` that is on the line up to rounding, moved by the fewest units in the last place
    /// that bring it onto the line or to its left.
    pub fn keep_left(&self, point: Point) -> Point {
        let across = (self.to - self.from).turned();
        let (mut moved, mut step) = (point, 0.0_f64);
        while self.side_of(moved) < 0.0 && step < 1.0 {
            let steep = if across.x.abs() > across.y.abs() { point.x } else { point.y };
            step = (2.0 * step).max(steep.abs().max(1.0 / 256.0) * f64::EPSILON / 2.0);
            moved = if across.x.abs() > across.y.abs() {
                Point { x: point.x + step.copysign(across.x), ..point }
            } else {
                Point { y: point.y + step.copysign(across.y), ..point }
            };
        }
        moved
    }
}
