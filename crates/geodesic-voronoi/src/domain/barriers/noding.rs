//! Splits edges where they cross or nearly touch, until they meet only at their ends.
//!
//! A wall that ends on another does so only up to rounding, and a crossing is itself rounded. So
//! an edge bends to pass through every vertex near it. That may bring it near other vertices or
//! across other edges, and the next round looks at those. No vertex of the shape moves.

use std::cmp::Ordering;
use std::collections::HashMap;

use geo_types::Coord;

use super::edge::{Edge, sum_up};
use crate::geometry::ends::{Ends, crossing, nearest_point, squared_distance};
use crate::geometry::frame::flushed;
use crate::geometry::predicates::{dot, orient};
use crate::geometry::{Bounds, BoxTree, along_hilbert_curve};

/// An edge bends to a vertex this near, in the frame. That covers input printed with 15 digits.
const SNAP: f64 = 128.0 * f64::EPSILON;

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
        vertices.0.entry(cell_of(start)).or_insert(start);
    }
    edges.extend(
        added.into_iter().map(|edge| Edge { ends: edge.ends.map(|p| vertices.at(p)), ..edge }),
    );
    let mut round = 0;
    loop {
        edges = merged(edges);
        let cuts = find_cuts(&edges, &mut vertices);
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
        let (point, [x, y]) = (flushed(point), cell_of(point));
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

fn cell_of(point: Coord) -> [i64; 2] {
    [point.x, point.y].map(|value| (value / SPACING).floor() as i64)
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
fn find_cuts(edges: &[Edge], vertices: &mut Vertices) -> Vec<(usize, Coord)> {
    let boxes = BoxTree::new(edges.iter().map(|edge| Bounds::around(edge.ends)).collect());
    let mut cuts = Vec::new();
    for (one, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.fresh) {
        boxes.along(edge.ends, 2.0 * SNAP, &mut |other| {
            if edges[other].fresh && other <= one {
                return;
            }
            let before = cuts.len();
            for (bent, beside) in [(one, other), (other, one)] {
                let near = edges[beside].ends.into_iter().filter(|&p| grazes(edges[bent].ends, p));
                cuts.extend(near.map(|vertex| (bent, vertex)));
            }
            if cuts.len() == before && cross(edge.ends, edges[other].ends) {
                let vertex = vertices.at(crossing(edge.ends, edges[other].ends));
                let bent = [one, other].into_iter().filter(|&e| !edges[e].ends.contains(&vertex));
                cuts.extend(bent.map(|bent| (bent, vertex)));
            }
        });
    }
    cuts
}

/// Whether the edge passes within `SNAP` of `vertex`, and would fall into two shorter ones there.
fn grazes([a, b]: Ends, vertex: Coord) -> bool {
    dot(a - vertex, b - vertex) < 0.0
        && squared_distance(nearest_point([a, b], vertex), vertex) <= SNAP * SNAP
}

fn cross(one: Ends, other: Ends) -> bool {
    let parts = |[a, b]: Ends, [c, d]: Ends| orient(a, b, c) * orient(a, b, d) < 0.0;
    parts(one, other) && parts(other, one)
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
