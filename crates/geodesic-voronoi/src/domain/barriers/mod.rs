//! Adds walls of no width to a shape, and cuts polygons out of it.
//!
//! The shape's boundary and the barriers become one set of edges that meet only at their ends.
//! These are triangulated anew, and the regions that nothing covers are the parts.

mod arrange;
mod clip;
mod edge;
mod noding;
mod read;
mod sites;
mod work;

use arrange::{Arrangement, boundary};
use geo_types::Geometry;
pub(super) use sites::lay_over;
pub(crate) use sites::{Claims, PartClaims};

use super::error::DomainError;
use super::parts::Parts;
use crate::geometry::frame::Frame;

/// The parts that remain of `shape` among `barriers`.
pub(super) fn apply(
    shape: Parts,
    barriers: &[Geometry],
    frame: Frame,
) -> Result<Parts, DomainError> {
    let added = read::edges(barriers, clip::window_around(&shape), frame)?;
    if added.is_empty() {
        return Ok(shape);
    }
    let boundary = boundary(&shape);
    drop(shape);
    Arrangement::new(boundary, added, frame, |(), _| ())?.into_parts()
}
