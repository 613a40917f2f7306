//! The input as each stage sees it, and the order in which the stages are asked.

use super::ball::{Ball, Doubt, Float};
use super::emitters::extended;
use super::formulas::remake;
use super::input::Emitter;
use super::long::Long;
use super::quick::{Name, Near};
use super::stage::Stage;
use super::{Anchor, Metric, Route, Spot, Vertex};
use crate::geometry::{Double, Point};

/// Evaluates a formula in the double stage, and while it is in doubt, in the later ones.
macro_rules! with_more_digits {
    ($metric:expr, |$stage:ident| $formula:expr) => {
        $crate::metric::stages::rarely(|| {
            let $stage = &$crate::metric::stages::Doubled($metric);
            let in_long = |_| {
                let $stage = &$crate::metric::stages::Lengthened($metric);
                $formula
            };
            ($formula).or_else(in_long).or_else(|_| {
                let pad = $crate::metric::wide::Pad::new($metric.input.bits);
                let $stage = &$crate::metric::wide::Widened($metric, &pad);
                $formula
            })
        })
    };
}
pub(super) use with_more_digits;

/// Keeps the later stages out of the quick one's way.
#[cold]
#[inline(never)]
pub(super) fn rarely<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Works in `f64`, from the coordinates that spots carry.
pub(super) struct Floating<'a, const KNOWS_EMITTERS: bool>(&'a Metric<'a>);

impl Metric<'_> {
    /// Points pay nothing for emitters here, since a question about one ends in doubt.
    #[inline(always)]
    pub(super) fn quick(&self) -> Floating<'_, false> {
        Floating(self)
    }

    /// Asks again in `f64`, if there are emitters.
    #[inline(always)]
    pub(super) fn roughly<R>(
        &self,
        formula: impl FnOnce(&Floating<true>) -> Result<R, Doubt>,
    ) -> Result<R, Doubt> {
        if self.input.has_emitters() { formula(&Floating(self)) } else { Err(Doubt) }
    }
}

impl Near {
    #[inline(always)]
    fn ball(&self) -> Point<Ball<f64>> {
        let ball = |middle| Ball { middle, radius: self.radius };
        Point { x: ball(self.at.x), y: ball(self.at.y) }
    }
}

impl<const KNOWS_EMITTERS: bool> Stage for Floating<'_, KNOWS_EMITTERS> {
    type Number = Ball<f64>;

    const KNOWS_EMITTERS: bool = KNOWS_EMITTERS;

    #[inline(always)]
    fn normal(&self, emitter: &Emitter) -> Point<Ball<f64>> {
        emitter.rounded
    }

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline(always)]
    fn place(&self, place: Vertex) -> Point<Ball<f64>> {
        place.near(self.0).ball()
    }

    #[inline(always)]
    fn delay(&self, anchor: Anchor, other: Anchor) -> Ball<f64> {
        let (a, b) = (self.0.route(anchor), self.0.route(other));
        let (highs, lows) = (a.weight.high - b.weight.high, a.weight.low - b.weight.low);
        let rounding = 2.0 * f64::UNIT * (highs.abs() + lows.abs());
        Ball { middle: highs + lows, radius: rounding + f64::from(a.weight_error + b.weight_error) }
    }

    #[inline(always)]
    fn anchor(&self, anchor: Anchor) -> Point<Ball<f64>> {
        anchor.near(self.0).ball()
    }

    #[inline(always)]
    fn spot(&self, spot: &Spot) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(spot.near(self.0).ball())
    }

    #[inline(always)]
    fn vertex(&self, vertex: Vertex) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(self.place(vertex))
    }
}

/// Works in double-double, from the moved input.
pub(super) struct Doubled<'a>(pub &'a Metric<'a>);

impl Doubled<'_> {
    pub fn weight(&self, anchor: Anchor) -> Ball<Double> {
        let Route { weight, weight_error, .. } = *self.0.route(anchor);
        Ball { middle: weight, radius: weight_error.into() }
    }
}

impl Stage for Doubled<'_> {
    type Number = Ball<Double>;

    fn spot(&self, spot: &Spot) -> Result<Point<Ball<Double>>, Doubt> {
        remake(self, spot)
    }

    fn normal(&self, emitter: &Emitter) -> Point<Ball<Double>> {
        emitter.doubled
    }

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline]
    fn place(&self, place: Vertex) -> Point<Ball<Double>> {
        self.0.input.doubled(place)
    }

    fn delay(&self, anchor: Anchor, other: Anchor) -> Ball<Double> {
        self.weight(anchor) - self.weight(other)
    }
}

/// Works in [`Long`] numbers, from the moved input.
pub(super) struct Lengthened<'a>(pub &'a Metric<'a>);

impl Stage for Lengthened<'_> {
    type Number = Ball<Long>;

    fn spot(&self, spot: &Spot) -> Result<Point<Ball<Long>>, Doubt> {
        remake(self, spot)
    }

    fn normal(&self, emitter: &Emitter) -> Point<Ball<Long>> {
        let normal = || Emitter::normal(emitter.ends.map(|end| self.place(end))).into();
        **emitter.lengthened.get_or_init(normal)
    }

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    fn place(&self, place: Vertex) -> Point<Ball<Long>> {
        self.0.input.lengthened(place)
    }

    fn delay(&self, anchor: Anchor, other: Anchor) -> Ball<Long> {
        let extend =
            |before, [from, to]: [Anchor; 2]| extended(self, before, from, self.0.place_of(to));
        let weight = |anchor: Anchor| self.0.long_weights.get(self.0, anchor, &Long::ball, &extend);
        let Ball { middle, radius } = weight(anchor) - weight(other);
        // The wide stage may tilt it by less than this.
        Ball { middle, radius: radius + Long::UNIT }
    }
}
