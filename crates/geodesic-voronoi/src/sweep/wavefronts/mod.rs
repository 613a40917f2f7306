//! The wavefronts (Section 4.1).
//!
//! **Invariant.** A wavefront is a sequence of wavelets, and a wavelet is a sequence of *slots*: its
//! anchor list. Each slot holds the gap that keeps its subcell open. Rays part the slots of one
//! wavelet, and incomplete Voronoi edges part the wavelets. Only the two outermost vertices of a
//! wavefront are known; the others are set when their slots close.
//!
//! ```text
//!   |<------------- front[Left] ------------->|<--- front[Right] --->|     wavelets
//!   |    slot     :     slot     :    slot    |         slot         |     slots
//!   <----gap----- : <----gap---- : <---gap--- | <--------gap----------     half-edges
//!                 :              :            |
//!                ray            ray     incomplete edge
//! ```
//!
//! This file only reads and stamps. The others edit.

mod edits;
mod incomplete;
mod walk;

pub(super) use incomplete::is_inside;

use super::subdivision::HalfEdge;
use crate::geometry::Hand;
use crate::handle::handle;
use crate::metric::{Anchor, Ray};
use crate::sequence::Sequences;

handle! {
    /// One appearance of a cell along a wavefront.
    pub(crate) struct Wavelet
}

handle! {
    /// An entry of a wavelet's anchor list.
    pub(crate) struct Slot
}

/// The first and the last wavelet.
pub(crate) type Wavefront = [Wavelet; 2];

/// A reading of the clock that orders the changes to wavelets and the queries about them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp(u64);

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub wavelet: Wavelet,
    pub slot: Slot,
}

#[derive(Clone, Copy)]
struct WaveletState {
    /// The first and the last slot.
    ends: [Slot; 2],
    /// Identifies its latest potential vertex.
    stamp: Stamp,
    /// When it last gained an anchor.
    grown: Stamp,
    /// It has no potential vertex, and its edges are built eagerly instead.
    is_watched: bool,
}

impl WaveletState {
    fn new(ends: [Slot; 2]) -> Self {
        Self { ends, stamp: Stamp::default(), grown: Stamp::default(), is_watched: false }
    }
}

#[derive(Clone, Copy)]
struct SlotState {
    anchor: Anchor,
    gap: HalfEdge,
    /// The ray on its right. It means nothing if the wavelet ends there.
    ray: Option<Ray>,
}

pub(crate) struct Wavefronts {
    wavelets: Sequences<Wavelet, WaveletState>,
    slots: Sequences<Slot, SlotState>,
    clock: Stamp,
}

impl Wavefronts {
    pub(super) fn new() -> Self {
        Self { wavelets: Sequences::new(), slots: Sequences::new(), clock: Stamp::default() }
    }

    #[inline]
    pub(super) fn beside(&self, wavelet: Wavelet, hand: Hand) -> Option<Wavelet> {
        self.wavelets.beside(wavelet, hand)
    }

    /// A wavelet between its two neighbours.
    pub(super) fn triple(&self, wavelet: Wavelet) -> Option<[Wavelet; 3]> {
        Some([self.beside(wavelet, Hand::Left)?, wavelet, self.beside(wavelet, Hand::Right)?])
    }

    #[inline]
    pub(super) fn end_slot(&self, wavelet: Wavelet, hand: Hand) -> Slot {
        self.wavelets[wavelet].ends[hand]
    }

    /// Points at the slot at one end of a wavelet.
    #[inline]
    pub(super) fn end(&self, wavelet: Wavelet, hand: Hand) -> Cursor {
        Cursor { wavelet, slot: self.end_slot(wavelet, hand) }
    }

    #[inline]
    pub(super) fn has_one_slot(&self, wavelet: Wavelet) -> bool {
        self.end_slot(wavelet, Hand::Left) == self.end_slot(wavelet, Hand::Right)
    }

    #[inline]
    pub(super) fn anchor(&self, slot: Slot) -> Anchor {
        self.slots[slot].anchor
    }

    #[inline]
    pub(super) fn gap(&self, slot: Slot) -> HalfEdge {
        self.slots[slot].gap
    }

    /// The ray on one side of a slot, unless its wavelet ends there.
    #[inline]
    pub(super) fn ray_beside(&self, slot: Slot, hand: Hand) -> Option<Ray> {
        let [left, _] = hand.pair(self.slots.beside(slot, hand)?, slot);
        self.slots[left].ray
    }

    /// The slots on the two sides of the edge between two wavelets.
    #[inline]
    fn flanks(&self, [left, right]: [Wavelet; 2]) -> [Slot; 2] {
        [self.end_slot(left, Hand::Right), self.end_slot(right, Hand::Left)]
    }

