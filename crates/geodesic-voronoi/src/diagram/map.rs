//! The certified subdivision of one connected part, in the frame.

use std::ops::Range;
use std::sync::OnceLock;

use super::conic::Conic;
use super::index::Index;
use crate::domain::mesh::NONE;
use crate::geometry::{Double, Point};

/// A subcell, or a sliver of one. In it the distance is `weight + |x - anchor|`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    /// The range of its half-edges, which run counterclockwise.
    pub ring: [u32; 2],
    pub anchor: Point,
    pub weight: Double,
    pub site: u32,
    /// The corner at the anchor, or the number of corners plus the index of the site's start.
    pub place: u32,
    /// The face through which the anchor is reached; `NONE` for a site.
    pub previous: u32,
    /// The face as part of which it is shown: itself, unless no path bends at its anchor.
    pub host: u32,
}

impl Face {
    pub fn edges(&self) -> Range<u32> {
        self.ring[0]..self.ring[1]
    }

    pub fn distance(&self, point: Point) -> f64 {
        (self.weight + (point - self.anchor).length().into()).high
    }

    /// How much sooner `point` is reached through this anchor than through the other.
    pub fn lead_over(&self, other: &Self, point: Point) -> f64 {
        (other.weight - self.weight).high
            + ((point - other.anchor).length() - (point - self.anchor).length())
    }
}

/// An edge is the part of its two anchors' bisector between its ends, so it needs no more data.
#[derive(Clone, Default)]
pub(crate) struct Map {
    /// The corners of the part come first.
    pub points: Vec<Point>,
    pub faces: Vec<Face>,
    /// For each half-edge, the vertex at which it starts.
    pub origins: Vec<u32>,
    /// For each half-edge, the other half; `NONE` on a wall.
    pub twins: Vec<u32>,
    /// For each half-edge, its face.
    pub faces_of: Vec<u32>,
    /// For each corner, the half-edge that leaves it along its wall.
    pub walls: Vec<u32>,
    /// Whether a vertex on a wall was rounded to the outside.
    pub overhangs: bool,
    /// Edges shorter and slivers thinner than this are not shown, unless the domain makes them so.
    pub grain: f64,
    pub(super) index: OnceLock<Index>,
}

impl Map {
    pub fn with_capacity(half_edges: usize, grain: f64) -> Self {
        let [origins, twins, faces_of] = [(); 3].map(|()| Vec::with_capacity(half_edges));
        Self { origins, twins, faces_of, grain, ..Self::default() }
    }

    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    pub fn is_corner(&self, vertex: u32) -> bool {
        (vertex as usize) < self.walls.len()
    }

    pub fn face_of(&self, edge: u32) -> &Face {
        &self.faces[self.faces_of[edge as usize] as usize]
    }

    /// The face through which the route to a face's anchor is shown to come.
    pub fn before(&self, face: &Face) -> Option<u32> {
        Some(self.faces.get(face.previous as usize)?.host)
    }

    /// Whether the ends of a half-edge have been welded.
    pub fn is_point(&self, edge: u32) -> bool {
        let [from, to] = self.end_points(edge);
        from == to
    }

    /// The face on the other side of a half-edge, unless it lies on a wall.
    pub fn across(&self, edge: u32) -> Option<&Face> {
        let twin = self.twins[edge as usize];
        (twin != NONE).then(|| self.face_of(twin))
    }

    pub fn next(&self, edge: u32) -> u32 {
        if self.faces_of.get(edge as usize + 1) == Some(&self.faces_of[edge as usize]) {
            edge + 1
        } else {
            self.face_of(edge).ring[0]
        }
    }

    pub fn previous(&self, edge: u32) -> u32 {
        let [start, end] = self.face_of(edge).ring;
        if edge == start { end - 1 } else { edge - 1 }
    }

    pub fn ends(&self, edge: u32) -> [u32; 2] {
        [self.origins[edge as usize], self.origins[self.next(edge) as usize]]
    }

    pub fn end_points(&self, edge: u32) -> [Point; 2] {
        self.ends(edge).map(|vertex| self.point(vertex))
    }

    /// The half-edges of a face with their ends, for less than `ends` costs on each.
    pub fn ring(&self, face: &Face) -> impl Iterator<Item = (u32, [u32; 2])> {
        let origins = &self.origins[face.ring[0] as usize..face.ring[1] as usize];
        let ends = move |k: usize| [origins[k], *origins.get(k + 1).unwrap_or(&origins[0])];
        face.edges().zip((0..origins.len()).map(ends))
    }

    /// The hyperbola of a half-edge, unless it is straight.
    pub fn conic(&self, edge: u32) -> Option<Conic> {
        Conic::new(self.curved(edge)?, self.end_points(edge))
    }

    /// The faces on the left and right of a half-edge that is no wall, ray or straight bisector.
    #[inline]
    pub fn curved(&self, edge: u32) -> Option<[&Face; 2]> {
        let twin = Some(self.twins[edge as usize]).filter(|&twin| twin != NONE)?;
        let [mine, theirs] = [edge, twin].map(|half| self.faces_of[half as usize]);
        let faces = [mine, theirs].map(|face| &self.faces[face as usize]);
        let is_ray = faces[0].previous == theirs || faces[1].previous == mine;
        (!is_ray && faces[0].weight != faces[1].weight).then_some(faces)
    }

    /// The half-edges that start at a corner, counterclockwise.
    pub fn around_corner(&self, corner: u32) -> impl Iterator<Item = u32> {
        let present = |edge: u32| (edge != NONE).then_some(edge);
        let turn = move |&edge: &u32| present(self.twins[self.previous(edge) as usize]);
        std::iter::successors(present(self.walls[corner as usize]), turn).take(self.origins.len())
    }

    /// One half-edge that stands for all that start where `edge` does.
    pub fn first_at_origin(&self, edge: u32) -> u32 {
        let (mut first, mut other) = (edge, edge);
        while self.twins[other as usize] != NONE {
            other = self.next(self.twins[other as usize]);
            if other == edge {
                return first;
            }
            first = first.min(other);
        }
        other
    }

    pub fn farthest_from_anchor(&self, face: &Face) -> f64 {
        let vertices = face.edges().map(|edge| self.point(self.origins[edge as usize]));
        vertices.map(|point| (point - face.anchor).length()).fold(0.0, f64::max)
    }

    /// The half-edge after `edge` on the boundary of the union of the faces that are `inside`.
    pub fn next_on_boundary(&self, edge: u32, inside: impl Fn(&Face) -> bool) -> u32 {
        let mut next = self.next(edge);
        while self.across(next).is_some_and(&inside) {
            next = self.next(self.twins[next as usize]);
        }
        next
    }

    /// The half-edges along one wall.
    pub fn along_wall(&self, wall: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self.walls[wall as usize]), |&edge| {
            (!self.is_corner(self.ends(edge)[1])).then(|| self.next_on_boundary(edge, |_| true))
        })
    }

    /// The exact area of a face.
    pub fn area(&self, face: &Face) -> f64 {
        let origin = self.point(self.origins[face.ring[0] as usize]);
        let areas = self.ring(face).map(|(edge, [start, end])| {
            let ends = [self.point(start), self.point(end)];
            let conic = self.curved(edge).and_then(|faces| Conic::new(faces, ends));
            (ends[0] - origin).cross(ends[1] - origin) / 2.0 + conic.map_or(0.0, |arc| arc.bulge())
        });
        areas.sum()
    }
}
