//! The input as each stage sees it, and the order in which the stages are asked.

use super::ball::{Ball, Doubt, Float, Number};
use super::quick::{Name, Near, Stand, Vertex};
use super::{Anchor, Metric, Spot, formulas};
use crate::geometry::{Double, Point};

pub(super) trait Stage: Sized {
    type Number: Number;

    fn metric(&self) -> &Metric<'_>;
    fn place(&self, place: u32) -> Point<Self::Number>;
    /// How much later than `other` an anchor starts.
    fn delay(&self, anchor: u32, other: u32) -> Self::Number;

    /// Where an anchor stands.
    fn site(&self, anchor: u32) -> Point<Self::Number> {
        self.place(self.metric().anchor(anchor).place)
    }

    fn spot(&self, spot: &Spot) -> Result<Point<Self::Number>, Doubt> {
        formulas::follow(self, spot.recipe)?.ok_or(Doubt)
    }

    #[inline]
    fn vertex(&self, vertex: u32) -> Result<Point<Self::Number>, Doubt> {
        self.spot(&self.metric().spot(vertex))
    }
}

/// Evaluates a formula in the double stage, and if that is in doubt, in the wide one.
macro_rules! with_more_digits {
    ($metric:expr, |$stage:ident| $formula:expr) => {
        $crate::metric::stages::rarely(|| {
            let $stage = &$crate::metric::stages::Doubled($metric);
            ($formula).or_else(|_| {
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
pub(super) struct Quick<'a>(pub &'a Metric<'a>);

impl Near {
    #[inline(always)]
    fn ball(&self) -> Point<Ball<f64>> {
        let ball = |middle| Ball { middle, radius: self.radius };
        Point { x: ball(self.at.x), y: ball(self.at.y) }
    }
}

impl Stage for Quick<'_> {
    type Number = Ball<f64>;

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline(always)]
    fn place(&self, place: u32) -> Point<Ball<f64>> {
        Vertex(place).near(self.0).ball()
    }

    #[inline(always)]
    fn delay(&self, anchor: u32, other: u32) -> Ball<f64> {
        let (a, b) = (self.0.anchor(anchor), self.0.anchor(other));
        let (highs, lows) = (a.weight.high - b.weight.high, a.weight.low - b.weight.low);
        let rounding = 2.0 * f64::UNIT * (highs.abs() + lows.abs());
        Ball { middle: highs + lows, radius: rounding + f64::from(a.weight_error + b.weight_error) }
    }

    #[inline(always)]
    fn site(&self, anchor: u32) -> Point<Ball<f64>> {
        Stand(anchor).near(self.0).ball()
    }

    #[inline(always)]
    fn spot(&self, spot: &Spot) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(spot.near(self.0).ball())
    }

    #[inline(always)]
    fn vertex(&self, vertex: u32) -> Result<Point<Ball<f64>>, Doubt> {
        Ok(self.place(vertex))
    }
}

/// Works in double-double, from the moved input.
pub(super) struct Doubled<'a>(pub &'a Metric<'a>);

impl Doubled<'_> {
    pub fn weight(&self, anchor: u32) -> Ball<Double> {
        let Anchor { weight, weight_error, .. } = *self.0.anchor(anchor);
        Ball { middle: weight, radius: weight_error.into() }
    }
}

impl Stage for Doubled<'_> {
    type Number = Ball<Double>;

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    #[inline]
    fn place(&self, place: u32) -> Point<Ball<Double>> {
        self.0.input.moved(place, &Ball::exact)
    }

    fn delay(&self, anchor: u32, other: u32) -> Ball<Double> {
        self.weight(anchor) - self.weight(other)
    }
}
