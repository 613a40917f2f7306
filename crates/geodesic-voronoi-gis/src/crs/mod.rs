//! Coordinate reference systems: naming them, and moving points between them.

mod datum;
mod esri;
mod identify;
mod listed;
mod projection;
mod recipe;
mod scale;
mod system;
mod transform;
mod tree;

pub use system::Crs;
pub(crate) use system::WEB_MERCATOR;
pub use transform::Transform;
