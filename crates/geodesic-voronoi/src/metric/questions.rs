//! The signs that an engine can ask for. `Equal` means a tie that holds by construction.

use std::cmp::Ordering;

use super::ball::{Doubt, Number};
use super::input::Emitter;
use super::quick::{Name, Near};
use super::stage::Stage;
use super::stages::{rarely, with_more_digits};
use super::{Anchor, Line, Metric, Ray, Recipe, Spot, Vertex};
use super::{emitters, formulas};
use crate::geometry::{Hand, Point};
use crate::mesh::Corner;

/// From the first spot to the second.
type Vector<'a> = [&'a Spot; 2];

fn vectors<S: Stage>(stage: &S, [u, v]: [Vector; 2]) -> Result<[Point<S::Number>; 2], Doubt> {
    if [u[0], u[1], v[0], v[1]].into_iter().any(|end| stage.eye(end).is_some()) {
        return Ok([emitters::vector(stage, u)?, emitters::vector(stage, v)?]);
    }
    let from = stage.spot(u[0])?;
    let other = if u[0].recipe == v[0].recipe { from } else { stage.spot(v[0])? };
    Ok([stage.spot(u[1])? - from, stage.spot(v[1])? - other])
}

/// An end of the shorter vector, which is the one in doubt.
fn focus<'a>([u, v]: [Vector<'a>; 2]) -> &'a Spot {
    let square = |[from, to]: Vector| (to.at - from.at).dot(to.at - from.at);
    let is_first = square(u) < square(v) || square(v).is_nan();
    let [from, to] = if is_first { u } else { v };
    if to.at.x.is_nan() { from } else { to }
}

fn cross(stage: &impl Stage, pair: [Vector; 2]) -> Result<Ordering, Doubt> {
    vectors(stage, pair).and_then(|[u, v]| u.cross(v).sign())
}

fn dot(stage: &impl Stage, pair: [Vector; 2]) -> Result<Ordering, Doubt> {
    vectors(stage, pair).and_then(|[u, v]| u.dot(v).sign())
}

