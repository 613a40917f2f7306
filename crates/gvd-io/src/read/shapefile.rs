//! Esri Shapefiles, with their `.dbf`, `.prj` and `.cpg` if those are there.

use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use geo_types::{Geometry, LineString, MultiLineString, MultiPoint, Point};

use super::bytes::{Bytes, cut_off};
use super::context::Context;
use super::encoding::Encoding;
use super::limits::Budget;
use super::{dbase, rings, wkt};
use crate::{Crs, CrsClaim, Error, Layer, Notes, Result};

pub(super) fn sibling(path: &Path, ending: &str) -> Option<PathBuf> {
    let spellings = [ending.to_owned(), ending.to_ascii_uppercase()];
    spellings.into_iter().map(|ending| path.with_extension(ending)).find(|path| path.is_file())
}

/// What the `.prj` file beside `path` says.
pub(super) fn projection(path: &Path, notes: &mut Notes) -> Result<CrsClaim> {
    let Some(path) = sibling(path, "prj") else { return Ok(CrsClaim::None) };
    let crs = Crs::parse(&String::from_utf8_lossy(&fs::read(path)?));
    let crs = crs.inspect_err(|error| notes.warn(format_args!("its .prj is ignored: {error}")));
    Ok(crs.map_or(CrsClaim::None, CrsClaim::Stated))
}

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Layer> {
    let mut layer = Layer { crs: projection(path, &mut context.notes)?, ..Layer::default() };
    let mut file = BufReader::new(File::open(path)?);
    let mut record = Vec::new();
    let words = |bytes: &[u8]| Bytes { rest: bytes, big_endian: true }.u32();
    next(&mut file, 100, &mut record)?;
    let mut left = (2 * words(&record[24..])?).saturating_sub(100);
    while left > 0 {
        next(&mut file, 8, &mut record)?;
        let size = 2 * words(&record[4..])?;
        next(&mut file, size, &mut record)?;
        let geometry = shape(&mut Bytes::new(&record), &mut context.budget);
        context.budget.features(1)?;
        let feature = layer.geometries.len();
        layer.geometries.push(geometry.map_err(|e| e.within(format_args!("feature {feature}")))?);
        left = left.saturating_sub(8 + size);
    }
    let Some(table) = sibling(path, "dbf") else {
        if context.wants_attributes() {
            context.notes.warn("its .dbf file is missing, so it has no attributes");
        }
        return Ok(layer);
    };
    let page = sibling(path, "cpg").map(fs::read).transpose()?;
    let page = page.and_then(|page| Encoding::named(&String::from_utf8_lossy(&page)));
    dbase::read(&fs::read(table)?, page, &mut layer, context).map_err(|e| e.within("its .dbf"))?;
    Ok(layer)
}

/// Reads exactly `size` bytes. The buffer grows only as they come.
pub(super) fn next(file: &mut impl Read, size: usize, buffer: &mut Vec<u8>) -> Result<()> {
    buffer.clear();
    if file.take(size as u64).read_to_end(buffer)? == size { Ok(()) } else { Err(cut_off()) }
}

fn shape(bytes: &mut Bytes, budget: &mut Budget) -> Result<Option<Geometry>> {
    const BOUNDS: usize = 32;
    // Types 10 and 20 higher have heights and measures after the same x and y.
    let kind = bytes.u32()?;
    Ok(Some(match kind {
        0 => return budget.points(1).map(|()| None),
        1 | 11 | 21 => Point(bytes.points(1, 2, budget)?[0]).into(),
        8 | 18 | 28 => {
            let count = bytes.take(BOUNDS).and_then(|_| bytes.u32())?;
            MultiPoint::from(bytes.points(count, 2, budget)?).into()
        }
        3 | 13 | 23 | 5 | 15 | 25 => {
            bytes.take(BOUNDS)?;
            let (parts, points) = (bytes.u32()?, bytes.u32()?);
            let mut starts = (0..parts).map(|_| bytes.u32()).collect::<Result<Vec<_>>>()?;
            starts.push(points);
            let line = |ends: &[usize]| {
                let count = ends[1].checked_sub(ends[0]).ok_or_else(cut_off)?;
                bytes.points(count, 2, budget).map(LineString)
            };
            let lines = starts.windows(2).map(line).collect::<Result<_>>()?;
            if kind % 10 == 3 {
                MultiLineString(lines).into()
            } else {
                rings::by_turn(lines).into()
            }
        }
        31 => return Err(Error::new(wkt::CURVED)),
        _ => return Err(cut_off()),
    }))
}
