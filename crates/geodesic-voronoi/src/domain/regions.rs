//! The regions into which walls cut a triangulation.

use std::ops::Range;

use super::mesh::{NONE, next_side, previous_side};
use super::triangulation::Triangulation;

/// A connected set of triangles, with what the caller knows about it.
pub(super) struct Region<T> {
    pub state: T,
    /// Its triangles, as a range of ranks.
    pub ranks: Range<u32>,
}

/// Every triangle, region after region, each in depth-first order from a wall of its outer loop.
pub(super) struct Search {
    /// By rank, the side through which the search entered the triangle.
    pub entries: Vec<u32>,
    /// By triangle, its rank.
    pub ranks: Vec<u32>,
}

/// Visits all regions from the outside in. `cross` sees both sides of every wall: given a side and
/// the state of the region that it bounds, it returns the state beyond.
pub(super) fn explore<T: Copy, E>(
    mesh: &Triangulation,
    outside: T,
    mut cross: impl FnMut(T, u32, u32) -> Result<T, E>,
) -> Result<(Search, Vec<Region<T>>), E> {
    let count = mesh.side_count() as usize / 3;
    let (mut entries, mut ranks) = (Vec::with_capacity(count), vec![NONE; count]);
    let (mut regions, mut stack) = (Vec::new(), Vec::new());
    let mut doors = vec![(mesh.outer_side(), outside)];
    while let Some((door, state)) = doors.pop() {
        if ranks[door as usize / 3] != NONE {
            continue;
        }
        let first = entries.len() as u32;
        stack.push(door);
        while let Some(entry) = stack.pop() {
            let rank = &mut ranks[entry as usize / 3];
            if *rank != NONE {
                continue;
            }
            *rank = entries.len() as u32;
            entries.push(entry);
            let sides = [previous_side(entry), next_side(entry), entry];
            for &side in &sides[..if entry == door { 3 } else { 2 }] {
                let twin = mesh.twin(side);
                if let Some(label) = mesh.wall(side) {
                    let beyond = cross(state, side, label)?;
                    if ranks[twin as usize / 3] == NONE {
                        doors.push((twin, beyond));
                    }
                } else if twin != NONE {
                    stack.push(twin);
                }
            }
        }
        regions.push(Region { state, ranks: first..entries.len() as u32 });
    }
    Ok((Search { entries, ranks }, regions))
}
