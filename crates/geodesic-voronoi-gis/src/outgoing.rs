//! The one way out for geometry: from a diagram in the plane to shapes in the input's coordinates.

use geo_types::{Geometry, LineString, MultiLineString, MultiPolygon};
use geodesic_voronoi::{Cell, Coverage, Diagram, Drawing, mend_coverage};
use rayon::prelude::*;

use crate::Result;
use crate::region::Region;
use crate::shape::Extent;

/// Draws one diagram. A face that is empty comes out as `None`, and one of a single part as a
/// `Polygon`.
#[derive(Clone, Copy)]
pub struct Outgoing<'a> {
    pub(crate) region: &'a Region,
    pub(crate) diagram: &'a Diagram,
    pub(crate) tolerance: f64,
}

/// The cells or subcells of one diagram, and the parts that hold no site, as one coverage.
pub(crate) struct Drawn {
    pub faces: Vec<Option<Geometry>>,
    pub unreached: MultiPolygon,
}

impl Outgoing<'_> {
    /// Each site's cell, cut off at `limit`, and what `read` makes of it in the plane.
    pub(crate) fn cells<R: Send>(
        self,
        limit: Option<f64>,
        read: impl Fn(Cell<'_>, &MultiPolygon) -> R + Sync + Send,
    ) -> Result<(Drawn, Vec<R>)> {
        let coverage = self.diagram.draw(&Drawing::new(self.tolerance).max_distance(limit))?;
        let readings = self.diagram.map_cells(|cell| read(cell, &coverage.shapes[cell.site()]));
        Ok((self.restore(coverage, Vec::new())?.0, readings))
    }

    /// In the order of [`Diagram::subcells`].
    pub(crate) fn subcells(self) -> Result<Drawn> {
        let coverage = self.diagram.draw(&Drawing::new(self.tolerance).subcells(true))?;
        Ok(self.restore(coverage, Vec::new())?.0)
    }

    /// The parts that hold no site, as they are drawn beside whole cells.
    pub(crate) fn unreached(self) -> Result<MultiPolygon> {
        let unreached = self.unreached_in_plane()?;
        Ok(if unreached.0.is_empty() {
            unreached
        } else {
            self.cells(None, |_, _| ())?.0.unreached
        })
    }

    /// The whole region, with its barriers cut out.
    pub(crate) fn whole(self) -> Result<MultiPolygon> {
        let Coverage { shapes, unreached, .. } =
            self.diagram.draw(&Drawing::new(self.tolerance))?;
        // Sides that two parts share cancel.
        let all = shapes.into_iter().flatten().chain(unreached).collect();
        let (shapes, _) =
            self.region.restore_coverage(mend_coverage(vec![all], self.tolerance)?, Vec::new())?;
        Ok(shapes.into_iter().flatten().collect())
    }

    /// In the order of [`Diagram::edges`]. One whose ends round to one point is `None`.
    pub(crate) fn edges(self) -> Result<Vec<Option<Geometry>>> {
        let coverage = self.diagram.draw(&Drawing::new(self.tolerance))?;
        let lines = self.diagram.edges().map(|edge| edge.line_string(self.tolerance));
        let (_, lines) = self.restore(coverage, lines.collect::<Result<_, _>>()?)?;
        let has_length = |line: &Geometry| {
            let Extent { low, high } = Extent::around([line]);
            low != high
        };
        Ok(lines.into_iter().map(|line| Some(line).filter(has_length)).collect())
    }

    /// Each with its distance.
    pub(crate) fn contours(self, step: f64) -> Result<Vec<(f64, Geometry)>> {
        let restore = |(distance, lines)| Ok((distance, self.region.restore(lines)));
        self.contours_in_plane(step)?.into_par_iter().map(restore).collect()
    }

    /// For pictures, which are drawn in the plane.
    pub fn cells_in_plane(self, limit: Option<f64>) -> Result<Vec<MultiPolygon>> {
        Ok(match limit {
            Some(limit) => self.diagram.cell_polygons_within(limit, self.tolerance)?,
            None => self.diagram.cell_polygons(self.tolerance)?,
        })
    }

    /// For pictures.
    pub fn subcells_in_plane(self) -> Result<Vec<MultiPolygon>> {
        Ok(self.diagram.subcell_polygons(self.tolerance)?)
    }

    /// For pictures.
    pub fn contours_in_plane(self, step: f64) -> Result<Vec<(f64, MultiLineString)>> {
        Ok(self.diagram.contours(step, self.tolerance)?)
    }

    pub(crate) fn unreached_in_plane(self) -> Result<MultiPolygon> {
        Ok(self.diagram.unreached())
    }

    fn restore(self, coverage: Coverage, lines: Vec<LineString>) -> Result<(Drawn, Vec<Geometry>)> {
        let Coverage { mut shapes, unreached, .. } = coverage;
        shapes.push(unreached);
        let (mut shapes, lines) = self.region.restore_coverage(shapes, lines)?;
        let unreached = shapes.pop().unwrap_or(MultiPolygon::empty());
        let faces = shapes.into_par_iter().with_min_len(4096).map(|shape| simplest(shape.into()));
        Ok((Drawn { faces: faces.collect(), unreached }, lines))
    }
}

/// A route, an edge or a wall.
pub(crate) fn line(region: &Region, line: LineString) -> Result<Geometry> {
    Ok(region.restore(line))
}

/// A multipolygon only where there are several parts.
pub(crate) fn simplest(shape: Geometry) -> Option<Geometry> {
    match shape {
        Geometry::MultiPolygon(mut parts) if parts.0.len() < 2 => parts.0.pop().map(Into::into),
        shape => Some(shape),
    }
}
