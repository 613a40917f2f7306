//! Extend (Section 5.2): carries a wavefront from the base of a triangle to its other two sides.
//!
//! ```text
//!                  apex
//!                 /    \
//!                /  |   \          The lowest potential vertex becomes a Voronoi vertex: `middle`
//!               / point  \         vanishes, and `left` and `right` get new potential vertices.
//!              /  /   \   \
//!             /  /     \   \       An end of the base that shades the apex becomes an anchor.
//!       corner--/-------\---corner
//!          left  middle   right    the wavelets on the base, `side`
//! ```
//!
//! Edges get their breakpoints only as far as a Voronoi vertex needs them.

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::sweep::agenda::Agenda;
use crate::sweep::subdivision::{HalfEdge, Subdivision};
use crate::sweep::wavefronts::{Wavefront, Wavefronts, Wavelet};

/// Returns the half-edges that start at the two ends of the base, in the faces that cross it.
pub(in crate::sweep) fn extend(
    fronts: &mut Wavefronts,
    agenda: &mut Agenda,
    draft: &mut Subdivision,
    front: Wavefront,
    side: Side,
) -> [HalfEdge; 2] {
    let at_corners = Hand::BOTH.map(|hand| round_corner(fronts, draft, front[hand], hand, side));
    agenda.enter(fronts, draft, front, side);
    while let Some((triple @ [left, _, right], point)) = agenda.next_vertex(fronts, draft, side) {
        fronts.vanish(draft, triple, point, draft.line(side));
        agenda.predict(fronts, draft, left, side);
        agenda.predict(fronts, draft, right, side);
    }
    #[cfg(test)]
    crate::sweep::inspect::after("Extend", draft, &[fronts, agenda]);
    at_corners
}

/// Makes the corner at one end of the base an anchor, if it shades part of the triangle. Returns
/// the half-edge that starts there in the face that crosses the base.
fn round_corner(
    fronts: &mut Wavefronts,
    draft: &mut Subdivision,
    wavelet: Wavelet,
    hand: Hand,
    side: Side,
) -> HalfEdge {
    let (corner, apex) = (draft.mesh().ends(side)[hand], draft.mesh().apex(side));
    let end = fronts.end_slot(wavelet, hand);
    let (gap, after_gap) = (fronts.gap(end), draft[fronts.gap(end)].next);
    let bends = draft.metric().must_bend(fronts.anchor(end), hand, corner, apex);
    if bends {
        fronts.catch_up_edge(draft, wavelet, !hand, draft.line(side));
        fronts.bend(draft, wavelet, hand, corner);
    }
    match hand {
        Hand::Left => after_gap,
        Hand::Right if bends => draft[gap].previous,
        Hand::Right => gap,
    }
}
