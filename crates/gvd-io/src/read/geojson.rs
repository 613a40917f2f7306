//! GeoJSON with any top-level type, and sequences of it. Members may come in any order.

use std::io::Read;

use geo_types::{
    Coord, Geometry, LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon,
};

use super::context::Context;
use super::limits::{self, Budget, deeper};
use super::scanner::Scanner;
use super::sparse::Sparse;
use super::wkt;
use crate::{Crs, CrsClaim, Error, Layer, Result, Value};

pub(super) fn read(source: impl Read, context: &mut Context) -> Result<Layer> {
    let mut parser = Parser {
        scanner: Scanner::new(source),
        keeps_attributes: context.wants_attributes(),
        budget: &mut context.budget,
        features: Sparse::default(),
        crs: None,
    };
    while let Some(byte) = parser.scanner.peek()? {
        if byte == b'[' {
            parser.features(0)?
        } else {
            parser.feature(0)?
        }
        parser.scanner.eat(b',')?;
    }
    let layer = parser.features.finish(parser.budget)?;
    let crs = match parser.crs.as_deref().map(Crs::parse) {
        Some(Ok(crs)) => CrsClaim::Stated(crs),
        Some(Err(error)) => {
            context.notes.warn(format_args!("its crs is ignored: {error}"));
            CrsClaim::None
        }
        None => CrsClaim::GeoJson,
    };
    Ok(Layer { crs, ..layer })
}

/// The members of any GeoJSON object, until its type is known.
#[derive(Default)]
struct Object {
    kind: String,
    coordinates: Option<Nest>,
    geometries: Vec<Geometry>,
    geometry: Option<Geometry>,
    attributes: Vec<(String, Value)>,
    id: Value,
}

enum Nest {
    Position(Coord),
    Positions(Vec<Coord>),
    Deeper(Vec<Nest>),
}

struct Parser<'a, R> {
    scanner: Scanner<R>,
    budget: &'a mut Budget,
    keeps_attributes: bool,
    features: Sparse,
    crs: Option<String>,
}

