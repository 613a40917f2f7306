//! The Voronoi vertex of three neighbouring wavelets, in O(log² n) time (Lemma 1).
//!
//! Each anchor list is a funnel, so a binary search finds where another wavelet overtakes one of
//! its rays. Which of the other two does so first tells on which side of that ray the vertex lies,
//! and an outer binary search over the rays finds the anchor.
//!
//! Walls ahead are ignored. They can only delay the outer wavelets, so the answer is never later
//! than the true vertex, and it is the true one unless one of those gains an anchor on the way.

use std::cell::Cell;

use crate::geometry::Hand;
use crate::metric::{Anchor, Line, Metric, Ray, Spot};
use crate::sweep::subdivision::Subdivision;
use crate::sweep::wavefronts::{Slot, Wavefronts, Wavelet};

/// A wavelet in a query. It can gain ground only between its two `limits`: the points where its
/// edges now are, if they face a wavelet of the query.
#[derive(Clone, Copy)]
struct Contender {
    wavelet: Wavelet,
    limits: [Option<Spot>; 2],
}

struct Query<'a> {
    fronts: &'a Wavefronts,
    metric: &'a Metric<'a>,
    base: Line,
    steps: Cell<u64>,
}

/// Where the middle wavelet ends, and the anchor from which it gets there. `None` if it never does,
/// and perhaps if that is farther than `reach`.
pub(super) fn voronoi_vertex(
    fronts: &mut Wavefronts,
    draft: &mut Subdivision,
    wavelets @ [a, b, c]: [Wavelet; 3],
    base: Line,
    reach: f64,
) -> Option<(Spot, Spot)> {
    draft.counts().potential_vertices += 1;
    fronts.catch_up(draft, a, base);
    fronts.catch_up(draft, c, base);
    let metric = draft.metric();
    let meet = |anchors: [Anchor; 3]| {
        let point = metric.meeting(anchors).filter(|point| !point.is_remote())?;
        Some((point, metric.spot_of(anchors[1])))
    };
    let firsts = wavelets.map(|wavelet| fronts.anchor(fronts.end_slot(wavelet, Hand::Left)));
    if wavelets.iter().all(|&wavelet| fronts.has_one_slot(wavelet))
        && firsts.iter().all(|&anchor| metric.start_together(anchor, firsts[0]))
    {
        return meet(firsts);
    }

    let [left, right] = [[a, b], [b, c]].map(|pair| edge_position(fronts, draft, pair, base));
    // The outer two gain no ground beyond their paths through those points.
    let inner = |wavelet, hand| fronts.anchor(fronts.end_slot(wavelet, hand));
    let paths = [(inner(a, Hand::Right), &left), (inner(c, Hand::Left), &right)];
    if paths.iter().all(|(_, at)| metric.is_made_on(at, base)) && metric.stay_apart(paths, reach) {
        return None;
    }
    let [left, right] = [left, right].map(Some);
    let [a, b, c] = [(a, [None, left]), (b, [left, right]), (c, [right, None])]
        .map(|(wavelet, limits)| Contender { wavelet, limits });
    let query = Query { fronts, metric, base, steps: Cell::new(0) };
    let slots = [
        query.slot_at_vertex(a, Hand::Left, [(b, Hand::Right), (c, Hand::Right)]),
        query.slot_at_vertex(b, Hand::Right, [(a, Hand::Left), (c, Hand::Right)]),
        query.slot_at_vertex(c, Hand::Right, [(b, Hand::Left), (a, Hand::Left)]),
    ];
    // If there is no vertex, the searches end anywhere, and those anchors may meet outside their
    // slots.
    let found = meet(slots.map(|slot| fronts.anchor(slot))).filter(|(point, _)| {
        [a, b, c].iter().all(|contender| query.can_reach(contender, point))
            && metric.side(base, point).is_ge()
            && slots.iter().all(|&slot| query.is_between_rays(slot, point))
    });
    let steps = query.steps.get();
    draft.counts().vertex_query_steps += steps;
    found
}

/// Where an edge crosses the base, or its last vertex if that is further on.
fn edge_position(fronts: &Wavefronts, draft: &Subdivision, pair: [Wavelet; 2], base: Line) -> Spot {
    let (metric, anchors @ [left, right]) = (draft.metric(), fronts.edge_anchors(pair));
    let start = fronts.edge_start(draft, pair);
    if metric.is_made_on(&start, base) {
        return start;
    }
    let crossing = metric.takeover(base, left, right);
    crossing.filter(|at| metric.precedes_between(anchors, &start, at)).unwrap_or(start)
}

impl Query<'_> {
    fn can_reach(&self, contender: &Contender, point: &Spot) -> bool {
        Hand::BOTH.into_iter().all(|hand| {
            let anchor = self.fronts.anchor(self.fronts.end_slot(contender.wavelet, hand));
            let eye = self.metric.spot_of(anchor);
            contender.limits[hand]
                .is_none_or(|limit| !hand.is_turn(self.metric.turn(&eye, &limit, point)))
        })
    }

    fn is_between_rays(&self, slot: Slot, point: &Spot) -> bool {
        Hand::BOTH.into_iter().all(|hand| {
            let line = self.fronts.ray_beside(slot, hand).map(|ray| self.metric.line_of(ray));
            line.is_none_or(|line| !hand.is_turn(self.metric.side(line, point)))
        })
    }

    /// Going toward `hand`, the first slot whose far ray the first rival does not take first.
    fn slot_at_vertex(&self, owner: Contender, hand: Hand, rivals: [(Contender, Hand); 2]) -> Slot {
        self.fronts.search_slots(owner.wavelet, hand, |_, ray| {
            let [first, second] = rivals.map(|(rival, side)| self.overtaken(ray, &rival, side));
            let line = self.metric.line_of(ray);
            first.is_some_and(|x| second.is_none_or(|y| self.metric.precedes(line, &x, &y)))
        })
    }

    /// Where on `ray` the `rival`, which lies on this `side` of it, becomes the nearer.
    fn overtaken(&self, ray: Ray, rival: &Contender, side: Hand) -> Option<Spot> {
        self.steps.update(|steps| steps + 1);
        let slot = self.fronts.search_slots(rival.wavelet, side, |_, other| {
            self.steps.update(|steps| steps + 1);
            // Where two rays cross, both distances are known.
            (!side).is_turn(self.metric.veer(ray, other)) && self.metric.wins_crossing(ray, other)
        });
        let point = self.metric.overtaking(ray, self.fronts.anchor(slot))?;
        // Paths do not cross on their way to the base, but the rays of emitters do behind their walls.
        (self.can_reach(rival, &point) && self.metric.side(self.base, &point).is_ge())
            .then_some(point)
    }
}
