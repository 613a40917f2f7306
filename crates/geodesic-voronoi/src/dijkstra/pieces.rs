//! Cuts a mesh into trees of triangles with at most three doors each.
//!
//! Without its dead ends, the dual graph is a *skeleton* of corridors between
//! junctions. Each corridor gets one door, on its shortest diagonal, where few subcells cross.

use std::ops::Range;

use super::profile::Span;
use crate::handle::{Arena, Handle, filled, handle};
use crate::mesh::{Forest, Mesh, Side, Triangle};
use crate::sweep::Source;

handle! {
    /// A tree of triangles between doors.
    pub(super) struct Piece
}

handle! {
    /// A diagonal between pieces, as one of them sees it. They are numbered piece by piece.
    pub(super) struct Door
}

pub(super) struct Pieces {
    /// The pieces one after another, each laid out as the sweep expects. Doors have no twin.
    mesh: Mesh,
    /// In the order of that mesh's triangles.
    sources: Vec<Source>,
    /// In the order of its sides.
    emitters: Vec<(Side, Span)>,
    leads_to_door: Arena<Triangle, bool>,
    /// The first triangle and the first door of each piece, then the ends of both.
    starts: Arena<Piece, (Triangle, Door)>,
    doors: Arena<Door, Doorway>,
}

/// The triangles that are pieces by themselves.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alone {
    None,
    /// For sites that start at different times, since the searches of Merge assume equal starts.
    WithSites,
    All,
}

struct Doorway {
    side: Side,
    piece: Piece,
    back: Door,
}

impl Pieces {
    pub fn new(
        mesh: &Mesh,
        sources: &[Source],
        mut emitters: Vec<(Side, Span)>,
        alone: Alone,
    ) -> Self {
        let mut is_kept = filled(alone == Alone::All, mesh.triangle_count());
        // A simple polygon would otherwise be one piece, and this engine no check on the other.
        if alone != Alone::None || mesh.is_simple() {
            sources.iter().for_each(|source| is_kept[source.triangle] = true);
        }
        let is_door = place_doors(mesh, &is_kept, alone != Alone::None);
        let inward = |side: Side| mesh.twin(side).filter(|_| !is_door[side]);
        let roots = mesh.sides().filter(|&side| is_door[side]);
        let wall = mesh.sides().find(|&side| mesh.twin(side).is_none());
        let forest = mesh.forest(roots.chain(wall), inward);
        let sources = Source::in_forest(sources, &forest);
        let Forest { mesh: cut, firsts, old_sides, new_sides } = forest;

        emitters.iter_mut().for_each(|(side, _)| *side = new_sides[*side]);
        emitters.sort_unstable_by_key(|&(side, _)| side);
        let (mut starts, mut doors) = (Arena::new(), Arena::new());
        for ends in firsts.windows(2) {
            let piece = starts.push_and_get_key((ends[0], doors.next_key()));
            let sides = ends[0].root_side().up_to(ends[1].root_side());
            for side in sides.filter(|&side| is_door[old_sides[side]]) {
                doors.push(Doorway { side, piece, back: doors.next_key() });
            }
        }
        starts.push((Triangle::new(mesh.triangle_count()), doors.next_key()));
        for door in doors.keys() {
            let back = mesh.twin(old_sides[doors[door].side]).map(|twin| new_sides[twin]);
            doors[door].back = doors.partition_point(|door| Some(door.side) < back);
        }
        let mesh = cut;
        let mut leads_to_door = filled(false, mesh.triangle_count());
        for door in &doors {
            let mut next = Some(door.side.triangle());
            while let Some(triangle) = next.filter(|&triangle| !leads_to_door[triangle]) {
                (leads_to_door[triangle], next) = (true, mesh.parent(triangle));
            }
        }
        Self { mesh, sources, emitters, leads_to_door, starts, doors }
    }

    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// For each triangle, whether its subtree has a door.
    pub fn leads_to_door(&self) -> &Arena<Triangle, bool> {
        &self.leads_to_door
    }

    pub fn all(&self) -> Range<Piece> {
        Piece::new(0)..Piece::new(self.starts.len() - 1)
    }

    pub fn root(&self, piece: Piece) -> Triangle {
        self.starts[piece].0
    }

    /// The first piece that starts in the second half of the triangles, or else the end of all.
    pub fn middle(&self) -> Piece {
        let half = Triangle::new(self.mesh.triangle_count() / 2);
        self.starts.partition_point(|start| start.0 < half)
    }

