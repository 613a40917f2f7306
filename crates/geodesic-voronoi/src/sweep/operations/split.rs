//! Split (Section 5.5): parts a wavefront at the apex by binary search, in O(log m + log n) time.
//!
//! ```text
//!                  apex
//!     the left    /    \    the right
//!       part     /|  :  \     part         The first search finds the `wavelet` whose two edges (|)
//!               / |  :  |\                 leave by different sides, and the second its `slot`,
//!              /  |  :  | \                between two rays (:). Both parts get that slot.
//!             +---|--:--|--+
//!                 wavelet        the base, `side`
//! ```

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::sweep::subdivision::Subdivision;
use crate::sweep::wavefronts::{Cursor, Wavefront, Wavefronts};

/// The parts of an extended wavefront that leave on the left and on the right.
pub(in crate::sweep) fn split(
    fronts: &mut Wavefronts,
    draft: &mut Subdivision,
    front: Wavefront,
    side: Side,
) -> [Wavefront; 2] {
    draft.counts().splits += 1;
    let apex = draft.mesh().apex(side).into();
    // The last two probes on either side update the edges of the wavelet that is found.
    let wavelet = fronts.search_wavelets(front[Hand::Right], Hand::Right, |fronts, wavelet| {
        fronts.edge_exit(draft, wavelet, side, Hand::Left).is_some()
    });
    let slot = fronts
        .search_slots(wavelet, Hand::Right, |_, ray| draft.metric().side_of_ray(ray, apex).is_lt());
    let parts = fronts.cut(draft, front, Cursor { wavelet, slot }, apex);
    #[cfg(test)]
    crate::sweep::inspect::after("Split", draft, &[fronts]);
    parts
}
