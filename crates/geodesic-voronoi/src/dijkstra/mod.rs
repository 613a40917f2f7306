//! The engine for any domain, and for sites with offsets or with walls.
//!
//! *Doors* cut the domain into simple *pieces*. Wavefronts are passed from door to door in order of
//! distance, each crossing its piece whole by the operations of the sweep, until none improves a
//! door. Every piece then knows all paths that enter it, and gets its diagram. Last, the doors are
//! taken out.
//!
//! It uses the sweep only through what `sweep/mod.rs` exports.

mod doors;
mod enclosed;
mod inlet;
mod pieces;
mod profile;
mod stitch;

use std::ops::Range;

use doors::Doors;
use inlet::Entrance;
#[cfg(test)]
pub(crate) use pieces::place_doors;
use pieces::{Alone, Piece, Pieces};

use crate::error::Inconsistent;
use crate::handle::{Arena, Handle};
use crate::mesh::{Mesh, Side};
use crate::metric::{Anchor, Metric};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Finished, Source, Subdivision, Sweep, Task, Tracer};
use profile::Span;

/// From so many triangles on, two sweeps share the last pass. Each has arrays for the whole mesh,
/// so more would cost much memory.
const HALVES_FROM: usize = 1 << 13;
/// The wall of a site takes about as long as so many triangles.
const COST_OF_EMITTER: usize = 16;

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
    let alone = match metric.retries() {
        0 | 1 if !staggered => Alone::None,
        0..4 => Alone::WithSites,
        _ => Alone::All,
    };
    let span = |(index, &side): (usize, &Side)| {
        let end = metric.spot(mesh.origin(side).into());
        (side, Span { anchor: Anchor::new(sources.len() + index), end })
    };
    let pieces = Pieces::new(mesh, sources, emitters.iter().enumerate().map(span).collect(), alone);
    let sweep_on =
        |draft| Sweep::new(draft, Tracer::preparing(inlet::cut_faces), Pulse::new(progress));
    let mut sweep = sweep_on(Subdivision::new(pieces.mesh(), metric));
    let doors = settle_doors(&mut sweep, &pieces)?;

    let build = |sweep: &mut Sweep, range| build_pieces(sweep, &pieces, &doors, range, staggered);
    let (Range { start, end }, middle) = (pieces.all(), pieces.middle());
    let work = mesh.triangle_count() + COST_OF_EMITTER * emitters.len();
    let mut draft = if work < HALVES_FROM || middle == end {
        build(&mut sweep, start..end)?;
        drop(doors);
        sweep.into_draft()
    } else {
        let mut other = sweep_on(sweep.draft().fork());
        let (first, second) =
            rayon::join(|| build(&mut sweep, start..middle), || build(&mut other, middle..end));
        first.and(second)?;
        drop(doors);
        let mut draft = sweep.into_draft();
        draft.absorb(other.into_draft(), pieces.root(middle)..pieces.root(end));
        draft
    };

    let mut is_wall: Arena<Side, _> = pieces.mesh().twins.iter().map(Option::is_none).collect();
    for door in pieces.all_doors() {
        let sides = [door, pieces.back(door)].map(|door| pieces.side(door));
        is_wall[sides[0]] = false;
        if sides[0] < sides[1] {
            stitch::remove_door(&mut draft, sides)?;
        }
    }
    draft.finish(
        is_wall.into_iter_enumerated().filter_map(|(side, is_wall)| is_wall.then_some(side)),
    )
}

/// Finds all paths that cross each door. Only their anchors stay in the draft.
fn settle_doors<'a>(sweep: &mut Sweep, pieces: &'a Pieces) -> Result<Doors<'a>, Inconsistent> {
    let in_rounds = sweep.draft().metric().retries() >= 3;
    let (mut doors, only) = (Doors::new(pieces, in_rounds), Some(pieces.leads_to_door()));
    for piece in pieces.all().start.up_to(pieces.all().end) {
        let (root, sources) = (pieces.root(piece), pieces.sources(piece));
        let inlets = walls_of_sites(pieces, piece);
        if sources.len() + inlets.len() > 0 && pieces.doors(piece).len() > 0 {
            sweep.run(Task { root, sources, only }, &inlets)?;
            doors.collect(sweep.draft(), piece, None)?;
        }
    }
    let (mut spans, mut scratch) = (Vec::new(), Vec::new());
    while let Some(door) = doors.next(sweep.draft(), &mut spans, &mut scratch)? {
        let (piece, side) = (pieces.piece_of(door), pieces.side(door));
        sweep.draft().counts().relaxations += 1;
        let task = Task { root: pieces.root(piece), sources: &[], only };
        sweep.run(task, &[Entrance { side, spans: &spans }])?;
        doors.collect(sweep.draft(), piece, Some(door))?;
    }
    Ok(doors)
}

/// Gives each piece of a range the diagram of its sites and of all that enters it.
fn build_pieces(
    sweep: &mut Sweep,
    pieces: &Pieces,
    doors: &Doors,
    range: Range<Piece>,
    staggered: bool,
) -> Result<(), Inconsistent> {
    let (mut profiles, mut scratch) = ([const { Vec::new() }; 3], Vec::new());
    for piece in range.start.up_to(range.end) {
        let (root, sources) = (pieces.root(piece), pieces.sources(piece));
        let mut inlets = walls_of_sites(pieces, piece);
        for (door, spans) in pieces.doors(piece).zip(&mut profiles) {
            if doors.entering(door, sweep.draft(), spans, &mut scratch) {
                inlets.push(Entrance { side: pieces.side(door), spans });
            }
        }
        if sources.is_empty() && inlets.is_empty() {
            return Err(Inconsistent("no path enters a piece"));
        }
        inlets.sort_by_key(|inlet| inlet.side);
        sweep.run(Task { root, sources, only: None }, &inlets)?;
        if staggered && !sources.is_empty() {
            enclosed::insert_enclosed(sweep.draft(), root, sources)?;
        }
    }
    Ok(())
}

fn walls_of_sites(pieces: &Pieces, piece: Piece) -> Vec<Entrance<'_>> {
    let emitters = pieces.emitters(piece).iter();
    emitters
        .map(|(side, span)| Entrance { side: *side, spans: std::slice::from_ref(span) })
        .collect()
}
