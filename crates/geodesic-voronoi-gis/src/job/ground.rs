//! A prepared domain.

use std::sync::Arc;

use geo_types::Geometry;

use super::systems::System;
use crate::region::Region;
use crate::{Crs, Error, Layer, Result, outgoing};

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
}

impl Ground {
    pub(super) fn new(name: String, regions: Vec<Region>, system: System) -> Self {
        Self { name: name.into(), regions: regions.into(), system: system.into() }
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

    #[doc(hidden)]
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The barriers that are lines, if the outline was kept.
    #[doc(hidden)]
    pub fn walls(&self) -> Result<Vec<Geometry>> {
        let mut walls = Vec::new();
        for region in self.regions.iter() {
            for barrier in region.outline().into_iter().flat_map(|(_, barriers)| barriers) {
                for line in crate::shape::lines(barrier) {
                    walls.push(outgoing::line(region, line)?);
                }
            }
        }
        Ok(walls)
    }

    /// Puts the domain's name before an error.
    #[doc(hidden)]
    pub fn blame(&self, error: Error) -> Error {
        if self.name.is_empty() { error } else { error.within(&self.name) }
    }

    pub(super) fn table(&self) -> Layer {
        Layer::new("", self.crs().cloned())
    }
}
