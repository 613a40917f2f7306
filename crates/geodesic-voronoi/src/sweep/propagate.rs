//! Propagate (Section 5.8): carries a wavefront through a subtree that holds no site.
//!
//! The first phase, here, follows the Voronoi edges. Each stretch that one wavelet has to itself
//! goes to the second phase, in `funnel.rs`, which needs no search tree and no distances.

use super::Sweep;
use super::divide::exit;
use super::wavefront::Wavefront;
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::subdivision::Kind;

impl Sweep<'_, '_> {
    /// Propagates a chain of gates out through `side`.
    pub(super) fn propagate_chain(&mut self, chain: u32, side: u32, only: Option<&[bool]>) {
        let entry = self.mesh.twin(side);
        if !self.goes_on(side, only) {
            return;
        }
        let is_ray = |piece: u32| self.edges[self.edges[piece].previous].kind == Kind::Ray;
        if self.edges.chain(chain).skip(1).all(is_ray) {
            self.shortest_path_map(chain, entry, only);
        } else {
            let front = self.open(chain, side);
            self.propagate(front, entry, only);
        }
    }

    /// Propagates a wavefront that enters by `entry`.
    pub(super) fn propagate(&mut self, front: Wavefront, entry: u32, only: Option<&[bool]>) {
        let mut waiting = Vec::new();
        let mut next = Some((front, entry));
        while let Some((mut front, base)) = next.take().or_else(|| waiting.pop()) {
            if self.pulse.stops() {
                return;
            }
            self.extend(front, base);
            let exits = Hand::BOTH.map(|hand| exit(base, hand));
            let short = (Hand::BOTH.into_iter().find(|&hand| !self.goes_on(exits[hand], only)))
                .or_else(|| {
                    // The apex lies in the wavelet at this end.
                    Hand::BOTH
                        .into_iter()
                        .find(|&hand| self.edge_exit(front[hand], base, hand).is_none())
                });
            let Some(hand) = short else {
                let parts = self.split(front, base);
                for hand in Hand::BOTH {
                    waiting.extend(self.carry_on(parts[hand], exits[hand], only));
                }
                continue;
            };
            let chain = self.divide(&mut front, base, hand, Kind::Wall);
            self.finish(chain, exits[hand], only);
            next = self.carry_on(front, exits[!hand], only);
        }
    }

    /// Returns a wavefront that stays in the first phase, with the side by which it enters next.
    fn carry_on(
        &mut self,
        front: Wavefront,
        side: u32,
        only: Option<&[bool]>,
    ) -> Option<(Wavefront, u32)> {
        if self.goes_on(side, only) && front[Hand::Left] != front[Hand::Right] {
            return Some((front, self.mesh.twin(side)));
        }
        let chain = self.close(front, side, Kind::Wall);
        self.finish(chain, side, only);
        None
    }

    /// Deals with a chain on a wall, or with the chain of one wavelet on a diagonal.
    fn finish(&mut self, chain: u32, side: u32, only: Option<&[bool]>) {
        if self.goes_on(side, only) {
            self.shortest_path_map(chain, self.mesh.twin(side), only);
        } else {
            self.chains[side as usize] = chain;
        }
    }

    pub(super) fn goes_on(&self, side: u32, only: Option<&[bool]>) -> bool {
        let twin = self.mesh.twin(side);
        twin != NONE && only.is_none_or(|wanted| wanted[twin as usize / 3])
    }
}
