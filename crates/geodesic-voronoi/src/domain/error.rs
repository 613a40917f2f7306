//! What can be wrong with a shape, and where.

use std::fmt;

use geo_types::Coord;

/// Names one ring of the input. All numbers count from 0.
///
/// ```
/// use geodesic_voronoi::{Domain, DomainError};
/// use geo_types::wkt;
///
/// let shape = wkt!(POLYGON((0. 0., 4. 0., 0. 4.), (5. 5., 6. 5., 5. 6.)));
/// let Err(DomainError::HoleOutside { hole, .. }) = Domain::new(shape) else { panic!() };
/// assert_eq!((hole.polygon, hole.ring), (0, 1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RingId {
    /// The polygon's index in the shape.
    pub polygon: usize,
    /// 0 for the polygon's outer ring, then 1, 2, … for its holes.
    pub ring: usize,
}

impl fmt::Display for RingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ring {
            0 => write!(f, "the outer ring of polygon {}", self.polygon),
            ring => write!(f, "ring {ring} (a hole) of polygon {}", self.polygon),
        }
    }
}

/// Why a shape cannot be a [`Domain`](super::Domain).
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::wkt;
///
/// let bow_tie = wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.)));
/// let error = Domain::new(bow_tie).unwrap_err();
/// assert_eq!(error.place(), Some((1.0, 1.0).into()));
/// assert!(error.to_string().starts_with("the outer ring of polygon 0 crosses itself at (1, 1)"));
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DomainError {
    /// There is no polygon, or only empty ones.
    #[error("the shape is empty; give at least one polygon")]
    Empty,
    /// A coordinate is infinite or NaN.
    #[error("vertex {vertex} of {ring} is not a pair of finite numbers; correct or remove it")]
    #[non_exhaustive]
    NotFinite {
        /// The ring that holds it.
        ring: RingId,
        /// Its index in the ring.
        vertex: usize,
    },
    /// All vertices of a ring lie on one line.
    #[error("{ring}, at {}, has no area; remove it, or give it three vertices not in line",
        Place(*.at))]
    #[non_exhaustive]
    NoArea {
        /// The ring.
        ring: RingId,
        /// Its first vertex.
        at: Coord,
    },
    /// A ring crosses itself or another.
    #[error("{ring} crosses {} at {}; move the vertices there so that the edges at most touch",
        name(.other, .ring), Place(*.at))]
    #[non_exhaustive]
    Crossing {
        /// One ring.
        ring: RingId,
        /// The ring that it crosses, which may be the same.
        other: RingId,
        /// Where they cross.
        at: Coord,
    },
    /// Two edges share more than a point: a spike, or rings with a common border.
    #[error("{ring} runs along {} at {}; remove the spike, or merge the areas that share the edge",
        name(.other, .ring), Place(*.at))]
    #[non_exhaustive]
    OverlappingEdges {
        /// One ring.
        ring: RingId,
        /// The ring that it runs along, which may be the same.
        other: RingId,
        /// A point on both edges.
        at: Coord,
    },
    /// A hole does not lie inside the outer ring of its polygon.
    #[error("{hole}, at {}, lies outside its polygon; remove it, or make it a polygon of its own",
        Place(*.at))]
    #[non_exhaustive]
    HoleOutside {
        /// The hole.
        hole: RingId,
        /// One of its vertices.
        at: Coord,
    },
    /// A hole lies inside another hole.
    #[error("{hole}, at {}, lies inside {other}; remove it, or make it a polygon of its own",
        Place(*.at))]
    #[non_exhaustive]
    NestedHole {
        /// The inner hole.
        hole: RingId,
        /// The hole around it.
        other: RingId,
        /// A vertex of the inner hole.
        at: Coord,
    },
    /// Two polygons cover the same area.
    #[error("polygon {polygon} overlaps polygon {other} at {}; merge them into one", Place(*.at))]
    #[non_exhaustive]
    OverlappingPolygons {
        /// One polygon's index.
        polygon: usize,
        /// The other's.
        other: usize,
        /// A point of both.
        at: Coord,
    },
    /// A coordinate of a barrier is infinite or NaN.
    #[error("barrier {barrier} has a coordinate that is not a finite number; correct or remove it")]
    #[non_exhaustive]
    BarrierNotFinite {
        /// The barrier's index.
        barrier: usize,
    },
    /// A barrier is a point, which blocks nothing.
    #[error("barrier {barrier} is a point, at {}, and blocks nothing; give a line or a polygon",
        Place(*.at))]
    #[non_exhaustive]
    BarrierIsPoint {
        /// The barrier's index.
        barrier: usize,
        /// The point.
        at: Coord,
    },
    /// A coordinate of a barrier is some 10^15 times as large as any of the shape.
    #[error("barrier {barrier} reaches {}, too far from the shape to compute with; shorten it",
        Place(*.at))]
    #[non_exhaustive]
    BarrierTooFar {
        /// The barrier's index.
        barrier: usize,
        /// The far vertex.
        at: Coord,
    },
    /// A barrier holds a polygon that is not valid.
    #[error("barrier {barrier} is not a valid polygon: {fault}")]
    #[non_exhaustive]
    InvalidBarrier {
        /// The barrier's index.
        barrier: usize,
        /// What is wrong with the polygon, taken alone.
        fault: Box<DomainError>,
    },
    /// Polygon barriers leave nothing of the shape.
    #[error("the barriers cover the whole shape; give walls as lines, since polygons are cut out")]
    Covered,
    /// So many edges pass within rounding of each other that they could not be joined up.
    #[error("the edges near {} are too close to tell apart; round their coordinates",
        Place(*.at))]
    #[non_exhaustive]
    Tangled {
        /// A vertex among them.
        at: Coord,
    },
    /// There are more vertices than 32-bit indices can triangulate.
    #[error("the shape has more than {limit} vertices; simplify it or split it")]
    #[non_exhaustive]
    TooManyVertices {
        /// The largest number allowed.
        limit: usize,
    },
}

impl DomainError {
    /// Where to look, in the coordinates of the input, if the fault has a place.
    pub fn place(&self) -> Option<Coord> {
        match self {
            Self::Empty
            | Self::NotFinite { .. }
            | Self::BarrierNotFinite { .. }
            | Self::Covered
            | Self::TooManyVertices { .. } => None,
            Self::InvalidBarrier { fault, .. } => fault.place(),
            Self::NoArea { at, .. }
            | Self::BarrierIsPoint { at, .. }
            | Self::BarrierTooFar { at, .. }
            | Self::Tangled { at }
            | Self::Crossing { at, .. }
            | Self::OverlappingEdges { at, .. }
            | Self::HoleOutside { at, .. }
            | Self::NestedHole { at, .. }
            | Self::OverlappingPolygons { at, .. } => Some(*at),
        }
    }
}

fn name(other: &RingId, subject: &RingId) -> String {
    if other == subject { "itself".to_owned() } else { other.to_string() }
}

struct Place(Coord);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `Debug` turns to an exponent where `Display` would print hundreds of zeros.
        let [x, y] = [self.0.x, self.0.y].map(|value| format!("{value:?}"));
        write!(f, "({}, {})", x.trim_end_matches(".0"), y.trim_end_matches(".0"))
    }
}
