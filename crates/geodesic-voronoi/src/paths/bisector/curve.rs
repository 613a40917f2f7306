//! A bisector between its ends, held as the two sites' funnels.

use std::cmp::Ordering;

use geo_types::Coord;

use super::arc::BisectorArc;
use super::ends::End;
use super::polygon::{SimplePolygon, TIE};
use crate::geometry::Double;
use crate::geometry::ends::{exact_vector, span};
use crate::routers::place::Place;
use crate::routers::simple::{Anchor, Funnel, Stop, sign};
use crate::routers::{LEFT, RIGHT, SIGN};

/// Pairs are indexed by the hand on which a site lies for a traveller from the first end. The site
/// on one hand sees the traveller move towards that same hand.
pub(super) struct Curve {
    pub ends: [Coord; 2],
    /// The paths from each site to its anchors at the two ends.
    pub funnels: [Funnel; 2],
}

impl Curve {
    pub fn new(polygon: &SimplePolygon, sites: [Place; 2], ends: [End; 2]) -> Self {
        let funnels = [LEFT, RIGHT].map(|hand| {
            let sides =
                [ends[1 - hand], ends[hand]].map(|end| polygon.path(sites[hand], end.place));
            Funnel::from_sides(sides.map(|side| side.cut(0, side.last().saturating_sub(1))), 0)
        });
        Self { ends: ends.map(|end| end.place.point), funnels }
    }

    /// Merges the two sites' sequences of anchors.
    pub fn arcs(&self) -> Vec<BisectorArc> {
        let mut edges = [LEFT, RIGHT].map(|hand| self.changes(hand).peekable());
        let mut anchors = [LEFT, RIGHT].map(|hand| {
            let side = &self.funnels[hand].sides[1 - hand];
            side.stop(side.last())
        });
        let (mut arcs, mut start) = (Vec::new(), self.ends[0]);
        loop {
            let events = [LEFT, RIGHT].into_iter().filter_map(|hand| {
                let &(edge, next) = edges[hand].peek()?;
                let point = hit(edge, anchors[1 - hand]);
                Some((
                    point.map_or(f64::INFINITY, |point| progress(anchors, point)),
                    hand,
                    point,
                    next,
                ))
            });
            let Some((_, hand, point, next)) = events.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            let end = point.unwrap_or(self.ends[1]);
            if span(start, end) > TIE {
                arcs.push(([start, end], anchors));
                start = end;
            }
            edges[hand].next();
            anchors[hand] = next;
        }
        match arcs.last_mut() {
            Some(last) if span(start, self.ends[1]) <= TIE => last.0[1] = self.ends[1],
            _ => arcs.push(([start, self.ends[1]], anchors)),
        }
        arcs.into_iter().map(|(ends, anchors)| BisectorArc::new(ends, anchors)).collect()
    }

    /// The edges of one site's funnel in the order in which the bisector crosses their rays, each
    /// with the anchor that follows.
    fn changes(&self, hand: usize) -> impl Iterator<Item = ([Stop; 2], Stop)> {
        let Funnel { sides, apex, .. } = &self.funnels[hand];
        let edges = |side: usize| {
            (*apex..sides[side].last()).map(move |k| [k, k + 1].map(|k| sides[side].stop(k)))
        };
        let inward = edges(1 - hand).rev().map(|edge| (edge, edge[0]));
        inward.chain(edges(hand).map(|edge| (edge, edge[1])))
    }

    /// Where the ray of an edge of the funnel on `hand` meets the bisector, and the other site's
    /// anchor there. Takes O(log n).
    ///
    /// The hyperbola of two edges' ends is right on both their rays. So it crosses the rays in the
    /// same order as the bisector, however far apart along it they are.
    pub fn crossing(&self, hand: usize, edge: [Stop; 2]) -> (Option<Coord>, Anchor) {
        let rival = self.funnels[1 - hand].search().finish(|rival_edge| {
            let edges = if hand == LEFT { [edge, rival_edge] } else { [rival_edge, edge] };
            let poles = edges.map(|edge| edge[1]);
            let [left, right] = [LEFT, RIGHT].map(|k| {
                let (gap, way) =
                    (poles[RIGHT].point - poles[LEFT].point, edges[k][1].point - edges[k][0].point);
                let missed = f64::INFINITY.copysign(gap.x * way.y - gap.y * way.x);
                hit(edges[k], poles[1 - k]).map_or(missed, |point| progress(poles, point))
            });
            // Later is to the right for the right site, and to the left for the left one.
            sign(right - left)
        });
        (hit(edge, rival.stop), rival)
    }
}

/// What a search in the funnel on `hand` is told of a point later on the bisector than a ray.
pub(super) fn later(hand: usize) -> Ordering {
    sign(SIGN[hand])
}

/// Grows along the hyperbola of two anchors.
fn progress([left, right]: [Stop; 2], point: Coord) -> f64 {
    let (gap, offset) = (right.point - left.point, point - left.point);
    gap.x * offset.y - gap.y * offset.x
}

/// The point on the ray of an edge that is equally far through `rival`, unless the ray always wins.
///
/// Near a tie at a corner both terms of the quotient all but cancel, hence the doubled precision.
fn hit([before, pole]: [Stop; 2], rival: Stop) -> Option<Coord> {
    let [way, gap] = [[before, pole], [pole, rival]].map(|[a, b]| exact_vector([a.point, b.point]));
    let dot = |u: [Double; 2], v: [Double; 2]| u[0] * v[0] + u[1] * v[1];
    let delay = pole.reach - rival.reach;
    let divisor = 2.0 * (delay * dot(way, way).sqrt() + dot(gap, way)).high;
    let multiple = (dot(gap, gap) - delay * delay).high / divisor;
    (divisor > 0.0).then(|| pole.point + (pole.point - before.point) * multiple)
}
