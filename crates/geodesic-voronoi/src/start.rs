//! The sites, as the engines and the certificate get them.

use crate::domain::Location;
use crate::geometry::Point;
use crate::handle::handle;

handle! {
    /// A site, by its place in the caller's list.
    pub(crate) struct Site
}

/// A site in one triangle, in the frame. A site on a barrier has one start on each side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub location: Location,
    pub site: Site,
    pub at: Point,
    pub offset: f64,
}
