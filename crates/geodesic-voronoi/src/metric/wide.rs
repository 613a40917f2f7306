//! The last stage: floats of any length, with a bound on their error.
//!
//! The bounds are those of `ball.rs`, kept as powers of two so that they cannot underflow. A sum of
//! up to four terms is at most four times the largest.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_float::FBig;
use typed_arena::Arena;

use super::ball::{Ball, Doubt, Number};
use super::emitters::extended;
use super::formulas::remake;
use super::stage::Stage;
use super::{Anchor, Metric, Spot, Vertex};
use crate::geometry::{Double, Point, Real};

/// The exponent of a number without bounds. Its negative is that of zero.
const HUGE: i64 = 1 << 40;

/// Holds the digits of one question, so that its numbers can be copied as those of other stages.
pub(super) struct Pad {
    digits: Arena<FBig>,
    bits: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Wide<'a> {
    middle: &'a FBig,
    /// The middle is below 2^size, and at least half of that.
    size: i64,
    /// The true value is within 2^error of it.
    error: i64,
    pad: &'a Pad,
}

impl Pad {
    pub fn new(bits: usize) -> Self {
        Self { digits: Arena::with_capacity(256), bits }
    }

    /// A result that was rounded once, from operands whose errors add two or three terms.
    fn keep(&self, middle: FBig, inherited: i64) -> Wide<'_> {
        let digits = middle.repr().digits() as i64;
        let size = if digits == 0 { -HUGE } else { middle.repr().exponent() as i64 + digits };
        let error = (inherited.max(size + 1 - self.bits as i64) + 2).clamp(-HUGE, HUGE);
        Wide { middle: self.digits.alloc(middle), size, error, pad: self }
    }

    /// `factor` · 2^`exponent`.
    fn power(&self, factor: i8, exponent: isize) -> Wide<'_> {
        self.keep(
            FBig::from_parts(factor.into(), exponent).with_precision(self.bits).value(),
            -HUGE,
        )
    }

    fn number(&self, value: f64) -> Wide<'_> {
        let exact = FBig::try_from(value + 0.0).unwrap_or(FBig::ZERO);
        self.keep(exact.with_precision(self.bits).value(), -HUGE)
    }
}

impl Wide<'_> {
    /// Whether it is over twice as far from zero as from its true value.
    fn is_clear(self) -> bool {
        self.size - 2 > self.error
    }
}

impl Add for Wide<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.pad.keep(self.middle + other.middle, self.error.max(other.error))
    }
}

impl Sub for Wide<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.pad.keep(self.middle - other.middle, self.error.max(other.error))
    }
}

impl Neg for Wide<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { middle: self.pad.digits.alloc(-self.middle), ..self }
    }
}

impl Mul for Wide<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let mine = self.size.max(self.error) + other.error;
        self.pad.keep(self.middle * other.middle, mine.max(other.size + self.error))
    }
}

impl Div for Wide<'_> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if !other.is_clear() {
            return Self { error: HUGE, ..self };
        }
        let spread = self.error.max(self.size - other.size + 1 + other.error);
        self.pad.keep(self.middle / other.middle, spread - (other.size - 2))
    }
}

impl Real for Wide<'_> {
    fn sqrt(self) -> Self {
        if matches!(self.sign(), Ok(Ordering::Greater)) {
            self.pad.keep(self.middle.sqrt(), self.error - (self.size - 1).div_euclid(2))
        } else {
            Self { error: self.size.max(self.error) / 2 + 2, ..self.pad.number(0.0) }
        }
    }
}

impl Number for Wide<'_> {
    fn sign(self) -> Result<Ordering, Doubt> {
        self.is_clear().then(|| self.middle.cmp(&FBig::ZERO)).ok_or(Doubt)
    }

    fn half(self) -> Self {
        self * self.pad.number(0.5)
    }

    fn rounded(self) -> Ball<f64> {
        let middle = self.middle.clone().with_rounding::<dashu_float::round::mode::HalfEven>();
        let middle = middle.to_f64().value();
        let error = 2f64.powi(self.error.clamp(-1000, 1100) as i32);
        Ball { middle, radius: error + middle.abs() * f64::EPSILON / 2.0 }
    }
}

/// The stage that works in [`Wide`] numbers.
pub(super) struct Widened<'a>(pub &'a Metric<'a>, pub &'a Pad);

impl<'a> Stage for Widened<'a> {
    type Number = Wide<'a>;

    fn spot(&self, spot: &Spot) -> Result<Point<Wide<'a>>, Doubt> {
        remake(self, spot)
    }

    fn metric(&self) -> &Metric<'_> {
        self.0
    }

    fn place(&self, place: Vertex) -> Point<Wide<'a>> {
        self.0.input.moved(place, &|value| self.double(value))
    }

    fn delay(&self, anchor: Anchor, other: Anchor) -> Wide<'a> {
        let delay = self.weight(anchor) - self.weight(other);
        let tilt = self.0.input.has_holes.then(|| self.0.compare_forks(anchor, other));
        match tilt.filter(|tilt| tilt.is_ne()) {
            // Far below the square of the move, and far above the error.
            Some(tilt) => delay + self.1.power(tilt as i8, -(4 * self.1.bits as isize / 7)),
            None => delay,
        }
    }
}

impl<'a> Widened<'a> {
    pub fn double(&self, Double { high, low }: Double) -> Wide<'a> {
        let high = self.1.number(high);
        if low == 0.0 { high } else { high + self.1.number(low) }
    }

    fn weight(&self, anchor: Anchor) -> Wide<'a> {
        let Self(metric, pad) = *self;
        let start = |offset: Double| {
            let offset = self.double(offset);
            (offset.middle.clone(), offset.error)
        };
        let extend = |(before, worst): (FBig, i64), [from, to]: [Anchor; 2]| {
            let pad = Pad::new(pad.bits);
            let stage = Widened(metric, &pad);
            let sum = extended(&stage, pad.keep(before, -HUGE), from, metric.place_of(to));
            (sum.middle.clone(), worst.max(sum.error))
        };
        let (weight, worst) = metric.wide_weights.get(metric, anchor, &start, &extend);
        // A route has fewer than 2^32 legs.
        pad.keep(weight, worst + 32)
    }
}
