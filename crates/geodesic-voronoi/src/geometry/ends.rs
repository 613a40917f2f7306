//! Points constructed on segments. Unlike the predicates, these are rounded.

use geo_types::Coord;

use super::Double;
use super::predicates::dot;

/// Those of a segment.
pub(crate) type Ends = [Coord; 2];

pub(crate) fn squared_distance(p: Coord, q: Coord) -> f64 {
    dot(p - q, p - q)
}

/// From the start to the end, with no rounding.
pub(crate) fn exact_vector([from, to]: Ends) -> [Double; 2] {
    [Double::from(to.x) - from.x.into(), Double::from(to.y) - from.y.into()]
}

/// The point of the segment that is nearest to `p`.
pub(crate) fn nearest_point([a, b]: Ends, p: Coord) -> Coord {
    // Measuring from the nearer end returns the ends themselves exactly.
    let (a, b) = if dot((p - a) + (p - b), b - a) <= 0.0 { (a, b) } else { (b, a) };
    let share = dot(p - a, b - a) / dot(b - a, b - a);
    if share > 0.0 { a + (b - a) * share } else { a }
}

/// Where two segments that properly cross do so.
///
/// The sums carry twice the precision of `f64`, so that the result is in effect rounded once, and
/// three walls through one point agree on it. Not finite if the segments are parallel.
pub(crate) fn crossing([a, b]: Ends, [c, d]: Ends) -> Coord {
    let cross = |u: [Double; 2], v: [Double; 2]| u[0] * v[1] - u[1] * v[0];
    let (along, other) = (exact_vector([a, b]), exact_vector([c, d]));
    let share = cross(exact_vector([a, c]), other) / cross(along, other);
    // Keeps a crossing on an upright or level wall exactly on it.
    let settle = |start: f64, step: Double, one: f64, two: f64| {
        if one == two { one } else { (step * share + start.into()).high }
    };
    Coord { x: settle(a.x, along[0], c.x, d.x), y: settle(a.y, along[1], c.y, d.y) }
}

/// The frame keeps the squares from overflow and underflow.
pub(crate) fn span(from: Coord, to: Coord) -> f64 {
    dot(to - from, to - from).sqrt()
}

/// The same in doubled precision. Sums of these are in effect rounded once, and the difference of
/// two keeps its digits when the paths start side by side.
pub(crate) fn fine_span(from: Coord, to: Coord) -> Double {
    let [x, y] = exact_vector([from, to]);
    (x * x + y * y).sqrt()
}
