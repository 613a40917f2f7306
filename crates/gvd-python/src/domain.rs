//! The Python face of a prepared region.

use std::iter::zip;
use std::sync::Arc;

use geo_types::{Geometry, GeometryCollection};
use geodesic_voronoi::Engine;
use gvd_io::{Region, RegionOptions, Spelling, Transform};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::diagram::Diagram;
use crate::errors::Fault;
use crate::points::{Points, parse_crs, require_domain_crs};
use crate::ragged::{Areas, Column, Lines, Packed, Table, read_areas, read_lines};
use crate::solved::{Outline, Solved};
use crate::worker::run;
use crate::{batch, distances};

#[pyclass(frozen)]
pub(crate) struct Domain(Arc<Region>);

#[pymethods]
impl Domain {
    #[new]
    fn new(
        py: Python<'_>,
        shapes: (Areas<'_>, Vec<usize>),
        crs: Option<&str>,
        obstacles: (Areas<'_>, Vec<usize>),
        walls: (Lines<'_>, Vec<usize>),
        barriers_crs: Option<&str>,
        repair: bool,
    ) -> PyResult<Self> {
        let (crs, barriers_crs) = (parse_crs(crs)?, parse_crs(barriers_crs)?);
        let shapes = features(zip(shapes.1, read_areas(&shapes.0)?));
        let obstacles = zip(obstacles.1, read_areas(&obstacles.0)?);
        let mut barriers = features(obstacles.chain(zip(walls.1, read_lines(&walls.0)?)));
        run(py, move |notes, _| {
            require_domain_crs(crs.as_ref(), barriers_crs.as_ref(), "barriers")?;
            if let Some((from, to)) = barriers_crs.as_ref().zip(crs.as_ref()) {
                let transform = Transform::new(from, to)?;
                barriers.iter_mut().try_for_each(|barrier| transform.geometry(barrier))?;
            }
            let options = RegionOptions::default().spelling(Spelling::Keywords).keep_outline(true);
            let options = options.crs(crs).barriers(barriers).repair(repair);
            Ok(Self(Arc::new(options.build(shapes, notes)?)))
        })
    }

    fn vertex_count(&self) -> usize {
        self.0.domain().vertex_count()
    }

    fn area(&self) -> f64 {
        self.0.domain().area()
    }

    fn scale_error(&self) -> Option<f64> {
        self.0.scale_error()
    }

    fn voronoi(
        &self,
        py: Python<'_>,
        sites: Points,
        offsets: Option<PyReadonlyArray1<'_, f64>>,
        engine: &str,
    ) -> PyResult<Diagram> {
        let engine = match engine {
            "auto" => Engine::Auto,
            "sweep" => Engine::Sweep,
            "dijkstra" => Engine::Dijkstra,
            _ => Err(Fault::input(r#"engine must be "auto", "sweep" or "dijkstra""#))?,
        };
        let offsets = offsets.map(|offsets| offsets.to_vec()).transpose()?;
        let region = self.0.clone();
        let solved = run(py, move |notes, _| Solved::new(region, &sites, offsets, engine, notes))?;
        Ok(Diagram(Arc::new(solved)))
    }

    fn cells_batch(
        &self,
        frames: Vec<Points>,
        max_distance: Option<f64>,
        tolerance: Option<f64>,
        take: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        batch::cells(&self.0, &frames, Outline { max_distance, tolerance }, take)
    }

    fn distances(&self, py: Python<'_>, starts: Points, ends: Points) -> PyResult<Column<f64>> {
        let region = self.0.clone();
        run(py, move |notes, stop| {
            let measure = |start, end| region.domain().distance(start, end);
            let lengths = distances::pairwise(&region, [&starts, &ends], measure, notes, stop)?;
            Ok(lengths.into_iter().map(|length| length.unwrap_or(f64::NAN)).collect())
        })
    }

    fn routes(&self, py: Python<'_>, starts: Points, ends: Points) -> PyResult<Packed> {
        let region = self.0.clone();
        run(py, move |notes, stop| {
            let route = |start, end| Some(region.restore(region.domain().path(start, end)?));
            let routes = distances::pairwise(&region, [&starts, &ends], route, notes, stop)?;
            Ok(Packed::lines(routes))
        })
    }

    fn matrix(&self, py: Python<'_>, starts: Points, ends: Option<Points>) -> PyResult<Table<f64>> {
        let region = self.0.clone();
        run(py, move |notes, stop| distances::matrix(&region, &starts, ends.as_ref(), notes, stop))
    }
}

/// Puts each member back in the feature that it came from, so that messages count as the user does.
fn features(members: impl Iterator<Item = (usize, Geometry)>) -> Vec<Geometry> {
    let mut features = Vec::new();
    for (feature, member) in members {
        features.resize_with(features.len().max(feature + 1), GeometryCollection::default);
        features[feature].0.push(member);
    }
    features.into_iter().map(Geometry::GeometryCollection).collect()
}
