//! Keeps the diagrams of trees, and joins them on the diagonals between.

use super::Subdivision;
use super::chain::Chain;
use super::record::HalfEdge;
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::handle::handle;
use crate::mesh::Side;

handle! {
    /// A diagonal between two trees, by a number that both give it.
    pub(crate) struct Seam
}

impl Subdivision<'_, '_> {
    /// Makes the tree that has just been swept part of the diagram. Of the sides that its sweep took
    /// for walls, these are `seams`.
    pub fn keep(&mut self, seams: impl Iterator<Item = (Side, Seam)>) -> Result<(), Inconsistent> {
        for (side, seam) in seams {
            let chain = self.chains[side].take().ok_or(Inconsistent("no path reaches a door"))?;
            self.reach_seam(seam, chain)?;
        }
        let mut walls = std::mem::take(&mut self.walls);
        walls.extend(self.chains_on_walls().map(|chain| chain.0));
        self.walls = walls;
        Ok(())
    }

    /// Those of the tree that has just been swept.
    pub fn chains_on_walls(&self) -> impl Iterator<Item = Chain> {
        let walls = self.chains.iter().filter(|&(side, _)| self.mesh.twin(side).is_none());
        walls.filter_map(|(_, &chain)| chain)
    }

    /// The first link on each wall of the trees that were kept.
    pub fn walls(&self) -> &[HalfEdge] {
        &self.walls
    }

    pub(super) fn reach_seam(&mut self, seam: Seam, chain: Chain) -> Result<(), Inconsistent> {
        match self.open_seams.insert(seam, chain) {
            Some(other) => {
                self.open_seams.remove(&seam);
                stitch(self, [other, chain])
            }
            None => Ok(()),
        }
    }
}

/// Both sides list the same anchors along the seam. Their faces become one, and so do the edges
/// between them.
///
/// ```text
///                    ^ leaving
///   ------far------> |
///   <-----near------ |             the seam
///                    ^ arriving
/// ```
fn stitch(draft: &mut Subdivision, chains: [Chain; 2]) -> Result<(), Inconsistent> {
    let mut links = std::mem::take(&mut draft.links_on_seam);
    links.clear();
    links.extend(draft.links(chains[0]));
    let count = links.len();
    links.extend(draft.links(chains[1]));
    let (front, back) = links.split_at(count);
    let places = |&link: &HalfEdge| draft.metric().place_of(draft[link].anchor);
    if !front.iter().map(places).eq(back.iter().rev().map(places)) {
        return Err(Inconsistent("the two sides of a door disagree"));
    }
    for (index, (&near, &far)) in front.iter().zip(back.iter().rev()).enumerate() {
        let (arriving, leaving) = (draft[near].previous, draft[far].next);
        for (before, after) in [(arriving, leaving), (draft[far].previous, draft[near].next)] {
            draft.connect(before, Hand::Left, after, draft[after].origin);
        }
        if index > 0 {
            if !(draft.is_paired(arriving) && draft.is_paired(leaving)) || arriving == leaving {
                return Err(Inconsistent("an edge does not reach its door"));
            }
            draft.fuse([arriving, draft.twin(arriving)], [leaving, draft.twin(leaving)]);
        }
    }
    draft.links_on_seam = links;
    Ok(())
}
