//! Keeps a site that lies along a wall there, and one that lies beside it on its side.
//!
//! In the plane, a wall in degrees is a chain of chords that stray from its true course. So near a
//! wall, a site strays with it: it gains a vertex at each of the wall's, and each of its vertices
//! keeps from the chord the distance that it has from the course.

use geo_types::Coord;

use crate::lonlat::{Pair, in_order};
use crate::region::plane::Region;
use crate::region::sides::{Sides, nearest_on};
use crate::shape::{key, length};

pub(super) struct Follower<'a> {
    pub region: &'a Region,
    pub walls: &'a Sides,
    /// What comes this near to a wall lies on it.
    pub blur: f64,
}

impl Follower<'_> {
    /// A line or ring in the plane.
    pub fn follow(&self, run: &[Pair]) -> Vec<Coord> {
        let mut followed = Vec::from_iter(run.first().map(|&first| self.moved(first)));
        for edge in run.windows(2) {
            let ends = in_order(edge);
            let mut gains = self.gains(ends);
            if ends[0] != edge[0] {
                gains.reverse();
            }
            followed.extend(gains.into_iter().chain([edge[1]]).map(|vertex| self.moved(vertex)));
        }
        followed
    }

    /// Whether the ends and the middle of an edge in the region's coordinates lie on walls.
    pub fn is_on_walls(&self, [a, b]: [Coord; 2]) -> bool {
        [a, b, (a + b) / 2.0].into_iter().all(|given| {
            let at = self.region.project(given);
            self.nearest_wall((given, at)).is_some_and(|(_, foot)| length(foot - at) <= self.blur)
        })
    }

    fn reach(&self) -> f64 {
        self.blur + 3.0 * self.region.bend()
    }

    /// The vertices of walls that lie on an edge, and its points opposite those that lie beside it.
    fn gains(&self, edge: [Pair; 2]) -> Vec<Pair> {
        let chord = edge.map(|end| end.1);
        let corners = self.walls.near(chord, self.reach()).flatten();
        let corners = corners.filter(|&at| length(nearest_on(chord, at) - at) <= self.reach());
        let gains = corners.filter_map(|at| {
            let corner = self.region.pair(at);
            let foot = self.region.foot(edge, corner);
            let is_between = chord.iter().all(|&end| length(foot.1 - end) > self.blur);
            is_between.then_some(if length(foot.1 - at) <= self.blur { corner } else { foot })
        });
        let mut gains: Vec<_> = gains.collect();
        let ahead = |gain: &Pair| length(gain.1 - chord[0]);
        gains.sort_by(|a, b| ahead(a).total_cmp(&ahead(b)).then(key(a.1).cmp(&key(b.1))));
        gains.dedup();
        gains
    }

    fn moved(&self, vertex @ (_, at): Pair) -> Coord {
        let Some((chord, foot)) = self.nearest_wall(vertex) else { return at };
        match chord.into_iter().find(|&end| length(end - at) <= self.blur) {
            Some(end) => end,
            None if length(foot - at) <= self.blur => nearest_on(chord, foot),
            None => at + (nearest_on(chord, foot) - foot),
        }
    }

    /// Its chord, and the nearest point of its true course.
    fn nearest_wall(&self, vertex @ (_, at): Pair) -> Option<([Coord; 2], Coord)> {
        let feet = self.walls.near([at; 2], self.reach()).map(|chord| {
            (chord, self.region.foot(chord.map(|end| self.region.pair(end)), vertex).1)
        });
        feet.min_by(|a, b| length(a.1 - at).total_cmp(&length(b.1 - at)))
    }
}
