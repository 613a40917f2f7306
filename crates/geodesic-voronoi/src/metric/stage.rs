//! What a formula may ask of the stage in which it is worked out.

use super::ball::{Doubt, Number};
use super::input::Emitter;
use super::{Anchor, Metric, Recipe, Spot, Vertex};
use crate::geometry::Point;

/// The input, as the numbers of one stage show it.
pub(super) trait Stage: Sized {
    type Number: Number;

    /// The quick stage takes an eye for a point. That point is NaN, which leaves all in doubt.
    const KNOWS_EMITTERS: bool = true;

    fn metric(&self) -> &Metric<'_>;

    fn place(&self, place: Vertex) -> Point<Self::Number>;

    /// How much later than `other` an anchor starts. For an emitter, that is at its wall.
    fn delay(&self, anchor: Anchor, other: Anchor) -> Self::Number;

    fn spot(&self, spot: &Spot) -> Result<Point<Self::Number>, Doubt>;

    /// Whether a vertex is known exactly, so that a formula should measure from it.
    #[inline(always)]
    fn is_origin(&self, _: Vertex) -> bool {
        false
    }

    /// Where an anchor stands.
    fn anchor(&self, anchor: Anchor) -> Point<Self::Number> {
        self.place(self.metric().place_of(anchor))
    }

    #[inline]
    fn vertex(&self, vertex: Vertex) -> Result<Point<Self::Number>, Doubt> {
        self.spot(&self.metric().spot(vertex))
    }

    /// The unit vector along the rays of an emitter.
    fn normal(&self, emitter: &Emitter) -> Point<Self::Number> {
        Emitter::normal(emitter.ends.map(|end| self.place(end)))
    }

    /// The emitter whose eye a vertex is.
    #[inline(always)]
    fn emitter_at(&self, vertex: Vertex) -> Option<&Emitter> {
        if Self::KNOWS_EMITTERS { self.metric().input.emitter(vertex) } else { None }
    }

    #[inline(always)]
    fn emitter(&self, anchor: Anchor) -> Option<&Emitter> {
        if Self::KNOWS_EMITTERS { self.metric().emitter(anchor) } else { None }
    }

    #[inline(always)]
    fn eye(&self, spot: &Spot) -> Option<&Emitter> {
        if let Recipe::Place(place) = spot.recipe { self.emitter_at(place) } else { None }
    }
}

/// A point, or certainly none.
pub(super) type Found<S> = Result<Option<Point<<S as Stage>::Number>>, Doubt>;

pub(super) fn is_positive(value: impl Number) -> Result<bool, Doubt> {
    Ok(value.sign()?.is_gt())
}

pub(super) fn estimate(value: impl Number) -> f64 {
    value.rounded().middle
}
