//! What a point asks of its coordinates.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::Double;

pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    fn sqrt(self) -> Self;
}

impl Real for f64 {
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
}

impl Real for Double {
    fn sqrt(self) -> Self {
        Double::sqrt(self)
    }
}

/// An integer in the order of the float.
pub(crate) fn ordered(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// The float that [`ordered`] made an integer of.
pub(crate) fn unordered(value: i64) -> f64 {
    f64::from_bits((value ^ ((value >> 63) as u64 >> 1) as i64) as u64)
}
