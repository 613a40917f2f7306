//! What an engine hands in.

use super::Subdivision;
use super::record::{HalfEdge, Record};
use super::rings::Rings;
use crate::counts::Counts;
use crate::error::Inconsistent;
use crate::handle::{Arena, Window};
use crate::metric::Metric;

pub(crate) struct Finished<'i> {
    pub metric: Metric<'i>,
    pub records: Arena<HalfEdge, Record>,
    /// They hold walls, and arcs and rays with their twins.
    pub rings: Rings,
    pub counts: Counts,
}

impl<'i> Subdivision<'_, 'i> {
    /// The diagram of all trees that were kept.
    pub fn finish(mut self) -> Result<Finished<'i>, Inconsistent> {
        self.chains = Window::new();
        let rings = self.split_at_apexes(self.rings()?)?;
        Ok(Finished { metric: self.metric, records: self.records, rings, counts: self.counts })
    }
}
