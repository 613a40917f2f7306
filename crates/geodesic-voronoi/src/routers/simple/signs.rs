//! Exact signs about two lines, each through two points: a filter, then expansions.

use std::cmp::Ordering;

use crate::geometry::Double;
use crate::geometry::ends::{Ends, exact_vector};

/// A cross product of differences errs by under 4 unit roundoffs of its two terms' sizes, and a
/// difference of two products of such by under 10. This is 16.
const ERROR: f64 = 8.0 * f64::EPSILON;

pub(crate) fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// `Greater` if the direction of `other` lies counterclockwise from that of `one`.
pub(crate) fn turn(one: Ends, other: Ends) -> Ordering {
    let (value, size) = rounded_cross(one, other);
    if value.abs() >= ERROR * size { sign(value) } else { exact_cross(one, other).sign() }
}

/// `Greater` if the line of `forward`, which passes between the ends of the mouth with `left` on
/// its left, does so farther right than that of `backward`, which passes the other way.
pub(super) fn order_on_mouth(forward: Ends, backward: Ends, [left, right]: Ends) -> Ordering {
    // Each line divides the mouth in the ratio of the areas that it spans with the two ends.
    let areas = [(forward, left), (backward, right), (forward, right), (backward, left)];
    let areas = areas.map(|([from, to], end)| ([end, from], [end, to]));
    let [a, b, c, d] = areas.map(|(one, other)| rounded_cross(one, other));
    let value = a.0 * b.0 - c.0 * d.0;
    if value.abs() >= ERROR * (a.1 * b.1 + c.1 * d.1) {
        return sign(value);
    }
    let [a, b, c, d] = areas.map(|(one, other)| exact_cross(one, other));
    Expansion::determinant([&a, &b], [&c, &d]).sign()
}

fn rounded_cross([a, b]: Ends, [c, d]: Ends) -> (f64, f64) {
    let (left, right) = ((b.x - a.x) * (d.y - c.y), (b.y - a.y) * (d.x - c.x));
    (left - right, left.abs() + right.abs())
}

#[cold]
fn exact_cross(one: Ends, other: Ends) -> Expansion {
    let [[ux, uy], [vx, vy]] = [one, other].map(|segment| {
        exact_vector(segment).map(|value| {
            let mut terms = Expansion(Vec::new());
            terms.add(value);
            terms
        })
    });
    Expansion::determinant([&ux, &vy], [&uy, &vx])
}

/// Shewchuk's exact sum: terms that are not zero and share no bits, the smallest first.
struct Expansion(Vec<f64>);

impl Expansion {
    /// The product of the first pair less that of the second.
    fn determinant(plus: [&Self; 2], minus: [&Self; 2]) -> Self {
        let mut total = Self(Vec::new());
        for ([one, other], sign) in [(plus, 1.0), (minus, -1.0)] {
            for a in &one.0 {
                other.0.iter().for_each(|&b| total.add(Double::from(sign * a) * b.into()));
            }
        }
        total
    }

    fn add(&mut self, Double { high, low }: Double) {
        for mut carry in [low, high].into_iter().filter(|&term| term != 0.0) {
            self.0.retain_mut(|term| {
                Double { high: carry, low: *term } = Double::from(carry) + (*term).into();
                *term != 0.0
            });
            self.0.extend((carry != 0.0).then_some(carry));
        }
    }

    fn sign(&self) -> Ordering {
        sign(self.0.last().copied().unwrap_or(0.0))
    }
}
