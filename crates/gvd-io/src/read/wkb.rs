//! Well-known binary in its ISO and PostGIS forms, raw or as hexadecimal.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use geo_types::{Geometry, LineString, MultiLineString, MultiPoint, MultiPolygon, Point};

use super::bytes::{Bytes, cut_off};
use super::context::Context;
use super::limits::{self, Budget, deeper};
use super::wkt::{self, Tagged};
use crate::{Error, Layer, Result};

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Layer> {
    if path.metadata()?.len() > limits::UNPACKED_BYTES / 2 {
        return Err(limits::past("1 GiB of WKB", "simplify or split it"));
    }
    let (data, mut layer) = (std::fs::read(path)?, Layer::default());
    let mut bytes = Bytes::new(&data);
    while !bytes.rest.trim_ascii().is_empty() {
        let tagged = geometry(&mut bytes, &mut context.budget, 0)?;
        wkt::push(&mut layer, tagged, &mut context.budget)?;
    }
    Ok(layer)
}

pub(super) fn read_hex(source: impl Read, context: &mut Context) -> Result<Layer> {
    let mut layer = Layer::default();
    for (index, line) in BufReader::new(source).lines().enumerate() {
        let line = line?;
        if !line.trim().is_empty() && !line.starts_with('#') {
            let tagged = parse_hex(&line, &mut context.budget)
                .map_err(|error| error.within(format_args!("line {}", index + 1)))?;
            wkt::push(&mut layer, tagged, &mut context.budget)?;
        }
    }
    Ok(layer)
}

fn hex_digits(text: &str) -> &str {
    text.trim().trim_start_matches("\\x").trim_start_matches("0x")
}

pub(super) fn is_hex(text: &str) -> bool {
    let digits = hex_digits(text);
    digits.len() >= 42
        && (digits.starts_with("00") || digits.starts_with("01"))
        && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

pub(super) fn parse_hex(text: &str, budget: &mut Budget) -> Result<Tagged> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8);
    let data: Option<Vec<u8>> = hex_digits(text).as_bytes().chunks(2).map(byte).collect();
    let data = data.ok_or_else(cut_off)?;
    let mut bytes = Bytes::new(&data);
    let tagged = geometry(&mut bytes, budget, 0)?;
    if bytes.rest.is_empty() { Ok(tagged) } else { Err(cut_off()) }
}

pub(super) fn geometry(bytes: &mut Bytes, budget: &mut Budget, depth: usize) -> Result<Tagged> {
    bytes.big_endian = [true, false].get(usize::from(bytes.u8()?)).copied().ok_or_else(cut_off)?;
    let code = bytes.u32()?;
    let srid = if code & 0x2000_0000 == 0 { 0 } else { (bytes.u32()? as i32).max(0) as u32 };
    let (kind, iso) = ((code & 0xffff) % 1000, (code & 0xffff) / 1000);
    let dimensions = 2 + ((code >> 30) | iso).count_ones() as usize;
    let mut line = |bytes: &mut Bytes| {
        let count = bytes.u32()?;
        bytes.points(count, dimensions, budget).map(LineString)
    };
    let geometry = match kind {
        1 => {
            let point = bytes.points(1, dimensions, budget)?[0];
            // The empty point is written as two NaNs.
            return Ok((
                (!(point.x.is_nan() && point.y.is_nan())).then(|| Point(point).into()),
                srid,
            ));
        }
        2 => line(bytes)?.into(),
        3 | 17 => {
            let rings = (0..bytes.u32()?).map(|_| line(bytes)).collect::<Result<Vec<_>>>()?;
            budget.points(usize::from(rings.is_empty()))?;
            wkt::polygon(rings).into()
        }
        4..=7 | 9..=12 => {
            let (depth, count) = (deeper(depth)?, bytes.u32()?);
            budget.points(usize::from(count == 0))?;
            let mut parts = Vec::new();
            for _ in 0..count {
                budget.features(1)?;
                parts.extend(geometry(bytes, budget, depth)?.0);
            }
            assembled(kind, parts)?
        }
        8 | 13..=16 => return Err(Error::new(wkt::CURVED)),
        _ => return Err(cut_off()),
    };
    Ok((Some(geometry), srid))
}

/// The geometry with this type number and these parts. Types that may hold curves become plain ones.
pub(super) fn assembled(kind: usize, parts: Vec<Geometry>) -> Result<Geometry> {
    Ok(match kind {
        4 => MultiPoint(all(parts)?).into(),
        5 | 11 => MultiLineString(all(parts)?).into(),
        6 | 12 => MultiPolygon(all(parts)?).into(),
        9 => wkt::joined(all(parts)?).into(),
        10 => wkt::polygon(all(parts)?).into(),
        _ => Geometry::GeometryCollection(parts.into()),
    })
}

/// The parts of a multi-geometry, which must be of one type.
fn all<T: TryFrom<Geometry>>(parts: Vec<Geometry>) -> Result<Vec<T>> {
    parts.into_iter().map(|part| part.try_into().map_err(|_| cut_off())).collect()
}
