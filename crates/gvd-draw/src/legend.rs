//! What the colours and lines of a picture mean.

use crate::colour::Colour;

#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    /// What the classes measure.
    pub heading: String,
    pub classes: Vec<Entry>,
    /// All that is no class.
    pub others: Vec<Entry>,
}

pub(crate) type Entry = (Symbol, String);

#[derive(Clone, Debug)]
pub(crate) enum Symbol {
    /// One colour, or a strip of several.
    Area(Vec<Colour>),
    /// With its width.
    Line(Colour, f64),
    Dot(Colour),
}

impl Symbol {
    pub fn area(colour: Colour) -> Self {
        Self::Area(vec![colour])
    }

    /// In pixels.
    pub fn width(&self) -> f64 {
        match self {
            Self::Area(colours) if colours.len() > 1 => 120.0,
            Self::Dot(_) => 10.0,
            _ => 20.0,
        }
    }
}
