//! Cuts lines and rings down to a window, whether they are valid or not.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use geo_types::{Coord, LineString, Polygon};

use crate::shape::{Extent, rings};

/// The stretches of a line inside the window.
pub(super) fn line(line: &[Coord], window: Extent) -> Vec<LineString> {
    let mut stretches: Vec<LineString> = Vec::new();
    for [from, to] in line.windows(2).filter_map(|ends| inside([ends[0], ends[1]], window)) {
        match stretches.last_mut() {
            Some(stretch) if stretch.0.last() == Some(&from) => stretch.0.push(to),
            _ => stretches.push(LineString(vec![from, to])),
        }
    }
    stretches
}

/// A polygon that is the same inside the window and has no detail outside it, or `None` if it
/// covers none of the window. It is valid if the original is, so it can be checked in its place.
/// A hole that misses the window stays as an empty ring, so that the others keep their numbers.
pub(in crate::region) fn polygon(polygon: &Polygon, window: Extent) -> Option<Polygon> {
    let mut kept = Vec::new();
    for (index, original) in rings(polygon).enumerate() {
        kept.push(match (ring(&original.0, window), index) {
            (Trimmed::Apart, 0) | (Trimmed::Around, 1..) => return None,
            (Trimmed::Apart, _) => LineString::empty(),
            (Trimmed::Around, _) => (0..4).map(|k| window.scaled(corner(k), 3.0)).collect(),
            (Trimmed::Ring(ring), _) => LineString(ring),
        });
    }
    Some(Polygon::new(kept.remove(0), kept))
}

enum Trimmed {
    Apart,
    Around,
    Ring(Vec<Coord>),
}

fn ring(ring: &[Coord], window: Extent) -> Trimmed {
    if !ring.is_empty() && ring.iter().all(|&point| window.contains(point)) {
        return Trimmed::Ring(ring.to_vec());
    }
    // The angle about the window's centre since the ring left it, and before it first came in.
    let (mut kept, mut swept, mut lead) = (Vec::new(), 0.0, 0.0);
    for (&a, &b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let Some([from, to]) = inside([a, b], window) else {
            swept += window.turn(a, b);
            continue;
        };
        swept += window.turn(a, from);
        if kept.is_empty() {
            lead = swept;
            kept.push(from);
        } else {
            detour(&mut kept, from, swept, window);
        }
        kept.push(to);
        swept = window.turn(to, b);
    }
    let Some(&first) = kept.first() else {
        return if swept.abs() > PI { Trimmed::Around } else { Trimmed::Apart };
    };
    detour(&mut kept, first, swept + lead, window);
    Trimmed::Ring(kept)
}

/// Goes round the outside from the end of `kept` to `entry`. Two excursions that do not cross lie
/// apart or one within the other, so their detours do not cross if the longer keeps farther out.
fn detour(kept: &mut Vec<Coord>, entry: Coord, swept: f64, window: Extent) {
    let exit = kept[kept.len() - 1];
    if exit == entry && swept.abs() < PI {
        return;
    }
    let (start, scale) = (window.bearing(exit), 1.01 + swept.abs() / 4.0);
    let quadrant = |angle: f64| ((angle - FRAC_PI_4) / FRAC_PI_2).floor() as i64;
    let angle = start.y.atan2(start.x);
    let (first, last) = (quadrant(angle), quadrant(angle + swept));
    let corners = (first + 1..=last).chain((last + 1..=first).rev()).map(corner);
    let way = [start].into_iter().chain(corners).chain([window.bearing(entry)]);
    kept.extend(way.map(|bearing| window.scaled(bearing, scale)));
    kept.push(entry);
}

/// Counterclockwise from the upper right.
fn corner(index: i64) -> Coord {
    [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)][index.rem_euclid(4) as usize].into()
}

impl Extent {
    /// Where the ray from the centre to a point leaves the window, taken as a square from -1 to 1.
    fn bearing(&self, point: Coord) -> Coord {
        let (arm, size) = (point - self.centre(), self.high - self.low);
        let arm = arm / arm.x.abs().max(arm.y.abs());
        let arm = Coord { x: arm.x * (size.y / size.x), y: arm.y };
        arm / arm.x.abs().max(arm.y.abs())
    }

    fn scaled(&self, bearing: Coord, scale: f64) -> Coord {
        let half = (self.high - self.low) * (scale / 2.0);
        self.centre() + Coord { x: bearing.x * half.x, y: bearing.y * half.y }
    }

    /// The angle that an edge outside the window sweeps.
    fn turn(&self, from: Coord, to: Coord) -> f64 {
        if from == to {
            return 0.0;
        }
        let (a, b) = (self.bearing(from), self.bearing(to));
        (a.x * b.y - a.y * b.x).atan2(a.x * b.x + a.y * b.y)
    }
}

/// The part of an edge inside the window, if that is more than a point.
pub(super) fn inside(edge: [Coord; 2], Extent { low, high }: Extent) -> Option<[Coord; 2]> {
    let swapped = |point: Coord| Coord { x: point.y, y: point.x };
    let (mut whole, mut part) = (edge, edge);
    for sides in [[(low.x, -1.0), (high.x, 1.0)], [(low.y, -1.0), (high.y, 1.0)]] {
        for (x, outward) in sides {
            match part.map(|end| (end.x - x) * outward > 0.0) {
                [true, true] => return None,
                [false, false] => {}
                [_, second] => part[usize::from(second)] = Coord { x, y: height(whole, x) },
            }
        }
        (whole, part) = (whole.map(swapped), part.map(swapped));
    }
    (part[0] != part[1]).then_some(part)
}

/// The `y` of a line at `x`, as precise as `x` is however far the ends are, so that a wall that
/// ends on this one still does.
fn height([a, b]: [Coord; 2], x: f64) -> f64 {
    if a.y == b.y {
        return a.y;
    }
    // One answer for both directions, and no overflow.
    let (a, b) = if a.x < b.x { (a, b) } else { (b, a) };
    let unit = f64::from_bits(Extent::of([a, b]).largest().max(1e-290).to_bits() & (0x7ff << 52));
    let (a, b) = (a / unit, b / unit);
    let product = b.y * a.x;
    let cross = a.y.mul_add(b.x, -product) - b.y.mul_add(a.x, -product);
    (x / unit).mul_add(b.y - a.y, cross) / (b.x - a.x) * unit
}
