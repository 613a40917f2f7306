//! Which site does each point reach first by the shortest path that stays inside a shape? This is
//! the whole job of the command `gvd`, in memory: coordinate systems, dissolving, repair, barriers,
//! points that lie outside, and tables of results. The geometry is that of `geodesic-voronoi`.
//!
//! Sites are points, lines or polygons. A [`Job`] of [`Input`]s prepares a [`Ground`], which
//! measures distances and makes a [`Solution`] for each set of sites. Results are [`Layer`]s: a
//! geometry and a row of values for each feature. A [`Monitor`] gathers notes and warnings, and
//! lets another thread follow or cancel the work.
//!
//! ```
//! use geo_types::wkt;
//! use geodesic_voronoi_gis::{Crs, DiagramOptions, Input, Job, Monitor, Outside, TableOptions};
//!
//! let monitor = &mut Monitor::default();
//! let lake = Input::shapes([wkt!(POLYGON((10.0 60.0, 10.2 60.0, 10.2 60.1, 10.0 60.1)))]);
//! let ground = Job::new(lake.crs(Some(Crs::wgs84()))).prepare(&[], monitor)?;
//! assert_eq!((ground.area() / 1e6).round(), 124.0); // square kilometres
//!
//! // The second pier is on land.
//! let piers = Input::points([(10.05, 60.05), (10.15, 60.101)]).outside(Outside::Snap);
//! let solution = ground.voronoi(piers, &DiagramOptions::default(), monitor)?;
//! let cells = solution.cells(&TableOptions::default(), monitor)?;
//! let moved = cells.column("snap_distance").unwrap().values[1].number().unwrap();
//! assert_eq!(moved.round(), 111.0); // metres
//! assert!(monitor.take_notes().iter().any(|note| note.text.contains("1 of 2 sites is snapped")));
//!
//! let boats = solution.nearest(Input::points([(10.19, 60.09)]), &TableOptions::default(), monitor)?;
//! assert_eq!(boats.column("site").unwrap().values[0].number(), Some(1.0));
//! # Ok::<(), geodesic_voronoi_gis::Error>(())
//! ```
//!
//! Later versions keep what this manual shows. Hidden items serve `gvd` and the Python package, and
//! any release may change them.

#![forbid(unsafe_code)]

mod corridor;
mod crs;
mod grid;
mod job;
mod layer;
mod lonlat;
mod message;
mod outgoing;
mod region;
mod shape;

pub use crs::Crs;
pub use geodesic_voronoi::{Engine, Progress, Step};
pub use grid::Grid;
pub use job::{DiagramOptions, Ground, Input, Job, Levels, Monitor, Solution, TableOptions};
pub use layer::{Column, CrsClaim, Layer, Value};
pub use message::{Error, ErrorKind, Note, Result};
pub use region::Outside;
#[doc(hidden)]
pub use {
    crs::Transform,
    message::{Notes, Spelling, rounded},
};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Guide;

/// What `gvd` and the Python package share with this crate. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::job::{Pixel, TILE, Tile, warn_of_frames};
    pub use crate::region::{Placer, Region, RegionOptions};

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
            Extent, each_run, edit_runs, is_finite, length, rings, signed_area, take_apart,
        };
    }
}
