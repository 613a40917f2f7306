//! Cells, subcells and bands as polygons, and edges and contours as lines.

mod bands;
mod barriers;
mod contours;
mod edges;
mod level;
mod outlines;
mod slices;

use std::sync::{Arc, Mutex, PoisonError};

pub use bands::Band;
use barriers::Barriers;
use geo_types::MultiPolygon;
use level::Level;
use outlines::{Pen, unreached};
use rayon::prelude::*;
use slices::{Limits, within_limit};

use crate::Error;
use crate::coverage::{self, Detours, Promise, Rings, Tested};
use crate::diagram::{Cell, Diagram};
use crate::diagram::{FaceId, by_site};
use crate::geometry::Point;
use crate::handle::Handle;

/// What [`Diagram::draw`] is to draw. That has an example.
#[derive(Clone, Copy, Debug)]
pub struct Drawing {
    tolerance: f64,
    subcells: bool,
    max_distance: Option<f64>,
}

impl Drawing {
    /// Whole cells, with no chord farther than `tolerance` from its arc.
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, subcells: false, max_distance: None }
    }

    /// Whether to draw subcells instead of cells.
    #[must_use]
    pub fn subcells(self, subcells: bool) -> Self {
        Self { subcells, ..self }
    }

    /// The distance, if any, at which to cut them off.
    #[must_use]
    pub fn max_distance(self, max_distance: Option<f64>) -> Self {
        Self { max_distance, ..self }
    }
}

/// Valid polygons that do not overlap, and that share their vertices where they meet.
/// [`Diagram::draw`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coverage {
    /// One for each cell or subcell, in their order.
    pub shapes: Vec<MultiPolygon>,
    /// The parts of the domain that hold no site.
    pub unreached: MultiPolygon,
}

impl Diagram {
    /// Cells or subcells as polygons, together with the parts that hold no site.
    ///
    /// Each call tests what it returns, with exact predicates: that each shape is valid, that none
    /// overlap, and that each has its area to within the tolerance times its perimeter.
    ///
    /// ```
    /// use geodesic_voronoi::{Domain, Drawing};
    /// use geo_types::wkt;
    ///
    /// let ponds = Domain::new(wkt!(MULTIPOLYGON(((0. 0., 1. 0., 0. 1.)), ((2. 0., 3. 0., 2. 1.)))))?;
    /// let drawing = Drawing::new(0.001).max_distance(Some(0.5));
    /// let coverage = ponds.voronoi(&[(0.2, 0.2).into()])?.draw(&drawing)?;
    /// assert_eq!((coverage.shapes.len(), coverage.unreached.0.len()), (1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the tolerance is not positive, or so small that the arcs would take over 50 million
    /// points; if the maximum distance is NaN; and if the test fails.
    pub fn draw(&self, drawing: &Drawing) -> Result<Coverage, Error> {
        Ok(self.draw_and_mend(drawing)?.0)
    }

