//! The Python face of a diagram.

use std::sync::Arc;

use geo_types::Geometry;
use geodesic_voronoi_gis::{Monitor, Result, Solution, TableOptions};
use gvd_draw::{Details, Scene};
use pyo3::prelude::*;

use crate::points::Points;
use crate::ragged::{Column, Fields, Packed, Table, fields};
use crate::worker::run;

#[pyclass(frozen)]
pub(crate) struct Diagram(pub(crate) Arc<Solution>);

impl Diagram {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Solution, &mut Monitor) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let solution = self.0.clone();
        run(py, move |monitor| work(&solution, monitor))
    }
}

pub(crate) fn outline(max_distance: Option<f64>, tolerance: Option<f64>) -> TableOptions {
    TableOptions::default().max_distance(max_distance).tolerance(tolerance)
}

#[pymethods]
impl Diagram {
    fn sites(&self) -> Table<f64> {
        Table::points(self.0.sites().into_iter())
    }

    fn snap_distances(&self) -> Column<f64> {
        self.0
            .placed()
            .iter()
            .map(|site| site.map_or(f64::NAN, |site| site.snap_distance))
            .collect()
    }

    fn stats(&self) -> (String, u32, Vec<(&'static str, u64)>) {
        let (engine, retries, counts) = self.0.stats();
        (engine, retries, counts.into_iter().collect())
    }

    fn areas(&self, py: Python<'_>) -> PyResult<Column<f64>> {
        self.run(py, |solution, _| {
            let areas = solution.of_cells(|_, cell| cell.area());
            Ok(areas.into_iter().map(Option::unwrap_or_default).collect())
        })
    }

    fn neighbours(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        self.run(py, |solution, _| Ok(solution.neighbours()))
    }

    fn measures(&self, py: Python<'_>) -> PyResult<Fields> {
        self.run(py, |solution, _| Ok(fields(&solution.measures())))
    }

    fn polygons(
        &self,
        py: Python<'_>,
        limit: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<Packed> {
        self.run(py, move |solution, _| {
            Ok(Packed::areas(solution.polygons(&outline(limit, tolerance))?))
        })
    }

    fn cells(
        &self,
        py: Python<'_>,
        limit: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.cells(&outline(limit, tolerance), monitor)?;
            Ok((Packed::areas(table.geometries), fields(&table.columns)))
        })
    }

    fn subcells(&self, py: Python<'_>, tolerance: Option<f64>) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.subcells(&outline(None, tolerance), monitor)?;
            Ok((Packed::areas(table.geometries), fields(&table.columns)))
        })
    }

    fn edges(&self, py: Python<'_>, tolerance: Option<f64>) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.edges(&outline(None, tolerance), monitor)?;
            Ok((Packed::lines(table.geometries), fields(&table.columns)))
        })
    }

    fn contours(
        &self,
        py: Python<'_>,
        step: f64,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.contours(step, &outline(None, tolerance), monitor)?;
            Ok((Packed::lines(table.geometries), fields(&table.columns)))
        })
    }

    fn unreached(&self, py: Python<'_>) -> PyResult<Packed> {
        self.run(py, |solution, monitor| {
            Ok(Packed::areas([Geometry::from(solution.unreached(monitor)?)]))
        })
    }

    fn nearest(&self, py: Python<'_>, points: Points) -> PyResult<(Column<i64>, Column<f64>)> {
        self.run(py, move |solution, monitor| {
            let answers = solution.nearest_sites(points.0, monitor)?.into_iter();
            let (sites, distances) =
                answers.map(|found| found.map_or((-1, f64::NAN), |(k, d)| (k as i64, d))).unzip();
            Ok((Column(sites), Column(distances)))
        })
    }

    fn routes(&self, py: Python<'_>, points: Points) -> PyResult<Packed> {
        self.run(py, move |solution, monitor| {
            let options = TableOptions::default().paths(true);
            Ok(Packed::lines(solution.nearest(points.0, &options, monitor)?.geometries))
        })
    }

    fn walls(&self) -> PyResult<Packed> {
        Ok(Packed::lines(self.0.ground().walls()))
    }

    fn colours(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.run(py, |solution, _| {
            let colours = Scene::of_diagram(solution, &Details::default())?.colours();
            Ok(colours.iter().map(ToString::to_string).collect())
        })
    }

    fn picture(
        &self,
        py: Python<'_>,
        ending: String,
        labels: Option<Vec<String>>,
        subcells: bool,
        contours: Option<f64>,
        max_distance: Option<f64>,
    ) -> PyResult<Vec<u8>> {
        let (options, is_page) = (outline(max_distance, None), ending == ".html");
        let details = Details { options, labels, subcells, is_page, contours };
        self.run(py, move |solution, _| {
            let (scene, mut bytes) = (Scene::of_diagram(solution, &details)?, Vec::new());
            match ending.as_str() {
                ".svg" => scene.write_svg(&mut bytes),
                ".html" => scene.write_html(&mut bytes),
                _ => scene.write_png(&mut bytes),
            }?;
            Ok(bytes)
        })
    }
}
