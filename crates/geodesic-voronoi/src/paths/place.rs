//! The ends of a query.

use geo_types::Coord;

use super::span;
use crate::Domain;
use crate::domain::mesh::Mesh;
use crate::domain::{Location, triangle_contains, triangle_points};

/// A point in a triangle, or just behind a wall of it and clear of that wall's ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub point: Coord,
    pub triangle: u32,
}

impl Place {
    pub fn new(domain: &Domain, Location { part, triangle }: Location, point: Coord) -> Self {
        Self::within(&domain.parts()[part as usize], triangle, point, domain.slack())
    }

    /// `point` lies at most `slack` outside the triangle.
    pub fn within(mesh: &Mesh, triangle: u32, point: Coord, slack: f64) -> Self {
        let corners = triangle_points(mesh, triangle);
        if triangle_contains(corners, point) {
            return Self { point, triangle };
        }
        // The direction in which rounding put a point beside a corner must decide no turn.
        let by_distance = |a: &Coord, b: &Coord| span(*a, point).total_cmp(&span(*b, point));
        let corner = corners.into_iter().min_by(by_distance);
        let corner = corner.filter(|&corner| span(corner, point) <= 2.0 * slack);
        Self { point: corner.unwrap_or(point), triangle }
    }
}
