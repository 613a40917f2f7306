//! Arcs and splines as chords.

use std::f64::consts::TAU;

use dxf::entities::Spline;
use geo_types::Coord;

use crate::shape::length;

/// A chord of two degrees strays by 0.015% of the radius, and a circle loses 0.02% of its area.
const STEP: f64 = TAU / 180.0;

const CHORDS_IN_A_SPAN: usize = 32;

pub(super) fn left(vector: Coord) -> Coord {
    Coord { x: -vector.y, y: vector.x }
}

/// The arc of `centre + axes[0] cos t + axes[1] sin t` from `start` up to `end`, in radians.
pub(super) fn arc(centre: Coord, axes: [Coord; 2], start: f64, end: f64) -> Vec<Coord> {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep > 1e-9 && sweep < TAU - 1e-9 {
        return swept(centre, axes, start, sweep);
    }
    let mut ring = swept(centre, axes, start, TAU);
    ring.pop();
    ring.push(ring[0]);
    ring
}

fn swept(centre: Coord, [a, b]: [Coord; 2], start: f64, sweep: f64) -> Vec<Coord> {
    let count = ((sweep.abs() / STEP).ceil() as usize).max(1);
    let angles = (0..=count).map(|step| start + sweep * step as f64 / count as f64);
    angles.map(|angle| centre + a * angle.cos() + b * angle.sin()).collect()
}

/// A vertex's bulge is the tangent of a quarter of the angle of the arc that leaves it.
pub(super) fn polyline(mut vertices: Vec<(Coord, f64)>, is_closed: bool) -> Vec<Coord> {
    vertices.extend(vertices.first().copied().filter(|_| is_closed));
    let mut points = Vec::from_iter(vertices.first().map(|first| first.0));
    for edge in vertices.windows(2) {
        let ((start, bulge), end) = (edge[0], edge[1].0);
        let sweep = 4.0 * bulge.atan();
        if sweep.abs() > STEP && start != end {
            let centre = (start + end) / 2.0 + left(end - start) * ((1.0 / bulge - bulge) / 4.0);
            let chords = swept(centre, [start - centre, left(start - centre)], 0.0, sweep);
            points.extend(&chords[1..chords.len() - 1]);
        }
        points.push(end);
    }
    points
}

/// `None` if it has no sound control points: CAD programs differ in how they fit one to others.
pub(super) fn spline(spline: &Spline) -> Option<Vec<Coord>> {
    let (knots, controls) = (&spline.knot_values, &spline.control_points);
    let degree = usize::try_from(spline.degree_of_curve).ok().filter(|d| (1..=11).contains(d))?;
    if controls.len() <= degree || knots.len() != controls.len() + degree + 1 || !knots.is_sorted()
    {
        return None;
    }
    // De Boor's algorithm, on points multiplied by their weights.
    let at = |span: usize, t: f64| {
        let weighted = |k: usize| {
            let weight = spline.weight_values.get(k).copied().unwrap_or(1.0);
            (Coord { x: controls[k].x, y: controls[k].y } * weight, weight)
        };
        let mut points: Vec<_> = (span - degree..=span).map(weighted).collect();
        for level in 1..=degree {
            for k in (level..=degree).rev() {
                let (low, high) = (knots[span - degree + k], knots[span + 1 + k - level]);
                let (share, (a, u), (b, v)) = ((t - low) / (high - low), points[k - 1], points[k]);
                points[k] = (a * (1.0 - share) + b * share, u * (1.0 - share) + v * share);
            }
        }
        points[degree].0 / points[degree].1
    };
    let chords = if degree == 1 { 1 } else { CHORDS_IN_A_SPAN };
    let mut points = Vec::new();
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let (low, width) = (knots[span], knots[span + 1] - knots[span]);
        let steps = usize::from(!points.is_empty())..=chords;
        points.extend(steps.map(|step| at(span, low + width * step as f64 / chords as f64)));
    }
    points.iter().all(|&point| length(point).is_finite()).then_some(points)
}
