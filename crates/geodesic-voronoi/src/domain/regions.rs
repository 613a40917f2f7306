//! The regions into which walls cut a triangulation.

use std::ops::Range;

use crate::handle::{Arena, Handle, filled, handle};
use crate::mesh::{Side, Triangle};
use crate::triangulation::{Label, Triangulation};

handle! {
    /// How many triangles the search had met before this one.
    pub(super) struct Rank
}

/// A connected set of triangles, with what the caller knows about it.
pub(super) struct Region<T> {
    pub state: T,
    /// Its triangles, as a range of ranks.
    pub ranks: Range<usize>,
}

/// The triangles that were met, region after region, each in depth-first order from a wall of its
/// outer loop.
pub(super) struct Search {
    /// In that order, the side through which the search entered the triangle.
    pub entries: Vec<Side>,
    pub ranks: Arena<Triangle, Option<Rank>>,
}

/// Visits all regions from the outside in. `cross` sees both sides of every wall: given the state
/// of the region that it bounds and its label, it returns the state beyond.
pub(super) fn explore<T: Copy, E>(
    mesh: &Triangulation,
    outside: T,
    mut cross: impl FnMut(T, Label) -> Result<T, E>,
) -> Result<(Search, Vec<Region<T>>), E> {
    explore_from(mesh, vec![(mesh.outer_side(), outside)], |state, label| {
        cross(state, label).map(Some)
    })
}

/// The same from these `roots`, the last first. Where `cross` gives no state, the search stops.
pub(super) fn explore_from<T: Copy, E>(
    mesh: &Triangulation,
    mut roots: Vec<(Side, T)>,
    mut cross: impl FnMut(T, Label) -> Result<Option<T>, E>,
) -> Result<(Search, Vec<Region<T>>), E> {
    let count = mesh.sides().len() / 3;
    let (mut entries, mut ranks) = (Vec::with_capacity(count), filled::<Triangle, _>(None, count));
    let (mut regions, mut stack) = (Vec::new(), Vec::new());
    while let Some((root, state)) = roots.pop() {
        if ranks[root.triangle()].is_some() {
            continue;
        }
        let first = entries.len();
        stack.push(root);
        while let Some(entry) = stack.pop() {
            let rank = &mut ranks[entry.triangle()];
            if rank.is_some() {
                continue;
            }
            *rank = Some(Rank::new(entries.len()));
            entries.push(entry);
            let sides = [entry.previous(), entry.next(), entry];
            for &side in &sides[..if entry == root { 3 } else { 2 }] {
                let Some(twin) = mesh.twin(side) else { continue };
                if let Some(label) = mesh.wall(side) {
                    let beyond = cross(state, label)?.filter(|_| ranks[twin.triangle()].is_none());
                    roots.extend(beyond.map(|beyond| (twin, beyond)));
                } else {
                    stack.push(twin);
                }
            }
        }
        regions.push(Region { state, ranks: first..entries.len() });
    }
    Ok((Search { entries, ranks }, regions))
}
