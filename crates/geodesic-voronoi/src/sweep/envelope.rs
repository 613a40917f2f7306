//! The nearer of two wavefronts along the side by which both leave a triangle: the searches that
//! Merge and Join share (Sections 5.3 and 5.4).
//!
//! Shortest paths do not cross. So anchors outside the triangle win one stretch at most, which
//! starts at a corner, and each site inside it wins one stretch at most, which a binary search
//! finds. The work beyond that is paid for by the slots that lose.

use super::wavefront::{Cursor, Wavefront};
use super::{Source, Sweep};
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::subdivision::Kind;

/// The wavefront that holds the sites of the triangle, and whose other anchors win, if anywhere,
/// from the start of the course.
const OWN: usize = 0;
const OTHER: usize = 1;

pub(super) struct Envelope {
    pub front: Wavefront,
    /// Whether the first wavefront wins at the start of the course.
    pub own_leads: bool,
    /// Each point at which the winner changes, and the arc that starts there.
    pub takeovers: Vec<(Spot, u32)>,
}

/// The side, walked toward `hand`. `line` runs in that direction.
struct Course<'a> {
    hand: Hand,
    base: Line,
    line: Line,
    /// The sites of the triangle, in the order of their anchors.
    sites: &'a [Source],
}

impl Course<'_> {
    fn is_site(&self, anchor: u32) -> bool {
        let ends = self.sites.first().zip(self.sites.last());
        ends.is_some_and(|(a, b)| (a.anchor..=b.anchor).contains(&anchor))
    }
}

impl Sweep<'_, '_> {
    /// Closes what loses, and joins what wins.
    pub(super) fn envelope(
        &mut self,
        mut fronts: [Wavefront; 2],
        side: u32,
        hand: Hand,
        sites: &[Source],
    ) -> Envelope {
        let base = self.line(side).reversed();
        let line = if hand == Hand::Right { base } else { base.reversed() };
        let course = Course { hand, base, line, sites };
        let (mut cursors, mut position, mut leader) = self.starting_point(fronts, &course);
        let (own_leads, mut takeovers) = (leader == OWN, Vec::new());
        let mut joined: Option<Wavefront> = None;
        loop {
            let takeover = if leader == OWN {
                self.walk(&mut cursors, position, &course)
            } else {
                self.next_site_to_win(&mut cursors, position, joined.is_none(), &course)
            };
            let mut stretch = fronts;
            if let Some(takeover) = takeover {
                let vertex = self.add_vertex(takeover);
                for which in [OWN, OTHER] {
                    let parts = self.cut(fronts[which], cursors[which], vertex);
                    (stretch[which], fronts[which]) = (parts[!hand], parts[hand]);
                    let wavelet = fronts[which][!hand];
                    cursors[which] = Cursor { wavelet, slot: self.end_slot(wavelet, !hand) };
                }
            }
            self.close(stretch[1 - leader], side, Kind::Dead);
            let mut front = stretch[leader];
            if let Some(earlier) = joined {
                takeovers.push((position, self.splice(hand.pair(front, earlier), side)));
                front[!hand] = earlier[!hand];
            }
            let Some(takeover) = takeover else { return Envelope { front, own_leads, takeovers } };
            (joined, leader, position) = (Some(front), 1 - leader, takeover);
        }
    }

    /// Starts an edge between two wavefronts that end at the same vertex, and returns it.
    fn splice(&mut self, [left, right]: [Wavefront; 2], side: u32) -> u32 {
        let pair = [left[Hand::Right], right[Hand::Left]];
        self.wavelets.join(pair);
        for hand in Hand::BOTH {
            // A watched wavelet is no longer next to the end.
            let next = self.wavelets.beside(pair[hand], hand);
            for wavelet in [Some(pair[hand]), next.filter(|&next| self.wavelets[next].is_watched)]
                .into_iter()
                .flatten()
            {
                self.predict_later(wavelet, self.mesh.twin(side));
            }
        }
        let gaps = self.gaps(self.flanks(pair));
        self.edges.start_edge(gaps, Kind::Arc, self.edges[gaps[Hand::Left]].origin)
    }

    /// Where on the course a slot ends toward `hand`.
    fn end_on(&self, cursor: Cursor, hand: Hand, course: &Course) -> Spot {
        self.boundary(cursor, hand, course.base)
    }

