//! Numbers with twice the precision of `f64`.

use std::ops::{Add, Div, Mul, Sub};

/// A rounded value and what the rounding left over.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wide(pub f64, pub f64);

impl Wide {
    /// The exact sum.
    pub fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }

    pub fn sqrt(self) -> Self {
        let root = self.0.sqrt();
        if root == 0.0 {
            self
        } else {
            Self::sum(root, (self - Self::product(root, root)).0 / (2.0 * root))
        }
    }

    /// The exact product.
    pub fn product(a: f64, b: f64) -> Self {
        Self(a * b, a.mul_add(b, -(a * b)))
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let high = Self::sum(self.0, other.0);
        Self::sum(high.0, high.1 + (self.1 + other.1))
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self(-other.0, -other.1)
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let high = Self::product(self.0, other.0);
        Self::sum(high.0, high.1 + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let high = self.0 / other.0;
        Self::sum(high, (self - other * high.into()).0 / other.0)
    }
}
