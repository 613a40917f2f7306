//! The shortest paths from one source to both ends of a diagonal, and the search among them.

use std::cmp::Ordering;

use geo_types::Coord;

use super::rope::{Cursor, Rope, Stop};
use super::tally;
use crate::geometry::Double;
use crate::geometry::ends::fine_span;
use crate::geometry::predicates::orient;
use crate::mesh::{Corner, Mesh, Side};
use crate::routers::{LEFT, RIGHT, SIGN};

/// ```text
///    mouth[LEFT] ------- mouth[RIGHT]
///              `-.     .-'
///                 \   /
///                  \ /
///                  apex
///                   |
///                 source
/// ```
/// Each side lists the source, its end, and only the corners at which it strictly bends. So the
/// sides are equal stop for stop up to the apex, and from there each turns to its own hand.
#[derive(Clone)]
pub(crate) struct Funnel {
    pub sides: [Rope; 2],
    pub apex: u32,
    pub mouth: [Coord; 2],
}

/// A stop of a funnel.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub hand: usize,
    pub index: u32,
    pub stop: Stop,
}

/// The left and the right corner of a side, for one who leaves its triangle through it.
pub(super) fn ends_ahead(mesh: &Mesh, exit: Side) -> [Corner; 2] {
    [mesh.origin(exit.next()), mesh.origin(exit)]
}

impl Funnel {
    /// Lee and Preparata's walk through at least one side, in amortised constant time for each.
    pub fn walk(
        mesh: &Mesh,
        source: Coord,
        corner: Option<Corner>,
        exits: impl Iterator<Item = Side>,
    ) -> Self {
        let mut sides = [LEFT, RIGHT].map(|_| Vec::with_capacity(16));
        sides
            .iter_mut()
            .for_each(|side| side.push(Stop { point: source, corner, reach: Double::default() }));
        let (mut apex, mut ends) = (0, None);
        for next in exits.map(|exit| ends_ahead(mesh, exit)) {
            tally(1);
            for hand in [LEFT, RIGHT] {
                let (corner, point) = (next[hand], mesh.corner(next[hand]));
                match ends.map(|ends: [Corner; 2]| ends[hand]) {
                    Some(end) if end == corner => continue,
                    Some(_) => tighten(&mut sides, &mut apex, hand, point),
                    None if point == source => continue,
                    None => {}
                }
                let last = sides[hand][sides[hand].len() - 1];
                let reach = last.reach + fine_span(last.point, point);
                sides[hand].push(Stop { point, corner: Some(corner), reach });
            }
            ends = Some(next);
        }
        let mouth = sides.each_ref().map(|side| side[side.len() - 1].point);
        Self { sides: sides.map(|side| Rope::new(&side)), apex: apex as u32, mouth }
    }

    /// The funnel of two paths that are equal at least up to the stop `shared`. Takes O(log n) for
    /// each doubling of the number of stops that they share beyond it.
    pub fn from_sides(sides: [Rope; 2], mut shared: u32) -> Self {
        let equal = |index: u32| {
            sides.iter().all(|side| index <= side.last())
                && sides[LEFT].stop(index).point == sides[RIGHT].stop(index).point
        };
        let mut stride = 1;
        while equal(shared + stride) {
            (shared, stride) = (shared + stride, 2 * stride);
        }
        while stride > 1 {
            stride /= 2;
            shared += if equal(shared + stride) { stride } else { 0 };
        }
        let mouth = sides.each_ref().map(|side| side.stop(side.last()).point);
        Self { sides, apex: shared, mouth }
    }

    pub fn anchor(&self, hand: usize, index: u32) -> Anchor {
        Anchor { hand, index, stop: self.sides[hand].stop(index) }
    }

    pub fn search(&self) -> Search<'_> {
        let chains = self.sides.each_ref().map(|side| side.between(self.apex, side.last()));
        Search { chains, hand: LEFT, probed: 0 }
    }
}

/// Makes the side on `hand` end at the stop from which the path goes straight to `point`.
fn tighten(sides: &mut [Vec<Stop>; 2], apex: &mut usize, hand: usize, point: Coord) {
    let turn =
        |side: &[Stop], k: usize| SIGN[hand] * orient(side[k].point, side[k + 1].point, point);
    let [left, right] = sides;
    let (own, other) = if hand == LEFT { (left, right) } else { (right, left) };
    while own.len() > *apex + 1 && turn(own, own.len() - 2) <= 0.0 {
        own.pop();
    }
    while own.len() == *apex + 1 && other.len() > *apex + 1 && turn(other, *apex) < 0.0 {
        *apex += 1;
        own.push(other[*apex]);
    }
}

/// A binary search for the anchor of something beyond the mouth. The edges of the funnel, drawn
/// on as rays, divide that space into one wedge for each anchor.
pub(crate) struct Search<'a> {
    chains: [Cursor<'a>; 2],
    hand: usize,
    probed: u32,
}

impl Search<'_> {
    /// The next edge to ask about, pointing away from the source; `None` once one anchor is left.
    pub fn edge(&mut self) -> Option<[Stop; 2]> {
        self.hand = self.chains.iter().position(|chain| chain.low < chain.high)?;
        let (index, edge) = self.chains[self.hand].probe();
        self.probed = index;
        Some(edge)
    }

    /// Takes the answer for the last edge: `Greater` for left of its ray, `Equal` for on it.
    pub fn answer(&mut self, side: Ordering) {
        if side == [Ordering::Greater, Ordering::Less][self.hand] {
            self.chains[self.hand].low = self.probed + 1;
            let other = &mut self.chains[1 - self.hand];
            other.high = other.low;
        } else {
            self.chains[self.hand].high = self.probed;
        }
    }

    /// Asks `side_of` about each edge that is still needed.
    pub fn finish(mut self, mut side_of: impl FnMut([Stop; 2]) -> Ordering) -> Anchor {
        while let Some(edge) = self.edge() {
            self.answer(side_of(edge));
        }
        let hand = if self.chains[LEFT].low > self.chains[RIGHT].low { LEFT } else { RIGHT };
        Anchor { hand, index: self.chains[hand].low, stop: self.chains[hand].stop() }
    }
}
