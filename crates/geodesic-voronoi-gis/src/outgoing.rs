//! The one way out for geometry: from a diagram in the plane to shapes in the input's coordinates.

use geo_types::{Geometry, LineString, MultiLineString, MultiPolygon};
use geodesic_voronoi::{Cell, Diagram};
use rayon::prelude::*;

use crate::Result;
use crate::region::Region;

/// Draws one diagram. A face that is empty comes out as `None`, and one of a single part as a
/// `Polygon`.
#[derive(Clone, Copy)]
pub struct Outgoing<'a> {
    pub(crate) region: &'a Region,
    pub(crate) diagram: &'a Diagram,
    pub(crate) tolerance: f64,
}

impl Outgoing<'_> {
    /// Each site's cell, cut off at `limit`, and what `read` makes of it in the plane.
    pub(crate) fn cells<R: Send>(
        self,
        limit: Option<f64>,
        read: impl Fn(Cell<'_>, &MultiPolygon) -> R + Sync + Send,
    ) -> Result<(Vec<Option<Geometry>>, Vec<R>)> {
        let (shapes, readings): (Vec<_>, _) = if limit.is_some() {
            let shapes = self.cells_in_plane(limit)?;
            let readings = self.diagram.map_cells(|cell| read(cell, &shapes[cell.site()]));
            (shapes.into_iter().map(Geometry::from).collect(), readings)
        } else {
            // Unwrapping a polygon is quickest while it is fresh in the cache.
            let both = |cell, shape: MultiPolygon| {
                let reading = read(cell, &shape);
                (simplest(shape.into()).unwrap_or(MultiPolygon::empty().into()), reading)
            };
            self.diagram.map_cell_polygons(self.tolerance, both)?.into_iter().unzip()
        };
        Ok((self.faces(shapes)?, readings))
    }

    /// In the order of [`Diagram::subcells`].
    pub(crate) fn subcells(self) -> Result<Vec<Option<Geometry>>> {
        self.faces(self.subcells_in_plane()?)
    }

    /// The parts that hold no site.
    pub(crate) fn unreached(self) -> Result<MultiPolygon> {
        self.parts(self.unreached_in_plane()?)
    }

    /// The whole region, with its barriers cut out.
    pub(crate) fn whole(self) -> Result<MultiPolygon> {
        let reached = self.cells_in_plane(None)?.into_iter().flatten();
        self.parts(reached.chain(self.unreached_in_plane()?).collect())
    }

    /// In the order of [`Diagram::edges`].
    pub(crate) fn edges(self) -> Result<Vec<Geometry>> {
        let lines = self.diagram.edges().map(|edge| edge.line_string(self.tolerance));
        let lines = lines.collect::<Result<Vec<_>, _>>()?;
        lines.into_par_iter().map(|edge| line(self.region, edge)).collect()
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

    /// Faces that share edges.
    fn faces(self, shapes: Vec<impl Into<Geometry>>) -> Result<Vec<Option<Geometry>>> {
        Ok(self.region.restore_faces(shapes).into_iter().map(simplest).collect())
    }

    fn parts(self, shape: MultiPolygon) -> Result<MultiPolygon> {
        Ok(MultiPolygon::try_from(self.region.restore(shape)).into_iter().flatten().collect())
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
