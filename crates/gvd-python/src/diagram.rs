//! The Python face of a diagram.

use std::sync::Arc;

use geo_types::Geometry;
use geodesic_voronoi_gis::{Monitor, Result, Solution, TableOptions};
use gvd_draw::{BEYOND, Details, SITE_LINE, Scene};
use pyo3::prelude::*;

use crate::errors::raise;
use crate::grid::Grid;
use crate::picture::Wishes;
use crate::points::Points;
use crate::ragged::{Column, Fields, Packed, Steps, Table, fields};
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

    fn raster<T: Clone + Send + 'static>(
        &self,
        py: Python<'_>,
        (Grid(grid), limit): (Grid, Option<f64>),
        read: impl Fn(Option<(usize, f64)>) -> T + Send + Sync + 'static,
    ) -> PyResult<Table<T>> {
        self.run(py, move |solution, monitor| {
            let ([columns, rows], options) = (grid.size(), outline(limit, None));
            Ok(Table {
                values: solution.raster(&grid, &options, monitor, read)?,
                shape: [rows, columns],
            })
        })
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

    fn first_rows(&self) -> Option<Vec<usize>> {
        self.0.first_rows()
    }

    /// The polygons, lines and points of all sites.
    fn site_parts(&self) -> (Packed, Packed, Table<f64>) {
        let (mut areas, mut lines, mut points) = (Vec::new(), Vec::new(), Vec::new());
        for (site, placed) in self.0.placed().iter().enumerate() {
            let Some(region) = placed.map(|at| &self.0.ground().regions()[at.region]) else {
                continue;
            };
            for part in self.0.parts_of(site) {
                match part {
                    Geometry::Point(at) => points.push(Some(region.restore_point(at.0))),
                    Geometry::Polygon(_) => areas.push(region.restore(part)),
                    _ => lines.push(region.restore(part)),
                }
            }
        }
        (Packed::areas(areas), Packed::lines(lines), Table::points(points.into_iter()))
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

    fn bands(
        &self,
        py: Python<'_>,
        levels: Steps,
        merge: bool,
        limit: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.bands(levels, &outline(limit, tolerance).merge(merge), monitor)?;
            Ok((Packed::areas(table.geometries), fields(&table.columns)))
        })
    }

    fn contours(
        &self,
        py: Python<'_>,
        levels: Steps,
        limit: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Fields)> {
        self.run(py, move |solution, monitor| {
            let table = solution.contours(levels, &outline(limit, tolerance), monitor)?;
            Ok((Packed::lines(table.geometries), fields(&table.columns)))
        })
    }

    fn longest_walks(&self, py: Python<'_>) -> PyResult<(Packed, Fields)> {
        self.run(py, |solution, monitor| {
            let table = solution.longest_walks(&TableOptions::default(), monitor)?;
            Ok((Packed::lines(table.geometries), fields(&table.columns)))
        })
    }

    fn grid(&self, pixel: f64) -> PyResult<Grid> {
        self.0.ground().grid(pixel).map(Grid).map_err(raise)
    }

    fn distance_raster(
        &self,
        py: Python<'_>,
        grid: Grid,
        limit: Option<f64>,
    ) -> PyResult<Table<f64>> {
        self.raster(py, (grid, limit), |pixel| pixel.map_or(f64::NAN, |(_, distance)| distance))
    }

    fn site_raster(&self, py: Python<'_>, grid: Grid, limit: Option<f64>) -> PyResult<Table<i32>> {
        self.raster(py, (grid, limit), |pixel| pixel.map_or(-1, |(site, _)| site as i32))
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

    fn is_in_degrees(&self) -> bool {
        self.0.ground().scale_error().is_some()
    }

    fn walls(&self) -> Packed {
        Packed::lines(self.0.ground().walls())
    }

    /// Of each cell, of what reaches no site, of what lies beyond `limit`, and of lines that are sites.
    fn colours(
        &self,
        py: Python<'_>,
        limit: Option<f64>,
    ) -> PyResult<(Vec<String>, String, String, String)> {
        self.run(py, move |solution, monitor| {
            let details = Details { options: outline(limit, None), ..Details::default() };
            let scene = Scene::of_diagram(solution, &details, monitor)?;
            let cells = scene.colours().iter().map(ToString::to_string).collect();
            Ok((cells, scene.ground().to_string(), BEYOND.to_string(), SITE_LINE.to_string()))
        })
    }

    fn picture(&self, py: Python<'_>, wishes: Wishes) -> PyResult<Vec<u8>> {
        self.run(py, move |solution, monitor| wishes.draw(solution, monitor))
    }
}
