//! Maps of a geodesic Voronoi diagram: SVG, PNG and PDF from one drawing, and a page to explore.
//!
//! **Internal to the `gvd` command and the Python package: any release may change it.**
//!
//! Make a [`Scene`] of a solution, then draw it in any format.
//!
//! ```
//! use geodesic_voronoi_gis::{Input, Job, Monitor};
//! use gvd_draw::{Colouring, Details, Picture, Scene};
//!
//! let monitor = &mut Monitor::default();
//! let room = Job::new(Input::shapes([geo_types::Rect::new((0.0, 0.0), (8.0, 6.0))]));
//! let ground = room.keep_outline(true).prepare(&[], monitor)?;
//! let solution = ground.voronoi(Input::points([(0.0, 0.0)]), &Default::default(), monitor)?;
//!
//! let details = Details { colouring: Colouring::Distance, unit: Some("m".into()), ..Details::default() };
//! let scene = Scene::of_diagram(&solution, &details, monitor)?;
//! let svg = scene.draw(Picture::Svg, Some("a4".parse()?), monitor)?;
//! assert!(String::from_utf8_lossy(&svg).contains(">8–10 m</text>"));
//! # Ok::<(), geodesic_voronoi_gis::Error>(())
//! ```

#![forbid(unsafe_code)]

mod classes;
mod colour;
mod convert;
mod details;
mod escape;
mod figure;
mod fill;
mod font;
mod frame;
mod html;
mod legend;
mod lengths;
mod lettering;
mod margin;
mod marks;
mod neighbours;
mod picture;
mod scene;
mod size;
mod svg;
mod theme;

pub use colour::{BEYOND, Colour, SITE_LINE};
pub use details::{Colouring, Details};
pub use picture::Picture;
pub use scene::{Scene, Site, Subcell};
pub use size::Size;
