//! Finds the edges that cross, or of which one grazes an end of the other.
//!
//! Upright boxes are quickest, but those of long slanted edges overlap. Once they have taken
//! O(n + k) tests for n edges and k crossings, two sweeps take over.

use geo_types::Coord;

use super::contact::{SNAP, cross, grazes};
use super::sweep::{self, Meeting};
use crate::domain::barriers::edge::Edge;
use crate::domain::barriers::work::count;
use crate::domain::locate::{Grid, views};
use crate::geometry::{Bounds, BoxTree};

/// The tests of boxes that take about as long as the sweeps do, for one edge or one crossing.
const COST_OF_SWEEPS: usize = 512;

/// More than √2 `SNAP`, with room for rounding.
const MARGIN: f64 = 2.0 * SNAP;

/// Two edges: a fresh one, and a later one or one that is not fresh.
pub(super) type Pair = [usize; 2];

/// In ascending order: all pairs that cross, and for each edge and each vertex that it grazes, a
/// pair that shows this if there is one.
pub(super) fn conflicts(edges: &[Edge]) -> Vec<Pair> {
    by_boxes(edges, COST_OF_SWEEPS).unwrap_or_else(|| by_sweeps(edges))
}

/// Gives up after `allowance` tests for each edge and each crossing.
pub(super) fn by_boxes(edges: &[Edge], allowance: usize) -> Option<Vec<Pair>> {
    let boxes = BoxTree::new(edges.iter().map(|edge| Bounds::around(edge.ends)).collect());
    let (mut pairs, mut budget) = (Vec::new(), allowance * edges.len());
    let grazes_end = |bent, beside: [Coord; 2]| beside.into_iter().any(|end| grazes(bent, end));
    for (one, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.fresh) {
        let tests = boxes.along(edge.ends, MARGIN, &mut |other| {
            let Edge { ends, fresh, .. } = edges[other];
            if fresh && other <= one {
                return;
            }
            let crosses = cross(edge.ends, ends);
            budget += allowance * usize::from(crosses);
            if crosses || grazes_end(edge.ends, ends) || grazes_end(ends, edge.ends) {
                pairs.push([one, other]);
            }
        });
        count(tests);
        budget = budget.checked_sub(tests)?;
    }
    Some(pairs)
}

/// An edge of slope at most 1 that grazes a vertex passes within `MARGIN` above or below it, or
/// ends that near. So does any other edge, once x and y are swapped.
pub(super) fn by_sweeps(edges: &[Edge]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    let mut add = |mut pair: Pair| {
        pair.sort_unstable_by_key(|&edge| (!edges[edge].fresh, edge));
        pairs.extend(edges[pair[0]].fresh.then_some(pair));
    };
    // One edge stands for all that end at a vertex, or a hub would pair each with each.
    let ends = edges.iter().enumerate().flat_map(|(index, edge)| edge.ends.map(|end| (end, index)));
    let mut vertices: Vec<_> = ends.clone().collect();
    vertices.sort_by(|a, b| sweep::order(a.0, b.0).then(edges[b.1].fresh.cmp(&edges[a.1].fresh)));
    vertices.dedup_by_key(|vertex| vertex.0);
    let grid = Grid::new(MARGIN, ends);
    for &(vertex, holder) in &vertices {
        let near = grid.around(vertex).inspect(|_| count(1));
        near.filter(|&edge| grazes(edges[edge].ends, vertex)).for_each(|edge| add([edge, holder]));
    }
    for view in 0..2 {
        let segments = edges.iter().map(|edge| edge.ends.map(|end| views(end)[view]));
        sweep::run(segments, MARGIN, |meeting| match meeting {
            Meeting::Crossing(pair) if view == 0 => add(pair),
            Meeting::Crossing(_) => {}
            Meeting::Passing(edge, vertex) => {
                let vertex = views(vertex)[view];
                let index = vertices.partition_point(|other| sweep::order(other.0, vertex).is_lt());
                if grazes(edges[edge].ends, vertex) {
                    add([edge, vertices[index].1]);
                }
            }
        });
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
