//! The shortest path between the sources of two funnels that face each other across one mouth.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use geo_types::Coord;

use super::funnel::{Anchor, Funnel};
use super::rope::{Rope, Stop};
use super::signs::{order_on_mouth, sign, turn};
use crate::geometry::Double;
use crate::geometry::ends::fine_span;
use crate::geometry::predicates::{dot, orient};
use crate::routers::{LEFT, RIGHT};

/// The path follows the first funnel out to its anchor, goes straight to the other's anchor, and
/// follows that funnel back. Both anchors may be the same end of the mouth.
pub(super) struct Bridge<'a> {
    pub funnels: [&'a Funnel; 2],
    pub anchors: [Anchor; 2],
}

/// Where a funnel's apex lies.
#[derive(Clone, Copy, PartialEq)]
enum Apex {
    /// Strictly before the mouth, as it does as a rule.
    Before,
    InMouth,
    /// At the end of the mouth on this hand, or in line beyond it. All paths touch that end.
    Beside(usize),
}

impl<'a> Bridge<'a> {
    /// Takes O(log n).
    pub fn new(funnels: [&'a Funnel; 2]) -> Self {
        let [one, other] = funnels;
        let apexes = funnels.map(|funnel| funnel.anchor(LEFT, funnel.apex));
        let end = |funnel: &Funnel, hand: usize| funnel.anchor(hand, funnel.sides[hand].last());
        let through = |hand: usize| [end(one, hand), end(other, 1 - hand)];
        let seen_from = |k: usize| funnels[1 - k].search().finish(side_of(apexes[k].stop.point));
        let anchors = match [0, 1].map(|k| classify(apexes[k].stop.point, funnels[k].mouth)) {
            [Apex::Before, Apex::Before] => in_tandem(one, other),
            [Apex::Beside(hand), Apex::Before] => through(hand),
            [Apex::Before, Apex::Beside(hand)] => through(1 - hand),
            [Apex::Beside(hand), Apex::Beside(facing)] if hand != facing => through(hand),
            [Apex::InMouth, Apex::Before] => [apexes[0], seen_from(0)],
            [Apex::Before, Apex::InMouth] => [seen_from(1), apexes[1]],
            _ => apexes,
        };
        Self { funnels, anchors }
    }

    pub fn reversed(&self) -> Self {
        let ([one, other], [from, to]) = (self.funnels, self.anchors);
        Self { funnels: [other, one], anchors: [to, from] }
    }

    pub fn length(&self) -> Double {
        let [from, to] = self.anchors.map(|anchor| anchor.stop);
        from.reach + to.reach + fine_span(from.point, to.point)
    }

    pub fn rope(&self) -> Rope {
        let [from, mut to] = self.anchors;
        let head = self.funnels[0].sides[from.hand].cut(0, from.index);
        if from.stop.point == to.stop.point {
            let Some(index) = to.index.checked_sub(1) else { return head };
            to = self.funnels[1].anchor(to.hand, index);
        }
        let tail = self.funnels[1].sides[to.hand].cut(0, to.index).reversed();
        Rope::splice(head, [from.stop, to.stop], tail)
    }
}

fn classify(apex: Coord, [left, right]: [Coord; 2]) -> Apex {
    if orient(right, left, apex) > 0.0 {
        Apex::Before
    } else if dot(apex - left, right - left) <= 0.0 {
        Apex::Beside(LEFT)
    } else if dot(apex - right, left - right) <= 0.0 {
        Apex::Beside(RIGHT)
    } else {
        Apex::InMouth
    }
}

fn side_of(point: Coord) -> impl Fn([Stop; 2]) -> Ordering {
    move |[from, to]| sign(orient(from.point, to.point, point))
}

/// Along the mouth, both sources' distances are convex, and the path crosses where their slopes
/// cancel. An edge's ray gives one function's slope at one place. If two such slopes add up to a
/// rise towards the right, the path crosses left of the place that lies farther right, and so on.
/// So each step halves one of the two searches.
fn in_tandem(one: &Funnel, other: &Funnel) -> [Anchor; 2] {
    let (mut near, mut far) = (one.search(), other.search());
    loop {
        let Some(forward) = near.edge() else {
            let anchor = near.finish(|_| Equal);
            return [anchor, far.finish(side_of(anchor.stop.point))];
        };
        let Some(backward) = far.edge() else {
            let anchor = far.finish(|_| Equal);
            return [near.finish(side_of(anchor.stop.point)), anchor];
        };
        let [forward, backward] = [forward, backward].map(|edge| edge.map(|stop| stop.point));
        match (turn(backward, forward), order_on_mouth(forward, backward, one.mouth)) {
            (rise, Equal) => {
                near.answer(rise);
                far.answer(rise.reverse());
            }
            (Greater, Less) => far.answer(Less),
            (Less, Greater) => far.answer(Greater),
            (_, order) => near.answer(order),
        }
    }
}
