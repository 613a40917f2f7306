//! The signs that an engine can ask for. `Equal` means a tie that holds by construction.

use std::cmp::Ordering;

use super::ball::{Doubt, Float, MARGIN, Number};
use super::stages::{Quick, Stage, rarely, with_more_digits};
use super::{Line, Metric, Ray, Spot, formulas};
use crate::domain::mesh::NONE;
use crate::geometry::Point;

/// From the first spot to the second.
type Vector<'a> = [&'a Spot; 2];

/// The sign of `left + right`, the two products in a dot or cross product of `u` and `v`.
///
/// Each coordinate of u is off by at most e, the sum of two radii, and each of v by f. That moves
/// the result by at most e|v|₁ + f|u|₁ + 2ef. Each product is rounded three times and the sum once.
#[inline(always)]
fn quick_sign(
    [u, v]: [Vector; 2],
    terms: impl Fn(Point, Point) -> [f64; 2],
) -> Result<Ordering, Doubt> {
    let [e, f] = [u, v].map(|[from, to]| f64::from(from.radius + to.radius));
    let [u, v] = [u, v].map(|[from, to]| to.at - from.at);
    let [left, right] = terms(u, v);
    let moved = e * (v.x.abs() + v.y.abs() + 2.0 * f) + f * (u.x.abs() + u.y.abs());
    let bound = MARGIN * (moved + 4.0 * f64::UNIT * (left.abs() + right.abs()));
    match left + right {
        sum if sum > bound => Ok(Ordering::Greater),
        sum if -sum > bound => Ok(Ordering::Less),
        _ => Err(Doubt),
    }
}

fn vectors<S: Stage>(stage: &S, [u, v]: [Vector; 2]) -> Result<[Point<S::Number>; 2], Doubt> {
    let from = stage.spot(u[0])?;
    let other = if u[0].recipe == v[0].recipe { from } else { stage.spot(v[0])? };
    Ok([stage.spot(u[1])? - from, stage.spot(v[1])? - other])
}

