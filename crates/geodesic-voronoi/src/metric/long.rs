//! Floats of 256 bits that live on the stack. Lattices and rows of sites tie to second order by the
//! thousand, and the wide stage would spend most of its time there allocating.
//!
//! Sums and products are cut off, which loses under 2^-252 of the larger operand or of the product.
//! Quotients and roots take three steps of Newton's method from `f64`. Each doubles the digits, so
//! what remains is the rounding of the last: under 2^-248.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::ball::{Ball, Float};
use crate::geometry::{Double, Real};

/// The value is ±0.`high` `low` · 2^`exponent`. The top bit is set unless it is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Long {
    high: u128,
    low: u128,
    exponent: i32,
    is_negative: bool,
}

const ZERO: Long = Long { high: 0, low: 0, exponent: i32::MIN / 4, is_negative: false };

/// Zero or infinite beyond the range of normal floats.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// The upper and the lower half.
fn product(a: u128, b: u128) -> (u128, u128) {
    let halves = |value: u128| (value >> 64, u128::from(value as u64));
    let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
    let first = a1 * b0 + ((a0 * b0) >> 64);
    let second = a0 * b1 + halves(first).1;
    (a1 * b1 + (first >> 64) + (second >> 64), a.wrapping_mul(b))
}

impl Long {
    pub fn ball(Double { high, low }: Double) -> Ball<Self> {
        Ball::exact(high.into()) + Ball::exact(low.into())
    }

    #[inline]
    fn normalised(self) -> Self {
        if self.high >> 127 == 1 { self } else { self.shifted_left() }
    }

    fn shifted_left(self) -> Self {
        match self.high.leading_zeros() {
            128 if self.low == 0 => ZERO,
            128 => Self { high: self.low, low: 0, ..self }.scaled(-128).normalised(),
            shift => {
                let high = self.high << shift | self.low >> (128 - shift);
                Self { high, low: self.low << shift, ..self }.scaled(-(shift as i32))
            }
        }
    }

    fn scaled(self, by: i32) -> Self {
        Self { exponent: self.exponent + by, ..self }
    }

    fn shifted_right(self, by: u32) -> (u128, u128) {
        match by {
            0 => (self.high, self.low),
            1..128 => (self.high >> by, self.low >> by | self.high << (128 - by)),
            _ => (0, self.high.checked_shr(by - 128).unwrap_or(0)),
        }
    }
}

impl From<f64> for Long {
    /// For a finite value.
    fn from(value: f64) -> Self {
        let (bits, is_negative) = (value.abs().to_bits(), value < 0.0);
        let (biased, fraction) = ((bits >> 52) as i32, bits & ((1 << 52) - 1));
        let high = u128::from(fraction | u64::from(biased > 0) << 52) << 75;
        Self { high, low: 0, exponent: biased.max(1) - 1022, is_negative }.normalised()
    }
}

impl Neg for Long {
    type Output = Self;

    fn neg(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }
}

impl Add for Long {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let size = |number: Self| (number.exponent, number.high, number.low);
        let (large, small) = if size(self) < size(other) { (other, self) } else { (self, other) };
        let (high, low) = small.shifted_right(large.exponent.abs_diff(small.exponent));
        if large.is_negative != small.is_negative {
            let (low, borrow) = large.low.overflowing_sub(low);
            return Self { high: large.high - high - u128::from(borrow), low, ..large }
                .normalised();
        }
        let (low, carry) = large.low.overflowing_add(low);
        let (high, first) = large.high.overflowing_add(high);
        let (high, second) = high.overflowing_add(carry.into());
        if first || second {
            Self { high: 1 << 127 | high >> 1, low: high << 127 | low >> 1, ..large }.scaled(1)
        } else {
            Self { high, low, ..large }
        }
    }
}

impl Sub for Long {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Long {
    type Output = Self;

    /// Leaving out the lower terms loses three units, of a product that is at least a quarter.
    fn mul(self, other: Self) -> Self {
        let (high, low) = product(self.high, other.high);
        let (low, first) = low.overflowing_add(product(self.high, other.low).0);
        let (low, second) = low.overflowing_add(product(self.low, other.high).0);
        let high = high + u128::from(first) + u128::from(second);
        let is_negative = self.is_negative != other.is_negative;
        Self { high, low, exponent: self.exponent + other.exponent, is_negative }.normalised()
    }
}

impl Div for Long {
    type Output = Self;

    /// Zero for a divisor of zero, whose ball is unbounded anyway.
    fn div(self, other: Self) -> Self {
        if other.high == 0 || self.high == 0 {
            return ZERO;
        }
        let divisor = other.scaled(-other.exponent);
        let step = |inverse: Self, _| inverse + inverse * (Self::from(1.0) - divisor * inverse);
        (self * (0..3).fold((1.0 / divisor.nearest()).into(), step)).scaled(-other.exponent)
    }
}

impl Real for Long {
    /// For a positive value.
    fn sqrt(self) -> Self {
        let square = self.scaled(-2 * (self.exponent / 2));
        let step = |inverse: Self, _| {
            inverse + (inverse * (Self::from(1.0) - square * inverse * inverse)).scaled(-1)
        };
        let inverse = (0..3).fold((1.0 / square.nearest().sqrt()).into(), step);
        (square * inverse).scaled(self.exponent / 2)
    }
}

impl Float for Long {
    /// 2^-246.
    const UNIT: f64 = f64::from_bits((1023 - 246) << 52);

    fn parts(self) -> [f64; 2] {
        let nearest = self.nearest();
        [nearest, if nearest.is_finite() { (self - nearest.into()).nearest() } else { nearest }]
    }

    fn scale_of_sum([a, b]: [Self; 2], _: Self) -> f64 {
        a.size() + b.size()
    }

    fn nearest(self) -> f64 {
        let size =
            (self.high >> 65) as i64 as f64 * power_of_two(-63) * power_of_two(self.exponent);
        if self.is_negative { -size } else { size }
    }
}
