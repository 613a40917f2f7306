//! The subdivision of one connected part, in the frame and in plain numbers: what the certificate
//! judges, and what a diagram is read from.

mod assemble;
mod face;
mod footprint;
mod index;
mod settle;
mod steps;

use std::sync::OnceLock;

pub(crate) use assemble::assemble;
pub(crate) use face::{Face, Spread};
pub(crate) use footprint::footprint;
use index::Index;
pub(crate) use settle::settle;

use crate::geometry::ends::nearest_point;
use crate::geometry::{Conic, Point};
use crate::handle::{Arena, Handle, handle};
use crate::mesh::Corner;

/// Fewer faces or edges than this are not worth a second thread.
pub(crate) const BATCH: usize = 4096;

handle! {
    /// A vertex of a map. The corners of its part come first.
    pub(crate) struct MapVertex
}

handle! {
    /// A half-edge of a map. Those of a face are consecutive, counterclockwise.
    pub(crate) struct MapEdge
}

handle!(pub(crate) struct FaceKey);

impl From<Corner> for MapVertex {
    fn from(corner: Corner) -> Self {
        Self::new(corner.index())
    }
}

/// An edge is the part of its two anchors' bisector between its ends, so it needs no more data.
#[derive(Clone, Default)]
pub(crate) struct Map {
    pub points: Arena<MapVertex, Point>,
    pub faces: Arena<FaceKey, Face>,
    pub origins: Arena<MapEdge, MapVertex>,
    /// A half-edge on a wall has none.
    pub twins: Arena<MapEdge, Option<MapEdge>>,
    pub faces_of: Arena<MapEdge, FaceKey>,
    /// The half-edge that leaves each corner along its wall.
    pub walls: Arena<Corner, MapEdge>,
    /// Whether a vertex on a wall was rounded to the outside.
    pub overhangs: bool,
    /// Edges shorter and slivers thinner than this are not shown, unless the domain makes them so.
    pub grain: f64,
    index: OnceLock<Index>,
    /// The later half-edges of the walls that have many, in order.
    long_walls: OnceLock<Vec<(Corner, MapEdge)>>,
}

impl Map {
    pub fn point(&self, vertex: MapVertex) -> Point {
        self.points[vertex]
    }

    /// The corner that a vertex is, if it is one.
    pub fn corner_at(&self, vertex: MapVertex) -> Option<Corner> {
        (vertex.index() < self.walls.len()).then(|| Corner::new(vertex.index()))
    }

    /// The corner at the anchor of a face, unless that is a site.
    pub fn corner_of(&self, face: &Face) -> Option<Corner> {
        self.start_of(face).is_none().then(|| Corner::new(face.place.index()))
    }

    /// Which of the part's starts is the anchor of a face, unless that is a corner.
    pub fn start_of(&self, face: &Face) -> Option<usize> {
        face.place.index().checked_sub(self.walls.len())
    }

    pub fn face_of(&self, edge: MapEdge) -> &Face {
        &self.faces[self.faces_of[edge]]
    }

    /// The face through which the route to a face's anchor is shown to come.
    pub fn before(&self, face: &Face) -> Option<FaceKey> {
        Some(self.faces[face.previous?].host)
    }

    /// Both ends of the anchor of a face, if that is a wall.
    pub fn wall_of(&self, face: &Face) -> Option<[Point; 2]> {
        let Spread::Straight { end, .. } = face.spread else { return None };
        Some([face.anchor, self.point(end)])
    }

