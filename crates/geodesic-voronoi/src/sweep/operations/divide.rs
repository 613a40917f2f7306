//! Divide (Section 5.6): parts a wavefront at the apex by walking along one side of the triangle.
//!
//! ```text
//!                      apex
//!              link   /    \
//!          crossing  +      \    `front` keeps      For Left. Each ray (:) or edge (|) that leaves
//!            link   /:       \   the rest           short of the apex closes one slot, whose gap
//!        crossing  + :        \                     becomes a link of the chain.
//!          link   /| :    |    \
//!                +-|-:----|-----+     the base, `side`
//! ```

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::sweep::subdivision::{Chain, ChainBuilder, Kind, Subdivision};
use crate::sweep::wavefronts::{Wavefront, Wavefronts};

/// Closes the part of an extended wavefront that leaves on this `hand`, into links of this `kind`.
pub(in crate::sweep) fn divide(
    fronts: &mut Wavefronts,
    draft: &mut Subdivision,
    front: &mut Wavefront,
    side: Side,
    hand: Hand,
    kind: Kind,
) -> Chain {
    let (to_apex, mut chain) = (draft.line(side.exit(hand)).toward(!hand), ChainBuilder::default());
    let mut edge_exit = fronts.edge_exit(draft, front[hand], side, hand);
    loop {
        let ray = fronts.ray_beside(fronts.end_slot(front[hand], hand), !hand);
        let crossing = match ray {
            Some(ray) => {
                let is_short = (!hand).is_turn(draft.metric().side_of_ray(ray, to_apex.to));
                is_short.then(|| draft.metric().crossing(to_apex, ray))
            }
            None => edge_exit,
        };
        let Some(crossing) = crossing else { break };
        let vertex = draft.add_vertex(crossing);
        let link = fronts.close_end(draft, front, hand, vertex);
        draft.set_kind(link, kind);
        chain.push(draft, !hand, link);
        if ray.is_none() {
            edge_exit = fronts.edge_exit(draft, front[hand], side, hand);
        }
    }
    let link = fronts.trim_end(draft, *front, hand, to_apex.to);
    draft.set_kind(link, kind);
    let chain = chain.finish(draft, !hand, link);
    #[cfg(test)]
    crate::sweep::inspect::after("Divide", draft, &[fronts]);
    chain
}
