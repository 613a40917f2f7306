//! The attribute table of a Shapefile, in UTF-8.

use std::borrow::Cow;
use std::io::{self, Write};

use super::header::distinct_names;
use crate::layer::{Kind, Names};
use crate::{Column, Layer, Notes, Value};

struct Field {
    letter: u8,
    width: usize,
    decimals: u8,
}

pub(super) fn write(layer: &Layer, out: &mut impl Write, notes: &mut Notes) -> io::Result<()> {
    let fields = layer.columns.iter().map(field).collect::<io::Result<Vec<_>>>()?;
    let record_size = 1 + fields.iter().map(|field| field.width).sum::<usize>();
    if fields.len() > 255 || record_size > u16::MAX.into() {
        return Err(io::Error::other("a Shapefile holds at most 255 fields; write .gpkg or .csv"));
    }
    // The date is fixed, so that the same input gives the same bytes.
    out.write_all(&[3, 100, 1, 1])?;
    out.write_all(&(layer.len() as u32).to_le_bytes())?;
    out.write_all(&(33 + 32 * fields.len() as u16).to_le_bytes())?;
    out.write_all(&(record_size as u16).to_le_bytes())?;
    out.write_all(&[0; 20])?;
    for (field, name) in fields.iter().zip(distinct_names(layer, &mut Names::default(), 10, notes))
    {
        let mut entry = [0; 32];
        entry[..name.len()].copy_from_slice(name.as_bytes());
        (entry[11], entry[16], entry[17]) = (field.letter, field.width as u8, field.decimals);
        out.write_all(&entry)?;
    }
    out.write_all(b"\r")?;
    for feature in 0..layer.len() {
        out.write_all(b" ")?;
        for (field, column) in fields.iter().zip(&layer.columns) {
            let text = cell(&column.values[feature], field.letter);
            let padding = &[b' '; 254][..field.width - text.len()];
            let [first, second] = if field.letter == b'N' {
                [padding, text.as_bytes()]
            } else {
                [text.as_bytes(), padding]
            };
            out.write_all(first)?;
            out.write_all(second)?;
        }
    }
    out.write_all(b"\x1a")
}

/// Readers tell the three kinds of number by width and decimals.
fn field(column: &Column) -> io::Result<Field> {
    let (letter, least, decimals) = match column.kind() {
        Kind::Bool => (b'L', 1, 0),
        Kind::Int32 => (b'N', 9, 0),
        Kind::Int => (b'N', 18, 0),
        Kind::Real => (b'N', 24, 15),
        Kind::Date => (b'D', 8, 0),
        _ => (b'C', 1, 0),
    };
    let width = column.values.iter().map(|value| cell(value, letter).len()).fold(least, usize::max);
    if width > 254 {
        let fault =
            format!("{:?} has a text of {width} bytes, and a Shapefile holds 254", column.name);
        return Err(io::Error::other(fault + "; write .gpkg or .geojson"));
    }
    Ok(Field { letter, width, decimals })
}

fn cell(value: &Value, letter: u8) -> Cow<'_, str> {
    match (value, letter) {
        (Value::Null, b'L') => "?".into(),
        (Value::Bool(flag), b'L') => if *flag { "T" } else { "F" }.into(),
        (Value::Date(date), b'D') => date.replace('-', "").into(),
        _ => value.text(),
    }
}
