//! Gets shapes and points, as people have them, to `geodesic-voronoi` and back.
//!
//! ```
//! use geo_types::wkt;
//! use geodesic_voronoi_gis::{Crs, Notes, Outside, Placer, RegionOptions};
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
//! # Ok::<(), geodesic_voronoi_gis::Error>(())
//! ```

#![forbid(unsafe_code)]

mod crs;
mod layer;
mod lonlat;
mod message;
mod region;
mod shape;

pub use crs::{Crs, Transform};
pub use layer::{Column, CrsClaim, Layer, Value};
pub use message::{Error, ErrorKind, Note, Notes, Result, Spelling, rounded};
pub use region::{Outside, Placed, Placer, Region, RegionOptions};

/// What the readers and writers of `gvd` share with this crate. Any release may change it.
#[doc(hidden)]
pub mod internal {
    /// Column types and names.
    pub mod layer {
        pub use crate::layer::{Kind, Names};
    }
    /// Numbers in messages.
    pub mod message {
        pub use crate::message::position;
    }
    /// Walks over geometries.
    pub mod shape {
        pub use crate::shape::{
            Extent, each_run, edit_runs, is_finite, length, rings, signed_area,
        };
    }
}
