//! The engine for any domain, and for sites with offsets or with walls.
//!
//! *Doors* cut the domain into simple *pieces*. Wavefronts are passed from door to door in order of
//! distance, each crossing its piece whole by the operations of the sweep, until none improves a
//! door. Every piece then knows all paths that enter it, and gets its diagram. Last, the doors are
//! taken out.
//!
//! It uses the sweep only through what `sweep/mod.rs` exports.

mod cuts;
mod doors;
mod enclosed;
mod pieces;
mod placement;
mod profile;
mod queue;
mod walk;

use std::ops::Range;

use doors::Entering;
use pieces::{Cuts, Piece, Pieces};
#[cfg(test)]
pub(crate) use placement::place_doors;
use rayon::prelude::*;

use crate::error::Inconsistent;
use crate::geometry::in_runs;
use crate::handle::{Handle, filled};
use crate::mesh::{Mesh, Side};
use crate::metric::{Anchor, Metric};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Finished, Inlet, Seam, Source, Span, Subdivision, Sweep, Task, Tracer};

/// So many triangles, sites and spans go to one thread at a time. The shapes of the tests are tiny.
const RUN: usize = if cfg!(test) { 64 } else { 8192 };

/// From so many sites with offsets on, it pays to look for those on the shore.
const MANY_SITES: usize = if cfg!(test) { 6 } else { 256 };

/// The anchors of the `emitters` follow those of the `sources`.
pub(crate) fn run<'i>(
    mesh: &Mesh,
    metric: Metric<'i>,
    sources: &[Source],
    emitters: &[Side],
    progress: &Progress,
) -> Result<Finished<'i>, Inconsistent> {
    let staggered = sources.iter().any(|source| {
        !emitters.is_empty() || !metric.start_together(source.anchor, sources[0].anchor)
    });
    let cuts = match metric.retries() {
        // A simple polygon would otherwise be one piece, and this engine no check on the other.
        0 | 1 if !staggered && mesh.is_simple() => Cuts::BetweenSites,
        0 | 1 if !staggered => Cuts::None,
        0..4 => Cuts::AroundSites,
        _ => Cuts::Everywhere,
    };
    let span = |(index, &side): (usize, &Side)| {
        let end = metric.spot(mesh.origin(side).into());
        (side, Span { anchor: Anchor::new(sources.len() + index), end })
    };
    let emitters: Vec<_> = emitters.iter().enumerate().map(span).collect();
    let is_crowded = sources.len() >= MANY_SITES.max(mesh.loop_starts.len());
    let mut draft = Subdivision::new(mesh, metric);
    let shore = (staggered && is_crowded && draft.metric().retries() == 0)
        .then(|| on_shore(&mut draft, sources, &emitters, progress))
        .transpose()?;

    let pieces = Pieces::new(mesh, shore.as_deref().unwrap_or(sources), &emitters, cuts);
    let entering = doors::settle(&mut draft, &pieces, progress)?;
    let shares = sweep_all(&draft, &pieces, entering, progress, |mut sweep, run| {
        for (piece, inlets) in run {
            sweep.run(pieces.task(piece), &inlets)?;
            let seam = |door| (pieces.side(door), Seam::new(pieces.back(door).min(door).index()));
            sweep.draft().keep(pieces.doors(piece).map(seam))?;
        }
        sweep.into_draft().into_share()
    });
    drop(pieces);
    shares.into_iter().try_for_each(|share| draft.absorb(share?).map(drop))?;
    if staggered {
        enclosed::insert_enclosed(&mut draft, sources, Pulse::new(progress))?;
    }
    draft.finish()
}

/// The sites whose cells touch a wall. The chains on the walls are right whatever the offsets, so
/// this takes no doors round the sites, and no faces.
fn on_shore(
    draft: &mut Subdivision,
    sources: &[Source],
    emitters: &[(Side, Span)],
    progress: &Progress,
) -> Result<Vec<Source>, Inconsistent> {
    let pieces = Pieces::new(draft.mesh(), sources, emitters, Cuts::None);
    let entering = doors::settle(draft, &pieces, progress)?;
    let everywhere = filled(true, pieces.mesh().triangle_count());
    let found = sweep_all(draft, &pieces, entering, progress, |mut sweep, run| {
        let mut anchors = Vec::new();
        for (piece, inlets) in run {
            let task = Task { only: Some(&everywhere), ..pieces.task(piece) };
            sweep.run(task, &inlets)?;
            let draft = sweep.draft();
            pieces.doors(piece).for_each(|door| draft.set_chain(pieces.side(door), None));
            let links = draft.chains_on_walls().flat_map(|chain| draft.links(chain));
            anchors.extend(links.map(|link| draft[link].anchor.index()));
            draft.clear();
        }
        Ok((anchors, *sweep.draft().counts()))
    });
    let mut is_on_shore = vec![false; sources.len()];
    for found in found {
        let (anchors, counts) = found?;
        anchors
            .into_iter()
            .filter(|&index| index < sources.len())
            .for_each(|site| is_on_shore[site] = true);
        *draft.counts() += counts;
    }
    Ok(sources.iter().filter(|source| is_on_shore[source.anchor.index()]).copied().collect())
}

/// Each piece of a run, with all that enters it.
type Run<'a> = &'a mut dyn Iterator<Item = (Piece, Vec<Inlet<'a>>)>;

/// Hands runs of pieces to sweeps of their own, and frees their doors as they end.
fn sweep_all<R: Send>(
    draft: &Subdivision,
    pieces: &Pieces,
    entering: Entering,
    progress: &Progress,
    work: impl Fn(Sweep, Run) -> Result<R, Inconsistent> + Sync,
) -> Vec<Result<R, Inconsistent>> {
    let cost = |piece: Piece| {
        let spans = pieces.doors(piece).map(|door| entering[door].len()).sum::<usize>();
        pieces.size(piece)
            + spans
            + 4 * (pieces.sources(piece).len() + pieces.emitters(piece).len())
    };
    let runs = in_runs(pieces.all().map(cost), RUN);
    let mut rest = entering.into_iter();
    let with_doors = |run: Range<usize>| {
        let doors = run.clone().map(|piece| pieces.doors(Piece::new(piece)).len()).sum();
        (run, rest.by_ref().take(doors).collect::<Vec<_>>())
    };
    let runs: Vec<_> = runs.into_iter().map(with_doors).collect();
    let sweep_run = |(run, entering): (Range<usize>, Vec<Vec<Span>>)| {
        let mut entering = entering.iter();
        let with_inlets = |piece: Piece| {
            let doors = pieces.doors(piece).zip(&mut entering);
            let doors = doors.filter_map(|(door, spans)| pieces.inlet(door, spans));
            let mut inlets: Vec<_> = doors.chain(pieces.emitters(piece)).collect();
            inlets.sort_by_key(|inlet| inlet.side);
            (piece, inlets)
        };
        let (draft, tracer) = (draft.branch(pieces.mesh()), Tracer::preparing(cuts::cut_faces));
        work(
            Sweep::new(draft, tracer, Pulse::new(progress)),
            &mut run.map(Piece::new).map(with_inlets),
        )
    };
    runs.into_par_iter().with_max_len(1).map(sweep_run).collect()
}
