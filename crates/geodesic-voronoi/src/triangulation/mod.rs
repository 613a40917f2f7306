//! A constrained Delaunay triangulation under construction, with exact predicates.
//!
//! It fills one large triangle around the input, so that no step meets a convex hull. Sides are
//! numbered as in the finished mesh.

mod cavity;
mod delaunay;
mod edit;
mod halves;
mod walls;

use geo_types::Coord;
use rayon::prelude::*;
pub(crate) use walls::Scratch;

use crate::handle::{Arena, Handle, handle};
use crate::mesh::Side;

handle! {
    /// An input point, by its place in the caller's list, or one of the three around them all.
    pub(crate) struct Node
}

handle! {
    /// The caller's number for a wall, with the direction in which a side runs along it.
    pub(crate) struct Label
}

/// Fewer sides than this are not worth a second thread.
const BATCH: usize = 1 << 14;

impl Label {
    pub fn along(edge: usize) -> Self {
        Self::new(2 * edge)
    }

    pub fn edge(self) -> usize {
        self.index() / 2
    }

    pub fn is_forward(self) -> bool {
        self.index().is_multiple_of(2)
    }

    fn reversed(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

#[derive(Clone, Copy)]
struct Record {
    origin: Node,
    /// Only the sides of the enclosing triangle have none.
    twin: Option<Side>,
}

pub(crate) struct Triangulation {
    points: Arena<Node, Coord>,
    sides: Arena<Side, Record>,
    labels: Arena<Side, Option<Label>>,
    /// For each node, a side that starts there, unless it was left out.
    spokes: Arena<Node, Option<Side>>,
    /// The first of the three nodes of the enclosing triangle.
    enclosure: Node,
    /// Pairs of a point that was left out and the node at the same place, sorted.
    repeats: Vec<(Node, Node)>,
}

impl Triangulation {
    pub fn node_count(&self) -> usize {
        self.points.len()
    }

    pub fn sides(&self) -> impl ExactSizeIterator<Item = Side> + use<> {
        (0..self.sides.len()).map(Side::new)
    }

    #[inline]
    pub fn origin(&self, side: Side) -> Node {
        self.sides[side].origin
    }

    #[inline]
    pub fn destination(&self, side: Side) -> Node {
        self.origin(side.next())
    }

    /// The node of the side's triangle that is not on the side.
    #[inline]
    pub fn apex(&self, side: Side) -> Node {
        self.origin(side.previous())
    }

    /// The nodes of the side's triangle, counterclockwise from its origin.
    pub fn nodes(&self, side: Side) -> [Node; 3] {
        [self.origin(side), self.destination(side), self.apex(side)]
    }

    #[inline]
    pub fn twin(&self, side: Side) -> Option<Side> {
        self.sides[side].twin
    }

    /// The twin of a side that is known to be an inner one.
    #[inline]
    fn across(&self, side: Side) -> Side {
        self.twin(side).expect("no step leaves the enclosing triangle")
    }

    #[inline]
    pub fn point(&self, node: Node) -> Coord {
        self.points[node]
    }

    #[inline]
    pub fn ends(&self, side: Side) -> [Coord; 2] {
        [self.point(self.origin(side)), self.point(self.destination(side))]
    }

    /// The node that stands for an input point: its own, unless another lies at the same place.
    pub fn node_of(&self, point: usize) -> Node {
        let own = Node::new(point);
        if self.spokes[own].is_some() {
            return own;
        }
        self.repeats[self.repeats.partition_point(|repeat| repeat.0 < own)].1
    }

    pub fn has_repeats(&self) -> bool {
        !self.repeats.is_empty()
    }

    fn spoke(&self, node: Node) -> Side {
        self.spokes[node].expect("the node was not left out")
    }

    /// The sides that start at an input point's node, counterclockwise.
    pub fn around(&self, node: Node) -> impl Iterator<Item = Side> {
        let first = self.spokes[node];
        let turn =
            move |&side: &Side| self.twin(side.previous()).filter(|&next| Some(next) != first);
        std::iter::successors(first, turn)
    }

    /// A side of a triangle that lies outside all walls.
    pub fn outer_side(&self) -> Side {
        self.spoke(self.enclosure)
    }

    #[inline]
    pub fn wall(&self, side: Side) -> Option<Label> {
        self.labels[side]
    }

    /// Makes `side` a wall. Its twin gets the label in reverse.
    pub fn set_wall(&mut self, side: Side, label: Label) {
        let twin = self.across(side);
        (self.labels[side], self.labels[twin]) = (Some(label), Some(label.reversed()));
    }

    /// Gives each side the label, if any, that `wall` has for its two ends, or for them in reverse.
    pub fn set_walls(&mut self, wall: impl Fn([Node; 2]) -> Option<Label> + Sync) {
        let triangles = self.sides.raw.par_chunks(3).zip(self.labels.raw.par_chunks_mut(3));
        triangles.with_min_len(BATCH).for_each(|(sides, labels)| {
            for (label, [from, to]) in labels.iter_mut().zip([[0, 1], [1, 2], [2, 0]]) {
                let [from, to] = [sides[from].origin, sides[to].origin];
                *label = wall([from, to]).or_else(|| wall([to, from]).map(Label::reversed));
            }
        });
    }

    /// The sides that pass a test, in order.
    pub fn sides_where(&self, test: impl Fn(Side) -> bool + Sync) -> Vec<Side> {
        let all = (0..self.sides.len()).into_par_iter().with_min_len(BATCH).map(Side::new);
        all.filter(|&side| test(side)).collect()
    }

    /// Parts the triangles along every wall, and frees what only further edits would need.
    pub fn sever_walls(&mut self) {
        let sides = self.sides.raw.par_iter_mut().zip(std::mem::take(&mut self.labels).raw);
        sides
            .with_min_len(BATCH)
            .for_each(|(side, label)| side.twin = side.twin.filter(|_| label.is_none()));
        self.spokes = Arena::new();
    }

    fn pair_up(&mut self, side: Side, twin: Option<Side>) {
        self.sides[side].twin = twin;
        if let Some(twin) = twin {
            self.sides[twin].twin = Some(side);
        }
    }
}
