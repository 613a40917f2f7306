//! Keeps each vertex on its own side of every edge on the way into the plane.
//!
//! A chord in the plane strays from its edge in degrees, by far more than a hairline gap is wide.
//! So where a vertex would change sides, the edge gains a vertex opposite it. A vertex that is too
//! close to have a side becomes a vertex of the edge itself, and the two then touch.

use std::collections::HashMap;

use geo_types::Coord;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::projection::Projection;
use crate::shape::{Extent, Key, key, length};

/// In metres: several times what rounding does to a longitude and to its projection.
pub(crate) const BLUR: f64 = 2e-8;

const METRES_IN_A_DEGREE: f64 = 111_195.0;

/// A new vertex may in turn be on the wrong side of a third edge, and so on through a fan.
pub(super) const ROUNDS: usize = 32;

/// Edges share a box in stretches of this many, which makes the search far cheaper than a build.
const STRETCH: usize = 12;

/// A point in degrees and in the plane.
pub(crate) type Pair = (Coord, Coord);

/// No chord of the `runs` strays by more than `bend`.
pub(super) fn keep(runs: &mut [Vec<Pair>], projection: &Projection, bend: f64) {
    for _ in 0..ROUNDS {
        let mut gains: HashMap<_, Vec<_>> = HashMap::new();
        for (edge, gain) in all_gains(runs, projection, 3.0 * bend) {
            gains.entry(edge).or_default().push(gain);
        }
        if gains.is_empty() {
            return;
        }
        gains.values_mut().for_each(|gains| {
            gains.sort_by(|a, b| a.share.total_cmp(&b.share).then(key(a.at.1).cmp(&key(b.at.1))));
            gains.dedup_by_key(|gain| key(gain.at.1));
        });
        runs.par_iter_mut().for_each(|run| insert(run, &gains));
    }
}

/// A new vertex, so far along its edge.
struct Gain {
    share: f64,
    at: Pair,
}

fn all_gains(runs: &[Vec<Pair>], projection: &Projection, reach: f64) -> Vec<([Key; 2], Gain)> {
    fn stretches(run: &[Pair]) -> impl Iterator<Item = &[Pair]> {
        (1..run.len()).step_by(STRETCH).map(|k| &run[k - 1..run.len().min(k + STRETCH)])
    }
    let window = |stretch: &[Pair]| {
        let Extent { low, high } = Extent::of(stretch.iter().map(|pair| pair.1));
        let margin = Coord { x: reach, y: reach };
        Extent { low: low - margin, high: high + margin }
    };
    let corners = |Extent { low, high }| AABB::from_corners([low.x, low.y], [high.x, high.y]);
    let stretches: Vec<_> = runs.iter().flat_map(|run| stretches(run)).collect();
    let boxes = stretches.iter().map(|&one| (Rectangle::from_aabb(corners(window(one))), one));
    let tree =
        RTree::bulk_load(boxes.map(|(bounds, one)| GeomWithData::new(bounds, one)).collect());
    let of_stretch = |stretch: &&[Pair]| {
        let (around, mut gains) = (window(stretch), Vec::new());
        let near = tree.locate_in_envelope_intersecting(&corners(around)).flat_map(|one| one.data);
        let near: Vec<_> = near.filter(|vertex| around.contains(vertex.1)).collect();
        for edge in stretch.windows(2) {
            let (around, [a, b]) = (window(edge), in_order(edge));
            let is_beside = |at: Coord| around.contains(at) && at != a.1 && at != b.1;
            let beside = near.iter().filter(|vertex| is_beside(vertex.1));
            let found = beside.filter_map(|&&vertex| gain([a, b], vertex, projection, reach));
            gains.extend(found.map(|gain| ([key(a.1), key(b.1)], gain)));
        }
        gains
    };
    stretches.par_iter().flat_map_iter(of_stretch).collect()
}

fn gain([a, b]: [Pair; 2], vertex: Pair, projection: &Projection, reach: f64) -> Option<Gain> {
    let cross = |u: Coord, v: Coord| u.x * v.y - u.y * v.x;
    let in_plane = cross(b.1 - a.1, vertex.1 - a.1) / length(b.1 - a.1);
    if in_plane.abs() > reach {
        return None;
    }
    let narrowing = vertex.0.y.to_radians().cos();
    let metres = |step: Coord| Coord { x: step.x * narrowing, ..step } * METRES_IN_A_DEGREE;
    let (along, arm) = (metres(b.0 - a.0), metres(vertex.0 - a.0));
    let size = length(along);
    let (ahead, aside) = ((arm.x * along.x + arm.y * along.y) / size, cross(along, arm) / size);
    let (share, is_between) = (ahead / size, (BLUR..size - BLUR).contains(&ahead));
    if is_between && aside.abs() <= BLUR {
        return Some(Gain { share, at: vertex });
    }
    let foot = a.0 + (b.0 - a.0) * share;
    let is_unsafe = in_plane * aside.signum() < BLUR / 2.0;
    (is_between && is_unsafe).then(|| Gain { share, at: (foot, projection.forward(foot)) })
}

fn insert(run: &mut Vec<Pair>, gains: &HashMap<[Key; 2], Vec<Gain>>) {
    let mut longer = Vec::from_iter(run.first().copied());
    for edge in run.windows(2) {
        let ([a, b], count) = (in_order(edge), longer.len());
        longer.extend(gains.get(&[key(a.1), key(b.1)]).into_iter().flatten().map(|gain| gain.at));
        if a != edge[0] {
            longer[count..].reverse();
        }
        longer.push(edge[1]);
    }
    *run = longer;
}

/// The same for both directions of an edge.
pub(crate) fn in_order(edge: &[Pair]) -> [Pair; 2] {
    if key(edge[0].1) < key(edge[1].1) { [edge[0], edge[1]] } else { [edge[1], edge[0]] }
}
