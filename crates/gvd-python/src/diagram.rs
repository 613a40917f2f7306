//! The Python face of a diagram.

use std::sync::Arc;

use geo_types::Geometry;
use gvd::Measures;
use gvd_io::Notes;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::Result;
use crate::picture::Picture;
use crate::points::Points;
use crate::ragged::{Column, Packed, Table};
use crate::solved::{Outline, Solved};
use crate::worker::{Stop, run};

/// Polygons, sites, anchors and anchor distances.
type Subcells = (Packed, Column<i64>, Table<f64>, Column<f64>);

#[pyclass(frozen)]
pub(crate) struct Diagram(pub(crate) Arc<Solved>);

impl Diagram {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Solved, &mut Notes, &Stop) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let solved = self.0.clone();
        run(py, move |notes, stop| work(&solved, notes, stop))
    }
}

#[pymethods]
impl Diagram {
    fn sites(&self) -> Table<f64> {
        let Solved { region, placed, .. } = &*self.0;
        Table::points(placed.iter().map(|site| site.map(|site| region.restore_point(site.at))))
    }

    fn snap_distances(&self) -> Column<f64> {
        self.0.placed.iter().map(|site| site.map_or(f64::NAN, |site| site.snap_distance)).collect()
    }

    fn stats(&self) -> (String, u32, Vec<(&'static str, u64)>) {
        let stats = self.0.diagram.stats();
        (stats.engine.to_owned(), stats.retries, stats.counts.clone())
    }

    fn areas(&self, py: Python<'_>) -> PyResult<Column<f64>> {
        self.run(py, |solved, _, _| {
            let areas = solved.of_cells(|cell| cell.area());
            Ok(areas.into_iter().map(Option::unwrap_or_default).collect())
        })
    }

    fn neighbours(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        self.run(py, |solved, _, _| {
            let lists = solved.of_cells(|cell| cell.neighbours());
            let rows = |list: Vec<usize>| list.into_iter().map(|site| solved.rows[site]).collect();
            Ok(lists.into_iter().map(Option::unwrap_or_default).map(rows).collect())
        })
    }

    /// Each cell's area, its farthest point, and the distance of that.
    fn measures(
        &self,
        py: Python<'_>,
        max_distance: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<(Column<f64>, Table<f64>, Column<f64>)> {
        self.run(py, move |solved, _, _| {
            let cells = match max_distance {
                Some(limit) => {
                    let polygons = solved.polygons(Outline { max_distance, tolerance })?;
                    solved.spread(Measures::within(&solved.diagram, limit, &polygons))
                }
                None => solved.of_cells(|cell| Measures::of(&cell)),
            };
            let found = || cells.iter().map(|cell| cell.as_ref()?.farthest);
            Ok((
                cells.iter().map(|cell| cell.as_ref().map_or(0.0, |cell| cell.area)).collect(),
                Table::points(found().map(|found| Some(solved.region.restore_point(found?.0)))),
                found().map(|found| found.map_or(f64::NAN, |(_, distance)| distance)).collect(),
            ))
        })
    }

    fn cells(
        &self,
        py: Python<'_>,
        max_distance: Option<f64>,
        tolerance: Option<f64>,
    ) -> PyResult<Packed> {
        let outline = Outline { max_distance, tolerance };
        self.run(py, move |solved, _, _| Ok(Packed::areas(solved.cells(outline)?)))
    }

    fn subcells(&self, py: Python<'_>, tolerance: Option<f64>) -> PyResult<Subcells> {
        self.run(py, move |solved, _, _| {
            let Solved { diagram, region, rows, .. } = solved;
            let polygons = diagram.subcell_polygons(solved.tolerance(tolerance)?)?;
            Ok((
                Packed::areas(region.restore_faces(polygons)),
                diagram.subcells().map(|subcell| rows[subcell.site()] as i64).collect(),
                Table::points(diagram.subcells().map(|s| Some(region.restore_point(s.anchor())))),
                diagram.subcells().map(|subcell| subcell.anchor_distance()).collect(),
            ))
        })
    }

    fn edges(
        &self,
        py: Python<'_>,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Table<i64>, Column<f64>)> {
        self.run(py, move |solved, _, _| {
            let tolerance = solved.tolerance(tolerance)?;
            let edges: Vec<_> = solved.diagram.edges().collect();
            let lines = edges.iter().map(|edge| Ok(edge.line_string(tolerance)?));
            let sites = edges.iter().flat_map(|edge| edge.sites());
            Ok((
                Packed::lines(solved.restore(lines.collect::<Result<_>>()?)),
                Table::pairs(sites.map(|site| solved.rows[site] as i64).collect()),
                edges.iter().map(|edge| edge.length()).collect(),
            ))
        })
    }

    fn contours(
        &self,
        py: Python<'_>,
        step: f64,
        tolerance: Option<f64>,
    ) -> PyResult<(Packed, Column<f64>)> {
        self.run(py, move |solved, _, _| {
            let contours = solved.contours(step, tolerance)?;
            let (distances, lines): (Vec<_>, Vec<_>) = contours.into_iter().unzip();
            Ok((Packed::lines(solved.restore(lines)), Column(distances)))
        })
    }

    fn unreached(&self, py: Python<'_>) -> PyResult<Packed> {
        self.run(py, |solved, _, _| {
            Ok(Packed::areas([solved.region.restore(solved.diagram.unreached())]))
        })
    }

    fn nearest(&self, py: Python<'_>, points: Points) -> PyResult<(Column<i64>, Column<f64>)> {
        self.run(py, move |solved, notes, _| {
            let answers = solved.nearest(&points, notes)?.into_iter().map(|answer| {
                answer.map_or((-1, f64::NAN), |a| (solved.rows[a.site()] as i64, a.distance()))
            });
            let (sites, distances) = answers.unzip();
            Ok((Column(sites), Column(distances)))
        })
    }

    fn routes(&self, py: Python<'_>, points: Points) -> PyResult<Packed> {
        self.run(py, move |solved, notes, stop| {
            let routes = solved.nearest(&points, notes)?.into_par_iter().map(|answer| {
                stop.check()?;
                Ok(answer.map(|answer| solved.region.restore(answer.route())))
            });
            Ok(Packed::lines(routes.collect::<Result<Vec<_>>>()?))
        })
    }

    /// The barriers that are lines.
    fn walls(&self) -> Packed {
        let region = &self.0.region;
        let barriers = region.outline().into_iter().flat_map(|(_, barriers)| barriers);
        let members = barriers.flat_map(|barrier| match barrier {
            Geometry::GeometryCollection(members) => members.0.as_slice(),
            other => std::slice::from_ref(other),
        });
        let walls = members.filter(|member| matches!(member, Geometry::MultiLineString(_)));
        Packed::lines(walls.map(|wall| region.restore(wall.clone())))
    }

    fn colours(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.run(py, |solved, _, _| {
            let colours = Picture::default().scene(solved)?.colours();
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
        let picture = Picture { ending, labels, subcells, contours, max_distance };
        self.run(py, move |solved, _, _| picture.bytes(solved))
    }
}
