//! A directed segment, and where rays and bisectors cross its line.

use super::{Anchor, Hand, Point, Real};

/// Positions on the line are 0 at `from` and 1 at `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<T> {
    pub from: Point<T>,
    pub to: Point<T>,
}

impl<T: Real> Line<T> {
    pub fn at(&self, position: T) -> Point<T> {
        if position == T::ONE { self.to } else { self.from + (self.to - self.from) * position }
    }

    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// A side of a triangle, directed as its chain is walked toward `hand`.
    pub fn toward(&self, hand: Hand) -> Self {
        if hand == Hand::Left { *self } else { self.reversed() }
    }

    /// Proportional to the distance to the left of the line.
    pub fn height(&self, point: Point<T>) -> T {
        (self.to - self.from).cross(point - self.from)
    }

    pub fn position(&self, point: Point<T>) -> T {
        let along = self.to - self.from;
        (point - self.from).dot(along) / along.dot(along)
    }

    /// Positive for a point on the left, negative for one on the right.
    pub fn side_of(&self, point: Point<T>) -> f64 {
        T::orient(self.from, self.to, point)
    }

    /// Whether `point` is on the line, up to the rounding of a point in the frame.
    pub fn nearly_holds(&self, point: Point<T>) -> bool {
        self.height(point).abs().to_f64() <= T::ROUNDING * (self.to - self.from).length().to_f64()
    }

    /// Whether the segment, seen from `eye`, is too narrow to tell its points apart by direction.
    pub fn is_edge_on(&self, eye: Point<T>) -> bool {
        let lengths = [self.from, self.to].map(|end| (end - eye).rounded().length());
        self.side_of(eye).abs() <= 16.0 * T::ROUNDING * (lengths[0] + lengths[1])
    }

    /// Where the line through `origin` along `direction` crosses. Not finite if it is parallel.
    pub fn crossing(&self, origin: Point<T>, direction: Point<T>) -> T {
        (origin - self.from).cross(direction) / (self.to - self.from).cross(direction)
    }

    /// The one position, if any, before which `leader` is nearer and after which `rival` is.
    ///
    /// Measure x from the foot of the leader, at height h and distance r. With the rival's foot at
    /// x = d and a delay of k, equal distance reads `k r + d x = m`. Squared, it has the roots
    /// `(m d ± k s) / (d² - k²)`, and the leader falls behind at the one with the minus sign.
    pub fn takeover(&self, leader: &Anchor<T>, rival: &Anchor<T>) -> Option<T> {
        // The later anchor is the nearer to the crossing, and measuring from it loses no digits.
        // Seen from the other end of the line it is the leader.
        let (along, leader, rival, sign) = if rival.weight > leader.weight {
            (self.from - self.to, rival, leader, -T::ONE)
        } else {
            (self.to - self.from, leader, rival, T::ONE)
        };
        // All lengths are multiplied by that of the segment.
        let (foot, gap) = (leader.at - self.from, rival.at - leader.at);
        let (scale, delay) = (along.dot(along), leader.delay(rival));
        let (d, h, rise) = (gap.dot(along), along.cross(foot), along.cross(gap));
        let half = T::from(0.5);
        let x = if delay == T::ZERO {
            (d > T::ZERO).then(|| (d + rise * (rise + h + h) / d) * half)?
        } else {
            let k = delay * scale.sqrt();
            let leading = (d - k) * (d + k);
            let m = (leading + rise * (rise + h + h)) * half;
            let s = (m * m + leading * h * h).sqrt();
            // r = (m² + d² h²) / (d s + k m) must be positive.
            (d * s + k * m > T::ZERO).then_some(())?;
            if m * d > T::ZERO {
                (m - k * h) * (m + k * h) / (m * d + k * s)
            } else {
                (m * d - k * s) / leading
            }
        };
        Some(sign * (foot.dot(along) + x) / scale)
    }

    /// Where in `start..=end` the `rival` takes over, given that `leader` is nearer at `start`.
    ///
    /// The comparison at `end` has the last word, so neighbouring intervals agree.
    pub fn takeover_within(
        &self,
        leader: &Anchor<T>,
        rival: &Anchor<T>,
        start: T,
        end: T,
    ) -> Option<T> {
        if rival.beats(leader, self.at(end)) {
            return Some(self.takeover(leader, rival).unwrap_or(start).within(start, end));
        }
        // Only the anchor that starts later can win the middle of a line and neither end.
        if rival.weight > leader.weight {
            let entry = self.takeover(leader, rival).filter(|&x| start < x && x < end)?;
            return self.takeover(rival, leader).is_some_and(|exit| exit > entry).then_some(entry);
        }
        None
    }
}
