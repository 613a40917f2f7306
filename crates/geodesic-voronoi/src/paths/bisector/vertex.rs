//! The point equally far from three sites: the paper's Voronoi vertex of degree 3.

use geo_types::Coord;

use super::arc::BisectorArc;
use super::curve::{Curve, later};
use super::ends::End;
use super::polygon::{SimplePolygon, TIE};
use super::solve::zero_of;
use crate::geometry::ends::span;
use crate::routers::place::Place;
use crate::routers::simple::Anchor;
use crate::routers::{LEFT, RIGHT};

impl SimplePolygon<'_> {
    /// Two bisectors cross at most once. So there is a vertex exactly when the third site wins one
    /// end of the bisector of the other two.
    pub fn vertex(&self, mut sites: [Place; 3]) -> Option<Coord> {
        for _ in 0..3 {
            let [a, b, c] = sites;
            let ends = self.ends([a, b]);
            let lags = ends.map(|end| self.lag([c, a], end.place));
            if (lags[0] < 0.0) != (lags[1] < 0.0) {
                let rivals = if lags[0] < 0.0 { [c, a] } else { [a, c] };
                return Some(self.zero_on_bisector([a, b], ends, rivals));
            }
            if let Some(tied) = (0..2).find(|&k| lags[k].abs() <= TIE) {
                return Some(ends[tied].place.point);
            }
            // The third site may yet tie with both in the area behind a corner.
            if !ends.iter().any(|end| end.is_corner) {
                break;
            }
            sites.rotate_left(1);
        }
        None
    }

    /// Where the second of `rivals` takes over from the first along the bisector of `sites`. One
    /// search in each site's funnel finds the arc.
    fn zero_on_bisector(&self, sites: [Place; 2], ends: [End; 2], rivals: [Place; 2]) -> Coord {
        let curve = Curve::new(self, sites, ends);
        let lag = |point: Coord| {
            // Only near an end can rounding put a point outside, or on both sides of a barrier.
            let place = match self.places(point)[..] {
                [place] => place,
                _ => {
                    ends[usize::from(span(point, curve.ends[1]) < span(point, curve.ends[0]))].place
                }
            };
            self.lag(rivals, place)
        };
        let mut bracket = curve.ends;
        let mut narrow = |hand: usize, known: Option<Anchor>| {
            curve.funnels[hand].search().finish(|edge| {
                let (point, rival) = curve.crossing(hand, edge);
                let point = point.unwrap_or(edge[1].point);
                let is_past = lag(point) > 0.0;
                if known.is_none_or(|known| known.stop.point == rival.stop.point) {
                    bracket[usize::from(is_past)] = point;
                }
                if is_past { later(hand).reverse() } else { later(hand) }
            })
        };
        let left = narrow(LEFT, None);
        let right = narrow(RIGHT, Some(left));
        let arc = BisectorArc::new(bracket, [left.stop, right.stop]);
        arc.point_at(zero_of([0.0, 1.0], |share| lag(arc.point_at(share))))
    }
}
