//! Cells and subcells as polygons.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};

use geo_types::{LineString, MultiPolygon, Polygon};
use rayon::prelude::*;

use super::conic::Conic;
use super::contacts::Contacts;
use super::rings::{self, Ring};
use super::{Cell, Diagram, Face, FaceId, Map};
use crate::Error;
use crate::domain::mesh::NONE;
use crate::geometry::Point;

/// The most points that flattening may add in one call: 800 MB of coordinates.
const POINT_LIMIT: usize = 50_000_000;

/// Fewer cells than this are not worth a second thread, unless they are large.
const SMALL_DIAGRAM: usize = 4096;

pub(super) fn within_limit(points: f64) -> Result<(), Error> {
    if points <= POINT_LIMIT as f64 {
        Ok(())
    } else {
        Err(Error::TooManyPoints { limit: POINT_LIMIT })
    }
}

fn is_drawn_with(face: &Face, other: &Face, subcells: bool) -> bool {
    if subcells { std::ptr::eq(face, other) } else { face.site == other.site }
}

impl Map {
    /// Appends the points between `ends` on a half-edge. Its twin gets the same, bit for bit.
    pub(super) fn flatten(
        &self,
        edge: u32,
        ends: [Point; 2],
        tolerance: f64,
        points: &mut Vec<Point>,
    ) {
        let Some(faces) = self.curved(edge) else { return };
        if edge < self.twins[edge as usize] {
            Conic::new(faces, ends).inspect(|conic| conic.flatten(tolerance, points));
        } else if let Some(conic) = Conic::new([faces[1], faces[0]], [ends[1], ends[0]]) {
            let start = points.len();
            conic.flatten(tolerance, points);
            points[start..].reverse();
        }
    }
}

/// What drawing any one cell or subcell needs to know.
struct Pen<'a> {
    diagram: &'a Diagram,
    tolerance: f64,
    subcells: bool,
    contacts: Contacts,
    /// The corners, by map, at which an outline may touch itself.
    shared_corners: HashSet<(usize, u32)>,
    drawn: Vec<Vec<AtomicBool>>,
}

impl Diagram {
    /// One multipolygon for each site, in the order of the sites. No chord strays from its arc by
    /// more than `tolerance`. [`Diagram`] has an example.
    ///
    /// Each is valid by the OGC's rules, with outer rings counterclockwise. It has several parts
    /// only where the cell is pinched to a point, and none if the site is a duplicate or overrun.
    /// Neighbours share their vertices bit for bit, and those of the domain are unmoved.
    ///
    /// # Errors
    /// If `tolerance` is not positive, or so small that the arcs would take over 50 million points.
    pub fn cell_polygons(&self, tolerance: f64) -> Result<Vec<MultiPolygon>, Error> {
        self.map_cell_polygons(tolerance, |_, polygons| polygons)
    }

    /// [`map_cells`](Self::map_cells), with each cell's [polygons](Self::cell_polygons). They need
    /// not all be kept at once.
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
        let pen = self.pen(tolerance, false)?;
        Ok(self.map_cells(|cell| read(cell, pen.draw(self.faces_of_site(cell.site())))))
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
        let pen = self.pen(tolerance, true)?;
        Ok(self.for_each(self.subcells.len(), |index| pen.draw(&self.subcells[index..=index])))
    }

    /// The parts of the domain that hold no site.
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
        let (mut loops, contacts) = (Vec::new(), self.outline_contacts(false));
        for (part, mesh) in
            (0..).zip(self.domain.parts()).filter(|(part, _)| self.map_of_part(*part).is_none())
        {
            for ends in mesh.loop_starts.windows(2) {
                let mut ring = Ring::new();
                for corner in ends[0]..ends[1] {
                    ring.push(mesh.corner(corner).into());
                    ring.extend(contacts.on_wall((part, corner)));
                }
                loops.push(ring);
            }
        }
        self.polygons(rings::untangle(&loops))
    }

    pub(super) fn for_each<R: Send>(
        &self,
        count: usize,
        make: impl Fn(usize) -> R + Sync + Send,
    ) -> Vec<R> {
        if self.maps.iter().map(|map| map.origins.len()).sum::<usize>() < SMALL_DIAGRAM {
            (0..count).map(make).collect()
        } else {
            (0..count).into_par_iter().map(make).collect()
        }
    }

    /// A tolerance in the frame. One below the spacing of the coordinates cannot be met.
    pub(super) fn inward_tolerance(&self, value: f64) -> Result<f64, Error> {
        let grain = self.maps.iter().map(|map| map.grain).fold(0.0, f64::max);
        if value > 0.0 {
            Ok((value / self.scale()).max(grain))
        } else {
            Err(Error::Tolerance { value })
        }
    }

    /// The same, if flattening all arcs at that tolerance keeps within the limit.
    pub(super) fn affordable_tolerance(&self, value: f64) -> Result<f64, Error> {
        let tolerance = self.inward_tolerance(value)?;
        // No arc in the frame is longer than 32, so most calls need no count.
        let half_edges: usize = self.maps.iter().map(|map| map.origins.len()).sum();
        if within_limit((half_edges as f64 * 32.0 / tolerance).sqrt() * 4.0).is_err() {
            let conics = self
                .maps
                .iter()
                .flat_map(|map| (0..map.origins.len() as u32).filter_map(|edge| map.conic(edge)));
            within_limit(conics.map(|conic| conic.point_count(tolerance)).sum())?;
        }
        Ok(tolerance)
    }

    fn outline_contacts(&self, subcells: bool) -> Contacts {
        self.contacts(|map, edge, stops| {
            let [_, end] = map.ends(edge);
            let inside = |other: &Face| is_drawn_with(map.face_of(edge), other, subcells);
            if !map.is_corner(end) && map.across(map.next_on_boundary(edge, inside)).is_some() {
                stops.push(map.point(end));
            }
        })
    }

    fn pen(&self, tolerance: f64, subcells: bool) -> Result<Pen<'_>, Error> {
        let shared = self.domain.shared_corners();
        let necks = (0..)
            .zip(&self.maps)
            .flat_map(|(index, map)| map.necks.iter().map(move |&corner| (index, corner)));
        let unmarked = |map: &Map| map.origins.iter().map(|_| AtomicBool::new(false)).collect();
        Ok(Pen {
            diagram: self,
            tolerance: self.affordable_tolerance(tolerance)?,
            subcells,
            contacts: self.outline_contacts(subcells),
            shared_corners: shared
                .filter_map(|(part, corner)| Some((self.map_of_part(part)?, corner)))
                .chain(necks)
                .collect(),
            drawn: self.maps.iter().map(unmarked).collect(),
        })
    }

    pub(super) fn polygons(&self, rings: Vec<Ring>) -> MultiPolygon {
        let line = |mut ring: Ring| {
            ring.push(ring[0]);
            LineString::new(ring.into_iter().map(|point| self.outward(point)).collect())
        };
        if let [_] = rings[..] {
            return rings.into_iter().map(|ring| Polygon::new(line(ring), Vec::new())).collect();
        }
        let polygon = |(shell, holes): (Ring, Vec<Ring>)| {
            Polygon::new(line(shell), holes.into_iter().map(line).collect())
        };
        rings::nest(rings).into_iter().map(polygon).collect()
    }
}

