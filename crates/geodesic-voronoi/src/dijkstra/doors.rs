//! What has reached each door so far, and the queue of doors whose wavefronts have improved.
//!
//! Doors go in order of distance, for which we have no bound. If that takes too long they go in
//! *rounds*, as in Bellman and Ford's method: each door that has news goes once, and what it causes
//! waits for the next round. A shortest path crosses no door twice, so D doors take D rounds at most.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pieces::{Door, Piece, Pieces};
use super::profile::{self, Span, envelope, reverse};
use crate::error::Inconsistent;
use crate::geometry::ordered;
use crate::handle::Arena;
use crate::metric::{Anchor, Spot};
use crate::sweep::Subdivision;

/// So many crossings for each door go in order of distance. Ordinary input takes under two.
const CROSSINGS_BY_DISTANCE: u64 = 16;

#[derive(Default)]
struct State {
    /// The paths that leave the piece here, by the door through which they entered it. This door's
    /// own place holds those from the piece's sites.
    leaving: [Vec<Span>; 3],
    /// On the door's lower side only: the nearest of all that has come from either side, and for
    /// each span the side from which it leaves.
    best: Vec<Span>,
    sides: Vec<Door>,
    /// The least distance of what has improved since the wavefront last went on, or its round.
    /// Rounds are numbered above all distances.
    news: Option<i64>,
    /// How many widths of the door its news wait. It grows each time the wavefront goes on.
    patience: f64,
}

pub(super) struct Doors<'a> {
    pieces: &'a Pieces,
    doors: Arena<Door, State>,
    queue: BinaryHeap<Reverse<(i64, Door)>>,
    /// The crossings that are left before rounds begin.
    by_distance: u64,
    round: i64,
    arrived: Vec<Span>,
    scratch: (Vec<Span>, Vec<Door>),
}

impl<'a> Doors<'a> {
    /// The last resort goes `in_rounds` from the start.
    pub fn new(pieces: &'a Pieces, in_rounds: bool) -> Self {
        let count = pieces.all_doors().len() as u64;
        Self {
            pieces,
            doors: (0..count).map(|_| State::default()).collect(),
            queue: BinaryHeap::new(),
            by_distance: if in_rounds { 0 } else { CROSSINGS_BY_DISTANCE * count },
            round: ordered(f64::INFINITY),
            arrived: Vec::new(),
            scratch: (Vec::new(), Vec::new()),
        }
    }

    /// Takes what the sweep has carried across a piece, from its sites or from the door `entry`.
    pub fn collect(
        &mut self,
        draft: &mut Subdivision,
        piece: Piece,
        entry: Option<Door>,
    ) -> Result<(), Inconsistent> {
        for door in self.pieces.doors(piece).filter(|&door| Some(door) != entry) {
            let mut arrived = std::mem::take(&mut self.arrived);
            profile::read(draft, self.pieces.side(door), &mut arrived)?;
            if let Some(distance) = self.improve(door, &arrived, draft) {
                let state = &mut self.doors[door];
                state.leaving[self.pieces.position(entry.unwrap_or(door))].clone_from(&arrived);
                // A wide door improves many times. Making it wait lets those go on together.
                let line = draft.line(self.pieces.side(door));
                let [from, to] =
                    [line.from, line.to].map(|end| draft.metric().spot(end).estimate());
                let news = match self.by_distance {
                    0 => self.round + 1,
                    _ => ordered(distance + (to - from).length() * state.patience),
                };
                if state.news.is_none_or(|older| news < older) {
                    state.news = Some(news);
                    self.queue.push(Reverse((news, door)));
                }
            }
            self.arrived = arrived;
        }
        draft.clear();
        Ok(())
    }

    /// Lowers the door's best profile. Returns about the least distance at which it did.
    fn improve(&mut self, door: Door, arrived: &[Span], draft: &Subdivision) -> Option<f64> {
        let lower = door.min(self.pieces.back(door));
        let (line, state) = (draft.line(self.pieces.side(lower)), &mut self.doors[lower]);
        let (metric, (spans, sides)) = (draft.metric(), &mut self.scratch);
        spans.clear();
        sides.clear();
        spans.extend(arrived);
        if door != lower {
            reverse(spans, metric.spot(line.to));
        }
        let mut least: Option<f64> = None;
        let mut note = |anchor: Anchor, start: &Spot, end: &Spot| {
            let distance = metric.estimate_arrival(anchor, [start, end]);
            least = Some(least.map_or(distance, |least| least.min(distance)));
        };
        if state.best.is_empty() {
            let starts =
                std::iter::once(metric.spot(line.from)).chain(spans.iter().map(|span| span.end));
            spans.iter().zip(starts).for_each(|(span, start)| note(span.anchor, &start, &span.end));
            (state.best, state.sides) = (spans.clone(), vec![door; spans.len()]);
            return least;
        }
        let mut best = Vec::with_capacity(state.best.len() + 1);
        envelope([&state.best, spans], metric, line, |stretch| {
            let from = if stretch.is_second { &*spans } else { &state.best };
            let anchor = from[stretch.index].anchor;
            if metric.precedes(line, &stretch.start, &stretch.end) {
                if stretch.is_second {
                    note(anchor, &stretch.start, &stretch.end);
                }
                best.push(Span { anchor, end: stretch.end });
                sides.push(if stretch.is_second { door } else { state.sides[stretch.index] });
            }
        });
        if least.is_some() {
            state.best = best;
            state.sides.clone_from(sides);
        }
        least
    }

    /// The next door through which a wavefront enters a piece, with that wavefront in `spans`.
    pub fn next(
        &mut self,
        draft: &Subdivision,
        spans: &mut Vec<Span>,
        scratch: &mut Vec<Span>,
    ) -> Result<Option<Door>, Inconsistent> {
        while let Some(Reverse((news, door))) = self.queue.pop() {
            let entry = self.pieces.back(door);
            if self.doors[door].news.take_if(|latest| *latest == news).is_some()
                && self.pieces.doors(self.pieces.piece_of(entry)).len() > 1
                && self.entering(entry, draft, spans, scratch)
            {
                let patience = &mut self.doors[door].patience;
                *patience = (*patience + 1.0).min(4.0);
                (self.by_distance, self.round) =
                    (self.by_distance.saturating_sub(1), self.round.max(news));
                // Only contradictory decisions can take more rounds.
                if self.round > ordered(f64::INFINITY) + self.doors.len() as i64 {
                    return Err(Inconsistent("the doors do not settle"));
                }
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    /// Whether any path that enters a piece by `door` is the nearest there. If so, `spans` gets
    /// all that enter, so that it covers the door.
    pub fn entering(
        &self,
        door: Door,
        draft: &Subdivision,
        spans: &mut Vec<Span>,
        scratch: &mut Vec<Span>,
    ) -> bool {
        let back = self.pieces.back(door);
        if !self.doors[door.min(back)].sides.contains(&back) {
            return false;
        }
        let line = draft.line(self.pieces.side(back));
        spans.clear();
        for leaving in self.doors[back].leaving.iter().filter(|spans| !spans.is_empty()) {
            if spans.is_empty() {
                spans.extend(leaving);
                continue;
            }
            scratch.clear();
            envelope([spans, leaving], draft.metric(), line, |stretch| {
                let from = if stretch.is_second { leaving } else { &*spans };
                scratch.push(Span { anchor: from[stretch.index].anchor, end: stretch.end });
            });
            std::mem::swap(spans, scratch);
        }
        spans.dedup_by(|later, first| {
            let is_same = later.anchor == first.anchor;
            if is_same {
                first.end = later.end;
            }
            is_same
        });
        true
    }
}
