//! Liu's algorithm for a simple polygon. Section numbers are those of the paper.
//!
//! Directions are those of someone who moves with the wavefront. A wavefront enters a triangle by
//! its *base* and leaves by the two sides that meet at its *apex*.

mod divide;
mod enclosed;
mod envelope;
mod extend;
mod follow;
mod funnel;
mod incomplete;
mod initiate;
mod inlet;
mod insert;
mod join;
mod merge;
mod open;
mod overlay;
mod patch;
mod post_order;
mod potential;
mod pre_order;
mod propagate;
mod sequence;
mod split;
mod trace;
mod tree;
mod vertex;
mod watch;
mod wavefront;

use std::ops::Range;

use crate::counts::Counts;
use crate::domain::mesh::{Mesh, next_side};
use crate::geometry::{Anchor, Line, Point, Real};
use crate::progress::Pulse;
use crate::subdivision::{HalfEdge, Subdivision};
pub(crate) use inlet::{Inlet, Span};
use potential::Agenda;
use sequence::Sequences;
use tree::Tree;
use wavefront::{Slot, Wavelet};

/// Rounded decisions contradicted each other. The caller retries with more precision.
#[derive(Debug)]
pub(crate) struct Inconsistent(pub &'static str);

/// A site, in one of the triangles from which it can be reached.
#[derive(Clone, Copy)]
pub(crate) struct Source<T> {
    pub triangle: u32,
    pub anchor: Anchor<T>,
}

/// One tree of triangles, and the paths that start in it or enter it.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a, T> {
    pub root: u32,
    /// In the order of their triangles.
    pub sources: &'a [Source<T>],
    pub inlets: &'a [Inlet<'a, T>],
    /// If given, Propagate enters only the triangles that are marked here.
    pub only: Option<&'a [bool]>,
}

pub(crate) struct Sweep<'a, T> {
    mesh: &'a Mesh,
    tree: Tree,
    corner_count: usize,
    /// The vertices of the subdivision. The corners come first.
    pub points: Vec<Point<T>>,
    pub anchors: Vec<Anchor<T>>,
    pub edges: Subdivision,
    /// For each side, the chain of pieces that reach it from inside its triangle.
    pub chains: Vec<u32>,
    slots: Sequences<Slot>,
    wavelets: Sequences<Wavelet>,
    agenda: Agenda<T>,
    funnel: funnel::Funnel,
    /// The results of Initiate that were computed ahead, the next on top.
    patches: Vec<patch::Patch<T>>,
    /// Loose arcs, from which merge curves have yet to be traced.
    seeds: Vec<u32>,
    /// Orders the changes to wavelets and the queries about them.
    clock: u64,
    pub counts: Counts,
    pub pulse: Pulse<'a>,
}

impl<'a, T: Real> Sweep<'a, T> {
    pub fn new(mesh: &'a Mesh, corners: Vec<Point<T>>) -> Self {
        Self {
            mesh,
            tree: Tree::new(mesh),
            corner_count: corners.len(),
            points: corners,
            anchors: Vec::new(),
            edges: Subdivision::default(),
            chains: vec![0; mesh.origins.len()],
            slots: Sequences::new(),
            wavelets: Sequences::new(),
            agenda: Agenda::new(mesh.origins.len()),
            funnel: funnel::Funnel::default(),
            patches: Vec::new(),
            seeds: Vec::new(),
            clock: 0,
            counts: Counts::default(),
            pulse: Pulse::default(),
        }
    }

    /// The three steps of Section 3. Afterwards the chain of each wall leads into the diagram.
    pub fn run(&mut self, task: Task<T>) -> Result<(), Inconsistent> {
        let occupied = self.tree.occupy(self.mesh, task);
        self.patches = self.patches(task.sources);
        self.post_order(task, &occupied)?; // SD
        self.pre_order(task, &occupied); // SD'
        self.heed()?;
        self.tree.vacate(&occupied);
        self.trace_seeds([None; 3]) // their merge
    }

    /// Gives up if the build is cancelled, when the last step may have been cut short.
    fn heed(&mut self) -> Result<(), Inconsistent> {
        if self.pulse.stops() { Err(Inconsistent("cancelled")) } else { Ok(()) }
    }

    /// Drops all that was built, and keeps the memory.
    pub fn forget(&mut self) {
        self.points.truncate(self.corner_count);
        self.anchors.clear();
        self.edges.clear();
    }

    /// Takes over what another sweep of the same mesh has built in these `triangles`.
    pub fn absorb(&mut self, other: Self, triangles: Range<u32>) {
        let (corners, edges) = (self.corner_count as u32, self.edges.len() as u32);
        let (points, anchors) = (self.points.len() as u32 - corners, self.anchors.len() as u32);
        for side in 3 * triangles.start as usize..3 * triangles.end as usize {
            self.chains[side] = other.chains[side].saturating_add(edges);
        }
        self.points.extend(&other.points[self.corner_count..]);
        self.anchors.extend(&other.anchors);
        self.edges.append(other.edges, |half| HalfEdge {
            origin: half.origin.saturating_add(if half.origin < corners { 0 } else { points }),
            anchor: half.anchor.saturating_add(anchors),
            ..half
        });
        self.counts += other.counts;
    }

    pub fn point(&self, vertex: u32) -> Point<T> {
        self.points[vertex as usize]
    }

    pub fn add_vertex(&mut self, point: Point<T>) -> u32 {
        self.counts.diagram_vertices += 1;
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    fn anchor(&self, anchor: u32) -> &Anchor<T> {
        &self.anchors[anchor as usize]
    }

    /// The anchor of the face of a half-edge.
    pub fn anchor_of(&self, edge: u32) -> &Anchor<T> {
        self.anchor(self.edges[edge].anchor)
    }

    pub fn add_anchor(&mut self, anchor: Anchor<T>) -> u32 {
        self.anchors.push(anchor);
        self.anchors.len() as u32 - 1
    }

    /// The corners at which a side starts and ends.
    fn corners(&self, side: u32) -> [u32; 2] {
        [self.mesh.origin(side), self.mesh.origin(next_side(side))]
    }

    /// A side, with its triangle on the left. For a wavefront that enters there, it is the base
    /// from left to right.
    pub fn line(&self, side: u32) -> Line<T> {
        let [from, to] = self.corners(side).map(|corner| self.point(corner));
        Line { from, to }
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }
}
