//! An arc of a bisector: its points, its chords and its area.
//!
//! Around its centre, a hyperbola is (a cosh τ, b sinh τ). Around its apex, a parabola is
//! (τ², bτ). Halving an arc in τ gives the point that is farthest from its chord, so the error of
//! each chord is known exactly.

use super::{Double, Point, Real};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conic {
    ends: [Point; 2],
    shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    /// `sweep` is the change in τ from one end to the other, without its sign.
    Hyperbola { centre: Point, sweep: Sweep },
    /// `sag` leads from the middle of the chord to that of the arc.
    Parabola { sag: Point },
}

/// A hyperbolic angle, as the two functions of it that halving needs.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Sweep {
    sinh: f64,
    cosh: f64,
}

impl Sweep {
    /// From one angle to another, given their sinh.
    fn between(a: f64, b: f64) -> Self {
        let [first, second] = [b * (1.0 + a * a).sqrt(), a * (1.0 + b * b).sqrt()];
        let sinh =
            if a * b > 0.0 { (b - a) * (b + a) / (first + second) } else { first - second }.abs();
        Self { sinh, cosh: (1.0 + sinh * sinh).sqrt() }
    }

    fn half(self) -> Self {
        let cosh = (0.5 + 0.5 * self.cosh).sqrt();
        Self { sinh: self.sinh / (2.0 * cosh), cosh }
    }

    /// cosh - 1, without cancellation.
    fn excess(self) -> f64 {
        self.sinh * self.sinh / (1.0 + self.cosh)
    }

    fn angle(self) -> f64 {
        (self.sinh + self.excess()).ln_1p()
    }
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
        let sweep = Sweep::between(sinh(ends[0]), sinh(ends[1]));
        Self { ends, shape: Shape::Hyperbola { centre: (left + right) * 0.5, sweep } }
    }

    /// An arc on one arm of a parabola that opens toward the unit vector `axis`.
    pub fn parabola(focus: Point, axis: Point, ends: [Point; 2]) -> Self {
        // 2τ² is the distance from the focus plus the height over it, however thin the parabola.
        let [from, to] = ends.map(|end| {
            let (step, height) = (end - focus, axis.dot(end - focus));
            match height < 0.0 {
                true => axis.cross(step).abs() / (step.length() - height).sqrt(),
                false => (step.length() + height).sqrt(),
            }
        });
        Self { ends, shape: Shape::Parabola { sag: axis * (-(to - from).powi(2) / 8.0) } }
    }

    pub fn straight(ends: [Point; 2]) -> Self {
        Self { ends, shape: Shape::Parabola { sag: Point::default() } }
    }

    pub fn ends(&self) -> [Point; 2] {
        self.ends
    }

    /// The same arc after a change of scale.
    pub fn scaled(self, factor: f64) -> Self {
        let shape = match self.shape {
            Shape::Hyperbola { centre, sweep } => {
                Shape::Hyperbola { centre: centre * factor, sweep }
            }
            Shape::Parabola { sag } => Shape::Parabola { sag: sag * factor },
        };
        Self { ends: self.ends.map(|end| end * factor), shape }
    }

    /// The point at a share of the way in τ.
    pub fn point_at(&self, share: f64) -> Point {
        let [start, end] = self.ends;
        match (share, self.shape) {
            (0.0, _) => start,
            (1.0, _) => end,
            (_, Shape::Parabola { sag }) => {
                start + (end - start) * share + sag * (4.0 * share * (1.0 - share))
            }
            (_, Shape::Hyperbola { centre, sweep }) => {
                let sweep = sweep.angle();
                let weight = |share: f64| {
                    if sweep > 1e-9 { (sweep * share).sinh() / sweep.sinh() } else { share }
                };
                centre + ((start - centre) * weight(1.0 - share) + (end - centre) * weight(share))
            }
        }
    }

    /// The area between the arc and its chord that the face on its left gains.
    pub fn bulge(&self) -> f64 {
        let [start, end] = self.ends;
        let (centre, sweep) = match self.shape {
            Shape::Hyperbola { centre, sweep } => (centre, sweep),
            Shape::Parabola { sag } => return sag.cross(end - start) * 2.0 / 3.0,
        };
        // The triangle with the centre is ab sinh(sweep) / 2, and the sector ab sweep / 2.
        let share = match sweep.sinh * sweep.sinh {
            square @ ..1e-4 => square * (1.0 / 6.0 - square * (3.0 / 40.0 - square * 5.0 / 112.0)),
            _ => 1.0 - sweep.angle() / sweep.sinh,
        };
        (centre - start).cross(end - start) / 2.0 * share
    }

    /// The two halves, and how far the point between them is from the chord.
    pub fn halves(&self) -> ([Self; 2], f64) {
        let [start, end] = self.ends;
        let (chord, middle) = (end - start, (start + end) * 0.5);
        let (shift, shape) = match self.shape {
            Shape::Hyperbola { centre, sweep } => {
                let sweep = sweep.half();
                (
                    (centre - middle) * (sweep.excess() / sweep.cosh),
                    Shape::Hyperbola { centre, sweep },
                )
            }
            Shape::Parabola { sag } => (sag, Shape::Parabola { sag: sag * 0.25 }),
        };
        let half = |ends| Self { ends, shape };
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
