//! The exact change of scale under which all geometry is computed.

use geo_types::Coord;

/// Frame coordinates below this (2^-200) count as zero. All others are multiples of 2^-252, so a
/// product of four differences cannot underflow and the predicates stay exact.
const NEGLIGIBLE: f64 = power_of_two(-200);

/// How far rounding alone may have moved a point, in the frame: 8 ulps of the largest coordinate.
pub(crate) const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Scaling by the power of two that brings the domain's largest coordinate into `[1, 2)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    scale: f64,
    inverse: f64,
}

impl Frame {
    pub fn fitting(largest_coordinate: f64) -> Self {
        let exponent = ((largest_coordinate.to_bits() >> 52) as i32 - 1023).clamp(-1022, 1022);
        Self { scale: power_of_two(exponent), inverse: power_of_two(-exponent) }
    }

    /// The user's length is the length in the frame times this.
    pub fn scale(self) -> f64 {
        self.scale
    }

    pub fn inward(self, point: Coord) -> Coord {
        flushed(point * self.inverse)
    }

    pub fn outward(self, point: Coord) -> Coord {
        point * self.scale
    }
}

/// `point`, with negligible coordinates set to zero.
pub(crate) fn flushed(point: Coord) -> Coord {
    let flush = |value: f64| if value.abs() < NEGLIGIBLE { value * 0.0 } else { value };
    Coord { x: flush(point.x), y: flush(point.y) }
}

pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
