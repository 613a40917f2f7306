//! The outlines of cells and subcells, with arcs as chords. Neighbours get the same points.

use std::sync::atomic::{AtomicBool, Ordering};

use super::barriers::Barriers;
use super::slices::Limits;
use crate::coverage::{Ring, Rings, link};
use crate::diagram::{Diagram, FaceId, MapKey};
use crate::domain::Wall;
use crate::handle::{Arena, Handle};
use crate::map::{Face, Map, MapEdge};

/// What outlining any one cell or subcell needs to know. Lengths are in the frame.
pub(super) struct Pen<'a> {
    diagram: &'a Diagram,
    tolerance: f64,
    subcells: bool,
    cut_off: Option<Limits>,
    barriers: Barriers,
    drawn: Arena<MapKey, Arena<MapEdge, AtomicBool>>,
}

fn is_drawn_with(face: &Face, other: &Face, subcells: bool) -> bool {
    if subcells { face.host == other.host } else { face.site == other.site }
}

impl<'a> Pen<'a> {
    pub fn new(
        diagram: &'a Diagram,
        tolerance: f64,
        subcells: bool,
        cut_off: Option<Limits>,
    ) -> Self {
        let barriers = match &cut_off {
            Some(limits) => limits.barriers(diagram),
            None => diagram.barriers(|map, edge, stops| {
                let inside = |other: &Face| is_drawn_with(map.face_of(edge), other, subcells);
                if map.across(map.next_on_boundary(edge, inside)).is_some() {
                    stops.push(map.end_points(edge)[1]);
                }
            }),
        };
        let unmarked = |map: &Map| map.origins.iter().map(|_| AtomicBool::new(false)).collect();
        let drawn = diagram.maps.iter().map(unmarked).collect();
        Self { diagram, tolerance, subcells, cut_off, barriers, drawn }
    }

    /// The outline and the exact area of the union of one subcell's faces, or one cell's.
    pub fn outline(&self, faces: &[FaceId]) -> (Rings, f64) {
        let each = faces.iter().map(|&id| self.diagram.face(id));
        match &self.cut_off {
            None => (self.whole(faces), each.fold(0.0, |sum, (map, face)| sum + map.area(face))),
            Some(limits) => self.within(faces, limits),
        }
    }

    pub fn unreached(&self) -> Rings {
        unreached(self.diagram, &self.barriers)
    }

    fn whole(&self, faces: &[FaceId]) -> Rings {
        let mut rings = Vec::with_capacity(1);
        for &id in faces {
            let ((map, face), index) = (self.diagram.face(id), id.map);
            let inside = |other: &Face| is_drawn_with(face, other, self.subcells);
            let is_drawn = |edge: MapEdge| self.drawn[index][edge].load(Ordering::Relaxed);
            for first in face
                .edges()
                .filter(|&edge| !is_drawn(edge) && !map.across(edge).is_some_and(inside))
            {
                let (mut ring, mut edge) = (Ring::with_capacity(face.edges().len() + 1), first);
                while !is_drawn(edge) {
                    self.drawn[index][edge].store(true, Ordering::Relaxed);
                    let next = map.next_on_boundary(edge, inside);
                    let is_wall = [edge, next].map(|half| map.twins[half].is_none());
                    let ends = map.end_points(edge);
                    if is_wall[0] {
                        ring.extend(self.barriers.between(index, edge, ends));
                    } else {
                        map.flatten(edge, ends, self.tolerance, &mut ring);
                    }
                    // A ray that ends on a wall is no vertex of the cell.
                    if is_wall != [true; 2] || map.corner_at(map.origins[next]).is_some() {
                        ring.push(ends[1]);
                    }
                    edge = next;
                }
                rings.push(ring);
            }
        }
        rings
    }

    fn within(&self, faces: &[FaceId], limits: &Limits) -> (Rings, f64) {
        let (mut sides, mut area) = (Vec::new(), 0.0);
        for &id in faces {
            let joined =
                |other: &Face| is_drawn_with(self.diagram.face(id).1, other, self.subcells);
            for slice in limits.slices((self.diagram, id), (self.tolerance, &self.barriers), joined)
            {
                sides.extend(slice.sides);
                area += slice.area;
            }
        }
        (link(&sides), area)
    }
}

/// The outline of the parts that hold no site.
pub(super) fn unreached(diagram: &Diagram, barriers: &Barriers) -> Rings {
    let parts = diagram.domain.parts().iter_enumerated();
    let parts = parts.filter(|&(part, _)| diagram.map_of_part(part).is_none());
    let loops = parts.flat_map(|(part, mesh)| {
        mesh.loops().map(move |ends| {
            let mut ring = Ring::new();
            for corner in ends.start.up_to(ends.end) {
                ring.push(mesh.corner(corner).into());
                ring.extend(barriers.on_wall(Wall { part, corner }));
            }
            ring
        })
    });
    loops.collect()
}
