//! The nearer of two wavefronts along the side by which both leave a triangle: the searches that
//! Merge and Join share (Sections 5.3 and 5.4).
//!
//! Shortest paths do not cross. So the anchors of `OWN` that lie outside the triangle win one
//! stretch at most, which starts at a corner, and each site inside it wins one stretch at most, which
//! a binary search finds. The work beyond that is paid for by the slots that lose.
//!
//! ```text
//!   line.from ---------------------- the course ----------------------> line.to
//!   |  OWN, from outside  |    OTHER    |  OWN: a site  |      OTHER       |
//!                      takeover      takeover        takeover
//!       starting_point, walk  next_site_to_win     walk     next_site_to_win
//! ```

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Anchor, Line, Spot};
use crate::sweep::agenda::Agenda;
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};
use crate::sweep::task::Source;
use crate::sweep::wavefronts::{Cursor, Wavefront, Wavefronts, Wavelet};

/// The wavefront that holds the sites of the triangle, and whose other anchors win, if anywhere,
/// from the start of the course.
const OWN: usize = 0;
const OTHER: usize = 1;

pub(in crate::sweep) struct Envelope {
    pub front: Wavefront,
    /// Whether the first wavefront wins at the start of the course.
    pub own_leads: bool,
    /// Each point at which the winner changes, and the arc that starts there.
    pub takeovers: Vec<(Spot, HalfEdge)>,
}

/// Closes what loses, and joins what wins. The course runs toward `hand` along the diagonal, beyond
/// which both will enter by `entry`. `sites` are those of the triangle that they leave.
pub(in crate::sweep) fn envelope(
    fronts: &mut Wavefronts,
    agenda: &mut Agenda,
    draft: &mut Subdivision,
    mut rest: [Wavefront; 2],
    [side, entry]: [Side; 2],
    hand: Hand,
    sites: &[Source],
) -> Envelope {
    let base = draft.line(entry);
    let mut course = Course { fronts, draft, hand, base, line: base.toward(!hand), sites };
    let (mut cursors, mut position, mut leader) = course.starting_point(rest);
    let (own_leads, mut takeovers) = (leader == OWN, Vec::new());
    let mut joined: Option<Wavefront> = None;
    loop {
        let takeover = match leader {
            OWN => course.walk(&mut cursors, position),
            _ => course.next_site_to_win(&mut cursors, position, joined.is_none()),
        };
        let Course { fronts, draft, .. } = &mut course;
        let mut stretch = rest;
        if let Some(takeover) = takeover {
            let vertex = draft.add_vertex(takeover);
            for which in [OWN, OTHER] {
                let parts = fronts.cut(draft, rest[which], cursors[which], vertex);
                (stretch[which], rest[which]) = (parts[!hand], parts[hand]);
                cursors[which] = fronts.end(rest[which][!hand], !hand);
            }
        }
        fronts.close(draft, stretch[1 - leader], side, Kind::Dead);
        let mut front = stretch[leader];
        if let Some(earlier) = joined {
            let neighbours = hand.pair(front[!hand], earlier[hand]);
            takeovers.push((position, fronts.splice(draft, neighbours)));
            predict_around(fronts, agenda, neighbours, entry);
            front[!hand] = earlier[!hand];
        }
        let Some(takeover) = takeover else { return Envelope { front, own_leads, takeovers } };
        (joined, leader, position) = (Some(front), 1 - leader, takeover);
    }
}

/// Two wavelets have become neighbours, and a watched one beside them is no longer near an end.
fn predict_around(fronts: &mut Wavefronts, agenda: &mut Agenda, pair: [Wavelet; 2], entry: Side) {
    for hand in Hand::BOTH {
        agenda.predict_later(fronts, pair[hand], entry);
        if let Some(next) = fronts.beside(pair[hand], hand).filter(|&next| fronts.is_watched(next))
        {
            agenda.predict_later(fronts, next, entry);
        }
    }
}

/// The diagonal, walked toward `hand`. `line` runs in that direction, and `base` to the right.
struct Course<'a, 'm, 'i> {
    fronts: &'a mut Wavefronts,
    draft: &'a mut Subdivision<'m, 'i>,
    hand: Hand,
    base: Line,
    line: Line,
    sites: &'a [Source],
}

