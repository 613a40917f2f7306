//! The Euclidean formulas, each written once for the numbers of every stage.
//!
//! Where two forms are equal, an estimate picks the one that keeps more digits. Every other branch
//! is taken on a certain sign. What only emitters need is in `emitters.rs`.

use super::ball::{Doubt, Number};
use super::emitters::{self, Parabola, carrier, mixed, parabola, raised};
use super::stage::{Found, Stage, estimate, is_positive};
use super::{Anchor, Line, Ray, Recipe, Spot};
use crate::geometry::{Point, Real};

/// Makes a spot anew, for the stages that have more digits than it carries.
pub(super) fn remake<S: Stage>(stage: &S, spot: &Spot) -> Result<Point<S::Number>, Doubt> {
    follow(stage, spot.recipe)?.ok_or(Doubt)
}

#[inline(always)]
pub(super) fn follow<S: Stage>(stage: &S, recipe: Recipe) -> Found<S> {
    match recipe {
        Recipe::Place(place) => Ok(Some(stage.place(place))),
        Recipe::Crossing(line, ray) => crossing(stage, line, ray).map(Some),
        Recipe::Takeover(line, anchors) => takeover(stage, line, anchors),
        Recipe::Overtaking(ray, rival) => overtaking(stage, ray, rival),
        Recipe::Meeting(anchors) => meeting(stage, anchors),
    }
}

/// A bisector in polar form around one of its anchors, the pole.
///
/// In the unit direction d it lies at the distance `reach / (gap · d + delay)`. So the inverse
/// distance is affine in d, and two bisectors around one pole meet where a line meets a circle.
struct Bisector<N> {
    /// From the pole to its rival.
    gap: Point<N>,
    /// How much later than its rival the pole starts.
    delay: N,
    /// `(gap² - delay²) / 2`, which is positive unless one anchor wins everywhere.
    reach: N,
}

#[inline(always)]
fn bisector<S: Stage>(stage: &S, pole: Anchor, rival: Anchor) -> Bisector<S::Number> {
    let (gap, delay) = (stage.anchor(rival) - stage.anchor(pole), stage.delay(pole, rival));
    Bisector { gap, delay, reach: (gap.dot(gap) - delay * delay).half() }
}

#[inline]
fn crossing<S: Stage>(stage: &S, line: Line, ray: Ray) -> Result<Point<S::Number>, Doubt> {
    let ([from, along], through) = (carrier(stage, line)?, stage.vertex(ray.through)?);
    let direction = match stage.emitter(ray.anchor) {
        Some(emitter) => stage.normal(emitter),
        None => through - stage.anchor(ray.anchor),
    };
    Ok(from + along * ((through - from).cross(direction) / along.cross(direction)))
}

#[inline]
fn overtaking<S: Stage>(stage: &S, ray: Ray, rival: Anchor) -> Found<S> {
    if let Some(curve) = mixed(stage, [ray.anchor, rival]) {
        return curve.overtaking(stage, ray);
    }
    let (pole, curve) = (stage.anchor(ray.anchor), bisector(stage, ray.anchor, rival));
    let direction = stage.vertex(ray.through)? - pole;
    let mut divisor = curve.gap.dot(direction);
    if !stage.metric().start_together(ray.anchor, rival) {
        divisor = divisor + curve.delay * direction.length();
    }
    Ok(is_positive(divisor)?.then(|| pole + direction * (curve.reach / divisor)))
}

