//! Insert (Section 5.7): adds the sites of a triangle to the wavefront that reaches d₁ from d₂.
//!
//! Both are closed chains by now, whose pieces are paid for, so one linear pass does it.

use super::Sweep;
use super::follow::Post;
use super::merge::{Rim, Sheet};
use crate::domain::mesh::NONE;

impl Sweep<'_, '_> {
    /// Returns the posts from which the Merge that follows may find more border on d₁.
    /// If no wavefront entered by d₁, that Merge overlays the two chains itself.
    pub(super) fn insert(
        &mut self,
        d1: u32,
        own: &Option<Sheet>,
        other: &mut Option<Sheet>,
    ) -> Vec<Post> {
        let mut posts = Vec::new();
        if let (Some([_, Rim::Entry { outgoing, .. }, _]), Some([_, Rim::Closed(chain), _])) =
            (own, other)
            && *outgoing != NONE
        {
            *chain = self.overlay_with([*outgoing, *chain], d1, Some(&mut posts));
        }
        posts
    }
}
