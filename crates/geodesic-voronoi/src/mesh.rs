//! The frozen triangle mesh of one connected part of a domain.

use std::ops::Range;

use geo_types::Coord;
use rayon::prelude::*;

use crate::geometry::Hand;
use crate::geometry::predicates::orient;
use crate::handle::{Arena, Handle, filled, handle};

handle! {
    /// A boundary vertex with one fan of triangles, so a point where rings or walls meet carries
    /// several. It also names the wall that starts there.
    pub(crate) struct Corner
}

handle!(pub(crate) struct Triangle);

handle! {
    /// A side of a triangle, with that triangle on its left. Triangle `t` has the sides `3t`,
    /// `3t + 1` and `3t + 2`, counterclockwise.
    pub(crate) struct Side
}

impl Triangle {
    #[inline]
    pub fn sides(self) -> [Side; 3] {
        let first = 3 * self.index();
        [Side::new(first), Side::new(first + 1), Side::new(first + 2)]
    }

    /// The side that faces its parent in the tree of triangles: the paper's root diagonal.
    #[inline]
    pub fn root_side(self) -> Side {
        Side::new(3 * self.index())
    }
}

impl Side {
    #[inline]
    pub fn triangle(self) -> Triangle {
        Triangle::new((self.index() as u32 / 3) as usize)
    }

    /// Its place among the sides of its triangle.
    #[inline]
    pub fn position(self) -> usize {
        (self.index() as u32 % 3) as usize
    }

    #[inline]
    pub fn is_root(self) -> bool {
        self.position() == 0
    }

    /// The side that follows counterclockwise in its triangle.
    #[inline]
    pub fn next(self) -> Self {
        Self::new(if self.position() == 2 { self.index() - 2 } else { self.index() + 1 })
    }

    #[inline]
    pub fn previous(self) -> Self {
        Self::new(if self.is_root() { self.index() + 2 } else { self.index() - 1 })
    }

    /// The side by which someone who enters by this one leaves on this `hand`.
    #[inline]
    pub fn exit(self, hand: Hand) -> Self {
        match hand {
            Hand::Left => self.previous(),
            Hand::Right => self.next(),
        }
    }
}

/// A triangulation in which every triangle has positive area.
///
/// Corners are numbered loop after loop, each loop in order with the interior on its left.
/// Triangles are in depth-first order with the larger subtree first, so each heavy path of their
/// tree is a run of consecutive numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    /// Where each corner lies, in the domain's frame.
    pub corners: Arena<Corner, Coord>,
    /// The first corner of each boundary loop, then the end of the last.
    pub loop_starts: Vec<Corner>,
    pub origins: Arena<Side, Corner>,
    /// The same diagonal seen from the neighbouring triangle. A wall has none.
    pub twins: Arena<Side, Option<Side>>,
}

/// The triangles of a mesh, in the order of other trees.
pub(crate) struct Forest {
    /// It has sides only. Its corners are those of the old mesh.
    pub mesh: Mesh,
    /// The root of each tree, then the end of the last.
    pub firsts: Vec<Triangle>,
    pub new_sides: Arena<Side, Side>,
}

impl Mesh {
    pub fn triangle_count(&self) -> usize {
        self.origins.len() / 3
    }

    pub fn triangles(&self) -> impl DoubleEndedIterator<Item = Triangle> + Clone + use<> {
        (0..self.triangle_count()).map(Triangle::new)
    }

    pub fn sides(&self) -> impl Iterator<Item = Side> + Clone + use<> {
        (0..self.origins.len()).map(Side::new)
    }

