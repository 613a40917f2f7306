//! A region on its way to being triangulated.

use geo_types::{Geometry, LineString, MultiLineString, MultiPolygon, Polygon};
use geodesic_voronoi::{Domain, DomainError};
use rayon::prelude::*;

use super::overlay::Union;
use super::twins;
use super::valid::settle;
use super::weld::weld;
use crate::lonlat::{BLUR, Chart};
use crate::shape::{areas, length, signed_area};

pub(super) struct Draft {
    /// In the input's coordinates.
    pub pieces: Vec<Geometry>,
    /// In the plane, once a shape has been flattened.
    pub barriers: Vec<Geometry>,
    /// Barriers in degrees, which go into the plane together with each shape.
    unprojected: Vec<Geometry>,
    pub chart: Option<Chart>,
    /// The last shape that was triangulated, if it is to be kept.
    pub outline: Option<MultiPolygon>,
    /// The length of the slivers that were too thin for the plane.
    pub lost: f64,
}

impl Draft {
    /// Makes neighbours share their vertices.
    pub fn new(
        mut pieces: Vec<Geometry>,
        mut barriers: Vec<Geometry>,
        chart: Option<Chart>,
        keep_outline: bool,
    ) -> Self {
        let mut unprojected = if chart.is_some() { std::mem::take(&mut barriers) } else { vec![] };
        if pieces.len() > 1 || !unprojected.is_empty() {
            weld(&mut pieces, &mut unprojected);
        }
        let outline = keep_outline.then(MultiPolygon::empty);
        Self { pieces, barriers, unprojected, chart, outline, lost: 0.0 }
    }

    pub fn attempt(&mut self, shape: MultiPolygon) -> Result<Domain, DomainError> {
        let flat = self.flattened(shape);
        self.triangulate(flat)
    }

    /// For a shape that is valid, or is so but for rounding.
    pub fn finish(&mut self, shape: MultiPolygon) -> Result<Domain, DomainError> {
        let flat = self.flattened(shape);
        self.triangulate(flat.clone()).or_else(|_| match self.chart {
            Some(_) => self.without_blur(flat),
            // Edges that nearly touch may cross once they are unsnapped.
            None => self.triangulate(Union::of(&Vec::from_iter(&flat)).snapped()),
        })
    }

    /// Collapses all that is too thin for a projection. A gap then becomes a wall.
    fn without_blur(&mut self, flat: MultiPolygon) -> Result<Domain, DomainError> {
        self.barriers.insert(0, flat.into());
        twins::merge(&mut self.barriers, 2.0 * BLUR, true);
        let flat = merged(vec![self.barriers.remove(0)]);
        self.barriers.par_iter_mut().for_each(settle);
        let walls = twins::doubled_sides(&flat.0);
        if !walls.is_empty() {
            self.barriers.push(MultiLineString(walls.clone()).into());
        }
        let union = Union::by_parity(&flat);
        let domain =
            self.triangulate(union.unmoved()).or_else(|_| self.triangulate(union.snapped()))?;
        let is_outside = |wall: &&LineString| !domain.contains((wall[0] + wall[1]) / 2.0);
        self.lost = walls.iter().filter(is_outside).map(|wall| length(wall[1] - wall[0])).sum();
        Ok(domain)
    }

    fn triangulate(&mut self, flat: MultiPolygon) -> Result<Domain, DomainError> {
        if let Some(outline) = &mut self.outline {
            outline.clone_from(&flat);
        }
        if self.barriers.is_empty() {
            Domain::new(flat)
        } else {
            Domain::with_barriers(flat, &self.barriers)
        }
    }

    fn flattened(&mut self, shape: MultiPolygon) -> MultiPolygon {
        let Some(chart) = &mut self.chart else { return shape };
        let mut all = vec![shape.into()];
        all.extend_from_slice(&self.unprojected);
        chart.flatten(&mut all);
        self.barriers = all.split_off(1);
        self.barriers.par_iter_mut().for_each(settle);
        merged(all)
    }

    /// As a GIS reports it, valid or not.
    pub fn area(&mut self, shape: MultiPolygon) -> f64 {
        let mut flat = vec![shape.into()];
        if let Some(chart) = &mut self.chart {
            chart.flatten(&mut flat);
        }
        let size = |ring: &LineString| signed_area(ring).abs();
        let net = |p: Polygon| size(p.exterior()) - p.interiors().iter().map(size).sum::<f64>();
        merged(flat).into_iter().map(net).sum()
    }
}

pub(super) fn merged(pieces: Vec<Geometry>) -> MultiPolygon {
    pieces.into_iter().flat_map(areas).flatten().collect()
}
