//! Pictures of a geodesic Voronoi diagram: SVG, PNG, and a web page to explore.
//!
//! **Internal to the `gvd` command and the Python package: any release may change it.**
//!
//! Fill a [`Scene`] with planar geometry, then write it in any of the three forms.
//!
//! ```
//! use geo_types::wkt;
//! use gvd_draw::{Scene, Site};
//!
//! let mut scene = Scene::new(wkt!(POLYGON((0. 0., 4. 0., 4. 2., 0. 2.))));
//! scene.sites = vec![
//!     Site::new((1., 1.).into(), "West", wkt!(POLYGON((0. 0., 2. 0., 2. 2., 0. 2.)))),
//!     Site::new((3., 1.).into(), "East", wkt!(POLYGON((2. 0., 4. 0., 4. 2., 2. 2.)))),
//! ];
//! assert_ne!(scene.colours()[0], scene.colours()[1]);
//!
//! let (mut svg, mut png, mut html) = (Vec::new(), Vec::new(), Vec::new());
//! scene.write_svg(&mut svg)?;
//! scene.write_png(&mut png)?;
//! scene.write_html(&mut html)?;
//! assert!(svg.starts_with(b"<svg"));
//! # Ok::<(), std::io::Error>(())
//! ```

#![forbid(unsafe_code)]

mod colour;
mod figure;
mod fill;
mod frame;
mod html;
mod png;
mod scene;
mod svg;

pub use colour::Colour;
pub use fill::Details;
pub use scene::{Scene, Site, Subcell};
