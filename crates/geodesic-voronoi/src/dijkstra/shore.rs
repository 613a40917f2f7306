//! Finds the sites whose cells touch a wall.
//!
//! With offsets, each triangle that holds a site needs doors, and a long one crosses many cells. So
//! only the sites on the *shore* go through the engine. The chains on the walls tell which they are:
//! those are right whatever the offsets, and take neither such doors nor faces.

use rayon::prelude::*;

use super::doors;
use super::pieces::{Cuts, Pieces};
use super::runs::{Run, runs};
use crate::error::Inconsistent;
use crate::handle::{Handle, filled};
use crate::mesh::Side;
use crate::progress::Progress;
use crate::sweep::{Source, Span, Subdivision, Task};

/// The anchors of the `sources` are their indices.
pub(super) fn on_shore(
    draft: &mut Subdivision,
    sources: &[Source],
    emitters: &[(Side, Span)],
    progress: &Progress,
) -> Result<Vec<Source>, Inconsistent> {
    let pieces = Pieces::new(draft.mesh(), sources, emitters, Cuts::None);
    let entering = doors::settle(draft, &pieces, progress)?;
    let everywhere = filled(true, pieces.mesh().triangle_count());
    let on_walls = |run: Run| {
        let (mut sweep, mut sites) = (run.sweep(draft, progress), Vec::new());
        for (piece, inlets) in run.pieces() {
            sweep.run(Task { only: Some(&everywhere), ..pieces.task(piece) }, &inlets)?;
            let draft = sweep.draft();
            pieces.doors(piece).for_each(|door| draft.set_chain(pieces.side(door), None));
            let links = draft.chains_on_walls().flat_map(|chain| draft.links(chain));
            sites.extend(
                links.map(|link| draft[link].anchor.index()).filter(|&k| k < sources.len()),
            );
            draft.clear();
        }
        Ok((sites, *sweep.draft().counts()))
    };
    let runs: Vec<_> = runs(&pieces, entering).collect();
    let found: Vec<_> = runs.into_par_iter().with_max_len(1).map(on_walls).collect();
    let mut is_on_shore = vec![false; sources.len()];
    for found in found {
        let (sites, counts) = found?;
        sites.into_iter().for_each(|site| is_on_shore[site] = true);
        *draft.counts() += counts;
    }
    Ok(sources.iter().filter(|source| is_on_shore[source.anchor.index()]).copied().collect())
}
