//! What boundaries and barriers are taken apart into.

use crate::geometry::ends::Ends;

/// A segment of the shape's boundary, of a barrier or of a site, in the frame.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub ends: Ends,
    /// How many more layers cover its right side than its left. Each polygon that is cut out is a
    /// layer, and so is the outside of the shape.
    pub cover: i32,
    /// Whether it has yet to be tested against the other edges.
    pub fresh: bool,
    /// Whether the boundary runs along it. Where that has closed up, `cover` no longer tells.
    pub is_boundary: bool,
    /// The sites that run along it.
    pub claims: Vec<Claim>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub site: usize,
    /// How many more of the site's polygons cover the edge's right side than its left.
    pub cover: i32,
}

impl Edge {
    pub fn reverse(&mut self) {
        self.ends.reverse();
        self.cover = -self.cover;
        self.claims.iter_mut().for_each(|claim| claim.cover = -claim.cover);
    }
}

/// Makes one claim of those of each site.
pub(super) fn sum_up(claims: &mut Vec<Claim>) {
    claims.sort_unstable_by_key(|claim| claim.site);
    claims.dedup_by(|dropped, kept| {
        let is_same = dropped.site == kept.site;
        kept.cover += if is_same { dropped.cover } else { 0 };
        is_same
    });
}
