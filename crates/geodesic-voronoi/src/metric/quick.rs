//! The quick stage of the commonest questions. Their bounds are worked out by hand, which takes a
//! third of the operations that balls would.

use std::cmp::Ordering;

use super::ball::{Doubt, Float, MARGIN};
use super::input::Emitter;
use super::{Anchor, Metric, Recipe, Spot, Vertex};
use crate::geometry::Point;

/// Each true coordinate is within `radius` of `at`.
#[derive(Clone, Copy)]
pub(super) struct Near {
    pub at: Point,
    pub radius: f64,
}

/// A way to name a point. Only a later stage needs its recipe.
pub(super) trait Name: Copy {
    fn near(self, metric: &Metric) -> Near;
    fn spot(self, metric: &Metric) -> Spot;

    /// The emitter, if the point is its eye.
    fn eye<'a>(self, metric: &'a Metric) -> Option<&'a Emitter>;
}

impl Name for &Spot {
    #[inline(always)]
    fn near(self, _: &Metric) -> Near {
        Near { at: self.at, radius: self.radius.into() }
    }

    fn spot(self, _: &Metric) -> Spot {
        *self
    }

    #[inline(always)]
    fn eye<'a>(self, metric: &'a Metric) -> Option<&'a Emitter> {
        if let Recipe::Place(place) = self.recipe { place.eye(metric) } else { None }
    }
}

impl Name for Vertex {
    #[inline(always)]
    fn near(self, metric: &Metric) -> Near {
        match metric.input.points.get(self) {
            Some(&at) => Near { at, radius: metric.input.radius(self).into() },
            None => metric.spot(self).near(metric),
        }
    }

    fn spot(self, metric: &Metric) -> Spot {
        metric.spot(self)
    }

    #[inline(always)]
    fn eye<'a>(self, metric: &'a Metric) -> Option<&'a Emitter> {
        metric.input.emitter(self)
    }
}

/// Where it stands.
impl Name for Anchor {
    #[inline(always)]
    fn near(self, metric: &Metric) -> Near {
        let route = metric.route(self);
        Near { at: route.at, radius: metric.input.radius(route.place).into() }
    }

    fn spot(self, metric: &Metric) -> Spot {
        metric.spot_of(self)
    }

    #[inline(always)]
    fn eye<'a>(self, metric: &'a Metric) -> Option<&'a Emitter> {
        metric.emitter(self)
    }
}

/// A value, and a bound on its error.
#[derive(Clone, Copy)]
pub(super) struct Bounded(f64, f64);

impl Bounded {
    #[inline(always)]
    pub fn sign(self) -> Result<Ordering, Doubt> {
        match self.0.abs() > MARGIN * self.1 {
            true => Ok(if self.0 > 0.0 { Ordering::Greater } else { Ordering::Less }),
            false => Err(Doubt),
        }
    }
}

#[inline(always)]
fn size(vector: Point) -> f64 {
    vector.x.abs() + vector.y.abs()
}

impl Near {
    /// The vector to another point.
    #[inline(always)]
    pub fn to(self, other: Self) -> Self {
        Self { at: other.at - self.at, radius: self.radius + other.radius }
    }

    /// The dot product of two vectors.
    ///
    /// With radii e and f, it moves by at most e|v|₁ + f|u|₁ + 2ef. Each of its two products is
    /// rounded three times, counting the vectors, and their sum once.
    #[inline(always)]
    pub fn dot(self, other: Self) -> Bounded {
        let (Self { at: u, radius: e }, Self { at: v, radius: f }) = (self, other);
        let (left, right) = (u.x * v.x, u.y * v.y);
        let moved = e * (size(v) + 2.0 * f) + f * size(u);
        Bounded(left + right, moved + 4.0 * f64::UNIT * (left.abs() + right.abs()))
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Bounded {
        Self { at: self.at.turned(), ..self }.dot(other)
    }
}

impl Emitter {
    #[inline(always)]
    pub(super) fn near(&self) -> Near {
        let Point { x, y } = self.rounded;
        Near { at: Point { x: x.middle, y: y.middle }, radius: x.radius + y.radius }
    }
}

impl Metric<'_> {
    /// From one point to another, of which either may be an eye: see `emitters::vector`.
    #[inline(always)]
    pub(super) fn direction(&self, (from, to): (impl Name, impl Name)) -> Near {
        let zero = Near { at: Point::default(), radius: 0.0 };
        match [from.eye(self), to.eye(self)] {
            [None, None] => from.near(self).to(to.near(self)),
            [from, to] => to.map_or(zero, Emitter::near).to(from.map_or(zero, Emitter::near)),
        }
    }

