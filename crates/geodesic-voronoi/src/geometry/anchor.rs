//! The last bend of a shortest path, and distances through it.

use super::{Double, Point, Real};

/// A site, or a corner at which paths from one site bend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor<T> {
    pub at: Point<T>,
    /// The distance from the site. Chains get 10^6 links long, so the sum is always a `Double`.
    pub weight: Double,
    /// The place of the anchor before this one on the path; `NONE` for a site.
    pub parent: u32,
    /// Where it stands: a corner's number, or the number of corners plus a source's number.
    pub place: u32,
}

impl<T: Real> Anchor<T> {
    /// How much later than `other` this anchor starts.
    pub fn delay(&self, other: &Self) -> T {
        T::difference(self.weight, other.weight)
    }

    /// The length of the path to `point` through this anchor.
    pub fn distance(&self, point: Point<T>) -> Double {
        self.weight + (point - self.at).length().to_double()
    }

    /// The anchor of paths from this one that bend at `point`.
    pub fn child(&self, point: Point<T>, place: u32) -> Self {
        Self { at: point, weight: self.distance(point), parent: self.place, place }
    }

    /// A corner may be reached by several routes, which the weights tell apart.
    pub fn is_child_of(&self, other: &Self) -> bool {
        self.parent == other.place && self.weight == other.distance(self.at)
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.place == other.place && self.weight == other.weight
    }

    /// Whether `point` is reached strictly sooner through this anchor than through `other`.
    pub fn beats(&self, other: &Self, point: Point<T>) -> bool {
        // A difference of squares keeps its digits when the anchors are close together.
        let (mine, theirs) = (point - self.at, point - other.at);
        let squares = (other.at - self.at).dot(mine + theirs);
        let delay = self.delay(other);
        if delay == T::ZERO {
            return squares < T::ZERO;
        }
        let lengths = mine.length() + theirs.length();
        if lengths == T::ZERO { delay < T::ZERO } else { squares + delay * lengths < T::ZERO }
    }
}
