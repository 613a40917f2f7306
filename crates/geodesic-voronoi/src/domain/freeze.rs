//! Turns the regions inside the shape into the meshes that the engines read.

use std::ops::Range;

use super::bounds::Bounds;
use super::frame::ROUNDING;
use super::mesh::{Mesh, NONE, next_side, previous_side};
use super::regions::Search;
use super::triangulation::Triangulation;

/// A corner of some part, or the wall that starts there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    pub part: u32,
    pub index: u32,
}

/// The meshes, and the places where they meet themselves or each other with no way through.
#[derive(Default)]
pub(super) struct Parts {
    pub meshes: Vec<Mesh>,
    /// For each part, the side along each wall.
    pub wall_sides: Vec<Vec<u32>>,
    /// Each corner that shares its point, with the next one there, in a cycle. Sorted.
    pub shared_corners: Vec<(Corner, Corner)>,
    /// Each wall of no width, with the wall on its back. Sorted.
    pub shared_walls: Vec<(Corner, Corner)>,
    /// If there are barriers, how far from its input a wall may have come to lie.
    pub snapped: Option<f64>,
}

pub(super) fn freeze(mut source: Triangulation, search: &Search, regions: &[Range<u32>]) -> Parts {
    source.sever_walls();
    let mut parts = Parts::default();
    let mut corners_at = vec![0_u8; source.points.len()];
    let mut vertices = Vec::with_capacity(regions.len());
    for region in regions {
        let (entries, twins) = lay_out(&source, search, region.clone());
        let vertex_at = |side: u32| source.origin(turned(entries[side as usize / 3], side % 3));
        let (mut mesh, wall_sides) = number_corners(twins);
        let of_corners: Vec<u32> = wall_sides.iter().map(|&side| vertex_at(side)).collect();
        mesh.corners = of_corners.iter().map(|&vertex| source.point(vertex)).collect();
        for &vertex in &of_corners {
            corners_at[vertex as usize] = corners_at[vertex as usize].saturating_add(1);
        }
        vertices.push(of_corners);
        parts.meshes.push(mesh);
        parts.wall_sides.push(wall_sides);
    }
    parts.find_contacts(&vertices, &corners_at);
    parts
}

/// The side `steps` places counterclockwise from `side` in its triangle.
fn turned(side: u32, steps: u32) -> u32 {
    side - side % 3 + (side + steps) % 3
}

/// Orders a region's triangles depth-first with the larger subtree first. Returns for each the
/// side of `source` that becomes its first, and the twins of the new sides.
fn lay_out(source: &Triangulation, search: &Search, region: Range<u32>) -> (Vec<u32>, Vec<u32>) {
    let found = &search.entries[region.start as usize..region.end as usize];
    // The twins in the numbering of the search, in which a parent comes before its children.
    let across = |side: u32| {
        let twin = source.twin(side);
        if twin == NONE {
            return NONE;
        }
        let rank = search.ranks[twin as usize / 3] - region.start;
        3 * rank + (twin + 3 - found[rank as usize] % 3) % 3
    };
    let ahead: Vec<[u32; 2]> = found
        .iter()
        .map(|&entry| [across(next_side(entry)), across(previous_side(entry))])
        .collect();
    // Any other neighbour is reached a second way, around a hole.
    let is_child = |twin: u32| twin != NONE && twin.is_multiple_of(3);

    // A triangle's slot holds the size of its subtree until its parent gives it its place.
    let mut slots = vec![0; found.len()];
    let size = |slots: &[u32], twin: u32| if is_child(twin) { slots[twin as usize / 3] } else { 0 };
    for (rank, &[right, left]) in ahead.iter().enumerate().rev() {
        slots[rank] = 1 + size(&slots, right) + size(&slots, left);
    }
    slots[0] = 0;
    let (mut entries, mut twins) = (vec![0; found.len()], vec![NONE; 3 * found.len()]);
    for (rank, &neighbours) in ahead.iter().enumerate() {
        let place = slots[rank];
        entries[place as usize] = found[rank];
        let (right, left) = (size(&slots, neighbours[0]), size(&slots, neighbours[1]));
        let skips = if right >= left { [0, right] } else { [left, 0] };
        for ((twin, skip), side) in neighbours.into_iter().zip(skips).zip(3 * place + 1..) {
            if is_child(twin) {
                slots[twin as usize / 3] = place + 1 + skip;
            } else if twin as usize / 3 > rank {
                continue;
            }
            let twin = 3 * slots[twin as usize / 3] + twin % 3;
            twins[side as usize] = twin;
            twins[twin as usize] = side;
        }
    }
    (entries, twins)
}

