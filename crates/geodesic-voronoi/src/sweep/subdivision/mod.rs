//! The subdivision under construction, which the code calls the *draft*.
//!
//! **Invariant.** A face that a wavefront or a wall leads to is a counterclockwise cycle of
//! half-edges with one anchor, and is star-shaped around it. Until they are merged, the faces of
//! different partial diagrams overlap in the plane. What a merge cuts off stays in the arena, out
//! of reach.
//!
//! This file only reads. `edits.rs` and `chain.rs` make all changes, and know no coordinates.
//! Trees that were swept apart are joined by `seams.rs`, and those of other threads by `share.rs`.

mod apexes;
mod chain;
mod edits;
mod finish;
mod record;
mod rings;
mod seams;
mod share;

use std::collections::HashSet;
use std::ops::{Index, Range};

pub(crate) use chain::{Chain, ChainBuilder};
pub(crate) use finish::Finished;
use rayon::prelude::*;
pub(crate) use record::{HalfEdge, Kind, Record};
pub(crate) use rings::Rings;
use rustc_hash::FxHashMap;
pub(crate) use seams::Seam;
pub(crate) use share::Share;

use crate::counts::Counts;
use crate::geometry::Hand;
use crate::handle::{Arena, Window};
use crate::mesh::{Mesh, Side, Triangle};
use crate::metric::{Anchor, Line, Metric, Spot, Vertex};

pub(crate) struct Subdivision<'m, 'i> {
    mesh: &'m Mesh,
    /// It owns the vertices and the anchors.
    metric: Metric<'i>,
    records: Arena<HalfEdge, Record>,
    spare: Vec<HalfEdge>,
    /// For each side of the tree that is being swept, the chain that reaches it from its triangle.
    chains: Window<Side, Option<Chain>>,
    /// The first link on each wall of the trees that were kept.
    walls: Vec<HalfEdge>,
    /// The seams of which only one side has been swept.
    open_seams: FxHashMap<Seam, Chain>,
    /// A buffer that one seam leaves to the next.
    links_on_seam: Vec<HalfEdge>,
    counts: Counts,
}

impl Index<HalfEdge> for Subdivision<'_, '_> {
    type Output = Record;

    #[inline]
    fn index(&self, edge: HalfEdge) -> &Record {
        &self.records[edge]
    }
}

impl<'m, 'i> Subdivision<'m, 'i> {
    pub fn new(mesh: &'m Mesh, metric: Metric<'i>) -> Self {
        Self {
            mesh,
            metric,
            records: Arena::new(),
            spare: Vec::new(),
            chains: Window::new(),
            walls: Vec::new(),
            open_seams: FxHashMap::default(),
            links_on_seam: Vec::new(),
            counts: Counts::default(),
        }
    }

    /// Forgets the chains of the last tree, and makes room for those of the next.
    pub(super) fn move_to(&mut self, tree: Range<Triangle>) {
        self.chains.move_to(tree.start.root_side()..tree.end.root_side(), None);
    }

