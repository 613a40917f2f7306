//! Geometry as flat arrays, in the layout of `_ragged.py`.

use geo_types::{
    Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon,
};
use geodesic_voronoi_gis::Value;
use numpy::{Element, IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

type Starts<'py> = PyReadonlyArray1<'py, i64>;
pub(crate) type Xy<'py> = PyReadonlyArray2<'py, f64>;
pub(crate) type Areas<'py> = (Xy<'py>, Starts<'py>, Starts<'py>, Starts<'py>);
pub(crate) type Lines<'py> = (Xy<'py>, Starts<'py>, Starts<'py>);

pub(crate) fn read_points(xy: &Xy<'_>) -> PyResult<Vec<Coord>> {
    Ok(xy.as_slice()?.chunks_exact(2).map(|pair| Coord { x: pair[0], y: pair[1] }).collect())
}

pub(crate) fn read_areas((xy, rings, polygons, areas): &Areas<'_>) -> PyResult<Vec<Geometry>> {
    let rings = group(read_points(xy)?, rings, LineString)?;
    let polygons = group(rings, polygons, |mut rings| {
        let holes = rings.split_off(rings.len().min(1));
        Polygon::new(rings.pop().unwrap_or_else(LineString::empty), holes)
    })?;
    group(polygons, areas, |polygons| MultiPolygon(polygons).into())
}

pub(crate) fn read_lines((xy, lines, multilines): &Lines<'_>) -> PyResult<Vec<Geometry>> {
    let lines = group(read_points(xy)?, lines, LineString)?;
    group(lines, multilines, |lines| MultiLineString(lines).into())
}

/// Puts each member back in the feature that it came from, so that messages count as the user does.
pub(crate) fn features(members: impl Iterator<Item = (usize, Geometry)>) -> Vec<Geometry> {
    let mut features = Vec::new();
    for (feature, member) in members {
        features.resize_with(features.len().max(feature + 1), GeometryCollection::default);
        features[feature].0.push(member);
    }
    features.into_iter().map(Geometry::GeometryCollection).collect()
}

fn group<T, U>(items: Vec<T>, starts: &Starts<'_>, make: impl Fn(Vec<T>) -> U) -> PyResult<Vec<U>> {
    let mut items = items.into_iter();
    let groups = starts.as_slice()?.windows(2).map(|ends| {
        let count = usize::try_from(ends[1] - ends[0]).map_err(PyValueError::new_err)?;
        Ok(make(items.by_ref().take(count).collect()))
    });
    groups.collect()
}

/// Geometries on their way to Python, where they arrive as a tuple of arrays.
pub(crate) struct Packed {
    xy: Vec<f64>,
    /// From the finest level to the coarsest.
    starts: Vec<Vec<i64>>,
}

impl Packed {
    /// Takes polygons and multipolygons.
    pub(crate) fn areas(geometries: impl IntoIterator<Item: Into<Option<Geometry>>>) -> Self {
        Self::of(geometries, 3)
    }

    /// Takes lines and multilines.
    pub(crate) fn lines(geometries: impl IntoIterator<Item: Into<Option<Geometry>>>) -> Self {
        Self::of(geometries, 2)
    }

    fn of(geometries: impl IntoIterator<Item: Into<Option<Geometry>>>, levels: usize) -> Self {
        let mut packed = Self { xy: Vec::new(), starts: vec![vec![0]; levels] };
        for geometry in geometries {
            match &geometry.into() {
                Some(Geometry::LineString(line)) => packed.add_line(line),
                Some(Geometry::MultiLineString(lines)) => {
                    lines.iter().for_each(|l| packed.add_line(l))
                }
                Some(Geometry::Polygon(polygon)) => packed.add_polygon(polygon),
                Some(Geometry::MultiPolygon(parts)) => {
                    parts.iter().for_each(|p| packed.add_polygon(p))
                }
                _ => {}
            }
            packed.close(levels - 1);
        }
        packed
    }

    fn add_line(&mut self, line: &LineString) {
        if !line.0.is_empty() {
            self.xy.extend(line.0.iter().flat_map(|point| [point.x, point.y]));
            self.starts[0].push(self.xy.len() as i64 / 2);
        }
    }

    fn add_polygon(&mut self, polygon: &Polygon) {
        if !polygon.exterior().0.is_empty() {
            self.add_line(polygon.exterior());
            polygon.interiors().iter().for_each(|hole| self.add_line(hole));
            self.close(1);
        }
    }

    fn close(&mut self, level: usize) {
        let below = self.starts[level - 1].len() - 1;
        self.starts[level].push(below as i64);
    }
}

impl<'py> IntoPyObject<'py> for Packed {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let mut arrays = vec![Table::pairs(self.xy).into_pyobject(py)?.into_any()];
        arrays.extend(self.starts.into_iter().map(|starts| starts.into_pyarray(py).into_any()));
        PyTuple::new(py, arrays)
    }
}

/// A step, or the distances themselves.
#[derive(FromPyObject)]
pub(crate) enum Steps {
    Step(f64),
    Breaks(Vec<f64>),
}

impl From<Steps> for geodesic_voronoi_gis::Levels {
    fn from(steps: Steps) -> Self {
        match steps {
            Steps::Step(step) => step.into(),
            Steps::Breaks(breaks) => breaks.into(),
        }
    }
}

/// Columns of numbers by name, with NaN for null.
pub(crate) type Fields = Vec<(String, Column<f64>)>;

pub(crate) fn fields(columns: &[geodesic_voronoi_gis::Column]) -> Fields {
    let number = |value: &Value| match value {
        Value::Bool(is_so) => f64::from(*is_so),
        _ => value.number().unwrap_or(f64::NAN),
    };
    let numbers = |values: &[Value]| values.iter().map(number).collect();
    columns.iter().map(|column| (column.name.clone(), numbers(&column.values))).collect()
}

/// Values that arrive in Python as an array of one dimension.
pub(crate) struct Column<T>(pub(crate) Vec<T>);

impl<T> FromIterator<T> for Column<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<'py, T: Element> IntoPyObject<'py> for Column<T> {
    type Target = numpy::PyArray1<T>;
    type Output = Bound<'py, Self::Target>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(self.0.into_pyarray(py))
    }
}

/// Values, row by row, that arrive in Python as an array of two dimensions.
pub(crate) struct Table<T> {
    pub(crate) values: Vec<T>,
    pub(crate) shape: [usize; 2],
}

impl<T> Table<T> {
    pub(crate) fn pairs(values: Vec<T>) -> Self {
        Self { shape: [values.len() / 2, 2], values }
    }
}

impl Table<f64> {
    /// A missing point is a row of NaN.
    pub(crate) fn points(points: impl Iterator<Item = Option<Coord>>) -> Self {
        Self::pairs(points.flat_map(|at| at.map_or([f64::NAN; 2], Into::into)).collect())
    }
}

impl<'py, T: Element> IntoPyObject<'py> for Table<T> {
    type Target = PyArray2<T>;
    type Output = Bound<'py, Self::Target>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.values.into_pyarray(py).reshape(self.shape)
    }
}
