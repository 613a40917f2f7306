//! A stage in `f64` whose origin is one corner, for the questions that emitters leave there.
//!
//! Where two walls of a site meet, one wins the corner by a hair. The vertices that this makes lie
//! some 2^-90 from it. Measured from the corner itself, they keep all their digits.

use super::ball::{Ball, Doubt, Float};
use super::formulas::remake;
use super::input::Emitter;
use super::stage::Stage;
use super::{Anchor, Metric, Recipe, Spot, Vertex};
use crate::geometry::Point;

pub(super) struct Local<'a> {
    metric: &'a Metric<'a>,
    origin: Vertex,
}

impl Metric<'_> {
    /// Asks again around the place that is nearest to `spot` among those that define it.
    #[inline]
    pub(super) fn locally<R>(
        &self,
        spot: &Spot,
        formula: impl FnOnce(&Local) -> Result<R, Doubt>,
    ) -> Result<R, Doubt> {
        let origin =
            self.input.has_emitters().then(|| self.home_of(spot)).flatten().ok_or(Doubt)?;
        formula(&Local { metric: self, origin })
    }

    fn home_of(&self, spot: &Spot) -> Option<Vertex> {
        if let Recipe::Place(place) = spot.recipe {
            return Some(place).filter(|_| !spot.at.x.is_nan());
        }
        let (mut home, mut least) = (None, f64::INFINITY);
        for anchor in spot.recipe.anchors() {
            for place in self.emitter(anchor).map_or([self.place_of(anchor); 2], |wall| wall.ends) {
                let gap = self.input.points[place] - spot.at;
                if gap.dot(gap) < least {
                    (home, least) = (Some(place), gap.dot(gap));
                }
            }
        }
        home
    }
}

impl Stage for Local<'_> {
    type Number = Ball<f64>;

    fn metric(&self) -> &Metric<'_> {
        self.metric
    }

    #[inline(always)]
    fn is_origin(&self, vertex: Vertex) -> bool {
        vertex == self.origin
    }

    #[inline(always)]
    fn place(&self, place: Vertex) -> Point<Ball<f64>> {
        let input = self.metric.input;
        let step = input.points[place] - input.points[self.origin];
        let moved = if place == self.origin {
            0.0
        } else {
            input.radius(place) + input.radius(self.origin)
        };
        let ball =
            |middle: f64| Ball { middle, radius: f64::from(moved) + f64::UNIT * middle.abs() };
        Point { x: ball(step.x), y: ball(step.y) }
    }

    #[inline(always)]
    fn delay(&self, anchor: Anchor, other: Anchor) -> Ball<f64> {
        self.metric.quick().delay(anchor, other)
    }

    #[inline(always)]
    fn spot(&self, spot: &Spot) -> Result<Point<Ball<f64>>, Doubt> {
        match spot.recipe {
            Recipe::Place(place) => Ok(self.place(place)),
            _ => self.remade(spot),
        }
    }

    #[inline(always)]
    fn normal(&self, emitter: &Emitter) -> Point<Ball<f64>> {
        emitter.rounded
    }
}

impl Local<'_> {
    #[inline(never)]
    fn remade(&self, spot: &Spot) -> Result<Point<Ball<f64>>, Doubt> {
        remake(self, spot)
    }
}
