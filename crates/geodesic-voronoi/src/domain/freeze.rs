//! Turns the regions inside the shape into the meshes that the engines read.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::parts::{Part, Parts, Wall};
use super::regions::Search;
use crate::handle::{Arena, Handle, filled};
use crate::mesh::{Corner, Mesh, Side, Triangle};
use crate::triangulation::{Node, Triangulation};

/// Fewer triangles or corners than this are not worth a second thread.
const BATCH: usize = 8192;

type Twins = Arena<Side, Option<Side>>;

pub(super) fn freeze(
    mut source: Triangulation,
    search: &Search,
    regions: &[Range<usize>],
) -> Parts {
    source.sever_walls();
    let (mut parts, mut nodes) = (Parts::default(), Arena::with_capacity(regions.len()));
    let mut corners_at = filled::<Node, _>(0_u8, source.node_count());
    let mut fans = filled(Fan::None, source.node_count());
    for region in regions {
        let (entries, twins) = lay_out(&source, search, region.clone());
        let sides = (0..twins.len()).into_par_iter().with_min_len(3 * BATCH).map(Side::new);
        let node_at = |side: Side| source.origin(turned(entries[side.triangle()], side.position()));
        let origins: Arena<Side, _> = sides.map(node_at).collect::<Vec<_>>().into();
        drop(entries);
        let (mut mesh, wall_sides) = number_corners(twins, &origins, &mut fans);
        let walls = wall_sides.raw.par_iter().with_min_len(BATCH);
        let (of_corners, points): (Vec<_>, Vec<_>) =
            walls.map(|&side| (origins[side], source.point(origins[side]))).unzip();
        mesh.corners = points.into();
        for &node in &of_corners {
            (corners_at[node], fans[node]) = (corners_at[node].saturating_add(1), Fan::None);
        }
        nodes.push(of_corners.into());
        parts.meshes.push(mesh);
        parts.wall_sides.push(wall_sides);
    }
    find_contacts(&mut parts, &nodes, &corners_at);
    parts
}

/// The side `steps` places counterclockwise from `side` in its triangle.
fn turned(side: Side, steps: usize) -> Side {
    side.triangle().root_side().plus((side.position() + steps) % 3)
}

/// Orders a region's triangles depth-first with the larger subtree first. Returns for each the
/// side of `source` that becomes its first, and the twins of the new sides.
fn lay_out(
    source: &Triangulation,
    search: &Search,
    region: Range<usize>,
) -> (Arena<Triangle, Side>, Twins) {
    let found = &search.entries[region.clone()];
    // The twins in the numbering of the search, in which a parent comes before its children.
    let across = |side: Side| {
        let twin = source.twin(side)?;
        let rank = search.ranks[twin.triangle()]?.index() - region.start;
        Some(Side::new(3 * rank + (twin.position() + 3 - found[rank].position()) % 3))
    };
    let ahead = found
        .par_iter()
        .with_min_len(BATCH)
        .map(|&entry| [across(entry.next()), across(entry.previous())]);
    let ahead: Arena<Triangle, _> = ahead.collect::<Vec<_>>().into();
    // Any other neighbour is reached a second way, around a hole.
    let child = |twin: Option<Side>| twin.filter(|twin| twin.is_root()).map(Side::triangle);

    // A triangle's slot holds the size of its subtree until its parent gives it its place.
    let mut slots = filled::<Triangle, u32>(0, found.len());
    let size = |slots: &Arena<Triangle, u32>, twin| child(twin).map_or(0, |child| slots[child]);
    for (rank, &[right, left]) in ahead.iter_enumerated().rev() {
        slots[rank] = 1 + size(&slots, right) + size(&slots, left);
    }
    slots[Triangle::new(0)] = 0;
    let (mut entries, mut twins) = (filled(found[0], found.len()), filled(None, 3 * found.len()));
    for (rank, &neighbours) in ahead.iter_enumerated() {
        let place = Triangle::new(slots[rank] as usize);
        entries[place] = found[rank.index()];
        let (right, left) = (size(&slots, neighbours[0]), size(&slots, neighbours[1]));
        let skips = if right >= left { [0, right] } else { [left, 0] };
        for k in 0..2 {
            let Some(twin) = neighbours[k] else { continue };
            if twin.is_root() {
                slots[twin.triangle()] = slots[rank] + 1 + skips[k];
            } else if twin.triangle() > rank {
                continue;
            }
            let twin = Side::new(3 * slots[twin.triangle()] as usize + twin.position());
            let side = place.root_side().plus(k + 1);
            (twins[side], twins[twin]) = (Some(twin), Some(side));
        }
    }
    (entries, twins)
}