    fn draw_and_mend(&self, drawing: &Drawing) -> Result<(Coverage, Arc<Detours>), Error> {
        if drawing.max_distance.is_some_and(f64::is_nan) {
            return Err(Error::MaxDistance);
        }
        let tolerance = self.affordable_tolerance(drawing.tolerance)?;
        let cut_off = drawing.max_distance;
        let limits = cut_off.map(|limit| Limits::new(self, &[f64::NEG_INFINITY, limit]));
        limits.iter().try_for_each(|limits| limits.afford(self, tolerance, 1.0))?;
        let pen = Pen::new(self, tolerance, drawing.subcells, limits);
        // Circles keep up to 256 grains inside their distance.
        let reach = tolerance + self.grain() * if cut_off.is_some() { 256.0 } else { 4.0 };
        let test = |(rings, area): (Rings, f64), eye: Option<Point>| {
            let promise = Promise::new(area, &rings, reach);
            (Tested::seen_from(rings, eye), promise)
        };
        let draw = |faces: &[FaceId]| {
            let eye = if let [only] = *faces { Some(self.face(only).1.anchor) } else { None };
            test(pen.outline(faces), eye)
        };
        let order = (!drawing.subcells).then(|| self.sites_in_plane());
        let groups: Vec<_> = match &order {
            Some(order) => order.iter().map(|site| self.faces_of_site(site.index())).collect(),
            None => (0..self.subcells().len()).map(|k| self.faces_of_subcell(k)).collect(),
        };
        let each = self.side_by_side(groups.into_par_iter()).map(draw);
        let (mut tested, mut promises): (Vec<_>, Vec<_>) = each.unzip();
        let rest = pen.unreached();
        let area = rest.iter().map(coverage::area).sum();
        let (rest, promise) = test((rest, area), None);
        tested.push(rest);
        promises.push(promise);
        drop(pen);
        // Where all stops were rounded inward, the unshared edges lie within the domain.
        let may_overlap = cut_off.is_some() || self.maps.iter().any(|map| map.overhangs);
        let (shapes, detours) = coverage::round(tested, may_overlap)?;
        let detours = Arc::new(detours);
        if let Some(order) = order.as_ref().filter(|_| cut_off.is_none()) {
            _ = self.areas.set(by_site(order, promises.iter().map(|promise| promise.area)));
            *self.last_detours.lock().unwrap_or_else(PoisonError::into_inner) =
                Some((drawing.tolerance, detours.clone()));
        }
        let mut shapes = coverage::deliver(shapes, &promises, self.domain.frame())?;
        let unreached = shapes.pop().unwrap_or(MultiPolygon(Vec::new()));
        let shapes = if let Some(order) = order { by_site(&order, shapes) } else { shapes };
        Ok((Coverage { unreached, shapes }, detours))
    }

    /// How the whole cells are mended at this tolerance.
    fn detours(&self, tolerance: f64) -> Result<Arc<Detours>, Error> {
        // Drawn outside the lock: a thread that waited in it could be handed its own job again.
        let last = self.last_detours.lock().unwrap_or_else(PoisonError::into_inner).clone();
        match last {
            Some((drawn_at, detours)) if drawn_at == tolerance => Ok(detours),
            _ => Ok(self.draw_and_mend(&Drawing::new(tolerance))?.1),
        }
    }

    /// One multipolygon for each site, in the order of the sites. No chord strays from its arc by
    /// more than `tolerance`. [`Diagram`] has an example.
    ///
    /// Each is valid by the OGC's rules, with outer rings counterclockwise. It has several parts
    /// only where the cell is pinched to a point, and none if the site is a duplicate or overrun.
    /// Neighbours share their vertices bit for bit, and those of the domain are unmoved.
    ///
    /// # Errors
    /// As for [`draw`](Self::draw).
    pub fn cell_polygons(&self, tolerance: f64) -> Result<Vec<MultiPolygon>, Error> {
        Ok(self.draw(&Drawing::new(tolerance))?.shapes)
    }

    /// [`map_cells`](Self::map_cells), with each cell's [polygons](Self::cell_polygons).
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let diagram = Domain::new(Rect::new((0.0, 0.0), (8.0, 4.0)))?.voronoi(&[(5.0, 1.0).into()])?;
    /// let parts = diagram.map_cell_polygons(0.01, |cell, polygons| (cell.site(), polygons.0.len()))?;
    /// assert_eq!(parts, [(0, 1)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`cell_polygons`](Self::cell_polygons).
    pub fn map_cell_polygons<'a, R: Send>(
        &'a self,
        tolerance: f64,
        read: impl Fn(Cell<'a>, MultiPolygon) -> R + Sync + Send,
    ) -> Result<Vec<R>, Error> {
        let all: Vec<_> =
            self.cell_polygons(tolerance)?.into_iter().map(Some).map(Mutex::new).collect();
        let take = |site: usize| all[site].lock().ok().and_then(|mut slot| slot.take());
        Ok(self.map_cells(|cell| read(cell, take(cell.site()).expect("a cell is read once"))))
    }

    /// The [`cell_polygons`](Self::cell_polygons), cut off along circular arcs at `max_distance`
    /// from their sites. Distances include the sites' offsets.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 4.0)))?;
    /// let disc = &room.voronoi(&[(2.0, 1.5).into()])?.cell_polygons_within(1.0, 0.001)?[0].0[0];
    /// assert!(disc.exterior().coords().all(|p| ((p.x - 2.0).hypot(p.y - 1.5) - 1.0).abs() < 1e-9));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `max_distance` is NaN, and as for [`cell_polygons`](Self::cell_polygons).
    pub fn cell_polygons_within(
        &self,
        max_distance: f64,
        tolerance: f64,
    ) -> Result<Vec<MultiPolygon>, Error> {
        Ok(self.draw(&Drawing::new(tolerance).max_distance(Some(max_distance)))?.shapes)
    }

