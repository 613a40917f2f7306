//! Splits edges where they cross or nearly touch, until they meet only at their ends.
//!
//! A wall that ends on another does so only up to rounding, and a crossing is itself rounded. So
//! an edge bends to pass through every vertex near it. That may bring it near other vertices or
//! across other edges, and the next round looks at those. No vertex of the shape moves.

mod conflicts;
mod contact;
mod sweep;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::HashMap;

use conflicts::{Pair, conflicts};
use contact::{SNAP, cross, grazes};
use geo_types::Coord;

use super::edge::{Edge, sum_up};
use crate::domain::locate::cell;
use crate::geometry::along_hilbert_curve;
use crate::geometry::ends::{crossing, squared_distance};
use crate::geometry::frame::flushed;
use crate::geometry::predicates::dot;

/// New vertices keep this far from others. It exceeds `SNAP * sqrt(2)`, so both halves of a bent
/// edge are shorter than the edge.
const SPACING: f64 = 1.5 * SNAP;

/// How far a point moves at most to join a vertex: a little over the diagonal of a grid cell.
pub(super) const LARGEST_MOVE: f64 = 1.5 * SPACING;

/// Ordinary input settles in two or three rounds.
const MOST_ROUNDS: usize = 64;

/// Returns the edges, with those that coincide merged. The error is a place that did not settle.
pub(super) fn node(mut edges: Vec<Edge>, added: Vec<Edge>) -> Result<Vec<Edge>, Coord> {
    let mut vertices = Vertices(HashMap::with_capacity(edges.len() + added.len()));
    for &Edge { ends: [start, _], .. } in &edges {
        vertices.0.entry(cell(start, SPACING)).or_insert(start);
    }
    edges.extend(
        added.into_iter().map(|edge| Edge { ends: edge.ends.map(|p| vertices.at(p)), ..edge }),
    );
    let mut round = 0;
    loop {
        edges = merged(edges);
        let cuts = find_cuts(&edges, conflicts(&edges), &mut vertices);
        match cuts.first() {
            None => return Ok(edges),
            Some(&(_, at)) if round == MOST_ROUNDS => return Err(at),
            Some(_) => edges = split(edges, cuts),
        }
        round += 1;
    }
}

/// One vertex for each occupied cell of a grid of width `SPACING`.
struct Vertices(HashMap<[i64; 2], Coord>);

impl Vertices {
    /// The nearest vertex within `LARGEST_MOVE` in the cells around `point`, or a new one there.
    fn at(&mut self, point: Coord) -> Coord {
        let (point, [x, y]) = (flushed(point), cell(point, SPACING));
        if let Some(&same) = self.0.get(&[x, y]).filter(|&&vertex| vertex == point) {
            return same;
        }
        let around = (0..9).filter_map(|k| self.0.get(&[x + k / 3 - 1, y + k % 3 - 1]));
        let around = around.map(|&vertex| (squared_distance(vertex, point), vertex));
        match around.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((squared, vertex)) if squared <= LARGEST_MOVE * LARGEST_MOVE => vertex,
            _ => *self.0.entry([x, y]).or_insert(point),
        }
    }
}

/// Drops edges of no length, makes one of those that coincide, and puts neighbours together.
fn merged(mut edges: Vec<Edge>) -> Vec<Edge> {
    edges.retain(|edge| edge.ends[0] != edge.ends[1]);
    for edge in edges.iter_mut().filter(|edge| edge.ends[0].x_y() > edge.ends[1].x_y()) {
        edge.reverse();
    }
    let key = |edge: &Edge| edge.ends.map(|end| end.x_y());
    edges.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
    edges.dedup_by(|dropped, kept| {
        let same = dropped.ends == kept.ends;
        if same {
            kept.cover += dropped.cover;
            kept.fresh |= dropped.fresh;
            kept.is_boundary |= dropped.is_boundary;
            kept.claims.append(&mut dropped.claims);
        }
        same
    });
    let middles: Vec<_> = edges.iter().map(|edge| (edge.ends[0] + edge.ends[1]) / 2.0).collect();
    let take = |index: u32| {
        let mut claims = std::mem::take(&mut edges[index as usize].claims);
        sum_up(&mut claims);
        Edge { claims, ..edges[index as usize] }
    };
    along_hilbert_curve(&middles).into_iter().map(take).collect()
}

/// Each edge that must pass through another vertex, with that vertex.
fn find_cuts(edges: &[Edge], pairs: Vec<Pair>, vertices: &mut Vertices) -> Vec<(usize, Coord)> {
    let mut cuts = Vec::new();
    for [one, other] in pairs {
        let (before, [first, second]) = (cuts.len(), [one, other].map(|edge| edges[edge].ends));
        for (bent, beside) in [(one, second), (other, first)] {
            let near = beside.into_iter().filter(|&p| grazes(edges[bent].ends, p));
            cuts.extend(near.map(|vertex| (bent, vertex)));
        }
        if cuts.len() == before && cross(first, second) {
            let vertex = vertices.at(crossing(first, second));
            let bent = [one, other].into_iter().filter(|&e| !edges[e].ends.contains(&vertex));
            cuts.extend(bent.map(|bent| (bent, vertex)));
        }
    }
    cuts
}

fn split(edges: Vec<Edge>, mut cuts: Vec<(usize, Coord)>) -> Vec<Edge> {
    let progress = |&(edge, vertex): &(usize, Coord)| {
        let [start, end] = edges[edge].ends;
        (edge, dot(vertex - start, end - start), vertex.x_y())
    };
    cuts.sort_unstable_by(|a, b| progress(a).partial_cmp(&progress(b)).unwrap_or(Ordering::Equal));
    cuts.dedup();
    let mut shorter = Vec::with_capacity(edges.len() + cuts.len());
    let mut cuts = cuts.into_iter().peekable();
    for (index, Edge { ends: [mut start, end], cover, is_boundary, claims, .. }) in
        edges.into_iter().enumerate()
    {
        let mut fresh = false;
        while let Some((_, vertex)) = cuts.next_if(|cut| cut.0 == index) {
            shorter.push(Edge {
                ends: [start, vertex],
                cover,
                fresh: true,
                is_boundary,
                claims: claims.clone(),
            });
            (start, fresh) = (vertex, true);
        }
        shorter.push(Edge { ends: [start, end], cover, fresh, is_boundary, claims });
    }
    shorter
}
