//! GeoTIFF: the grid of one that exists, and a new one tile by tile.

mod keys;
mod projection;
mod read;
mod sidecars;
mod tiles;
mod write;

pub use read::Template;
pub use tiles::Sample;
pub use write::GeoTiff;
