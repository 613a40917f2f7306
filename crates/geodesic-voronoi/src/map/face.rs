//! A face of a map, and the distance in it.

use super::{FaceKey, MapEdge, MapVertex};
use crate::geometry::{Conic, Double, Point};
use crate::handle::Handle;
use crate::mesh::{Corner, Mesh};
use crate::metric::Vertex;
use crate::start::Site;

/// A subcell, or a sliver of one. In it the distance is `weight + reach(x)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    /// The range of its half-edges, which run counterclockwise.
    pub ring: [MapEdge; 2],
    pub anchor: Point,
    pub spread: Spread,
    pub weight: Double,
    pub site: Site,
    /// The corner or the start at the anchor, as the engine knew it.
    pub place: Vertex,
    /// The face through which the anchor is reached. A site has none.
    pub previous: Option<FaceKey>,
    /// The face as part of which it is shown: itself, unless no path bends at its anchor.
    pub host: FaceKey,
}

/// How paths spread in a face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spread {
    /// From the anchor.
    Round,
    /// Along the unit `normal`, from the wall between the anchor and `end`.
    Straight { normal: Point, end: MapVertex },
    /// Not at all: the face is part of its site.
    Flat,
}

impl Spread {
    /// That of the paths from a wall, or else from a point.
    pub fn of(mesh: &Mesh, wall: Option<Corner>) -> Self {
        wall.map_or(Self::Round, |wall| {
            let end = mesh.next_corner(wall);
            let across = Point::from(mesh.corner(end) - mesh.corner(wall)).turned();
            Self::Straight { normal: across / across.length(), end: end.into() }
        })
    }
}

impl Face {
    pub fn edges(&self) -> impl ExactSizeIterator<Item = MapEdge> + Clone + use<> {
        self.ring[0].up_to(self.ring[1])
    }

    #[inline]
    pub fn is_round(&self) -> bool {
        matches!(self.spread, Spread::Round)
    }

    /// The arc between two faces with these `ends`, unless it is straight.
    pub fn conic([left, right]: [&Self; 2], ends: [Point; 2]) -> Option<Conic> {
        match [(left.spread, left.anchor), (right.spread, right.anchor)] {
            [(Spread::Round, a), (Spread::Round, b)] => {
                Conic::new([a, b], (left.weight - right.weight).high, ends)
            }
            [(Spread::Round, focus), (Spread::Straight { normal, .. }, _)]
            | [(Spread::Straight { normal, .. }, _), (Spread::Round, focus)] => {
                (ends[0] != ends[1]).then(|| Conic::parabola(focus, normal, ends))
            }
            _ => None,
        }
    }

    /// The length of the last leg of the path to `point`.
    #[inline]
    pub fn reach(&self, point: Point) -> f64 {
        match self.spread {
            Spread::Round => (point - self.anchor).length(),
            Spread::Straight { normal, .. } => normal.dot(point - self.anchor),
            Spread::Flat => 0.0,
        }
    }

    /// Where that leg starts. Beside the face, it may lie beyond the end of a wall.
    #[inline]
    pub fn foot(&self, point: Point) -> Point {
        match self.spread {
            Spread::Round => self.anchor,
            Spread::Straight { normal, .. } => point - normal * self.reach(point),
            Spread::Flat => point,
        }
    }

    /// Grows counterclockwise from one path to the next.
    pub fn bearing(&self, point: Point) -> f64 {
        match self.spread {
            Spread::Straight { normal, .. } => normal.cross(point - self.anchor),
            _ => (point - self.anchor).bearing(),
        }
    }

    /// Positive if `to` lies left of the path to `from`.
    #[inline]
    pub fn turn(&self, from: Point, to: Point) -> f64 {
        match self.spread {
            Spread::Straight { normal, .. } => normal.cross(to - from),
            _ => (from - self.anchor).cross(to - self.anchor),
        }
    }

    /// A point on a wall may lie behind it by rounding, and is no nearer for that.
    pub fn distance(&self, point: Point) -> f64 {
        (self.weight + self.reach(point).max(0.0).into()).high
    }

    /// How much sooner `point` is reached through this anchor than through the other.
    #[inline]
    pub fn lead_over(&self, other: &Self, point: Point) -> f64 {
        (other.weight - self.weight).high + (other.reach(point) - self.reach(point))
    }
}
