//! Joins the diagrams on the two sides of a door.

use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::sweep::{HalfEdge, Subdivision};

/// Both sides list the same anchors along the door. Their faces become one, and so do the edges
/// between them.
///
/// ```text
///                    ^ leaving
///   ------far------> |
///   <-----near------ |             the door
///                    ^ arriving
/// ```
pub(super) fn remove_door(draft: &mut Subdivision, sides: [Side; 2]) -> Result<(), Inconsistent> {
    let links =
        |side| draft.chain_on(side).map_or(Vec::new(), |chain| draft.links(chain).collect());
    let [front, back] = sides.map(links);
    let places = |&link: &HalfEdge| draft.metric().place_of(draft[link].anchor);
    if !front.iter().map(places).eq(back.iter().rev().map(places)) {
        return Err(Inconsistent("the two sides of a door disagree"));
    }
    for (index, (&near, &far)) in front.iter().zip(back.iter().rev()).enumerate() {
        let (arriving, leaving) = (draft[near].previous, draft[far].next);
        for (before, after) in [(arriving, leaving), (draft[far].previous, draft[near].next)] {
            draft.connect(before, Hand::Left, after, draft[after].origin);
        }
        if index > 0 {
            if !(draft.is_paired(arriving) && draft.is_paired(leaving)) || arriving == leaving {
                return Err(Inconsistent("an edge does not reach its door"));
            }
            draft.fuse([arriving, draft.twin(arriving)], [leaving, draft.twin(leaving)]);
        }
    }
    Ok(())
}
