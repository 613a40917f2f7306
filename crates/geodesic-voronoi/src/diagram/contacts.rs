//! Keeps polygons valid where the boundary comes within rounding of itself: along a barrier, whose
//! two sides coincide, and where a corner all but touches a wall.
//!
//! A *stop* is a vertex of the output between the corners of a wall. It is rounded, so it bends
//! the wall by a hair. Whatever lies that near to the wall is therefore made a vertex of it too.

use std::collections::{BTreeMap, HashMap};

use rayon::prelude::*;

use super::rings::key;
use super::{Diagram, Map};
use crate::domain::ROUNDING;
use crate::domain::segment::nearest_point;
use crate::geometry::{Line, Point};

/// A part, and a wall of it.
type Wall = (u32, u32);

#[derive(Default)]
pub(super) struct Contacts {
    /// The walls that touch others, each with the points that it gains, in order.
    walls: HashMap<Wall, (Line<f64>, Vec<Point>)>,
    /// The wall of each half-edge on one of those, by map and number.
    half_edges: HashMap<(usize, u32), Wall>,
    /// Stops that move onto a point that is the same up to rounding.
    snaps: HashMap<[u64; 2], Point>,
}

impl Diagram {
    fn wall_line(&self, (part, wall): Wall) -> Line<f64> {
        let mesh = &self.domain.parts()[part as usize];
        Line { from: mesh.corner(wall).into(), to: mesh.corner(mesh.next_corner(wall)).into() }
    }

    /// `stops` appends the stops of a half-edge on a wall, in order.
    pub(super) fn contacts(&self, stops: impl Fn(&Map, u32, &mut Vec<Point>) + Sync) -> Contacts {
        let (mut all, mut found) = (BTreeMap::new(), Vec::new());
        for (&part, map) in self.parts.iter().zip(&self.maps) {
            for wall in 0..map.walls.len() as u32 {
                map.along_wall(wall).for_each(|edge| stops(map, edge, &mut found));
                if !found.is_empty() {
                    all.insert((part, wall), std::mem::take(&mut found));
                }
            }
        }
        let walls: Vec<_> = all.keys().copied().collect();
        let near = |&wall: &Wall| {
            let line = self.wall_line(wall);
            let others = self.domain.walls_near([line.from.into(), line.to.into()], ROUNDING);
            // A wall that only meets this one at a clear angle has nothing to give or take.
            let touches = |&other: &Wall| {
                let Line { from, to } = self.wall_line(other);
                let is_apart = |end: Point| end != line.from && end != line.to;
                let lies_along = all[&wall].iter().any(|&stop| is_on(&Line { from, to }, stop));
                other != wall
                    && (lies_along
                        || [from, to].into_iter().any(|end| is_apart(end) && is_on(&line, end)))
            };
            others.into_iter().filter(touches).map(|other| (wall, other)).collect::<Vec<_>>()
        };
        let pairs: Vec<_> = walls.par_iter().with_min_len(1024).flat_map_iter(near).collect();

        let mut contacts = Contacts::default();
        let reach = self.maps.iter().map(|map| map.grain / 2.0).fold(ROUNDING, f64::max);
        let no_stops = Vec::new();
        for &(wall, other) in &pairs {
            let Line { from, to } = self.wall_line(other);
            let theirs = all.get(&other).filter(|_| other < wall).unwrap_or(&no_stops);
            for &stop in &all[&wall] {
                let mut targets = [from, to]
                    .into_iter()
                    .chain(theirs.iter().map(|&point| contacts.snapped(point)));
                if let Some(target) = targets.find(|&target| (target - stop).length() <= reach) {
                    contacts.snaps.entry(key(stop)).or_insert(target);
                }
            }
        }
        let barriers = self.domain.shared_walls().map(|[front, back]| (front, back));
        for (first, second) in pairs.into_iter().chain(barriers) {
            for (giver, taker) in [(first, second), (second, first)] {
                let ([from, line], stops) =
                    ([giver, taker].map(|wall| self.wall_line(wall)), all.get(&giver));
                let points = stops.unwrap_or(&no_stops).iter().chain([&from.from, &from.to]);
                let gained: Vec<_> = points
                    .filter(|&&point| is_on(&line, point))
                    .map(|&point| contacts.snapped(point))
                    .collect();
                contacts.walls.entry(taker).or_insert((line, Vec::new())).1.extend(gained);
            }
        }
        for (&(part, wall), (line, points)) in &mut contacts.walls {
            points.retain(|&point| point != line.from && point != line.to);
            points.sort_by(|a, b| {
                line.position(*a).total_cmp(&line.position(*b)).then(key(*a).cmp(&key(*b)))
            });
            points.dedup();
            if let Some(map) = self.map_of_part(part) {
                contacts.half_edges.extend(
                    self.maps[map].along_wall(wall).map(|edge| ((map, edge), (part, wall))),
                );
            }
        }
        contacts
    }
}

fn is_on(line: &Line<f64>, point: Point) -> bool {
    let foot = nearest_point([line.from.into(), line.to.into()], point.into());
    (Point::from(foot) - point).length() <= ROUNDING
}

impl Contacts {
    pub fn snapped(&self, point: Point) -> Point {
        if self.snaps.is_empty() {
            point
        } else {
            self.snaps.get(&key(point)).copied().unwrap_or(point)
        }
    }

    /// All the points that a wall gains.
    pub fn on_wall(&self, wall: Wall) -> &[Point] {
        self.walls.get(&wall).map_or(&[], |(_, points)| points)
    }

    /// If a half-edge lies on a wall that touches another, the points that it gains from the first
    /// of `ends` up to the second.
    pub fn between(&self, map: usize, edge: u32, ends: [Point; 2]) -> Option<&[Point]> {
        if self.half_edges.is_empty() {
            return None;
        }
        let (line, points) = self.walls.get(self.half_edges.get(&(map, edge))?)?;
        let [start, end] = ends.map(|end| {
            let end = self.snapped(end);
            if end == line.to {
                return points.len();
            }
            points.partition_point(|&point| {
                end != line.from && line.position(point) < line.position(end)
            })
        });
        points.get(start..end.max(start))
    }
}
