//! The ties that follow from how points were made.

use super::{Anchor, Line, Metric, Ray, Recipe, Spot, Vertex};

impl Metric<'_> {
    /// The lines on which a spot lies by construction.
    pub(super) fn carriers(&self, spot: &Spot) -> impl Iterator<Item = Line> + use<> {
        let along = spot.recipe.ray().map(|ray| self.line_of(ray).undirected());
        spot.recipe.line().into_iter().chain(along)
    }

    /// The line of a ray, in its direction.
    pub fn line_of(&self, ray: Ray) -> Line {
        Line { from: self.place_of(ray.anchor), to: ray.through }
    }

    /// Whether a spot lies on an undirected line by construction.
    pub(super) fn lies_on(&self, spot: &Spot, line: Line) -> bool {
        [line.from, line.to].into_iter().any(|end| self.spot(end).recipe == spot.recipe)
            || self.carriers(spot).any(|carrier| carrier == line)
    }

    /// Whether a spot was made as a crossing of this line.
    #[inline]
    pub fn is_made_on(&self, spot: &Spot, line: Line) -> bool {
        spot.recipe.line() == Some(line.undirected())
    }

    /// Whether two spots are one by construction. A ray meets a bisector of its anchor only once.
    pub(super) fn coincide(&self, [a, b]: [&Spot; 2]) -> bool {
        let fits = |recipe: Recipe, spot: &Spot| {
            let Recipe::Overtaking(ray, rival) = recipe else { return false };
            let line = self.line_of(ray);
            let through = |ray: Ray| (ray.anchor, self.spot(ray.through).recipe);
            (self.lies_on(spot, line.undirected())
                || spot.recipe.ray().map(through) == Some(through(ray)))
                && self.is_between([ray.anchor, rival], spot)
                && self.precedes(line, &self.spot(line.from), spot)
        };
        a.recipe == b.recipe || fits(a.recipe, b) || fits(b.recipe, a)
    }

    /// Whether the spots lie on one line by construction.
    pub(super) fn are_in_line(&self, spots: &[&Spot]) -> bool {
        let mut lines = spots.iter().flat_map(|spot| self.carriers(spot));
        lines.any(|line| spots.iter().all(|spot| self.lies_on(spot, line)))
    }

    /// Whether a spot is as far through one anchor as through the other, by construction.
    pub(super) fn is_between(&self, anchors: [Anchor; 2], spot: &Spot) -> bool {
        let defines = |anchor: Anchor| match spot.recipe {
            Recipe::Takeover(_, pair) => pair.contains(&anchor),
            Recipe::Meeting(all) => all.contains(&anchor),
            Recipe::Overtaking(ray, rival) => {
                [ray.anchor, rival].contains(&anchor)
                    || Some(ray) == self.ray_to(anchor)
                        && self.precedes(self.line_of(ray), &self.spot(ray.through), spot)
            }
            Recipe::Place(_) | Recipe::Crossing(..) => false,
        };
        anchors.into_iter().all(defines)
    }

    /// The ray from an anchor through a vertex, named by places where it passes through one.
    /// `None` if the anchor stands on the vertex.
    pub fn ray_through(&self, anchor: Anchor, vertex: Vertex) -> Option<Ray> {
        let (place, recipe) = (self.place_of(anchor), self.spot(vertex).recipe);
        Some(match (recipe, recipe.ray(), recipe.line()) {
            (Recipe::Place(through), ..) => {
                (through != place).then_some(Ray { anchor, through })?
            }
            (_, Some(ray), _) if ray.anchor == anchor || Some(ray) == self.ray_to(anchor) => ray,
            (.., Some(line)) if line.ends_at(place) => {
                Ray { anchor, through: if line.from == place { line.to } else { line.from } }
            }
            _ => Ray { anchor, through: vertex },
        })
    }

    /// The line through two vertices, named as it was when they were made on it.
    pub fn line_through(&self, from: Vertex, to: Vertex) -> Line {
        let spots = [from, to].map(|vertex| self.spot(vertex));
        let mut lines = spots.iter().flat_map(|spot| self.carriers(spot));
        let known = lines.find(|&line| spots.iter().all(|spot| self.lies_on(spot, line)));
        known.unwrap_or(Line { from, to })
    }

    /// Whether a spot stays good when the constructed vertices are forgotten.
    pub fn is_lasting(&self, spot: &Spot) -> bool {
        self.carriers(spot).all(|line| line.to < self.first_made())
    }
}