    /// By binary search, the first wavelet toward `hand` beyond whose far edge the target does not
    /// lie. `any` is a wavelet of that wavefront.
    pub(super) fn search_wavelets(
        &mut self,
        any: Wavelet,
        hand: Hand,
        mut lies_beyond: impl FnMut(&mut Self, Wavelet) -> bool,
    ) -> Wavelet {
        let mut search = self.wavelets.search(any, hand);
        while let Some((wavelet, _)) = search.probe(&self.wavelets) {
            let beyond = lies_beyond(self, wavelet);
            search.answer(&self.wavelets, beyond);
        }
        search.found
    }

    /// The same among the slots of a wavelet. Each is offered with its far ray.
    pub(super) fn search_slots(
        &self,
        wavelet: Wavelet,
        hand: Hand,
        mut lies_beyond: impl FnMut(Slot, Ray) -> bool,
    ) -> Slot {
        let mut search = self.slots.search(self.end_slot(wavelet, hand), hand);
        while let Some((slot, _)) = search.probe(&self.slots) {
            let beyond = self.ray_beside(slot, hand).is_some_and(|ray| lies_beyond(slot, ray));
            search.answer(&self.slots, beyond);
        }
        search.found
    }

    fn tick(&mut self) -> Stamp {
        self.clock.0 += 1;
        self.clock
    }

    pub(super) fn stamp(&self, wavelet: Wavelet) -> Stamp {
        self.wavelets[wavelet].stamp
    }

    /// Voids a wavelet's potential vertex, or its watch. Returns the stamp for the next.
    pub(super) fn restamp(&mut self, wavelet: Wavelet) -> Stamp {
        let (stamp, state) = (self.tick(), &mut self.wavelets[wavelet]);
        (state.stamp, state.is_watched) = (stamp, false);
        stamp
    }

    /// Whether a wavelet has gained an anchor since `stamp` was given out.
    pub(super) fn has_grown(&self, wavelet: Wavelet, stamp: Stamp) -> bool {
        self.wavelets[wavelet].grown >= stamp
    }

    pub(super) fn is_watched(&self, wavelet: Wavelet) -> bool {
        self.wavelets[wavelet].is_watched
    }

    pub(super) fn start_watch(&mut self, wavelet: Wavelet) {
        self.wavelets[wavelet].is_watched = true;
    }
}

#[cfg(test)]
mod validate {
    use super::*;
    use crate::sweep::inspect::Validate;
    use crate::sweep::subdivision::{Kind, Subdivision};

    impl Wavefronts {
        /// The slots of a wavelet, from left to right.
        pub(in crate::sweep) fn slots_of(&self, wavelet: Wavelet) -> Vec<Slot> {
            let first = self.end_slot(wavelet, Hand::Left);
            std::iter::successors(Some(first), |&slot| self.slots.beside(slot, Hand::Right))
                .collect()
        }
    }

    impl Validate for Wavefronts {
        fn validate(&self, draft: &Subdivision) {
            self.wavelets.validate();
            self.slots.validate();
            let kind_between = |slots: [Slot; 2]| {
                let [left, right] = slots.map(|slot| self.gap(slot));
                let (up, down) = (draft[left].previous, draft[right].next);
                assert_eq!(draft.twin_if_any(up), Some(down), "no edge parts {slots:?}");
                draft[up].kind
            };
            let mut count = 0;
            for wavelet in self.wavelets.all() {
                let slots = self.slots_of(wavelet);
                assert_eq!(self.slots.beside(slots[0], Hand::Left), None);
                assert_eq!(slots.last(), Some(&self.end_slot(wavelet, Hand::Right)));
                for &slot in &slots {
                    let gap = draft[self.gap(slot)];
                    assert_eq!((gap.kind, gap.anchor), (Kind::Gap, self.anchor(slot)));
                    draft.validate_face(self.gap(slot));
                }
                for pair in slots.windows(2) {
                    assert_ne!(kind_between([pair[0], pair[1]]), Kind::Arc);
                    assert!(self.ray_beside(pair[0], Hand::Right).is_some());
                }
                if let Some(right) = self.beside(wavelet, Hand::Right) {
                    assert_eq!(kind_between(self.flanks([wavelet, right])), Kind::Arc);
                }
                let is_unstamped = self.stamp(wavelet) == Stamp::default();
                assert!(
                    !(is_unstamped && self.triple(wavelet).is_some()),
                    "a vertex was forgotten"
                );
                count += slots.len();
            }
            assert_eq!(count, self.slots.all().len(), "a slot is in no wavelet");
        }
    }
}
