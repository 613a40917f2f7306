//! The part of a subcell that its anchor sees in front of one edge. Wedges tile the subcell.

use crate::geometry::Point;
use crate::map::{Face, Map, MapEdge, Spread};

pub(super) struct Wedge<'a> {
    face: &'a Face,
    /// The face behind the edge, unless that is a wall.
    rival: Option<&'a Face>,
    /// Counterclockwise from the anchor, and back to it. If that is a wall, the two differ.
    pub corners: [Point; 4],
    /// How far an arc may bulge out of those.
    pub bulge: f64,
    /// The unit vector along each of the first three sides, or nothing for one of no length.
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
        let near = if let Spread::Straight { .. } = self.face.spread {
            self.face.reach(point)
        } else {
            far
        };
        least(least(side(0), side(2)), least(near, far))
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
        let (face, ends, mut stops) = (self.face_of(edge), self.end_points(edge), Vec::new());
        let has_none = match face.spread {
            Spread::Round => self.is_ray(edge),
            Spread::Straight { .. } => self.is_ray(edge) || face.turn(ends[0], ends[1]) <= 0.0,
            // It is a triangle, with its anchor at a corner.
            Spread::Flat => ends.contains(&face.anchor),
        };
        if has_none {
            return;
        }
        let rival = self.across(edge).filter(|_| face.spread != Spread::Flat);
        let foot = |point| if face.spread == Spread::Flat { face.anchor } else { face.foot(point) };
        self.flatten(edge, ends, bulge, &mut stops);
        let bulge = if self.curved(edge).is_some() { bulge } else { 0.0 };
        let mut from = ends[0];
        for to in stops.into_iter().chain([ends[1]]) {
            let corners = [foot(from), std::mem::replace(&mut from, to), to, foot(to)];
            let unit = |d: Point| if d.dot(d) > 0.0 { d.unit() } else { d };
            let mut directions = [0, 1, 2].map(|k| unit(corners[k + 1] - corners[k]));
            if let Spread::Straight { normal, .. } = face.spread {
                (directions[0], directions[2]) = (normal, -normal);
            }
            visit(Wedge { face, rival, corners, bulge, directions });
        }
    }
}