    /// The bends of the path from a point of `face`, and then its end on the site.
    pub fn route<'a>(&'a self, face: &'a Face, point: Point) -> impl Iterator<Item = Point> {
        let faces = std::iter::successors(Some(face), |face| Some(&self.faces[self.before(face)?]));
        faces.scan(point, |at, face| {
            *at = match self.wall_of(face) {
                Some(wall) => nearest_point(wall.map(Into::into), (*at).into()).into(),
                None => face.foot(*at),
            };
            Some(*at)
        })
    }

    /// Whether the ends of a half-edge have been welded.
    pub fn is_point(&self, edge: MapEdge) -> bool {
        let [from, to] = self.end_points(edge);
        from == to
    }

    /// The face on the other side of a half-edge, unless it lies on a wall.
    pub fn across(&self, edge: MapEdge) -> Option<&Face> {
        self.twins[edge].map(|twin| self.face_of(twin))
    }

    pub fn next(&self, edge: MapEdge) -> MapEdge {
        if self.faces_of.get(edge.plus(1)) == Some(&self.faces_of[edge]) {
            edge.plus(1)
        } else {
            self.face_of(edge).ring[0]
        }
    }

    pub fn previous(&self, edge: MapEdge) -> MapEdge {
        let [start, end] = self.face_of(edge).ring;
        MapEdge::new(if edge == start { end } else { edge }.index() - 1)
    }

    pub fn ends(&self, edge: MapEdge) -> [MapVertex; 2] {
        [self.origins[edge], self.origins[self.next(edge)]]
    }

    pub fn end_points(&self, edge: MapEdge) -> [Point; 2] {
        self.ends(edge).map(|vertex| self.point(vertex))
    }

    /// The half-edges of a face with their ends, for less than `ends` costs on each.
    pub fn ring(&self, face: &Face) -> impl Iterator<Item = (MapEdge, [MapVertex; 2])> {
        let origins = &self.origins[face.ring[0]..face.ring[1]].raw;
        let ends = move |k: usize| [origins[k], *origins.get(k + 1).unwrap_or(&origins[0])];
        face.edges().zip((0..origins.len()).map(ends))
    }

    /// The arc of a half-edge, unless it is straight.
    pub fn conic(&self, edge: MapEdge) -> Option<Conic> {
        Face::conic(self.curved(edge)?, self.end_points(edge))
    }

    /// The faces on the left and right of a half-edge that is no wall, ray or straight bisector.
    #[inline]
    pub fn curved(&self, edge: MapEdge) -> Option<[&Face; 2]> {
        let faces = [self.face_of(edge), self.across(edge)?];
        let bends = match faces.map(Face::is_round) {
            [true, true] => faces[0].weight != faces[1].weight,
            [left, right] => left != right,
        };
        (bends && !self.is_ray(edge)).then_some(faces)
    }

    /// Whether a half-edge parts an anchor from its parent.
    #[inline]
    pub fn is_ray(&self, edge: MapEdge) -> bool {
        let follows = |half, other| self.face_of(half).previous == Some(self.faces_of[other]);
        self.twins[edge].is_some_and(|twin| follows(edge, twin) || follows(twin, edge))
    }

    /// Appends the points between `ends` on a half-edge. Its twin gets the same, bit for bit.
    pub fn flatten(
        &self,
        edge: MapEdge,
        ends: [Point; 2],
        tolerance: f64,
        points: &mut Vec<Point>,
    ) {
        let Some(faces) = self.curved(edge) else { return };
        if Some(edge) < self.twins[edge] {
            Face::conic(faces, ends).inspect(|conic| conic.flatten(tolerance, points));
        } else if let Some(conic) = Face::conic([faces[1], faces[0]], [ends[1], ends[0]]) {
            let start = points.len();
            conic.flatten(tolerance, points);
            points[start..].reverse();
        }
    }

    /// The half-edges that start at a corner, counterclockwise.
    pub fn around_corner(&self, corner: Corner) -> impl Iterator<Item = MapEdge> {
        let turn = move |&edge: &MapEdge| self.twins[self.previous(edge)];
        std::iter::successors(Some(self.walls[corner]), turn).take(self.origins.len())
    }

    /// One half-edge that stands for all that start where `edge` does.
    pub fn first_at_origin(&self, edge: MapEdge) -> MapEdge {
        let (mut first, mut other) = (edge, edge);
        while let Some(twin) = self.twins[other] {
            other = self.next(twin);
            if other == edge {
                return first;
            }
            first = first.min(other);
        }
        other
    }

    pub fn farthest_from_anchor(&self, face: &Face) -> f64 {
        let vertices = face.edges().map(|edge| self.point(self.origins[edge]));
        vertices.map(|point| face.reach(point)).fold(0.0, f64::max)
    }

    /// The half-edge after `edge` on the boundary of the union of the faces that are `inside`.
    pub fn next_on_boundary(&self, edge: MapEdge, inside: impl Fn(&Face) -> bool) -> MapEdge {
        let mut next = self.next(edge);
        while let Some(twin) = self.twins[next].filter(|&twin| inside(self.face_of(twin))) {
            next = self.next(twin);
        }
        next
    }

    /// The half-edges along one wall.
    pub fn along_wall(&self, wall: Corner) -> impl Iterator<Item = MapEdge> {
        std::iter::successors(Some(self.walls[wall]), |&edge| {
            self.corner_at(self.ends(edge)[1])
                .is_none()
                .then(|| self.next_on_boundary(edge, |_| true))
        })
    }

    /// The exact area of a face.
    pub fn area(&self, face: &Face) -> f64 {
        let origin = self.point(self.origins[face.ring[0]]);
        let areas = self.ring(face).map(|(edge, [start, end])| {
            let ends = [self.point(start), self.point(end)];
            let conic = self.curved(edge).and_then(|faces| Face::conic(faces, ends));
            (ends[0] - origin).cross(ends[1] - origin) / 2.0 + conic.map_or(0.0, |arc| arc.bulge())
        });
        areas.sum()
    }
}
