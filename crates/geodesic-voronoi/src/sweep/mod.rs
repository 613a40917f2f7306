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
mod split;
mod trace;
mod tree;
mod vertex;
mod watch;
mod wavefront;

use std::ops::Range;

use crate::counts::Counts;
use crate::domain::mesh::{Mesh, next_side};
use crate::geometry::Hand;
use crate::metric::{Line, Metric, Spot};
use crate::progress::Pulse;
use crate::sequence::Sequences;
use crate::subdivision::{HalfEdge, Subdivision};
pub(crate) use inlet::{Inlet, Span};
use potential::Agenda;
use tree::Tree;
use wavefront::{Slot, Wavelet};

/// Decisions contradicted each other. The caller takes the last resort.
#[derive(Debug)]
pub(crate) struct Inconsistent(pub &'static str);

/// A site, in one of the triangles from which it can be reached.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub triangle: u32,
    pub anchor: u32,
}

/// One tree of triangles, and the paths that start in it or enter it.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub root: u32,
    /// In the order of their triangles.
    pub sources: &'a [Source],
    pub inlets: &'a [Inlet<'a>],
    /// If given, Propagate enters only the triangles that are marked here.
    pub only: Option<&'a [bool]>,
}

pub(crate) struct Sweep<'a, 'i> {
    mesh: &'a Mesh,
    tree: Tree,
    pub metric: Metric<'i>,
    pub edges: Subdivision,
    /// For each side, the chain of pieces that reach it from inside its triangle.
    pub chains: Vec<u32>,
    slots: Sequences<Slot>,
    wavelets: Sequences<Wavelet>,
    agenda: Agenda,
    funnel: funnel::Funnel,
    /// The results of Initiate that were computed ahead, the next on top.
    patches: Vec<patch::Patch>,
    /// Loose arcs, from which merge curves have yet to be traced.
    seeds: Vec<u32>,
    /// Orders the changes to wavelets and the queries about them.
    clock: u64,
    pub counts: Counts,
    pub pulse: Pulse<'a>,
}

/// What an engine leaves behind: the diagram, among the pieces that were cut off from it.
pub(crate) struct Draft<'i> {
    pub metric: Metric<'i>,
    pub edges: Subdivision,
    /// The first piece on each wall.
    pub walls: Vec<u32>,
    pub counts: Counts,
}

impl<'a, 'i> Sweep<'a, 'i> {
    pub fn new(mesh: &'a Mesh, metric: Metric<'i>) -> Self {
        Self {
            mesh,
            tree: Tree::new(mesh),
            metric,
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
    pub fn run(&mut self, task: Task) -> Result<(), Inconsistent> {
        let occupied = self.tree.occupy(self.mesh, task);
        self.patches = self.patches(task.sources);
        self.post_order(task, &occupied)?; // SD
        self.pre_order(task, &occupied); // SD'
        self.heed()?;
        self.tree.vacate(&occupied);
        self.trace_seeds([None; 3]) // their merge
    }

    /// `walls` are the sides that no path crosses.
    pub fn into_draft(self, walls: impl Iterator<Item = u32>) -> Draft<'i> {
        let walls = walls.map(|side| self.chains[side as usize]).collect();
        Draft { metric: self.metric, edges: self.edges, walls, counts: self.counts }
    }

    /// Gives up if the build is cancelled, when the last step may have been cut short.
    fn heed(&mut self) -> Result<(), Inconsistent> {
        if self.pulse.stops() { Err(Inconsistent("cancelled")) } else { Ok(()) }
    }

    /// Drops all that was built but the anchors, and keeps the memory.
    pub fn forget(&mut self) {
        self.metric.forget_vertices();
        self.edges.clear();
    }

    /// Takes over what a sweep with a fork of the metric has built in these `triangles`. The fork
    /// was made when there were `shared` anchors.
    pub fn absorb(&mut self, other: Self, shared: u32, triangles: Range<u32>) {
        let edges = self.edges.len() as u32;
        for side in 3 * triangles.start as usize..3 * triangles.end as usize {
            self.chains[side] = other.chains[side].saturating_add(edges);
        }
        let [vertex, anchor] = self.metric.absorb(other.metric, shared);
        self.edges.append(other.edges, |half| HalfEdge {
            origin: vertex(half.origin),
            anchor: anchor(half.anchor),
            ..half
        });
        self.counts += other.counts;
    }

    #[inline]
    fn spot(&self, vertex: u32) -> Spot {
        self.metric.spot(vertex)
    }

    /// Where a half-edge ends toward `hand`.
    fn tip(&self, edge: u32, hand: Hand) -> Spot {
        self.spot(self.edges.tip(edge, hand))
    }

    fn add_vertex(&mut self, spot: Spot) -> u32 {
        self.counts.diagram_vertices += 1;
        self.metric.add_vertex(spot)
    }

    /// The anchor of the face of a half-edge.
    pub fn anchor_of(&self, edge: u32) -> u32 {
        self.edges[edge].anchor
    }

    /// The corners at which a side starts and ends.
    fn corners(&self, side: u32) -> [u32; 2] {
        [self.mesh.origin(side), self.mesh.origin(next_side(side))]
    }

    /// A side, with its triangle on the left. For a wavefront that enters there, it is the base
    /// from left to right.
    pub fn line(&self, side: u32) -> Line {
        let [from, to] = self.corners(side);
        Line { from, to }
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }
}
