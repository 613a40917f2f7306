//! The outlines of cells and subcells, with arcs as chords. Neighbours get the same points.

use std::sync::atomic::{AtomicBool, Ordering};

use super::barriers::Barriers;
use super::conic::Conic;
use super::level::{Clipped, Level};
use super::{Diagram, Face, FaceId, Map};
use crate::coverage::{Ring, Rings, link};
use crate::domain::mesh::NONE;
use crate::geometry::Point;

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

/// What outlining any one cell or subcell needs to know. Lengths are in the frame.
pub(super) struct Pen<'a> {
    diagram: &'a Diagram,
    tolerance: f64,
    subcells: bool,
    cut_off: Option<f64>,
    barriers: Barriers,
    drawn: Vec<Vec<AtomicBool>>,
}

fn is_drawn_with(face: &Face, other: &Face, subcells: bool) -> bool {
    if subcells { face.host == other.host } else { face.site == other.site }
}

impl<'a> Pen<'a> {
    pub fn new(diagram: &'a Diagram, tolerance: f64, subcells: bool, cut_off: Option<f64>) -> Self {
        let barriers = diagram.barriers(|map, edge, stops| {
            let inside = |other: &Face| is_drawn_with(map.face_of(edge), other, subcells);
            if let Some(distance) = cut_off {
                stops.extend(Level::new(map, distance).within(edge).into_iter().flatten());
            } else if map.across(map.next_on_boundary(edge, inside)).is_some() {
                stops.push(map.end_points(edge)[1]);
            }
        });
        let unmarked = |map: &Map| map.origins.iter().map(|_| AtomicBool::new(false)).collect();
        let drawn = diagram.maps.iter().map(unmarked).collect();
        Self { diagram, tolerance, subcells, cut_off, barriers, drawn }
    }

    /// One that is good for [`unreached`](Self::unreached) alone, and gives it no stops.
    pub fn bare(diagram: &'a Diagram) -> Self {
        let (barriers, drawn) = Default::default();
        Self { diagram, tolerance: 0.0, subcells: false, cut_off: None, barriers, drawn }
    }

    /// The outline and the exact area of the union of one subcell's faces, or one cell's.
    pub fn outline(&self, faces: &[FaceId]) -> (Rings, f64) {
        let each = faces.iter().map(|&id| self.diagram.face(id));
        match self.cut_off {
            None => (self.whole(faces), each.fold(0.0, |sum, (map, face)| sum + map.area(face))),
            Some(distance) => {
                let area = each.map(|(map, face)| Level::new(map, distance).area(face)).sum();
                (self.within(faces, distance), area)
            }
        }
    }

    /// The outline of the parts that hold no site.
    pub fn unreached(&self) -> Rings {
        let parts = (0..).zip(self.diagram.domain.parts());
        let parts = parts.filter(|&(part, _)| self.diagram.map_of_part(part).is_none());
        let loops = parts.flat_map(|(part, mesh)| {
            mesh.loop_starts.windows(2).map(move |ends| {
                let mut ring = Ring::new();
                for corner in ends[0]..ends[1] {
                    ring.push(mesh.corner(corner).into());
                    ring.extend(self.barriers.on_wall((part, corner)));
                }
                ring
            })
        });
        loops.collect()
    }

    fn whole(&self, faces: &[FaceId]) -> Rings {
        let mut rings = Vec::with_capacity(1);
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
                    let ends = map.end_points(edge);
                    if is_wall[0] {
                        ring.extend(self.barriers.between(index, edge, ends));
                    } else {
                        map.flatten(edge, ends, self.tolerance, &mut ring);
                    }
                    // A ray that ends on a wall is no vertex of the cell.
                    if is_wall != [true; 2] || map.is_corner(map.origins[next as usize]) {
                        ring.push(ends[1]);
                    }
                    edge = next;
                }
                rings.push(ring);
            }
        }
        rings
    }

    fn within(&self, faces: &[FaceId], distance: f64) -> Rings {
        let mut sides = Vec::new();
        let mut add = |line: &[Point]| sides.extend(line.windows(2).map(|pair| [pair[0], pair[1]]));
        for &id in faces {
            let (map, face) = self.diagram.face(id);
            let level = Level::new(map, distance);
            let Clipped { parts, arcs } = level.clip(face);
            arcs.iter().for_each(|arc| add(&level.flatten(face, arc, self.tolerance)));
            for (edge, ends) in parts {
                if !map.across(edge).is_some_and(|other| is_drawn_with(face, other, self.subcells))
                {
                    let mut line = vec![ends[0]];
                    map.flatten(edge, ends, self.tolerance, &mut line);
                    line.extend(self.barriers.between(id.map as usize, edge, ends));
                    line.push(ends[1]);
                    add(&line);
                }
            }
        }
        link(&sides)
    }
}
