//! Work on a draft by other threads. Each sweeps its trees in a small draft of its own, which stays
//! in the cache, and hands back only what the diagram keeps.

use super::Subdivision;
use super::chain::Chain;
use super::record::{HalfEdge, Record};
use super::seams::Seam;
use crate::counts::Counts;
use crate::error::Inconsistent;
use crate::handle::{Arena, Handle};
use crate::mesh::Mesh;
use crate::metric::{Growth, Renaming};

/// What a branch of a draft has kept.
pub(crate) struct Share {
    records: Arena<HalfEdge, Record>,
    walls: Vec<HalfEdge>,
    open_seams: Vec<(Seam, HalfEdge)>,
    growth: Growth,
    counts: Counts,
}

impl Subdivision<'_, '_> {
    /// An empty draft with the same anchors, on a mesh with the same corners.
    pub fn branch<'b>(&'b self, mesh: &'b Mesh) -> Subdivision<'b, 'b> {
        Subdivision::new(mesh, self.metric.branch())
    }

    pub fn into_share(self) -> Result<Share, Inconsistent> {
        let rings = self.rings()?;
        let place = rings.places(self.len());
        let edge = |old: HalfEdge| place(old).map(HalfEdge::new);
        let live = rings.edges.iter().map(|&edge| self.records[edge]);
        let (growth, vertex) = self.metric.into_growth(live.clone().map(|record| record.origin));
        let listed = |old: HalfEdge| edge(old).expect("a face is listed whole");
        let renamed = |old: Record| Record {
            origin: vertex(old.origin),
            next: listed(old.next),
            previous: listed(old.previous),
            partner: old.partner.and_then(edge),
            ..old
        };
        let mut open_seams: Vec<_> =
            self.open_seams.iter().map(|(&seam, chain)| (seam, listed(chain.0))).collect();
        open_seams.sort_unstable();
        Ok(Share {
            records: live.map(renamed).collect(),
            walls: self.walls.into_iter().map(listed).collect(),
            open_seams,
            growth,
            counts: self.counts,
        })
    }

    /// Takes over a share. Returns the new names of what its branch had added.
    pub fn absorb(&mut self, share: Share) -> Result<Renaming, Inconsistent> {
        let names = self.metric.graft(share.growth);
        let shift = self.append(share.records, |record| Record {
            origin: names.vertex(record.origin),
            anchor: names.anchor(record.anchor),
            ..record
        });
        self.walls.extend(share.walls.iter().map(|link| link.plus(shift)));
        for (seam, link) in share.open_seams {
            self.reach_seam(seam, Chain(link.plus(shift)))?;
        }
        self.counts += share.counts;
        Ok(names)
    }
}
