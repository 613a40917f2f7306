//! Joins the diagrams on the two sides of a door.

use crate::geometry::Hand;
use crate::sweep::{Inconsistent, Sweep};

/// Both sides list the same anchors along the door. Their faces become one, and so do the edges
/// between them.
pub(super) fn remove_door(sweep: &mut Sweep, sides: [u32; 2]) -> Result<(), Inconsistent> {
    let [front, back] =
        sides.map(|side| sweep.edges.chain(sweep.chains[side as usize]).collect::<Vec<_>>());
    let places = |piece: &u32| sweep.metric.anchor(sweep.anchor_of(*piece)).place;
    if !front.iter().map(places).eq(back.iter().rev().map(places)) {
        return Err(Inconsistent("the two sides of a door disagree"));
    }
    let edges = &mut sweep.edges;
    for (index, (&near, &far)) in front.iter().zip(back.iter().rev()).enumerate() {
        let (arriving, leaving) = (edges[near].previous, edges[far].next);
        for (before, after) in [(arriving, leaving), (edges[far].previous, edges[near].next)] {
            edges.link(before, Hand::Left, after, edges[after].origin);
        }
        if index > 0 {
            if !(edges.is_paired(arriving) && edges.is_paired(leaving)) || arriving == leaving {
                return Err(Inconsistent("an edge does not reach its door"));
            }
            edges.fuse([arriving, edges[arriving].twin], [leaving, edges[leaving].twin]);
        }
    }
    Ok(())
}
