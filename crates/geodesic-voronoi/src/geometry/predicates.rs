//! Exact signs for points in the frame: a floating-point filter, then `robust`.
//!
//! The filters' bounds are Shewchuk's. They assume no underflow, which the frame rules out.

use geo_types::Coord;

const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;
const ORIENT_ERROR: f64 = (3.0 + 16.0 * UNIT_ROUNDOFF) * UNIT_ROUNDOFF;
const IN_CIRCLE_ERROR: f64 = (10.0 + 96.0 * UNIT_ROUNDOFF) * UNIT_ROUNDOFF;

/// Differences of integers under 2^29 keep the determinant of `in_circle` under 2^124.
const LATTICE_END: f64 = (1 << 29) as f64;
const LATTICE_STEPS: f64 = LATTICE_END / 2.0;

/// Positive if `c` lies left of the line from `a` to `b`, negative if right, zero if on it.
#[inline]
pub(crate) fn orient(a: Coord, b: Coord, c: Coord) -> f64 {
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    let determinant = left - right;
    if determinant.abs() >= ORIENT_ERROR * (left + right).abs() {
        determinant
    } else {
        exact_orient(a, b, c)
    }
}

/// Whether `d` lies strictly inside the circle through the counterclockwise `a`, `b` and `c`.
#[inline]
pub(crate) fn in_circle(a: Coord, b: Coord, c: Coord, d: Coord) -> bool {
    let (u, v, w) = (a - d, b - d, c - d);
    let term = |lifted: Coord, p: Coord, q: Coord| {
        let (lift, left, right) = (dot(lifted, lifted), p.x * q.y, p.y * q.x);
        (lift * (left - right), lift * (left.abs() + right.abs()))
    };
    let (first, second, third) = (term(u, v, w), term(v, w, u), term(w, u, v));
    let determinant = first.0 + second.0 + third.0;
    if determinant.abs() >= IN_CIRCLE_ERROR * (first.1 + second.1 + third.1) {
        determinant > 0.0
    } else {
        exact_in_circle(a, b, c, d)
    }
}

#[inline]
pub(crate) fn dot(u: Coord, v: Coord) -> f64 {
    u.x * v.x + u.y * v.y
}

#[cold]
fn exact_orient(a: Coord, b: Coord, c: Coord) -> f64 {
    robust::orient2d(convert(a), convert(b), convert(c))
}

#[cold]
fn exact_in_circle(a: Coord, b: Coord, c: Coord, d: Coord) -> bool {
    // Plans drawn on a lattice are full of points on one circle, and integers settle those fastest.
    let scaled = [a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y].map(|value| value * LATTICE_STEPS);
    if scaled.iter().all(|&value| f64::from(value as i32) == value && value.abs() < LATTICE_END) {
        let from_d = |k: usize| [0, 1].map(|axis| (scaled[k + axis] - scaled[6 + axis]) as i64);
        let term = |[x, y]: [i64; 2], p: [i64; 2], q: [i64; 2]| {
            i128::from(x * x + y * y) * i128::from(p[0] * q[1] - p[1] * q[0])
        };
        let (u, v, w) = (from_d(0), from_d(2), from_d(4));
        return term(u, v, w) + term(v, w, u) + term(w, u, v) > 0;
    }
    robust::incircle(convert(a), convert(b), convert(c), convert(d)) > 0.0
}

fn convert(Coord { x, y }: Coord) -> robust::Coord<f64> {
    robust::Coord { x, y }
}
