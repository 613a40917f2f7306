//! Sites or query points, with what is to become of those outside the domain.

use std::sync::Arc;

use geo_types::Coord;
use gvd_io::{Crs, Notes, Outside, Placed, Placer, Region, Spelling};
use pyo3::prelude::*;

use crate::errors::{Fault, Result};
use crate::ragged::{Xy, read_points};

#[pyclass(frozen, from_py_object)]
#[derive(Clone)]
pub(crate) struct Points {
    xy: Arc<Vec<Coord>>,
    crs: Option<Crs>,
    noun: String,
    outside: Outside,
    max_snap: Option<f64>,
}

#[pymethods]
impl Points {
    #[new]
    fn new(
        xy: Xy<'_>,
        crs: Option<&str>,
        noun: String,
        outside: &str,
        max_snap: Option<f64>,
    ) -> PyResult<Self> {
        let outside = match outside {
            "error" => Outside::Error,
            "skip" => Outside::Skip,
            "snap" => Outside::Snap,
            _ => Err(Fault::input(r#"outside must be "error", "skip" or "snap""#))?,
        };
        if max_snap.is_some_and(|max| max.is_nan() || max < 0.0 || outside != Outside::Snap) {
            Err(Fault::input(r#"max_snap must be at least 0, and needs outside="snap""#))?;
        }
        Ok(Self { xy: Arc::new(read_points(&xy)?), crs: parse_crs(crs)?, noun, outside, max_snap })
    }
}

impl Points {
    pub(crate) fn len(&self) -> usize {
        self.xy.len()
    }

    pub(crate) fn place(&self, region: &Region, notes: &mut Notes) -> Result<Vec<Option<Placed>>> {
        require_domain_crs(region.crs(), self.crs.as_ref(), &format!("{}s", self.noun))?;
        let placer = Placer::default().spelling(Spelling::Keywords).noun(&self.noun);
        let placer = placer.crs(self.crs.as_ref()).outside(self.outside).max_snap(self.max_snap);
        Ok(placer.place(std::slice::from_ref(region), &self.xy, notes)?)
    }
}

pub(crate) fn parse_crs(text: Option<&str>) -> Result<Option<Crs>> {
    Ok(text.map(Crs::parse).transpose()?)
}

/// Degrees are never taken for a plane unless the user says so.
pub(crate) fn require_domain_crs(
    domain: Option<&Crs>,
    other: Option<&Crs>,
    what: &str,
) -> Result<()> {
    match other.filter(|crs| domain.is_none() && crs.is_geographic()) {
        None => Ok(()),
        Some(crs) => Err(Fault::of(
            "CrsError",
            format_args!(
                "the {what} are in degrees ({crs}), but the domain has no coordinate system; \
                 give it one with crs=, or pass crs=\"planar\""
            ),
        )),
    }
}
