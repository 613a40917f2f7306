//! Points that remember how they were made.

use super::ball::{Number, round_up};
use super::names::{Anchor, Line, Ray, Vertex};
use crate::geometry::Point;

/// The definition of a point. Each kind has one way to be written, so equal recipes show a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Recipe {
    /// A corner or a site.
    Place(Vertex),
    /// Where a ray crosses an undirected line.
    Crossing(Line, Ray),
    /// Where on an undirected line the second anchor takes over from the first.
    Takeover(Line, [Anchor; 2]),
    /// Where on a ray an anchor takes over.
    Overtaking(Ray, Anchor),
    /// Where three anchors meet, counterclockwise from the lowest.
    Meeting([Anchor; 3]),
}

impl Recipe {
    pub fn meeting(mut anchors: [Anchor; 3]) -> Self {
        let lowest = (0..3).min_by_key(|&k| anchors[k]).unwrap_or(0);
        anchors.rotate_left(lowest);
        Self::Meeting(anchors)
    }

    /// The same with other numbers. Those of the vertices must keep their order.
    pub fn map(self, vertex: impl Fn(Vertex) -> Vertex, anchor: impl Fn(Anchor) -> Anchor) -> Self {
        let line = |line: Line| Line { from: vertex(line.from), to: vertex(line.to) };
        let ray = |ray: Ray| Ray { anchor: anchor(ray.anchor), through: vertex(ray.through) };
        match self {
            Self::Place(_) => self,
            Self::Crossing(on, along) => Self::Crossing(line(on), ray(along)),
            Self::Takeover(on, anchors) => Self::Takeover(line(on), anchors.map(&anchor)),
            Self::Overtaking(along, rival) => Self::Overtaking(ray(along), anchor(rival)),
            Self::Meeting(anchors) => Self::meeting(anchors.map(&anchor)),
        }
    }

    pub fn anchors(self) -> impl Iterator<Item = Anchor> {
        let all = match self {
            Self::Place(_) => [None; 3],
            Self::Crossing(_, ray) => [Some(ray.anchor), None, None],
            Self::Takeover(_, [a, b]) | Self::Overtaking(Ray { anchor: a, .. }, b) => {
                [Some(a), Some(b), None]
            }
            Self::Meeting(anchors) => anchors.map(Some),
        };
        all.into_iter().flatten()
    }

    pub fn line(self) -> Option<Line> {
        match self {
            Self::Crossing(line, _) | Self::Takeover(line, _) => Some(line),
            _ => None,
        }
    }

    pub fn ray(self) -> Option<Ray> {
        match self {
            Self::Crossing(_, ray) | Self::Overtaking(ray, _) => Some(ray),
            _ => None,
        }
    }
}

/// A point. Its fields are private, so an engine can learn about it only by asking the metric.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub(super) at: Point,
    /// Each true coordinate is this near to `at`.
    pub(super) radius: f32,
    pub(super) recipe: Recipe,
}

impl Spot {
    #[inline]
    pub(super) fn new<N: Number>(point: Point<N>, recipe: Recipe) -> Self {
        let (x, y) = (point.x.rounded(), point.y.rounded());
        // Unlike `max`, this keeps a NaN, which leaves every later sign in doubt.
        let radius = if x.radius < y.radius { y.radius } else { x.radius + 0.0 * y.radius };
        Self { at: Point { x: x.middle, y: y.middle }, radius: round_up(radius), recipe }
    }

    /// One that is known less well would put most questions about it in doubt.
    #[inline(always)]
    pub(super) fn is_clear(&self) -> bool {
        f64::from(self.radius) < 1e-7 * (1.0 + self.at.x.abs() + self.at.y.abs())
    }

    /// Whether it is certainly outside the frame, and so outside the domain.
    #[inline]
    pub fn is_remote(&self) -> bool {
        self.at.x.abs().max(self.at.y.abs()) > 8.0 && self.is_clear()
    }

    /// Roughly where it is: good for the order of work, and for no decision.
    pub fn estimate(&self) -> Point {
        self.at
    }
}
