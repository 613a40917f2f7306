//! Names of columns and of coordinate systems, as file formats need them.

use crate::layer::Names;
use crate::{Column, Crs, Layer, Notes};

/// Column names that differ by more than case and have at most `longest` bytes, with a note for
/// each that had to change.
pub(super) fn distinct_names(
    layer: &Layer,
    names: &mut Names,
    longest: usize,
    notes: &mut Notes,
) -> Vec<String> {
    let claim = |column: &Column| {
        let name =
            names.claim(if column.name.is_empty() { "field" } else { &column.name }, longest);
        if name != column.name {
            notes.note(format_args!("the field {:?} is written as {name:?}", column.name));
        }
        name
    };
    layer.columns.iter().map(claim).collect()
}

/// The first version of WKT where it is known, since older programs read no other.
pub(crate) fn wkt1(crs: &Crs) -> Option<String> {
    let is_second = crs.wkt().is_some_and(|wkt| wkt.contains("CRS["));
    let listed = crs.epsg().filter(|_| is_second).map(Crs::from_epsg);
    listed.as_ref().and_then(Crs::wkt).or(crs.wkt()).map(str::to_owned)
}

pub(crate) fn warn_of_unnamed(crs: &Crs, notes: &mut Notes) {
    notes.warn(format_args!("the output cannot name {crs}; give it as an EPSG code or WKT"));
}
