//! A short cut for queries that follow each other closely: the subcells of the last few answers.
//!
//! It answers only for points that are clearly inside a subcell, so the index would say the same.

use super::{Diagram, FaceId};
use crate::geometry::Point;
use crate::handle::Handle;
use crate::map::{Face, FaceKey, Map, MapEdge, MapVertex};

/// Rings with this few edges are searched one by one.
const SHORT_RING: usize = 12;

/// The latest first.
pub(super) struct Trail([FaceId; 4]);

impl Trail {
    pub fn new() -> Self {
        Self([FaceId::first(); 4])
    }

    /// The subcell of `point`, if it is on the trail or across an arc from one that is.
    pub fn find(&self, diagram: &Diagram, point: Point) -> Option<FaceId> {
        // Far beyond the frame, rounding would exceed the margin.
        (point.dot(point) < 32.0).then_some(())?;
        self.0.iter().find_map(|&id| {
            let map = diagram.maps.get(id.map)?;
            // More than the certificate's tolerance, and than a barrier's reach to its other side.
            let margin = 4096.0 * map.grain + 4.0 * diagram.domain.slack();
            Some(FaceId { face: map.step_to(id.face, point, margin)?, ..id })
        })
    }

    pub fn visit(&mut self, id: FaceId) {
        let known = self.0.iter().position(|&other| other == id).unwrap_or(self.0.len() - 1);
        self.0[..=known].rotate_right(1);
        self.0[0] = id;
    }
}

impl Map {
    fn step_to(&self, mut index: FaceKey, point: Point, margin: f64) -> Option<FaceKey> {
        for _ in 0..3 {
            let face = Some(&self.faces[index]).filter(|face| face.is_round())?;
            let edge = self.edge_behind(face, point, margin)?;
            let Some(twin) = self.twins[edge] else {
                let [from, to] = self.end_points(edge);
                return is_clearly_left(to - from, point - from, margin).then_some(index);
            };
            // A subcell is star-shaped, so it holds the whole wedge up to the bisector.
            if face.lead_over(self.face_of(twin), point) > margin {
                return Some(index);
            }
            index = self.faces_of[twin];
        }
        None
    }

    /// The half-edge that the anchor sees in the direction of `point`, unless that is in doubt.
    fn edge_behind(&self, face: &Face, point: Point, margin: f64) -> Option<MapEdge> {
        let (direction, [mut low, mut high]) = (point - face.anchor, face.ring);
        let arm = |vertex: MapVertex| self.point(vertex) - face.anchor;
        let covers = |[from, to]: [MapVertex; 2]| {
            is_clearly_left(arm(from), direction, margin)
                && is_clearly_left(arm(to), face.anchor - point, margin)
        };
        if face.edges().len() <= SHORT_RING {
            return self.ring(face).find(|&(_, ends)| covers(ends)).map(|(edge, _)| edge);
        }
        // One vertex may be the anchor itself, which has no bearing. The next stands in for it.
        let bearing_of = |edge: MapEdge| {
            let vertex = self.origins[edge];
            let is_anchor = self.corner_of(face).is_some_and(|corner| vertex == corner.into());
            arm(if is_anchor { self.ends(edge)[1] } else { vertex }).bearing()
        };
        let first = bearing_of(low);
        let turn = |bearing: f64| bearing - first + if bearing < first { 4.0 } else { 0.0 };
        let goal = turn(direction.bearing());
        while low.plus(1) < high {
            let middle = MapEdge::new(low.index().midpoint(high.index()));
            *(if turn(bearing_of(middle)) <= goal { &mut low } else { &mut high }) = middle;
        }
        covers(self.ends(low)).then_some(low)
    }
}

fn is_clearly_left(along: Point, offset: Point, margin: f64) -> bool {
    along.cross(offset) > margin * (along.x.abs() + along.y.abs())
}
