//! The formulas for an *emitter*: a wall of a site, as an anchor.
//!
//! Its distance is its offset plus the height over the wall. That is the limit of a point anchor,
//! its *eye*, that moves away behind the wall and starts so much earlier. So its rays are parallel,
//! its bisector with a point is a parabola, and that with another emitter is a line. Every answer
//! here is the limit of the answer for a point, and so an engine need not tell the two apart. It
//! must only not count on what lies between the eye and the wall, where no path runs.
//!
//! Walls that meet tie at their corner but for `Input::put_in_order`. The parabolas that this
//! leaves are some 2^-45 wide, so no formula may subtract two lengths to get at that width.

use super::ball::{Doubt, Number};
use super::input::Emitter;
use super::stage::{Found, Stage, estimate, is_positive};
use super::{Anchor, Line, Ray, Recipe, Spot, Vertex};
use crate::geometry::Point;

/// From one spot to another. Only the direction counts, so eyes give their normals.
#[inline]
pub(super) fn vector<S: Stage>(stage: &S, ends: [&Spot; 2]) -> Result<Point<S::Number>, Doubt> {
    Ok(match ends.map(|end| stage.eye(end)) {
        [None, None] => stage.spot(ends[1])? - stage.spot(ends[0])?,
        [Some(from), None] => stage.normal(from),
        [None, Some(to)] => -stage.normal(to),
        [Some(from), Some(to)] => stage.normal(from) - stage.normal(to),
    })
}

/// A point of a line, and its direction. The point is an end that is no eye.
#[inline(always)]
pub(super) fn carrier<S: Stage>(stage: &S, line: Line) -> Result<[Point<S::Number>; 2], Doubt> {
    if let Some(emitter) = stage.emitter_at(line.from) {
        return Ok([stage.vertex(line.to)?, stage.normal(emitter)]);
    }
    let from = stage.vertex(line.from)?;
    match stage.emitter_at(line.to) {
        Some(emitter) => Ok([from, -stage.normal(emitter)]),
        None => {
            let to = stage.vertex(line.to)?;
            Ok([if stage.is_origin(line.to) { to } else { from }, to - from])
        }
    }
}

/// `length`, plus the height of `point` over a wall. `vertex` is that point.
#[inline]
pub(super) fn raised<S: Stage>(
    stage: &S,
    length: S::Number,
    emitter: &Emitter,
    (vertex, point): (Vertex, Point<S::Number>),
) -> S::Number {
    match emitter.ends.contains(&vertex) {
        true => length,
        false => {
            let end = emitter.ends[usize::from(stage.is_origin(emitter.ends[1]))];
            length + stage.normal(emitter).dot(point - stage.place(end))
        }
    }
}

/// `length`, plus the leg of a route from an anchor to a place.
pub(super) fn extended<S: Stage>(
    stage: &S,
    length: S::Number,
    from: Anchor,
    to: Vertex,
) -> S::Number {
    match stage.emitter(from) {
        Some(emitter) => raised(stage, length, emitter, (to, stage.place(to))),
        None => length + (stage.place(to) - stage.anchor(from)).length(),
    }
}

/// The bisector of a point anchor, its focus, and an emitter.
#[derive(Clone, Copy)]
pub(super) struct Parabola<N> {
    pub focus: Point<N>,
    pub normal: Point<N>,
    /// The emitter's distance at the focus, less the focus's weight. If that is not positive, the
    /// emitter wins everywhere.
    pub lead: N,
}

#[inline]
pub(super) fn parabola<S: Stage>(
    stage: &S,
    point: Anchor,
    (wall, emitter): (Anchor, &Emitter),
) -> Parabola<S::Number> {
    let (place, focus) = (stage.metric().place_of(point), stage.anchor(point));
    let lead = raised(stage, stage.delay(wall, point), emitter, (place, focus));
    Parabola { focus, normal: stage.normal(emitter), lead }
}

impl<N: Number> Parabola<N> {
    /// The length of a step less the height that it gains.
    #[inline]
    fn detour(&self, step: Point<N>) -> N {
        let (rise, aside) = (self.normal.dot(step), self.normal.cross(step));
        if estimate(rise) > estimate(aside).abs() {
            aside * aside / (step.length() + rise)
        } else {
            step.length() - rise
        }
    }

    /// Where the ray from the focus in `direction` meets it.
    fn toward(&self, direction: Point<N>) -> Result<Option<Point<N>>, Doubt> {
        let detour = self.detour(direction);
        Ok(is_positive(detour)?.then(|| self.focus + direction * (self.lead / detour)))
    }

    /// Where a line enters it. At the height y over the focus and s to its left, the inside is
    /// `s² < 2 lead y + lead²`, which along the line reads `a t² + 2 b t + c < 0`.
    fn entry(&self, from: Point<N>, along: Point<N>) -> Result<Option<Point<N>>, Doubt> {
        let (Self { normal, lead, .. }, start) = (*self, from - self.focus);
        let (s, drift, height) = (normal.cross(start), normal.cross(along), normal.dot(start));
        let sway = drift * start.cross(along);
        let square = lead * along.dot(along) + sway + sway;
        if !is_positive(square)? {
            return Ok(None);
        }
        let (b, root) = (s * drift - lead * normal.dot(along), (lead * square).sqrt());
        let share = match estimate(b) < 0.0 {
            true => (s * s - lead * (height + height + lead)) / (root - b),
            false => -(b + root) / (drift * drift),
        };
        Ok(Some(from + along * share))
    }
}

