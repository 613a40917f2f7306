//! Liu's algorithm for a simple polygon. Section numbers are those of the paper, and
//! docs/glossary.md sets its words beside ours.
//!
//! Four parts hold all state, and each keeps its fields to itself:
//!
//! | part | holds |
//! |---|---|
//! | [`Subdivision`] | the *draft*: the half-edges, vertices and anchors built so far |
//! | [`Wavefronts`] | the wavelets and their anchor lists (4.1, 4.2) |
//! | [`Agenda`] | the potential vertices (4.3) |
//! | [`Tracer`] | the places from which merge curves have yet to be traced (5.3.1) |
//!
//! The eight `operations` of Section 5 are functions that take the parts which they change.
//! `diagonal` has the steps that several of them share, and the two `passes` call them.
//!
//! Directions are those of someone who moves with the wavefront. A wavefront enters a triangle by
//! its *base* and leaves by the two sides that meet at its *apex*.
//!
//! Other engines may use what this file exports, and nothing else. They run a [`Task`] on any tree
//! of a mesh, let paths in by [`Inlet`]s, and read or edit the draft between runs.

mod agenda;
mod diagonal;
#[cfg(test)]
mod inspect;
mod operations;
mod passes;
mod subdivision;
mod task;
#[cfg(test)]
mod tests;
mod tracer;
mod tree;
mod wavefronts;

pub(crate) use agenda::Agenda;
pub(crate) use diagonal::Opening;
pub(crate) use passes::Sweep;
pub(crate) use subdivision::{Chain, ChainBuilder, Finished, HalfEdge, Kind, Subdivision};
use task::NO_INLETS;
pub(crate) use task::{Inlet, Source, Task};
pub(crate) use tracer::{Budget, Event, OnArc, Scan, Tracer};
pub(crate) use wavefronts::{Wavefront, Wavefronts};

use crate::error::Inconsistent;
use crate::geometry::scramble;
use crate::handle::Handle;
use crate::mesh::{Mesh, Triangle};
use crate::metric::Metric;
use crate::progress::Pulse;

/// The engine for a simple polygon and sites that start together.
pub(crate) fn run<'i>(
    mesh: &Mesh,
    metric: Metric<'i>,
    sources: &[Source],
    pulse: Pulse,
) -> Result<Finished<'i>, Inconsistent> {
    let walls =
        |mesh: &Mesh| mesh.sides().filter(|&side| mesh.twin(side).is_none()).collect::<Vec<_>>();
    // The last resort hangs the tree from another wall.
    let rehung = (metric.retries() > 0).then(|| {
        let root = walls(mesh)[scramble(metric.retries().into()) as usize % mesh.corners.len()];
        let forest = mesh.forest([root].into_iter(), |side| mesh.twin(side));
        (Source::in_forest(sources, &forest), forest.mesh)
    });
    let (sources, mesh) =
        rehung.as_ref().map_or((sources, mesh), |(sources, mesh)| (sources, mesh));
    let mut sweep = Sweep::new(Subdivision::new(mesh, metric), Tracer::default(), pulse);
    sweep.run(Task { root: Triangle::new(0), sources, only: None }, NO_INLETS)?;
    sweep.into_draft().finish(walls(mesh).into_iter())
}
