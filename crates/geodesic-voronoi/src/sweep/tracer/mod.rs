//! Traces merge curves between two partial diagrams that overlap: the first phase of Merge (Section
//! 5.3.1), and all of the final merge of SD and SD' (Section 3).
//!
//! **Invariant.** Every merge curve that is still missing has an end among the tracer's starts: a
//! loose arc, or a vertex on a border. A curve that is traced tightens the loose arc at which it
//! arrives, so none is traced twice.
//!
//! A curve turns one way around each of its two anchors, and faces are star-shaped. So on each
//! hand a *scan* moves along the old boundary of the face, in step with the curve. What it passes
//! is cut off, which makes the tracing linear.

mod arc;
mod border;
mod curve;
mod scan;

pub(super) use border::BorderStart;
use curve::Curve;
pub(crate) use curve::{Budget, OnArc};
pub(super) use curve::{EntrySide, EntrySides};
pub(crate) use scan::{Event, Scan};

use super::subdivision::{HalfEdge, Subdivision};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::metric::{Anchor, Line, Spot};

/// Edits the two faces of a loose arc so that a scan can start level with it in each.
pub(crate) type Prepare = fn(&mut Subdivision, HalfEdge) -> Result<(), Inconsistent>;

#[derive(Default)]
pub(crate) struct Tracer {
    loose_arcs: Vec<HalfEdge>,
    /// Those that Insert has found, for the Merge that follows it.
    border_starts: Vec<BorderStart>,
    /// The faces of the paper's algorithm need none.
    prepare: Option<Prepare>,
    is_idle: bool,
}

impl Tracer {
    /// One that calls `prepare` on each loose arc before it traces any.
    pub fn preparing(prepare: Prepare) -> Self {
        Self { prepare: Some(prepare), ..Self::default() }
    }

    /// Marks an arc as one to trace beyond its origin.
    pub(super) fn loosen(&mut self, draft: &mut Subdivision, arc: HalfEdge) {
        if !self.is_idle {
            draft.set_loose(arc, true);
            self.loose_arcs.push(arc);
        }
    }

    /// An idle tracer takes no starts. Chains and wavefronts come out the same, but faces overlap.
    pub(super) fn set_idle(&mut self, is_idle: bool) {
        self.is_idle = is_idle;
    }

    pub(super) fn note_border_start(&mut self, start: BorderStart) {
        self.border_starts.push(start);
    }

    pub(super) fn trace_loose_arcs(
        &mut self,
        draft: &mut Subdivision,
        entry_sides: &EntrySides,
    ) -> Result<(), Inconsistent> {
        if let Some(prepare) = self.prepare {
            self.loose_arcs.iter().try_for_each(|&arc| prepare(draft, arc))?;
        }
        while let Some(arc) = self.loose_arcs.pop() {
            if draft[arc].is_loose {
                draft.set_loose(arc, false);
                let arcs = [draft.twin(arc), arc];
                let scans = Hand::BOTH.map(|hand| Some(draft.step(arcs[hand], hand)));
                trace(
                    draft,
                    Curve::Arc(OnArc { arcs, scans, from: draft.origin_spot(arc) }),
                    entry_sides,
                )?;
            }
        }
        Ok(())
    }

    /// Traces the curves that touch no open side, and start on the border `side`: at its two
    /// `corners`, and at the places that were noted.
    pub(super) fn trace_border(
        &mut self,
        draft: &mut Subdivision,
        side: Line,
        corners: [BorderStart; 2],
        entry_sides: &EntrySides,
    ) -> Result<(), Inconsistent> {
        let starts = corners.into_iter().chain(self.border_starts.drain(..));
        let mut starts = starts.filter(|_| !self.is_idle);
        starts.try_for_each(|start| trace(draft, border::leave(draft, start, side), entry_sides))
    }

    /// Traces a curve that meets no border, up to the loose arc at which it ends.
    pub fn trace_from(draft: &mut Subdivision, curve: OnArc) -> Result<(), Inconsistent> {
        trace(draft, Curve::Arc(curve), &[None; 3])
    }
}

fn trace(
    draft: &mut Subdivision,
    mut curve: Curve,
    entry_sides: &EntrySides,
) -> Result<(), Inconsistent> {
    let mut budget = Budget(4 * draft.len() + 64);
    // Brent's test for a cycle: a curve meets a pair of anchors again only further on.
    let (mut count, mut landmark) = (0_usize, None::<([Anchor; 2], Spot)>);
    loop {
        curve = match curve {
            Curve::Arc(curve) => {
                let pair = curve.arcs.map(|arc| draft[arc].anchor);
                if let Some((anchors, point)) = &landmark
                    && *anchors == pair
                    && !draft.metric().precedes_between(pair, point, &curve.from)
                {
                    return Err(Inconsistent("a merge curve runs in a circle"));
                }
                count += 1;
                if count >= 16 && count.is_power_of_two() {
                    landmark = Some((pair, curve.from));
                }
                arc::finish(draft, curve, entry_sides, &mut budget)?
            }
            Curve::Border(curve) => border::follow(draft, curve, &mut budget)?,
            Curve::Done => return Ok(()),
        };
    }
}

#[cfg(test)]
impl super::inspect::Validate for Tracer {
    fn validate(&self, draft: &Subdivision) {
        for edge in draft.in_use().into_iter().filter(|&edge| draft[edge].is_loose) {
            assert!(self.loose_arcs.contains(&edge), "{edge:?} is loose and will not be traced");
            assert!(draft[edge].kind == super::subdivision::Kind::Arc && draft.is_paired(edge));
        }
    }
}
