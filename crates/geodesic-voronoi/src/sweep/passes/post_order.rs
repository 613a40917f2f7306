//! The construction of SD (Section 6.1): each triangle gets the diagram of the sites below it.

use super::Sweep;
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::mesh::{Side, Triangle};
use crate::sweep::inlet::Inlet;
use crate::sweep::operations::{
    Contact, Partial, Patches, divide, extend, initiate, insert, merge,
};
use crate::sweep::subdivision::{Chain, Kind};
use crate::sweep::task::{Source, Task};
use crate::sweep::wavefronts::Wavefront;

/// A wavefront that waits below a triangle. One from an inlet has the chain of its back edges.
type Arrival = (Wavefront, Option<Chain>);

impl Sweep<'_, '_> {
    pub(super) fn post_order(
        &mut self,
        task: Task,
        mut inlets: &[Inlet],
        occupied: &[Triangle],
    ) -> Result<(), Inconsistent> {
        let (mut sources, mut patches) = (task.sources, Patches::new(&self.draft, task.sources));
        // The wavefronts that have left their triangles, with the sides by which they will enter.
        let mut rising: Vec<(Side, Wavefront)> = Vec::new();
        for &triangle in occupied.iter().rev() {
            self.heed()?;
            let Self { fronts, agenda, draft, .. } = self;
            let sites = split_off_last(&mut sources, |site| site.triangle == triangle);
            let mut below = [None; 3];
            while let Some((side, front)) = rising.pop_if(|(side, _)| side.triangle() == triangle) {
                below[side.position()] = Some((front, None));
            }
            for inlet in split_off_last(&mut inlets, |inlet| inlet.side.triangle() == triangle) {
                let (front, chain) = inlet.open(fronts, agenda, draft);
                below[inlet.side.position()] = Some((front, task.only.is_none().then_some(chain)));
            }
            let partial = self.subdivide(triangle, sites, &mut patches, [below[1], below[2]])?;
            let partial = partial.ok_or(Inconsistent("a triangle is empty"))?;
            let Self { fronts, agenda, draft, .. } = self;
            for (side, contact) in triangle.sides().into_iter().zip(partial) {
                match (contact, draft.mesh().twin(side)) {
                    (_, Some(entry)) if side.is_root() => {
                        rising.push((entry, contact.into_wavefront(fronts, agenda, draft, entry)?));
                    }
                    (Contact::Ends(chain), _) => draft.set_chain(side, Some(chain)),
                    (Contact::Enters { outgoing, .. }, _) => draft.set_chain(side, outgoing),
                    (Contact::Leaves(_), _) => {
                        return Err(Inconsistent("a wavefront passes a wall"));
                    }
                }
            }
        }
        Ok(())
    }

    /// The eight steps for one triangle. Step 4 goes before step 3 here, so that every Merge
    /// searches one diagonal, not a pair.
    fn subdivide(
        &mut self,
        triangle: Triangle,
        sites: &[Source],
        patches: &mut Patches,
        [first, second]: [Option<Arrival>; 2],
    ) -> Result<Option<Partial>, Inconsistent> {
        let [_, d1, d2] = triangle.sides();
        let own = initiate(&mut self.draft, &mut self.tracer, patches, &self.tree, sites)?; // 1
        let first = first.map(|arrival| self.extend_upward(arrival, d1)); // 2
        let first = first.map(|extended| self.divide_upward(extended, d1, Hand::Right)); // 4
        let own = self.merge(triangle, sites, [own, first])?; // 3
        let second = second.map(|arrival| self.extend_upward(arrival, d2)); // 5
        let mut second = second.map(|extended| self.divide_upward(extended, d2, Hand::Left)); // 6
        insert(&mut self.draft, &mut self.tracer, d1, &own, &mut second); // 7
        self.merge(triangle, sites, [own, second]) // 8
    }

    /// Also returns how the wavefront's partial diagram meets the side by which it entered.
    fn extend_upward(&mut self, (front, inlet): Arrival, side: Side) -> (Wavefront, Contact) {
        let at_corners = extend(&mut self.fronts, &mut self.agenda, &mut self.draft, front, side);
        (front, inlet.map_or(Contact::Enters { at_corners, outgoing: None }, Contact::Ends))
    }

    /// Closes the wavefront on the side toward `hand`, which leads to the other child.
    fn divide_upward(
        &mut self,
        (mut front, entry): (Wavefront, Contact),
        side: Side,
        hand: Hand,
    ) -> Partial {
        let Self { fronts, draft, tree, .. } = self;
        let (across, up) = (side.exit(hand), side.exit(!hand));
        let chain =
            Contact::Ends(divide(fronts, draft, &mut front, side, hand, tree.kind_on(across)));
        let onward = match draft.mesh().twin(up) {
            Some(_) => Contact::Leaves(front),
            None => Contact::Ends(fronts.close(draft, front, up, Kind::Wall)),
        };
        if hand == Hand::Right { [onward, entry, chain] } else { [onward, chain, entry] }
    }

    fn merge(
        &mut self,
        triangle: Triangle,
        sites: &[Source],
        both: [Option<Partial>; 2],
    ) -> Result<Option<Partial>, Inconsistent> {
        let Self { fronts, agenda, draft, tracer, .. } = self;
        merge(fronts, agenda, draft, tracer, triangle, sites, both)
    }
}

/// Takes the items at the end that pass `test`.
fn split_off_last<'a, T>(items: &mut &'a [T], test: impl Fn(&T) -> bool) -> &'a [T] {
    let count = items.iter().rev().take_while(|item| test(item)).count();
    let last;
    (*items, last) = items.split_at(items.len() - count);
    last
}
