//! The ends of a query.

use geo_types::Coord;

use super::span;
use crate::Domain;
use crate::domain::{Location, triangle_contains, triangle_points};

/// A point in a triangle, or just behind a wall of it and clear of that wall's ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub point: Coord,
    pub triangle: u32,
}

impl Place {
    pub fn new(domain: &Domain, Location { part, triangle }: Location, point: Coord) -> Self {
        let corners = triangle_points(&domain.parts()[part as usize], triangle);
        if triangle_contains(corners, point) {
            return Self { point, triangle };
        }
        // The direction in which rounding put a point beside a corner must decide no turn.
        let by_distance = |a: &Coord, b: &Coord| span(*a, point).total_cmp(&span(*b, point));
        let corner = corners.into_iter().min_by(by_distance);
        let corner = corner.filter(|&corner| span(corner, point) <= 2.0 * domain.slack());
        Self { point: corner.unwrap_or(point), triangle }
    }
}
