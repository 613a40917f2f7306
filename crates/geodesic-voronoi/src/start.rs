//! The sites, as the engines and the certificate get them.

use crate::domain::Location;
use crate::geometry::Point;
use crate::handle::handle;
use crate::mesh::Corner;

handle! {
    /// A site, by its place in the caller's list.
    pub(crate) struct Site
}

/// A site in one triangle, in the frame. A site on a barrier has one start on each side, and a
/// line or a polygon has one for each of its walls. In a part, those of points come first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub location: Location,
    pub site: Site,
    pub at: Point,
    pub offset: f64,
    /// For an *emitter*, the wall from all of which paths start. It runs from `at`.
    pub wall: Option<Corner>,
}
