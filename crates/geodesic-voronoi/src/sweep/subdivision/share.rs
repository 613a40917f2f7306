//! Work on a draft by other threads. Each sweeps its trees in a small draft of its own, which stays
//! in the cache, and hands back only what the diagram keeps.

use rayon::prelude::*;

use super::Subdivision;
use super::chain::Chain;
use super::record::{HalfEdge, Kind, Record};
use super::rings::BATCH;
use super::seams::Seam;
use crate::counts::Counts;
use crate::error::Inconsistent;
use crate::handle::{Arena, Handle};
use crate::mesh::Mesh;
use crate::metric::{Anchor, Growth, Renaming, Vertex};

/// So many shares are held at once. The next wave gets their memory.
const WAVE: usize = if cfg!(test) { 3 } else { 48 };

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

    /// Takes over the anchors and counts of a share, and returns their new names.
    pub fn absorb_anchors(&mut self, share: Share) -> Renaming {
        self.counts += share.counts;
        self.metric.graft(share.growth)
    }

    /// Makes a share of each job, side by side, and takes them over in their order.
    pub fn share_out<J: Send>(
        &mut self,
        mut jobs: impl Iterator<Item = J>,
        work: impl Fn(&Self, J) -> Result<Share, Inconsistent> + Sync,
    ) -> Result<(), Inconsistent> {
        while let wave = jobs.by_ref().take(WAVE).collect::<Vec<_>>()
            && !wave.is_empty()
        {
            let shares: Vec<_> =
                wave.into_par_iter().with_max_len(1).map(|job| work(self, job)).collect();
            self.absorb(shares.into_iter().collect::<Result<_, _>>()?)?;
        }
        Ok(())
    }

    fn absorb(&mut self, shares: Vec<Share>) -> Result<(), Inconsistent> {
        let (first, mut seams, mut moves) = (self.len(), Vec::new(), Vec::new());
        let mut shift = first;
        for mut share in shares {
            self.walls.extend(share.walls.iter().map(|link| link.plus(shift)));
            seams.extend(
                share.open_seams.iter().map(|&(seam, link)| (seam, Chain(link.plus(shift)))),
            );
            let (records, start) = (std::mem::take(&mut share.records), shift);
            shift += records.len();
            moves.push((records, start, self.absorb_anchors(share)));
        }
        let blank = Record::alone(HalfEdge::new(0), Anchor::new(0), Kind::Dead, Vertex::new(0));
        self.records
            .raw
            .par_extend(rayon::iter::repeat_n(blank, shift - first).with_min_len(BATCH));
        let mut rest = &mut self.records.raw[first..];
        let places: Vec<_> =
            moves.iter().filter_map(|(records, ..)| rest.split_off_mut(..records.len())).collect();
        places.into_par_iter().zip(moves).for_each(|(place, (records, shift, names))| {
            for (new, old) in place.iter_mut().zip(records) {
                let (origin, anchor) = (names.vertex(old.origin), names.anchor(old.anchor));
                *new = Record { origin, anchor, ..old.shifted(shift) };
            }
        });
        seams.into_iter().try_for_each(|(seam, chain)| self.reach_seam(seam, chain))
    }
}
