//! The construction of SD (Section 6.1): each triangle gets the diagram of the sites below it.

use super::divide::exit;
use super::merge::{Rim, Sheet};
use super::wavefront::Wavefront;
use super::{Inconsistent, Source, Sweep, Task};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::subdivision::Kind;

/// A wavefront in a triangle, and how it entered.
type Arrival = (Wavefront, Rim);

impl Sweep<'_, '_> {
    pub(super) fn post_order(&mut self, task: Task, occupied: &[u32]) -> Result<(), Inconsistent> {
        let mut sources = task.sources;
        // The wavefronts that have left their triangles, with the sides by which they will enter.
        let mut rising: Vec<(u32, Wavefront)> = Vec::new();
        for &triangle in occupied.iter().rev() {
            self.heed()?;
            let count = sources.iter().rev().take_while(|site| site.triangle == triangle).count();
            let sites;
            (sources, sites) = sources.split_at(sources.len() - count);
            let mut below = [None; 2];
            while let Some((side, front)) = rising.pop_if(|(side, _)| *side / 3 == triangle) {
                below[side as usize % 3 - 1] =
                    Some((front, Rim::Entry { posts: [NONE; 2], outgoing: NONE }));
            }
            for inlet in task.inlets.iter().filter(|inlet| inlet.side / 3 == triangle) {
                if let Some(index) = (inlet.side as usize % 3).checked_sub(1) {
                    let (front, chain) = self.open_inlet(inlet);
                    below[index] = Some((front, Rim::Closed(chain)));
                }
            }
            let sheet = self.subdivide(triangle, sites, below)?;
            for (side, rim) in
                (3 * triangle..).zip(sheet.ok_or(Inconsistent("a triangle is empty"))?)
            {
                let parent = self.mesh.twin(side);
                match rim {
                    _ if side == 3 * triangle && parent != NONE => {
                        rising.push((parent, self.leave(rim, side)?));
                    }
                    Rim::Closed(chain) | Rim::Entry { outgoing: chain, .. } => {
                        self.chains[side as usize] = chain;
                    }
                    Rim::Open(_) => return Err(Inconsistent("a wavefront passes a wall")),
                }
            }
        }
        Ok(())
    }

    /// The eight steps for one triangle. Step 4 goes before step 3 here, so that every Merge
    /// searches one diagonal, not a pair.
    fn subdivide(
        &mut self,
        triangle: u32,
        sites: &[Source],
        [first, second]: [Option<Arrival>; 2],
    ) -> Result<Option<Sheet>, Inconsistent> {
        let (d1, d2) = (3 * triangle + 1, 3 * triangle + 2);
        let own = self.initiate(triangle, sites)?; // 1
        let first = first.map(|arrival| self.extend_upward(arrival, d1)); // 2
        let first = first.map(|arrival| self.divide_upward(arrival, d1, Hand::Right)); // 4
        let own = self.merge(triangle, own, first, sites, &[])?; // 3
        let second = second.map(|arrival| self.extend_upward(arrival, d2)); // 5
        let mut second = second.map(|arrival| self.divide_upward(arrival, d2, Hand::Left)); // 6
        let posts = self.insert(d1, &own, &mut second); // 7
        self.merge(triangle, own, second, sites, &posts) // 8
    }

    fn extend_upward(&mut self, (front, mut rim): Arrival, side: u32) -> Arrival {
        let corners = self.extend(front, side);
        if let Rim::Entry { posts, .. } = &mut rim {
            *posts = corners;
        }
        (front, rim)
    }

    /// Closes the wavefront on the side toward `hand`, which leads to the other child.
    fn divide_upward(&mut self, (mut front, entry): Arrival, side: u32, hand: Hand) -> Sheet {
        let (across, up) = (exit(side, hand), exit(side, !hand));
        let chain = Rim::Closed(self.divide(&mut front, side, hand, self.rim_kind(across)));
        let onward = match self.mesh.twin(up) {
            NONE => Rim::Closed(self.close(front, up, Kind::Wall)),
            _ => Rim::Open(front),
        };
        if hand == Hand::Right { [onward, entry, chain] } else { [onward, chain, entry] }
    }

    /// The kind of the pieces that end on a side of an occupied triangle.
    pub(super) fn rim_kind(&self, side: u32) -> Kind {
        match self.mesh.twin(side) {
            NONE => Kind::Wall,
            twin if twin > side && self.tree.is_occupied(twin / 3) => {
                Kind::Border((side % 3) as u8)
            }
            _ => Kind::Gate,
        }
    }
}
