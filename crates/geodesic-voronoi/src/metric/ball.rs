//! Numbers that carry a bound on their error, so that a sign is either certain or in doubt.
//!
//! A ball stands for a true value within `radius` of `middle`. With a and b the middles, r and s the
//! radii, and u the relative error of one operation, the radius of a result is at most:
//!
//! | result | radius |
//! |---|---|
//! | a ± b | r + s + u(\|a\| + \|b\|); in `f64`, r + s + u\|a ± b\| |
//! | ab | \|a\|s + \|b\|r + rs + u\|ab\| |
//! | a / b | (r + \|a / b\|s) / (\|b\| - s) + u\|a / b\|, and unbounded if s ≥ \|b\| |
//! | √a | r / √a + u√a, since \|√x - √a\| = \|x - a\| / (√x + √a); √(a + r) if r ≥ a |
//!
//! Radii are themselves rounded, by 2^-53 an operation. `MARGIN` covers that.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::geometry::{Double, Real};

pub(super) const MARGIN: f64 = 1.0 + 1.0 / (1 << 20) as f64;

/// More than a product can lose by underflow.
const UNDERFLOW: f64 = 1e-270;

/// A stage could not tell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doubt;

pub(super) trait Number: Real {
    /// The sign of the true value. A true zero is always in doubt.
    fn sign(self) -> Result<Ordering, Doubt>;
    fn half(self) -> Self;
    /// The nearest `f64`, with a bound on its distance from the true value.
    fn rounded(self) -> Ball<f64>;
}

pub(super) trait Float: Real + From<f64> {
    const UNIT: f64;
    /// The nearest `f64`, and the rest.
    fn parts(self) -> [f64; 2];
    /// What `UNIT` is relative to in a sum.
    fn scale_of_sum(operands: [Self; 2], sum: Self) -> f64;

    fn nearest(self) -> f64 {
        self.parts()[0]
    }

    fn size(self) -> f64 {
        self.nearest().abs()
    }
}

impl Float for f64 {
    const UNIT: f64 = f64::EPSILON / 2.0;

    fn parts(self) -> [f64; 2] {
        [self, 0.0]
    }

    fn scale_of_sum(_: [Self; 2], sum: Self) -> f64 {
        sum.abs()
    }
}

impl Float for Double {
    /// 16 · 2^-106. Joldes, Muller and Popescu (2017) bound these methods by 15 · 2^-106 at worst.
    const UNIT: f64 = 4.0 * f64::EPSILON * f64::EPSILON;

    fn parts(self) -> [f64; 2] {
        [self.high, self.low]
    }

    fn scale_of_sum([a, b]: [Self; 2], _: Self) -> f64 {
        a.size() + b.size()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball<T> {
    pub middle: T,
    pub radius: f64,
}

/// A radius in half the space.
#[inline]
pub(super) fn round_up(radius: f64) -> f32 {
    (radius * MARGIN) as f32 + f32::MIN_POSITIVE
}

impl<T: Float> Ball<T> {
    pub fn exact(middle: T) -> Self {
        Self { middle, radius: 0.0 }
    }
}

impl<T: Float> Add for Ball<T> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let middle = self.middle + other.middle;
        let rounding = T::UNIT * T::scale_of_sum([self.middle, other.middle], middle);
        Self { middle, radius: self.radius + other.radius + rounding }
    }
}

impl<T: Float> Neg for Ball<T> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { middle: -self.middle, ..self }
    }
}

impl<T: Float> Sub for Ball<T> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Float> Mul for Ball<T> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.middle.size(), other.middle.size());
        let radius = a * (other.radius + T::UNIT * b) + self.radius * (b + other.radius);
        Self { middle: self.middle * other.middle, radius: radius + UNDERFLOW }
    }
}

impl<T: Float> Div for Ball<T> {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let middle = self.middle / other.middle;
        let least = (other.middle.size() - other.radius * MARGIN).max(0.0);
        let spread = (self.radius + UNDERFLOW + middle.size() * other.radius) / least;
        Self { middle, radius: spread + T::UNIT * middle.size() }
    }
}

impl<T: Float> Real for Ball<T> {
    #[inline]
    fn sqrt(self) -> Self {
        if self.middle.nearest() > self.radius {
            let middle = self.middle.sqrt();
            Self { middle, radius: self.radius / middle.size() + T::UNIT * middle.size() }
        } else {
            Self { middle: 0.0.into(), radius: (self.middle.size() + self.radius).sqrt() }
        }
    }
}

impl<T: Float> Number for Ball<T> {
    #[inline]
    fn sign(self) -> Result<Ordering, Doubt> {
        match self.middle.nearest() {
            value if value > self.radius * MARGIN => Ok(Ordering::Greater),
            value if -value > self.radius * MARGIN => Ok(Ordering::Less),
            _ => Err(Doubt),
        }
    }

    #[inline]
    fn half(self) -> Self {
        Self { middle: self.middle * 0.5.into(), radius: self.radius * 0.5 }
    }

    #[inline]
    fn rounded(self) -> Ball<f64> {
        let [middle, rest] = self.middle.parts();
        Ball { middle, radius: self.radius + rest.abs() }
    }
}
