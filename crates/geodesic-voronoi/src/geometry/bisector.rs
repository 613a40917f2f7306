//! The points equally far through two anchors: a straight line or one branch of a hyperbola.

use super::{Anchor, Hand, Point, Real};

/// A bisector in polar form around one of its anchors, the pole.
///
/// In the unit direction d it lies at the distance `reach / (gap · d + delay)`. So the inverse
/// distance is affine in d, and two bisectors around one pole meet where a line meets a circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bisector<T> {
    pub pole: Point<T>,
    /// From the pole to its rival.
    pub gap: Point<T>,
    /// How much later than its rival the pole starts.
    pub delay: T,
    /// `(gap² - delay²) / 2`, which is positive unless one anchor wins everywhere.
    reach: T,
}

impl<T: Real> Bisector<T> {
    pub fn new(pole: &Anchor<T>, rival: &Anchor<T>) -> Self {
        let (gap, delay) = (rival.at - pole.at, pole.delay(rival));
        let reach = (gap.dot(gap) - delay * delay) * T::from(0.5);
        Self { pole: pole.at, gap, delay, reach }
    }

    pub fn is_straight(&self) -> bool {
        self.delay == T::ZERO
    }

    /// The multiple of `direction` at which the bisector lies, or `None` if the pole wins for ever.
    pub fn multiple(&self, direction: Point<T>) -> Option<T> {
        let mut divisor = self.gap.dot(direction);
        if !self.is_straight() {
            divisor = divisor + self.delay * direction.length();
        }
        (divisor > T::ZERO).then(|| self.reach / divisor)
    }

    /// The point of the bisector in `direction` from the pole.
    pub fn toward(&self, direction: Point<T>) -> Option<Point<T>> {
        Some(self.pole + direction * self.multiple(direction)?)
    }

    /// A measure that grows along the bisector for a traveller with the pole on this `hand`.
    /// Both anchors give the same one.
    pub fn progress(&self, hand: Hand, point: Point<T>) -> T {
        let area = self.gap.cross(point - self.pole);
        if hand == Hand::Left { area } else { -area }
    }

    /// Whether a point at `progress` lies behind `start` by more than rounding explains.
    pub fn is_behind(&self, point: Point<T>, progress: T, start: T) -> bool {
        progress < start && {
            let size = |vector: Point<T>| (vector.x.abs() + vector.y.abs()).to_f64();
            let slack = T::SLACK * size(point - self.pole) + 16.0 * T::ROUNDING;
            (start - progress).to_f64() > size(self.gap) * slack
        }
    }

    /// The one point, if any, around which the regions of three anchors lie counterclockwise.
    pub fn vertex(anchors: [&Anchor<T>; 3]) -> Option<Point<T>> {
        // The latest anchor is the nearest to the vertex, and as the pole it loses no digits.
        let latest = (1..3)
            .fold(0, |best, k| if anchors[k].weight > anchors[best].weight { k } else { best });
        let [first, second] = [1, 2].map(|k| Self::new(anchors[latest], anchors[(latest + k) % 3]));
        let normal = second.gap * first.reach - first.gap * second.reach;
        if first.is_straight() && second.is_straight() {
            let area = first.gap.cross(second.gap);
            return (area > T::ZERO).then(|| first.pole - normal.turned() * (T::ONE / area));
        }
        // The direction d solves normal · d + shift = 0.
        let shift = second.delay * first.reach - first.delay * second.reach;
        let square = normal.dot(normal);
        let root = (square - shift * shift).sqrt();
        let direction = (normal.turned() * root + normal * shift) * (-T::ONE / square);
        // Of the two equal distances, take the one whose divisor lost fewer digits.
        let divisor = |curve: &Self| curve.gap.dot(direction) + curve.delay;
        let size = |curve: &Self| curve.gap.x.abs() + curve.gap.y.abs();
        let is_first =
            divisor(&first).abs() * size(&second) > divisor(&second).abs() * size(&first);
        let curve = if is_first { first } else { second };
        let radius = curve.reach / divisor(&curve);
        (divisor(&curve) > T::ZERO && radius >= T::ZERO).then(|| curve.pole + direction * radius)
    }
}
