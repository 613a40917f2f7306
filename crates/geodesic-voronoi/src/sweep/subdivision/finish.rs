//! Picks the diagram out of the draft, from among what was cut off.

use super::Subdivision;
use super::record::{HalfEdge, Kind, Record};
use crate::counts::Counts;
use crate::error::Inconsistent;
use crate::handle::{Arena, filled};
use crate::mesh::Side;
use crate::metric::Metric;

/// What an engine hands in.
pub(crate) struct Finished<'i> {
    pub metric: Metric<'i>,
    pub records: Arena<HalfEdge, Record>,
    /// The half-edges of the diagram: walls, and arcs and rays with their twins. They are in the
    /// order of the sweep, which keeps neighbours close together in memory.
    pub live: Vec<HalfEdge>,
    pub counts: Counts,
}

impl<'i> Subdivision<'_, 'i> {
    /// `walls` are the sides that no path crosses.
    pub fn finish(
        mut self,
        walls: impl Iterator<Item = Side>,
    ) -> Result<Finished<'i>, Inconsistent> {
        let chains = std::mem::take(&mut self.chains);
        let mut is_found = filled(false, self.len());
        walls.filter_map(|side| chains[side]).for_each(|chain| is_found[chain.0] = true);
        drop(chains);
        let mut live = self.flood(is_found)?;
        self.split_at_apexes(&mut live)?;
        Ok(Finished { metric: self.metric, records: self.records, live, counts: self.counts })
    }

    /// All half-edges that can be reached from those that are found, each checked on the way.
    fn flood(&self, mut is_found: Arena<HalfEdge, bool>) -> Result<Vec<HalfEdge>, Inconsistent> {
        let (mut is_seen, mut waiting) = (filled::<HalfEdge, _>(false, self.len()), Vec::new());
        // Going through the arena in order spares the cache; only what was passed is stacked.
        for cursor in self.records.keys().rev() {
            if is_found[cursor] && !is_seen[cursor] {
                waiting.push(cursor);
            }
            while let Some(mut edge) = waiting.pop() {
                while !std::mem::replace(&mut is_seen[edge], true) {
                    let Record { next, partner, kind, .. } = self[edge];
                    match (kind, partner) {
                        (Kind::Wall | Kind::Inlet, _) => {}
                        (Kind::Arc | Kind::Ray, Some(twin)) if self[twin].partner == Some(edge) => {
                            if self[twin].origin != self[next].origin {
                                return Err(Inconsistent("the halves of an edge end apart"));
                            }
                            if twin < cursor {
                                is_found[twin] = true;
                            } else if !is_seen[twin] {
                                waiting.push(twin);
                            }
                        }
                        _ => return Err(Inconsistent("a face was left unfinished")),
                    }
                    if self[next].previous != edge {
                        return Err(Inconsistent("a face leads into a part that was cut off"));
                    }
                    edge = next;
                }
            }
        }
        let mut live = Vec::with_capacity(is_seen.iter().filter(|&&is_seen| is_seen).count());
        live.extend(is_seen.into_iter_enumerated().filter_map(|(edge, seen)| seen.then_some(edge)));
        Ok(live)
    }
}