    pub fn sources(&self, piece: Piece) -> &[Source] {
        let [start, end] = [piece, piece.plus(1)]
            .map(|piece| self.sources.partition_point(|source| source.triangle < self.root(piece)));
        &self.sources[start..end]
    }

    pub fn emitters(&self, piece: Piece) -> &[(Side, Span)] {
        let [start, end] = [piece, piece.plus(1)].map(|piece| {
            self.emitters.partition_point(|(side, _)| side.triangle() < self.root(piece))
        });
        &self.emitters[start..end]
    }

    pub fn doors(&self, piece: Piece) -> impl ExactSizeIterator<Item = Door> + use<> {
        self.starts[piece].1.up_to(self.starts[piece.plus(1)].1)
    }

    pub fn all_doors(&self) -> impl ExactSizeIterator<Item = Door> + use<> {
        Door::new(0).up_to(self.doors.next_key())
    }

    /// The place of a door among those of its piece.
    pub fn position(&self, door: Door) -> usize {
        door.index() - self.starts[self.piece_of(door)].1.index()
    }

    pub fn side(&self, door: Door) -> Side {
        self.doors[door].side
    }

    pub fn piece_of(&self, door: Door) -> Piece {
        self.doors[door].piece
    }

    /// The same door from the other side.
    pub fn back(&self, door: Door) -> Door {
        self.doors[door].back
    }
}

/// For each triangle, the number of its neighbours in the skeleton, or `None` if it is not in it.
fn skeleton(mesh: &Mesh, is_kept: &Arena<Triangle, bool>) -> Arena<Triangle, Option<u8>> {
    let neighbours =
        |triangle: Triangle| triangle.sides().into_iter().filter_map(|side| mesh.beyond(side));
    let mut degrees: Arena<Triangle, _> =
        mesh.triangles().map(|triangle| Some(neighbours(triangle).count() as u8)).collect();
    for mut triangle in mesh.triangles() {
        while degrees[triangle] == Some(1) && !is_kept[triangle] {
            degrees[triangle] = None;
            let Some(next) = neighbours(triangle).find(|&next| degrees[next].is_some()) else {
                break;
            };
            (triangle, degrees[next]) = (next, degrees[next].map(|degree| degree - 1));
        }
    }
    degrees
}

/// For each side, whether it is a door.
pub(crate) fn place_doors(
    mesh: &Mesh,
    is_kept: &Arena<Triangle, bool>,
    sites_are_alone: bool,
) -> Arena<Side, bool> {
    let degrees = skeleton(mesh, is_kept);
    let is_alone = |side: Side| sites_are_alone && is_kept[side.triangle()];
    let is_corridor = |side: Side| degrees[side.triangle()] == Some(2) && !is_alone(side);
    let in_skeleton = |side: Side| degrees[side.triangle()].is_some();
    // A diagonal goes by the side by which one leaves a triangle, and that by which one enters.
    let diagonal = |side: Side| Some([side, mesh.twin(side)?]);
    let is_joint = |&[exit, entry]: &[Side; 2]| in_skeleton(exit) && in_skeleton(entry);
    let length = |[side, _]: [Side; 2]| {
        let [from, to] = mesh.ends(side).map(|corner| mesh.corner(corner));
        (from - to).x.powi(2) + (from - to).y.powi(2)
    };
    let mut is_door = filled(false, mesh.twins.len());
    let mut cut = |sides: [Side; 2]| sides.into_iter().for_each(|side| is_door[side] = true);
    mesh.sides().filter(|&side| is_alone(side)).filter_map(diagonal).for_each(&mut cut);

    let joints = mesh.sides().filter_map(diagonal).filter(is_joint);
    // A skeleton with no junction is one ring, and any joint of it will do as a start.
    let ring = joints.clone().next().filter(|_| joints.clone().all(|[exit, _]| is_corridor(exit)));
    for first @ [start, _] in joints.filter(|&[exit, _]| !is_corridor(exit)).chain(ring) {
        let ([_, mut end], mut shortest) = (first, first);
        while is_corridor(end) && end.triangle() != start.triangle() {
            let mut onward = [end.next(), end.previous()].into_iter().filter_map(diagonal);
            let Some(joint) = onward.find(is_joint) else { break };
            if length(joint) < length(shortest) {
                shortest = joint;
            }
            [_, end] = joint;
        }
        // Each corridor is walked from both ends.
        if ring.is_some() || start < end && !is_alone(start) && !is_alone(end) {
            cut(shortest);
        }
    }
    is_door
}
