//! Errors and notes, as the exceptions and warnings of `_errors.py`.

use geodesic_voronoi_gis::{Error, ErrorKind, Note};
use pyo3::prelude::*;

const MODULE: &str = "geodesic_voronoi._errors";

pub(crate) fn raise(error: Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Shape | ErrorKind::Barrier => "ShapeError",
        ErrorKind::Outside => "OutsideError",
        ErrorKind::Crs => "CrsError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Uncertified => "UncertifiedError",
        _ => "Error",
    };
    Python::attach(|py| {
        let made = py.import(MODULE).and_then(|m| m.call_method1(class, (error.to_string(),)));
        made.map_or_else(|error| error, PyErr::from_value)
    })
}

pub(crate) fn report(py: Python<'_>, notes: Vec<Note>) -> PyResult<()> {
    for note in notes {
        py.import(MODULE)?.call_method1("report", (note.is_warning, note.text))?;
    }
    Ok(())
}
