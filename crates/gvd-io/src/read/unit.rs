//! A drawing's unit of length.

use std::str::FromStr;

use dxf::enums::Units;

use crate::{Error, Result};

/// With its symbol, its name and its length in metres.
const KNOWN: [(Units, &str, &str, f64); 10] = [
    (Units::Millimeters, "mm", "millimetres", 0.001),
    (Units::Centimeters, "cm", "centimetres", 0.01),
    (Units::Decimeters, "dm", "decimetres", 0.1),
    (Units::Meters, "m", "metres", 1.0),
    (Units::Kilometers, "km", "kilometres", 1000.0),
    (Units::Inches, "in", "inches", 0.0254),
    (Units::Feet, "ft", "feet", 0.3048),
    (Units::USSurveyFeet, "us-ft", "US survey feet", 1200.0 / 3937.0),
    (Units::Yards, "yd", "yards", 0.9144),
    (Units::Miles, "mi", "miles", 1609.344),
];

/// A unit of length, made from its symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub(super) name: &'static str,
    pub(super) metres: f64,
}

impl Unit {
    pub(super) fn symbol(self) -> Option<&'static str> {
        KNOWN.iter().find(|known| known.2 == self.name).map(|known| known.1)
    }

    pub(super) fn of(units: Units) -> Option<Self> {
        KNOWN.iter().find(|known| known.0 == units).map(|&(.., name, metres)| Self { name, metres })
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(symbol: &str) -> Result<Self> {
        let known = KNOWN.iter().find(|known| known.1.eq_ignore_ascii_case(symbol));
        let fault = || Error::new(format!("give one of {}", KNOWN.map(|known| known.1).join(", ")));
        known.and_then(|known| Self::of(known.0)).ok_or_else(fault)
    }
}
