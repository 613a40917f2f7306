//! Well-known text and EWKT: any number of geometries, one after another.

use std::io::Read;

use geo_types::{
    Coord, Geometry, LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon,
};

use super::context::Context;
use super::limits::{Budget, deeper};
use super::scanner::Scanner;
use crate::{Crs, CrsClaim, Error, Layer, Result};

pub(super) const CURVED: &str =
    "circular curves and 3D surfaces are not read; convert them to lines or polygons";

/// A geometry, and its SRID or 0.
pub(super) type Tagged = (Option<Geometry>, u32);

const KINDS: [&str; 14] = [
    "POINT",
    "LINESTRING",
    "LINEARRING",
    "POLYGON",
    "TRIANGLE",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "CURVEPOLYGON",
    "MULTICURVE",
    "MULTISURFACE",
];

/// Whether `text` begins like a geometry, and not just with a word such as "Point".
pub(super) fn starts(text: &str) -> bool {
    let start: String = text.chars().filter(|c| !c.is_whitespace()).take(32).collect();
    let start = start.to_ascii_uppercase();
    let mut rests = KINDS.iter().filter_map(|kind| start.strip_prefix(kind));
    let opens = |rest: &str| {
        let rest = rest.trim_start_matches(['Z', 'M']);
        let inside = rest.strip_prefix('(').map(|inside| inside.trim_start_matches('('));
        rest.starts_with("EMPTY")
            || inside.is_some_and(|inside| {
                !inside.starts_with(char::is_alphabetic)
                    || KINDS[8..].iter().any(|kind| start.starts_with(kind))
            })
    };
    start.starts_with("SRID=") || rests.any(opens)
}

pub(super) fn read(source: impl Read, context: &mut Context) -> Result<Layer> {
    let mut parser = Parser { scanner: Scanner::new(source), budget: &mut context.budget };
    let mut layer = Layer::default();
    while let Some(byte) = parser.scanner.peek()? {
        match byte {
            b'#' => while parser.scanner.byte()?.is_some_and(|byte| byte != b'\n') {},
            b';' | b',' | b'"' => drop(parser.scanner.byte()?),
            _ => {
                let (geometry, srid) = parser.tagged()?;
                push(&mut layer, (geometry, srid), parser.budget)?;
            }
        }
    }
    Ok(layer)
}

/// One geometry and its SRID, from a table's cell.
pub(super) fn parse(text: &str, budget: &mut Budget) -> Result<Tagged> {
    let mut parser = Parser { scanner: Scanner::new(text.as_bytes()), budget };
    let tagged = parser.tagged()?;
    parser.scanner.peek()?.map_or(Ok(tagged), |_| Err(parser.scanner.expected("no more")))
}

/// Adds a geometry, whose SRID becomes the system of the layer.
pub(super) fn push(layer: &mut Layer, (geometry, srid): Tagged, budget: &mut Budget) -> Result<()> {
    budget.features(1)?;
    layer.geometries.push(geometry);
    match layer.stated_crs() {
        _ if srid == 0 => {}
        None => layer.crs = CrsClaim::Stated(Crs::from_epsg(srid)),
        Some(crs) if crs.epsg() == Some(srid) || *crs == Crs::from_epsg(srid) => {}
        Some(crs) => {
            return Err(Error::new(format!("it mixes {crs} and EPSG:{srid}; use one system")));
        }
    }
    Ok(())
}

pub(super) fn polygon(rings: Vec<LineString>) -> Polygon {
    let mut rings = rings.into_iter();
    Polygon::new(rings.next().unwrap_or(LineString(Vec::new())), rings.collect())
}

/// The pieces of a compound curve as one line. Each starts where the one before it ends.
pub(super) fn joined(pieces: Vec<LineString>) -> LineString {
    let mut points: Vec<_> = pieces.into_iter().flatten().collect();
    points.dedup();
    LineString(points)
}

struct Parser<'a, R> {
    scanner: Scanner<R>,
    budget: &'a mut Budget,
}

