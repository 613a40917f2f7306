//! Esri Shapefiles.

use std::io::{self, Write};
use std::path::Path;

use geo_types::{Geometry, LineString};

use super::coordinates::{Parts, bounds, common_type, push_points};
use super::dbase;
use super::header::wkt1;
use super::staging::Staging;
use crate::shape::{rings, signed_area};
use crate::{Error, Layer, Notes, Result};

pub(super) fn write(layer: &Layer, path: &Path, notes: &mut Notes) -> Result<()> {
    let kind = [0, 1, 3, 5, 8, 3, 5][usize::from(common_type(layer).unwrap_or(0))];
    let record =
        |feature| layer.geometry(feature).map_or(Ok(vec![0; 4]), |shape| record(shape, kind));
    // The header gives the total size, so each record is made twice and none is kept.
    let sizes =
        (0..layer.len()).map(|feature| Ok(record(feature)?.len())).collect::<Result<Vec<_>>>()?;
    let total = 100 + sizes.iter().map(|size| 8 + size).sum::<usize>();
    if total > i32::MAX as usize {
        return Err(Error::new("a Shapefile holds at most 2 GB; write .gpkg or .fgb"));
    }
    let words = |bytes: usize| ((bytes / 2) as u32).to_be_bytes();
    let header = |size: usize| {
        let mut header = [&9994u32.to_be_bytes()[..], &[0; 20], &words(size)].concat();
        header.extend([1000, kind].map(u32::to_le_bytes).concat());
        let extent = bounds(layer.geometries.iter().flatten()).unwrap_or_default();
        header.extend(extent.map(f64::to_le_bytes).concat());
        header.resize(100, 0);
        header
    };

    let mut staging = Staging::default();
    staging.add(path, |out| {
        out.write_all(&header(total))?;
        (0..layer.len()).try_for_each(|feature| {
            out.write_all(&[(feature as u32 + 1).to_be_bytes(), words(sizes[feature])].concat())?;
            out.write_all(&record(feature)?)
        })
    })?;
    staging.add(&path.with_extension("shx"), |out| {
        out.write_all(&header(100 + 8 * sizes.len()))?;
        let mut offset = 100;
        sizes.iter().try_for_each(|&size| {
            let entry = [words(offset), words(size)].concat();
            offset += 8 + size;
            out.write_all(&entry)
        })
    })?;
    staging.add(&path.with_extension("dbf"), |out| dbase::write(layer, out, notes))?;
    staging.add(&path.with_extension("cpg"), |out| out.write_all(b"UTF-8"))?;
    match layer.stated_crs().and_then(wkt1) {
        Some(wkt) => {
            staging.add(&path.with_extension("prj"), |out| out.write_all(wkt.as_bytes()))?
        }
        None if path.exists() => staging.remove(path.with_extension("prj")),
        None => {}
    }
    if path.exists() {
        ["qix", "sbn", "sbx"]
            .into_iter()
            .for_each(|index| staging.remove(path.with_extension(index)));
    }
    Ok(staging.commit()?)
}

fn record(geometry: &Geometry, kind: u32) -> io::Result<Vec<u8>> {
    let mut out = kind.to_le_bytes().to_vec();
    let count = |out: &mut Vec<u8>, count: usize| out.extend((count as u32).to_le_bytes());
    if kind != 1 {
        out.extend(bounds([geometry]).unwrap_or_default().map(f64::to_le_bytes).concat());
    }
    // Each line, and whether it is to be reversed: outer rings run clockwise here.
    let lines: Vec<(&LineString, bool)> = match Parts::of(geometry)? {
        Parts::Points(points) => {
            if kind != 1 {
                count(&mut out, points.len());
            }
            push_points(&mut out, &points);
            return Ok(out);
        }
        Parts::Lines(lines) => lines.iter().map(|line| (line, false)).collect(),
        Parts::Polygons(polygons) => (polygons.iter().flat_map(|p| rings(p).enumerate()))
            .map(|(index, ring)| (ring, (index == 0) == (signed_area(ring) > 0.0)))
            .collect(),
    };
    count(&mut out, lines.len());
    count(&mut out, lines.iter().map(|(line, _)| line.0.len()).sum());
    lines.iter().fold(0, |start, (line, _)| {
        count(&mut out, start);
        start + line.0.len()
    });
    for (line, reversed) in lines {
        if reversed {
            push_points(&mut out, line.0.iter().rev())
        } else {
            push_points(&mut out, &line.0)
        }
    }
    Ok(out)
}
