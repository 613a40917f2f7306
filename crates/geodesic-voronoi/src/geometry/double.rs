//! Double-double arithmetic (Dekker 1971): about 104 bits, the same on every processor.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The unevaluated sum of two floats, with `low` at most half a unit in the last place of `high`.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Double {
    pub high: f64,
    pub low: f64,
}

impl Double {
    /// The exact sum.
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// The nearest value in `low..=high`; `low` for NaN.
    pub fn clamp(self, low: Self, high: Self) -> Self {
        if self > high {
            high
        } else if self > low {
            self
        } else {
            low
        }
    }

    pub fn sqrt(self) -> Self {
        let root = self.high.sqrt();
        if root == 0.0 {
            return root.into();
        }
        ordered_sum(root, (self - exact_product(root, root)).high / (2.0 * root))
    }
}

/// The exact sum, given that `large` is no smaller in magnitude than `small`.
fn ordered_sum(large: f64, small: f64) -> Double {
    let high = large + small;
    Double { high, low: small - (high - large) }
}

fn exact_product(a: f64, b: f64) -> Double {
    let halves = |value: f64| {
        let spread = value * 134_217_729.0; // 2^27 + 1
        let upper = spread - (spread - value);
        (upper, value - upper)
    };
    let (high, (a1, a2), (b1, b2)) = (a * b, halves(a), halves(b));
    Double { high, low: ((a1 * b1 - high) + a1 * b2 + a2 * b1) + a2 * b2 }
}

impl From<f64> for Double {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Add for Double {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let highs = Double::sum(self.high, other.high);
        ordered_sum(highs.high, highs.low + (self.low + other.low))
    }
}

impl Neg for Double {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Double {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let highs = exact_product(self.high, other.high);
        ordered_sum(highs.high, highs.low + (self.high * other.low + self.low * other.high))
    }
}

impl Div for Double {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        ordered_sum(first, (self - other * first.into()).high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use super::Double;

    #[test]
    fn keeps_thirty_digits() {
        let (two, three) = (Double::from(2.0), Double::from(3.0));
        assert!((two.sqrt() * two.sqrt() - two).high.abs() < 1e-30);
        assert!((two / three * three - two).high.abs() < 1e-30);
        assert_eq!((two + 1e-25.into() - two).high, 1e-25);
    }
}
