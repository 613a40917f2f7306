//! The choices that a build takes.

use crate::Progress;

/// The algorithm that builds a diagram. All give the same diagram, up to ties.
///
/// ```
/// use geodesic_voronoi::{Domain, Engine, Options};
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let options = Options::default().engine(Engine::Dijkstra);
/// assert_eq!(room.voronoi_with(&[(1.0, 1.0).into()], &options)?.stats().engine, "dijkstra");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// For each part of the domain, `Sweep` where it applies and `Dijkstra` elsewhere.
    #[default]
    Auto,
    /// Liu's two sweeps. It takes simple polygons, points as sites, and no offsets.
    Sweep,
    /// Wavefronts passed between simple pieces in order of distance. It takes any input.
    Dijkstra,
}

/// How to build a diagram.
///
/// ```
/// use geodesic_voronoi::{Domain, Options};
/// use geo_types::Rect;
///
/// // The second site starts 3 later, so the first one reaches it before it has started.
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let options = Options::default().offsets(vec![0.0, 3.0]);
/// let diagram = room.voronoi_with(&[(1.0, 1.0).into(), (3.0, 1.0).into()], &options)?;
/// assert_eq!(diagram.cells().map(|cell| cell.area()).collect::<Vec<_>>(), [8.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) offsets: Option<Vec<f64>>,
    pub(crate) progress: Progress,
    /// How many attempts to count as failed, so that tests reach the last resort.
    pub(crate) skipped: u32,
}

impl Options {
    /// Names the engine. One that is named never hands over to another.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Makes each site start that much later, in units of distance. Negative values are allowed.
    #[must_use]
    pub fn offsets(self, offsets: Vec<f64>) -> Self {
        Self { offsets: Some(offsets), ..self }
    }

    /// Lets a clone of `progress` follow the build, and cancel it.
    #[must_use]
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }
}
