//! Shortest paths around holes: an A* search over windows, after Cui, Harabor and Grastien's
//! Polyanya.
//!
//! A window is bounded by rays through corners, never by constructed points, so what it sees is
//! decided by exact orientation tests. Rounding enters only the order of the search.

mod search;
mod window;

use std::sync::{Mutex, PoisonError};

use geo_types::Coord;

use super::place::Place;
use super::{fine_span, subtree_ends};
use crate::domain::mesh::{Mesh, NONE};
use crate::domain::predicates::{dot, orient};
use crate::geometry::Double;
use search::{Scratch, Search};

pub(super) struct Searcher {
    /// The corners before and after each corner; `NONE` if it is convex, so that no path bends.
    neighbours: Vec<[u32; 2]>,
    /// For each triangle whose subtree has no other way out, where the subtree ends; else 0.
    dead_ends: Vec<u32>,
    /// Buffers of finished searches, so that a short search need not clear a whole array.
    spare: Mutex<Vec<Scratch>>,
}

impl Searcher {
    pub fn new(mesh: &Mesh) -> Self {
        let mut neighbours = Vec::with_capacity(mesh.corners.len());
        for ends in mesh.loop_starts.windows(2) {
            neighbours.extend((ends[0]..ends[1]).map(|corner| {
                let before = if corner == ends[0] { ends[1] - 1 } else { corner - 1 };
                let after = if corner + 1 == ends[1] { ends[0] } else { corner + 1 };
                let [a, b, c] = [before, corner, after].map(|corner| mesh.corner(corner));
                if orient(a, b, c) > 0.0 { [NONE; 2] } else { [before, after] }
            }));
        }
        let mut dead_ends = subtree_ends(mesh);
        for triangle in (0..dead_ends.len() as u32).rev() {
            let leads_on = |twin: u32| {
                twin != NONE && (!twin.is_multiple_of(3) || dead_ends[twin as usize / 3] == 0)
            };
            if [1, 2].into_iter().any(|k| leads_on(mesh.twin(3 * triangle + k))) {
                dead_ends[triangle as usize] = 0;
            }
        }
        Self { neighbours, dead_ends, spare: Mutex::default() }
    }

    /// The length of the shortest path. Its points are appended to `points`.
    pub fn route(
        &self,
        mesh: &Mesh,
        from: Place,
        to: Place,
        points: Option<&mut Vec<Coord>>,
    ) -> f64 {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        let found = Search::new(self, mesh, from, to, &mut scratch).run();
        spare().push(scratch);
        let Some(mut found) = found else { return f64::INFINITY };
        drop_straight_stops(&mut found);
        let edges = found.windows(2).map(|ends| fine_span(ends[0], ends[1]));
        let length = edges.fold(Double::default(), |sum, edge| sum + edge);
        if let Some(points) = points {
            points.append(&mut found);
        }
        length.high
    }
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