impl Metric<'_> {
    /// `Greater` if `v` points to the left of `u`.
    #[inline(always)]
    fn cross_sign(&self, u: Vector, v: Vector) -> Ordering {
        quick_sign([u, v], |u, v| [u.x * v.y, -u.y * v.x])
            .unwrap_or_else(|_| self.close_cross(u, v))
    }

    #[cold]
    fn close_cross(&self, u: Vector, v: Vector) -> Ordering {
        let [a, b] = [u, v].map(|ends| ends.map(|end| end.recipe));
        let is_tie = self.coincide(u) || self.coincide(v) || a == b || a == [b[1], b[0]];
        if is_tie || self.are_in_line(&[u[0], u[1], v[0], v[1]]) {
            return Ordering::Equal;
        }
        with_more_digits!(self, |stage| vectors(stage, [u, v]).and_then(|[u, v]| u.cross(v).sign()))
            .unwrap_or(Ordering::Equal)
    }

    /// `Greater` if `c` lies left of the line from `a` to `b`.
    #[inline]
    pub fn turn(&self, a: &Spot, b: &Spot, c: &Spot) -> Ordering {
        self.cross_sign([a, b], [a, c])
    }

    /// `Greater` for a spot on the left of a line.
    #[inline]
    pub fn side(&self, line: Line, spot: &Spot) -> Ordering {
        self.turn(&self.spot(line.from), &self.spot(line.to), spot)
    }

    /// `Greater` for a vertex on the left of a ray.
    #[inline]
    pub fn side_of_ray(&self, ray: Ray, vertex: u32) -> Ordering {
        self.turn(&self.spot_of(ray.anchor), &self.spot(ray.through), &self.spot(vertex))
    }

    /// `Greater` if `other` points to the left of `ray`.
    pub fn veer(&self, ray: Ray, other: Ray) -> Ordering {
        let [[a, b], [c, d]] = [ray, other].map(|r| [self.spot_of(r.anchor), self.spot(r.through)]);
        self.cross_sign([&a, &b], [&c, &d])
    }

    /// How the distances of `a` and `b` to the left of `base` compare.
    pub fn compare_heights(&self, base: Line, a: &Spot, b: &Spot) -> Ordering {
        self.cross_sign([&self.spot(base.from), &self.spot(base.to)], [b, a])
    }

    /// Whether `a` comes strictly before `b` on the bisector of two anchors, for a traveller who has
    /// the first on the left.
    #[inline]
    pub fn precedes_between(&self, [left, right]: [u32; 2], a: &Spot, b: &Spot) -> bool {
        self.cross_sign([&self.spot_of(left), &self.spot_of(right)], [a, b]).is_gt()
    }

    /// Whether `a` comes strictly before `b` in the direction of `line`.
    #[inline]
    pub fn precedes(&self, line: Line, a: &Spot, b: &Spot) -> bool {
        let pair = [[&self.spot(line.from), &self.spot(line.to)], [a, b]];
        let close = |_| match self.coincide([a, b]) {
            true => Err(Doubt),
            false => {
                with_more_digits!(self, |stage| vectors(stage, pair)
                    .and_then(|[u, v]| u.dot(v).sign()))
            }
        };
        quick_sign(pair, |u, v| [u.x * v.x, u.y * v.y]).or_else(close).is_ok_and(Ordering::is_gt)
    }

    /// Whichever of `a` and `b` comes later in the direction of `line`.
    #[inline]
    pub fn later(&self, line: Line, a: Spot, b: Spot) -> Spot {
        if self.precedes(line, &a, &b) { b } else { a }
    }

    /// Whether `spot` is reached strictly sooner through `anchor` than through `other`.
    pub fn beats(&self, anchor: u32, other: u32, spot: &Spot) -> bool {
        let pair = [anchor, other];
        let close = |_| rarely(|| self.close_race(pair, spot));
        formulas::lag(&Quick(self), pair, spot).and_then(Number::sign).unwrap_or_else(close).is_lt()
    }

    fn close_race(&self, pair @ [anchor, other]: [u32; 2], spot: &Spot) -> Ordering {
        // A child ties with its parent on its ray and loses elsewhere, but only to second order.
        if let Some(ray) = self.ray_between(anchor, other) {
            let (line, corner) = (self.line_of(ray), self.spot(ray.through));
            return match self.side(line, spot).is_eq() && !self.precedes(line, spot, &corner) {
                true => Ordering::Equal,
                false if ray.anchor == anchor => Ordering::Less,
                false => Ordering::Greater,
            };
        }
        if self.anchor(anchor).place == self.anchor(other).place {
            return self.compare_starts(anchor, other);
        }
        if self.is_between(pair, spot) {
            return Ordering::Equal;
        }
        with_more_digits!(self, |stage| formulas::lag(stage, pair, spot).and_then(Number::sign))
            .unwrap_or(Ordering::Equal)
    }

    /// Whether the paths of `ray` come strictly sooner than those of `other` to where the two cross.
    /// They must not be parallel.
    pub fn wins_crossing(&self, ray: Ray, other: Ray) -> bool {
        fn lag(stage: &impl Stage, ray: Ray, other: Ray) -> Result<Ordering, Doubt> {
            formulas::lag_at_crossing(stage, ray, other)?.sign()
        }
        lag(&Quick(self), ray, other)
            .or_else(|_| with_more_digits!(self, |stage| lag(stage, ray, other)))
            .is_ok_and(Ordering::is_lt)
    }

    /// Whether both are sites with one offset, so that their bisector is straight.
    #[inline]
    pub fn start_together(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|anchor| self.anchor(anchor));
        a.parent == NONE && b.parent == NONE && a.weight == b.weight
    }

    /// Whether the route to `anchor` is strictly longer than that to `other`.
    #[inline]
    pub fn starts_later(&self, anchor: u32, other: u32) -> bool {
        self.compare_starts(anchor, other).is_gt()
    }

    #[inline]
    fn compare_starts(&self, a: u32, b: u32) -> Ordering {
        if a == b || self.start_together(a, b) {
            return Ordering::Equal;
        }
        (Quick(self).delay(a, b).sign())
            .or_else(|_| with_more_digits!(self, |stage| stage.delay(a, b).sign()))
            .unwrap_or(Ordering::Equal)
    }

    /// Whether the last of four sites lies inside the circle through the others, counterclockwise.
    #[inline]
    pub fn in_circle(&self, sites: [u32; 4]) -> bool {
        (formulas::lifted(&Quick(self), sites).sign())
            .or_else(|_| with_more_digits!(self, |stage| formulas::lifted(stage, sites).sign()))
            .is_ok_and(Ordering::is_gt)
    }

    /// Whether an anchor stands on an end of a side. No other sees that side edge-on.
    pub fn stands_on(&self, anchor: u32, side: Line) -> bool {
        side.ends_at(self.anchor(anchor).place)
    }

    /// How two sites compare from left to right, or if `upright`, from the bottom up.
    pub fn compare_along_axis(&self, upright: bool, a: u32, b: u32) -> Ordering {
        fn gap(stage: &impl Stage, upright: bool, a: u32, b: u32) -> Result<Ordering, Doubt> {
            let gap = stage.site(a) - stage.site(b);
            if upright { gap.y } else { gap.x }.sign()
        }
        gap(&Quick(self), upright, a, b)
            .or_else(|_| with_more_digits!(self, |stage| gap(stage, upright, a, b)))
            .unwrap_or(Ordering::Equal)
    }

    /// Roughly how much later than `other` an anchor starts, as a share of the gap between them.
    /// `None` if their bisector is straight.
    pub fn estimate_head_start(&self, anchor: u32, other: u32) -> Option<f64> {
        let gap = || (self.anchor(anchor).at - self.anchor(other).at).length();
        (!self.start_together(anchor, other))
            .then(|| Quick(self).delay(anchor, other).middle / gap())
    }

    /// Roughly how soon an anchor reaches the stretch between two spots: good for the order of
    /// work, and for no decision.
    pub fn estimate_arrival(&self, anchor: u32, stretch: [&Spot; 2]) -> f64 {
        let anchor = self.anchor(anchor);
        let ends = stretch.map(|end| end.at.into());
        let foot = crate::domain::segment::nearest_point(ends, anchor.at.into());
        anchor.weight.high + (Point::from(foot) - anchor.at).length()
    }
}
