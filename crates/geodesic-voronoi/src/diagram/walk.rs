//! The longest walk of a cell.

use geo_types::LineString;

use super::Diagram;
use super::nearest::tidy_route;
use crate::geometry::Point;

impl Diagram {
    /// The shortest path from the [farthest](super::Cell::farthest) point of a cell to its site.
    /// Unlike a query at that point, it keeps to the cell's side of a barrier or a tie. `None` if
    /// the cell is empty, or there is no such site.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let ell = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
    /// let walk = ell.voronoi(&[(3.5, 0.5).into()])?.longest_walk(0);
    /// assert_eq!(walk, Some(wkt!(LINESTRING(0. 3., 1. 1., 3.5 0.5))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn longest_walk(&self, site: usize) -> Option<LineString> {
        let (start, _) = self.cell(site)?.farthest()?;
        let at = Point::from(self.domain.frame().inward(start));
        let around = self.faces_of_site(site).iter().filter(|&&id| {
            let (map, face) = self.face(id);
            face.edges().any(|edge| self.outward(map.end_points(edge)[0]) == start)
        });
        let distance = |id| self.face(id).1.distance(at);
        let id = around.max_by(|&&a, &&b| distance(a).total_cmp(&distance(b)))?;
        let (map, last) = self.face(self.host(*id));
        let bends = map.route(last, at).map(|bend| self.outward(bend));
        Some(tidy_route([start].into_iter().chain(bends).collect()))
    }
}
