//! Finds the face of a point from one nearby. It answers only for points that are clearly inside a
//! face, so the index would say the same.

use super::{Face, FaceKey, Map, MapEdge, MapVertex};
use crate::geometry::Point;
use crate::handle::Handle;

/// Rings with this few edges are searched one by one.
const SHORT_RING: usize = 12;

impl Map {
    /// The face of `point`, if it is among the first `count` that arcs lead to from `index` on.
    /// `slack` is how far outside the domain a point may lie.
    pub fn step_to(
        &self,
        mut index: FaceKey,
        point: Point,
        count: usize,
        slack: f64,
    ) -> Option<FaceKey> {
        // More than the certificate's tolerance, and than a barrier's reach to its other side.
        let margin = 4096.0 * self.grain + 4.0 * slack;
        for _ in 0..count {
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
