//! Keeps the features of the kind that is wanted.

use std::collections::{HashMap, HashSet};

use geo_types::{Coord, Geometry, Line, Point};

use super::limits::Budget;
use crate::message::position;
use crate::shape::{each_run, is_finite};
use crate::{Column, Error, Layer, Notes, Result};

/// What a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// Polygons, alone or in collections. Attributes are not read.
    Polygons,
    /// Lines and polygons. Attributes are not read.
    Barriers,
    /// A `Point` for each feature, or no geometry. A multipoint becomes several features.
    Points,
    /// A `Line` for each feature, or no geometry: from the columns `x1,y1,x2,y2`, or between the
    /// ends of a line.
    Pairs,
}

/// Which features count where points are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kinds {
    Points,
    /// Lines and polygons too, in a layer without points.
    PointsFirst,
    All,
}

impl Content {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Polygons => "polygons",
            Self::Barriers => "lines or polygons",
            Self::Points => "points",
            Self::Pairs => "pairs of points",
        }
    }

    pub(super) fn missing(self) -> Error {
        let advice = match self {
            Self::Polygons => "the domain comes first, and must be an area, not lines or points",
            Self::Barriers => "give walls as lines and obstacles as polygons",
            Self::Points => "give at least one, after the domain",
            Self::Pairs => "give rows with x1,y1,x2,y2, or lines",
        };
        Error::new(format!("it holds no {}; {advice}", self.noun()))
    }

    pub(super) fn is_in(self, layer: &Layer) -> bool {
        layer.geometries.iter().flatten().any(|geometry| self.accepts(geometry))
    }

    pub(super) fn accepts(self, geometry: &Geometry) -> bool {
        match geometry {
            Geometry::GeometryCollection(all) => all.iter().any(|part| self.accepts(part)),
            Geometry::Point(_) | Geometry::MultiPoint(_) => self == Self::Points,
            Geometry::Line(_) | Geometry::LineString(_) | Geometry::MultiLineString(_) => {
                matches!(self, Self::Barriers | Self::Pairs)
            }
            _ => matches!(self, Self::Barriers | Self::Polygons),
        }
    }

    /// Tells of the features that [`extract`](Self::extract) leaves out.
    pub(super) fn note_others(self, layer: &Layer, notes: &mut Notes) {
        let others =
            layer.geometries.iter().flatten().filter(|&other| !self.accepts(other)).count();
        if others > 0 {
            let (all, noun) = (layer.geometries.len(), self.noun());
            notes.note(format_args!("left out {others} of {all} features, which are not {noun}"));
        }
    }

    pub(super) fn extract(self, mut layer: Layer, notes: &mut Notes) -> Result<Layer> {
        if matches!(self, Self::Polygons | Self::Barriers) {
            for geometry in &mut layer.geometries {
                geometry.take_if(|geometry| !self.accepts(geometry));
            }
            return Ok(layer);
        }
        rename_repeated(&mut layer.columns, notes);
        let (mut rows, mut geometries) = (Vec::new(), Vec::new());
        let mut budget = Budget::default();
        for (row, geometry) in std::mem::take(&mut layer.geometries).into_iter().enumerate() {
            match geometry {
                Some(geometry) if !self.accepts(&geometry) => {}
                Some(geometry) => {
                    let mut points = Vec::new();
                    self.collect(&geometry, &mut points);
                    if let Some(&bad) = points.iter().find(|&&point| !is_finite(point)) {
                        let fault = format!("{} is not a pair of finite numbers", position(bad));
                        return Err(Error::new(fault + "; correct it").within(layer.place_of(row)));
                    }
                    budget.features(points.len().saturating_sub(1))?;
                    match points[..] {
                        [] => geometries.push(None),
                        [a, .., b] if self == Self::Pairs => {
                            geometries.push(Some(Line::new(a, b).into()))
                        }
                        _ => geometries.extend(points.into_iter().map(|p| Some(Point(p).into()))),
                    }
                }
                None => geometries.push(None),
            }
            rows.resize(geometries.len(), row);
        }
        if !rows.iter().copied().eq(0..rows.len()) || rows.len() != layer.len() {
            budget.values(rows.len().saturating_mul(layer.columns.len()))?;
            pick_attributes(&mut layer, &rows);
        }
        Ok(Layer { geometries, ..layer })
    }

    fn collect(self, geometry: &Geometry, points: &mut Vec<Coord>) {
        match geometry {
            Geometry::GeometryCollection(all) => {
                all.iter().for_each(|one| self.collect(one, points))
            }
            _ if self.accepts(geometry) => each_run(geometry, &mut |run| points.extend(run)),
            _ => {}
        }
    }
}

pub(super) fn pick_attributes(layer: &mut Layer, rows: &[usize]) {
    for column in &mut layer.columns {
        *column = column.pick(rows.iter().map(|&row| Some(row)));
    }
    layer.lines = rows.iter().filter_map(|&row| layer.lines.get(row).copied()).collect();
}

/// Names that differ in case only are distinct here, and in most formats.
pub(super) fn rename_repeated(columns: &mut [Column], notes: &mut Notes) {
    let mut taken: HashSet<_> = columns.iter().map(|column| column.name.to_lowercase()).collect();
    let mut repeats = HashMap::new();
    for column in columns {
        let number = repeats.entry(column.name.clone()).and_modify(|last| *last += 1).or_insert(0);
        while *number > 0 {
            let name = format!("{}_{number}", column.name);
            if taken.insert(name.to_lowercase()) {
                notes.note(format_args!("another column {:?} is read as {name:?}", column.name));
                column.name = name;
                break;
            }
            *number += 1;
        }
    }
}
