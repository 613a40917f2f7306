//! GeoJSON, one feature on each line.

use std::io::{self, Write};

use super::coordinates;
use crate::{Crs, Layer, Value};

pub(super) fn write(layer: &Layer, out: &mut impl Write) -> io::Result<()> {
    out.write_all(br#"{"type":"FeatureCollection","#)?;
    crs(out, layer.stated_crs())?;
    out.write_all(br#""features":["#)?;
    for index in 0..layer.len() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        feature(out, layer, index, None)?;
    }
    out.write_all(b"\n]}\n")
}

pub(super) fn write_lines(layer: &Layer, out: &mut impl Write) -> io::Result<()> {
    let unusual = layer.stated_crs().filter(|crs| crs.epsg() != Some(4326));
    (0..layer.len()).try_for_each(|index| {
        feature(out, layer, index, unusual)?;
        out.write_all(b"\n")
    })
}

/// The member of the 2008 specification, which GDAL still reads and writes.
fn crs(out: &mut impl Write, crs: Option<&Crs>) -> io::Result<()> {
    let Some(crs) = crs else { return Ok(()) };
    let name = match crs.epsg() {
        Some(4326) => "urn:ogc:def:crs:OGC:1.3:CRS84".to_owned(),
        Some(code) => format!("urn:ogc:def:crs:EPSG::{code}"),
        None => crs.definition().to_owned(),
    };
    out.write_all(br#""crs":{"type":"name","properties":{"name":"#)?;
    json_string(out, &name)?;
    out.write_all(b"}},")
}

fn feature(out: &mut impl Write, layer: &Layer, index: usize, own: Option<&Crs>) -> io::Result<()> {
    out.write_all(br#"{"type":"Feature","#)?;
    crs(out, own)?;
    out.write_all(br#""properties":{"#)?;
    for (position, column) in layer.columns.iter().enumerate() {
        out.write_all(if position == 0 { b"" } else { b"," })?;
        json_string(out, &column.name)?;
        out.write_all(b":")?;
        match &column.values[index] {
            Value::Null => out.write_all(b"null")?,
            Value::Real(number) => out.write_all(zmij::Buffer::new().format(*number).as_bytes())?,
            bare @ (Value::Bool(_) | Value::Int(_) | Value::Numeral(_) | Value::Json(_)) => {
                out.write_all(bare.text().as_bytes())?;
            }
            other => json_string(out, &other.text())?,
        }
    }
    out.write_all(br#"},"geometry":"#)?;
    match layer.geometry(index) {
        Some(geometry) => coordinates::geojson(out, geometry)?,
        None => out.write_all(b"null")?,
    }
    out.write_all(b"}")
}

pub(crate) fn json_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    out.write_all(b"\"")?;
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => out.write_all(&[b'\\', byte])?,
            b'\n' => out.write_all(b"\\n")?,
            ..0x20 => write!(out, "\\u{byte:04x}")?,
            _ => out.write_all(&[byte])?,
        }
    }
    out.write_all(b"\"")
}
