//! Errors and notes, as the exceptions and warnings of `_errors.py`.

use std::fmt::Display;

use geodesic_voronoi::Error as CoreError;
use gvd_io::{ErrorKind, Notes};
use pyo3::prelude::*;

const MODULE: &str = "geodesic_voronoi._errors";

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// An exception that is yet to be raised.
pub(crate) struct Fault {
    class: &'static str,
    message: String,
}

impl Fault {
    pub(crate) fn of(class: &'static str, message: impl Display) -> Self {
        Self { class, message: message.to_string() }
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::of("Error", message)
    }

    pub(crate) fn within(self, place: impl Display) -> Self {
        Self::of(self.class, format_args!("{place}: {}", self.message))
    }
}

impl From<gvd_io::Error> for Fault {
    fn from(error: gvd_io::Error) -> Self {
        let class = match error.kind() {
            ErrorKind::Shape | ErrorKind::Barrier => "ShapeError",
            ErrorKind::Outside => "OutsideError",
            ErrorKind::Crs => "CrsError",
            ErrorKind::Limit => "LimitError",
            _ => "Error",
        };
        Self::of(class, error)
    }
}

impl From<CoreError> for Fault {
    fn from(error: CoreError) -> Self {
        let class = match error {
            CoreError::SitesOutside { .. } => "OutsideError",
            CoreError::TooManyPoints { .. } => "LimitError",
            CoreError::Uncertified { .. } => "UncertifiedError",
            _ => "Error",
        };
        Self::of(class, error)
    }
}

impl From<Fault> for PyErr {
    fn from(fault: Fault) -> Self {
        Python::attach(|py| {
            let made =
                py.import(MODULE).and_then(|m| m.call_method1(fault.class, (fault.message,)));
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}

pub(crate) fn report(py: Python<'_>, mut notes: Notes) -> PyResult<()> {
    for note in notes.take() {
        py.import(MODULE)?.call_method1("report", (note.is_warning, note.text))?;
    }
    Ok(())
}
