//! Merge (Section 5.3): two partial diagrams of one triangle become one, and so do their wavefronts.
//!
//! ```text
//!      +--- other ---x--- own ---x--- other ---+     d: both leave. The envelope of the two
//!       \             *         *             /      wavefronts gives each takeover (x).
//!        \             *  site *             /
//!     d₁  \             * * * *             /  d₂    The tracer follows each merge curve (*)
//!          x * * *                         /         from one of its ends to the other.
//!           #     *                       /
//!            #     * * * * * * * * * * * x           Where one enters and the other ends, a
//!             #                         /            curve may run along the side (#): a border.
//! ```
//!
//! The paper traces each curve as soon as it has found its start. We first leave a loose arc
//! at each takeover. A curve that has none starts along a border, at a corner or where Insert says.

use super::partial::{Contact, Partial};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::mesh::Triangle;
use crate::sweep::agenda::Agenda;
use crate::sweep::diagonal::{envelope, overlay};
use crate::sweep::subdivision::Subdivision;
use crate::sweep::task::Source;
use crate::sweep::tracer::{BorderStart, EntrySide, Tracer};
use crate::sweep::wavefronts::Wavefronts;

/// `own` holds the `sites` of the triangle and, if any, the paths that entered by d₁. Either
/// partial diagram may be absent.
pub(in crate::sweep) fn merge(
    fronts: &mut Wavefronts,
    agenda: &mut Agenda,
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    triangle: Triangle,
    sites: &[Source],
    [own, other]: [Option<Partial>; 2],
) -> Result<Option<Partial>, Inconsistent> {
    let (Some(mut merged), Some(other)) = (own, other) else { return Ok(own.or(other)) };
    let mut entry_sides = [None; 3];
    for (position, side) in triangle.sides().into_iter().enumerate() {
        merged[position] = match (merged[position], other[position]) {
            (Contact::Ends(first), Contact::Ends(second)) => {
                Contact::Ends(overlay(draft, tracer, [first, second], side))
            }
            // If the one that enters has an `outgoing` chain, Insert has put it into the other.
            (Contact::Enters { at_corners, .. }, Contact::Ends(outgoing))
            | (Contact::Ends(outgoing), Contact::Enters { at_corners, .. }) => {
                let (side, anchors) = (draft.line(side), at_corners.map(|edge| draft[edge].anchor));
                let edge_on = anchors.map(|a| draft.metric().stands_on(a, side).then_some(a));
                entry_sides[position] = Some(EntrySide { side, edge_on });
                Contact::Enters { at_corners, outgoing: Some(outgoing) }
            }
            // Only on d is either still a wavefront.
            (first, second) => {
                let entry = draft.mesh().twin(side).ok_or(Inconsistent("paths leave by a wall"))?;
                let first = first.into_wavefront(fronts, agenda, draft, entry)?;
                let both = [first, second.into_wavefront(fronts, agenda, draft, entry)?];
                let nearer =
                    envelope(fronts, agenda, draft, both, [side, entry], Hand::Right, sites);
                nearer.takeovers.into_iter().for_each(|(_, arc)| tracer.loosen(draft, arc));
                Contact::Leaves(nearer.front)
            }
        };
    }
    tracer.trace_loose_arcs(draft, &entry_sides)?;
    for (contact, border) in merged.into_iter().zip(entry_sides) {
        if let (Contact::Enters { at_corners, outgoing: Some(chain) }, Some(border)) =
            (contact, border)
        {
            let start =
                |toward| BorderStart { toward, link: chain.0, entering: at_corners[toward] };
            tracer.trace_border(draft, border.side, Hand::BOTH.map(start), &entry_sides)?;
        }
    }
    #[cfg(test)]
    crate::sweep::inspect::after("Merge", draft, &[fronts, agenda, tracer]);
    Ok(Some(merged))
}
