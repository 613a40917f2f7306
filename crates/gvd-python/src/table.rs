//! Finds the points of a table with the reader of CSV files.

use geo_types::{Geometry, Point};
use gvd_io::{Content, CrsClaim, Reader};
use pyo3::prelude::*;

use crate::ragged::Table;
use crate::worker::run;

/// The points, whether their columns are named as degrees, and each note with whether it warns.
type Located = (Table<f64>, bool, Vec<(bool, String)>);

#[pyfunction]
pub(crate) fn read_table(py: Python<'_>, text: String) -> PyResult<Located> {
    run(py, move |monitor| {
        let reader = Reader::new(Content::Points);
        let layer = reader.read_from(text.as_bytes(), "table.csv", &mut monitor.notes)?;
        let point = |shape: Option<Geometry>| Some(Point::try_from(shape?).ok()?.0);
        let notes = monitor.take_notes().into_iter().map(|note| (note.is_warning, note.text));
        let points = Table::points(layer.geometries.into_iter().map(point));
        Ok((points, layer.crs == CrsClaim::ColumnNames, notes.collect()))
    })
}
