//! The order in which pieces pass on their news.
//!
//! They go in *batches* of the nearest, for which we have no bound. If that takes too long they go
//! in *rounds*, as in Bellman and Ford's method: each piece that has news goes once, and what it
//! causes waits for the next round. A shortest path crosses no door twice, so D doors take D rounds
//! at most.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pieces::Piece;
use crate::error::Inconsistent;
use crate::geometry::ordered;
use crate::handle::{Arena, filled};

/// So many crossings for each door go in order of distance. Ordinary input takes under two.
const CROSSINGS_BY_DISTANCE: usize = 16;

/// A batch takes one in so many of the pieces that wait. More would overtake the rest.
const SHARE_OF_BATCH: usize = 6;

/// The turn of the pieces that have sites.
const FIRST: i64 = i64::MIN;

pub(super) struct Queue {
    /// A distance or a round. Rounds are numbered above all distances.
    turns: Arena<Piece, Option<i64>>,
    /// An entry that is not its piece's turn is void.
    heap: BinaryHeap<Reverse<(i64, Piece)>>,
    waiting: usize,
    /// The crossings that are left before rounds begin.
    by_distance: usize,
    round: i64,
    last_round: i64,
}

impl Queue {
    /// The last resort goes `in_rounds` from the start.
    pub fn new(pieces: usize, doors: usize, in_rounds: bool) -> Self {
        let round = ordered(f64::INFINITY);
        Self {
            turns: filled(None, pieces),
            heap: BinaryHeap::new(),
            waiting: 0,
            by_distance: if in_rounds { 0 } else { CROSSINGS_BY_DISTANCE * doors },
            round,
            last_round: round + doors as i64 + 1,
        }
    }

    pub fn start(&mut self, piece: Piece) {
        self.schedule(piece, FIRST);
    }

    /// The piece has news that are to go on at this `distance`.
    pub fn notify(&mut self, piece: Piece, distance: f64) {
        let turn = if self.by_distance == 0 { self.round + 1 } else { ordered(distance) };
        self.schedule(piece, turn);
    }

    fn schedule(&mut self, piece: Piece, turn: i64) {
        if self.turns[piece].is_none_or(|older| turn < older) {
            self.waiting += usize::from(self.turns[piece].replace(turn).is_none());
            self.heap.push(Reverse((turn, piece)));
        }
    }

    /// The pieces that go next, side by side. The first batch has all that were started, and only
    /// the last is empty.
    pub fn next_batch(&mut self) -> Result<Vec<Piece>, Inconsistent> {
        let (mut batch, mut last) = (Vec::new(), None);
        let size = self.waiting.div_ceil(SHARE_OF_BATCH);
        while let Some(&Reverse((turn, piece))) = self.heap.peek() {
            let is_full = match last {
                None => false,
                Some(FIRST) => turn != FIRST,
                Some(_) => batch.len() >= size || turn > self.round,
            };
            if is_full {
                break;
            }
            self.heap.pop();
            if self.turns[piece].take_if(|own| *own == turn).is_some() {
                (self.round, last) = (self.round.max(turn), Some(turn));
                batch.push(piece);
            }
        }
        self.waiting -= batch.len();
        self.by_distance = self.by_distance.saturating_sub(batch.len());
        // Only contradictory decisions can take more rounds.
        (self.round <= self.last_round)
            .then_some(())
            .ok_or(Inconsistent("the doors do not settle"))?;
        batch.sort_unstable();
        Ok(batch)
    }
}
