//! The engine for any domain, and for sites with offsets.
//!
//! *Doors* cut the domain into simple pieces. Wavefronts are passed from door to door in order of
//! distance, each crossing its piece whole by the operations of the sweep, until none improves a
//! door. Every piece then knows all paths that enter it, and gets its diagram. Last, the doors are
//! taken out.

mod doors;
mod pieces;
mod profile;
mod stitch;

use std::ops::Range;

use crate::domain::mesh::{Mesh, NONE};
use crate::metric::Metric;
use crate::progress::{Progress, Pulse};
use crate::sweep::{Draft, Inconsistent, Inlet, Source, Sweep, Task};
use doors::Doors;
use pieces::Pieces;

/// From so many triangles on, two sweeps share the last pass. Each has arrays for the whole mesh,
/// so more would cost much memory.
const HALVES_FROM: usize = 1 << 13;

pub(crate) fn run<'a>(
    mesh: &Mesh,
    metric: Metric<'a>,
    sources: &[Source],
    progress: &Progress,
) -> Result<Draft<'a>, Inconsistent> {
    let staggered =
        sources.iter().any(|source| !metric.start_together(source.anchor, sources[0].anchor));
    let (pieces, sources) = Pieces::new(mesh, sources, staggered);
    let mut sweep = Sweep::new(&pieces.mesh, metric);
    sweep.pulse = Pulse::new(progress);
    let mut doors = Doors::new(&pieces);
    let only = Some(&pieces.leads_to_door[..]);

    for piece in 0..pieces.count() {
        let (root, sources) = (pieces.root(piece), pieces.sources(piece, &sources));
        if !sources.is_empty() && !pieces.doors(piece).is_empty() {
            sweep.run(Task { root, sources, inlets: &[], only })?;
            doors.collect(&mut sweep, piece, None)?;
        }
    }
    let (mut spans, mut scratch) = (Vec::new(), Vec::new());
    while let Some(door) = doors.next(&sweep, &mut spans, &mut scratch)? {
        let (piece, side) = (pieces.piece_of(door), pieces.side(door));
        let inlets = [Inlet { side, spans: &spans }];
        sweep.counts.relaxations += 1;
        sweep.run(Task { root: pieces.root(piece), sources: &[], inlets: &inlets, only })?;
        doors.collect(&mut sweep, piece, Some(door))?;
    }

    let finish = |sweep: &mut Sweep<'_, 'a>, mut range: Range<u32>| {
        let (mut profiles, mut scratch) = ([const { Vec::new() }; 3], Vec::new());
        range.try_for_each(|piece| {
            let (root, sources) = (pieces.root(piece), pieces.sources(piece, &sources));
            let mut inlets = Vec::with_capacity(3);
            for (door, spans) in pieces.doors(piece).zip(&mut profiles) {
                if doors.entering(door, sweep, spans, &mut scratch) {
                    inlets.push(Inlet { side: pieces.side(door), spans });
                }
            }
            if sources.is_empty() && inlets.is_empty() {
                return Err(Inconsistent("no path enters a piece"));
            }
            sweep.run(Task { root, sources, inlets: &inlets, only: None })?;
            if staggered && !sources.is_empty() {
                sweep.insert_enclosed(root, sources)?;
            }
            Ok(())
        })
    };
    let (middle, end) = (pieces.middle(), pieces.count());
    if pieces.mesh.triangle_count() < HALVES_FROM || middle == end {
        finish(&mut sweep, 0..end)?;
        drop(doors);
    } else {
        let shared = sweep.metric.anchor_count();
        let mut other = Sweep::new(&pieces.mesh, sweep.metric.fork());
        other.pulse = Pulse::new(progress);
        let (first, second) =
            rayon::join(|| finish(&mut sweep, 0..middle), || finish(&mut other, middle..end));
        first.and(second)?;
        drop(doors);
        sweep.absorb(other, shared, pieces.root(middle)..pieces.root(end));
    }

    let mut is_wall: Vec<_> = pieces.mesh.twins.iter().map(|&twin| twin == NONE).collect();
    for door in 0..pieces.door_count() {
        let sides = [door, pieces.back(door)].map(|door| pieces.side(door));
        is_wall[sides[0] as usize] = false;
        if sides[0] < sides[1] {
            stitch::remove_door(&mut sweep, sides)?;
        }
    }
    Ok(sweep.into_draft((0..).zip(is_wall).filter_map(|(side, is_wall)| is_wall.then_some(side))))
}
