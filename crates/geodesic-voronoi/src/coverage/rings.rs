//! Simple rings, and polygons that are valid by the OGC's rules, from an outline that has passed.

use std::collections::HashMap;

use super::survey::{Layout, Outline, Stroke, clash, is_before};
use super::{Ring, Rings};
use crate::geometry::{Point, Segment, ordered};
use crate::handle::filled;

/// Up to so many sides, testing all pairs is quicker than a sweep.
const SHORT_RING: usize = 16;

pub(crate) fn sides(ring: &Ring) -> impl Iterator<Item = [Point; 2]> {
    let closing = ring.last().zip(ring.first()).map(|(&last, &first)| [last, first]);
    ring.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing)
}

/// Closed lines from `sides`, as many of which must leave each point as arrive there.
pub(crate) fn link(sides: &[[Point; 2]]) -> Rings {
    let outline = Outline::of_sides(sides);
    let points = |line: Vec<Stroke>| line.into_iter().map(|side| outline.points[side]).collect();
    outline.lines().into_iter().map(points).collect()
}

pub(crate) fn area(ring: &Ring) -> f64 {
    sides(ring).map(|[from, to]| (from - ring[0]).cross(to - ring[0])).sum::<f64>() / 2.0
}

fn turn(ring: &Ring, index: usize) -> f64 {
    let from = ring[index.checked_sub(1).unwrap_or(ring.len() - 1)];
    Segment { from, to: ring[index] }.side_of(*ring.get(index + 1).unwrap_or(&ring[0]))
}

/// For a simple ring.
fn is_counterclockwise(ring: &Ring) -> bool {
    let leftmost = (0..ring.len()).reduce(|a, b| if is_before(ring[b], ring[a]) { b } else { a });
    leftmost.is_some_and(|index| turn(ring, index) > 0.0)
}

/// Whether the ring goes once round `eye`, and always counterclockwise. Then it is simple.
pub(super) fn is_star_around(ring: &Ring, eye: Point) -> bool {
    let mut laps = 0;
    let turns = sides(ring).all(|[from, to]| {
        laps += usize::from(from.y < eye.y && eye.y <= to.y);
        Segment { from, to }.side_of(eye) > 0.0
    });
    turns && laps == 1
}

/// True only for a simple counterclockwise ring, and for all such that are convex or short.
pub(super) fn is_plainly_simple(ring: &Ring) -> bool {
    let count = ring.len();
    if count < 3 {
        return false;
    }
    if (0..count).all(|index| turn(ring, index) > 0.0) {
        // It goes round once if only one vertex comes before both its neighbours.
        let rises = |index: usize| is_before(ring[index], *ring.get(index + 1).unwrap_or(&ring[0]));
        return (0..count)
            .filter(|&k| rises(k) && !rises(k.checked_sub(1).unwrap_or(count - 1)))
            .count()
            == 1;
    }
    let side = |k: usize| Segment { from: ring[k], to: *ring.get(k + 1).unwrap_or(&ring[0]) };
    let are_apart = |a: usize, b: usize| ring[a] != ring[b] && clash([side(a), side(b)]).is_none();
    count <= SHORT_RING
        && is_counterclockwise(ring)
        && (1..count).all(|a| (0..a).all(|b| are_apart(a, b)))
}

/// The largest first.
///
/// Following the sides goes round one connected polygon, so polygons that touch stay
/// apart. Each return to a point closes a ring: a hole that touches, or at last the outline.
pub(super) fn polygons(outline: &Outline, layout: &Layout) -> Vec<Rings> {
    let mut is_at_junction = filled::<Stroke, _>(false, layout.next.len());
    layout.at_junction.iter().for_each(|&side| is_at_junction[side] = true);
    let (mut polygons, mut owners) =
        (Vec::<Rings>::new(), filled::<Stroke, _>(None, layout.next.len()));
    for &(first, below) in &layout.births {
        if owners[first].is_some() {
            continue;
        }
        // The sweep meets a polygon at a side with the inside above, and a hole at one with it below.
        let [from, to] = outline.side(first);
        let owner = below
            .filter(|_| !is_before(from, to))
            .and_then(|below| owners[below])
            .unwrap_or(polygons.len());
        polygons.resize_with(polygons.len().max(owner + 1), Vec::new);
        let (rings, mut side) = (&mut polygons[owner], first);
        let (mut path, mut visited) = (Ring::new(), HashMap::new());
        while owners[side].replace(owner).is_none() {
            let point = outline.points[side];
            if is_at_junction[side]
                && let start = *visited.entry(point.key()).or_insert(path.len())
                && start < path.len()
            {
                rings.push(path.split_off(start));
            }
            path.push(point);
            side = layout.next[side].unwrap_or(first);
        }
        rings.push(path);
        if is_before(from, to) && rings.len() > 1 {
            let shell = rings.iter().position(is_counterclockwise).unwrap_or(0);
            rings.swap(0, shell);
        }
    }
    if polygons.len() > 1 {
        polygons.sort_by_cached_key(|rings| ordered(-area(&rings[0])));
    }
    polygons
}
