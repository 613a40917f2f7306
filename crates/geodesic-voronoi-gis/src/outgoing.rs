//! The one way out for geometry: from a diagram in the plane to shapes in the input's coordinates.

use std::convert::identity;
use std::mem::take;

use geo_types::{Geometry, LineString, MultiLineString, MultiPolygon};
use geodesic_voronoi::{Band, Cell, Coverage, Diagram, Drawing, Edge, mend_coverage};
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

/// Faces in the plane, and the parts that hold no site.
type Shapes = (Vec<MultiPolygon>, MultiPolygon);

impl Outgoing<'_> {
    /// Each site's cell, cut off at `limit`, and what `read` makes of it in the plane.
    pub(crate) fn cells<R: Send>(
        self,
        limit: Option<f64>,
        read: impl Fn(Cell<'_>, &MultiPolygon) -> R + Sync + Send,
    ) -> Result<(Drawn, Vec<R>)> {
        let coverage = self.draw(|drawing| drawing.max_distance(limit))?;
        let readings = self.diagram.map_cells(|cell| read(cell, &coverage.0[cell.site()]));
        Ok((self.restore(coverage, Vec::new())?.0, readings))
    }

    /// In the order of [`Diagram::subcells`].
    pub(crate) fn subcells(self) -> Result<Drawn> {
        let coverage = self.draw(|drawing| drawing.subcells(true))?;
        Ok(self.restore(coverage, Vec::new())?.0)
    }

    /// The parts that hold no site, as they are drawn beside whole cells.
    pub(crate) fn unreached(self) -> Result<MultiPolygon> {
        if self.diagram.unreached_area() == 0.0 {
            return Ok(MultiPolygon::empty());
        }
        Ok(self.cells(None, |_, _| ())?.0.unreached)
    }

    /// The bands between `limits`, whose shapes have moved to the faces.
    pub(crate) fn bands(self, limits: &[f64], merge: bool) -> Result<(Vec<Band>, Drawn)> {
        let (mut bands, unreached) = self.bands_in_plane(limits, merge)?;
        let shapes = bands.iter_mut().map(|band| MultiPolygon(take(&mut band.shape.0))).collect();
        Ok((bands, self.restore((shapes, unreached), Vec::new())?.0))
    }

    /// The whole region, with its barriers cut out.
    pub(crate) fn whole(self) -> Result<MultiPolygon> {
        let (shapes, unreached) = self.draw(identity)?;
        // Sides that two parts share cancel.
        let all = shapes.into_iter().flatten().chain(unreached).collect();
        let (shapes, _) =
            self.region.restore_coverage(mend_coverage(vec![all], self.tolerance)?, Vec::new())?;
        Ok(shapes.into_iter().flatten().collect())
    }

    /// They have the vertices of the cells. One whose ends round to one point is `None`.
    pub(crate) fn edges(self, edges: &[Edge]) -> Result<Vec<Option<Geometry>>> {
        let coverage = self.draw(identity)?;
        let lines = edges.iter().map(|edge| edge.line_string(self.tolerance));
        let (_, lines) = self.restore(coverage, lines.collect::<Result<_, _>>()?)?;
        let has_length = |line: &Geometry| {
            let Extent { low, high } = Extent::around([line]);
            low != high
        };
        Ok(lines.into_iter().map(|line| Some(line).filter(has_length)).collect())
    }

    /// Each with its distance.
    pub(crate) fn contours(self, levels: &[f64]) -> Result<Vec<(f64, Geometry)>> {
        let restore = |(distance, lines)| Ok((distance, self.region.restore(lines)));
        self.contours_in_plane(levels)?.into_par_iter().map(restore).collect()
    }

    /// For pictures, which are drawn in the plane.
    pub fn cells_in_plane(self) -> Result<Vec<MultiPolygon>> {
        Ok(self.draw(identity)?.0)
    }

    /// For pictures.
    pub fn subcells_in_plane(self) -> Result<Vec<MultiPolygon>> {
        Ok(self.diagram.subcell_polygons(self.tolerance)?)
    }

    /// For pictures.
    pub fn contours_in_plane(self, levels: &[f64]) -> Result<Vec<(f64, MultiLineString)>> {
        Ok(self.diagram.contours_at(levels, self.tolerance)?)
    }

    /// For pictures.
    pub fn bands_in_plane(self, limits: &[f64], merge: bool) -> Result<(Vec<Band>, MultiPolygon)> {
        Ok(match merge {
            true => self.diagram.merged_bands(limits, self.tolerance)?,
            false => self.diagram.bands(limits, self.tolerance)?,
        })
    }

    fn draw(self, how: impl FnOnce(Drawing) -> Drawing) -> Result<Shapes> {
        let Coverage { shapes, unreached, .. } =
            self.diagram.draw(&how(Drawing::new(self.tolerance)))?;
        Ok((shapes, unreached))
    }

    fn restore(self, coverage: Shapes, lines: Vec<LineString>) -> Result<(Drawn, Vec<Geometry>)> {
        let (mut shapes, unreached) = coverage;
        shapes.push(unreached);
        let (mut shapes, lines) = self.region.restore_coverage(shapes, lines)?;
        let unreached = shapes.pop().unwrap_or(MultiPolygon::empty());
        let faces = shapes.into_par_iter().with_min_len(4096).map(|shape| simplest(shape.into()));
        Ok((Drawn { faces: faces.collect(), unreached }, lines))
    }
}

/// A multipolygon only where there are several parts.
pub(crate) fn simplest(shape: Geometry) -> Option<Geometry> {
    match shape {
        Geometry::MultiPolygon(mut parts) if parts.0.len() < 2 => parts.0.pop().map(Into::into),
        shape => Some(shape),
    }
}
