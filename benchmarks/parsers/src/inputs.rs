//! The files that both sides read.

use std::fs;
use std::path::Path;

use geo_types::{Coord, Geometry, LineString, Polygon};
use gvd_io::{Destination, Format, Layer, Notes};
use shapefile::{Point, PolygonRing, ShapeWriter};

use crate::Result;

/// A shore of a million vertices around 10,000 islands of 100 each.
fn sea() -> Geometry {
    let ring = |centre: Coord, radius: f64, count: u32| -> LineString {
        let turns = (0..count).map(|k| std::f64::consts::TAU * f64::from(k) / f64::from(count));
        turns.map(|turn| centre + Coord { x: turn.cos(), y: turn.sin() } * radius).collect()
    };
    let centres = (0..10_000).map(|k| Coord { x: f64::from(k % 100), y: f64::from(k / 100) });
    let islands = centres.map(|centre| ring(centre, 0.3, 100)).collect();
    Polygon::new(ring((50.0, 50.0).into(), 100.0, 1_000_000), islands).into()
}

/// Writes them all, and returns their names.
pub fn write(folder: &Path) -> Result<Vec<&'static str>> {
    let mut layer = Layer::new("sea", None);
    layer.geometries.push(Some(sea()));
    for ending in ["wkt", "geojson", "shp"] {
        let format = Format::from_ending(ending).ok_or("no such format")?;
        let file = Destination::new(Some(&folder.join("sea").with_extension(ending)), &[])?;
        file.write(&layer, format, &mut Notes::default())?;
    }
    let mut packed = Vec::new();
    wkb::writer::write_geometry(&mut packed, &sea(), &Default::default())?;
    fs::write(folder.join("sea.wkb"), &packed)?;

    let holder = |kind: u8| [1, kind, 0, 0, 0, 1, 0, 0, 0];
    fs::write(folder.join("multisurface.wkb"), [&holder(12), &packed[..]].concat())?;
    fs::write(folder.join("nested.wkb"), [holder(7).repeat(100_000), packed].concat())?;
    fs::write(folder.join("nested.wkt"), "GEOMETRYCOLLECTION (".repeat(100_000))?;

    // The format lets rings come in any order. The hole is in the first square.
    let square = |x: f64, side: f64| {
        let corners = [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0)];
        corners.map(|(i, j)| Point::new(x + i * side, x + j * side)).to_vec()
    };
    let rings = vec![
        PolygonRing::Outer(square(0.0, 3.0)),
        PolygonRing::Outer(square(5.0, 3.0)),
        PolygonRing::Inner(square(1.0, 1.0)),
    ];
    ShapeWriter::from_path(folder.join("late-hole.shp"))?
        .write_shape(&shapefile::Polygon::with_rings(rings))?;

    let names = "sea.wkt sea.wkb sea.geojson sea.shp nested.wkt nested.wkb multisurface.wkb";
    Ok(names.split(' ').chain(["late-hole.shp"]).collect())
}
