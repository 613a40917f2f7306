//! What can go wrong between a valid domain and its cells.

use crate::domain::DomainError;

/// Why there is no diagram, or no polygons. Sites are counted from 0.
///
/// ```
/// use geodesic_voronoi::{Domain, Error};
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let error = room.voronoi(&[(1.0, 1.0).into(), (9.0, 1.0).into()]).unwrap_err();
/// assert!(matches!(error, Error::SitesOutside { sites } if sites == [1]));
/// # Ok::<(), geodesic_voronoi::DomainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The list of sites is empty.
    #[error("there are no sites; give at least one")]
    NoSites,
    /// A coordinate of a site is infinite or not a number.
    #[error("site {site} has a coordinate that is not a finite number; correct or remove it")]
    SiteNotFinite {
        /// The first such site.
        site: usize,
    },
    /// Some sites lie outside the domain by more than rounding.
    #[error("{} the domain; remove or move {}", outside(sites), if sites.len() == 1 { "it" } else { "them" })]
    SitesOutside {
        /// All of them, in order.
        sites: Vec<usize>,
    },
    /// A site holds a polygon that is not valid.
    #[error("site {site} is not a valid polygon: {fault}")]
    #[non_exhaustive]
    InvalidSite {
        /// The first such site.
        site: usize,
        /// What is wrong with the polygon, taken alone.
        fault: Box<DomainError>,
    },
    /// A vertex of a line or a polygon is some 10^15 times as far out as any of the domain.
    #[error("site {site} reaches too far from the domain to compute with; shorten it")]
    #[non_exhaustive]
    SiteTooFar {
        /// The first such site.
        site: usize,
    },
    /// The lines and polygons among the sites could not be joined up with the domain.
    #[error("the sites do not fit into the domain: {fault}")]
    #[non_exhaustive]
    Overlay {
        /// What stood in the way.
        fault: Box<DomainError>,
    },
    /// The number of offsets is not the number of sites.
    #[error("there are {offsets} offsets for {sites} sites; give one for each")]
    Offsets {
        /// How many offsets were given.
        offsets: usize,
        /// How many sites were given.
        sites: usize,
    },
    /// An offset is infinite, not a number, or over 10^100 times the domain's coordinates.
    #[error("the offset of site {site} is not a finite number of a usable size; correct it")]
    OffsetNotFinite {
        /// The first such site.
        site: usize,
    },
    /// [`Engine::Sweep`](crate::Engine::Sweep) was asked for, and a part with sites has holes.
    #[error(
        "the sweep engine needs a simple polygon, and this domain has holes or free-standing \
         walls; use the engine auto or dijkstra"
    )]
    SweepNeedsSimplePolygon,
    /// [`Engine::Sweep`](crate::Engine::Sweep) was asked for, and the offsets are not all equal.
    #[error("the sweep engine takes no offsets; use the engine auto or dijkstra")]
    SweepTakesNoOffsets,
    /// [`Engine::Sweep`](crate::Engine::Sweep) was asked for, and a site is a line or a polygon.
    #[error("the sweep engine takes only points as sites; use the engine auto or dijkstra")]
    SweepTakesPointsOnly,
    /// A tolerance or the step between contours is not a positive number.
    #[error("{value} is not a positive length; give a number above 0")]
    Tolerance {
        /// The value that was given.
        value: f64,
    },
    /// The distance at which to cut cells off is not a number.
    #[error("the maximum distance is not a number; give a length")]
    MaxDistance,
    /// The output would have too many points.
    #[error("the curves would take over {limit} points; give a larger tolerance or step")]
    TooManyPoints {
        /// The most that one call produces.
        limit: usize,
    },
    /// No attempt passed the certificate. This is a fault of the library, not of the input.
    #[error(
        "no diagram could be certified in {attempts} attempts ({reason}); this is a bug in \
         geodesic-voronoi, please report it with the input"
    )]
    #[non_exhaustive]
    Uncertified {
        /// How many attempts were made.
        attempts: u32,
        /// What was wrong with the last.
        reason: String,
    },
    /// The polygons failed their test. This is a fault of the library, not of the input.
    #[error(
        "the polygons failed their test ({reason}); this is a bug in geodesic-voronoi, please \
         report it with the input"
    )]
    #[non_exhaustive]
    Unsound {
        /// What was wrong.
        reason: String,
    },
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("the work was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn unsound(reason: &str) -> Self {
        Self::Unsound { reason: reason.into() }
    }
}

/// Decisions contradicted each other, or the certificate failed. The caller takes the last resort.
#[derive(Debug)]
pub(crate) struct Inconsistent(pub &'static str);

fn outside(sites: &[usize]) -> String {
    match sites {
        [site] => format!("site {site} lies outside"),
        _ => format!(
            "{} sites, such as {:?}, lie outside",
            sites.len(),
            &sites[..sites.len().min(5)]
        ),
    }
}
