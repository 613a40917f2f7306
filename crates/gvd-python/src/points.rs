//! Sites or query points, with what is to become of those outside the domain.

use geodesic_voronoi_gis::{Crs, CrsClaim, Error, Input, Outside};
use pyo3::prelude::*;

use crate::errors::raise;
use crate::ragged::{Xy, read_points};

/// A coordinate system or `"planar"`, and whether the caller gave it or the data holds it.
/// Data that could hold one, and does not, gives an empty text.
pub(crate) type System = Option<(String, bool)>;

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
        outside: &str,
        max_snap: Option<f64>,
    ) -> PyResult<Self> {
        let outside = match outside {
            "error" => Outside::Error,
            "skip" => Outside::Skip,
            "snap" => Outside::Snap,
            _ => return Err(raise(Error::new(r#"outside must be "error", "skip" or "snap""#))),
        };
        let claim = if named_degrees { CrsClaim::ColumnNames } else { CrsClaim::None };
        let input = Input::points(read_points(&xy)?).claiming(claim).outside(outside);
        Ok(Self(in_system(max_snap.into_iter().fold(input, Input::max_snap), system)?))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }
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