impl Metric<'_> {
    /// `Greater` if `v` points to the left of `u`.
    #[inline(always)]
    fn cross_sign(&self, u: (impl Name, impl Name), v: (impl Name, impl Name)) -> Ordering {
        match self.vector(u).cross(self.vector(v)).sign() {
            Ok(sign) => sign,
            Err(Doubt) => rarely(|| {
                // Two rays of an emitter are parallel. In the limit, the step between them tells.
                let shares_eye =
                    u.0.eye(self).zip(v.0.eye(self)).is_some_and(|(a, b)| std::ptr::eq(a, b));
                let second = if shares_eye { self.vector((u.1, v.1)) } else { self.direction(v) };
                self.direction(u).cross(second).sign().unwrap_or_else(|_| {
                    let [a, b, c, d] =
                        [u.0.spot(self), u.1.spot(self), v.0.spot(self), v.1.spot(self)];
                    self.close_cross([&a, &b], [&c, &d], shares_eye)
                })
            }),
        }
    }

    #[inline(always)]
    pub(super) fn vector(&self, (from, to): (impl Name, impl Name)) -> Near {
        from.near(self).to(to.near(self))
    }

    #[cold]
    fn close_cross(&self, u: Vector, v: Vector, shares_eye: bool) -> Ordering {
        let [a, b] = [u, v].map(|ends| ends.map(|end| end.recipe));
        if let [[Recipe::Place(a), Recipe::Place(b)], [Recipe::Place(c), Recipe::Place(d)]] = [a, b]
            && let Ok(sign) = self.input.cross_of_parallels([[a, b], [c, d]])
        {
            return sign;
        }
        let is_tie = self.coincide(u) || self.coincide(v) || a == b || a == [b[1], b[0]];
        if is_tie || self.are_in_line(&[u[0], u[1], v[0], v[1]]) {
            return Ordering::Equal;
        }
        let v = if shares_eye { [u[1], v[1]] } else { v };
        let slid = v.map(|end| self.slid_back(u, end));
        let pair = [u, [0, 1].map(|k| slid[k].as_ref().unwrap_or(v[k]))];
        if pair[1][0].recipe == pair[1][1].recipe {
            return Ordering::Equal;
        }
        (self.locally(focus(pair), |stage| cross(stage, pair)))
            .or_else(|_| with_more_digits!(self, |stage| cross(stage, pair)))
            .unwrap_or(Ordering::Equal)
    }

    /// If `along` is the normal of an emitter and `spot` lies on one of its rays, the vertex that
    /// names that ray. It is as far to the side, and often much nearer.
    fn slid_back(&self, along: Vector, spot: &Spot) -> Option<Spot> {
        let ray = spot.recipe.ray().filter(|ray| self.emitter(ray.anchor).is_some())?;
        let eye = Recipe::Place(self.place_of(ray.anchor));
        let is_normal = |[a, b]: Vector| a.recipe == eye && b.eye(self).is_none();
        (is_normal(along) || is_normal([along[1], along[0]])).then(|| self.spot(ray.through))
    }

    /// `Greater` if `c` lies left of the line from `a` to `b`.
    #[inline]
    pub fn turn(&self, a: &Spot, b: &Spot, c: &Spot) -> Ordering {
        self.cross_sign((a, b), (a, c))
    }

    /// `Greater` for a spot on the left of a line.
    #[inline]
    pub fn side(&self, line: Line, spot: &Spot) -> Ordering {
        self.cross_sign(line.ends(), (line.from, spot))
    }

    /// `Greater` for a vertex on the left of a ray.
    #[inline]
    pub fn side_of_ray(&self, ray: Ray, vertex: Vertex) -> Ordering {
        self.cross_sign(ray.ends(), (ray.anchor, vertex))
    }

    /// Whether paths from `anchor` must bend toward `hand` at `corner` to reach `apex`.
    #[inline]
    pub fn must_bend(&self, anchor: Anchor, hand: Hand, corner: Corner, apex: Corner) -> bool {
        let ray = Ray { anchor, through: corner.into() };
        self.place_of(anchor) != ray.through && hand.is_turn(self.side_of_ray(ray, apex.into()))
    }

    /// `Greater` if `other` points to the left of `ray`.
    pub fn veer(&self, ray: Ray, other: Ray) -> Ordering {
        self.cross_sign(ray.ends(), other.ends())
    }

    /// How the distances of `a` and `b` to the left of `base` compare.
    pub fn compare_heights(&self, base: Line, a: &Spot, b: &Spot) -> Ordering {
        self.cross_sign(base.ends(), (b, a))
    }

    /// Whether `a` comes strictly before `b` on the bisector of two anchors, for a traveller who has
    /// the first on the left.
    #[inline]
    pub fn precedes_between(&self, [left, right]: [Anchor; 2], a: &Spot, b: &Spot) -> bool {
        self.cross_sign((left, right), (a, b)).is_gt()
    }

    /// Whether `a` comes strictly before `b` in the direction of `line`.
    #[inline]
    pub fn precedes(&self, line: Line, a: &Spot, b: &Spot) -> bool {
        let quick = self.vector(line.ends()).dot(self.vector((a, b))).sign();
        quick.map_or_else(|_| self.narrowly_precedes(line, a, b), Ordering::is_gt)
    }

    #[cold]
    fn narrowly_precedes(&self, line: Line, a: &Spot, b: &Spot) -> bool {
        let pair = [[&self.spot(line.from), &self.spot(line.to)], [a, b]];
        let ask = || {
            (self.locally(focus(pair), |stage| dot(stage, pair)))
                .or_else(|_| with_more_digits!(self, |stage| dot(stage, pair)))
        };
        let quick = self.direction(line.ends()).dot(self.direction((a, b))).sign();
        quick.map_or_else(
            |_| !self.coincide([a, b]) && ask().is_ok_and(Ordering::is_gt),
            Ordering::is_gt,
        )
    }

    /// Whichever of `a` and `b` comes later in the direction of `line`.
    #[inline]
    pub fn later(&self, line: Line, a: Spot, b: Spot) -> Spot {
        if self.precedes(line, &a, &b) { b } else { a }
    }

    /// Whether `spot` is reached strictly sooner through `anchor` than through `other`.
    pub fn beats(&self, anchor: Anchor, other: Anchor, spot: &Spot) -> bool {
        let pair = [anchor, other];
        self.quick_lag(pair, spot).sign().unwrap_or_else(|_| self.close_race(pair, spot)).is_lt()
    }

    #[cold]
    fn close_race(&self, pair @ [anchor, other]: [Anchor; 2], spot: &Spot) -> Ordering {
        if let Ok(sign) = self.roughly(|stage| formulas::lag(stage, pair, spot)?.sign()) {
            return sign;
        }
        // A child ties with its parent on its ray and loses elsewhere, but only to second order.
        if let Some(ray) = self.ray_between(anchor, other) {
            let (line, corner) = (self.line_of(ray), self.spot(ray.through));
            return match self.side(line, spot).is_eq() && !self.precedes(line, spot, &corner) {
                true => Ordering::Equal,
                false if ray.anchor == anchor => Ordering::Less,
                false => Ordering::Greater,
            };
        }
        if self.place_of(anchor) == self.place_of(other) {
            return self.compare_starts(anchor, other);
        }
        if self.is_between(pair, spot) {
            return Ordering::Equal;
        }
        (self.locally(spot, |stage| formulas::lag(stage, pair, spot)?.sign()))
            .or_else(|_| {
                with_more_digits!(self, |stage| formulas::lag(stage, pair, spot)
                    .and_then(Number::sign))
            })
            .unwrap_or(Ordering::Equal)
    }

    /// Whether the paths of `ray` come strictly sooner than those of `other` to where the two cross.
    /// They must not be parallel.
    pub fn wins_crossing(&self, ray: Ray, other: Ray) -> bool {
        fn lag(stage: &impl Stage, ray: Ray, other: Ray) -> Result<Ordering, Doubt> {
            formulas::lag_at_crossing(stage, ray, other)?.sign()
        }
        lag(&self.quick(), ray, other)
            .or_else(|_| self.roughly(|stage| lag(stage, ray, other)))
            .or_else(|_| with_more_digits!(self, |stage| lag(stage, ray, other)))
            .is_ok_and(Ordering::is_lt)
    }

    /// Whether both are sites with one offset, so that their bisector is straight. Among emitters
    /// the rule for ties leaves no two such.
    #[inline]
    pub fn start_together(&self, a: Anchor, b: Anchor) -> bool {
        let (a, b) = (self.route(a), self.route(b));
        a.parent.is_none() && b.parent.is_none() && a.weight == b.weight
    }

    /// Whether it is plain that no anchor starts earlier.
    #[inline]
    pub fn starts_first(&self, anchor: Anchor) -> bool {
        self.route(anchor).weight.high == 0.0 && !self.input.has_emitters()
    }

    /// Whether the route to `anchor` is strictly longer than that to `other`. Eyes are earlier
    /// than any point.
    #[inline]
    pub fn starts_later(&self, anchor: Anchor, other: Anchor) -> bool {
        self.emitter(anchor).is_none()
            && (self.emitter(other).is_some() || self.compare_starts(anchor, other).is_gt())
    }

    #[inline]
    fn compare_starts(&self, a: Anchor, b: Anchor) -> Ordering {
        if a == b || self.start_together(a, b) {
            return Ordering::Equal;
        }
        (self.quick().delay(a, b).sign())
            .or_else(|_| with_more_digits!(self, |stage| stage.delay(a, b).sign()))
            .unwrap_or(Ordering::Equal)
    }

    /// Whether the last of four sites lies inside the circle through the others, counterclockwise.
    #[inline]
    pub fn in_circle(&self, sites: [Anchor; 4]) -> bool {
        (self.quick_lifted(sites).sign())
            .or_else(|_| formulas::lifted(&self.quick(), sites).sign())
            .or_else(|_| with_more_digits!(self, |stage| formulas::lifted(stage, sites).sign()))
            .is_ok_and(Ordering::is_gt)
    }

    /// Whether two sites are so close that their estimates do not tell how a row of them curves.
    /// Otherwise the curvature is off by under 1/100, where the frame is 4 wide.
    pub fn is_blurred(&self, a: Anchor, b: Anchor) -> bool {
        let Near { at: gap, radius } = self.vector((a, b));
        gap.dot(gap) < 512.0 * radius
    }

    /// Whether an anchor stands on an end of a side. No other sees that side edge-on.
    pub fn stands_on(&self, anchor: Anchor, side: Line) -> bool {
        side.ends_at(self.place_of(anchor))
    }

    /// How two sites compare from left to right, or if `upright`, from the bottom up.
    pub fn compare_along_axis(&self, upright: bool, a: Anchor, b: Anchor) -> Ordering {
        fn gap(stage: &impl Stage, upright: bool, a: Anchor, b: Anchor) -> Result<Ordering, Doubt> {
            let gap = stage.anchor(a) - stage.anchor(b);
            if upright { gap.y } else { gap.x }.sign()
        }
        gap(&self.quick(), upright, a, b)
            .or_else(|_| with_more_digits!(self, |stage| gap(stage, upright, a, b)))
            .unwrap_or(Ordering::Equal)
    }

    /// Roughly how much later than `other` an anchor starts, as a share of the gap between them.
    /// `None` if their bisector is straight.
    pub fn estimate_head_start(&self, anchor: Anchor, other: Anchor) -> Option<f64> {
        match [anchor, other].map(|anchor| self.emitter(anchor).is_some()) {
            [false, false] => {}
            [true, true] => return None,
            [is_earlier, _] => return Some(if is_earlier { -1.0 } else { 1.0 }),
        }
        let gap = || (self.route(anchor).at - self.route(other).at).length();
        (!self.start_together(anchor, other))
            .then(|| self.quick().delay(anchor, other).middle / gap())
    }

    /// Roughly how soon an anchor reaches the stretch between two spots: good for the order of
    /// work, and for no decision.
    pub fn estimate_arrival(&self, anchor: Anchor, stretch: [&Spot; 2]) -> f64 {
        let (emitter, anchor) = (self.emitter(anchor), self.route(anchor));
        if let Some(Emitter { ends, rounded: Point { x, y }, .. }) = emitter {
            let (normal, origin) = (Point { x: x.middle, y: y.middle }, self.input.points[ends[0]]);
            let [first, second] = stretch.map(|end| normal.dot(end.at - origin));
            return anchor.weight.high + first.min(second);
        }
        let ends = stretch.map(|end| end.at.into());
        let foot = crate::geometry::ends::nearest_point(ends, anchor.at.into());
        anchor.weight.high + (Point::from(foot) - anchor.at).length()
    }
}
