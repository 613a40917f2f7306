//! A whole job: from inputs as people have them to tables of results.

mod bands;
mod batch;
mod cells;
mod distances;
mod ground;
mod groups;
mod input;
mod levels;
mod lines;
mod matrix;
mod monitor;
mod nearest;
mod offsets;
mod options;
mod points;
mod raster;
mod sites;
mod solution;
mod systems;

pub use batch::warn_of_frames;
pub use ground::Ground;
pub use input::Input;
pub use levels::Levels;
pub use monitor::Monitor;
pub use options::{DiagramOptions, TableOptions};
pub use raster::{Pixel, TILE, Tile};
use solution::Part;
pub use solution::Solution;

use crate::region::RegionOptions;
use crate::{Error, ErrorKind, Result};
use systems::System;

/// A domain and what goes with it, on the way to a [`Ground`].
///
/// ```
/// use geo_types::{Geometry, wkt};
/// use geodesic_voronoi_gis::{Input, Job, Monitor};
///
/// let bow_tie = Input::shapes([wkt!(POLYGON((0. 0., 4. 4., 4. 0., 0. 4.)))]);
/// let mut monitor = Monitor::default();
/// assert!(Job::new(bow_tie.clone()).prepare(&[], &mut monitor).is_err());
///
/// let ground = Job::new(bow_tie).repair(true).prepare(&[], &mut monitor)?;
/// assert_eq!(ground.area(), 8.0);
/// assert!(monitor.take_notes()[0].is_warning);
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Job {
    domain: Input,
    barriers: Option<Input>,
    repair: bool,
    separate: bool,
    keep_outline: bool,
}

impl Job {
    /// Paths stay inside the polygons of `domain`. Those that touch or overlap are dissolved.
    pub fn new(domain: Input) -> Self {
        Self { domain, barriers: None, repair: false, separate: false, keep_outline: false }
    }

    /// Lines are walls of no width, and polygons are cut out. They may have any extent.
    #[must_use]
    pub fn barriers(self, barriers: Input) -> Self {
        Self { barriers: Some(barriers), ..self }
    }

    /// Whether an invalid polygon is mended with a warning, not refused. That holds for sites too.
    #[must_use]
    pub fn repair(self, repair: bool) -> Self {
        Self { repair, ..self }
    }

    /// Whether each feature is a domain of its own. Tables then name it in a column `domain`.
    #[must_use]
    pub fn separate(self, separate: bool) -> Self {
        Self { separate, ..self }
    }

    /// Pictures need the shape and its barriers.
    #[doc(hidden)]
    #[must_use]
    pub fn keep_outline(self, keep_outline: bool) -> Self {
        Self { keep_outline, ..self }
    }

    /// Checks the domain and prepares it. If it names no coordinate system, it takes that of the
    /// first of `points` that has one, or else that of the barriers.
    ///
    /// # Errors
    /// If there is no polygon, a shape is invalid and is not to be repaired, the coordinate systems
    /// do not go together, or a domain in degrees is too large for one plane.
    pub fn prepare(mut self, points: &[&Input], monitor: &mut Monitor) -> Result<Ground> {
        monitor.progress.begin("checking the domain", None)?;
        let walls = self.barriers.iter().filter(|walls| systems::is_stated(walls));
        let others = points.iter().map(|&input| (input.name_or("the set of points"), input));
        let others: Vec<_> = others.chain(walls.map(|w| (w.name_or(BARRIERS), w))).collect();
        let system = System::of_domain(&self.domain, &others, monitor)?;

        let mut options = RegionOptions::default().crs(system.crs().cloned()).repair(self.repair);
        options = options.keep_outline(self.keep_outline).spelling(monitor.spelling);
        if let Some(barriers) = &mut self.barriers {
            let own = system.of_other(barriers.name_or(BARRIERS), barriers, monitor)?;
            options = options.barriers(barriers.take_shapes()).barriers_crs(own);
        }
        let shapes = self.domain.take_shapes();
        let is_several = shapes.len() > 1;
        let regions = if self.separate {
            options.build_each(shapes, &mut monitor.notes)
        } else {
            options.build(shapes, &mut monitor.notes).map(|region| vec![region])
        };
        let regions = regions.map_err(|error| self.explain(error, is_several, monitor))?;
        monitor.progress.advance(1)?;
        Ok(Ground::new(self.domain.name, regions, system, self.repair))
    }

    fn explain(&self, error: Error, is_several: bool, monitor: &Monitor) -> Error {
        match (error.kind(), &self.barriers) {
            (ErrorKind::Barrier, Some(barriers)) => barriers.blame(error),
            (ErrorKind::Limit, _) => {
                let mut text = error.to_string();
                if let Some(separate) = monitor.spelling.separate().filter(|_| is_several) {
                    text += &format!(". {separate} takes each feature on its own");
                }
                if self.domain.system.is_none() {
                    text +=
                        &format!(". If these are not degrees, pass {}", monitor.spelling.planar());
                }
                self.domain.blame(Error::of(ErrorKind::Limit, text))
            }
            _ => self.domain.blame(error),
        }
    }
}

const BARRIERS: &str = "the set of barriers";
