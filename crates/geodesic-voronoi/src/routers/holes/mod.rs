//! Shortest paths around holes: an A* search over windows, after Cui, Harabor and Grastien's
//! Polyanya.
//!
//! A window is bounded by rays through corners, never by constructed points, so what it sees is
//! decided by exact orientation tests. Rounding enters only the order of the search.

mod search;
mod window;

use std::sync::{Mutex, PoisonError};

use geo_types::Coord;
use search::{Scratch, Search};

use super::budget::{Budget, Spent};
use super::place::Place;
use super::subtree_ends;
use crate::geometry::Double;
use crate::geometry::ends::fine_span;
use crate::geometry::predicates::{dot, orient};
use crate::handle::{Arena, Handle};
use crate::mesh::{Corner, Mesh, Side, Triangle};

pub(crate) struct Searcher {
    /// The corners before and after each corner, unless it is convex, so that no path bends.
    neighbours: Arena<Corner, Option<[Corner; 2]>>,
    /// For each triangle whose subtree has no other way out, where the subtree ends.
    dead_ends: Arena<Triangle, Option<Triangle>>,
    /// Buffers of finished searches, so that a short search need not clear a whole array.
    spare: Mutex<Vec<Scratch>>,
}

impl Searcher {
    pub fn new(mesh: &Mesh) -> Self {
        let mut neighbours = Arena::with_capacity(mesh.corners.len());
        for std::ops::Range { start, end } in mesh.loops() {
            neighbours.extend(start.up_to(end).map(|corner| {
                let before = Corner::new(if corner == start { end } else { corner }.index() - 1);
                let after = if corner.plus(1) == end { start } else { corner.plus(1) };
                let [a, b, c] = [before, corner, after].map(|corner| mesh.corner(corner));
                (orient(a, b, c) <= 0.0).then_some([before, after])
            }));
        }
        let mut dead_ends: Arena<Triangle, _> = subtree_ends(mesh).into_iter().map(Some).collect();
        for triangle in mesh.triangles().rev() {
            let leads_on = |entry: Side| !entry.is_root() || dead_ends[entry.triangle()].is_none();
            if triangle.sides()[1..].iter().filter_map(|&side| mesh.twin(side)).any(leads_on) {
                dead_ends[triangle] = None;
            }
        }
        Self { neighbours, dead_ends, spare: Mutex::default() }
    }

    /// The length of the shortest path. Its points are appended to `points`.
    pub fn route(
        &self,
        mesh: &Mesh,
        [from, to]: [Place; 2],
        points: Option<&mut Vec<Coord>>,
        budget: &mut Budget,
    ) -> Result<f64, Spent> {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        let found = Search::new(self, mesh, from, to, &mut scratch).run(budget);
        spare().push(scratch);
        Ok(found?.map_or(f64::INFINITY, |found| measure(found, points)))
    }
}

/// The length of the path through `stops`. Its ends and its bends are appended to `points`.
pub(crate) fn measure(mut stops: Vec<Coord>, points: Option<&mut Vec<Coord>>) -> f64 {
    drop_straight_stops(&mut stops);
    let edges = stops.windows(2).map(|ends| fine_span(ends[0], ends[1]));
    let length = edges.fold(Double::default(), |sum, edge| sum + edge);
    if let Some(points) = points {
        points.append(&mut stops);
    }
    length.high
}

fn drop_straight_stops(points: &mut Vec<Coord>) {
    points.dedup();
    let mut kept = 1;
    for index in 1..points.len() {
        let (before, point) = (points[kept - 1], points[index]);
        let passes =
            |&next| orient(before, point, next) == 0.0 && dot(point - before, next - point) > 0.0;
        if !points.get(index + 1).is_some_and(passes) {
            points[kept] = point;
            kept += 1;
        }
    }
    points.truncate(kept);
}
