//! The Python face of a prepared region.

use std::iter::zip;
use std::sync::Arc;

use geodesic_voronoi_gis::{DiagramOptions, Engine, Error, Ground, Input, Job, TableOptions};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::batch;
use crate::diagram::{Diagram, outline};
use crate::errors::raise;
use crate::points::{Points, System, in_system};
use crate::ragged::{
    Areas, Fields, Lines, Packed, Table, features, fields, read_areas, read_lines,
};
use crate::worker::run;

#[pyclass(frozen)]
pub(crate) struct Domain(Ground);

#[pymethods]
impl Domain {
    /// Each geometry comes with the number of its feature.
    #[new]
    fn new(
        py: Python<'_>,
        shapes: (Areas<'_>, Vec<usize>),
        obstacles: (Areas<'_>, Vec<usize>),
        walls: (Lines<'_>, Vec<usize>),
        systems: (System, System),
        sites: Option<Points>,
        repair: bool,
    ) -> PyResult<Self> {
        let shapes = Input::shapes(features(zip(shapes.1, read_areas(&shapes.0)?)));
        let obstacles = zip(obstacles.1, read_areas(&obstacles.0)?);
        let barriers =
            Input::shapes(features(obstacles.chain(zip(walls.1, read_lines(&walls.0)?))));
        let job = Job::new(in_system(shapes, systems.0)?).barriers(in_system(barriers, systems.1)?);
        let job = job.repair(repair).keep_outline(true);
        run(py, move |monitor| {
            job.prepare(sites.as_ref().map(|s| &s.0).as_slice(), monitor).map(Self)
        })
    }

    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn area(&self) -> f64 {
        self.0.area()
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
            _ => return Err(raise(Error::new(r#"engine must be "auto", "sweep" or "dijkstra""#))),
        };
        let offsets = offsets.map(|offsets| offsets.to_vec()).transpose()?;
        let options = DiagramOptions::default().engine(engine);
        let options = offsets.into_iter().fold(options, DiagramOptions::offsets);
        let ground = self.0.clone();
        let solution = run(py, move |monitor| ground.voronoi(sites.0, &options, monitor))?;
        Ok(Diagram(Arc::new(solution)))
    }

    fn cells_batch(
        &self,
        frames: Vec<(String, Points)>,
        max_distance: Option<f64>,
        tolerance: Option<f64>,
        with_fields: bool,
        take: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let frames = frames.into_iter().map(|(name, sites)| sites.0.named(name));
        batch::cells(&self.0, frames, &outline(max_distance, tolerance), with_fields, take)
    }

    fn distances(
        &self,
        py: Python<'_>,
        starts: Points,
        ends: Points,
        paths: bool,
    ) -> PyResult<(Packed, Fields)> {
        let (ground, options) = (self.0.clone(), TableOptions::default().paths(paths));
        run(py, move |monitor| {
            let table = ground.distances_between([starts.0, ends.0], &options, monitor)?;
            Ok((Packed::lines(table.geometries), fields(&table.columns)))
        })
    }

    fn matrix(&self, py: Python<'_>, starts: Points, ends: Option<Points>) -> PyResult<Table<f64>> {
        let (ground, starts, ends) = (self.0.clone(), starts.0, ends.map(|ends| ends.0));
        run(py, move |monitor| {
            let (height, (values, width)) =
                (starts.len(), ground.matrix_values(starts, ends, monitor)?);
            Ok(Table { values, shape: [height, width] })
        })
    }
}