    /// A point up to which one wavefront wins from the start, the slots there, and that wavefront.
    ///
    /// The two are walked in tandem from the ends where they lose, so that a long winning stretch
    /// is never walked.
    fn starting_point(
        &mut self,
        fronts: [Wavefront; 2],
        course: &Course,
    ) -> ([Cursor; 2], Spot, usize) {
        let (hand, base) = (course.hand, course.base);
        let mut own = self.enter(fronts[OWN][hand], hand, base);
        let mut other = self.enter(fronts[OTHER][!hand], !hand, base);
        let (mut start, mut end) =
            (self.end_on(own, !hand, course), self.end_on(other, hand, course));
        let mut own_turn = true;
        while self.metric.precedes(course.line, &end, &start) {
            self.counts.anchors_visited += 1;
            if own_turn {
                own = self.step(own, !hand, base).unwrap_or(own);
                start = self.end_on(own, !hand, course);
            } else {
                other = self.step(other, hand, base).unwrap_or(other);
                end = self.end_on(other, hand, course);
            }
            own_turn = !own_turn;
        }
        let mut cursors = [own, other];
        let mut starts = [start, self.end_on(other, !hand, course)];
        loop {
            self.counts.anchors_visited += 1;
            let later = if self.metric.precedes(course.line, &starts[OWN], &starts[OTHER]) {
                OTHER
            } else {
                OWN
            };
            let [own, other] = cursors.map(|cursor| self.slot_anchor(cursor.slot));
            let wins = self.metric.beats(own, other, &starts[later]);
            if wins && !course.is_site(own) {
                return (cursors, starts[later], OWN);
            }
            let earlier = [later, 1 - later]
                .into_iter()
                .find_map(|which| Some((which, self.step(cursors[which], !hand, base)?)));
            let Some((which, cursor)) = earlier else {
                return (cursors, self.spot(course.line.from), if wins { OWN } else { OTHER });
            };
            cursors[which] = cursor;
            starts[which] = self.end_on(cursor, !hand, course);
        }
    }

    /// Walks on from `position` to where the other wavefront takes over.
    fn walk(
        &mut self,
        cursors: &mut [Cursor; 2],
        mut position: Spot,
        course: &Course,
    ) -> Option<Spot> {
        let mut ends = cursors.map(|cursor| self.end_on(cursor, course.hand, course));
        loop {
            self.counts.anchors_visited += 1;
            let sooner = if self.metric.precedes(course.line, &ends[OTHER], &ends[OWN]) {
                OTHER
            } else {
                OWN
            };
            let end = ends[sooner];
            let anchors = cursors.map(|cursor| self.slot_anchor(cursor.slot));
            if let Some(takeover) =
                self.metric.takeover_within(course.line, anchors, [&position, &end])
            {
                return Some(takeover);
            }
            let (which, cursor) = [sooner, 1 - sooner].into_iter().find_map(|which| {
                Some((which, self.step(cursors[which], course.hand, course.base)?))
            })?;
            (cursors[which], position) = (cursor, end);
            ends[which] = self.end_on(cursor, course.hand, course);
        }
    }

    /// The next position at which a site of the triangle takes over. A site that has just lost the
    /// lead cannot regain it, so its slot counts only `from_start`.
    fn next_site_to_win(
        &mut self,
        cursors: &mut [Cursor; 2],
        position: Spot,
        from_start: bool,
        course: &Course,
    ) -> Option<Spot> {
        if course.sites.is_empty() {
            return None;
        }
        let (hand, base) = (course.hand, course.base);
        let mut own = if from_start { cursors[OWN] } else { self.step(cursors[OWN], hand, base)? };
        loop {
            let (site, line) = (self.slot_anchor(own.slot), course.line);
            if course.is_site(site) {
                let start = self.metric.later(line, position, self.end_on(own, !hand, course));
                let end = self.metric.later(line, start, self.end_on(own, hand, course));
                let other =
                    self.first_slot_to_lose(cursors[OTHER].wavelet, site, [start, end], course);
                let [start, end] = [!hand, hand].map(|hand| {
                    let within = self.metric.later(line, start, self.end_on(other, hand, course));
                    self.metric.later(line.reversed(), end, within)
                });
                let anchors = [self.slot_anchor(other.slot), site];
                if let Some(takeover) = self.metric.takeover_within(line, anchors, [&start, &end]) {
                    *cursors = [own, other];
                    return Some(takeover);
                }
            }
            own = self.step(own, hand, base)?;
        }
    }

    /// The two-level search: the slot in which `site` first wins within `start..=end`, if it does.
    fn first_slot_to_lose(
        &mut self,
        any: u32,
        site: u32,
        [start, end]: [Spot; 2],
        course: &Course,
    ) -> Cursor {
        let hand = course.hand;
        // Where the site loses, the winning path cuts the triangle in two, and its cell is on its
        // own side of that path.
        let lies_beyond = |sweep: &Self, cursor: Cursor| {
            let (point, anchor) =
                (sweep.end_on(cursor, hand, course), sweep.slot_anchor(cursor.slot));
            let metric = &sweep.metric;
            metric.precedes(course.line, &point, &start)
                || metric.precedes(course.line, &point, &end)
                    && !metric.beats(site, anchor, &point)
                    && hand.is_turn(metric.turn(
                        &metric.spot_of(anchor),
                        &point,
                        &metric.spot_of(site),
                    ))
        };
        let mut search = self.wavelets.search(any, hand);
        while let Some((wavelet, _)) = search.probe(&self.wavelets) {
            self.catch_up(wavelet, hand, course.base);
            let last = Cursor { wavelet, slot: self.end_slot(wavelet, hand) };
            search.answer(&self.wavelets, lies_beyond(self, last));
        }
        let Cursor { wavelet, slot } = self.enter(search.found, hand, course.base);
        let mut search = self.slots.search(slot, hand);
        while let Some((slot, _)) = search.probe(&self.slots) {
            search.answer(&self.slots, lies_beyond(self, Cursor { wavelet, slot }));
        }
        Cursor { wavelet, slot: search.found }
    }
}
