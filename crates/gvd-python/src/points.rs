//! Sites or query points, with what is to become of those outside the domain.

use std::iter::{repeat, zip};

use geo_types::Geometry;
use geodesic_voronoi_gis::{Column, Crs, CrsClaim, Error, Input, Layer, Outside};
use pyo3::prelude::*;

use crate::errors::raise;
use crate::ragged::{Areas, Lines, Xy, features, read_areas, read_lines, read_points};

/// A coordinate system or `"planar"`, and whether the caller gave it or the data holds it.
/// Data that could hold one, and does not, gives an empty text.
pub(crate) type System = Option<(String, bool)>;

/// The system, whether the columns are named as degrees, `outside` and `max_snap`.
type How = (System, bool, String, Option<f64>);

#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Points(pub(crate) Input);

#[pymethods]
impl Points {
    #[new]
    fn new(
        xy: Xy<'_>,
        system: System,
        named_degrees: bool,
        outside: String,
        max_snap: Option<f64>,
    ) -> PyResult<Self> {
        described(Input::points(read_points(&xy)?), (system, named_degrees, outside, max_snap))
    }

    /// Sites of any kind in `count` rows. Each geometry comes with its row, and each row may have
    /// the number of its group.
    #[staticmethod]
    fn of_shapes(
        count: usize,
        areas: (Areas<'_>, Vec<usize>),
        lines: (Lines<'_>, Vec<usize>),
        points: (Xy<'_>, Vec<usize>),
        groups: Option<Vec<Option<usize>>>,
        how: How,
    ) -> PyResult<Self> {
        let dots = read_points(&points.0)?.into_iter().map(|at| Geometry::Point(at.into()));
        let shapes = zip(areas.1, read_areas(&areas.0)?).chain(zip(lines.1, read_lines(&lines.0)?));
        let rows = features(shapes.chain(zip(points.1, dots)));
        let geometries = rows.into_iter().map(Some).chain(repeat(None)).take(count).collect();
        let columns = Vec::from_iter(groups.map(|groups| Column::indices("group", groups)));
        let is_grouped = !columns.is_empty();
        let layer = Layer { geometries, columns, lines: (0..count).collect(), ..Layer::default() };
        let input = Input::new(layer);
        described(if is_grouped { input.group("group") } else { input }, how)
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }
}

fn described(input: Input, (system, named_degrees, outside, max_snap): How) -> PyResult<Points> {
    let outside = match outside.as_str() {
        "error" => Outside::Error,
        "skip" => Outside::Skip,
        "snap" => Outside::Snap,
        _ => return Err(raise(Error::new(r#"outside must be "error", "skip" or "snap""#))),
    };
    let claim = if named_degrees { CrsClaim::ColumnNames } else { CrsClaim::None };
    let input = input.claiming(claim).outside(outside);
    Ok(Points(in_system(max_snap.into_iter().fold(input, Input::max_snap), system)?))
}

pub(crate) fn in_system(input: Input, system: System) -> PyResult<Input> {
    let Some((text, is_given)) = system else { return Ok(input) };
    let crs = match text.as_str() {
        "planar" => return Ok(input.crs(None)),
        "" if !is_given => return Ok(input.claiming(CrsClaim::None)),
        text => Crs::parse(text).map_err(raise)?,
    };
    Ok(if is_given { input.crs(Some(crs)) } else { input.claiming(CrsClaim::Stated(crs)) })
}
