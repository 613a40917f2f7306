//! A hyperbolic arc of a bisector: its points, its chords and its area.
//!
//! Around its centre, the hyperbola is (a cosh τ, b sinh τ). Halving an arc in τ gives the point
//! that is farthest from its chord, so the error of each chord is known exactly.

use super::{Double, Point, Real};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conic {
    centre: Point,
    ends: [Point; 2],
    /// The change in τ from one end to the other, without its sign.
    sweep: f64,
}

/// sinh τ from the height of a point over the axis. It loses digits if the hyperbola is thin.
fn sinh_by_height([left, right]: [Point; 2], point: Point, span: f64, minor: f64) -> f64 {
    2.0 * (right - left).cross(point - left) / (span * minor)
}

/// span² sinh² τ from the sum of the distances to the foci. It loses digits near the apex.
fn square_by_radii<T: Real>(radii: T, span: T) -> T {
    (radii - span) * (radii + span)
}

impl Conic {
    /// The arc between two `foci`, of which the left starts later by `delay`. `None` if it is
    /// straight. An arc of a thin hyperbola must keep to one arm.
    pub fn new(foci @ [left, right]: [Point; 2], delay: f64, ends: [Point; 2]) -> Option<Self> {
        if delay == 0.0 || ends[0] == ends[1] {
            return None;
        }
        let span = (right - left).length();
        let minor = square_by_radii(span, delay).sqrt();
        if minor.is_nan() || minor == 0.0 {
            return None;
        }
        Some(Self::from_sinh(foci, ends, |point| match minor > 0.02 * span {
            true => sinh_by_height(foci, point, span, minor),
            false => {
                let radii = (point - left).length() + (point - right).length();
                square_by_radii(radii, span).max(0.0).sqrt() / span
            }
        }))
    }

    /// The same for any arc, straight or with both arms, at the cost of doubled precision.
    pub fn careful(foci: [Point; 2], delay: Double, ends: [Point; 2]) -> Self {
        let [left, right] = foci.map(Point::doubled);
        let span = (right - left).length();
        let minor = square_by_radii(span, delay).high.max(0.0).sqrt();
        Self::from_sinh(foci, ends, |point| {
            let radii = (point.doubled() - left).length() + (point.doubled() - right).length();
            let sinh = square_by_radii(radii, span).high.max(0.0).sqrt() / span.high;
            let signed = sinh_by_height(foci, point, span.high, minor);
            if minor > span.high * sinh { signed } else { sinh.copysign(signed) }
        })
    }

    fn from_sinh([left, right]: [Point; 2], ends: [Point; 2], sinh: impl Fn(Point) -> f64) -> Self {
        let sweep = (sinh(ends[1]).asinh() - sinh(ends[0]).asinh()).abs();
        Self { centre: (left + right) * 0.5, ends, sweep }
    }

    pub fn ends(&self) -> [Point; 2] {
        self.ends
    }

    /// The same arc after a change of scale.
    pub fn scaled(self, factor: f64) -> Self {
        Self { centre: self.centre * factor, ends: self.ends.map(|end| end * factor), ..self }
    }

    /// The point at a share of the way in τ.
    pub fn point_at(&self, share: f64) -> Point {
        let Self { centre, ends: [start, end], sweep } = *self;
        let weight =
            |share: f64| if sweep > 1e-9 { (sweep * share).sinh() / sweep.sinh() } else { share };
        match share {
            0.0 => start,
            1.0 => end,
            _ => centre + ((start - centre) * weight(1.0 - share) + (end - centre) * weight(share)),
        }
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
