//! A short cut for queries that follow each other closely: the subcells of the last few answers.
//!
//! It answers only for points that are clearly inside a subcell, so the index would say the same.

use super::{Diagram, FaceId};
use crate::geometry::Point;

/// The latest first.
pub(super) struct Trail([FaceId; 4]);

impl Trail {
    pub fn new() -> Self {
        Self([FaceId::first(); 4])
    }

    /// The subcell of `point`, if it is on the trail or across an arc from one that is.
    pub fn find(&self, diagram: &Diagram, point: Point) -> Option<FaceId> {
        // Far beyond the frame, rounding would exceed the margin.
        (point.dot(point) < 32.0).then_some(())?;
        self.0.iter().find_map(|&id| {
            let map = diagram.maps.get(id.map)?;
            Some(FaceId { face: map.step_to(id.face, point, 3, diagram.domain.slack())?, ..id })
        })
    }

    pub fn visit(&mut self, id: FaceId) {
        let known = self.0.iter().position(|&other| other == id).unwrap_or(self.0.len() - 1);
        self.0[..=known].rotate_right(1);
        self.0[0] = id;
    }
}
