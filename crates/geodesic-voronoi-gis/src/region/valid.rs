//! Polygons of barriers and sites: what is wrong with one, and mending what rounding has done.

use geo_types::{Geometry, LineString, MultiPolygon, Polygon};
use geodesic_voronoi::{Domain, DomainError};

use super::overlay::Union;
use super::twins::doubled_sides;
use crate::{Error, ErrorKind, Spelling};

/// The fault of a polygon that has `number` others before it in its feature.
pub(super) fn invalid(polygon: Polygon, number: usize, spelling: Spelling) -> Error {
    // Empty polygons before it give it that number.
    let mut shape = vec![Polygon::new(LineString::empty(), Vec::new()); number];
    shape.push(polygon);
    let fault = Domain::new(MultiPolygon(shape)).err().unwrap_or(DomainError::Empty);
    Error::of(ErrorKind::Shape, format!("{fault}, or pass {}", spelling.switch("repair")))
}

/// Mends polygons that were valid until rounding or a projection made close edges cross.
pub(super) fn settle(collection: &mut Geometry) {
    let Geometry::GeometryCollection(parts) = collection else { return };
    for part in std::mem::take(&mut parts.0) {
        match part {
            Geometry::Polygon(polygon) if Domain::new(polygon.clone()).is_err() => {
                parts.0.extend(Union::of(&[&polygon]).snapped().into_iter().map(Geometry::from));
                // A spit that has lost its width still blocks.
                parts.0.extend(doubled_sides(&[polygon]).into_iter().map(Geometry::from));
            }
            part => parts.0.push(part),
        }
    }
}
