//! A hyperbolic arc between two subcells: its chords and its area.
//!
//! Around its centre, the hyperbola is (a cosh τ, b sinh τ). Halving an arc in τ gives the point
//! that is farthest from its chord, so the error of each chord is known exactly.

use super::Face;
use crate::geometry::Point;

#[derive(Clone, Copy)]
pub(crate) struct Conic {
    centre: Point,
    ends: [Point; 2],
    /// The change in τ from one end to the other, without its sign.
    sweep: f64,
}

impl Conic {
    /// `None` if the edge between the `faces` on its left and right is straight.
    pub fn new([left, right]: [&Face; 2], ends: [Point; 2]) -> Option<Self> {
        let (delay, gap) = ((left.weight - right.weight).high, right.anchor - left.anchor);
        if delay == 0.0 || ends[0] == ends[1] {
            return None;
        }
        let span = gap.length();
        let minor = ((span - delay) * (span + delay)).sqrt();
        if minor.is_nan() || minor == 0.0 {
            return None;
        }
        let [start, end] = ends.map(|point| {
            // A thin hyperbola has lost the digits of b, but its edges keep to one arm.
            let sinh = if minor > 0.02 * span {
                2.0 * gap.cross(point - left.anchor) / (span * minor)
            } else {
                let radii = (point - left.anchor).length() + (point - right.anchor).length();
                ((radii - span) * (radii + span)).max(0.0).sqrt() / span
            };
            sinh.asinh()
        });
        let centre = (left.anchor + right.anchor) * 0.5;
        Some(Self { centre, ends, sweep: (end - start).abs() })
    }

    /// The area between the arc and its chord that the face on its left gains.
    pub fn bulge(&self) -> f64 {
        // The triangle with the centre is ab sinh(sweep) / 2, and the sector ab sweep / 2.
        let (sweep, [start, end]) = (self.sweep, self.ends);
        let share = if sweep < 1e-2 {
            sweep * sweep / 6.0 * (1.0 - 7.0 * sweep * sweep / 60.0)
        } else {
            1.0 - sweep / sweep.sinh()
        };
        (self.centre - start).cross(end - start) / 2.0 * share
    }

    /// The two halves, and how far the point between them is from the chord.
    pub fn halves(&self) -> ([Self; 2], f64) {
        let [start, end] = self.ends;
        let (chord, middle) = (end - start, (start + end) * 0.5);
        // 1 - 1 / cosh(sweep / 2), without cancellation.
        let quarter = (self.sweep / 4.0).sinh().powi(2);
        let shift = (self.centre - middle) * (2.0 * quarter / (1.0 + 2.0 * quarter));
        let half = |ends| Self { ends, sweep: self.sweep / 2.0, ..*self };
        let apex = middle + shift;
        ([half([start, apex]), half([apex, end])], chord.cross(shift).abs() / chord.length())
    }

    /// By Richardson's extrapolation from chords, each within a ten-thousandth of its length.
    pub fn length(&self) -> f64 {
        let chord = |conic: &Self| (conic.ends[1] - conic.ends[0]).length();
        let (halves, error) = self.halves();
        if error > 1e-4 * chord(self) {
            return halves.iter().map(Self::length).sum();
        }
        (4.0 * halves.iter().map(chord).sum::<f64>() - chord(self)) / 3.0
    }

    /// Appends the points between the ends, so that no chord strays by more than `tolerance`.
    /// Each halving quarters the error, which bounds the depth.
    pub fn flatten(&self, tolerance: f64, points: &mut Vec<Point>) {
        let ([first, second], error) = self.halves();
        if error > tolerance {
            first.flatten(tolerance, points);
            points.push(second.ends[0]);
            second.flatten(tolerance, points);
        }
    }

    /// About how many points `flatten` makes.
    pub fn point_count(&self, tolerance: f64) -> f64 {
        1.5 * (self.halves().1 / tolerance).sqrt().floor().max(0.0)
    }
}