impl<R: Read> Parser<'_, R> {
    fn features(&mut self, depth: usize) -> Result<()> {
        let mut more = self.scanner.opens(b'[', b']')?;
        while more {
            self.feature(depth)?;
            more = self.scanner.more(b']')?;
        }
        Ok(())
    }

    fn feature(&mut self, depth: usize) -> Result<()> {
        let mut object = self.object(depth)?;
        let mut attributes = std::mem::take(&mut object.attributes);
        let id = ("id".to_owned(), std::mem::take(&mut object.id));
        match attributes.iter().find(|(name, _)| name == "id") {
            _ if id.1 == Value::Null => {}
            None => attributes.insert(0, id),
            Some((_, property)) if property.text() != id.1.text() => attributes.push(id),
            Some(_) => {}
        }
        let geometry = match object.kind.as_str() {
            "featurecollection" => return Ok(()),
            "feature" => object.geometry,
            _ => self.geometry(object)?,
        };
        self.features.push(geometry, attributes, self.budget)
    }

    fn object(&mut self, depth: usize) -> Result<Object> {
        let (depth, mut object) = (deeper(depth)?, Object::default());
        let mut more = self.scanner.opens(b'{', b'}')?;
        while more {
            match self.scanner.key()?.as_str() {
                _ if self.scanner.null()? => {}
                "type" => object.kind = self.scanner.string()?.trim().to_ascii_lowercase(),
                "features" => self.features(depth)?,
                "coordinates" => object.coordinates = Some(self.nest(depth)?),
                "geometry" => {
                    object.geometry = self.object(depth).and_then(|o| self.geometry(o))?
                }
                "geometries" => {
                    let mut more = self.scanner.opens(b'[', b']')?;
                    while more {
                        self.budget.features(1)?;
                        object
                            .geometries
                            .extend(self.object(depth).and_then(|o| self.geometry(o))?);
                        more = self.scanner.more(b']')?;
                    }
                }
                "properties" if self.keeps_attributes && self.scanner.peek()? == Some(b'{') => {
                    object.attributes = self.members(depth)?;
                }
                "id" if self.keeps_attributes => object.id = self.scanner.value(depth)?,
                "crs" => self.crs(depth)?,
                _ => drop(self.scanner.value(depth)?),
            }
            more = self.scanner.more(b'}')?;
        }
        Ok(object)
    }

    fn members(&mut self, depth: usize) -> Result<Vec<(String, Value)>> {
        let (mut members, mut more) = (Vec::new(), self.scanner.opens(b'{', b'}')?);
        while more {
            members.push((self.scanner.key()?, self.scanner.value(depth)?));
            limits::columns(members.len())?;
            more = self.scanner.more(b'}')?;
        }
        Ok(members)
    }

    /// The member of the 2008 specification: by name, code or link.
    fn crs(&mut self, depth: usize) -> Result<()> {
        let mut name = self.scanner.value(depth)?;
        for keys in [&["properties"][..], &["name", "code", "href"]] {
            let Value::Json(json) = &name else { break };
            let mut inner = Parser {
                scanner: Scanner::new(json.as_bytes()),
                budget: self.budget,
                keeps_attributes: false,
                features: Sparse::default(),
                crs: None,
            };
            let mut members = inner.members(depth).unwrap_or_default().into_iter();
            name = members.find(|(key, _)| keys.contains(&key.as_str())).unwrap_or_default().1;
        }
        let name = name.text().into_owned();
        match self.crs.replace(name.clone()) {
            Some(other) if other != name && Crs::parse(&other).ok() != Crs::parse(&name).ok() => {
                Err(self.scanner.fault(&format!("it mixes {other} and {name}; use one system")))
            }
            _ => Ok(()),
        }
    }

    fn nest(&mut self, depth: usize) -> Result<Nest> {
        if !self.scanner.opens(b'[', b']')? {
            self.budget.points(1)?;
            return Ok(Nest::Positions(Vec::new()));
        }
        if self.scanner.peek()? != Some(b'[') {
            return self.position().map(Nest::Position);
        }
        let (depth, mut positions, mut parts) = (deeper(depth)?, Vec::new(), Vec::new());
        loop {
            match self.nest(depth)? {
                Nest::Position(point) => positions.push(point),
                part => self.budget.features(1).map(|()| parts.push(part))?,
            }
            if !self.scanner.more(b']')? {
                break;
            }
        }
        positions.shrink_to_fit();
        match (positions.is_empty(), parts.is_empty()) {
            (false, false) => {
                Err(self.scanner.fault("these coordinates are nested unevenly; correct them"))
            }
            (true, _) => Ok(Nest::Deeper(parts)),
            (false, true) => Ok(Nest::Positions(positions)),
        }
    }

    #[inline]
    fn position(&mut self) -> Result<Coord> {
        self.budget.points(1)?;
        let x = self.scanner.coordinate()?;
        self.scanner.expect(b',')?;
        let y = self.scanner.coordinate()?;
        while self.scanner.more(b']')? {
            self.scanner.value(0)?;
        }
        Ok(Coord { x, y })
    }

    fn geometry(&mut self, object: Object) -> Result<Option<Geometry>> {
        self.budget.points(usize::from(object.coordinates.is_none()))?;
        let nest = object.coordinates.unwrap_or(Nest::Positions(Vec::new()));
        let shaped = match object.kind.as_str() {
            "point" => match nest {
                Nest::Position(point) => Some(Point(point).into()),
                Nest::Positions(none) if none.is_empty() => return Ok(None),
                _ => None,
            },
            "multipoint" => line(nest).map(|line| MultiPoint(line.into_points()).into()),
            "linestring" => line(nest).map(Into::into),
            "multilinestring" => each(nest, line).map(|lines| MultiLineString(lines).into()),
            "polygon" => polygon(nest).map(Into::into),
            "multipolygon" => each(nest, polygon).map(|all| MultiPolygon(all).into()),
            "geometrycollection" => Some(Geometry::GeometryCollection(object.geometries.into())),
            other => return Err(self.not_geojson(other)),
        };
        let fault =
            || format!("these coordinates do not make a {}; correct their nesting", object.kind);
        shaped.map(Some).ok_or_else(|| self.scanner.fault(&fault()))
    }

    fn not_geojson(&self, kind: &str) -> Error {
        let what = if kind.is_empty() { "has no type".into() } else { format!("is a {kind:?}") };
        self.scanner
            .fault(&format!("the object that ends here {what}; convert the file to GeoJSON"))
    }
}

fn line(nest: Nest) -> Option<LineString> {
    if let Nest::Positions(points) = nest { Some(LineString(points)) } else { None }
}

fn polygon(nest: Nest) -> Option<Polygon> {
    each(nest, line).map(wkt::polygon)
}

fn each<T>(nest: Nest, part: fn(Nest) -> Option<T>) -> Option<Vec<T>> {
    match nest {
        Nest::Deeper(parts) => parts.into_iter().map(part).collect(),
        Nest::Positions(none) if none.is_empty() => Some(Vec::new()),
        _ => None,
    }
}
