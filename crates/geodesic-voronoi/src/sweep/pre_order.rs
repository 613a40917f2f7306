//! The construction of SD' (Section 6.2): each triangle gets the diagram of the sites above it.

use super::divide::exit;
use super::merge::Rim;
use super::wavefront::Wavefront;
use super::{Sweep, Task};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::subdivision::Kind;

impl Sweep<'_, '_> {
    pub(super) fn pre_order(&mut self, task: Task, occupied: &[u32]) {
        // The wavefronts that wait at root diagonals, the next in pre-order on top.
        let mut falling: Vec<(u32, Wavefront)> = Vec::new();
        let door = 3 * task.root;
        if let Some(inlet) = task.inlets.iter().find(|inlet| inlet.side == door) {
            let (front, chain) = self.open_inlet(inlet);
            if occupied.is_empty() {
                self.chains[door as usize] = chain;
                return self.propagate(front, door, task.only);
            }
            self.chains[door as usize] = self.overlay([self.chains[door as usize], chain], door);
            falling.push((door, front));
        }
        let mut sources = task.sources;
        for &triangle in occupied {
            if self.pulse.stops() {
                return;
            }
            let sites;
            (sites, sources) = sources
                .split_at(sources.iter().take_while(|site| site.triangle == triangle).count());
            let base = 3 * triangle;
            let parts = match falling.pop_if(|(side, _)| *side == base) {
                Some((_, front)) => {
                    self.extend(front, base); // 1
                    self.split_or_divide(front, base) // 2
                }
                None => [Rim::Closed(NONE); 2],
            };
            let waiting = falling.len();
            for hand in Hand::BOTH {
                let side = exit(base, hand);
                let (below, outgoing) = (self.mesh.twin(side), self.chains[side as usize]);
                match (self.rim_kind(side), parts[hand]) {
                    (kind @ (Kind::Wall | Kind::Gate), Rim::Closed(chain)) => {
                        let chain = self.overlay([outgoing, chain], side); // 3
                        self.chains[side as usize] = chain;
                        if kind == Kind::Gate {
                            self.propagate_chain(chain, side, task.only); // 4
                        }
                    }
                    (_, part) => {
                        let above = if let Rim::Open(front) = part { Some(front) } else { None };
                        let front = self.join(outgoing, above, side, hand, sites); // 3
                        falling.extend(front.map(|front| (below, front)));
                    }
                }
            }
            falling[waiting..].sort_unstable_by_key(|&(side, _)| std::cmp::Reverse(side));
        }
    }

    /// Split only where both sides hold sites. A side without them gets a closed chain.
    fn split_or_divide(&mut self, mut front: Wavefront, base: u32) -> [Rim; 2] {
        let kinds = Hand::BOTH.map(|hand| self.rim_kind(exit(base, hand)));
        let is_empty = |hand: &Hand| !matches!(kinds[*hand], Kind::Border(_));
        let Some(hand) = Hand::BOTH.into_iter().find(is_empty) else {
            return self.split(front, base).map(Rim::Open);
        };
        let chain = self.divide(&mut front, base, hand, kinds[hand]);
        let rest = if is_empty(&!hand) {
            Rim::Closed(self.close(front, exit(base, !hand), kinds[!hand]))
        } else {
            Rim::Open(front)
        };
        hand.pair(Rim::Closed(chain), rest)
    }
}
