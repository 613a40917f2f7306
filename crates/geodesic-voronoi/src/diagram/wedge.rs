//! The part of a subcell that its anchor sees in front of one edge. Wedges tile the subcell.

use crate::geometry::Point;
use crate::map::{Face, Map, MapEdge};

pub(super) struct Wedge<'a> {
    face: &'a Face,
    /// The face behind the edge, unless that is a wall.
    rival: Option<&'a Face>,
    /// Counterclockwise from the anchor.
    pub corners: [Point; 3],
    /// How far an arc may bulge out of that triangle.
    pub bulge: f64,
    /// The unit vector along each side, or nothing for one of no length.
    directions: [Point; 3],
}

impl Wedge<'_> {
    /// Positive inside, and outside at least minus the distance to the wedge. Both are true up to
    /// the certificate's tolerance.
    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        let side = |k: usize| self.directions[k].cross(point - self.corners[k]);
        // A lead changes by at most twice the step.
        let far = self.rival.map_or(side(1), |rival| self.face.lead_over(rival, point) / 2.0);
        let least = |a: f64, b: f64| if a < b { a } else { b };
        least(least(side(0), side(2)), far)
    }
}

impl Map {
    /// Visits the wedges of a half-edge: one for each chord of an arc, and none for a ray.
    pub(super) fn wedges<'a>(
        &'a self,
        edge: MapEdge,
        bulge: f64,
        mut visit: impl FnMut(Wedge<'a>),
    ) {
        let (face, rival) = (self.face_of(edge), self.across(edge));
        if self.is_ray(edge) {
            return;
        }
        let (ends, mut stops) = (self.end_points(edge), Vec::new());
        self.flatten(edge, ends, bulge, &mut stops);
        let bulge = if self.curved(edge).is_some() { bulge } else { 0.0 };
        let mut from = ends[0];
        for to in stops.into_iter().chain([ends[1]]) {
            let corners = [face.anchor, std::mem::replace(&mut from, to), to];
            let directions = [0, 1, 2].map(|k| corners[(k + 1) % 3] - corners[k]);
            let directions = directions.map(|d| if d.dot(d) > 0.0 { d.unit() } else { d });
            visit(Wedge { face, rival, corners, bulge, directions });
        }
    }
}
