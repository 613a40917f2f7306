//! From outlines with the inside on their left to polygons that are valid by the OGC's rules.

use std::collections::HashMap;
use std::f64::consts::TAU;

use crate::geometry::{Point, Real};

/// Its first point is not repeated at its end.
pub(super) type Ring = Vec<Point>;

pub(super) fn key(point: Point) -> [u64; 2] {
    [point.x, point.y].map(|value| (value + 0.0).to_bits())
}

fn sides(ring: &Ring) -> impl Iterator<Item = [Point; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Simple rings around the same region, from rings that touch or run along each other.
pub(super) fn untangle(rings: &[Ring]) -> Vec<Ring> {
    link(rings.iter().flat_map(sides).collect())
}

/// Simple rings from directed segments. Segments that are each other's reverse cancel.
pub(super) fn link(mut segments: Vec<[Point; 2]>) -> Vec<Ring> {
    let mut sorted: Vec<_> = segments.iter().map(|segment| segment.map(key)).collect();
    sorted.sort_unstable();
    segments.retain(|&[from, to]| sorted.binary_search(&[key(to), key(from)]).is_err());
    let mut leaving: Vec<_> = segments.iter().map(|segment| key(segment[0])).zip(0..).collect();
    leaving.sort_unstable();
    // The sharpest left turn stays in one wedge of the inside, so parts that touch stay apart.
    let next = |index: usize| {
        let [from, at] = segments[index];
        let first = leaving.partition_point(|entry: &(_, usize)| entry.0 < key(at));
        let turn = |index: &usize| {
            let (back, onward) = (from - at, segments[*index][1] - at);
            onward.cross(back).atan2(onward.dot(back)).rem_euclid(TAU)
        };
        let choices = leaving[first..].iter().take_while(|entry| entry.0 == key(at));
        choices.map(|entry| entry.1).min_by(|a, b| turn(a).total_cmp(&turn(b)))
    };
    let (mut rings, mut used) = (Vec::new(), vec![false; segments.len()]);
    let (mut path, mut places) = (Ring::new(), HashMap::new());
    for first in 0..segments.len() {
        let mut at = Some(first);
        while let Some(index) = at.filter(|&index| !std::mem::replace(&mut used[index], true)) {
            let [from, to] = segments[index];
            places.insert(key(from), path.len());
            path.push(from);
            // Each return to a point closes a ring: a hole that touches, or at last the outline.
            if let Some(&start) = places.get(&key(to)) {
                let ring = path.split_off(start);
                for &point in &ring {
                    places.remove(&key(point));
                }
                rings.push(ring);
            }
            at = next(index);
        }
    }
    rings.retain(|ring| ring.len() >= 3);
    rings
}

fn area(ring: &Ring) -> f64 {
    sides(ring).map(|[from, to]| (from - ring[0]).cross(to - ring[0])).sum()
}

fn surrounds(ring: &Ring, point: Point) -> bool {
    let crosses = |&[from, to]: &[Point; 2]| {
        (from.y > point.y) != (to.y > point.y)
            && (f64::orient(from, to, point) > 0.0) == (to.y > from.y)
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

/// Gives each clockwise ring to the smallest counterclockwise one around it.
pub(super) fn nest(rings: Vec<Ring>) -> Vec<(Ring, Vec<Ring>)> {
    let (mut shells, holes): (Vec<_>, Vec<_>) =
        rings.into_iter().map(|ring| (area(&ring), ring)).partition(|(area, _)| *area > 0.0);
    shells.sort_by(|a, b| b.0.total_cmp(&a.0));
    let bounds = |ring: &Ring| {
        ring.iter().fold([f64::MAX; 4], |[a, b, c, d], p| {
            [a.min(p.x), b.min(p.y), c.min(-p.x), d.min(-p.y)]
        })
    };
    let boxes: Vec<_> = shells.iter().map(|(_, shell)| bounds(shell)).collect();
    let mut polygons: Vec<_> = shells.into_iter().map(|(_, shell)| (shell, Vec::new())).collect();
    for (_, hole) in holes {
        let (probe, extent) = ((hole[0] + hole[1]) * 0.5, bounds(&hole));
        // The largest needs no test, which spares a sea with many islands.
        let holds = |&index: &usize| {
            (0..4).all(|k| boxes[index][k] <= extent[k]) && surrounds(&polygons[index].0, probe)
        };
        let owner = (1..polygons.len()).rev().find(holds).unwrap_or(0);
        if let Some((_, holes)) = polygons.get_mut(owner) {
            holes.push(hole);
        }
    }
    polygons
}