/// Measure x from the foot of the leader, at height h and distance r. With the rival's foot at
/// x = d and a delay of k, equal distance reads `k r + d x = m`. Squared, it has the roots
/// `(m d ± k s) / (d² - k²)`, and the leader falls behind at the one with the minus sign.
#[inline]
fn takeover<S: Stage>(stage: &S, line: Line, [leader, rival]: [Anchor; 2]) -> Found<S> {
    if let Some(curve) = mixed(stage, [leader, rival]) {
        return curve.takeover(stage, line);
    }
    let (metric, [from, along]) = (stage.metric(), carrier(stage, line)?);
    // The later anchor is the nearer to the crossing, and measuring from it loses no digits.
    // Seen from the other end of the line it is the leader.
    let is_swapped = metric.route(rival).weight > metric.route(leader).weight;
    let (along, leader, rival) =
        if is_swapped { (-along, rival, leader) } else { (along, leader, rival) };
    // All lengths are multiplied by that of the segment.
    let (foot, gap) = (stage.anchor(leader) - from, stage.anchor(rival) - stage.anchor(leader));
    let (d, h, rise, scale) =
        (gap.dot(along), along.cross(foot), along.cross(gap), along.dot(along));
    let x = if metric.start_together(leader, rival) {
        if !is_positive(d)? {
            return Ok(None);
        }
        (d + rise * (rise + h + h) / d).half()
    } else {
        let k = stage.delay(leader, rival) * scale.sqrt();
        let leading = (d - k) * (d + k);
        let m = (leading + rise * (rise + h + h)).half();
        let square = m * m + leading * h * h;
        if !is_positive(square)? {
            return Ok(None);
        }
        let s = square.sqrt();
        // r = (m² + d² h²) / (d s + k m) must be positive.
        if !is_positive(d * s + k * m)? {
            return Ok(None);
        }
        if estimate(m * d) > 0.0 {
            (m - k * h) * (m + k * h) / (m * d + k * s)
        } else {
            (m * d - k * s) / leading
        }
    };
    Ok(Some(from + along * ((foot.dot(along) + x) / scale)))
}

#[inline]
fn meeting<S: Stage>(stage: &S, anchors: [Anchor; 3]) -> Found<S> {
    // The latest anchor is the nearest to the vertex, and as the pole it loses no digits.
    let (metric, walls) = (stage.metric(), anchors.map(|anchor| stage.emitter(anchor)));
    if let [Some(a), Some(b), Some(c)] = walls {
        return emitters::meeting(stage, anchors, [a, b, c]);
    }
    let weight = |k: usize| walls[k].is_none().then_some(metric.route(anchors[k]).weight);
    let latest = (1..3).fold(0, |best, k| if weight(k) > weight(best) { k } else { best });
    let (pole, rivals) = (anchors[latest], [1, 2].map(|k| anchors[(latest + k) % 3]));
    if walls.iter().any(Option::is_some) {
        return meeting_with_emitter(stage, pole, rivals);
    }
    if rivals.iter().all(|&rival| metric.start_together(pole, rival)) {
        let [u, v] = rivals.map(|rival| stage.anchor(rival) - stage.anchor(pole));
        let (area, normal) = (u.cross(v), (v * u.dot(u) - u * v.dot(v)).turned());
        return Ok(is_positive(area)?.then(|| stage.anchor(pole) - normal / (area + area)));
    }
    let curves = [bisector(stage, pole, rivals[0]), bisector(stage, pole, rivals[1])];
    intersection(stage.anchor(pole), curves, None)
}

/// The radicand of `intersection` factors here, and so keeps its digits for a thin parabola.
fn meeting_with_emitter<S: Stage>(stage: &S, pole: Anchor, rivals: [Anchor; 2]) -> Found<S> {
    let walls = rivals.map(|rival| stage.emitter(rival));
    let curves = [0, 1].map(|k| match walls[k] {
        Some(wall) => {
            let Parabola { normal, lead, .. } = parabola(stage, pole, (rivals[k], wall));
            Bisector { gap: -normal, delay: normal.dot(normal), reach: lead }
        }
        None => bisector(stage, pole, rivals[k]),
    });
    let factor = match (walls, rivals) {
        ([Some(wall), None], [rival, point]) | ([None, Some(wall)], [point, rival]) => {
            let lead = parabola(stage, point, (rival, wall)).lead;
            lead + lead
        }
        _ => (curves[0].gap - curves[1].gap).dot(curves[0].gap - curves[1].gap),
    };
    let radicand = curves[0].reach * curves[1].reach * factor;
    intersection(stage.anchor(pole), curves, Some(radicand))
}

