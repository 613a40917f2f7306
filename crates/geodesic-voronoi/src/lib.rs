//! Voronoi diagrams under the shortest path that stays inside a shape.
//!
//! A [`Domain`] is the shape, checked and triangulated once. Given sites inside it, it makes a
//! [`Diagram`], which says which site each point reaches first. Every diagram has passed a
//! certificate before you get it, which holds its distances to about 10⁻¹⁰ of the shape's size.
//! Every polygon has been tested to be valid, to overlap no other, and to have its area.
//!
//! ```
//! use geodesic_voronoi::Domain;
//! use geo_types::wkt;
//!
//! let lake = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 6., 0. 6.), (4. 1., 5. 1., 5. 5., 4. 5.))))?;
//! let diagram = lake.voronoi(&[(3.5, 3.0).into(), (8.5, 3.0).into()])?;
//!
//! // Site 0 is nearer in a straight line, but the island is in the way.
//! let nearest = diagram.nearest((5.5, 3.0).into()).unwrap();
//! assert_eq!((nearest.site(), nearest.distance()), (1, 3.0));
//!
//! let cells = diagram.cell_polygons(diagram.default_tolerance())?;
//! assert_eq!(cells.len(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Coordinates are planar. Simple polygons take Chih-Hung Liu's O(n + m(log m + log² n)) sweep
//! (SoCG 2018), and holes, barriers, offsets and [lines and polygons as sites](Domain::voronoi_of) a
//! second engine that is built from its operations.

#![forbid(unsafe_code)]

mod certificate;
mod counts;
mod coverage;
mod diagram;
mod dijkstra;
mod domain;
mod error;
mod geometry;
mod handle;
mod map;
mod mesh;
mod metric;
mod options;
mod paths;
mod polygons;
mod progress;
mod routers;
mod sequence;
mod start;
mod sweep;
#[cfg(test)]
mod tests;
mod triangulation;
mod voronoi;

pub use coverage::mend_coverage;
pub use diagram::{Cell, Diagram, Edge, Nearest, Rasteriser, Stats, Subcell};
pub use domain::{Domain, DomainError, RingId};
pub use error::Error;
pub use options::{Engine, Options};
pub use paths::{BisectorArc, BisectorError};
pub use polygons::{Band, Coverage, Drawing};
pub use progress::{Progress, Step};
