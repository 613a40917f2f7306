//! KML. Each folder of placemarks is a layer.

use std::collections::HashMap;
use std::io::{BufReader, Read};

use geo_types::{Coord, Geometry, LineString, Point, Polygon};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::limits::deeper;
use super::sparse::Sparse;
use super::{Candidate, Context};
use crate::layer::{Kind, Names};
use crate::{Crs, CrsClaim, Error, Layer, Result, Value};

pub(super) fn read(source: impl Read, context: &mut Context) -> Result<Vec<Candidate>> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(source));
    xml.config_mut().expand_empty_elements = true;
    let (mut document, mut buffer) = (Document::default(), Vec::new());
    document.folders.push(Sparse::default());
    loop {
        buffer.clear();
        let at = xml.buffer_position();
        let here = |error: Error| error.within(format_args!("byte {at}"));
        let damaged =
            |what: &dyn ToString| here(Error::new(what.to_string() + "; export it again"));
        match xml.read_event_into(&mut buffer).map_err(|error| damaged(&error))? {
            Event::Start(tag) => document.open(&tag).map_err(here)?,
            Event::End(_) => document.close(context).map_err(here)?,
            Event::Text(text) => document.text.push_str(&text),
            Event::CData(text) => document.text.push_str(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                let resolved = quick_xml::escape::unescape(&reference);
                document.text.push_str(resolved.as_deref().unwrap_or(&reference));
            }
            Event::Eof if document.path.is_empty() => return Ok(document.into_layers()),
            Event::Eof => return Err(damaged(&"the text is cut off")),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Document {
    /// The open elements, and the `name` attribute of each.
    path: Vec<(String, String)>,
    text: String,
    /// The open folders, after one for placemarks outside any.
    folders: Vec<Sparse>,
    closed: Vec<Layer>,
    schema: HashMap<String, Kind>,
    attributes: Vec<(String, Value)>,
    parts: Vec<Geometry>,
    shell: Option<LineString>,
    holes: Vec<LineString>,
}

impl Document {
    fn open(&mut self, tag: &BytesStart) -> Result<()> {
        deeper(self.path.len())?;
        let attribute = |name| {
            let found = tag.try_get_attribute(name).ok()??;
            Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
        };
        let (element, name) = (tag.local_name().as_ref().to_owned(), attribute("name"));
        match (element.as_str(), &name) {
            ("kml" | "Document", _) => {}
            ("Folder", _) => self.folders.push(Sparse::default()),
            ("Placemark", _) => (self.attributes, self.parts) = Default::default(),
            (root, _) if self.path.is_empty() => {
                return Err(Error::new(format!(
                    "<{root}> is not KML; convert the file to GeoJSON"
                )));
            }
            ("SimpleField", Some(name)) => {
                let kind = match attribute("type").as_deref() {
                    Some("int" | "short" | "ushort") => Kind::Int32,
                    Some("uint") => Kind::Int,
                    Some("float" | "double") => Kind::Real,
                    Some("bool") => Kind::Bool,
                    _ => Kind::Text,
                };
                self.schema.insert(name.clone(), kind);
            }
            _ => {}
        }
        self.path.push((element, name.unwrap_or_default()));
        self.text.clear();
        Ok(())
    }

    fn close(&mut self, context: &mut Context) -> Result<()> {
        let (element, name) = self.path.pop().unwrap_or_default();
        let text = std::mem::take(&mut self.text);
        let above = |levels| self.path.iter().rev().nth(levels).map_or("", |open| open.0.as_str());
        let folder = self.folders.len() - 1;
        match (element.as_str(), above(0)) {
            ("name", "Folder" | "Document") if self.folders[folder].layer.name.is_empty() => {
                self.folders[folder].layer.name = text.trim().to_owned();
            }
            ("name" | "description" | "address", "Placemark") => {
                self.attributes.push((element, Value::Text(text.trim().into())));
            }
            ("value", "Data") => {
                let name = self.path.last().map(|data| data.1.clone()).unwrap_or_default();
                self.attributes.push((name, Value::Text(text.into())));
            }
            ("SimpleData", _) => {
                let value = match (self.schema.get(&name), text.trim()) {
                    (None | Some(Kind::Text), _) => None,
                    (_, "") => Some(Value::Null),
                    (Some(Kind::Bool), flag) => Some(Value::Bool(matches!(flag, "1" | "true"))),
                    (_, number) => Value::numeral(number),
                };
                self.attributes.push((name, value.unwrap_or_else(|| Value::Text(text.into()))));
            }
            ("coordinates", parent) => {
                let line = coordinates(&text, context)?;
                match (parent, above(1)) {
                    ("Point", _) => self.parts.extend(line.0.first().map(|&p| Point(p).into())),
                    (_, "outerBoundaryIs") => self.shell = Some(line),
                    (_, "innerBoundaryIs") => self.holes.push(line),
                    _ => self.parts.push(line.into()),
                }
            }
            ("Polygon", _) => {
                let holes = std::mem::take(&mut self.holes);
                self.parts.extend(self.shell.take().map(|shell| Polygon::new(shell, holes).into()));
            }
            ("Placemark", _) => {
                let geometry = match self.parts.len() {
                    0 | 1 => self.parts.pop(),
                    _ => Some(Geometry::GeometryCollection(std::mem::take(&mut self.parts).into())),
                };
                let mut attributes = std::mem::take(&mut self.attributes);
                attributes.retain(|_| context.wants_attributes());
                self.folders[folder].push(geometry, attributes, &mut context.budget)?;
            }
            ("Folder", _) => {
                let layer = self.folders.pop().map(|folder| folder.layer);
                self.closed.extend(layer.filter(|layer| !layer.is_empty()));
            }
            _ => {}
        }
        Ok(())
    }

    fn into_layers(self) -> Vec<Candidate> {
        let mut names = Names::default();
        let outermost = self.folders.into_iter().map(|folder| folder.layer);
        let finish = |mut layer: Layer| {
            for column in &mut layer.columns {
                column.declared = self.schema.get(&column.name).copied();
            }
            layer.crs = CrsClaim::Stated(Crs::wgs84());
            (names.claim(&layer.name, usize::MAX), Ok(layer))
        };
        outermost.filter(|layer| !layer.is_empty()).chain(self.closed).map(finish).collect()
    }
}

/// `lon,lat[,height]` between spaces. Many writers also put spaces beside the commas.
fn coordinates(text: &str, context: &mut Context) -> Result<LineString> {
    let (mut points, mut tuple) = (Vec::new(), String::new());
    let mut words = text.split_whitespace().peekable();
    context.budget.points(usize::from(words.peek().is_none()))?;
    while let Some(word) = words.next() {
        tuple.push_str(word);
        if words.peek().is_some_and(|next| word.ends_with(',') || next.starts_with(',')) {
            continue;
        }
        let mut numbers = tuple.split(',').map(|n| n.parse().ok().filter(|n: &f64| n.is_finite()));
        let (Some(Some(x)), Some(Some(y)), None) = (numbers.next(), numbers.next(), numbers.nth(1))
        else {
            let start: String = tuple.chars().take(60).collect();
            return Err(Error::new(format!("{start:?} is not longitude,latitude; correct it")));
        };
        context.budget.points(1)?;
        points.push(Coord { x, y });
        tuple.clear();
    }
    Ok(LineString(points))
}