    pub fn mesh(&self) -> &'m Mesh {
        self.mesh
    }

    pub fn metric(&self) -> &Metric<'i> {
        &self.metric
    }

    /// The work so far, for whoever does some more.
    pub fn counts(&mut self) -> &mut Counts {
        &mut self.counts
    }

    /// The number of half-edges, with those that are out of reach.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn add_vertex(&mut self, spot: Spot) -> Vertex {
        self.counts.diagram_vertices += 1;
        self.metric.add_vertex(spot)
    }

    /// A side, with its triangle on the left. For a wavefront that enters there, it is the base
    /// from left to right.
    #[inline]
    pub fn line(&self, side: Side) -> Line {
        let [from, to] = self.mesh.ends(side);
        Line { from: from.into(), to: to.into() }
    }

    /// The neighbour in the face: counterclockwise for `Left`, clockwise for `Right`.
    #[inline]
    pub fn step(&self, edge: HalfEdge, hand: Hand) -> HalfEdge {
        match hand {
            Hand::Left => self[edge].next,
            Hand::Right => self[edge].previous,
        }
    }

    /// The vertex between `edge` and `step(edge, hand)`.
    #[inline]
    pub fn tip(&self, edge: HalfEdge, hand: Hand) -> Vertex {
        match hand {
            Hand::Left => self[self[edge].next].origin,
            Hand::Right => self[edge].origin,
        }
    }

    #[inline]
    pub fn tip_spot(&self, edge: HalfEdge, hand: Hand) -> Spot {
        self.metric.spot(self.tip(edge, hand))
    }

    #[inline]
    pub fn origin_spot(&self, edge: HalfEdge) -> Spot {
        self.metric.spot(self[edge].origin)
    }

    /// The other half of an arc or a ray.
    #[inline]
    pub fn twin(&self, edge: HalfEdge) -> HalfEdge {
        self[edge].partner.unwrap_or(edge)
    }

    /// The other half of any half-edge, if it has one.
    #[inline]
    pub fn twin_if_any(&self, edge: HalfEdge) -> Option<HalfEdge> {
        self[edge].partner.filter(|_| self[edge].kind.has_twin())
    }

    /// Whether an edge and its twin still agree. One that was cut off may have lost its twin.
    pub fn is_paired(&self, edge: HalfEdge) -> bool {
        self.twin_if_any(edge).is_some_and(|twin| self.twin_if_any(twin) == Some(edge))
    }

    /// The anchor on the other side of an arc or a ray.
    #[inline]
    pub fn rival(&self, edge: HalfEdge) -> Anchor {
        self[self.twin(edge)].anchor
    }

    /// The half-edges of the face of `first`, counterclockwise from it.
    pub fn face(&self, first: HalfEdge) -> impl Iterator<Item = HalfEdge> {
        let next = move |&edge: &HalfEdge| Some(self[edge].next).filter(|&next| next != first);
        std::iter::successors(Some(first), next).take(self.len())
    }

    /// The half-edges of all faces that hang together with that of `first`, depth first.
    pub fn reachable_from(&self, first: HalfEdge) -> impl Iterator<Item = HalfEdge> {
        let (mut seen, mut waiting) = (HashSet::from([first]), vec![first]);
        std::iter::from_fn(move || {
            let edge = waiting.pop()?;
            let neighbours = [self[edge].next].into_iter().chain(self.twin_if_any(edge));
            waiting.extend(neighbours.filter(|&next| seen.insert(next)));
            Some(edge)
        })
    }

    /// Drops all that was built but the anchors, and keeps the memory.
    pub fn clear(&mut self) {
        self.metric.forget_vertices();
        self.records.clear();
        self.spare.clear();
    }

    /// Adds half-edges that were built apart. Returns how much their numbers have grown.
    pub fn append(
        &mut self,
        records: Arena<HalfEdge, Record>,
        relabel: impl Fn(Record) -> Record + Sync,
    ) -> usize {
        let shift = self.len();
        let moved = records
            .raw
            .into_par_iter()
            .with_min_len(8192)
            .map(|record| relabel(record).shifted(shift));
        self.records.raw.par_extend(moved);
        shift
    }
}

#[cfg(test)]
impl Subdivision<'_, '_> {
    /// All half-edges that are not spare.
    pub fn in_use(&self) -> Vec<HalfEdge> {
        let spare: HashSet<_> = self.spare.iter().collect();
        assert_eq!(spare.len(), self.spare.len(), "a half-edge was recycled twice");
        self.records.keys().filter(|edge| !spare.contains(edge)).collect()
    }

    /// Checks the face of a half-edge that is in reach.
    pub fn validate_face(&self, first: HalfEdge) {
        let face: Vec<_> = self.face(first).collect();
        assert_eq!(face.last(), Some(&self[first].previous), "the face of {first:?} is no cycle");
        for edge in face {
            assert_eq!(self[self[edge].next].previous, edge);
            assert_eq!(self[edge].anchor, self[first].anchor, "a face has two anchors");
            assert!(!self.spare.contains(&edge), "{edge:?} is both spare and in a face");
        }
    }
}
