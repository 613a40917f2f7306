//! The points that an engine can make. Whether one exists is a question like any other.

use super::ball::{Doubt, round_up};
use super::formulas;
use super::quick::{Bounded, Name, Near};
use super::stage::Stage;
use super::stages::with_more_digits;
use super::{Anchor, Line, Metric, Ray, Recipe, Spot, Vertex};
use crate::geometry::Point;

#[inline(always)]
fn make(stage: &impl Stage, recipe: Recipe) -> Result<Option<Spot>, Doubt> {
    let Some(point) = formulas::follow(stage, recipe)? else { return Ok(None) };
    Some(Spot::new(point, recipe)).filter(Spot::is_clear).map(Some).ok_or(Doubt)
}

impl Metric<'_> {
    /// A point that exists only in the limit, such as the crossing of parallels, is none.
    #[inline(always)]
    fn construct(&self, recipe: Recipe) -> Option<Spot> {
        if self.input.has_emitters() {
            return self.construct_among_emitters(recipe);
        }
        make(&self.quick(), recipe).unwrap_or_else(|_| self.construct_carefully(recipe))
    }

    #[inline(never)]
    fn construct_among_emitters(&self, recipe: Recipe) -> Option<Spot> {
        self.roughly(|stage| make(stage, recipe))
            .unwrap_or_else(|_| self.construct_carefully(recipe))
    }

    #[cold]
    fn construct_carefully(&self, recipe: Recipe) -> Option<Spot> {
        with_more_digits!(self, |stage| make(stage, recipe)).unwrap_or(None)
    }

    /// Where the line of `ray` crosses `line`. They must not be parallel, unless the ray runs
    /// through an end of the line.
    pub fn crossing(&self, line: Line, ray: Ray) -> Spot {
        let Line { from: start, to: through } = self.line_of(ray);
        let is_made_on_it =
            || self.made(through).is_some_and(|spot| self.lies_on(spot, line.undirected()));
        if line.ends_at(through) || is_made_on_it() {
            return self.spot(through);
        }
        if line.ends_at(start) {
            return self.spot(start);
        }
        let (line, near) = (line.undirected(), |vertex: Vertex| vertex.near(self));
        let (ends, direction) = ([near(line.from), near(line.to)], self.direction(ray.ends()));
        let Near { at, radius } = Self::quick_crossing(ends, near(through), direction);
        match (Spot { at, radius: round_up(radius), recipe: Recipe::Crossing(line, ray) }) {
            spot if spot.is_clear() => spot,
            spot => self.construct_carefully(spot.recipe).unwrap_or_else(|| self.spot(line.from)),
        }
    }

    /// The one point of `line`, if any, before which `leader` is nearer and after which `rival` is.
    pub fn takeover(&self, line: Line, leader: Anchor, rival: Anchor) -> Option<Spot> {
        self.have_bisector(leader, rival).then_some(())?;
        let anchors = if line.from < line.to { [leader, rival] } else { [rival, leader] };
        self.construct(Recipe::Takeover(line.undirected(), anchors))
    }

    /// Where on `line` from `start` to `end` the `rival` takes over, given that `leader` is nearer
    /// or as near at `start`.
    pub fn takeover_within(
        &self,
        line: Line,
        [leader, rival]: [Anchor; 2],
        [start, end]: [&Spot; 2],
    ) -> Option<Spot> {
        if self.beats(rival, leader, end) {
            let takeover = self.takeover(line, leader, rival);
            return Some(takeover.filter(|at| self.precedes(line, start, at)).unwrap_or(*start));
        }
        // Only the anchor that starts later can win the middle of a line and neither end.
        self.starts_later(rival, leader).then_some(())?;
        // On a line that has both anchors on one side, it does best where their axis crosses it.
        let (from, to) = (leader, rival);
        let agree =
            |a: Bounded, b: Bounded| matches!((a.sign(), b.sign()), (Ok(a), Ok(b)) if a == b);
        let (axis, along) = (self.vector((from, to)), self.vector(line.ends()));
        let height = |anchor: Anchor| along.cross(self.vector((line.from, anchor)));
        let aside = |spot: &Spot| axis.cross(self.vector((to, spot)));
        if agree(aside(start), aside(end)) && agree(height(from), height(to)) {
            return None;
        }
        let is_inside = |at: &Spot| self.precedes(line, start, at) && self.precedes(line, at, end);
        let entry = self.takeover(line, leader, rival).filter(is_inside)?;
        let exit = self.takeover(line, rival, leader)?;
        self.precedes(line, &entry, &exit).then_some(entry)
    }

    /// Where the line of `ray` meets the bisector of its anchor and `rival`. `None` if the anchor
    /// wins along it for ever.
    pub fn overtaking(&self, ray: Ray, rival: Anchor) -> Option<Spot> {
        let made = self.made(ray.through);
        if let Some(spot) = made.filter(|spot| self.is_between([ray.anchor, rival], spot)) {
            return Some(*spot);
        }
        let is_its_own = rival == ray.anchor || self.ray_between(ray.anchor, rival) == Some(ray);
        if is_its_own { None } else { self.construct(Recipe::Overtaking(ray, rival)) }
    }

    /// Where the bisector of two anchors is nearest to the `later`.
    pub fn apex(&self, later: Anchor, earlier: Anchor) -> Option<Spot> {
        let [anchor, rival] =
            if self.emitter(earlier).is_some() { [earlier, later] } else { [later, earlier] };
        self.overtaking(Ray { anchor, through: self.place_of(rival) }, rival)
    }

    /// The one point, if any, around which the regions of three anchors lie counterclockwise.
    pub fn meeting(&self, anchors: [Anchor; 3]) -> Option<Spot> {
        (0..3).all(|k| self.have_bisector(anchors[k], anchors[(k + 1) % 3])).then_some(())?;
        self.construct(Recipe::meeting(anchors))
    }

    /// False for a parent and its child, and for two routes to one corner.
    #[inline]
    fn have_bisector(&self, a: Anchor, b: Anchor) -> bool {
        self.place_of(a) != self.place_of(b) && self.ray_between(a, b).is_none()
    }

    /// The coordinates of a vertex, each within `accuracy`, or else rounded from the true one.
    pub fn coordinates(&self, vertex: Vertex, accuracy: f64) -> Point {
        let spot = self.spot(vertex);
        if f64::from(spot.radius) <= accuracy || matches!(spot.recipe, Recipe::Place(_)) {
            return spot.at;
        }
        let is_sharp = |spot: &Spot| f64::from(spot.radius) <= accuracy.max(f64::EPSILON);
        let sharp = with_more_digits!(self, |stage| {
            make(stage, spot.recipe).and_then(|made| made.filter(is_sharp).ok_or(Doubt))
        });
        // The move of the input would show in a coordinate that is near zero.
        let unmoved = |value: f64| (value * 2f64.powi(64)).round() / 2f64.powi(64) + 0.0;
        sharp.map_or(spot.at, |Spot { at, .. }| Point { x: unmoved(at.x), y: unmoved(at.y) })
    }
}
