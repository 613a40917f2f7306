//! What has reached each door so far, and the queue of doors whose wavefronts have improved.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pieces::Pieces;
use super::profile::{envelope, reverse};
use crate::geometry::{Anchor, Double, Line, Real, ordered};
use crate::sweep::{Inconsistent, Span, Sweep};

struct Door<T> {
    /// The paths that leave the piece here, by the door through which they entered it. This door's
    /// own place holds those from the piece's sites.
    leaving: [Vec<Span<T>>; 3],
    /// On the door's lower side only: the nearest of all that has come from either side, and for
    /// each span the side from which it leaves.
    best: Vec<Span<T>>,
    sides: Vec<u32>,
    /// The least distance of what has improved since the wavefront last went on.
    news: Option<[i64; 2]>,
    /// How many widths of the door its news wait. It grows each time the wavefront goes on.
    patience: f64,
}

pub(super) struct Doors<'a, T> {
    pieces: &'a Pieces,
    doors: Vec<Door<T>>,
    queue: BinaryHeap<Reverse<([i64; 2], u32)>>,
    /// Only contradictory decisions can use it up.
    budget: u64,
    arrived: Vec<Span<T>>,
    scratch: (Vec<Span<T>>, Vec<u32>),
}

impl<'a, T: Real> Doors<'a, T> {
    pub fn new(pieces: &'a Pieces) -> Self {
        let door = || Door {
            leaving: [const { Vec::new() }; 3],
            best: Vec::new(),
            sides: Vec::new(),
            news: None,
            patience: 0.0,
        };
        let count = u64::from(pieces.door_count());
        Self {
            pieces,
            doors: (0..count).map(|_| door()).collect(),
            queue: BinaryHeap::new(),
            budget: count * (count + pieces.mesh.triangle_count() as u64) + 64,
            arrived: Vec::new(),
            scratch: (Vec::new(), Vec::new()),
        }
    }

    /// Takes what the sweep has carried across a piece, from its sites or from the door `entry`.
    pub fn collect(&mut self, sweep: &mut Sweep<T>, piece: u32, entry: Option<u32>) {
        let doors = self.pieces.doors(piece);
        for door in doors.clone().filter(|&door| Some(door) != entry) {
            let mut arrived = std::mem::take(&mut self.arrived);
            arrived.clear();
            sweep.read_door(self.pieces.side(door), &mut arrived);
            if let Some(distance) = self.improve(door, &arrived, sweep) {
                let state = &mut self.doors[door as usize];
                state.leaving[(entry.unwrap_or(door) - doors.start) as usize].clone_from(&arrived);
                // A wide door improves many times. Making it wait lets those go on together.
                let line = sweep.line(self.pieces.side(door));
                let distance =
                    distance + ((line.to - line.from).rounded().length() * state.patience).into();
                let news = [distance.high, distance.low].map(ordered);
                if state.news.is_none_or(|older| news < older) {
                    state.news = Some(news);
                    self.queue.push(Reverse((news, door)));
                }
            }
            self.arrived = arrived;
        }
        sweep.forget();
    }

    /// Lowers the door's best profile. Returns the least distance at which it did.
    fn improve(&mut self, door: u32, arrived: &[Span<T>], sweep: &Sweep<T>) -> Option<Double> {
        let lower = door.min(self.pieces.back(door));
        let (line, state) = (sweep.line(self.pieces.side(lower)), &mut self.doors[lower as usize]);
        let (spans, sides) = &mut self.scratch;
        spans.clear();
        sides.clear();
        spans.extend(arrived);
        if door != lower {
            reverse(spans);
        }
        let mut least: Option<Double> = None;
        let mut note = |anchor: &Anchor<T>, start: T, end: T| {
            let distance = anchor.distance(line.at(line.position(anchor.at).within(start, end)));
            least = Some(least.filter(|&least| least < distance).unwrap_or(distance));
        };
        if state.best.is_empty() {
            let starts = std::iter::once(T::ZERO).chain(spans.iter().map(|span| span.end));
            spans.iter().zip(starts).for_each(|(span, start)| note(&span.anchor, start, span.end));
            (state.best, state.sides) = (spans.clone(), vec![door; spans.len()]);
            return least;
        }
        let mut best = Vec::with_capacity(state.best.len() + 1);
        envelope([&state.best, spans], &line, |stretch| {
            let from = if stretch.is_second { &*spans } else { &state.best };
            let anchor = from[stretch.index].anchor;
            if stretch.end > stretch.start {
                if stretch.is_second {
                    note(&anchor, stretch.start, stretch.end);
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
        sweep: &Sweep<T>,
        spans: &mut Vec<Span<T>>,
        scratch: &mut Vec<Span<T>>,
    ) -> Result<Option<u32>, Inconsistent> {
        while let Some(Reverse((news, door))) = self.queue.pop() {
            let entry = self.pieces.back(door);
            if self.doors[door as usize].news.take_if(|latest| *latest == news).is_some()
                && self.pieces.doors(self.pieces.piece_of(entry)).len() > 1
                && self.entering(entry, sweep, spans, scratch)
            {
                let patience = &mut self.doors[door as usize].patience;
                *patience = (*patience + 1.0).min(4.0);
                self.budget =
                    self.budget.checked_sub(1).ok_or(Inconsistent("the doors do not settle"))?;
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    /// Whether any path that enters a piece by `door` is the nearest there. If so, `spans` gets
    /// all that enter, so that it covers the door.
    pub fn entering(
        &self,
        door: u32,
        sweep: &Sweep<T>,
        spans: &mut Vec<Span<T>>,
        scratch: &mut Vec<Span<T>>,
    ) -> bool {
        let back = self.pieces.back(door);
        if !self.doors[door.min(back) as usize].sides.contains(&back) {
            return false;
        }
        let line: Line<T> = sweep.line(self.pieces.side(back));
        spans.clear();
        for leaving in self.doors[back as usize].leaving.iter().filter(|spans| !spans.is_empty()) {
            if spans.is_empty() {
                spans.extend(leaving);
                continue;
            }
            scratch.clear();
            envelope([spans, leaving], &line, |stretch| {
                let from = if stretch.is_second { leaving } else { &*spans };
                scratch.push(Span { anchor: from[stretch.index].anchor, end: stretch.end });
            });
            std::mem::swap(spans, scratch);
        }
        spans.dedup_by(|later, first| {
            let is_same = later.anchor.is_same_as(&first.anchor);
            if is_same {
                first.end = later.end;
            }
            is_same
        });
        true
    }
}
