//! Voronoi edges as the chords that the cells' polygons have.

use geo_types::LineString;

use crate::{Edge, Error};

impl Edge<'_> {
    /// Its chords, with the same vertices as in [`cell_polygons`](crate::Diagram::cell_polygons).
    ///
    /// # Errors
    /// As for [`draw`](crate::Diagram::draw), which the first call at each tolerance runs.
    pub fn line_string(&self, tolerance: f64) -> Result<LineString, Error> {
        let (map, detours) = (self.map(), self.diagram.detours(tolerance)?);
        let tolerance = self.diagram.inward_tolerance(tolerance)?;
        let mut chords = vec![map.end_points(self.half_edges[0])[0]];
        for &edge in &self.half_edges {
            let ends = map.end_points(edge);
            map.flatten(edge, ends, tolerance, &mut chords);
            chords.push(ends[1]);
        }
        let mut points = vec![chords[0]];
        chords.windows(2).for_each(|pair| detours.follow([pair[0], pair[1]], &mut points));
        Ok(points.into_iter().map(|point| self.diagram.outward(point)).collect())
    }
}