/// What one region has at a node.
#[derive(Clone, Copy, PartialEq)]
enum Fan {
    None,
    /// One fan, from which this wall starts.
    Before(Side),
    /// One fan, which has its number.
    Numbered(Corner),
    Several,
}

/// Follows each boundary loop from fan to fan, and walks through a fan only where its node has
/// several. Returns a mesh that lacks only its coordinates, and the side along each wall.
fn number_corners(
    twins: Twins,
    nodes: &Arena<Side, Node>,
    fans: &mut Arena<Node, Fan>,
) -> (Mesh, Arena<Corner, Side>) {
    let sides = || (0..twins.len()).into_par_iter().with_min_len(3 * BATCH).map(Side::new);
    let walls: Vec<_> = sides().filter(|&side| twins[side].is_none()).collect();
    for &wall in &walls {
        let fan = &mut fans[nodes[wall]];
        *fan = if *fan == Fan::None { Fan::Before(wall) } else { Fan::Several };
    }
    let (count, mut wall_sides) = (walls.len(), Arena::with_capacity(walls.len()));
    let (mut loop_starts, mut at_shared) = (vec![wall_sides.next_key()], FxHashMap::default());
    for mut wall in walls {
        loop {
            match &mut fans[nodes[wall]] {
                fan @ Fan::Before(_) => *fan = Fan::Numbered(wall_sides.push_and_get_key(wall)),
                Fan::Several if !at_shared.contains_key(&wall) => {
                    let fan = std::iter::successors(Some(wall), |&side| twins[side.previous()]);
                    at_shared.extend(fan.zip(std::iter::repeat(wall_sides.push_and_get_key(wall))));
                }
                _ => break,
            }
            wall = wall.next();
            match fans[nodes[wall]] {
                Fan::Before(next) => wall = next,
                _ => {
                    while let Some(twin) = twins[wall] {
                        wall = twin.next();
                    }
                }
            }
        }
        if loop_starts.last() != Some(&wall_sides.next_key()) {
            loop_starts.push(wall_sides.next_key());
        }
        if wall_sides.len() == count {
            break;
        }
    }
    let corner = |side: Side| match fans[nodes[side]] {
        Fan::Numbered(corner) => corner,
        _ => at_shared[&side],
    };
    let origins = sides().map(corner).collect::<Vec<_>>().into();
    (Mesh { corners: Arena::new(), loop_starts, origins, twins }, wall_sides)
}

/// `nodes` holds, for each part, the triangulation's node at each corner.
fn find_contacts(
    parts: &mut Parts,
    nodes: &Arena<Part, Arena<Corner, Node>>,
    corners_at: &Arena<Node, u8>,
) {
    let (mut corners, mut walls) = (Vec::new(), Vec::new());
    for (part, mesh) in parts.meshes.iter_enumerated() {
        for Range { start, end } in mesh.loops() {
            for corner in start.up_to(end) {
                let next = if corner.plus(1) == end { start } else { corner.plus(1) };
                let [from, to] = [corner, next].map(|corner| nodes[part][corner]);
                let [shared_from, shared_to] = [from, to].map(|node| corners_at[node] > 1);
                if shared_from {
                    corners.push(([from; 2], Wall { part, corner }));
                }
                // A wall of no width has two corners at one end, unless it stands alone.
                if shared_from || shared_to || start.plus(2) == end {
                    walls.push(([from.min(to), from.max(to)], Wall { part, corner }));
                }
            }
        }
    }
    (parts.shared_corners, parts.shared_walls) = (cycles(corners), cycles(walls));
}

/// Pairs each wall with the next that has the same key, in a cycle. Those that are alone are left out.
fn cycles(mut keyed: Vec<([Node; 2], Wall)>) -> Vec<[Wall; 2]> {
    keyed.sort_unstable();
    let groups = keyed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
    let mut pairs: Vec<_> = groups
        .flat_map(|group| (0..group.len()).map(|k| [group[k].1, group[(k + 1) % group.len()].1]))
        .collect();
    pairs.sort_unstable();
    pairs
}