    /// The corners of each boundary loop.
    pub fn loops(&self) -> impl Iterator<Item = Range<Corner>> {
        self.loop_starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The points of each boundary loop.
    pub fn rings(&self) -> impl Iterator<Item = &[Coord]> {
        self.loops().map(|corners| &self.corners[corners].raw)
    }

    /// Whether the part is a simple polygon, so that its triangles form a tree.
    pub fn is_simple(&self) -> bool {
        self.loop_starts.len() == 2
    }

    #[inline]
    pub fn origin(&self, side: Side) -> Corner {
        self.origins[side]
    }

    /// The corners at which a side starts and ends. Who enters there has them on the left and right.
    #[inline]
    pub fn ends(&self, side: Side) -> [Corner; 2] {
        [self.origin(side), self.origin(side.next())]
    }

    /// The corner of the side's triangle that is not on the side.
    #[inline]
    pub fn apex(&self, side: Side) -> Corner {
        self.origin(side.previous())
    }

    #[inline]
    pub fn twin(&self, side: Side) -> Option<Side> {
        self.twins[side]
    }

    /// The triangle beyond a side, unless that is a wall.
    #[inline]
    pub fn beyond(&self, side: Side) -> Option<Triangle> {
        self.twin(side).map(Side::triangle)
    }

    #[inline]
    pub fn parent(&self, triangle: Triangle) -> Option<Triangle> {
        self.beyond(triangle.root_side())
    }

    #[inline]
    pub fn corner(&self, corner: Corner) -> Coord {
        self.corners[corner]
    }

    #[inline]
    pub fn points(&self, triangle: Triangle) -> [Coord; 3] {
        let [a, b, c] = triangle.sides();
        [self.corner(self.origin(a)), self.corner(self.origin(b)), self.corner(self.origin(c))]
    }

    /// Whether `point` lies in a triangle or on its outline.
    #[inline]
    pub fn holds(&self, triangle: Triangle, point: Coord) -> bool {
        let [a, b, c] = self.points(triangle);
        orient(a, b, point) >= 0.0 && orient(b, c, point) >= 0.0 && orient(c, a, point) >= 0.0
    }

    /// The same triangles, cut into the trees that hang from these `roots` and have `inward` for
    /// their twins. A root in an earlier tree is passed over.
    pub fn forest(
        &self,
        roots: impl Iterator<Item = Side>,
        inward: impl Fn(Side) -> Option<Side> + Sync,
    ) -> Forest {
        let children = |entry: Side| [inward(entry.next()), inward(entry.previous())];
        let mut sizes = filled::<Triangle, u32>(0, self.triangle_count());
        let (mut sides, mut entries) =
            (Arena::<Side, _>::with_capacity(self.origins.len()), Vec::new());
        let mut firsts = vec![Triangle::new(0)];
        for root in roots {
            if sizes[root.triangle()] > 0 {
                continue;
            }
            entries.push(root);
            let mut index = 0;
            while let Some(&entry) = entries.get(index) {
                entries.extend(children(entry).into_iter().flatten());
                index += 1;
            }
            while let Some(entry) = entries.pop() {
                let below =
                    children(entry).into_iter().flatten().map(|child| sizes[child.triangle()]);
                sizes[entry.triangle()] = 1 + below.sum::<u32>();
            }
            entries.push(root);
            while let Some(entry) = entries.pop() {
                sides.extend([entry, entry.next(), entry.previous()]);
                match children(entry) {
                    [Some(a), Some(b)] if sizes[a.triangle()] > sizes[b.triangle()] => {
                        entries.extend([b, a])
                    }
                    children => entries.extend(children.into_iter().flatten()),
                }
            }
            firsts.push(Triangle::new(sides.len() / 3));
        }
        let mut new_sides = filled::<Side, _>(Side::new(0), sides.len());
        sides.iter_enumerated().for_each(|(new, &old)| new_sides[old] = new);
        let moved = |&side: &Side| (self.origin(side), inward(side).map(|twin| new_sides[twin]));
        let (origins, twins): (Vec<_>, Vec<_>) =
            sides.raw.par_iter().with_min_len(1 << 14).map(moved).unzip();
        let mesh = Self { origins: origins.into(), twins: twins.into(), ..Self::default() };
        Forest { mesh, firsts, new_sides }
    }

    fn loop_of(&self, corner: Corner) -> Range<Corner> {
        let end = self.loop_starts.partition_point(|&start| start <= corner);
        self.loop_starts[end - 1]..self.loop_starts[end]
    }

    /// The corner whose wall ends at `corner`.
    pub fn previous_corner(&self, corner: Corner) -> Corner {
        let Range { start, end } = self.loop_of(corner);
        Corner::new(if corner == start { end } else { corner }.index() - 1)
    }

    /// The corner at the far end of wall `corner`.
    pub fn next_corner(&self, corner: Corner) -> Corner {
        let Range { start, end } = self.loop_of(corner);
        if corner.plus(1) == end { start } else { corner.plus(1) }
    }
}
