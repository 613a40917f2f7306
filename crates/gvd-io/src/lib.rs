//! Reads and writes a [`Layer`]: see [`Reader`] and [`Destination`]. Rasters are a
//! [`GeoTiff`].
//!
//! **Internal to the `gvd` command and the Python package: any release may change it.**

#![forbid(unsafe_code)]

mod raster;
mod read;
mod sqlite;
mod write;

pub use geodesic_voronoi_gis::internal::RegionOptions;
use geodesic_voronoi_gis::internal::{layer, message, shape};
pub use geodesic_voronoi_gis::{
    Column, Crs, CrsClaim, Error, ErrorKind, Layer, Note, Notes, Result, Transform, Value, rounded,
};
pub use raster::{GeoTiff, Sample, Template};
pub use read::{Content, Decimal, Plan, Reader, Unit};
pub use write::{Destination, Format};
