//! Shortest paths between two points, and the points that are equally far from two or three.

mod bisector;
mod distances;
mod shortest;
#[cfg(test)]
pub(crate) mod tests;

pub use bisector::{BisectorArc, BisectorError};
use geo_types::{Coord, LineString};

use crate::Domain;

impl Domain {
    /// The length of the shortest path from `a` to `b` that stays inside the domain. `None` if
    /// either point is outside, or if nothing connects them.
    ///
    /// In a part with no holes this takes O(log n) after locating the points, from a structure
    /// that is built as queries need it. Around holes it is an exact A* search. One that grows
    /// long stops after O(n log n), and the diagram of `a` alone gives the answer.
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
        self.shortest([a, b], None).map(|length| length * self.frame().scale())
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
        self.shortest([a, b], Some(&mut points))?;
        let bends = points.get(1..points.len() - 1).unwrap_or_default();
        let bends = bends.iter().map(|&bend| self.frame().outward(bend));
        Some([a].into_iter().chain(bends).chain([b]).collect())
    }
}
