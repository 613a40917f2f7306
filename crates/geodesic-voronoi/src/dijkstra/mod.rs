//! The engine for any domain, and for sites with offsets or with walls.
//!
//! *Doors* cut the domain into simple *pieces*. Wavefronts are passed from door to door, the nearest
//! first, each crossing its piece whole by the operations of the sweep, until none improves a
//! door. Every piece then knows all paths that enter it, and gets its diagram. Last, the doors are
//! taken out, and the sites whose cells touch no wall are put in.
//!
//! It uses the sweep only through what `sweep/mod.rs` exports.

mod cuts;
mod doors;
mod enclosed;
mod pieces;
mod placement;
mod profile;
mod queue;
mod runs;
mod shore;
mod walk;

use pieces::{Cuts, Pieces};
#[cfg(test)]
pub(crate) use placement::place_doors;
use runs::runs;

use crate::error::Inconsistent;
use crate::handle::Handle;
use crate::mesh::{Mesh, Side};
use crate::metric::{Anchor, Metric};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Finished, Seam, Source, Span, Subdivision};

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
        .then(|| shore::on_shore(&mut draft, sources, &emitters, progress))
        .transpose()?;

    let pieces = Pieces::new(mesh, shore.as_deref().unwrap_or(sources), &emitters, cuts);
    let entering = doors::settle(&mut draft, &pieces, progress)?;
    draft.share_out(runs(&pieces, entering), |main, run| {
        let mut sweep = run.sweep(main, progress);
        for (piece, inlets) in run.pieces() {
            sweep.run(pieces.task(piece), &inlets)?;
            let seam = |door| (pieces.side(door), Seam::new(pieces.back(door).min(door).index()));
            sweep.draft().keep(pieces.doors(piece).map(seam))?;
        }
        sweep.into_draft().into_share()
    })?;
    drop(pieces);
    if staggered {
        enclosed::insert_enclosed(&mut draft, sources, Pulse::new(progress))?;
    }
    draft.finish()
}
