//! The colours of all pictures.

use std::fmt;

/// An sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(u32);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// Paul Tol's "light" scheme, which is distinct under the common colour blindnesses, made a fifth
/// lighter for the words on it.
pub(crate) const PALETTE: [Colour; 7] = [
    Colour(0x92bbe4),
    Colour(0xf1a085),
    Colour(0xf1e4a0),
    Colour(0x69c9ad),
    Colour(0xffbbc9),
    Colour(0xade4ff),
    Colour(0xc9d65c),
];
/// From little to much. It darkens all the way, so that it reads in grey too.
const RAMP: [Colour; 5] =
    [Colour(0xfbfad6), Colour(0xc3e6b2), Colour(0x7fcbc0), Colour(0x5aa2cc), Colour(0x6b74b8)];
pub(crate) const PAPER: Colour = Colour(0xffffff);
pub(crate) const GROUND: Colour = Colour(0xe8e8e8);
pub(crate) const OBSTACLE: Colour = Colour(0x8a8f98);
pub(crate) const INK: Colour = Colour(0x1f2933);
pub(crate) const CONTOUR: Colour = Colour(0x4d5966);
pub(crate) const ROUTE: Colour = Colour(0x882255);
/// A site that is a line.
pub const SITE_LINE: Colour = Colour(0x0b5cad);
/// What lies beyond a limit. All else then pales.
pub const BEYOND: Colour = Colour(0xe3201b);
/// What reaches no site at all, beside that.
pub(crate) const CUT_OFF: Colour = Colour(0x6d0a12);

impl Colour {
    /// What it becomes beside an alarm: pale, and with no red in it.
    pub(crate) fn faded(self) -> Self {
        let calm = match PALETTE.iter().position(|&colour| colour == self) {
            Some(1) => Self(0xb4a5e0),
            Some(4) => Self(0xb0b8c0),
            _ => self,
        };
        calm.towards(PAPER, 0.45)
    }

    /// That of a site that is a polygon, in a cell of this colour.
    pub(crate) fn shaded(self) -> Self {
        self.towards(INK, 0.35)
    }

    /// `share` of the way to `other`.
    fn towards(self, other: Self, share: f64) -> Self {
        let (from, to) = (self.0.to_be_bytes(), other.0.to_be_bytes());
        let mix =
            |k: usize| (f64::from(from[k]) * (1.0 - share) + f64::from(to[k]) * share).round();
        Self(u32::from_be_bytes([0, 1, 2, 3].map(|k| mix(k) as u8)))
    }

    /// The colour of one of `count` classes in order.
    pub(crate) fn ranked(index: usize, count: usize) -> Self {
        // Two or three classes need no dark end to be told apart.
        let place = index as f64 / (count.max(4) - 1) as f64 * (RAMP.len() - 1) as f64;
        let stop = (place as usize).min(RAMP.len() - 2);
        RAMP[stop].towards(RAMP[stop + 1], place - stop as f64)
    }
}
