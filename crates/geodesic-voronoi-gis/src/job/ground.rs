//! A prepared domain.

use std::sync::Arc;

use geo_types::Geometry;

use super::systems::System;
use crate::region::Region;
use crate::{Column, Crs, Error, Layer};

/// A domain that is checked, projected and triangulated, by [`Job::prepare`](super::Job::prepare).
/// It serves any number of calls from any thread, and a clone shares the work.
///
/// Results are in its coordinate system, and points in another are transformed to it. For longitude
/// and latitude, lengths are in metres and areas in square metres.
#[derive(Clone, Debug)]
pub struct Ground {
    name: Arc<str>,
    pub(super) regions: Arc<[Region]>,
    pub(super) system: Arc<System>,
    /// Whether invalid polygons among the sites are mended.
    pub(super) repair: bool,
}

impl Ground {
    pub(super) fn new(name: String, regions: Vec<Region>, system: System, repair: bool) -> Self {
        Self { name: name.into(), regions: regions.into(), system: system.into(), repair }
    }

    /// The coordinate system, or `None` for a plain plane.
    pub fn crs(&self) -> Option<&Crs> {
        self.system.crs()
    }

    /// The area that paths may use.
    pub fn area(&self) -> f64 {
        self.regions.iter().map(|region| region.domain().area()).sum()
    }

    /// The number of vertices, with those that barriers and projection add.
    pub fn vertex_count(&self) -> usize {
        self.regions.iter().map(|region| region.domain().vertex_count()).sum()
    }

    /// For longitude and latitude, the largest relative error of a distance.
    pub fn scale_error(&self) -> Option<f64> {
        self.regions.iter().filter_map(Region::scale_error).reduce(f64::max)
    }

    /// The symbol of the unit of length, such as `m`, if the coordinate system tells it.
    pub fn unit(&self) -> Option<&'static str> {
        let crs = self.crs()?;
        let metres = if crs.is_geographic() { 1.0 } else { crs.metres()? };
        // Feet and survey feet differ in the sixth digit, and go by one name on a map.
        let known = [("m", 1.0), ("km", 1000.0), ("ft", 0.3048), ("yd", 0.9144)];
        known.into_iter().find(|unit| (metres / unit.1 - 1.0).abs() < 1e-4).map(|unit| unit.0)
    }

    #[doc(hidden)]
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The barriers that are lines, if the outline was kept.
    #[doc(hidden)]
    pub fn walls(&self) -> Vec<Geometry> {
        let mut walls = Vec::new();
        for region in self.regions.iter() {
            let barriers = region.outline().into_iter().flat_map(|(_, barriers)| barriers);
            walls.extend(barriers.flat_map(crate::shape::lines).map(|line| region.restore(line)));
        }
        walls
    }

    /// Puts the domain's name before an error.
    #[doc(hidden)]
    pub fn blame(&self, error: Error) -> Error {
        if self.name.is_empty() { error } else { error.within(&self.name) }
    }

    /// Where features are kept apart, the column that names the feature of each of `regions`.
    pub(super) fn features(
        &self,
        regions: impl Iterator<Item = Option<usize>>,
        name: &str,
    ) -> Option<Column> {
        let features = regions.map(|region| self.regions[region?].feature());
        self.regions[0].feature().map(|_| Column::indices(name, features))
    }

    pub(super) fn table(&self) -> Layer {
        Layer::new("", self.crs().cloned())
    }
}
