//! The Python face of a raster's grid.

use std::path::PathBuf;

use geodesic_voronoi_gis::Crs;
use gvd_io::Template;
use pyo3::prelude::*;

use crate::errors::raise;

#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Grid(pub(crate) geodesic_voronoi_gis::Grid);

#[pymethods]
impl Grid {
    #[new]
    fn new(size: [usize; 2], transform: [f64; 6], crs: Option<&str>) -> PyResult<Self> {
        let crs = crs.map(system).transpose()?.flatten();
        geodesic_voronoi_gis::Grid::new(size, transform, crs).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(path: PathBuf, crs: Option<&str>) -> PyResult<Self> {
        let template = Template::read(&path, crs.map(system).transpose()?, "like_crs=");
        template.map(|template| Self(template.grid)).map_err(raise)
    }

    fn transform(&self) -> [f64; 6] {
        self.0.transform()
    }

    fn crs(&self) -> Option<String> {
        let crs = self.0.crs()?;
        Some(crs.epsg().map_or_else(|| crs.definition().to_owned(), |code| format!("EPSG:{code}")))
    }
}

fn system(text: &str) -> PyResult<Option<Crs>> {
    (text != "planar").then(|| Crs::parse(text)).transpose().map_err(raise)
}
