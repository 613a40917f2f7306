//! Left and right.

use std::cmp::Ordering;

/// A side, as seen by someone who moves forward. Mirror-image cases share their code through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hand {
    Left,
    Right,
}

impl Hand {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// Whether a turn, `Greater` to the left, is a strict turn to this side.
    pub fn is_turn(self, turn: Ordering) -> bool {
        match self {
            Self::Left => turn.is_gt(),
            Self::Right => turn.is_lt(),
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
