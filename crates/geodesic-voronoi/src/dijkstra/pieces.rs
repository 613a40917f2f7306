//! Cuts a mesh into trees of triangles with at most three doors each.
//!
//! Without its dead ends that hold no site, the dual graph is a *skeleton* of corridors between
//! junctions. Each corridor gets one door, on its shortest diagonal, where few subcells cross.

use std::ops::Range;

use crate::domain::mesh::{Mesh, NONE, next_side, previous_side};
use crate::sweep::Source;

/// A door is numbered once from each side, piece by piece.
pub(super) struct Pieces {
    /// The pieces one after another, each laid out as the sweep expects. Doors have no twin.
    pub mesh: Mesh,
    /// For each triangle, whether its subtree has a door.
    pub leads_to_door: Vec<bool>,
    /// The first triangle and the first door of each piece, then their numbers.
    starts: Vec<[u32; 2]>,
    doors: Vec<Door>,
}

struct Door {
    side: u32,
    piece: u32,
    back: u32,
}

impl Pieces {
    /// Also returns the sources, renumbered and sorted. With `staggered` offsets each triangle
    /// that holds a site is a piece by itself, since the searches of Merge assume equal starts.
    pub fn new(mesh: &Mesh, sources: &[Source], staggered: bool) -> (Self, Vec<Source>) {
        let mut has_site = vec![false; mesh.triangle_count()];
        for source in sources {
            has_site[source.triangle as usize] = true;
        }
        let is_door = place_doors(mesh, &has_site, staggered);
        let (pieces, new_sides) = Self::lay_out(mesh, &is_door);
        let renumber = |source: &Source| Source {
            triangle: new_sides[3 * source.triangle as usize] / 3,
            ..*source
        };
        let mut sources: Vec<_> = sources.iter().map(renumber).collect();
        sources.sort_by_key(|source| source.triangle);
        (pieces, sources)
    }

    /// Also returns the new number of each side.
    fn lay_out(mesh: &Mesh, is_door: &[bool]) -> (Self, Vec<u32>) {
        let sides = mesh.twins.len();
        let inward = |side: u32| {
            Some(mesh.twin(side)).filter(|&twin| twin != NONE && !is_door[side as usize])
        };
        let children = |entry: u32| [next_side(entry), previous_side(entry)].map(inward);
        let (mut new_sides, mut sizes) = (vec![NONE; sides], vec![0_u32; sides / 3]);
        let (mut old_sides, mut starts) = (Vec::with_capacity(sides), Vec::new());
        let (mut entries, mut doors) = (Vec::new(), Vec::new());
        let roots = (0..sides as u32).filter(|&side| is_door[side as usize]);
        for root in roots.chain((0..sides as u32).find(|&side| mesh.twin(side) == NONE)) {
            if new_sides[root as usize] != NONE {
                continue;
            }
            let piece = starts.len() as u32;
            starts.push([old_sides.len() as u32 / 3, doors.len() as u32]);
            entries.push(root);
            let mut index = 0;
            while let Some(&entry) = entries.get(index) {
                entries.extend(children(entry).into_iter().flatten());
                index += 1;
            }
            while let Some(entry) = entries.pop() {
                let below =
                    children(entry).into_iter().flatten().map(|child| sizes[child as usize / 3]);
                sizes[entry as usize / 3] = 1 + below.sum::<u32>();
            }
            entries.push(root);
            while let Some(entry) = entries.pop() {
                for side in [entry, next_side(entry), previous_side(entry)] {
                    new_sides[side as usize] = old_sides.len() as u32;
                    if is_door[side as usize] {
                        doors.push(Door { side: old_sides.len() as u32, piece, back: NONE });
                    }
                    old_sides.push(side);
                }
                let mut children = children(entry);
                children.sort_by_key(|child| child.map(|side| sizes[side as usize / 3]));
                entries.extend(children.into_iter().flatten());
            }
        }
        starts.push([sides as u32 / 3, doors.len() as u32]);
        for door in 0..doors.len() {
            let back = new_sides[mesh.twin(old_sides[doors[door].side as usize]) as usize];
            doors[door].back = doors.partition_point(|door| door.side < back) as u32;
        }
        let mesh = Mesh {
            origins: old_sides.iter().map(|&side| mesh.origin(side)).collect(),
            twins: (old_sides
                .iter()
                .map(|&side| inward(side).map_or(NONE, |twin| new_sides[twin as usize])))
            .collect(),
            ..Mesh::default()
        };
        let mut leads_to_door = vec![false; sides / 3];
        for door in &doors {
            let mut side = door.side;
            while side != NONE && !std::mem::replace(&mut leads_to_door[side as usize / 3], true) {
                side = mesh.twin(side / 3 * 3);
            }
        }
        (Self { mesh, leads_to_door, starts, doors }, new_sides)
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn root(&self, piece: u32) -> u32 {
        self.starts[piece as usize][0]
    }

    /// The first piece that starts in the second half of the triangles, or else the count.
    pub fn middle(&self) -> u32 {
        let half = self.mesh.triangle_count() as u32 / 2;
        self.starts.partition_point(|start| start[0] < half) as u32
    }

    pub fn sources<'a>(&self, piece: u32, all: &'a [Source]) -> &'a [Source] {
        let [start, end] = [piece, piece + 1]
            .map(|piece| all.partition_point(|source| source.triangle < self.root(piece)));
        &all[start..end]
    }

    pub fn doors(&self, piece: u32) -> Range<u32> {
        self.starts[piece as usize][1]..self.starts[piece as usize + 1][1]
    }

    pub fn door_count(&self) -> u32 {
        self.doors.len() as u32
    }

    pub fn side(&self, door: u32) -> u32 {
        self.doors[door as usize].side
    }

    pub fn piece_of(&self, door: u32) -> u32 {
        self.doors[door as usize].piece
    }

    /// The same door from the other side.
    pub fn back(&self, door: u32) -> u32 {
        self.doors[door as usize].back
    }
}