/// The distance through one emitter less that through another, which is affine.
struct Slope<N> {
    /// An end of the first wall, and of both if they meet.
    corner: Vertex,
    origin: Point<N>,
    at_origin: N,
    gradient: Point<N>,
}

#[inline]
fn slope<S: Stage>(stage: &S, [a, b]: [Anchor; 2], walls: [&Emitter; 2]) -> Slope<S::Number> {
    let [start, end] = walls[0].ends;
    let takes_end = stage.is_origin(end) || walls[1].ends.contains(&end) && !stage.is_origin(start);
    let corner = if takes_end { end } else { start };
    let origin = stage.place(corner);
    let at_origin = -raised(stage, stage.delay(b, a), walls[1], (corner, origin));
    Slope { corner, origin, at_origin, gradient: stage.normal(walls[0]) - stage.normal(walls[1]) }
}

impl<N: Number> Slope<N> {
    fn at(&self, point: Point<N>) -> N {
        self.at_origin + self.gradient.dot(point - self.origin)
    }
}

/// The bisector of two anchors of which one at least is an emitter.
pub(super) struct Mixed<N>(Kind<N>);

enum Kind<N> {
    Line(Slope<N>),
    /// With the place of the focus, and whether that is the first anchor.
    Parabola(Parabola<N>, Vertex, bool),
}

/// `None` for two points.
#[inline(always)]
pub(super) fn mixed<S: Stage>(stage: &S, pair @ [a, b]: [Anchor; 2]) -> Option<Mixed<S::Number>> {
    let place = |anchor: Anchor| stage.metric().place_of(anchor);
    Some(Mixed(match [stage.emitter(a), stage.emitter(b)] {
        [None, None] => return None,
        [None, Some(wall)] => Kind::Parabola(parabola(stage, a, (b, wall)), place(a), true),
        [Some(wall), None] => Kind::Parabola(parabola(stage, b, (a, wall)), place(b), false),
        [Some(first), Some(second)] => Kind::Line(slope(stage, pair, [first, second])),
    }))
}

impl<N: Number> Mixed<N> {
    /// The distance through the first anchor less that through the second.
    pub fn lag(&self, stage: &impl Stage<Number = N>, spot: &Spot) -> Result<N, Doubt> {
        let is_at = |place: Vertex| spot.recipe == Recipe::Place(place);
        Ok(match self.0 {
            Kind::Line(ref slope) if is_at(slope.corner) => slope.at_origin,
            Kind::Line(ref slope) => slope.at(stage.spot(spot)?),
            Kind::Parabola(ref curve, focus, is_first) => {
                let lag = match is_at(focus) {
                    true => -curve.lead,
                    false => curve.detour(stage.spot(spot)? - curve.focus) - curve.lead,
                };
                if is_first { lag } else { -lag }
            }
        })
    }

    /// Where on a ray of the first anchor the second takes over.
    pub fn overtaking<S: Stage<Number = N>>(&self, stage: &S, ray: Ray) -> Found<S> {
        let [through, direction] = carrier(stage, stage.metric().line_of(ray))?;
        match self.0 {
            Kind::Line(ref slope) => {
                let gain = slope.gradient.dot(slope.gradient).half();
                Ok(is_positive(gain)?.then(|| through - direction * (slope.at(through) / gain)))
            }
            Kind::Parabola(ref curve, _, true) => curve.toward(direction),
            Kind::Parabola(Parabola { focus, normal, lead }, ..) => {
                let aside = normal.cross(through - focus);
                let height = || (aside * aside / lead - lead).half();
                Ok(is_positive(lead)?.then(|| focus + normal.turned() * aside + normal * height()))
            }
        }
    }

    /// Where on a line the second anchor takes over from the first.
    pub fn takeover<S: Stage<Number = N>>(&self, stage: &S, line: Line) -> Found<S> {
        let [from, along] = carrier(stage, line)?;
        match self.0 {
            Kind::Line(ref slope) => {
                let (gain, is_on_it) = (slope.gradient.dot(along), line.ends_at(slope.corner));
                let (from, lag) =
                    if is_on_it { (slope.origin, slope.at_origin) } else { (from, slope.at(from)) };
                Ok(is_positive(gain)?.then(|| from - along * (lag / gain)))
            }
            Kind::Parabola(ref curve, ..) if !is_positive(curve.lead)? => Ok(None),
            Kind::Parabola(ref curve, focus, is_first) => {
                let outward = if is_first { along } else { -along };
                if line.ends_at(focus) {
                    curve.toward(outward)
                } else {
                    curve.entry(from, -outward)
                }
            }
        }
    }
}

/// The point around which the regions of three emitters lie counterclockwise.
pub(super) fn meeting<S: Stage>(stage: &S, anchors: [Anchor; 3], walls: [&Emitter; 3]) -> Found<S> {
    let [first, second] =
        [1, 2].map(|k| slope(stage, [anchors[0], anchors[k]], [walls[0], walls[k]]));
    let area = first.gradient.cross(second.gradient);
    let step = second.gradient * first.at_origin - first.gradient * second.at(first.origin);
    Ok(is_positive(area)?.then(|| first.origin + step.turned() / area))
}
