//! What boundaries and barriers are taken apart into.

use crate::geometry::ends::Ends;

/// A segment of the shape's boundary or of a barrier, in the frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub ends: Ends,
    /// How many more layers cover its right side than its left. Each polygon that is cut out is a
    /// layer, and so is the outside of the shape.
    pub cover: i32,
    /// Whether it has yet to be tested against the other edges.
    pub fresh: bool,
}
