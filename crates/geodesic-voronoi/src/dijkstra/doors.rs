//! Finds all paths that cross each door.
//!
//! The pieces of one batch are crossed side by side, and see the doors as the last batch left them.
//! Then their results are taken in a fixed order, so the number of threads changes nothing.

use rayon::prelude::*;

use super::pieces::{Door, Piece, Pieces};
use super::profile::{Improvement, improve};
use super::queue::Queue;
use crate::error::Inconsistent;
use crate::geometry::in_runs;
use crate::handle::{Arena, filled};
use crate::progress::{Progress, Pulse};
use crate::sweep::{Inlet, Share, Span, Subdivision, Sweep, Task, Tracer};

/// So many spans and triangles are worth a sweep of their own.
const RUN: usize = 400;

/// A large batch is cut into about so many runs.
const RUNS: usize = 24;

/// Crossings of one door beyond these add nothing to its wait.
const MOST_CROSSINGS: u8 = 4;

/// From so many doors on, the batches are handed out from inside the pool of threads. From outside,
/// each would cost two wake-ups.
const POOL_FROM: usize = 1024;

/// For each door, the nearest of the paths that enter by it. They cover it, or else there are none
/// since all would lose there.
pub(super) type Entering = Arena<Door, Vec<Span>>;

struct Doors<'a> {
    pieces: &'a Pieces,
    entering: Entering,
    /// Whether those paths have improved since their piece was last crossed.
    is_new: Arena<Door, bool>,
    /// How often the news of each door have gone on.
    crossings: Arena<Door, u8>,
    /// Only the first batch takes the sites.
    has_started: bool,
}

/// What some pieces send out, each by the door that it will enter.
type News = (Vec<(Door, Improvement)>, Share);

/// Only the anchors of the paths stay in the draft.
pub(super) fn settle(
    draft: &mut Subdivision,
    pieces: &Pieces,
    progress: &Progress,
) -> Result<Entering, Inconsistent> {
    match pieces.door_count() {
        ..POOL_FROM => in_batches(draft, pieces, progress),
        _ => rayon::scope(|_| in_batches(draft, pieces, progress)),
    }
}

fn in_batches(
    draft: &mut Subdivision,
    pieces: &Pieces,
    progress: &Progress,
) -> Result<Entering, Inconsistent> {
    let count = pieces.door_count();
    let (entering, is_new) = (filled(Vec::new(), count), filled(false, count));
    let mut doors =
        Doors { pieces, entering, is_new, crossings: filled(0, count), has_started: false };
    let mut queue = Queue::new(pieces.all().len(), count, draft.metric().retries() >= 3);
    let has_sites = |&piece: &Piece| pieces.sources(piece).len() + pieces.emitters(piece).len() > 0;
    let first = pieces.all().filter(|&piece| pieces.doors(piece).len() > 0).filter(has_sites);
    first.for_each(|piece| queue.start(piece));
    while let batch = queue.next_batch()?
        && !batch.is_empty()
    {
        let costs: Vec<_> = batch.iter().map(|&piece| doors.cost(piece)).collect();
        let runs = in_runs(costs.iter().copied(), RUN.max(costs.iter().sum::<usize>() / RUNS));
        let runs = runs.into_par_iter().with_max_len(1);
        let news = runs.map(|run| doors.cross(draft, &batch[run], progress));
        let news = news.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?;
        for door in batch.into_iter().flat_map(|piece| pieces.doors(piece)) {
            let has_gone = u8::from(std::mem::take(&mut doors.is_new[door]));
            doors.crossings[door] = MOST_CROSSINGS.min(doors.crossings[door] + has_gone);
        }
        doors.has_started = true;
        doors.take(news, draft, &mut queue);
    }
    Ok(doors.entering)
}

impl Doors<'_> {
    fn inlets(&self, piece: Piece) -> impl Iterator<Item = Inlet<'_>> {
        let doors = self.pieces.doors(piece).filter(|&door| self.is_new[door]);
        doors.filter_map(|door| self.pieces.inlet(door, &self.entering[door]))
    }

    fn cost(&self, piece: Piece) -> usize {
        let spans = self.inlets(piece).map(|inlet| inlet.spans.len());
        8 + self.pieces.size(piece).min(RUN) / 4 + spans.sum::<usize>()
    }

    /// Carries the news of each piece to its doors.
    fn cross(
        &self,
        main: &Subdivision,
        run: &[Piece],
        progress: &Progress,
    ) -> Result<News, Inconsistent> {
        let (pieces, draft) = (self.pieces, main.branch(self.pieces.mesh()));
        let mut sweep = Sweep::new(draft, Tracer::default(), Pulse::new(progress));
        let (mut news, mut inlets, mut arrived) = (Vec::new(), Vec::new(), Vec::new());
        for &piece in run {
            let mut task = Task { only: Some(pieces.leads_to_door()), ..pieces.task(piece) };
            inlets.clear();
            if self.has_started {
                inlets.extend(self.inlets(piece));
                task.sources = &[];
                sweep.draft().counts().relaxations += inlets.len() as u64;
            } else {
                inlets.extend(pieces.emitters(piece));
            }
            // What it was queued for may have been ousted since.
            if inlets.is_empty() && task.sources.is_empty() {
                continue;
            }
            sweep.run(task, &inlets)?;
            let draft = sweep.draft();
            for door in pieces.doors(piece) {
                let (side, back) = (pieces.side(door), pieces.back(door));
                Span::read(draft, side, draft.chain_on(side), &mut arrived)?;
                if !arrived.is_empty() {
                    let known = [&self.entering[back][..], &self.entering[door]];
                    let better = improve(&arrived, known, draft.metric(), draft.line(side));
                    news.extend(better.map(|better| (back, better)));
                }
            }
            draft.clear();
        }
        Ok((news, sweep.into_draft().into_share()?))
    }

    fn take(&mut self, news: Vec<News>, draft: &mut Subdivision, queue: &mut Queue) {
        // These go first, since what they oust may itself be replaced by something better.
        for (door, _) in news.iter().flat_map(|news| &news.0).filter(|(_, better)| better.ousts) {
            self.entering[self.pieces.back(*door)] = Vec::new();
        }
        for (improvements, share) in news {
            let names = draft.absorb_anchors(share);
            for (door, Improvement { mut spans, own, distance, .. }) in improvements {
                for index in own {
                    let Span { anchor, end } = &mut spans[index as usize];
                    (*anchor, *end) = (names.anchor(*anchor), names.spot(*end));
                }
                (self.entering[door], self.is_new[door]) = (spans, true);
                let piece = self.pieces.piece_of(door);
                if self.pieces.doors(piece).len() > 1 {
                    queue.notify(piece, distance + self.pieces.wait(door, self.crossings[door]));
                }
            }
        }
    }
}
