//! The three steps of Section 3: SD, SD', and their merge.

mod post_order;
mod pre_order;

use super::agenda::{Agenda, Ways};
use super::inlet::Inlet;
use super::operations::Funnel;
use super::subdivision::Subdivision;
use super::task::Task;
use super::tracer::Tracer;
use super::tree::Tree;
use super::wavefronts::Wavefronts;
use crate::error::Inconsistent;
use crate::progress::Pulse;

/// The four parts, and what the passes need besides. Between runs only the draft holds anything.
pub(crate) struct Sweep<'m, 'i> {
    fronts: Wavefronts,
    agenda: Agenda,
    draft: Subdivision<'m, 'i>,
    tracer: Tracer,
    tree: Tree<'m>,
    funnel: Funnel,
    pulse: Pulse<'m>,
}

impl<'m, 'i> Sweep<'m, 'i> {
    pub fn new(draft: Subdivision<'m, 'i>, tracer: Tracer, pulse: Pulse<'m>) -> Self {
        let (agenda, tree) = (Agenda::new(), Tree::new(draft.mesh()));
        Self {
            fronts: Wavefronts::new(),
            agenda,
            draft,
            tracer,
            tree,
            funnel: Funnel::default(),
            pulse,
        }
    }

    /// Adds the diagram of one tree to the draft. Afterwards the chain of each wall leads into it.
    /// The `inlets` are in the order of their sides.
    pub fn run(&mut self, task: Task, inlets: &[Inlet]) -> Result<(), Inconsistent> {
        self.draft.move_to(task.triangles());
        self.tracer.set_idle(task.only.is_some());
        if let ([inlet], []) = (inlets, task.sources)
            && task.only.is_none_or(|is_wanted| is_wanted[inlet.side.triangle()])
        {
            // Propagate goes any way, so the tree might as well hang from this inlet.
            self.agenda.move_to(task.triangles(), Ways::Any);
            let (front, chain) = inlet.open(&mut self.fronts, &mut self.agenda, &mut self.draft);
            self.draft.set_chain(inlet.side, task.only.is_none().then_some(chain));
            self.propagation(task).carry(front, inlet.side);
            return self.heed();
        }
        // What enters by the root's own root side comes from above, as the sites of SD' do.
        let from_above = inlets.first().filter(|inlet| inlet.side == task.root.root_side());
        let from_below = &inlets[usize::from(from_above.is_some())..];
        let starts = task.sources.iter().map(|source| source.triangle);
        let starts = starts.chain(from_below.iter().map(|inlet| inlet.side.triangle()));
        self.agenda.move_to(task.triangles(), Ways::UpOrDown);
        let occupied = self.tree.occupy(task.triangles(), starts);
        (!occupied.is_empty()).then_some(()).ok_or(Inconsistent("no path enters a tree"))?;
        self.post_order(task, from_below, &occupied)?; // SD
        self.pre_order(task, from_above, &occupied); // SD'
        self.heed()?;
        self.tracer.trace_loose_arcs(&mut self.draft, &[None; 3])?; // their merge
        #[cfg(test)]
        super::inspect::after(
            "the final merge",
            &self.draft,
            &[&self.fronts, &self.agenda, &self.tracer],
        );
        Ok(())
    }

    pub fn draft(&mut self) -> &mut Subdivision<'m, 'i> {
        &mut self.draft
    }

    pub fn into_draft(self) -> Subdivision<'m, 'i> {
        self.draft
    }

    /// Gives up if the build is cancelled, when the last step may have been cut short.
    fn heed(&mut self) -> Result<(), Inconsistent> {
        if self.pulse.stops() { Err(Inconsistent("cancelled")) } else { Ok(()) }
    }
}
