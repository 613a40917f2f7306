//! The wavefront structure (Section 4.1).
//!
//! A wavefront is a sequence of wavelets, and a wavelet is a sequence of *slots*: its anchor list.
//! Each slot holds the gap that keeps its subcell open. Rays part the slots of one wavelet, and
//! incomplete Voronoi edges part the wavelets. Only the two outermost vertices of a wavefront are
//! known; the others are set when their slots close.

use super::Sweep;
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::{Line, Ray, Spot};
use crate::subdivision::{Chain, Kind};

/// The first and last wavelet.
pub(super) type Wavefront = [u32; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct Wavelet {
    /// The first and last slot.
    pub ends: [u32; 2],
    /// Identifies its latest potential vertex; 0 if it has none.
    pub stamp: u64,
    /// When it last gained an anchor.
    pub grown: u64,
    /// It has no potential vertex, and its edges are built eagerly instead.
    pub is_watched: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub anchor: u32,
    pub gap: u32,
    /// The ray on its right, unless its wavelet ends there.
    pub ray: Ray,
}

impl Slot {
    /// One with no ray yet.
    pub fn new(anchor: u32, gap: u32) -> Self {
        Self { anchor, gap, ray: Ray { anchor, through: NONE } }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub wavelet: u32,
    pub slot: u32,
}

impl Sweep<'_, '_> {
    pub(super) fn end_slot(&self, wavelet: u32, hand: Hand) -> u32 {
        self.wavelets[wavelet].ends[hand]
    }

    pub(super) fn slot_anchor(&self, slot: u32) -> u32 {
        self.slots[slot].anchor
    }

    /// The ray between two neighbouring slots.
    pub(super) fn ray(&self, [left, _]: [u32; 2]) -> Ray {
        self.slots[left].ray
    }

    /// The ray on one side of a slot, unless its wavelet ends there.
    pub(super) fn ray_beside(&self, slot: u32, hand: Hand) -> Option<Ray> {
        Some(self.ray(hand.pair(self.slots.beside(slot, hand)?, slot)))
    }

    /// The slots on the two sides of the edge between two wavelets.
    pub(super) fn flanks(&self, [left, right]: [u32; 2]) -> [u32; 2] {
        [self.end_slot(left, Hand::Right), self.end_slot(right, Hand::Left)]
    }

    pub(super) fn gaps(&self, slots: [u32; 2]) -> [u32; 2] {
        slots.map(|slot| self.slots[slot].gap)
    }

    /// Removes the slot at one end of a wavelet that has more.
    pub(super) fn drop_slot(&mut self, wavelet: u32, hand: Hand) {
        let slot = self.end_slot(wavelet, hand);
        self.wavelets[wavelet].ends[hand] = self.slots.beside(slot, !hand).unwrap_or(NONE);
        self.slots.remove(slot);
    }

    /// Removes a wavelet that has one slot.
    pub(super) fn drop_wavelet(&mut self, wavelet: u32) {
        self.slots.remove(self.end_slot(wavelet, Hand::Left));
        self.wavelets[wavelet].stamp = 0;
        self.wavelets.remove(wavelet);
    }

    /// Opens the subcell of `corner` on one hand of `gap`. Returns its anchor and its gap.
    pub(super) fn bend(&mut self, gap: u32, hand: Hand, corner: u32) -> (u32, u32) {
        let anchor = self.metric.child(self.anchor_of(gap), corner);
        let opened = self.edges.add(anchor, Kind::Gap, corner);
        self.edges.start_edge(hand.pair(opened, gap), Kind::Ray, corner);
        (anchor, opened)
    }

    /// Whether paths from `anchor` must bend toward `hand` at `corner` to reach `apex`.
    pub(super) fn must_bend(&self, anchor: u32, hand: Hand, corner: u32, apex: u32) -> bool {
        self.metric.anchor(anchor).place != corner
            && hand.is_turn(self.metric.side_of_ray(Ray { anchor, through: corner }, apex))
    }

    /// Closes the slot at one end of a wavefront that has more. Its inner edge ends at `vertex`.
    pub(super) fn close_end(&mut self, front: &mut Wavefront, hand: Hand, vertex: u32) -> u32 {
        self.counts.anchors_visited += 1;
        let wavelet = front[hand];
        let [left, right] = self.wavelets[wavelet].ends;
        let gap = self.slots[self.end_slot(wavelet, hand)].gap;
        if left == right {
            front[hand] = self.wavelets.beside(wavelet, !hand).unwrap_or(NONE);
            self.drop_wavelet(wavelet);
        } else {
            self.drop_slot(wavelet, hand);
        }
        self.edges.set_tip(gap, !hand, vertex);
        self.edges.set_tip(self.slots[self.end_slot(front[hand], hand)].gap, hand, vertex);
        gap
    }

    /// Closes a whole wavefront on the side by which it leaves a triangle. Returns the chain.
    pub(super) fn close(&mut self, mut front: Wavefront, side: u32, kind: Kind) -> u32 {
        let base = self.line(side).reversed();
        let mut chain = Chain::EMPTY;
        let mut cursor = self.enter(front[Hand::Left], Hand::Left, base);
        loop {
            let next = self.step(cursor, Hand::Right, base);
            let piece = if next.is_some() {
                let vertex = self.add_vertex(self.boundary(cursor, Hand::Right, base));
                self.close_end(&mut front, Hand::Left, vertex)
            } else {
                let gap = self.slots[cursor.slot].gap;
                self.drop_wavelet(cursor.wavelet);
                gap
            };
            self.edges[piece].kind = kind;
            chain.push(&mut self.edges, Hand::Right, piece);
            let Some(next) = next else { return chain.first };
            cursor = next;
        }
    }

    /// Brings the edges of a wavelet up to `base`, and points at the slot at one of its ends.
    pub(super) fn enter(&mut self, wavelet: u32, end: Hand, base: Line) -> Cursor {
        for hand in Hand::BOTH {
            self.catch_up(wavelet, hand, base);
        }
        Cursor { wavelet, slot: self.end_slot(wavelet, end) }
    }

    /// The next slot along `base`.
    pub(super) fn step(&mut self, cursor: Cursor, hand: Hand, base: Line) -> Option<Cursor> {
        match self.slots.beside(cursor.slot, hand) {
            Some(slot) => Some(Cursor { slot, ..cursor }),
            None => Some(self.enter(self.wavelets.beside(cursor.wavelet, hand)?, !hand, base)),
        }
    }

    /// Where on `base` a slot ends toward `hand`.
    pub(super) fn boundary(&self, cursor: Cursor, hand: Hand, base: Line) -> Spot {
        if let Some(ray) = self.ray_beside(cursor.slot, hand) {
            self.metric.crossing(base, ray)
        } else if let Some(next) = self.wavelets.beside(cursor.wavelet, hand) {
            let flanks = self.flanks(hand.pair(next, cursor.wavelet));
            let [left, right] = flanks.map(|slot| self.slot_anchor(slot));
            self.metric.takeover(base, left, right).unwrap_or_else(|| self.edge_start(flanks))
        } else {
            self.spot([base.from, base.to][hand])
        }
    }
}
