//! Makes the two sides of a barrier agree on their vertices, so that cells stay an exact coverage.

use std::collections::HashMap;

use super::{Diagram, Map};
use crate::geometry::{Line, Point};

/// For each half-edge on a barrier, by map and number: the vertices that the other side has on it.
pub(super) type Opposites = HashMap<(usize, u32), Vec<Point>>;

/// The vertices between the corners of a wall, each with the half-edges before and after it.
fn stops(map: &Map, wall: u32) -> Vec<(u32, [u32; 2])> {
    let edges: Vec<_> = map.along_wall(wall).collect();
    edges.windows(2).map(|pair| (map.origins[pair[1] as usize], [pair[0], pair[1]])).collect()
}

impl Diagram {
    /// Each side of each barrier that a site reaches, as a map and a wall, with its back.
    fn barrier_sides(&self) -> impl Iterator<Item = ((usize, u32), Option<(usize, u32)>)> {
        let in_map = |(part, wall): (u32, u32)| Some((self.map_of_part(part)?, wall));
        self.domain.shared_walls().filter_map(move |[front, back]| Some((in_map(front)?, in_map(back))))
    }

    fn wall_line(&self, (map, wall): (usize, u32)) -> Line<f64> {
        let mesh = &self.domain.parts()[self.parts[map] as usize];
        Line { from: mesh.corner(wall).into(), to: mesh.corner(mesh.next_corner(wall)).into() }
    }

    /// Moves vertices that face each other across a barrier, up to rounding, onto one point.
    pub(super) fn align_barriers(&mut self) {
        let pairs = self.barrier_sides().filter_map(|(front, back)| Some((front, back?)));
        for (front, back) in pairs.filter(|(front, back)| front < back).collect::<Vec<_>>() {
            let (line, map) = (self.wall_line(front), &self.maps[front.0]);
            let reach = map.grain.max(self.maps[back.0].grain) / 2.0;
            let points: Vec<_> = stops(map, front.1).iter().map(|stop| map.point(stop.0)).collect();
            for (vertex, _) in stops(&self.maps[back.0], back.1) {
                let point = &mut self.maps[back.0].points[vertex as usize];
                let after = points.partition_point(|&other| line.position(other) < line.position(*point));
                let near = &points[after.saturating_sub(1)..points.len().min(after + 1)];
                if let Some(&other) = near.iter().find(|&&other| (other - *point).length() < reach) {
                    *point = other;
                }
            }
        }
    }

    /// Where the cell changes on the back of a wall, in the wall's direction.
    pub(super) fn cell_stops_behind(&self, part: u32, wall: u32) -> Vec<Point> {
        let mut points = self.stops_behind(part, wall, false);
        points.reverse();
        points
    }

    /// The vertices that are drawn on the back of a wall, against the wall's direction.
    fn stops_behind(&self, part: u32, wall: u32, subcells: bool) -> Vec<Point> {
        let back = self.domain.opposite_wall(part, wall);
        let Some((map, wall)) = back.and_then(|(part, wall)| Some((self.map_of_part(part)?, wall))) else {
            return Vec::new();
        };
        let map = &self.maps[map];
        let is_drawn = |[a, b]: [u32; 2]| subcells || map.face_of(a).site != map.face_of(b).site;
        stops(map, wall).into_iter().filter(|stop| is_drawn(stop.1)).map(|stop| map.point(stop.0)).collect()
    }

    /// Vertices where only the subcell changes count if `subcells` are being drawn.
    pub(super) fn opposites(&self, subcells: bool) -> Opposites {
        let mut opposites = Opposites::new();
        for (front, _) in self.barrier_sides() {
            let (line, map) = (self.wall_line(front), &self.maps[front.0]);
            let mut points = self.stops_behind(self.parts[front.0], front.1, subcells);
            for edge in map.along_wall(front.1) {
                let end = line.position(map.end_points(edge)[1]);
                let on_edge = std::iter::from_fn(|| points.pop_if(|point| line.position(*point) < end));
                opposites.insert((front.0, edge), on_edge.collect());
            }
        }
        opposites
    }
}
