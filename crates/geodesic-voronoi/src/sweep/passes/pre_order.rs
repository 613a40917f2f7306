//! The construction of SD' (Section 6.2): each triangle gets the diagram of the sites above it.

use super::Sweep;
use crate::geometry::Hand;
use crate::mesh::{Side, Triangle};
use crate::sweep::diagonal::overlay;
use crate::sweep::inlet::Inlet;
use crate::sweep::operations::{Propagation, divide, extend, join, split};
use crate::sweep::subdivision::{Chain, Kind};
use crate::sweep::task::Task;
use crate::sweep::wavefronts::Wavefront;

/// What the sites above send through one side: a wavefront toward sites, and else a chain.
#[derive(Clone, Copy, Default)]
struct FromAbove {
    front: Option<Wavefront>,
    chain: Option<Chain>,
}

impl<'m, 'i> Sweep<'m, 'i> {
    pub(super) fn pre_order(&mut self, task: Task, inlet: Option<&Inlet>, occupied: &[Triangle]) {
        // The wavefronts that wait at root diagonals, the next in pre-order on top.
        let mut falling: Vec<(Side, Wavefront)> = Vec::new();
        if let Some(inlet) = inlet {
            let (front, chain) = inlet.open(&mut self.fronts, &mut self.agenda, &mut self.draft);
            self.overlay_on(inlet.side, task.only.is_none().then_some(chain));
            falling.push((inlet.side, front));
        }
        let is_wanted = |triangle: Triangle| task.only.is_none_or(|only| only[triangle]);
        let mut sources = task.sources;
        for &triangle in occupied {
            if self.pulse.stops() {
                return;
            }
            let count = sources.iter().take_while(|site| site.triangle == triangle).count();
            let (sites, base);
            ((sites, sources), base) = (sources.split_at(count), triangle.root_side());
            if !is_wanted(triangle) {
                continue;
            }
            let mut parts = [FromAbove::default(); 2];
            if let Some((_, front)) = falling.pop_if(|(side, _)| *side == base) {
                extend(&mut self.fronts, &mut self.agenda, &mut self.draft, front, base); // 1
                parts = self.split_or_divide(front, base); // 2
            }
            let waiting = falling.len();
            for hand in Hand::BOTH {
                let side = base.exit(hand);
                if self.draft.mesh().beyond(side).is_some_and(|child| !is_wanted(child)) {
                    parts[hand].front.inspect(|&front| self.fronts.discard(front));
                } else if let Kind::Ungated(_) = self.tree.kind_on(side) {
                    let Self { fronts, agenda, draft, tracer, .. } = self;
                    let front = join(fronts, agenda, draft, tracer, side, parts[hand].front, sites); // 3
                    falling.extend(draft.mesh().twin(side).zip(front));
                } else if let Some(chain) = self.overlay_on(side, parts[hand].chain) {
                    self.propagation(task).carry_chain(chain, side); // 4
                }
            }
            falling[waiting..].sort_unstable_by_key(|&(side, _)| std::cmp::Reverse(side));
        }
    }

    /// Split only where both sides hold sites. A side without them gets a closed chain.
    fn split_or_divide(&mut self, mut front: Wavefront, base: Side) -> [FromAbove; 2] {
        let Self { fronts, draft, tree, .. } = self;
        let open = |front| FromAbove { front: Some(front), chain: None };
        let closed = |chain| FromAbove { front: None, chain: Some(chain) };
        let kinds = Hand::BOTH.map(|hand| tree.kind_on(base.exit(hand)));
        let is_empty = |hand: &Hand| !matches!(kinds[*hand], Kind::Ungated(_));
        let Some(hand) = Hand::BOTH.into_iter().find(is_empty) else {
            return split(fronts, draft, front, base).map(open);
        };
        let chain = divide(fronts, draft, &mut front, base, hand, kinds[hand]);
        let rest = match is_empty(&!hand) {
            true => closed(fronts.close(draft, front, base.exit(!hand), kinds[!hand])),
            false => open(front),
        };
        hand.pair(closed(chain), rest)
    }

    /// Step 3 on a side with no site beyond it, where both are chains: keeps the nearer of SD's and
    /// the one from `above`.
    fn overlay_on(&mut self, side: Side, above: Option<Chain>) -> Option<Chain> {
        let chain = match (self.draft.chain_on(side), above) {
            (Some(own), Some(above)) => {
                Some(overlay(&mut self.draft, &mut self.tracer, [own, above], side))
            }
            (own, above) => own.or(above),
        };
        self.draft.set_chain(side, chain);
        chain
    }

    pub(super) fn propagation<'a>(
        &'a mut self,
        Task { only, .. }: Task<'a>,
    ) -> Propagation<'a, 'm, 'i, 'm> {
        let Self { fronts, agenda, draft, funnel, pulse, .. } = self;
        Propagation { fronts, agenda, draft, funnel, pulse, only }
    }
}
