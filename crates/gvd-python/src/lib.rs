//! `geodesic_voronoi._core`: the library, with arrays on the outside. The package in `python/`
//! gives it the interface that users see, and `_core.pyi` there lists its types.

#![forbid(unsafe_code)]

mod batch;
mod diagram;
mod domain;
mod errors;
mod grid;
mod picture;
mod points;
mod ragged;
mod table;
mod worker;

#[pyo3::pymodule]
mod _core {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{diagram::Diagram, domain::Domain, grid::Grid, points::Points, table::read_table};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn command(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| gvd::run(args))
    }
}
