//! Makes the two sides of a barrier coincide in the polygons.
//!
//! A *stop* is a vertex of the output between the corners of a wall. It is rounded, so it bends the
//! wall by a hair. Each side of a barrier therefore takes the stops of the other too.

use std::collections::HashMap;

use crate::diagram::{Diagram, MapKey};
use crate::domain::Wall;
use crate::geometry::{Point, Segment};
use crate::map::{Map, MapEdge};

#[derive(Default)]
pub(super) struct Barriers {
    /// The sides that have stops, each with all of them in order.
    walls: HashMap<Wall, (Segment, Vec<Point>)>,
    /// The wall of each half-edge on one of those, by map and number.
    half_edges: HashMap<(MapKey, MapEdge), Wall>,
}

/// Orders the points on a wall, and in reverse on its back.
fn rank(line: Segment, point: Point) -> (f64, [u64; 2]) {
    let is_front = line.from.key() < line.to.key();
    let front = if is_front { line } else { Segment { from: line.to, to: line.from } };
    let position = front.position(point);
    if is_front { (position, point.key()) } else { (-position, point.key().map(|bits| !bits)) }
}

impl Diagram {
    /// `stops` appends the stops of a half-edge on a wall.
    pub(super) fn barriers(&self, stops: impl Fn(&Map, MapEdge, &mut Vec<Point>)) -> Barriers {
        let mut barriers = Barriers::default();
        for sides @ [front @ Wall { part, corner: wall }, _] in self.domain.shared_walls() {
            let mesh = &self.domain.parts()[part];
            let [from, to] =
                [wall, mesh.next_corner(wall)].map(|corner| mesh.corner(corner).into());
            let (line, mut points) = (Segment { from, to }, Vec::new());
            for Wall { part, corner: wall } in sides {
                if let Some(map) = self.map_of_part(part).map(|map| &self.maps[map]) {
                    map.along_wall(wall).for_each(|edge| stops(map, edge, &mut points));
                }
            }
            points.retain(|&point| point != from && point != to);
            if points.is_empty() {
                continue;
            }
            let order = |a: &Point, b: &Point| rank(line, *a).partial_cmp(&rank(line, *b));
            points.sort_by(|a, b| order(a, b).unwrap_or(std::cmp::Ordering::Equal));
            points.dedup();
            barriers.walls.insert(front, (line, points));
            if let Some(map) = self.map_of_part(part) {
                let edges = self.maps[map].along_wall(wall);
                barriers.half_edges.extend(edges.map(|edge| ((map, edge), front)));
            }
        }
        barriers
    }
}

impl Barriers {
    /// All the stops of a wall.
    pub fn on_wall(&self, wall: Wall) -> &[Point] {
        self.walls.get(&wall).map_or(&[], |(_, points)| points)
    }

    /// The stops on a half-edge, from the first of `ends` up to the second.
    pub fn between(&self, map: MapKey, edge: MapEdge, ends: [Point; 2]) -> &[Point] {
        if self.half_edges.is_empty() {
            return &[];
        }
        let Some(wall) = self.half_edges.get(&(map, edge)) else { return &[] };
        let (line, points) = &self.walls[wall];
        let [start, end] = ends.map(|end| match end {
            _ if end == line.from => 0,
            _ if end == line.to => points.len(),
            _ => points.partition_point(|&point| rank(*line, point) < rank(*line, end)),
        });
        &points[start..end.max(start)]
    }
}
