//! The two ways in which edges conflict.

use std::cmp::Ordering;

use dashu_float::FBig;
use geo_types::Coord;

use crate::geometry::ends::{Ends, nearest_point, squared_distance};
use crate::geometry::predicates::{dot, orient};

/// An edge bends to a vertex this near, in the frame. That covers input printed with 15 digits.
pub(super) const SNAP: f64 = 128.0 * f64::EPSILON;

/// Whether the edge passes within `SNAP` of `vertex`, and would fall into two shorter ones there.
pub(super) fn grazes([a, b]: Ends, vertex: Coord) -> bool {
    dot(a - vertex, b - vertex) < 0.0
        && squared_distance(nearest_point([a, b], vertex), vertex) <= SNAP * SNAP
}

pub(super) fn cross(one: Ends, other: Ends) -> bool {
    let parts = |[a, b]: Ends, [c, d]: Ends| orient(a, b, c) * orient(a, b, d) < 0.0;
    parts(one, other) && parts(other, one)
}

/// Where the crossing of two segments lies beside `point`, exactly: by x, and then by y. The first
/// segment starts on the right of the second.
///
/// With u and v for the two, the crossing is a + u n / d, where n = (c - a) × v and d = u × v < 0.
/// So the sign of each coordinate's difference is that of (point - a) d - u n.
pub(super) fn crossing_order([[a, b], [c, e]]: [Ends; 2], point: Coord) -> Ordering {
    let (u, v, w) = (b - a, e - c, c - a);
    let [d, n] = [u, w].map(|arm| [arm.x * v.y, arm.y * v.x]);
    let term = |factor: f64, [left, right]: [f64; 2]| {
        (factor * (left - right), factor.abs() * (left.abs() + right.abs()))
    };
    let (first, second) = (term(point.x - a.x, d), term(u.x, n));
    // Each product passes through seven roundings of half an epsilon.
    if (first.0 - second.0).abs() > 4.0 * f64::EPSILON * (first.1 + second.1) {
        return first.0.total_cmp(&second.0);
    }
    // A precision of 0 means that nothing is rounded.
    let exact = |value: f64| -> FBig {
        FBig::try_from(value).expect("vertices are finite").with_precision(0).value()
    };
    let from =
        |start: Coord, end: Coord| [exact(end.x) - exact(start.x), exact(end.y) - exact(start.y)];
    let (u, v, w, arm) = (from(a, b), from(c, e), from(a, c), from(a, point));
    let [d, n] = [&u, &w].map(|arm| &arm[0] * &v[1] - &arm[1] * &v[0]);
    let along = |axis: usize| (&arm[axis] * &d - &u[axis] * &n).cmp(&exact(0.0));
    along(0).then_with(|| along(1))
}
