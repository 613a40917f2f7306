//! A domain together with the coordinate system that it came in.

mod barriers;
mod build;
mod cracks;
mod distortion;
mod draft;
mod finite;
pub(crate) mod overlay;
mod place;
mod plane;
mod sides;
mod sites;
mod twins;
mod valid;
mod weld;
mod window;

pub use build::RegionOptions;
pub use place::{Outside, Placed, Placer};
pub use plane::Region;
pub(crate) use sites::{Check, Site};
