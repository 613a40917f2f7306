//! Geometries as WKT, GeoJSON and WKB. Every number reads back exactly.

use std::io::{self, Write};
use std::slice;

use geo_types::{Coord, Geometry, LineString, Polygon};

use crate::shape::{Extent, rings};
use crate::{Crs, Layer};

/// The geometries that layers are written with. Each is one part, or a list of such.
pub(super) enum Parts<'a> {
    Points(Vec<Coord>),
    Lines(&'a [LineString]),
    Polygons(&'a [Polygon]),
}

impl<'a> Parts<'a> {
    pub fn of(geometry: &'a Geometry) -> io::Result<Self> {
        Ok(match geometry {
            Geometry::Point(point) => Self::Points(vec![point.0]),
            Geometry::MultiPoint(all) => Self::Points(all.iter().map(|point| point.0).collect()),
            Geometry::LineString(line) => Self::Lines(slice::from_ref(line)),
            Geometry::MultiLineString(all) => Self::Lines(&all.0),
            Geometry::Polygon(polygon) => Self::Polygons(slice::from_ref(polygon)),
            Geometry::MultiPolygon(all) => Self::Polygons(&all.0),
            _ => return Err(io::Error::other("only points, lines and polygons are written")),
        })
    }

    fn len(&self) -> usize {
        match self {
            Self::Points(all) => all.len(),
            Self::Lines(all) => all.len(),
            Self::Polygons(all) => all.len(),
        }
    }
}

pub(super) const TYPE_NAMES: [&str; 7] =
    ["Geometry", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"];

pub(super) fn wkb_type(geometry: &Geometry) -> u8 {
    match geometry {
        Geometry::Point(_) => 1,
        Geometry::LineString(_) => 2,
        Geometry::Polygon(_) => 3,
        Geometry::MultiPoint(_) => 4,
        Geometry::MultiLineString(_) => 5,
        Geometry::MultiPolygon(_) => 6,
        _ => 0,
    }
}

pub(super) fn write_wkt(layer: &Layer, out: &mut impl Write) -> io::Result<()> {
    let kind = TYPE_NAMES[usize::from(common_type(layer).unwrap_or(3))].to_uppercase();
    for feature in 0..layer.len() {
        if let Some(code) = layer.stated_crs().and_then(Crs::epsg) {
            write!(out, "SRID={code};")?;
        }
        match layer.geometry(feature) {
            Some(geometry) => wkt(out, geometry)?,
            None => write!(out, "{kind} EMPTY")?,
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

pub(super) fn wkt(out: &mut impl Write, geometry: &Geometry) -> io::Result<()> {
    write!(out, "{} ", TYPE_NAMES[usize::from(wkb_type(geometry))].to_uppercase())?;
    Syntax::<false>::geometry(out, geometry)
}

pub(super) fn geojson(out: &mut impl Write, geometry: &Geometry) -> io::Result<()> {
    write!(out, r#"{{"type":"{}","coordinates":"#, TYPE_NAMES[usize::from(wkb_type(geometry))])?;
    Syntax::<true>::geometry(out, geometry)?;
    out.write_all(b"}")
}

/// Nested lists of positions, in JSON or in WKT.
struct Syntax<const JSON: bool>;

impl<const JSON: bool> Syntax<JSON> {
    fn geometry<W: Write>(out: &mut W, geometry: &Geometry) -> io::Result<()> {
        let parts = Parts::of(geometry)?;
        let line = |out: &mut W, line: &LineString| Self::list(out, &line.0, Self::position);
        let part = |out: &mut W, index: usize| match &parts {
            Parts::Points(all) if JSON => Self::position(out, &all[index]),
            Parts::Points(all) => Self::list(out, [&all[index]], Self::position),
            Parts::Lines(all) => line(out, &all[index]),
            Parts::Polygons(all) => Self::list(out, rings(&all[index]), line),
        };
        if wkb_type(geometry) > 3 { Self::list(out, 0..parts.len(), part) } else { part(out, 0) }
    }

    fn list<W: Write, T>(
        out: &mut W,
        items: impl IntoIterator<Item = T>,
        item: impl Fn(&mut W, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut items = items.into_iter();
        let Some(first) = items.next() else {
            return out.write_all(if JSON { b"[]" } else { b"EMPTY" });
        };
        out.write_all(if JSON { b"[" } else { b"(" })?;
        item(out, first)?;
        for next in items {
            out.write_all(if JSON { b"," } else { b", " })?;
            item(out, next)?;
        }
        out.write_all(if JSON { b"]" } else { b")" })
    }

    fn position(out: &mut impl Write, point: &Coord) -> io::Result<()> {
        let mut digits = zmij::Buffer::new();
        out.write_all(if JSON { b"[" } else { b"" })?;
        out.write_all(digits.format(point.x).as_bytes())?;
        out.write_all(if JSON { b"," } else { b" " })?;
        out.write_all(digits.format(point.y).as_bytes())?;
        out.write_all(if JSON { b"]" } else { b"" })
    }
}

/// Little-endian WKB. With `multi`, a single part is written as a list of one.
pub(super) fn wkb(out: &mut Vec<u8>, geometry: &Geometry, multi: bool) -> io::Result<()> {
    let parts = Parts::of(geometry)?;
    let single = (wkb_type(geometry) - 1) % 3 + 1;
    let count = |out: &mut Vec<u8>, count: usize| out.extend((count as u32).to_le_bytes());
    let line = |out: &mut Vec<u8>, line: &LineString| {
        count(out, line.0.len());
        push_points(out, &line.0);
    };
    if multi {
        out.extend([1, single + 3, 0, 0, 0]);
        count(out, parts.len());
    }
    for index in 0..parts.len() {
        out.extend([1, single, 0, 0, 0]);
        match &parts {
            Parts::Points(all) => push_points(out, [&all[index]]),
            Parts::Lines(all) => line(out, &all[index]),
            Parts::Polygons(all) => {
                count(out, 1 + all[index].interiors().len());
                rings(&all[index]).for_each(|ring| line(out, ring));
            }
        }
    }
    Ok(())
}

pub(super) fn push_points<'a>(out: &mut Vec<u8>, points: impl IntoIterator<Item = &'a Coord>) {
    for point in points {
        out.extend(point.x.to_le_bytes());
        out.extend(point.y.to_le_bytes());
    }
}

/// The one geometry type of a layer, as WKB numbers it: the multi-type if any feature needs it.
pub(super) fn common_type(layer: &Layer) -> Option<u8> {
    layer.geometries.iter().flatten().map(wkb_type).max()
}

pub(super) fn bounds<'a>(geometries: impl IntoIterator<Item = &'a Geometry>) -> Option<[f64; 4]> {
    let Extent { low, high } = Extent::around(geometries);
    (low.x <= high.x).then_some([low.x, low.y, high.x, high.y])
}
