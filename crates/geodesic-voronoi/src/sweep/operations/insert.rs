//! Insert (Section 5.7): adds the sites of a triangle to the wavefront that reaches d₁ from d₂.
//!
//! Both are closed chains on d₁ by now, whose links are paid for, so one linear pass does it.
//!
//! The sites' chain has been through the Merge of step 3. Where they beat the paths that enter by
//! d₁, its links are gates. The rest are ungated, and have lost their faces.
//!
//! ```text
//!   the sites      <-ungated-- <------gate------- <-ungated--
//!   from d₂        <=========================x---------------     it wins left of x
//!   the result     <=ungated== <====gate=====x=== <=ungated==
//!                             ^              ^
//!                      a border start    a loose arc
//! ```
//!
//! What beats a gate beats the entering paths too, so it is a gate at once. Past the end of that
//! gate it has yet to be compared with them: there the Merge of step 8 starts along the border.

use super::partial::{Contact, Partial};
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::sweep::diagonal::{Change, Overlay};
use crate::sweep::subdivision::{HalfEdge, Kind, Subdivision};
use crate::sweep::tracer::{BorderStart, Tracer};

const SITES: usize = 0;
const FROM_D2: usize = 1;

/// Gives `other`, which entered by d₂, the chain of the nearer of the two on `d1`. If no wavefront
/// entered by d₁, there is nothing to do: the Merge that follows overlays the two chains itself.
pub(in crate::sweep) fn insert(
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    d1: Side,
    own: &Option<Partial>,
    other: &mut Option<Partial>,
) {
    let Some([_, Contact::Enters { outgoing: Some(sites), .. }, _]) = *own else { return };
    let Some([_, Contact::Ends(chain), _]) = other else { return };
    let mut walk = Overlay::new(draft, [sites, *chain], d1);
    *chain = loop {
        let (links, d2_leads) = (walk.links(), walk.leader() == FROM_D2);
        let kind = draft[links[SITES]].kind;
        draft.set_kind(links[FROM_D2], if d2_leads { kind } else { Kind::Dead });
        match walk.next_change(draft) {
            Change::Takeover(point) => {
                walk.take_over(draft, (kind == Kind::Gate).then_some(tracer), point);
            }
            Change::LinkEnds { which, next } => {
                if which == SITES && d2_leads && draft[next].kind != kind {
                    let before = walk.cut(draft, FROM_D2, draft[next].origin);
                    let around = [walk.links()[FROM_D2], before];
                    tracer.note_border_start(start_at_gate_end(
                        draft,
                        [next, links[SITES]],
                        around,
                    ));
                }
                walk.pass(draft, which, next);
            }
            Change::SideEnds => break walk.finish(draft),
        }
    };
    #[cfg(test)]
    crate::sweep::inspect::after("Insert", draft, &[tracer]);
}

/// The start at the vertex where the sites' chain changes between gated and ungated. `sites` and
/// `from_d2` are the links of each chain on the left and the right of that vertex.
///
/// There step 3 left the diagonal by an arc, which has the face that enters on its other side.
///
/// ```text
///                     the face that enters
///                   vertex ---entering-->      the gate is on the right
///   <--left--        ^ |      <--right--
///               twin | | arc
///                    | v      the site's face
/// ```
fn start_at_gate_end(
    draft: &Subdivision,
    sites: [HalfEdge; 2],
    from_d2: [HalfEdge; 2],
) -> BorderStart {
    let [left, right] = sites;
    if draft[right].kind == Kind::Gate {
        let arc = draft[right].next;
        let entering = draft[draft.twin(arc)].next;
        BorderStart { toward: Hand::Left, link: from_d2[Hand::Left], entering }
    } else {
        let arc = draft[left].previous;
        BorderStart { toward: Hand::Right, link: from_d2[Hand::Right], entering: draft.twin(arc) }
    }
}