impl Course<'_, '_, '_> {
    fn is_site(&self, anchor: Anchor) -> bool {
        let ends = self.sites.first().zip(self.sites.last());
        ends.is_some_and(|(a, b)| (a.anchor..=b.anchor).contains(&anchor))
    }

    fn precedes(&self, a: &Spot, b: &Spot) -> bool {
        self.draft.metric().precedes(self.line, a, b)
    }

    /// Where on the course a slot ends toward `hand`.
    fn end_of(&self, cursor: Cursor, hand: Hand) -> Spot {
        self.fronts.boundary(self.draft, cursor, hand, self.base)
    }

    fn step(&mut self, cursor: Cursor, hand: Hand) -> Option<Cursor> {
        self.fronts.step(self.draft, cursor, hand, self.base)
    }

    /// Moves the cursor of `first`, or else the other, toward `hand`. Returns which has moved.
    fn step_either(
        &mut self,
        cursors: &mut [Cursor; 2],
        first: usize,
        hand: Hand,
    ) -> Option<usize> {
        [first, 1 - first].into_iter().find(|&which| {
            self.step(cursors[which], hand).map(|cursor| cursors[which] = cursor).is_some()
        })
    }

    /// A point up to which one wavefront wins from the start, the slots there, and that wavefront.
    ///
    /// The two are walked in tandem from the ends where they lose, so that a long winning stretch
    /// is never walked. Once they have met, both go back until `OWN` wins from outside.
    fn starting_point(&mut self, both: [Wavefront; 2]) -> ([Cursor; 2], Spot, usize) {
        let hand = self.hand;
        let mut own = self.fronts.enter(self.draft, both[OWN][hand], hand, self.base);
        let mut other = self.fronts.enter(self.draft, both[OTHER][!hand], !hand, self.base);
        let (mut start, mut end) = (self.end_of(own, !hand), self.end_of(other, hand));
        let mut own_turn = true;
        while self.precedes(&end, &start) {
            self.draft.counts().anchors_visited += 1;
            if own_turn {
                own = self.step(own, !hand).unwrap_or(own);
                start = self.end_of(own, !hand);
            } else {
                other = self.step(other, hand).unwrap_or(other);
                end = self.end_of(other, hand);
            }
            own_turn = !own_turn;
        }
        let (mut cursors, mut starts) = ([own, other], [start, self.end_of(other, !hand)]);
        loop {
            self.draft.counts().anchors_visited += 1;
            let later = if self.precedes(&starts[OWN], &starts[OTHER]) { OTHER } else { OWN };
            let [own, other] = cursors.map(|cursor| self.fronts.anchor(cursor.slot));
            let wins = self.draft.metric().beats(own, other, &starts[later]);
            if wins && !self.is_site(own) {
                return (cursors, starts[later], OWN);
            }
            let Some(which) = self.step_either(&mut cursors, later, !hand) else {
                let corner = self.draft.metric().spot(self.line.from);
                return (cursors, corner, if wins { OWN } else { OTHER });
            };
            starts[which] = self.end_of(cursors[which], !hand);
        }
    }

    /// Walks on from `position` to where the other wavefront takes over.
    fn walk(&mut self, cursors: &mut [Cursor; 2], mut position: Spot) -> Option<Spot> {
        let mut ends = cursors.map(|cursor| self.end_of(cursor, self.hand));
        loop {
            self.draft.counts().anchors_visited += 1;
            let sooner = if self.precedes(&ends[OTHER], &ends[OWN]) { OTHER } else { OWN };
            let (end, anchors) =
                (ends[sooner], cursors.map(|cursor| self.fronts.anchor(cursor.slot)));
            let takeover =
                self.draft.metric().takeover_within(self.line, anchors, [&position, &end]);
            if takeover.is_some() {
                return takeover;
            }
            let which = self.step_either(cursors, sooner, self.hand)?;
            (position, ends[which]) = (end, self.end_of(cursors[which], self.hand));
        }
    }

    /// The next position at which a site of the triangle takes over. A site that has just lost the
    /// lead cannot regain it, so its slot counts only `from_start`.
    fn next_site_to_win(
        &mut self,
        cursors: &mut [Cursor; 2],
        position: Spot,
        from_start: bool,
    ) -> Option<Spot> {
        if self.sites.is_empty() {
            return None;
        }
        let (hand, line) = (self.hand, self.line);
        let mut own = if from_start { cursors[OWN] } else { self.step(cursors[OWN], hand)? };
        loop {
            let site = self.fronts.anchor(own.slot);
            if self.is_site(site) {
                let start = self.draft.metric().later(line, position, self.end_of(own, !hand));
                let end = self.draft.metric().later(line, start, self.end_of(own, hand));
                let other = self.first_slot_to_lose(cursors[OTHER].wavelet, site, [start, end]);
                let metric = self.draft.metric();
                let [start, end] = [!hand, hand].map(|hand| {
                    metric.later(
                        line.reversed(),
                        end,
                        metric.later(line, start, self.end_of(other, hand)),
                    )
                });
                let anchors = [self.fronts.anchor(other.slot), site];
                if let Some(takeover) = metric.takeover_within(line, anchors, [&start, &end]) {
                    *cursors = [own, other];
                    return Some(takeover);
                }
            }
            own = self.step(own, hand)?;
        }
    }

    /// The two-level search: the slot in which `site` first wins within `start..=end`, if it does.
    fn first_slot_to_lose(
        &mut self,
        any: Wavelet,
        site: Anchor,
        [start, end]: [Spot; 2],
    ) -> Cursor {
        let Self { hand, base, line, .. } = *self;
        // Where the site loses, the winning path cuts the triangle in two, and its cell is on its
        // own side of that path.
        let lies_beyond = |fronts: &Wavefronts, draft: &Subdivision, cursor: Cursor| {
            let (metric, anchor) = (draft.metric(), fronts.anchor(cursor.slot));
            let point = fronts.boundary(draft, cursor, hand, base);
            let turn = || metric.turn(&metric.spot_of(anchor), &point, &metric.spot_of(site));
            metric.precedes(line, &point, &start)
                || metric.precedes(line, &point, &end)
                    && !metric.beats(site, anchor, &point)
                    && hand.is_turn(turn())
        };
        let wavelet = self.fronts.search_wavelets(any, hand, |fronts, wavelet| {
            fronts.catch_up_edge(self.draft, wavelet, hand, base);
            lies_beyond(fronts, self.draft, fronts.end(wavelet, hand))
        });
        self.fronts.catch_up(self.draft, wavelet, base);
        let slot = self.fronts.search_slots(wavelet, hand, |slot, _| {
            lies_beyond(self.fronts, self.draft, Cursor { wavelet, slot })
        });
        Cursor { wavelet, slot }
    }
}