impl Pen<'_> {
    /// The union of one subcell, or of all those of a site.
    fn draw(&self, faces: &[FaceId]) -> MultiPolygon {
        if let Some(polygon) = self.convex(faces) {
            return polygon.into();
        }
        let mut rings = Vec::new();
        // The vertices at which the outline could touch itself, and whether it runs along a contact.
        let (mut junctions, mut in_contact) = (Vec::with_capacity(16), false);
        for &id in faces {
            let ((map, face), index) = (self.diagram.face(id), id.map as usize);
            let inside = |other: &Face| is_drawn_with(face, other, self.subcells);
            let is_drawn = |edge: u32| self.drawn[index][edge as usize].load(Ordering::Relaxed);
            for first in face
                .edges()
                .filter(|&edge| !is_drawn(edge) && !map.across(edge).is_some_and(inside))
            {
                let (mut ring, mut edge) = (Ring::with_capacity(face.edges().len() + 1), first);
                while !is_drawn(edge) {
                    self.drawn[index][edge as usize].store(true, Ordering::Relaxed);
                    let next = map.next_on_boundary(edge, inside);
                    let is_wall = [edge, next].map(|half| map.twins[half as usize] == NONE);
                    let (vertex, ends) = (map.origins[next as usize], map.end_points(edge));
                    if !is_wall[0] {
                        map.flatten(edge, ends, self.tolerance, &mut ring);
                    } else if let Some(points) = self.contacts.between(index, edge, ends) {
                        in_contact = true;
                        ring.extend(points);
                    }
                    if is_wall != [true; 2] || self.is_shared(index, vertex) {
                        junctions.push(rings::key(self.contacts.snapped(ends[1])));
                    }
                    // A ray that ends on a wall is no vertex of the cell.
                    if is_wall != [true; 2] || map.is_corner(vertex) {
                        ring.push(self.contacts.snapped(ends[1]));
                    }
                    edge = next;
                }
                rings.push(ring);
            }
        }
        junctions.sort_unstable();
        if in_contact || junctions.windows(2).any(|pair| pair[0] == pair[1]) {
            rings = rings::untangle(&rings);
        }
        self.diagram.polygons(rings)
    }

    /// Most cells among many sites are one small face with straight edges, which needs no tracing.
    fn convex(&self, faces: &[FaceId]) -> Option<Polygon> {
        let &[id] = faces else { return None };
        let (map, face) = self.diagram.face(id);
        let is_straight = |edge: u32| {
            map.across(edge)
                .is_some_and(|other| other.weight == face.weight && other.site != face.site)
        };
        (face.edges().len() <= 16 && face.edges().all(is_straight)).then_some(())?;
        let mut ring = Vec::with_capacity(face.edges().len() + 1);
        for (_, [_, end]) in map.ring(face) {
            let point = self.diagram.outward(self.contacts.snapped(map.point(end)));
            (!ring.contains(&point)).then(|| ring.push(point))?;
        }
        Some(Polygon::new(ring.into(), Vec::new()))
    }

    fn is_shared(&self, map: usize, vertex: u32) -> bool {
        !self.shared_corners.is_empty() && self.shared_corners.contains(&(map, vertex))
    }
}
