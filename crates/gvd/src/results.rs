//! What is read from one diagram in the same way by the command and the Python package.

use geo_types::{Coord, MultiPolygon};
use geodesic_voronoi::{Cell, Diagram, Error};
use gvd_draw::{Scene, Subcell};

/// The size of a cell, or of what is left when it is cut off.
#[derive(Clone, Copy)]
pub struct Measures {
    /// From the exact arcs.
    pub area: f64,
    /// The farthest point, in the plane, and its distance.
    pub farthest: Option<(Coord, f64)>,
}

impl Measures {
    /// Of a whole cell.
    pub fn of(cell: &Cell) -> Self {
        Self { area: cell.area(), farthest: cell.farthest() }
    }

    /// Of each cell, where `polygons` are the cells cut off at `limit`.
    pub fn within(diagram: &Diagram, limit: f64, polygons: &[MultiPolygon]) -> Vec<Self> {
        diagram.map_cells(|cell| match Self::of(&cell) {
            Self { farthest: Some((_, distance)), .. } if distance > limit => Self {
                area: cell.area_within(limit),
                farthest: farthest_vertex(diagram, &polygons[cell.site()]).map(|at| (at, limit)),
            },
            whole => whole,
        })
    }
}

/// Of a cell that is cut off, a vertex on the cut.
fn farthest_vertex(diagram: &Diagram, cell: &MultiPolygon) -> Option<Coord> {
    let rings = cell.iter().flat_map(|p| std::iter::once(p.exterior()).chain(p.interiors()));
    let measured = rings.flatten().filter_map(|&at| Some((at, diagram.nearest(at)?.distance())));
    measured.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
}

/// What a scene holds of a diagram besides the cells.
pub struct Details {
    /// Whether the scene needs the subcells, to draw them or for a page.
    pub subcells: bool,
    /// The step between lines of equal distance.
    pub contours: Option<f64>,
    /// Where the cells are cut off, and the contours with them.
    pub max_distance: Option<f64>,
}

impl Details {
    /// `rows` gives the scene's number for each of the diagram's sites.
    ///
    /// # Errors
    /// If the tolerance or the step is too small.
    pub fn add_to(
        &self,
        scene: &mut Scene,
        diagram: &Diagram,
        rows: &[usize],
        tolerance: f64,
    ) -> Result<(), Error> {
        if self.subcells {
            let (first, polygons) = (scene.subcells.len(), diagram.subcell_polygons(tolerance)?);
            scene.subcells.extend(diagram.subcells().zip(polygons).map(|(subcell, polygon)| {
                let previous = subcell.previous().map(|previous| first + previous.index());
                let (site, anchor) = (rows[subcell.site()], subcell.anchor());
                Subcell::new(polygon, site, anchor, subcell.anchor_distance(), previous)
            }));
        }
        if let Some(step) = self.contours {
            let contours = diagram.contours(step, tolerance)?.into_iter();
            let shown = contours.filter(|(level, _)| self.max_distance.is_none_or(|d| *level <= d));
            scene.contours.extend(shown.flat_map(|(_, lines)| lines));
        }
        Ok(())
    }
}