    /// One shape for each of [`subcells`](Self::subcells), drawn as the cells are. It is a single
    /// polygon, unless a gap in the domain that is as narrow as rounding pinches it or holds it all.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let ell = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
    /// assert_eq!(ell.voronoi(&[(3.5, 0.5).into()])?.subcell_polygons(0.01)?.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`cell_polygons`](Self::cell_polygons).
    pub fn subcell_polygons(&self, tolerance: f64) -> Result<Vec<MultiPolygon>, Error> {
        Ok(self.draw(&Drawing::new(tolerance).subcells(true))?.shapes)
    }

    /// The parts of the domain that hold no site, as [`draw`](Self::draw) gives them beside whole
    /// cells at the default tolerance.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let ponds = Domain::new(wkt!(MULTIPOLYGON(((0. 0., 1. 0., 0. 1.)), ((2. 0., 3. 0., 2. 1.)))))?;
    /// assert_eq!(ponds.voronoi(&[(0.2, 0.2).into()])?.unreached().0.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unreached(&self) -> MultiPolygon {
        if self.maps.len() == self.domain.parts().len() {
            return MultiPolygon::new(Vec::new());
        }
        // With no stops on its walls it is a union of the domain's own parts, and cannot fail.
        let alone = || {
            let rings = unreached(self, &Barriers::default());
            Tested::new(rings).into_shape().outward(self.domain.frame())
        };
        if self.domain.shared_walls().next().is_none() {
            return alone();
        }
        self.draw(&Drawing::new(self.default_tolerance()))
            .map_or_else(|_| alone(), |all| all.unreached)
    }

    /// The area of what is [`unreached`](Self::unreached), without drawing anything.
    #[doc(hidden)]
    pub fn unreached_area(&self) -> f64 {
        let rings = unreached(self, &Barriers::default());
        rings.iter().fold(0.0, |sum, ring| sum + coverage::area(ring)) * self.scale() * self.scale()
    }

    /// A tolerance in the frame. One below the spacing of the coordinates cannot be met.
    fn inward_tolerance(&self, value: f64) -> Result<f64, Error> {
        if value > 0.0 {
            Ok((value / self.scale()).max(self.grain()))
        } else {
            Err(Error::Tolerance { value })
        }
    }

    /// The same, if flattening all arcs at that tolerance keeps within the limit.
    fn affordable_tolerance(&self, value: f64) -> Result<f64, Error> {
        let tolerance = self.inward_tolerance(value)?;
        // No arc in the frame is longer than 32, so most calls need no count.
        let half_edges: usize = self.maps.iter().map(|map| map.origins.len()).sum();
        if within_limit((half_edges as f64 * 32.0 / tolerance).sqrt() * 4.0).is_err() {
            let conics = self
                .maps
                .iter()
                .flat_map(|map| map.origins.keys().filter_map(|edge| map.conic(edge)));
            within_limit(conics.map(|conic| conic.point_count(tolerance)).sum())?;
        }
        Ok(tolerance)
    }
}

impl Cell<'_> {
    /// The area of its part within `max_distance`, from the exact arcs and circles. That part is
    /// what [`Diagram::cell_polygons_within`] draws.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let diagram = Domain::new(Rect::new((0.0, 0.0), (4.0, 4.0)))?.voronoi(&[(0.0, 0.0).into()])?;
    /// assert!((diagram.cell(0).unwrap().area_within(2.0) - std::f64::consts::PI).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn area_within(&self, max_distance: f64) -> f64 {
        let (scale, faces) = (self.diagram.scale(), self.diagram.faces_of_site(self.site()));
        let distance = (max_distance / scale).clamp(-1e101, 1e101);
        let faces = faces.iter().map(|&id| self.diagram.face(id));
        faces.fold(0.0, |sum, (map, face)| sum + Level::new(map, distance).area(face))
            * scale
            * scale
    }
}
