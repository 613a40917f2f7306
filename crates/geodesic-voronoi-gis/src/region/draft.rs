//! A region on its way to being triangulated.

use geo_types::{Geometry, MultiPolygon, Polygon};
use geodesic_voronoi::{Domain, DomainError};
use rayon::prelude::*;

use super::barriers::settle;
use super::weld::weld;
use crate::lonlat::Chart;
use crate::shape::{areas, length, rings, signed_area};

/// Pieces in the input's coordinates, and barriers in the plane.
pub(super) struct Draft {
    pub pieces: Vec<Geometry>,
    pub barriers: Vec<Geometry>,
    pub chart: Option<Chart>,
    /// The last shape that was triangulated, if it is to be kept.
    pub outline: Option<MultiPolygon>,
}

impl Draft {
    /// Makes neighbours share their vertices, and takes barriers in degrees into the plane.
    pub fn join(&mut self) {
        let Some(chart) = &mut self.chart else {
            return if self.pieces.len() > 1 {
                weld(&mut self.pieces, &mut [])
            };
        };
        if self.pieces.len() > 1 || !self.barriers.is_empty() {
            weld(&mut self.pieces, &mut self.barriers);
        }
        self.barriers.iter_mut().for_each(|barrier| chart.flatten(barrier));
        self.barriers.par_iter_mut().for_each(settle);
    }

    pub fn attempt(&mut self, shape: MultiPolygon) -> Result<Domain, DomainError> {
        let flat = self.flattened(shape);
        self.triangulate(flat)
    }

    pub fn triangulate(&mut self, flat: MultiPolygon) -> Result<Domain, DomainError> {
        if let Some(outline) = &mut self.outline {
            outline.clone_from(&flat);
        }
        if self.barriers.is_empty() {
            Domain::new(flat)
        } else {
            Domain::with_barriers(flat, &self.barriers)
        }
    }

    pub fn flattened(&mut self, shape: MultiPolygon) -> MultiPolygon {
        let Some(chart) = &mut self.chart else { return shape };
        let mut shape = shape.into();
        chart.flatten(&mut shape);
        merged(vec![shape])
    }

    /// The length of an outline in the plane, without any cut along the antimeridian.
    pub fn shore(&self, flat: &MultiPolygon) -> f64 {
        let chart = self.chart.as_ref().filter(|chart| chart.crosses_antimeridian());
        let is_on_cut = |at| chart.is_some_and(|chart| chart.restore_point(at).x % 180.0 == 0.0);
        let sides = flat.iter().flat_map(rings).flat_map(|ring| ring.lines());
        sides
            .filter(|side| !(is_on_cut(side.start) && is_on_cut(side.end)))
            .map(|side| length(side.delta()))
            .sum()
    }

    /// As a GIS reports it, valid or not.
    pub fn area(&mut self, shape: MultiPolygon) -> f64 {
        let size = |ring| signed_area(ring).abs();
        let flat = self.flattened(shape);
        let net = |p| size(Polygon::exterior(p)) - p.interiors().iter().map(size).sum::<f64>();
        flat.iter().map(net).sum()
    }
}

pub(super) fn merged(pieces: Vec<Geometry>) -> MultiPolygon {
    pieces.into_iter().flat_map(areas).flatten().collect()
}
