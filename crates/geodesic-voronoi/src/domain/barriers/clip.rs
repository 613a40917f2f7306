//! Trims barriers to a window around the shape, so that all that remains shares its precision.

use geo_types::Coord;

use crate::domain::parts::Parts;
use crate::geometry::Bounds;
use crate::geometry::ends::{Ends, crossing};

/// A box that is roomy enough to leave most barriers whole, with no coordinate beyond 4.
pub(super) fn window_around(shape: &Parts) -> Bounds {
    let Bounds { low, high } = shape.bounds();
    let margin = (high.x - low.x).max(high.y - low.y).clamp(1e-6, 2.0);
    let margin = Coord { x: margin, y: margin };
    Bounds { low: low - margin, high: high + margin }
}

pub(super) fn ring_edges(ring: &[Coord]) -> impl Iterator<Item = Ends> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Sutherland and Hodgman's clipping, which keeps the winding number of each point in the window.
/// A segment passes as a ring of two points.
pub(super) fn clip(mut ring: Vec<Coord>, window: Bounds) -> Vec<Coord> {
    if ring.iter().all(|&point| window.contains(point)) {
        return ring;
    }
    let Bounds { low, high } = window;
    let (low_right, high_left) = (Coord { x: high.x, y: low.y }, Coord { x: low.x, y: high.y });
    ring = cut(&ring, [low, high_left], |point| point.x >= low.x);
    ring = cut(&ring, [low_right, high], |point| point.x <= high.x);
    ring = cut(&ring, [low, low_right], |point| point.y >= low.y);
    cut(&ring, [high_left, high], |point| point.y <= high.y)
}

fn cut(ring: &[Coord], border: Ends, keeps: impl Fn(Coord) -> bool) -> Vec<Coord> {
    let mut kept = Vec::with_capacity(ring.len());
    for [from, to] in ring_edges(ring) {
        match (keeps(from), keeps(to)) {
            (true, true) => kept.push(from),
            (true, false) => kept.extend([from, crossing([from, to], border)]),
            (false, true) => kept.push(crossing([to, from], border)),
            (false, false) => {}
        }
    }
    kept
}
