//! KML. Each folder of placemarks is a layer, and one that is named takes in its subfolders.

use std::collections::HashMap;
use std::io::Read;

use geo_types::{Coord, Geometry, LineString, Point, Polygon};
use quick_xml::events::BytesStart;

use super::context::{Candidate, Context};
use super::limits;
use super::sparse::Sparse;
use super::xml::{self, Visitor, attribute};
use crate::layer::{Kind, Names};
use crate::{Crs, CrsClaim, Error, Result, Value};

pub(super) fn read(source: impl Read, context: &mut Context) -> Result<Vec<Candidate>> {
    let folders = vec![Sparse::default()];
    let (closed, schema, placemark) = Default::default();
    let mut document = Document { context, folders, closed, schema, placemark };
    xml::walk(source, &mut document)?;
    document.into_layers()
}

struct Document<'a, 'b> {
    context: &'a mut Context<'b>,
    /// The open folders, after one for placemarks outside any.
    folders: Vec<Sparse>,
    closed: Vec<Sparse>,
    schema: HashMap<String, Kind>,
    placemark: Placemark,
}

#[derive(Default)]
struct Placemark {
    attributes: Vec<(String, Value)>,
    /// The name of the open element of data.
    field: String,
    parts: Vec<Geometry>,
    shell: Option<LineString>,
    holes: Vec<LineString>,
}

impl Visitor for Document<'_, '_> {
    fn open(&mut self, path: &[String], element: &str, tag: &BytesStart) -> Result<()> {
        match (element, attribute(tag, "name")) {
            ("kml" | "Document", _) => {}
            ("Folder", _) => self.folders.push(Sparse::default()),
            ("Placemark", _) => self.placemark = Placemark::default(),
            (root, _) if path.is_empty() => {
                return Err(Error::new(format!(
                    "<{root}> is not KML or GPX; convert the file to GeoJSON"
                )));
            }
            ("NetworkLink", _) => {
                self.context.notes.warn("a link to another file is not followed; name that file");
            }
            ("Data" | "SimpleData", name) => self.placemark.field = name.unwrap_or_default(),
            ("SimpleField", Some(name)) => {
                let kind = match attribute(tag, "type").as_deref() {
                    Some("int" | "short" | "ushort") => Kind::Int32,
                    Some("uint") => Kind::Int,
                    Some("float" | "double") => Kind::Real,
                    Some("bool") => Kind::Bool,
                    _ => Kind::Text,
                };
                self.schema.insert(name, kind);
            }
            _ => {}
        }
        limits::columns(self.placemark.attributes.len())
    }

    fn close(&mut self, path: &[String], element: &str, text: String) -> Result<()> {
        let above = |levels| path.iter().rev().nth(levels).map_or("", String::as_str);
        let (context, mark) = (&mut *self.context, &mut self.placemark);
        let folder = self.folders.len() - 1;
        match (element, above(0)) {
            ("name", "Folder" | "Document") if self.folders[folder].layer.name.is_empty() => {
                self.folders[folder].layer.name = text.trim().to_owned();
            }
            ("name" | "description" | "address", "Placemark") => {
                mark.attributes.push((element.into(), Value::Text(text.trim().into())));
            }
            ("value", "Data") => {
                mark.attributes.push((mark.field.clone(), Value::Text(text.into())))
            }
            ("SimpleData", _) => {
                let value = match (self.schema.get(&mark.field), text.trim()) {
                    (None | Some(Kind::Text), _) => None,
                    (_, "") => Some(Value::Null),
                    (Some(Kind::Bool), flag) => Some(Value::Bool(matches!(flag, "1" | "true"))),
                    (_, number) => Value::numeral(number),
                };
                let value = value.unwrap_or_else(|| Value::Text(text.into()));
                mark.attributes.push((mark.field.clone(), value));
            }
            ("coordinates", parent) => {
                context.budget.features(1)?;
                let line = coordinates(&text, context)?;
                match (parent, above(1)) {
                    ("Point", _) => mark.parts.extend(line.0.first().map(|&p| Point(p).into())),
                    (_, "outerBoundaryIs") => mark.shell = Some(line),
                    (_, "innerBoundaryIs") => mark.holes.push(line),
                    _ => mark.parts.push(line.into()),
                }
            }
            ("Polygon", _) => {
                let holes = std::mem::take(&mut mark.holes);
                mark.parts.extend(mark.shell.take().map(|shell| Polygon::new(shell, holes).into()));
            }
            ("Placemark", _) => {
                let Placemark { mut parts, mut attributes, .. } = std::mem::take(mark);
                let geometry = match parts.len() {
                    0 | 1 => parts.pop(),
                    _ => Some(Geometry::GeometryCollection(parts.into())),
                };
                attributes.retain(|_| context.wants_attributes());
                let is_named = |open: &Sparse| context.is_named(&open.layer.name);
                let owner = self.folders.iter().rposition(is_named).unwrap_or(folder);
                self.folders[owner].push(geometry, attributes, &mut context.budget)?;
            }
            ("Folder", _) => {
                self.closed
                    .extend(self.folders.pop().filter(|done| !done.layer.geometries.is_empty()));
            }
            _ => {}
        }
        Ok(())
    }
}

impl Document<'_, '_> {
    fn into_layers(self) -> Result<Vec<Candidate>> {
        let (mut names, mut found) = (Names::default(), Vec::new());
        for folder in self.folders.into_iter().chain(self.closed) {
            let mut layer = folder.finish(&mut self.context.budget)?;
            if layer.is_empty() {
                continue;
            }
            for column in &mut layer.columns {
                column.declared = self.schema.get(&column.name).copied();
            }
            layer.crs = CrsClaim::Stated(Crs::wgs84());
            let name = names.claim(&layer.name, usize::MAX);
            if name != layer.name && self.context.is_named(&layer.name) {
                let text = format!("another folder of that name is not read; it is {name:?}");
                self.context.notes.warn(text);
            }
            found.push((name, Ok(layer)));
        }
        Ok(found)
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
