//! The distances from one point to many.

use geo_types::Coord;
use rayon::prelude::*;

use crate::domain::Location;
use crate::routers::budget::{Budget, Spent};
use crate::{Domain, Error};

impl Domain {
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
            let mesh = &self.parts()[location.part];
            ends.len() <= 8 || mesh.is_simple() && ends.len() <= mesh.corners.len() / 4
        };
        if self.locate(self.frame().inward(start)).iter().all(is_quicker_singly) {
            let search = |&end: &Coord| {
                let length = self.search([start, end], None, Budget::of)?;
                Ok(length.map(|length| length * self.frame().scale()))
            };
            let row: Result<_, Spent> = ends.par_iter().with_min_len(256).map(search).collect();
            if let Ok(row) = row {
                return Ok(row);
            }
        }
        let diagram = self.voronoi(&[start])?;
        Ok(diagram.nearest_all(ends).into_iter().map(|found| Some(found?.distance())).collect())
    }
}