/// Where two bisectors around one pole meet, with their rivals counterclockwise.
#[inline(always)]
fn intersection<N: Number>(
    pole: Point<N>,
    [first, second]: [Bisector<N>; 2],
    radicand: Option<N>,
) -> Result<Option<Point<N>>, Doubt> {
    if !(is_positive(first.reach)? && is_positive(second.reach)?) {
        return Ok(None);
    }
    // The direction d solves normal · d + shift = 0.
    let normal = second.gap * first.reach - first.gap * second.reach;
    let (shift, square) =
        (second.delay * first.reach - first.delay * second.reach, normal.dot(normal));
    let radicand = radicand.unwrap_or_else(|| square - shift * shift);
    if !is_positive(radicand)? {
        return Ok(None);
    }
    let direction = (normal.turned() * radicand.sqrt() + normal * shift) / -square;
    // Of the two equal distances, take the one whose divisor lost fewer digits.
    let curves = [first, second].map(|curve| {
        let divisor = curve.gap.dot(direction) + curve.delay;
        let size = estimate(curve.gap.x).abs() + estimate(curve.gap.y).abs();
        (estimate(divisor).abs() / size, divisor, curve.reach)
    });
    let (_, divisor, reach) = curves[usize::from(curves[1].0 > curves[0].0)];
    Ok(is_positive(divisor)?.then(|| pole + direction * (reach / divisor)))
}

/// Has the sign of the distance through `anchor` less that through `other`.
#[inline]
pub(super) fn lag<S: Stage>(
    stage: &S,
    [anchor, other]: [Anchor; 2],
    spot: &Spot,
) -> Result<S::Number, Doubt> {
    if let Some(curve) = mixed(stage, [anchor, other]) {
        return curve.lag(stage, spot);
    }
    // A difference of squares keeps its digits when the anchors are close together.
    let (point, mine, theirs) = (stage.spot(spot)?, stage.anchor(anchor), stage.anchor(other));
    let squares = (theirs - mine).dot((point - mine) + (point - theirs));
    if stage.metric().start_together(anchor, other) {
        return Ok(squares);
    }
    Ok(squares + stage.delay(anchor, other) * ((point - mine).length() + (point - theirs).length()))
}

/// The distance along `ray` to where it crosses `other`, less that along `other`.
pub(super) fn lag_at_crossing<S: Stage>(
    stage: &S,
    ray: Ray,
    other: Ray,
) -> Result<S::Number, Doubt> {
    let along = |ray: Ray| match stage.emitter(ray.anchor) {
        Some(emitter) => Ok([stage.vertex(ray.through)?, stage.normal(emitter)]),
        None => {
            Ok([stage.anchor(ray.anchor), stage.vertex(ray.through)? - stage.anchor(ray.anchor)])
        }
    };
    let ([start, direction], [other_start, across]) = (along(ray)?, along(other)?);
    let (mut delay, offset) = (stage.delay(ray.anchor, other.anchor), other_start - start);
    if let Some(emitter) = stage.emitter(ray.anchor) {
        delay = raised(stage, delay, emitter, (ray.through, start));
    }
    if let Some(emitter) = stage.emitter(other.anchor) {
        delay = -raised(stage, -delay, emitter, (other.through, other_start));
    }
    let mine = offset.cross(across) * direction.length();
    let theirs = offset.cross(direction) * across.length();
    Ok(delay + (mine - theirs) / direction.cross(across))
}

/// Positive if the last site lies inside the circle through the others, counterclockwise.
#[inline]
pub(super) fn lifted<S: Stage>(stage: &S, [a, b, c, d]: [Anchor; 4]) -> S::Number {
    let [u, v, w] = [a, b, c].map(|site| stage.anchor(site) - stage.anchor(d));
    u.dot(u) * v.cross(w) + v.dot(v) * w.cross(u) + w.dot(w) * u.cross(v)
}
