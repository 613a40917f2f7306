//! A diagram of the sites that were placed, answering in the numbers of all that were given.

use std::sync::Arc;

use geo_types::{Geometry, MultiLineString, MultiPolygon};
use geodesic_voronoi::{Cell, Diagram, Engine, Nearest, Options};
use gvd_io::{Notes, Placed, Region, rounded};
use rayon::prelude::*;

use crate::errors::{Fault, Result};
use crate::points::Points;

/// How cells become polygons.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub(crate) max_distance: Option<f64>,
    pub(crate) tolerance: Option<f64>,
}

pub(crate) struct Solved {
    pub(crate) region: Arc<Region>,
    pub(crate) diagram: Diagram,
    /// For each site as given; `None` if it was skipped.
    pub(crate) placed: Vec<Option<Placed>>,
    /// For each site of the diagram, its number as given.
    pub(crate) rows: Vec<usize>,
}

impl Solved {
    pub(crate) fn new(
        region: Arc<Region>,
        sites: &Points,
        offsets: Option<Vec<f64>>,
        engine: Engine,
        notes: &mut Notes,
    ) -> Result<Self> {
        let placed = sites.place(&region, notes)?;
        Self::of_placed(region, placed, offsets, engine, notes)
    }

    pub(crate) fn of_placed(
        region: Arc<Region>,
        placed: Vec<Option<Placed>>,
        offsets: Option<Vec<f64>>,
        engine: Engine,
        notes: &mut Notes,
    ) -> Result<Self> {
        let rows: Vec<_> = (0..placed.len()).filter(|&row| placed[row].is_some()).collect();
        if rows.is_empty() && !placed.is_empty() {
            let fault = r#"no site is in the domain; check them, or pass outside="snap""#;
            return Err(Fault::of("OutsideError", fault));
        }
        let mut options = Options::default().engine(engine);
        if let Some(offsets) = offsets {
            check_offsets(&offsets, placed.len(), &rows)?;
            options = options.offsets(rows.iter().map(|&row| offsets[row]).collect());
        }
        let positions: Vec<_> = placed.iter().flatten().map(|site| site.at).collect();
        let diagram = region.domain().voronoi_with(&positions, &options)?;
        let solved = Self { region, diagram, placed, rows };
        solved.warn(notes);
        Ok(solved)
    }

    fn warn(&self, notes: &mut Notes) {
        let mut repeats = self.diagram.cells().filter_map(|c| Some((c.site(), c.duplicate_of()?)));
        if let Some((site, first)) = repeats.next() {
            notes.warn(format_args!(
                "{} of {} sites are at the same place as another, and get no cell: \
                 the first is site {}, on site {}",
                1 + repeats.count(),
                self.placed.len(),
                self.rows[site],
                self.rows[first],
            ));
        }
        let parts = self.diagram.unreached().0.len();
        if parts > 0 {
            let reached: f64 = self.diagram.cells().map(|cell| cell.area()).sum();
            let area = rounded((self.region.domain().area() - reached).max(0.0));
            notes.warn(format_args!(
                "no site reaches {parts} of the domain's parts, with an area of {area}; \
                 unreached() gives them"
            ));
        }
    }

    /// A value for each site as given, from one for each site of the diagram.
    pub(crate) fn spread<T>(&self, values: impl IntoIterator<Item = T>) -> Vec<Option<T>> {
        let mut values = values.into_iter();
        self.placed.iter().map(|site| site.and_then(|_| values.next())).collect()
    }

    pub(crate) fn of_cells<T: Send>(
        &self,
        value: impl Fn(Cell<'_>) -> T + Sync + Send,
    ) -> Vec<Option<T>> {
        self.spread(self.diagram.map_cells(value))
    }

    pub(crate) fn tolerance(&self, tolerance: Option<f64>) -> Result<f64> {
        tolerance.map_or(Ok(self.diagram.default_tolerance()), |given| positive("tolerance", given))
    }

    /// In the plane, for each site of the diagram.
    pub(crate) fn polygons(&self, outline: Outline) -> Result<Vec<MultiPolygon>> {
        let tolerance = self.tolerance(outline.tolerance)?;
        Ok(match outline.max_distance {
            Some(reach) if reach.is_nan() => Err(Fault::input("max_distance must be a number"))?,
            Some(reach) => self.diagram.cell_polygons_within(reach, tolerance)?,
            None => self.diagram.cell_polygons(tolerance)?,
        })
    }

    /// In the user's coordinates, for each site as given.
    pub(crate) fn cells(&self, outline: Outline) -> Result<Vec<Option<Geometry>>> {
        Ok(self.spread(self.region.restore_faces(self.polygons(outline)?)))
    }

    /// In the plane, each with its distance.
    pub(crate) fn contours(
        &self,
        step: f64,
        tolerance: Option<f64>,
    ) -> Result<Vec<(f64, MultiLineString)>> {
        Ok(self.diagram.contours(contour_step(step)?, self.tolerance(tolerance)?)?)
    }

    pub(crate) fn restore(&self, shapes: Vec<impl Into<Geometry> + Send>) -> Vec<Geometry> {
        shapes.into_par_iter().map(|shape| self.region.restore(shape)).collect()
    }

    pub(crate) fn nearest(
        &self,
        points: &Points,
        notes: &mut Notes,
    ) -> Result<Vec<Option<Nearest<'_>>>> {
        let placed = points.place(&self.region, notes)?;
        let inside: Vec<_> = placed.iter().flatten().map(|point| point.at).collect();
        let answers = self.diagram.nearest_all(&inside);
        let missing = answers.iter().filter(|answer| answer.is_none()).count();
        if missing > 0 {
            notes.warn(format_args!("{missing} of {} points reach no site", placed.len()));
        }
        let mut answers = answers.into_iter();
        Ok(placed.iter().map(|point| point.and_then(|_| answers.next()?)).collect())
    }
}

pub(crate) fn contour_step(step: f64) -> Result<f64> {
    positive("the step between contours", step)
}

fn positive(name: &str, value: f64) -> Result<f64> {
    let is_valid = value > 0.0 && value.is_finite();
    is_valid
        .then_some(value)
        .ok_or_else(|| Fault::input(format!("{name} must be above 0, not {value}")))
}

/// The library would name a site by its number among those that were not skipped.
fn check_offsets(offsets: &[f64], sites: usize, rows: &[usize]) -> Result<()> {
    if offsets.len() != sites {
        let count = offsets.len();
        return Err(Fault::input(format!(
            "there are {count} offsets for {sites} sites; give one each"
        )));
    }
    rows.iter().find(|&&row| !offsets[row].is_finite()).map_or(Ok(()), |row| {
        Err(Fault::input(format!("the offset of site {row} is not a finite number; correct it")))
    })
}
