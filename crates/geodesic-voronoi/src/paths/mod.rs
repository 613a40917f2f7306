//! Shortest paths between two points, and the points that are equally far from two or three.

mod bisector;
mod holes;
mod place;
mod simple;
#[cfg(test)]
pub(crate) mod tests;

use std::sync::OnceLock;

use geo_types::{Coord, LineString};
use rayon::prelude::*;

use crate::domain::Location;
use crate::domain::mesh::Mesh;
use crate::domain::predicates::dot;
use crate::domain::segment::exact_vector;
use crate::geometry::Double;
use crate::{Domain, Error};
pub use bisector::{BisectorArc, BisectorError};
use holes::Searcher;
use place::Place;
use simple::Hierarchy;

/// What answers path queries in each part of a domain, built at the part's first query.
pub(crate) struct Routers(Box<[OnceLock<Box<Router>>]>);

enum Router {
    Simple(Hierarchy),
    Holes(Searcher),
}

impl Routers {
    pub fn new(parts: usize) -> Self {
        Self((0..parts).map(|_| OnceLock::new()).collect())
    }
}

impl Domain {
    /// The length of the shortest path from `a` to `b` that stays inside the domain. `None` if
    /// either point is outside, or if nothing connects them.
    ///
    /// In a part with no holes this takes O(log n) after locating the points, from a structure
    /// that is built as queries need it. Around holes it is an exact A* search.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let room = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.))))?;
    /// assert_eq!(room.distance((8.0, 1.0).into(), (1.0, 8.0).into()), Some(10.0));
    /// assert_eq!(room.distance((8.0, 1.0).into(), (8.0, 8.0).into()), None);
    /// # Ok::<(), geodesic_voronoi::DomainError>(())
    /// ```
    pub fn distance(&self, a: Coord, b: Coord) -> Option<f64> {
        self.shortest(a, b, None).map(|length| length * self.frame().scale())
    }

    /// The shortest path from `a` to `b` that stays inside the domain: `a`, the vertices at which
    /// it bends, and `b`. `None` when [`distance`](Self::distance) is.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let room = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.))))?;
    /// let path = room.path((8.0, 1.0).into(), (1.0, 8.0).into());
    /// assert_eq!(path, Some(wkt!(LINESTRING(8. 1., 4. 4., 1. 8.))));
    /// # Ok::<(), geodesic_voronoi::DomainError>(())
    /// ```
    pub fn path(&self, a: Coord, b: Coord) -> Option<LineString> {
        let mut points = Vec::new();
        self.shortest(a, b, Some(&mut points))?;
        let bends = points.get(1..points.len() - 1).unwrap_or_default();
        let bends = bends.iter().map(|&bend| self.frame().outward(bend));
        Some([a].into_iter().chain(bends).chain([b]).collect())
    }

    /// The [`distance`](Self::distance) from `start` to each of `ends`: one row of a distance matrix.
    /// Many ends share one diagram, so that each costs only a point location.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let room = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.))))?;
    /// let ends = [(1.0, 8.0).into(), (8.0, 8.0).into()];
    /// assert_eq!(room.distances((8.0, 1.0).into(), &ends)?, [Some(10.0), None]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Only if that diagram cannot be certified.
    pub fn distances(&self, start: Coord, ends: &[Coord]) -> Result<Vec<Option<f64>>, Error> {
        // Without holes, a query costs about as much as a diagram does for four vertices.
        let is_quicker_singly = |location: &Location| {
            let mesh = &self.parts()[location.part as usize];
            ends.len() <= 8 || mesh.is_simple() && ends.len() <= mesh.corners.len() / 4
        };
        if self.locate(self.frame().inward(start)).iter().all(is_quicker_singly) {
            let ends = ends.par_iter().with_min_len(256);
            return Ok(ends.map(|&end| self.distance(start, end)).collect());
        }
        let diagram = self.voronoi(&[start])?;
        Ok(diagram.nearest_all(ends).into_iter().map(|found| Some(found?.distance())).collect())
    }

    /// The least length in the frame over all sides of `a` and `b`, and its path if wanted.
    fn shortest(&self, a: Coord, b: Coord, mut points: Option<&mut Vec<Coord>>) -> Option<f64> {
        let [a, b] = [a, b].map(|point| self.frame().inward(point));
        let (starts, goals) = (self.locate(a), self.locate(b));
        let mut least = None;
        for &start in starts.iter() {
            for &goal in goals.iter().filter(|goal| goal.part == start.part) {
                let mesh = &self.parts()[start.part as usize];
                let (from, to) = (Place::new(self, start, a), Place::new(self, goal, b));
                let mut found = points.as_ref().map(|_| Vec::new());
                let length = match self.router(start.part) {
                    Router::Simple(hierarchy) => hierarchy.route(mesh, from, to, found.as_mut()),
                    Router::Holes(searcher) => searcher.route(mesh, from, to, found.as_mut()),
                };
                if length < least.unwrap_or(f64::INFINITY) {
                    least = Some(length);
                    if let (Some(points), Some(found)) = (points.as_deref_mut(), found) {
                        *points = found;
                    }
                }
            }
        }
        least
    }

    fn router(&self, part: u32) -> &Router {
        let mesh = &self.parts()[part as usize];
        self.routers().0[part as usize].get_or_init(|| {
            Box::new(if mesh.is_simple() {
                Router::Simple(Hierarchy::new(mesh))
            } else {
                Router::Holes(Searcher::new(mesh))
            })
        })
    }
}

/// The frame keeps the squares from overflow and underflow.
fn span(from: Coord, to: Coord) -> f64 {
    dot(to - from, to - from).sqrt()
}

/// The same in doubled precision. Sums of these are in effect rounded once, and the difference of
/// two keeps its digits when the paths start side by side.
fn fine_span(from: Coord, to: Coord) -> Double {
    let [x, y] = exact_vector([from, to]);
    (x * x + y * y).sqrt()
}

/// For each triangle, the first that follows its subtree in the mesh's depth-first order.
fn subtree_ends(mesh: &Mesh) -> Vec<u32> {
    let mut ends: Vec<u32> = (1..=mesh.triangle_count() as u32).collect();
    for triangle in (1..ends.len()).rev() {
        let parent = mesh.twin(3 * triangle as u32) as usize / 3;
        ends[parent] = ends[parent].max(ends[triangle]);
    }
    ends
}

/// Indices for pairs of things, as seen in the direction of travel.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// The sign that `orient` has on each hand.
const SIGN: [f64; 2] = [1.0, -1.0];
