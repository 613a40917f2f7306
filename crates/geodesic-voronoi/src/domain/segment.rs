//! Points constructed on segments. Unlike the predicates, these are rounded.

use geo_types::Coord;

use super::predicates::dot;
use crate::geometry::Double;

pub(crate) type Segment = [Coord; 2];

pub(crate) fn squared_distance(p: Coord, q: Coord) -> f64 {
    dot(p - q, p - q)
}

/// From the start to the end, with no rounding.
pub(crate) fn exact_vector([from, to]: Segment) -> [Double; 2] {
    [Double::from(to.x) - from.x.into(), Double::from(to.y) - from.y.into()]
}

/// The point of the segment that is nearest to `p`.
pub(crate) fn nearest_point([a, b]: Segment, p: Coord) -> Coord {
    // Measuring from the nearer end returns the ends themselves exactly.
    let (a, b) = if dot((p - a) + (p - b), b - a) <= 0.0 { (a, b) } else { (b, a) };
    let share = dot(p - a, b - a) / dot(b - a, b - a);
    if share > 0.0 { a + (b - a) * share } else { a }
}

/// Where two segments that properly cross do so.
///
/// The sums carry twice the precision of `f64`, so that the result is in effect rounded once, and
/// three walls through one point agree on it. Not finite if the segments are parallel.
pub(crate) fn crossing([a, b]: Segment, [c, d]: Segment) -> Coord {
    let cross = |u: [Double; 2], v: [Double; 2]| u[0] * v[1] - u[1] * v[0];
    let (along, other) = (exact_vector([a, b]), exact_vector([c, d]));
    let share = cross(exact_vector([a, c]), other) / cross(along, other);
    // Keeps a crossing on an upright or level wall exactly on it.
    let settle = |start: f64, step: Double, one: f64, two: f64| {
        if one == two { one } else { (step * share + start.into()).high }
    };
    Coord { x: settle(a.x, along[0], c.x, d.x), y: settle(a.y, along[1], c.y, d.y) }
}
