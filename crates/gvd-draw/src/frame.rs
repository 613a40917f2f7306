//! From the scene's coordinates to a picture's.

use geo_types::{Coord, coord};

use crate::lengths::Lengths;
use crate::scene::{Scene, rings};

/// Puts the top left of the shape at the origin, turns y downwards, and scales the longer side
/// to `span`.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    top_left: Coord,
    /// The longer side, in the scene's units.
    pub(crate) side: f64,
    span: f64,
    /// The shape's width and height in the picture.
    pub(crate) size: Coord,
}

impl Frame {
    pub(crate) fn fitting(scene: &Scene, span: f64) -> Self {
        let points = rings(&scene.shape).flat_map(|ring| &ring.0).filter(|p| is_finite(**p));
        let corners = points.map(|&p| (p, p)).reduce(|(low, high), (p, _)| {
            let low = coord! { x: low.x.min(p.x), y: low.y.min(p.y) };
            (low, coord! { x: high.x.max(p.x), y: high.y.max(p.y) })
        });
        let (low, high) = corners.unwrap_or_default();
        let extent = high - low;
        let side = Some(extent.x.max(extent.y)).filter(|&side| side > 0.0).unwrap_or(1.0);
        Self { top_left: coord! { x: low.x, y: high.y }, side, span, size: extent / side * span }
    }

    /// `None` for a point that is not finite.
    pub(crate) fn place(&self, point: Coord) -> Option<Coord> {
        let offset = coord! { x: point.x - self.top_left.x, y: self.top_left.y - point.y };
        Some(offset / self.side * self.span).filter(|&placed| is_finite(placed))
    }
}

fn is_finite(point: Coord) -> bool {
    point.x.is_finite() && point.y.is_finite()
}

impl Scene {
    /// How its lengths are written.
    pub(crate) fn lengths(&self) -> Lengths {
        Lengths::new(&self.unit, Frame::fitting(self, 1.0).side)
    }
}
