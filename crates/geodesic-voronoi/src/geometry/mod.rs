//! Points, lines and bisectors, in either of two precisions.

mod anchor;
mod bisector;
mod double;
mod line;
mod point;
mod real;

pub(crate) use anchor::Anchor;
pub(crate) use bisector::Bisector;
pub(crate) use double::Double;
pub(crate) use line::Line;
pub(crate) use point::Point;
pub(crate) use real::{Real, ordered};

/// A side, as seen by someone who moves forward. Mirror-image cases share their code through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hand {
    Left,
    Right,
}

impl Hand {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// Whether a signed area, positive for a left turn, is a strict turn to this side.
    pub fn is_turn(self, area: f64) -> bool {
        match self {
            Self::Left => area > 0.0,
            Self::Right => area < 0.0,
        }
    }

    /// The pair with `this` on this side and `other` on the other.
    pub fn pair<T>(self, this: T, other: T) -> [T; 2] {
        match self {
            Self::Left => [this, other],
            Self::Right => [other, this],
        }
    }
}

impl std::ops::Not for Hand {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

impl<T> std::ops::Index<Hand> for [T; 2] {
    type Output = T;

    fn index(&self, hand: Hand) -> &T {
        &self[hand as usize]
    }
}

impl<T> std::ops::IndexMut<Hand> for [T; 2] {
    fn index_mut(&mut self, hand: Hand) -> &mut T {
        &mut self[hand as usize]
    }
}
