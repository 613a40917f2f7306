//! What one run of the sweep is given.

use std::ops::Range;

use crate::handle::{Arena, Handle};
use crate::mesh::{Forest, Triangle};
use crate::metric::Anchor;
use crate::start::Start;

/// A site, in one of the triangles from which it can be reached.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub triangle: Triangle,
    pub anchor: Anchor,
}

impl Source {
    /// One for each start that is a point, as the metric numbers them.
    pub fn of(starts: &[Start]) -> Vec<Self> {
        let source = |(index, start): (usize, &Start)| Self {
            triangle: start.location.triangle,
            anchor: Anchor::new(index),
        };
        starts.iter().take_while(|start| start.wall.is_none()).enumerate().map(source).collect()
    }

    /// The same sources in the triangles of a forest, and in their order.
    pub fn in_forest(sources: &[Self], forest: &Forest) -> Vec<Self> {
        let moved = |source: &Self| Self {
            triangle: forest.new_sides[source.triangle.root_side()].triangle(),
            ..*source
        };
        let mut sources: Vec<_> = sources.iter().map(moved).collect();
        sources.sort_by_key(|source| source.triangle);
        sources
    }
}

/// One tree of triangles, and the sites in it.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub root: Triangle,
    /// The triangle after its last.
    pub end: Triangle,
    /// In the order of their triangles, and within one in that of their anchors.
    pub sources: &'a [Source],
    /// If given, only the chains on the walls of the triangles that are marked here are wanted. They
    /// hang from the root. Paths go down into no others, and the faces are left unmerged. The chain on
    /// an inlet then has the paths from elsewhere, if there are any.
    pub only: Option<&'a Arena<Triangle, bool>>,
}

impl Task<'_> {
    pub fn triangles(&self) -> Range<Triangle> {
        self.root..self.end
    }
}
