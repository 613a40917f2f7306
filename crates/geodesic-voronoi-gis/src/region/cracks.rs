//! Cracks between tiles that each worked out their shared corners by themselves.
//!
//! They are gaps in the input, so they stay unless a repair is asked for. But no one means them.

use geo_types::Geometry;
use geodesic_voronoi::Domain;

use super::draft::merged;
use super::overlay::Union;
use super::twins;
use super::weld::{rounding, weld};
use crate::shape::{Extent, length, rings};

/// The pieces with their corners merged, if that closes a crack between them.
pub(super) fn closed(pieces: &[Geometry]) -> Option<Vec<Geometry>> {
    let (reach, mut closed) = (rounding(Extent::around(pieces))?, pieces.to_vec());
    if !twins::merge(&mut closed, reach, false) {
        return None;
    }
    weld(&mut closed, &mut []);
    let shore = |pieces: &[Geometry]| {
        let mut shape = merged(pieces.to_vec());
        // Pieces that stand apart are taken as they are.
        if Domain::new(shape.clone()).is_err() {
            shape = Union::of(&Vec::from_iter(&shape)).unmoved();
        }
        let sides = shape.iter().flat_map(rings).flat_map(|ring| ring.lines());
        sides.fold((0.0, 0.0), |(sum, count), side| (sum + length(side.delta()), count + 1.0))
    };
    let ((before, sides), (after, _)) = (shore(pieces), shore(&closed));
    // Merging alone shortens a side by twice the reach at most, and the sums are rounded.
    (before - after > sides * (2.0 * reach + before * f64::EPSILON)).then_some(closed)
}
