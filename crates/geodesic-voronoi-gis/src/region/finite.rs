//! Refuses vertices that are not numbers.

use geo_types::Geometry;

use crate::message::position;
use crate::shape::{each_run, is_finite};
use crate::{Error, ErrorKind, Result};

pub(super) fn require_finite(geometry: &Geometry) -> Result<()> {
    let mut bad = None;
    each_run(geometry, &mut |run| bad = bad.or(run.iter().copied().find(|&p| !is_finite(p))));
    bad.map_or(Ok(()), |point| {
        let fault = "is not a pair of finite numbers; correct or remove it";
        Err(Error::of(ErrorKind::Shape, format!("the vertex {} {fault}", position(point))))
    })
}
