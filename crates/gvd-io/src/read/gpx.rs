//! GPX. Waypoints, routes and tracks are a layer each, and so are the points of the last two.

use std::io::Read;

use geo_types::{Coord, LineString, MultiLineString, Point};
use quick_xml::events::BytesStart;

use super::content::{Content, Kinds};
use super::context::{Candidate, Context};
use super::limits;
use super::sparse::Sparse;
use super::xml::{self, Visitor};
use crate::{Crs, CrsClaim, Error, Layer, Result, Value};

const POINTS: [(&str, &str); 3] =
    [("wpt", "waypoints"), ("rtept", "route_points"), ("trkpt", "track_points")];
const LINES: [(&str, &str); 2] = [("rte", "routes"), ("trk", "tracks")];

/// The elements that the schema makes numbers.
const NUMBERS: [&str; 10] =
    ["ele", "magvar", "geoidheight", "sat", "hdop", "vdop", "pdop", "course", "speed", "number"];

pub(super) fn read(source: impl Read, context: &mut Context) -> Result<Vec<Candidate>> {
    let are_sites =
        context.reader.kinds != Kinds::Points && LINES.iter().any(|kind| context.is_named(kind.1));
    let wants_points = context.reader.content == Content::Points && !are_sites;
    let kinds = if wants_points { &POINTS[..] } else { &LINES };
    let layers = kinds.iter().map(|_| Sparse::default()).collect();
    let (attributes, lines) = Default::default();
    let mut document = Document { context, kinds, layers, attributes, lines, at: Coord::zero() };
    xml::walk(source, &mut document)?;
    let mut found = Vec::new();
    for ((_, name), features) in kinds.iter().zip(document.layers) {
        let layer = features.finish(&mut context.budget)?;
        if !layer.is_empty() {
            let crs = CrsClaim::Stated(Crs::wgs84());
            found.push((name.to_string(), Ok(Layer { crs, ..layer })));
        }
    }
    // Waypoints are what people mark, and the track is only how they got there.
    if context.reader.layer.is_none() && found.len() > 1 && found[0].0 == "waypoints" {
        let others: Vec<_> = found.drain(1..).map(|(name, _)| name).collect();
        let flag = &context.reader.layer_flag;
        context.notes.note(format_args!("reading the waypoints; {flag} chooses one of {others:?}"));
    }
    Ok(found)
}

struct Document<'a, 'b> {
    context: &'a mut Context<'b>,
    /// The elements that make features, each with the name of its layer.
    kinds: &'a [(&'a str, &'a str)],
    layers: Vec<Sparse>,
    attributes: Vec<(String, Value)>,
    lines: Vec<LineString>,
    at: Coord,
}

impl Document<'_, '_> {
    fn layer_of(&self, element: &str) -> Option<usize> {
        self.kinds.iter().position(|kind| kind.0 == element)
    }

    fn wants_points(&self) -> bool {
        self.kinds == POINTS
    }
}

impl Visitor for Document<'_, '_> {
    fn open(&mut self, path: &[String], element: &str, tag: &BytesStart) -> Result<()> {
        if self.layer_of(element).is_some() && !is_extension(path) {
            (self.attributes, self.lines) = Default::default();
        }
        match element {
            _ if is_extension(path) => {}
            "rte" | "trkseg" if !self.wants_points() => {
                self.context.budget.features(1)?;
                self.lines.push(LineString(Vec::new()));
            }
            "wpt" | "rtept" | "trkpt" => {
                self.context.budget.points(1)?;
                self.at = Coord { x: degrees(tag, "lon")?, y: degrees(tag, "lat")? };
                if let Some(line) = self.lines.last_mut().filter(|_| element != "wpt") {
                    line.0.push(self.at);
                }
            }
            "link" => {
                let target = xml::attribute(tag, "href").unwrap_or_default();
                self.close(path, element, target)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[String], element: &str, text: String) -> Result<()> {
        if let Some(layer) = self.layer_of(element).filter(|_| !is_extension(path)) {
            let geometry = if self.wants_points() {
                Point(self.at).into()
            } else {
                MultiLineString(std::mem::take(&mut self.lines)).into()
            };
            let attributes = std::mem::take(&mut self.attributes);
            return self.layers[layer].push(Some(geometry), attributes, &mut self.context.budget);
        }
        let is_of =
            |kinds: &[(&str, &str)]| kinds.iter().any(|kind| path.iter().any(|e| e == kind.0));
        let is_own = is_of(self.kinds) && (self.wants_points() || !is_of(&POINTS));
        let text = text.trim();
        if is_own && !text.is_empty() && self.context.wants_attributes() {
            let typed = match element {
                "time" => Some(Value::DateTime(text.into())),
                _ => Value::numeral(text).filter(|_| NUMBERS.contains(&element)),
            };
            self.attributes.push((element.into(), typed.unwrap_or(Value::Text(text.into()))));
        }
        limits::columns(self.attributes.len())
    }
}

/// Makers put elements of any name there.
fn is_extension(path: &[String]) -> bool {
    path.iter().any(|element| element == "extensions")
}

fn degrees(tag: &BytesStart, name: &str) -> Result<f64> {
    let text = xml::attribute(tag, name).unwrap_or_default();
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number
        .ok_or_else(|| Error::new(format!("{name} is \"{text:.40}\"; give it in decimal degrees")))
}
