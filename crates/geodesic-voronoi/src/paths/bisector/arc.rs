//! One arc of a bisector.

use geo_types::{Coord, Line};

use crate::geometry::{Conic, Double, Frame};
use crate::routers::simple::Stop;

/// A stretch of a bisector along which both sites keep their anchors, the last bends of their paths.
///
/// Its points have the same `anchor_distance + |point - anchor|` for both. That makes it straight
/// if the anchor distances are equal, and else part of a hyperbola with the anchors as its foci. An
/// anchor may also be a wall of a site. Against a point that gives a parabola, and against another
/// wall a straight line.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let arc = room.bisector((1.0, 1.0).into(), (3.0, 1.0).into())?[0];
/// assert_eq!((arc.start(), arc.end()), ((2.0, 0.0).into(), (2.0, 2.0).into()));
/// assert_eq!(arc.point_at(0.5), (2.0, 1.0).into());
/// assert_eq!(arc.anchor_distances(), [0.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BisectorArc {
    conic: Conic,
    anchors: [Coord; 2],
    anchor_distances: [f64; 2],
    /// The other end of each anchor that is a wall.
    wall_ends: [Option<Coord>; 2],
}

impl BisectorArc {
    pub(super) fn new(ends: [Coord; 2], stops: [Stop; 2]) -> Self {
        Self::between(ends, stops.map(|stop| (stop.point, stop.reach)))
    }

    /// The arc between two anchors, each with its distance.
    pub(crate) fn between(ends: [Coord; 2], anchors: [(Coord, Double); 2]) -> Self {
        let [(left, left_reach), (right, right_reach)] = anchors;
        let conic = Conic::careful(
            [left.into(), right.into()],
            left_reach - right_reach,
            ends.map(Into::into),
        );
        Self {
            conic,
            anchors: [left, right],
            anchor_distances: [left_reach.high, right_reach.high],
            wall_ends: [None; 2],
        }
    }

    /// The same between anchors that are not both points, and so along another curve.
    pub(crate) fn beside_walls(self, conic: Conic, wall_ends: [Option<Coord>; 2]) -> Self {
        Self { conic, wall_ends, ..self }
    }

    pub(crate) fn outward(self, frame: Frame) -> Self {
        Self {
            conic: self.conic.scaled(frame.scale()),
            anchors: self.anchors.map(|anchor| frame.outward(anchor)),
            anchor_distances: self.anchor_distances.map(|distance| distance * frame.scale()),
            wall_ends: self.wall_ends.map(|end| Some(frame.outward(end?))),
        }
    }

    /// Where it starts.
    pub fn start(&self) -> Coord {
        self.conic.ends()[0].into()
    }

    /// Where it ends, which is where the next arc starts.
    pub fn end(&self) -> Coord {
        self.conic.ends()[1].into()
    }

    /// The anchor of the site on its left, and of the site on its right.
    pub fn anchors(&self) -> [Coord; 2] {
        self.anchors
    }

    /// Each anchor that is a wall of its site. It starts at the point that
    /// [`anchors`](Self::anchors) gives. [`Domain::voronoi_of`](crate::Domain::voronoi_of) has an
    /// example.
    pub fn anchor_lines(&self) -> [Option<Line>; 2] {
        [0, 1].map(|k| Some(Line::new(self.anchors[k], self.wall_ends[k]?)))
    }

    /// How far each anchor is from its site.
    pub fn anchor_distances(&self) -> [f64; 2] {
        self.anchor_distances
    }

    /// A point of the arc: the start for 0, the end for 1. Equal steps lie closer together where
    /// it bends more.
    pub fn point_at(&self, share: f64) -> Coord {
        self.conic.point_at(share).into()
    }
}
