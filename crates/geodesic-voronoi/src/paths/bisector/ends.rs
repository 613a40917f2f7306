//! Where a bisector meets the boundary: the paper's Voronoi vertices of degree 1.

use super::polygon::{SimplePolygon, TIE};
use super::solve::{last_failing, zero_of};
use crate::geometry::ends::{Ends, span};
use crate::geometry::predicates::{dot, orient};
use crate::handle::Handle;
use crate::mesh::{Corner, Side};
use crate::routers::place::Place;
use crate::routers::simple::turn;

#[derive(Clone, Copy)]
pub(super) struct End {
    pub place: Place,
    /// Whether it is a corner, behind which an area may tie.
    pub is_corner: bool,
}

/// A point of the boundary: a wall and a share of its length.
type Shore = (usize, f64);

impl SimplePolygon<'_> {
    /// The start and the end for a traveller with the first site on the left. Each cell has one
    /// stretch of the boundary, so a search from a point in one to a point in the other finds them.
    pub fn ends(&self, [a, b]: [Place; 2]) -> [End; 2] {
        let (home, away) = (self.shore_behind(a, b), self.shore_behind(b, a));
        [self.handover([a, b], home, away), self.handover([b, a], away, home)]
    }

    /// Where the path from `rival` to `site`, drawn straight on, meets the boundary.
    fn shore_behind(&self, site: Place, rival: Place) -> Shore {
        let ray = [self.path(site, rival).stop(1).point, site.point];
        let sides = site.triangle.sides();
        let wall_of = |side: Side| self.mesh.origin(side).index();
        let point_of = |side: Side| self.wall(wall_of(side))[0];
        let hand_of = |side: Side| turn(ray, [site.point, point_of(side)]);
        for side in sides {
            let (from, to) = (point_of(side), point_of(side.next()));
            if hand_of(side).is_eq() && dot(from - site.point, site.point - ray[0]) >= 0.0 {
                return (wall_of(side), 0.0);
            }
            if self.mesh.twin(side).is_none() && orient(from, to, site.point) <= 0.0 {
                let share = dot(site.point - from, to - from) / dot(to - from, to - from);
                return (wall_of(side), share.clamp(0.0, 1.0));
            }
        }
        let is_exit = |&side: &Side| hand_of(side).is_lt() && hand_of(side.next()).is_gt();
        let exit = sides.into_iter().find(is_exit).unwrap_or(sides[0]);
        // Behind that side, the paths to the corners set out in counterclockwise order.
        let first = wall_of(exit);
        let wall = last_failing(first, self.after(first + 1, wall_of(exit.next())), |corner| {
            let path = self.path(site, self.on_wall(corner, 0.0));
            turn(ray, [site.point, path.stop(path.last().min(1)).point]).is_gt()
        });
        (wall % self.mesh.corners.len(), share_at(self.wall(wall), ray))
    }

    /// Where the second site takes over on the way counterclockwise from the first one's shore.
    fn handover(&self, sites: [Place; 2], from: Shore, to: Shore) -> End {
        let lag = |wall: usize, share: f64| self.lag(sites, self.on_wall(wall, share));
        let last = self.after(from.0 + usize::from(to.1 < from.1), to.0);
        let wall = last_failing(from.0, last + 1, |corner| lag(corner, 0.0) > 0.0);
        let range =
            [if wall == from.0 { from.1 } else { 0.0 }, if wall == last { to.1 } else { 1.0 }];
        let place = self.on_wall(wall, zero_of(range, |share| lag(wall, share)));

        // That may lie in an area that ties, or on its edge. The paths to it then enter the area
        // at the corner that shades it.
        let tied_corners = sites.into_iter().filter_map(|site| {
            let path = self.path(site, place);
            let corner = |index: usize| {
                self.on_wall(path.stop(index as u32).corner.map_or(0, Corner::index), 0.0)
            };
            let is_tied = |index: usize| self.lag(sites, corner(index)).abs() <= TIE;
            let last_bend = (path.last() as usize).saturating_sub(1);
            (last_bend > 0 && is_tied(last_bend)).then(|| {
                let first = last_failing(0, last_bend, is_tied) + 1;
                (path.stop(first as u32).reach.high, corner(first))
            })
        });
        let place = tied_corners.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(place, |tied| tied.1);
        let corners = self.mesh.points(place.triangle);
        End { place, is_corner: corners.iter().any(|&corner| span(corner, place.point) <= TIE) }
    }

    /// The first number from `start` on that stands for `corner`.
    fn after(&self, start: usize, corner: usize) -> usize {
        if corner >= start { corner } else { corner + self.mesh.corners.len() }
    }
}

/// The share of `wall` at which the line of `ray` passes it.
fn share_at(wall: Ends, [from, to]: Ends) -> f64 {
    let [start, end] = wall.map(|point| orient(from, point, to).abs());
    if start > 0.0 { start / (start + end) } else { 0.0 }
}
