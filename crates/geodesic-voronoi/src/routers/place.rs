//! The ends of a query.

use geo_types::Coord;

use crate::geometry::ends::span;
use crate::mesh::{Mesh, Triangle};

/// A point in a triangle, or just behind a wall of it and clear of that wall's ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub point: Coord,
    pub triangle: Triangle,
}

impl Place {
    /// `point` lies at most `slack` outside the triangle.
    pub fn new(mesh: &Mesh, triangle: Triangle, point: Coord, slack: f64) -> Self {
        let corners = mesh.points(triangle);
        if mesh.holds(triangle, point) {
            return Self { point, triangle };
        }
        // The direction in which rounding put a point beside a corner must decide no turn.
        let by_distance = |a: &Coord, b: &Coord| span(*a, point).total_cmp(&span(*b, point));
        let corner = corners.into_iter().min_by(by_distance);
        let corner = corner.filter(|&corner| span(corner, point) <= 2.0 * slack);
        Self { point: corner.unwrap_or(point), triangle }
    }
}
