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
//! `boughs` sets the subtrees without sites aside for other threads.
//!
//! Directions are those of someone who moves with the wavefront. A wavefront enters a triangle by
//! its *base* and leaves by the two sides that meet at its *apex*.
//!
//! Other engines may use what this file exports, and nothing else. They run a [`Task`] on any tree
//! of a mesh, let paths in by [`Inlet`]s, and read or edit the draft between runs. Trees that do not
//! depend on each other go to branches of the draft, which hand back a [`Share`] each.

mod agenda;
mod boughs;
mod diagonal;
mod inlet;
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

use std::ops::Range;

use boughs::{Bough, Trunk};
pub(crate) use inlet::{Inlet, Span};
pub(crate) use passes::Sweep;
use subdivision::Chain;
pub(crate) use subdivision::{Finished, HalfEdge, Kind, Rings, Seam, Share, Subdivision};
pub(crate) use task::{Source, Task};
pub(crate) use tracer::{Budget, Event, OnArc, Scan, Tracer};

use crate::error::Inconsistent;
use crate::geometry::{in_runs, scramble};
use crate::handle::Handle;
use crate::mesh::{Mesh, Triangle};
use crate::metric::Metric;
use crate::progress::{Progress, Pulse};

/// The engine for a simple polygon and sites that start together.
pub(crate) fn run<'i>(
    mesh: &Mesh,
    metric: Metric<'i>,
    sources: &[Source],
    progress: &Progress,
) -> Result<Finished<'i>, Inconsistent> {
    // The last resort hangs the tree from another wall.
    let rehung = (metric.retries() > 0).then(|| {
        let walls = mesh.sides().filter(|&side| mesh.twin(side).is_none());
        let skipped = scramble(metric.retries().into()) as usize % mesh.corners.len();
        let forest = mesh.forest(walls.skip(skipped).take(1), |side| mesh.twin(side));
        (Source::in_forest(sources, &forest), forest.mesh)
    });
    let (sources, whole) =
        rehung.as_ref().map_or((sources, mesh), |(sources, mesh)| (sources, mesh));
    let trunk = Trunk::of(whole, sources);
    let (mesh, sources, boughs) = match &trunk {
        Some(Trunk { mesh, sources, boughs }) => (mesh, &sources[..], &boughs[..]),
        None => (whole, sources, &[][..]),
    };

    let mut sweep =
        Sweep::new(Subdivision::new(mesh, metric), Tracer::default(), Pulse::new(progress));
    let (root, end) = (Triangle::new(0), Triangle::new(mesh.triangle_count()));
    sweep.run(Task { root, end, sources, only: None }, &[])?;
    let mut draft = sweep.into_draft();
    let exits: Vec<_> = boughs.iter().map(|bough| (bough, draft.chain_on(bough.exit))).collect();
    draft.keep(boughs.iter().enumerate().map(|(index, bough)| (bough.exit, Seam::new(index))))?;

    let size = |bough: &Bough| bough.triangles.end.index() - bough.triangles.start.index();
    let runs = in_runs(boughs.iter().map(size), boughs::LARGEST).into_iter();
    draft.share_out(runs, |trunk, run| propagate(trunk, whole, &exits, run, progress))?;
    draft.finish()
}

/// Carries the paths that leave the `trunk` through one `run` of its boughs.
fn propagate(
    trunk: &Subdivision,
    whole: &Mesh,
    exits: &[(&Bough, Option<Chain>)],
    run: Range<usize>,
    progress: &Progress,
) -> Result<Share, Inconsistent> {
    let mut sweep = Sweep::new(trunk.branch(whole), Tracer::default(), Pulse::new(progress));
    let mut spans = Vec::new();
    for index in run {
        let (&Bough { exit, triangles: Range { start: root, end } }, chain) = exits[index];
        Span::read(trunk, exit, chain, &mut spans)?;
        (!spans.is_empty()).then_some(()).ok_or(Inconsistent("no path reaches a bough"))?;
        let inlet = Inlet { side: root.root_side(), spans: &spans };
        sweep.run(Task { root, end, sources: &[], only: None }, &[inlet])?;
        sweep.draft().keep([(root.root_side(), Seam::new(index))].into_iter())?;
    }
    sweep.into_draft().into_share()
}
