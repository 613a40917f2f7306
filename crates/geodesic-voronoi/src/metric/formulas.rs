//! The Euclidean formulas, each written once for the numbers of every stage.
//!
//! Where two forms are equal, an estimate picks the one that keeps more digits. Every other branch
//! is taken on a certain sign.

use super::ball::{Doubt, Number};
use super::{Anchor, Line, Metric, Ray, Recipe, Spot, Vertex};
use crate::geometry::{Point, Real};

/// The input, as the numbers of one stage show it.
pub(super) trait Stage: Sized {
    type Number: Number;

    fn metric(&self) -> &Metric<'_>;
    fn place(&self, place: Vertex) -> Point<Self::Number>;
    /// How much later than `other` an anchor starts.
    fn delay(&self, anchor: Anchor, other: Anchor) -> Self::Number;

    /// Where an anchor stands.
    fn anchor(&self, anchor: Anchor) -> Point<Self::Number> {
        self.place(self.metric().place_of(anchor))
    }

    fn spot(&self, spot: &Spot) -> Result<Point<Self::Number>, Doubt> {
        follow(self, spot.recipe)?.ok_or(Doubt)
    }

    #[inline]
    fn vertex(&self, vertex: Vertex) -> Result<Point<Self::Number>, Doubt> {
        self.spot(&self.metric().spot(vertex))
    }
}

/// A point, or certainly none.
pub(super) type Found<S> = Result<Option<Point<<S as Stage>::Number>>, Doubt>;

fn is_positive(value: impl Number) -> Result<bool, Doubt> {
    Ok(value.sign()?.is_gt())
}

fn estimate(value: impl Number) -> f64 {
    value.rounded().middle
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
    let (from, through) = (stage.vertex(line.from)?, stage.vertex(ray.through)?);
    let (along, direction) = (stage.vertex(line.to)? - from, through - stage.anchor(ray.anchor));
    Ok(from + along * ((through - from).cross(direction) / along.cross(direction)))
}

#[inline]
fn overtaking<S: Stage>(stage: &S, ray: Ray, rival: Anchor) -> Found<S> {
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
    let (metric, from, to) = (stage.metric(), stage.vertex(line.from)?, stage.vertex(line.to)?);
    // The later anchor is the nearer to the crossing, and measuring from it loses no digits.
    // Seen from the other end of the line it is the leader.
    let is_swapped = metric.route(rival).weight > metric.route(leader).weight;
    let (along, leader, rival) =
        if is_swapped { (from - to, rival, leader) } else { (to - from, leader, rival) };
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
    let metric = stage.metric();
    let weight = |k: usize| metric.route(anchors[k]).weight;
    let latest = (1..3).fold(0, |best, k| if weight(k) > weight(best) { k } else { best });
    let (pole, rivals) = (anchors[latest], [1, 2].map(|k| anchors[(latest + k) % 3]));
    if rivals.iter().all(|&rival| metric.start_together(pole, rival)) {
        let [u, v] = rivals.map(|rival| stage.anchor(rival) - stage.anchor(pole));
        let (area, normal) = (u.cross(v), (v * u.dot(u) - u * v.dot(v)).turned());
        return Ok(is_positive(area)?.then(|| stage.anchor(pole) - normal / (area + area)));
    }
    let (first, second) = (bisector(stage, pole, rivals[0]), bisector(stage, pole, rivals[1]));
    if !(is_positive(first.reach)? && is_positive(second.reach)?) {
        return Ok(None);
    }
    // The direction d solves normal · d + shift = 0.
    let normal = second.gap * first.reach - first.gap * second.reach;
    let (shift, square) =
        (second.delay * first.reach - first.delay * second.reach, normal.dot(normal));
    let radicand = square - shift * shift;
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
    Ok(is_positive(divisor)?.then(|| stage.anchor(pole) + direction * (reach / divisor)))
}

/// Has the sign of the distance through `anchor` less that through `other`.
#[inline]
pub(super) fn lag<S: Stage>(
    stage: &S,
    [anchor, other]: [Anchor; 2],
    spot: &Spot,
) -> Result<S::Number, Doubt> {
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
    let [start, other_start] = [ray, other].map(|ray| stage.anchor(ray.anchor));
    let direction = stage.vertex(ray.through)? - start;
    let (across, offset) = (stage.vertex(other.through)? - other_start, other_start - start);
    let mine = offset.cross(across) * direction.length();
    let theirs = offset.cross(direction) * across.length();
    Ok(stage.delay(ray.anchor, other.anchor) + (mine - theirs) / direction.cross(across))
}

/// Positive if the last site lies inside the circle through the others, counterclockwise.
#[inline]
pub(super) fn lifted<S: Stage>(stage: &S, [a, b, c, d]: [Anchor; 4]) -> S::Number {
    let [u, v, w] = [a, b, c].map(|site| stage.anchor(site) - stage.anchor(d));
    u.dot(u) * v.cross(w) + v.dot(v) * w.cross(u) + w.dot(w) * u.cross(v)
}
