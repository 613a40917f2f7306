//! Initiate (Section 5.1): the Euclidean diagram of the sites in a triangle, trimmed to it.
//!
//! Many sites come as a patch. The others take divide and conquer, with Merge as its merge step.
//! Each cut is straight and across the longer extent of the sites, so that no merge curve is closed
//! and most are short.

use super::merge::{Rim, Sheet};
use super::{Inconsistent, Source, Sweep};
use crate::geometry::{Hand, Point};

impl Sweep<'_, '_> {
    pub(super) fn initiate(
        &mut self,
        triangle: u32,
        sites: &[Source],
    ) -> Result<Option<Sheet>, Inconsistent> {
        if sites.is_empty() {
            return Ok(None);
        }
        if let Some(patch) = self.patches.pop_if(|patch| patch.triangle == triangle) {
            return Ok(Some(self.import(patch, sites)));
        }
        let mut sites: Vec<_> = sites.iter().map(|site| site.anchor).collect();
        self.euclidean(triangle, &mut sites)
    }

    /// Recurses to a depth of log₂ m.
    fn euclidean(
        &mut self,
        triangle: u32,
        sites: &mut [u32],
    ) -> Result<Option<Sheet>, Inconsistent> {
        if let [anchor] = *sites {
            let sides = [0, 1, 2].map(|k| 3 * triangle + k);
            let pieces = sides
                .map(|side| self.edges.add(anchor, self.rim_kind(side), self.mesh.origin(side)));
            for k in 0..3 {
                let next = pieces[(k + 1) % 3];
                self.edges.link(pieces[k], Hand::Left, next, self.edges[next].origin);
            }
            return Ok(Some(pieces.map(Rim::Closed)));
        }
        let extent = |coordinate: fn(Point) -> f64| {
            let values = sites.iter().map(|&site| coordinate(self.metric.spot_of(site).estimate()));
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
            high - low
        };
        let (upright, middle) =
            (extent(|point| point.y) > extent(|point| point.x), sites.len() / 2);
        sites
            .select_nth_unstable_by(middle, |&a, &b| self.metric.compare_along_axis(upright, a, b));
        let (first, second) = sites.split_at_mut(middle);
        let (first, second) = (self.euclidean(triangle, first)?, self.euclidean(triangle, second)?);
        self.merge(triangle, first, second, &[], &[])
    }
}
