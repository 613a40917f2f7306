//! Converts a drawing to another unit, and tells which it is in.

use dxf::enums::Units;

use crate::read::content::Content;
use crate::read::context::Context;
use crate::read::unit::Unit;
use crate::shape::Extent;
use crate::{Error, Layer, Notes, Result, rounded};

/// What a drawing's coordinates are multiplied by.
pub(super) fn factor(own: Units, wanted: Option<Unit>) -> Result<f64> {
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
