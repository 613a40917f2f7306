//! Points that remember how they were made, and the ties that follow from that alone.

use super::Metric;
use super::ball::{Number, round_up};
use super::quick::{Stand, Vertex};
use crate::geometry::{Hand, Point};

/// The line from one vertex to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub from: u32,
    pub to: u32,
}

impl Line {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// A side of a triangle, directed as its chain is walked toward `hand`.
    pub fn toward(self, hand: Hand) -> Self {
        if hand == Hand::Left { self } else { self.reversed() }
    }

    pub(super) fn ends(self) -> (Vertex, Vertex) {
        (Vertex(self.from), Vertex(self.to))
    }

    pub(super) fn undirected(self) -> Self {
        if self.from < self.to { self } else { self.reversed() }
    }

    pub(super) fn ends_at(self, vertex: u32) -> bool {
        self.from == vertex || self.to == vertex
    }
}

/// The paths from an anchor that pass through a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ray {
    pub anchor: u32,
    pub through: u32,
}

impl Ray {
    pub(super) fn ends(self) -> (Stand, Vertex) {
        (Stand(self.anchor), Vertex(self.through))
    }
}

/// The definition of a point. Each kind has one way to be written, so equal recipes show a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Recipe {
    /// A corner or a site.
    Place(u32),
    /// Where a ray crosses an undirected line.
    Crossing(Line, Ray),
    /// Where on an undirected line the second anchor takes over from the first.
    Takeover(Line, [u32; 2]),
    /// Where on a ray an anchor takes over.
    Overtaking(Ray, u32),
    /// Where three anchors meet, counterclockwise from the lowest.
    Meeting([u32; 3]),
}

impl Recipe {
    /// The same with other numbers, which must keep their order.
    pub fn map(self, vertex: impl Fn(u32) -> u32, anchor: impl Fn(u32) -> u32) -> Self {
        let line = |line: Line| Line { from: vertex(line.from), to: vertex(line.to) };
        let ray = |ray: Ray| Ray { anchor: anchor(ray.anchor), through: vertex(ray.through) };
        match self {
            Self::Place(_) => self,
            Self::Crossing(on, along) => Self::Crossing(line(on), ray(along)),
            Self::Takeover(on, anchors) => Self::Takeover(line(on), anchors.map(&anchor)),
            Self::Overtaking(along, rival) => Self::Overtaking(ray(along), anchor(rival)),
            Self::Meeting(anchors) => Self::Meeting(anchors.map(&anchor)),
        }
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

    /// Roughly where it is: good for the order of work, and for no decision.
    pub fn estimate(&self) -> Point {
        self.at
    }
}

impl Metric<'_> {
    /// The lines on which a spot lies by construction.
    pub(super) fn carriers(&self, spot: &Spot) -> impl Iterator<Item = Line> + use<> {
        let along = spot.recipe.ray().map(|ray| self.line_of(ray).undirected());
        spot.recipe.line().into_iter().chain(along)
    }

    /// The line of a ray, in its direction.
    pub fn line_of(&self, ray: Ray) -> Line {
        Line { from: self.anchor(ray.anchor).place, to: ray.through }
    }

    /// Whether a spot lies on an undirected line by construction.
    pub(super) fn lies_on(&self, spot: &Spot, line: Line) -> bool {
        [line.from, line.to].into_iter().any(|end| self.spot(end).recipe == spot.recipe)
            || self.carriers(spot).any(|carrier| carrier == line)
    }

    /// Whether two spots are one by construction. A ray meets a bisector of its anchor only once.
    pub(super) fn coincide(&self, [a, b]: [&Spot; 2]) -> bool {
        let fits = |recipe: Recipe, spot: &Spot| {
            let Recipe::Overtaking(ray, rival) = recipe else { return false };
            let line = self.line_of(ray);
            let through = |ray: Ray| (ray.anchor, self.spot(ray.through).recipe);
            (self.lies_on(spot, line.undirected())
                || spot.recipe.ray().map(through) == Some(through(ray)))
                && self.is_between([ray.anchor, rival], spot)
                && self.precedes(line, &self.spot(line.from), spot)
        };
        a.recipe == b.recipe || fits(a.recipe, b) || fits(b.recipe, a)
    }

    /// Whether the spots lie on one line by construction.
    pub(super) fn are_in_line(&self, spots: &[&Spot]) -> bool {
        let mut lines = spots.iter().flat_map(|spot| self.carriers(spot));
        lines.any(|line| spots.iter().all(|spot| self.lies_on(spot, line)))
    }

    /// Whether a spot is as far through one anchor as through the other, by construction.
    pub(super) fn is_between(&self, anchors: [u32; 2], spot: &Spot) -> bool {
        let defines = |anchor: u32| {
            let Ray { anchor: parent, through } =
                Ray { anchor: self.anchor(anchor).parent, through: self.anchor(anchor).place };
            match spot.recipe {
                Recipe::Takeover(_, pair) => pair.contains(&anchor),
                Recipe::Meeting(all) => all.contains(&anchor),
                Recipe::Overtaking(ray, rival) => {
                    [ray.anchor, rival].contains(&anchor)
                        || ray == Ray { anchor: parent, through }
                            && self.precedes(self.line_of(ray), &self.spot(through), spot)
                }
                Recipe::Place(_) | Recipe::Crossing(..) => false,
            }
        };
        anchors.into_iter().all(defines)
    }

    /// The ray from an anchor through a vertex, named by places where it passes through one.
    /// `None` if the anchor stands on the vertex.
    pub fn ray_through(&self, anchor: u32, vertex: u32) -> Option<Ray> {
        let (place, recipe) = (self.anchor(anchor).place, self.spot(vertex).recipe);
        let own = Ray { anchor: self.anchor(anchor).parent, through: place };
        Some(match (recipe, recipe.ray(), recipe.line()) {
            (Recipe::Place(through), ..) => {
                (through != place).then_some(Ray { anchor, through })?
            }
            (_, Some(ray), _) if ray.anchor == anchor || ray == own => ray,
            (.., Some(line)) if line.ends_at(place) => {
                Ray { anchor, through: if line.from == place { line.to } else { line.from } }
            }
            _ => Ray { anchor, through: vertex },
        })
    }

    /// The line through two vertices, named as it was when they were made on it.
    pub fn line_through(&self, from: u32, to: u32) -> Line {
        let spots = [from, to].map(|vertex| self.spot(vertex));
        let mut lines = spots.iter().flat_map(|spot| self.carriers(spot));
        let known = lines.find(|&line| spots.iter().all(|spot| self.lies_on(spot, line)));
        known.unwrap_or(Line { from, to })
    }

    /// Whether a spot stays good when the constructed vertices are forgotten.
    pub fn is_lasting(&self, spot: &Spot) -> bool {
        self.carriers(spot).all(|line| line.to < self.place_count())
    }
}
