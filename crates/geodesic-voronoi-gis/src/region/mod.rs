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
mod twins;
mod weld;

pub use build::RegionOptions;
pub use place::{Outside, Placed, Placer};
pub use plane::Region;
