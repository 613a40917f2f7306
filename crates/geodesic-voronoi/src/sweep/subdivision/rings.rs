//! Picks the diagram out of the draft, from among what was cut off.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::Subdivision;
use super::record::{HalfEdge, Kind, Record};
use crate::error::Inconsistent;
use crate::handle::{Handle, filled};

/// Fewer half-edges than this are not worth a second thread.
pub(super) const BATCH: usize = 1 << 14;

/// The half-edges of a diagram, face after face and each counterclockwise. The faces are in the
/// order of the sweep, which keeps neighbours close together in memory.
pub(crate) struct Rings {
    pub edges: Vec<HalfEdge>,
    /// Where each face starts, then the number of half-edges.
    pub starts: Vec<u32>,
}

impl Rings {
    pub fn face(&self, index: usize) -> Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    /// Tells the place of each of the `edges` among them. The draft has `count` half-edges.
    pub fn places(&self, count: usize) -> impl Fn(HalfEdge) -> Option<usize> + Sync + use<> {
        let places: Vec<_> =
            (0..count).into_par_iter().with_min_len(BATCH).map(|_| AtomicU32::new(0)).collect();
        let edges = self.edges.par_iter().enumerate().with_min_len(BATCH);
        edges.for_each(|(place, edge)| places[edge.index()].store(place as u32 + 1, Relaxed));
        move |edge| (places[edge.index()].load(Relaxed) as usize).checked_sub(1)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unknown,
    Found,
    Listed,
}

impl Subdivision<'_, '_> {
    /// All faces that can be reached from the walls and the open seams.
    pub fn rings(&self) -> Result<Rings, Inconsistent> {
        let mut marks = filled::<HalfEdge, _>(Mark::Unknown, self.len());
        let on_seams = self.open_seams.values().map(|chain| &chain.0);
        self.walls.iter().chain(on_seams).for_each(|&link| marks[link] = Mark::Found);
        let (mut edges, mut starts, mut waiting) =
            (Vec::with_capacity(self.len()), vec![0], Vec::new());
        // Going through the arena in order spares the cache; only what was passed is stacked.
        for cursor in self.records.keys().rev() {
            let mut found = (marks[cursor] == Mark::Found).then_some(cursor);
            while let Some(mut edge) = found.take().or_else(|| waiting.pop()) {
                if marks[edge] == Mark::Listed {
                    continue;
                }
                while std::mem::replace(&mut marks[edge], Mark::Listed) != Mark::Listed {
                    let Record { next, partner, kind, .. } = self[edge];
                    match (kind, partner) {
                        (Kind::Wall | Kind::Inlet, _) => {}
                        (Kind::Arc | Kind::Ray, Some(twin)) if marks[twin] != Mark::Unknown => {}
                        (Kind::Arc | Kind::Ray, Some(twin)) => {
                            marks[twin] = Mark::Found;
                            waiting.extend((twin > cursor).then_some(twin));
                        }
                        _ => return Err(Inconsistent("a face was left unfinished")),
                    }
                    if self[next].previous != edge {
                        return Err(Inconsistent("a face leads into a part that was cut off"));
                    }
                    edges.push(std::mem::replace(&mut edge, next));
                }
                starts.push(edges.len() as u32);
            }
        }
        Ok(Rings { edges, starts })
    }
}
