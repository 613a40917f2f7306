//! The part of what an engine leaves behind that is the diagram.

use crate::domain::mesh::NONE;
use crate::subdivision::{HalfEdge, Kind};
use crate::sweep::{Draft, Inconsistent};

/// The half-edges that can be reached from the walls, in the order in which they were made.
/// That is the order of the sweep, which keeps neighbours close together in memory.
pub(super) fn flood(Draft { edges, walls, .. }: &mut Draft) -> Result<Vec<u32>, Inconsistent> {
    let mut seen = vec![false; edges.len()];
    let (mut found, mut waiting) = (vec![false; edges.len()], Vec::new());
    walls.iter().for_each(|&wall| found[wall as usize] = true);
    // Going through the arena in order spares the cache; only what was passed is stacked.
    for cursor in (0..edges.len() as u32).rev() {
        if found[cursor as usize] && !seen[cursor as usize] {
            waiting.push(cursor);
        }
        while let Some(first) = waiting.pop() {
            let mut edge = first;
            while !std::mem::replace(&mut seen[edge as usize], true) {
                let HalfEdge { next, twin, kind, .. } = edges[edge];
                match kind {
                    Kind::Wall => edges[edge].twin = NONE,
                    Kind::Arc | Kind::Ray if edges[twin].twin == edge => {
                        if edges[twin].origin != edges[next].origin {
                            return Err(Inconsistent("the halves of an edge end apart"));
                        }
                        if twin < cursor {
                            found[twin as usize] = true;
                        } else if !seen[twin as usize] {
                            waiting.push(twin);
                        }
                    }
                    _ => return Err(Inconsistent("a face was left unfinished")),
                }
                if edges[next].previous != edge {
                    return Err(Inconsistent("a face leads into a part that was cut off"));
                }
                edge = next;
            }
        }
    }
    let mut live = Vec::with_capacity(seen.iter().filter(|&&seen| seen).count());
    live.extend((0..).zip(seen).filter_map(|(edge, seen)| seen.then_some(edge)));
    Ok(live)
}
