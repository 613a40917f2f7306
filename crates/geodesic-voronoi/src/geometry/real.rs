//! What the engines ask of a number type.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Double, Point};

/// `f64` on the first attempt, and [`Double`] on a retry.
pub(crate) trait Real:
    Copy
    + Debug
    + PartialOrd
    + Send
    + Sync
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    /// A relative gap that rounding can explain.
    const SLACK: f64;
    /// How far rounding may move a point that is constructed in the frame.
    const ROUNDING: f64;

    fn sqrt(self) -> Self;
    fn to_f64(self) -> f64;
    fn to_double(self) -> Double;
    /// `a - b`, to the precision of `Self`.
    fn difference(a: Double, b: Double) -> Self;
    /// Positive if `c` lies left of the line from `a` to `b`, negative if right, zero if on it.
    fn orient(a: Point<Self>, b: Point<Self>, c: Point<Self>) -> f64;

    fn abs(self) -> Self {
        if self < Self::ZERO { -self } else { self }
    }

    /// The nearest value in `low..=high`; `low` for NaN.
    fn within(self, low: Self, high: Self) -> Self {
        if self > high {
            high
        } else if self > low {
            self
        } else {
            low
        }
    }
}

/// An integer in the order of the float.
pub(crate) fn ordered(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Real for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const SLACK: f64 = 1e-10;
    const ROUNDING: f64 = 1e-15;

    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    fn to_f64(self) -> f64 {
        self
    }

    fn to_double(self) -> Double {
        self.into()
    }

    fn difference(a: Double, b: Double) -> Self {
        (a.high - b.high) + (a.low - b.low)
    }

    /// The sign is exact.
    #[inline]
    fn orient(a: Point<Self>, b: Point<Self>, c: Point<Self>) -> f64 {
        crate::domain::predicates::orient(a.into(), b.into(), c.into())
    }
}

impl Real for Double {
    const ZERO: Self = Double { high: 0.0, low: 0.0 };
    const ONE: Self = Double { high: 1.0, low: 0.0 };
    const SLACK: f64 = 1e-25;
    const ROUNDING: f64 = 1e-30;

    fn sqrt(self) -> Self {
        Double::sqrt(self)
    }

    fn to_f64(self) -> f64 {
        self.high
    }

    fn to_double(self) -> Double {
        self
    }

    fn difference(a: Double, b: Double) -> Self {
        a - b
    }

    /// Rounded, which is enough: a retry perturbs every point by far more than the error.
    fn orient(a: Point<Self>, b: Point<Self>, c: Point<Self>) -> f64 {
        let [u, v] =
            [b, c].map(|to| [(to.x, a.x), (to.y, a.y)].map(|(to, from)| f64::difference(to, from)));
        let (left, right) = (u[0] * v[1], u[1] * v[0]);
        // With so little cancellation, `f64` has the sign and six digits.
        if (left - right).abs() > 1e-9 * (left + right).abs() {
            return left - right;
        }
        (b - a).cross(c - a).high
    }
}