    /// Whether two paths that pass through spots side by side, from left to right, certainly do not
    /// meet within `reach` of the first. False if in doubt.
    pub fn stay_apart(&self, [(a, left), (b, right)]: [(Anchor, &Spot); 2], reach: f64) -> bool {
        let (first, second) = (self.direction((a, left)), self.direction((b, right)));
        let least = |Bounded(value, error): Bounded| value - MARGIN * error;
        let (gap, gain) = (second.cross(self.vector((right, left))), second.cross(first));
        // The true length of the first vector is at least this.
        let length = first.at.length() - 2.0 * first.radius;
        least(gap) > 0.0
            && least(first.dot(second)) > 0.0
            && (least(gain) > 0.0 || least(gap) * length > -least(gain) * reach * MARGIN)
    }

    /// The distance through `anchor` less that through `other`.
    ///
    /// A length moves by at most √2 radii and is rounded by 3u of itself. The three sums add at most
    /// 3u of all the terms.
    #[inline(always)]
    pub(super) fn quick_lag(&self, [anchor, other]: [Anchor; 2], spot: &Spot) -> Bounded {
        let point = spot.near(self);
        let (mine, theirs) = (anchor.near(self).to(point), other.near(self).to(point));
        let (a, b) = (self.route(anchor), self.route(other));
        let (highs, lows) = (a.weight.high - b.weight.high, a.weight.low - b.weight.low);
        let (first, second) = (mine.at.length(), theirs.at.length());
        let rounding = 6.0 * f64::UNIT * (first + second + highs.abs() + lows.abs());
        let moved =
            1.5 * (mine.radius + theirs.radius) + f64::from(a.weight_error + b.weight_error);
        Bounded(first - second + (highs + lows), rounding + moved)
    }

    /// `formulas::lifted`, which is a sum of 12 products of four coordinates each.
    ///
    /// If none is over L and each moves by e, a product moves by at most 4eL³. Shewchuk bounds the
    /// rounding by 11u of their sizes.
    #[inline]
    pub(super) fn quick_lifted(&self, [a, b, c, d]: [Anchor; 4]) -> Bounded {
        let [u, v, w] = [a, b, c].map(|site| self.vector((d, site)));
        let term = |u: Point, v: Point, w: Point| u.dot(u) * v.cross(w);
        let (moved, sum) = (u.radius + v.radius + w.radius, size(u.at) + size(v.at) + size(w.at));
        let largest = sum + moved;
        let error = 12.0 * largest.powi(3) * (4.0 * moved + 11.0 * f64::UNIT * largest);
        Bounded(term(u.at, v.at, w.at) + term(v.at, w.at, u.at) + term(w.at, u.at, v.at), error)
    }

    /// Where the line through `through` in `direction` crosses that from `from` to `to`.
    ///
    /// That is at the share t = n / d of the way, with n and d cross products. The errors of those
    /// and of the point follow from the table in `ball.rs`.
    #[inline(always)]
    pub(super) fn quick_crossing([from, to]: [Near; 2], through: Near, direction: Near) -> Near {
        let along = from.to(to);
        let (n, d) = (from.to(through).cross(direction), along.cross(direction));
        let (share, least) = (n.0 / d.0, (d.0.abs() - MARGIN * d.1).max(0.0));
        let (spread, step) = ((n.1 + share.abs() * d.1) / least, along.at * share);
        let moved = spread * (size(along.at) + along.radius) + share.abs() * along.radius;
        let at = from.at + step;
        Near { at, radius: from.radius + moved + f64::UNIT * (3.0 * size(step) + size(at)) }
    }
}
