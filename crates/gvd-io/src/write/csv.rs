//! CSV that is safe to open in a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::header::wkt1;
use super::staging::{self, Staging};
use super::{belongings, coordinates};
use crate::layer::Kind;
use crate::{Layer, Notes, Result, Value};

pub(super) fn write(layer: &Layer, out: &mut impl Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    let has_geometry = layer.has_geometry();
    for column in &layer.columns {
        let clashes = has_geometry && column.name.eq_ignore_ascii_case("wkt");
        let name = format!("{}{}", column.name, if clashes { "_attribute" } else { "" });
        table.write_field(inert(name.into()).as_bytes()).map_err(cause)?;
    }
    table.write_record(has_geometry.then_some("WKT")).map_err(cause)?;
    let mut wkt = Vec::new();
    for feature in 0..layer.len() {
        for column in &layer.columns {
            let text = match &column.values[feature] {
                number @ (Value::Int(_) | Value::Real(_) | Value::Numeral(_)) => number.text(),
                other => inert(other.text()),
            };
            table.write_field(text.as_bytes()).map_err(cause)?;
        }
        wkt.clear();
        layer.geometry(feature).map(|geometry| coordinates::wkt(&mut wkt, geometry)).transpose()?;
        table.write_record(has_geometry.then_some(&wkt)).map_err(cause)?;
    }
    table.flush()
}

/// With a coordinate system come the two files from which a GIS learns it and the column types.
pub(super) fn write_with_sidecars(
    layer: &Layer,
    path: &Path,
    spared: &[PathBuf],
    notes: &mut Notes,
) -> Result<()> {
    let mut staging = Staging::default();
    let (prj, types) = (path.with_extension("prj"), path.with_extension("csvt"));
    let is_spared = |file| spared.contains(&staging::resolved(file));
    let is_shared = belongings::has_shapefile(path) || is_spared(&prj);
    let is_ours = path.is_file() && types.is_file();
    let is_special = staging::is_special(path);
    staging.add(path, |out| write(layer, out))?;
    match layer.stated_crs().and_then(wkt1).filter(|_| layer.has_geometry() && !is_special) {
        Some(wkt) => {
            if !is_spared(&types) {
                staging.add(&types, |out| {
                    layer
                        .columns
                        .iter()
                        .try_for_each(|c| write!(out, "{},", type_name(c.kind())))?;
                    writeln!(out, "WKT")
                })?;
            }
            if is_shared {
                notes.note(format_args!(
                    "{} belongs to another file, and is left alone",
                    prj.display()
                ));
            } else {
                staging.add(&prj, |out| out.write_all(wkt.as_bytes()))?;
            }
        }
        None if is_ours => {
            staging.remove(types);
            if !is_shared {
                staging.remove(prj);
            }
        }
        None => {}
    }
    Ok(staging.commit()?)
}

/// An apostrophe keeps a spreadsheet from running text as a formula.
fn inert(text: Cow<str>) -> Cow<str> {
    let runs =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    if runs && !is_number { format!("'{text}").into() } else { text }
}

fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "Integer(Boolean)",
        Kind::Int32 => "Integer",
        Kind::Int => "Integer64",
        Kind::Real => "Real",
        Kind::Date => "Date",
        Kind::DateTime => "DateTime",
        Kind::Text | Kind::Json | Kind::Bytes => "String",
    }
}

/// Keeps the kind of an I/O error, by which a closed pipe is known.
fn cause(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}
