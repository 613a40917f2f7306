//! Controlled perturbation: the input that an engine sees, moved into general position.
//!
//! Only the engine sees it. The result is put back on the true corners and sites, and the
//! certificate judges it there.

use super::Start;
use crate::domain::mesh::Mesh;
use crate::domain::scramble;
use crate::geometry::{Double, Line, Point, Real};

fn triangle<T: Real>(
    mesh: &Mesh,
    triangle: u32,
    corner: impl Fn(u32) -> Point<T>,
) -> [Point<T>; 3] {
    [0, 1, 2].map(|k| corner(mesh.origin(3 * triangle + k)))
}

fn sides<T: Real>([a, b, c]: [Point<T>; 3]) -> [Line<T>; 3] {
    [(b, c), (c, a), (a, b)].map(|(from, to)| Line { from, to })
}

/// The sites, each moved by less than `grain` to lie inside its triangle. `None` if one cannot be.
pub(super) fn nudged(mesh: &Mesh, starts: &[Start], grain: f64) -> Option<Vec<Point>> {
    let nudge = |start: &Start| {
        let corners = triangle(mesh, start.location.triangle, |c| mesh.corner(c).into());
        let sides = sides(corners);
        let least = |point| sides.iter().map(|side| side.side_of(point)).fold(f64::MAX, f64::min);
        if least(start.at) > 0.0 {
            return Some(start.at);
        }
        let inward = (sides.iter().filter(|side| side.side_of(start.at) <= 0.0))
            .fold(Point::default(), |sum, side| sum + (side.to - side.from).unit().turned());
        std::iter::successors(Some(f64::EPSILON), |step| Some(2.0 * step))
            .take_while(|&step| step <= grain / 2.0)
            .map(|step| start.at + inward.unit() * step)
            .find(|&point| least(point) > 0.0)
            .or((least(start.at) == 0.0).then_some(start.at))
            // The tip of a sliver holds no other `f64`.
            .or_else(|| corners.into_iter().find(|&tip| (tip - start.at).length() <= grain / 2.0))
    };
    starts.iter().map(nudge).collect()
}

/// The corners and the sites, each moved at random by about `amount`. No triangle turns over, and
/// every site ends strictly inside its own.
pub(super) fn shaken(
    mesh: &Mesh,
    starts: &[Start],
    amount: f64,
    seed: u64,
) -> (Vec<Point<Double>>, Vec<Point<Double>>) {
    let mut counter = seed << 40;
    let mut share = || {
        counter += 1;
        (scramble(counter) >> 11) as f64 / (1u64 << 53) as f64
    };
    let exact = |corner: u32| Point::<Double>::from(mesh.corner(corner));
    let longest = |sides: &[Line<Double>; 3]| {
        sides.iter().map(|side| (side.to - side.from).rounded().length()).fold(0.0, f64::max)
    };

    let mut room = vec![amount; mesh.corners.len()];
    for (index, corners) in (0..).zip(mesh.origins.chunks_exact(3)) {
        let points = triangle(mesh, index, exact);
        let sides = sides(points);
        let height = sides[0].side_of(points[0]) / longest(&sides);
        for &corner in corners {
            room[corner as usize] = room[corner as usize].min(height / 8.0);
        }
    }
    let moved = (0..).zip(room).map(|(corner, room)| {
        let [x, y] = [share(), share()].map(|share| Double::from((2.0 * share - 1.0) * room));
        exact(corner) + Point { x, y }
    });
    let corners: Vec<_> = moved.collect();

    let sites = starts.iter().map(|start| {
        let sides = sides(triangle(mesh, start.location.triangle, exact));
        let site = nearest_inside(&sides, Point { x: start.at.x.into(), y: start.at.y.into() });
        let areas = sides.map(|side| side.height(site).within(Double::ZERO, f64::MAX.into()));
        let (whole, blend) = (areas[0] + areas[1] + areas[2], (amount / longest(&sides)).min(0.25));
        let weights = areas.map(|area| area / whole + (blend * (0.1 + 0.4 * share())).into());
        let [a, b, c] = triangle(mesh, start.location.triangle, |corner| corners[corner as usize]);
        let scale = Double::ONE / (weights[0] + weights[1] + weights[2]);
        a + (b - a) * (weights[1] * scale) + (c - a) * (weights[2] * scale)
    });
    let sites = sites.collect();
    (corners, sites)
}

fn nearest_inside(sides: &[Line<Double>; 3], point: Point<Double>) -> Point<Double> {
    if sides.iter().all(|side| side.side_of(point) >= 0.0) {
        return point;
    }
    let feet = sides.map(|side| side.at(side.position(point).within(Double::ZERO, Double::ONE)));
    let distance = |foot: &Point<Double>| (*foot - point).length().high;
    feet.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(point)
}