impl<R: Read> Parser<'_, R> {
    fn tagged(&mut self) -> Result<Tagged> {
        let mut srid = 0;
        if self.scanner.token()?.eq_ignore_ascii_case("SRID") {
            self.scanner.word()?;
            self.scanner.expect(b'=')?;
            srid = self.scanner.coordinate()? as u32;
            self.scanner.expect(b';')?;
        }
        Ok((self.geometry(0)?, srid))
    }

    fn geometry(&mut self, depth: usize) -> Result<Option<Geometry>> {
        let word = self.scanner.token()?.to_ascii_uppercase();
        let kind = word.trim_end_matches(['Z', 'M']);
        if ["CIRCULARSTRING", "POLYHEDRALSURFACE", "TIN"].contains(&kind) {
            return Err(self.scanner.fault(CURVED));
        }
        if !KINDS.contains(&kind) {
            return Err(self.scanner.expected("a geometry such as POLYGON or POINT"));
        }
        self.scanner.word()?;
        if matches!(self.scanner.token()?, "Z" | "M" | "ZM" | "z" | "m" | "zm") {
            self.scanner.word()?;
        }
        Ok(Some(match kind {
            "POINT" => return Ok(self.point()?.map(Geometry::Point)),
            "LINESTRING" | "LINEARRING" => self.line()?.into(),
            "POLYGON" | "TRIANGLE" => self.polygon()?.into(),
            "MULTIPOINT" => {
                MultiPoint::from_iter(self.list(Self::point)?.into_iter().flatten()).into()
            }
            "COMPOUNDCURVE" => joined(self.members(depth, Self::line)?).into(),
            "CURVEPOLYGON" => polygon(self.members(depth, Self::line)?).into(),
            "MULTICURVE" => MultiLineString(self.members(depth, Self::line)?).into(),
            "MULTISURFACE" => MultiPolygon(self.members(depth, Self::polygon)?).into(),
            "MULTILINESTRING" => MultiLineString(self.list(Self::line)?).into(),
            "MULTIPOLYGON" => MultiPolygon(self.list(Self::polygon)?).into(),
            _ => {
                let depth = deeper(depth)?;
                let parts = self.list(|parser| parser.geometry(depth))?;
                Geometry::GeometryCollection(parts.into_iter().flatten().collect())
            }
        }))
    }

    /// The parts of a type that may hold curves: each is bare, or has a type of its own.
    fn members<T: TryFrom<Geometry>>(
        &mut self,
        depth: usize,
        bare: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let depth = deeper(depth)?;
        self.list(|parser| {
            if parser.scanner.peek()? == Some(b'(') {
                return bare(parser);
            }
            let part = parser.geometry(depth)?.and_then(|part| part.try_into().ok());
            part.ok_or_else(|| parser.scanner.fault("this part has the wrong type; correct it"))
        })
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        if self.empty()? {
            return Ok(items);
        }
        self.scanner.expect(b'(')?;
        loop {
            if size_of::<T>() > size_of::<Coord>() {
                self.budget.features(1)?;
            }
            items.push(item(self)?);
            if !self.scanner.more(b')')? {
                items.shrink_to_fit();
                return Ok(items);
            }
        }
    }

    fn empty(&mut self) -> Result<bool> {
        let empty = self.scanner.token()?.eq_ignore_ascii_case("EMPTY");
        if empty {
            self.scanner.word()?;
            self.budget.points(1)?;
        }
        Ok(empty)
    }

    /// A multipoint may leave out the brackets of its points.
    fn point(&mut self) -> Result<Option<Point>> {
        if self.empty()? {
            return Ok(None);
        }
        let bracketed = self.scanner.eat(b'(')?;
        let point = Point(self.position()?);
        if bracketed {
            self.scanner.expect(b')')?;
        }
        Ok(Some(point))
    }

    fn polygon(&mut self) -> Result<Polygon> {
        self.list(Self::line).map(polygon)
    }

    fn line(&mut self) -> Result<LineString> {
        self.list(Self::position).map(LineString)
    }

    #[inline]
    fn position(&mut self) -> Result<Coord> {
        self.budget.points(1)?;
        let point = Coord { x: self.scanner.coordinate()?, y: self.scanner.coordinate()? };
        for _z_and_m in 0..2 {
            if matches!(self.scanner.peek()?, Some(b',' | b')')) {
                break;
            }
            if self.scanner.token()?.parse::<f64>().is_ok() {
                self.scanner.word()?;
            }
        }
        Ok(point)
    }
}
