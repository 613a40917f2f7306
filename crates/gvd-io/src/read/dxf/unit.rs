//! A drawing's unit of length.

use std::str::FromStr;

use dxf::enums::Units;

use crate::read::{Content, Context};
use crate::shape::Extent;
use crate::{Error, Layer, Notes, Result, rounded};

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
    name: &'static str,
    metres: f64,
}

impl Unit {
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

/// What a drawing's coordinates are multiplied by.
pub(super) fn scale(own: Units, wanted: Option<Unit>) -> Result<f64> {
    let fault = || Error::new("it names no unit to convert from; leave out --dxf-unit");
    wanted.map_or(Ok(1.0), |wanted| Ok(Unit::of(own).ok_or_else(fault)?.metres / wanted.metres))
}

pub(super) fn tell(own: Units, context: &Context, layer: &Layer, notes: &mut Notes) {
    let Some(own) = Unit::of(own) else {
        return notes.note("it names no usual unit, so distances are in those of its coordinates");
    };
    let used = context.reader.unit.unwrap_or(own);
    let Extent { low, high } = Extent::around(layer.geometries.iter().flatten());
    let size = (high.x - low.x).max(high.y - low.y);
    let other = context.plan.unit.filter(|&other| other != used);
    // Templates often leave millimetres in the header of a plan that is drawn in metres.
    if context.reader.content == Content::Polygons && size * used.metres < 0.5 {
        let (size, own, used) = (rounded(size), own.name, used.name);
        notes.warn(format_args!(
            "it claims to be in {own}, but is then only {size} {used} across; check its unit"
        ));
    } else if let Some(other) = other {
        notes.warn(format_args!(
            "it is in {}, but the domain in {}; --dxf-unit converts both",
            used.name, other.name
        ));
    } else if used == own {
        notes.note(format_args!("its coordinates are in {}", own.name));
    } else {
        notes.note(format_args!("it is converted from {} to {}", own.name, used.name));
    }
}
