//! From polygons to their meshes.

use geo_types::MultiPolygon;

use super::error::DomainError;
use super::parts::Parts;
use super::rings::{self, Rings};
use super::{freeze, validate};
use crate::geometry::Frame;

pub(super) fn mesh_shape(shape: MultiPolygon) -> Result<(Frame, Parts), DomainError> {
    let frame = Frame::fitting(rings::finite_bounds(&shape.0)?.largest_coordinate());
    let (rings, points) = Rings::read(&shape.0, frame)?;
    drop(shape);
    let (triangulation, rings_touch) = validate::triangulate(&rings, points)?;
    let plain = (!rings_touch).then(|| validate::plain_interior(&rings, &triangulation)).flatten();
    let (search, regions) = plain.map_or_else(|| validate::interior(&rings, &triangulation), Ok)?;
    drop(rings);
    Ok((frame, freeze::freeze(triangulation, &search, &regions)))
}
