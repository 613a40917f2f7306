//! A constrained Delaunay triangulation under construction, with exact predicates.
//!
//! It fills one large triangle around the input, so that no step meets a convex hull. Sides are
//! numbered as in the finished mesh.

mod delaunay;
mod edit;
mod walls;

use geo_types::Coord;

use super::mesh::{NONE, next_side, previous_side};
pub(super) use walls::Scratch;

#[derive(Clone, Copy)]
struct Side {
    origin: u32,
    twin: u32,
}

pub(crate) struct Triangulation {
    pub points: Vec<Coord>,
    sides: Vec<Side>,
    /// For each side, `NONE` or the caller's label for the wall along it. The labels on the two
    /// sides of a wall differ in their lowest bit.
    labels: Vec<u32>,
    /// For each vertex, a side that starts there.
    spokes: Vec<u32>,
    /// The first of the three vertices of the enclosing triangle.
    enclosure: u32,
    /// Pairs of a point that was left out and the vertex at the same place, sorted.
    repeats: Vec<(u32, u32)>,
}

impl Triangulation {
    pub fn side_count(&self) -> u32 {
        self.sides.len() as u32
    }

    pub fn origin(&self, side: u32) -> u32 {
        self.sides[side as usize].origin
    }

    pub fn destination(&self, side: u32) -> u32 {
        self.origin(next_side(side))
    }

    /// The vertex of the side's triangle that is not on the side.
    pub fn apex(&self, side: u32) -> u32 {
        self.origin(previous_side(side))
    }

    pub fn twin(&self, side: u32) -> u32 {
        self.sides[side as usize].twin
    }

    pub fn point(&self, vertex: u32) -> Coord {
        self.points[vertex as usize]
    }

    pub fn ends(&self, side: u32) -> [Coord; 2] {
        [self.point(self.origin(side)), self.point(self.destination(side))]
    }

    /// The vertex that stands for an input point: itself, unless another lies at the same place.
    pub fn vertex_of(&self, point: u32) -> u32 {
        if self.spokes[point as usize] != NONE {
            return point;
        }
        self.repeats[self.repeats.partition_point(|repeat| repeat.0 < point)].1
    }

    pub fn has_repeats(&self) -> bool {
        !self.repeats.is_empty()
    }

    /// The sides that start at an input point's vertex, counterclockwise.
    pub fn around(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let first = self.spokes[vertex as usize];
        let turn = move |&side: &u32| Some(self.twin(previous_side(side))).filter(|&s| s != first);
        std::iter::successors(Some(first), turn)
    }

    /// A side of a triangle that lies outside all walls.
    pub fn outer_side(&self) -> u32 {
        self.spokes[self.enclosure as usize]
    }

    pub fn wall(&self, side: u32) -> Option<u32> {
        Some(self.labels[side as usize]).filter(|&label| label != NONE)
    }

    /// Makes `side` a wall. Its twin gets the label `label ^ 1`.
    pub fn set_wall(&mut self, side: u32, label: u32) {
        let twin = self.twin(side);
        self.labels[side as usize] = label;
        self.labels[twin as usize] = label ^ 1;
    }

    /// Parts the triangles along every wall, and frees what only further edits would need.
    pub fn sever_walls(&mut self) {
        for (side, label) in self.sides.iter_mut().zip(std::mem::take(&mut self.labels)) {
            side.twin = if label == NONE { side.twin } else { NONE };
        }
        self.spokes = Vec::new();
    }

    fn link(&mut self, side: u32, twin: u32) {
        self.sides[side as usize].twin = twin;
        if twin != NONE {
            self.sides[twin as usize].twin = side;
        }
    }
}