/// For each triangle, the number of its neighbours in the skeleton, or `None` if it is not in it.
fn skeleton(mesh: &Mesh, has_site: &[bool]) -> Vec<Option<u8>> {
    let degree = |twins: &[u32]| Some(twins.iter().filter(|&&twin| twin != NONE).count() as u8);
    let mut degrees: Vec<_> = mesh.twins.chunks_exact(3).map(degree).collect();
    for mut triangle in 0..degrees.len() {
        while degrees[triangle] == Some(1) && !has_site[triangle] {
            degrees[triangle] = None;
            let neighbours = mesh.twins[3 * triangle..][..3].iter().filter(|&&twin| twin != NONE);
            let Some(next) =
                neighbours.map(|&twin| twin as usize / 3).find(|&next| degrees[next].is_some())
            else {
                break;
            };
            (triangle, degrees[next]) = (next, degrees[next].map(|degree| degree - 1));
        }
    }
    degrees
}

/// For each side, whether it is a door.
fn place_doors(mesh: &Mesh, has_site: &[bool], staggered: bool) -> Vec<bool> {
    let degrees = skeleton(mesh, has_site);
    let is_alone = |side: u32| staggered && has_site[side as usize / 3];
    let is_corridor = |side: u32| degrees[side as usize / 3] == Some(2) && !is_alone(side);
    let in_skeleton = |side: u32| side != NONE && degrees[side as usize / 3].is_some();
    let length = |side: u32| {
        let along = mesh.corner(mesh.origin(side)) - mesh.corner(mesh.origin(next_side(side)));
        along.x * along.x + along.y * along.y
    };
    let mut is_door = vec![false; mesh.twins.len()];
    let mut cut = |side: u32| {
        is_door[side as usize] = true;
        is_door[mesh.twin(side) as usize] = true;
    };
    let diagonals = (0..mesh.twins.len() as u32).filter(|&side| mesh.twin(side) != NONE);
    diagonals.clone().filter(|&side| is_alone(side)).for_each(&mut cut);

    let links = diagonals.filter(|&side| in_skeleton(side) && in_skeleton(mesh.twin(side)));
    // A skeleton with no junction is one ring, and any link of it will do as a start.
    let ring = links.clone().next().filter(|_| links.clone().all(is_corridor));
    for start in links.filter(|&side| !is_corridor(side)).chain(ring) {
        let (mut side, mut shortest) = (start, start);
        while let entry = mesh.twin(side)
            && is_corridor(entry)
            && entry / 3 != start / 3
        {
            let onward = next_side(entry);
            side = if in_skeleton(mesh.twin(onward)) { onward } else { previous_side(entry) };
            if length(side) < length(shortest) {
                shortest = side;
            }
        }
        // Each corridor is walked from both ends.
        let end = mesh.twin(side);
        if ring.is_some() || start < end && !is_alone(start) && !is_alone(end) {
            cut(shortest);
        }
    }
    is_door
}
