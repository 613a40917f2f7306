//! A mesh, cut at its doors into trees of triangles.

use rayon::prelude::*;

use super::placement::{Placement, place_doors};
use crate::geometry::along_hilbert_curve;
use crate::geometry::ends::span;
use crate::handle::{Arena, Handle, filled, handle};
use crate::mesh::{Forest, Mesh, Side, Triangle};
use crate::sweep::{Inlet, Source, Span, Task};

/// A piece with more doors than this is too dear to cross for each of them.
const MANY_DOORS: usize = 8;

handle! {
    /// A tree of triangles between doors. Those that are close in number are close in the plane.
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

/// Where there are doors, besides those that the holes need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cuts {
    None,
    /// On the ways between the sites.
    BetweenSites,
    /// Round each triangle with a site, since Merge finds all its curves only if they start together.
    AroundSites,
    Everywhere,
}

struct Doorway {
    side: Side,
    piece: Piece,
    back: Door,
    width: f32,
    /// The longest door that was left out of its piece.
    breadth: f32,
}

impl Pieces {
    pub fn new(mesh: &Mesh, sources: &[Source], emitters: &[(Side, Span)], cuts: Cuts) -> Self {
        let mut is_kept = filled(cuts == Cuts::Everywhere, mesh.triangle_count());
        if cuts != Cuts::None {
            sources.iter().for_each(|source| is_kept[source.triangle] = true);
        }
        let alone = matches!(cuts, Cuts::AroundSites | Cuts::Everywhere);
        let Placement { is_door, doors: old_doors, long } = place_doors(mesh, &is_kept, alone);
        let inward = |side: Side| mesh.twin(side).filter(|_| !is_door[side]);
        let places: Vec<_> = old_doors.iter().map(|&side| mesh.corner(mesh.origin(side))).collect();
        let roots = along_hilbert_curve(&places).into_iter().map(|index| old_doors[index as usize]);
        let wall = mesh.sides().find(|&side| mesh.twin(side).is_none());
        let forest = mesh.forest(roots.chain(wall), inward);

        let sources = Source::in_forest(sources, &forest);
        let Forest { mesh: cut, firsts, new_sides } = forest;
        let mut emitters: Vec<_> =
            emitters.iter().map(|&(side, span)| (new_sides[side], span)).collect();
        emitters.sort_unstable_by_key(|&(side, _)| side);
        let length = |side: Side| {
            let [from, to] = mesh.ends(side).map(|corner| mesh.corner(corner));
            span(from, to) as f32
        };
        let mut breadths = vec![0.0_f32; firsts.len()];
        for side in long {
            let piece = firsts.partition_point(|&first| first <= new_sides[side].triangle()) - 1;
            breadths[piece] = breadths[piece].max(length(side));
        }

        // Doors round sites lie close together, however long, and waiting only upsets their order.
        let width = |side: Side| if alone { 0.0 } else { length(side) };
        let moved = |(index, &old): (usize, &Side)| (new_sides[old], index, width(old));
        let mut sides: Vec<_> =
            old_doors.par_iter().enumerate().with_min_len(4096).map(moved).collect();
        sides.sort_unstable_by_key(|&(side, ..)| side);
        let mut numbers = vec![Door::new(0); sides.len()];
        sides.iter().enumerate().for_each(|(door, &(_, old, _))| numbers[old] = Door::new(door));
        let (mut starts, mut doors) = (Arena::new(), Arena::with_capacity(sides.len()));
        for (ends, breadth) in firsts.windows(2).zip(breadths) {
            let piece = starts.push_and_get_key((ends[0], doors.next_key()));
            let own =
                sides[doors.len()..].iter().take_while(|(side, ..)| side.triangle() < ends[1]);
            for &(side, old, width) in own {
                doors.push(Doorway { side, piece, back: numbers[old ^ 1], width, breadth });
            }
        }
        starts.push((Triangle::new(mesh.triangle_count()), doors.next_key()));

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

    pub fn all(&self) -> impl ExactSizeIterator<Item = Piece> + use<> {
        (0..self.starts.len() - 1).map(Piece::new)
    }

    fn root(&self, piece: Piece) -> Triangle {
        self.starts[piece].0
    }

    /// The number of its triangles.
    pub fn size(&self, piece: Piece) -> usize {
        self.root(piece.plus(1)).index() - self.root(piece).index()
    }

    /// All its triangles and sites.
    pub fn task(&self, piece: Piece) -> Task<'_> {
        let (root, end) = (self.root(piece), self.root(piece.plus(1)));
        Task { root, end, sources: self.sources(piece), only: None }
    }

    pub fn sources(&self, piece: Piece) -> &[Source] {
        let [start, end] = [piece, piece.plus(1)]
            .map(|piece| self.sources.partition_point(|source| source.triangle < self.root(piece)));
        &self.sources[start..end]
    }

    /// The walls of sites in it.
    pub fn emitters(&self, piece: Piece) -> impl ExactSizeIterator<Item = Inlet<'_>> {
        let [start, end] = [piece, piece.plus(1)].map(|piece| {
            self.emitters.partition_point(|(side, _)| side.triangle() < self.root(piece))
        });
        let emitters = self.emitters[start..end].iter();
        emitters.map(|(side, span)| Inlet { side: *side, spans: std::slice::from_ref(span) })
    }

    pub fn doors(&self, piece: Piece) -> impl ExactSizeIterator<Item = Door> + use<> {
        self.starts[piece].1.up_to(self.starts[piece.plus(1)].1)
    }

    pub fn door_count(&self) -> usize {
        self.doors.len()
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

    /// How far the wavefronts should move on before the news of a door follow. A wide door
    /// improves many times, and so does a piece with many doors. Waiting lets those go together.
    pub fn wait(&self, door: Door, crossings: u8) -> f64 {
        let Doorway { piece, width, breadth, .. } = self.doors[door];
        let for_piece = if self.doors(piece).len() > MANY_DOORS { breadth } else { 0.0 };
        f64::from(for_piece + width * f32::from(crossings.saturating_sub(1)))
    }

    /// The paths that enter by a door, if any do.
    pub fn inlet<'a>(&self, door: Door, spans: &'a [Span]) -> Option<Inlet<'a>> {
        (!spans.is_empty()).then(|| Inlet { side: self.side(door), spans })
    }
}