/// Follows each boundary loop from fan to fan. Returns a mesh that lacks only its coordinates,
/// and the side along each wall.
fn number_corners(twins: Vec<u32>) -> (Mesh, Vec<u32>) {
    let mut origins = vec![NONE; twins.len()];
    let mut wall_sides = Vec::with_capacity(twins.len() / 3 + 2);
    let mut loop_starts = vec![0];
    for first in 0..twins.len() as u32 {
        if twins[first as usize] != NONE || origins[first as usize] != NONE {
            continue;
        }
        // Start at the side that follows the wall before `first`, so that its fan is met whole.
        let mut side = first;
        while twins[previous_side(side) as usize] != NONE {
            side = twins[previous_side(side) as usize];
        }
        while origins[side as usize] == NONE {
            origins[side as usize] = wall_sides.len() as u32;
            side = next_side(match twins[side as usize] {
                NONE => {
                    wall_sides.push(side);
                    side
                }
                twin => twin,
            });
        }
        loop_starts.push(wall_sides.len() as u32);
    }
    (Mesh { corners: Vec::new(), loop_starts, origins, twins }, wall_sides)
}

impl Parts {
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.meshes.iter().flat_map(|mesh| &mesh.corners).copied())
    }

    /// How far from a wall a point may be and still count as on it.
    pub fn slack(&self) -> f64 {
        self.snapped.unwrap_or(ROUNDING)
    }

    /// `vertices` holds, for each part, the triangulation's vertex at each corner.
    fn find_contacts(&mut self, vertices: &[Vec<u32>], corners_at: &[u8]) {
        let (mut corners, mut walls) = (Vec::new(), Vec::new());
        for (part, (mesh, vertices)) in (0..).zip(self.meshes.iter().zip(vertices)) {
            for ends in mesh.loop_starts.windows(2) {
                for index in ends[0]..ends[1] {
                    let next = if index + 1 == ends[1] { ends[0] } else { index + 1 };
                    let [from, to] = [index, next].map(|corner| vertices[corner as usize]);
                    let [shared_from, shared_to] = [from, to].map(|v| corners_at[v as usize] > 1);
                    if shared_from {
                        corners.push(([from; 2], Corner { part, index }));
                    }
                    // A wall of no width has two corners at one end, unless it stands alone.
                    if shared_from || shared_to || ends[1] - ends[0] == 2 {
                        walls.push(([from.min(to), from.max(to)], Corner { part, index }));
                    }
                }
            }
        }
        self.shared_corners = cycles(corners);
        self.shared_walls = cycles(walls);
    }
}

/// Links the corners that have the same key in a cycle, and leaves out those that are alone.
fn cycles(mut keyed: Vec<([u32; 2], Corner)>) -> Vec<(Corner, Corner)> {
    keyed.sort_unstable();
    let groups = keyed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
    let mut links: Vec<_> = groups
        .flat_map(|group| (0..group.len()).map(|k| (group[k].1, group[(k + 1) % group.len()].1)))
        .collect();
    links.sort_unstable();
    links
}

/// The corner that `links` pairs with `corner`.
pub(super) fn linked(links: &[(Corner, Corner)], corner: Corner) -> Option<Corner> {
    links.binary_search_by_key(&corner, |link| link.0).ok().map(|found| links[found].1)
}
