//! What a merge curve next does to the half-edge that one of its scans is on.
//!
//! In the figures the curve (`*`) runs upward, and the face of `owner` is on its left. Seen from
//! `owner`, both the curve and the scanned `edge` turn counterclockwise, and the edge ends at `tip`.
//! The *sight* (`.`) is the ray from `owner` through `tip`. What lies right of the curve is lost.
//!
//! ```text
//!   1. The tip is kept.    2. The tip is lost.     3. Both ends are lost,    4. The tip is the
//!                                                     but the edge dips in.     far end of the curve.
//!
//!       tip  *                    *    tip                 *     tip                     | loose arc
//!       . \  *               level* .  |              level* . /                        tip
//!      .   \ *                  . *    |                 . * /                          * \
//!     .    Cross              .   *    | edge          .  /* edge                       *  \ edge
//!    .       * \            .     *    |             .    \*                            *   \
//!  owner     *  edge     owner    *    |          owner   Cross               owner     *
//!          passed               passed                     * \                        passed
//!                                                       passed
//!   Cross                  Pass, at level          Cross, before level       Arrive, at tip
//! ```
//!
//! A ray edge lies along its own sight, so it is crossed if its tip is kept, and else passed at
//! once. An ungated link on an entry side is crossed as an arc is, and a border starts there.
//! A wall, a gate or a dead edge is never crossed: the curve ends at a loose arc before that.

use super::curve::{EntrySide, EntrySides};
use crate::geometry::Hand;
use crate::metric::{Anchor, Ray, Spot};
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The curve draws level with the tip, and the scan moves on to the next half-edge.
    Pass,
    /// The curve crosses the half-edge.
    Cross,
    /// The tip is the loose end of this same arc.
    Arrive,
}

/// The scan on one hand of the curve between two anchors.
pub(crate) struct Scan<'a> {
    pub draft: &'a Subdivision<'a, 'a>,
    pub entry_sides: &'a EntrySides,
    /// Those on the left and the right of the curve.
    pub anchors: [Anchor; 2],
    pub hand: Hand,
    pub edge: HalfEdge,
    /// How far the curve had come when the scan got to `edge`.
    pub passed: &'a Spot,
}

impl Scan<'_> {
    /// `None` if the curve neither crosses the edge nor ever draws level with its tip.
    pub fn next_event(&self) -> Option<(Spot, Event)> {
        let Self { draft, hand, edge, passed, .. } = *self;
        let (metric, owner, rival) = (draft.metric(), self.anchors[hand], self.anchors[!hand]);
        let (tip, loose_arc) = (draft.tip_spot(edge, hand), self.loose_arc_at_tip());
        if loose_arc.is_some_and(|arc| draft.rival(arc) == rival) {
            return Some((tip, Event::Arrive)); // 4
        }
        // There is no sight if the tip is the owner itself, which its own cell always keeps.
        let sight = metric.ray_through(owner, draft.tip(edge, hand));
        let tip_is_kept = || sight.is_none() || metric.beats(owner, rival, &tip);
        let pass = |level: Option<Spot>| {
            // A loose arc of another curve is never cut off.
            let may_pass = || loose_arc.is_none() && !self.sees_entry_side_edge_on(&tip);
            level.filter(|_| may_pass()).map(|level| (level, Event::Pass))
        };
        let entry = match draft[edge].kind {
            Kind::Ray if tip_is_kept() => {
                let ray = metric.ray_between(owner, draft.rival(edge))?;
                return Some((metric.overtaking(ray, rival)?, Event::Cross));
            }
            Kind::Ray => return Some((*passed, Event::Pass)),
            Kind::Arc => None,
            Kind::Ungated(position) if self.entry_sides[usize::from(position)].is_some() => {
                self.entry_sides[usize::from(position)]
            }
            _ => return pass(self.level(sight)),
        };
        let tip_is_kept = tip_is_kept();
        let crossing = match entry {
            Some(entry) => self.crossing_of_link(entry, &tip, tip_is_kept),
            None => self.crossing_of_arc(tip_is_kept),
        };
        if tip_is_kept {
            // No crossing is found only if the curve passes through the tip.
            return Some((crossing.unwrap_or(tip), Event::Cross)); // 1
        }
        let level = self.level(sight);
        let dips = |at: &Spot| {
            self.precedes(passed, at) && level.is_none_or(|level| self.precedes(at, &level))
        };
        match crossing.filter(dips) {
            Some(at) => Some((at, Event::Cross)), // 3
            None => pass(level),                  // 2
        }
    }

    /// Whether the curve gets to `a` before `b`.
    fn precedes(&self, a: &Spot, b: &Spot) -> bool {
        self.draft.metric().precedes_between(self.anchors, a, b)
    }

    /// The half-edge that follows the scanned one, if it is an arc with a loose end at the tip.
    fn loose_arc_at_tip(&self) -> Option<HalfEdge> {
        let (draft, next) = (self.draft, self.draft.step(self.edge, self.hand));
        let from_tip = || if self.hand == Hand::Left { next } else { draft.twin(next) };
        (draft[next].kind == Kind::Arc && draft[from_tip()].is_loose).then_some(next)
    }

    /// Where the curve crosses the sight, if that is still ahead.
    fn level(&self, sight: Option<Ray>) -> Option<Spot> {
        let level = self.draft.metric().overtaking(sight?, self.anchors[!self.hand])?;
        (!self.precedes(&level, self.passed)).then_some(level)
    }

    /// Seen edge-on, a whole entry side is level. The curve gets there only by meeting it.
    fn sees_entry_side_edge_on(&self, tip: &Spot) -> bool {
        self.entry_sides.iter().flatten().any(|entry| {
            entry.edge_on.contains(&Some(self.anchors[self.hand]))
                && self.draft.metric().side(entry.side, tip).is_eq()
        })
    }

    /// Where the curve's bisector leaves the face through that of the scanned arc.
    fn crossing_of_arc(&self, tip_is_kept: bool) -> Option<Spot> {
        let (metric, [left, right]) = (self.draft.metric(), self.anchors);
        let (owner, rival) = (self.anchors[self.hand], self.anchors[!self.hand]);
        let beyond = self.draft.rival(self.edge);
        // Two straight bisectors cross once, so one cannot dip into the other.
        let are_straight =
            || metric.start_together(owner, rival) && metric.start_together(owner, beyond);
        (tip_is_kept || !are_straight()).then(|| metric.meeting([left, right, beyond]))?
    }

    /// Where the curve meets the scanned link on an entry side.
    fn crossing_of_link(&self, entry: EntrySide, tip: &Spot, tip_is_kept: bool) -> Option<Spot> {
        let (metric, side) = (self.draft.metric(), entry.side.toward(self.hand));
        let is_on_link = |at: &Spot| {
            metric.precedes(side, &self.draft.tip_spot(self.edge, !self.hand), at)
                && metric.precedes(side, at, tip)
        };
        let takeover = metric.takeover(side, self.anchors[!self.hand], self.anchors[self.hand]);
        takeover.filter(|at| tip_is_kept || is_on_link(at))
    }
}
