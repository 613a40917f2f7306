//! Gets shapes and points, as people have them, to `geodesic-voronoi` and back.
//!
//! **Internal to the `gvd` command and the Python package: any release may change it.**
//!
//! A [`Region`] is a domain made from any number of polygons in any coordinate system: dissolved,
//! repaired on request, and projected if it is in longitude and latitude. A [`Placer`] brings
//! points into its plane, and the region takes results back. None of that touches a file.
//! [`Reader`] and [`Destination`] read and write a [`Layer`].
//!
//! ```
//! use geo_types::wkt;
//! use gvd_io::{Crs, Notes, Outside, Placer, RegionOptions};
//!
//! let lake = wkt!(POLYGON((10.0 60.0, 10.2 60.0, 10.2 60.1, 10.0 60.1)));
//! let mut notes = Notes::default();
//! let options = RegionOptions::default().crs(Some(Crs::wgs84()));
//! let region = options.build(vec![lake.into()], &mut notes)?;
//! assert_eq!((region.domain().area() / 1e6).round(), 124.0); // square kilometres
//!
//! let on_land = [(10.1, 60.101).into()];
//! let placer = Placer::default().outside(Outside::Snap);
//! let placed = placer.place(std::slice::from_ref(&region), &on_land, &mut notes)?[0].unwrap();
//! assert_eq!(placed.snap_distance.round(), 111.0); // metres
//! assert!((region.restore_point(placed.at).y - 60.1).abs() < 1e-6);
//! # Ok::<(), gvd_io::Error>(())
//! ```

#![forbid(unsafe_code)]

mod crs;
mod layer;
mod lonlat;
mod message;
mod read;
mod region;
mod shape;
mod write;

pub use crs::{Crs, Transform};
pub use layer::{Column, CrsClaim, Layer, Value};
pub use message::{Error, ErrorKind, Note, Notes, Result, Spelling, rounded};
pub use read::{Content, Decimal, Reader};
pub use region::{Outside, Placed, Placer, Region, RegionOptions};
pub use write::{Destination, Format};
