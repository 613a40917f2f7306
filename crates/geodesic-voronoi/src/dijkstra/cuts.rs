//! What the tracer needs where paths enter a piece through a door.

use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::sweep::{Budget, HalfEdge, Kind, Subdivision};

/// Prepares the faces of a loose arc on a door for tracing.
///
/// A scan must start level with the curve, but an inlet runs backward around its anchor. So the
/// face is cut in two along the ray through the loose end, on which it has lost anyway.
///
/// ```text
///      <---after--- end <---before---         `far`, where the ray leaves the face
///                   ^ |
///           cut[0]  | |  cut[1]               for Left
///                   | v
///      ---arc---> vertex ---inlet--->         the door
///                    :
///                  anchor
/// ```
pub(super) fn cut_faces(draft: &mut Subdivision, loose: HalfEdge) -> Result<(), Inconsistent> {
    let vertex = draft[loose].origin;
    for (hand, arc) in [(Hand::Left, draft.twin(loose)), (Hand::Right, loose)] {
        let (inlet, anchor) = (draft.step(arc, hand), draft[arc].anchor);
        if draft[inlet].kind != Kind::Inlet {
            continue;
        }
        let (eye, through) = (draft.metric().spot_of(anchor), draft.metric().spot(vertex));
        let turn = |draft: &Subdivision, edge| {
            draft.metric().turn(&eye, &through, &draft.tip_spot(edge, hand))
        };
        // An anchor on the door needs no cut: its inlet is a ray already.
        let ray = draft.metric().ray_through(anchor, vertex).filter(|_| turn(draft, inlet).is_ne());
        let Some(ray) = ray else { continue };
        let (mut far, mut budget) = (inlet, Budget(draft.len()));
        while draft[far].kind == Kind::Inlet || !hand.is_turn(turn(draft, far)) {
            far = draft.step(far, hand);
            budget.spend(draft)?;
        }
        let metric = draft.metric();
        let end = if draft[far].kind == Kind::Arc {
            metric.overtaking(ray, draft.rival(far))
        } else {
            let [from, to] = Hand::BOTH.map(|hand| draft.tip(far, hand));
            Some(metric.crossing(metric.line_through(from, to), ray))
        };
        let end = draft.add_vertex(end.ok_or(Inconsistent("a ray misses the end of its face"))?);
        let [before, after] = match draft[far].kind.has_twin() {
            true => draft.split_edge(far, hand, end)?,
            false => draft.split_half(far, hand, end),
        };
        let cut = [(); 2].map(|()| draft.add(anchor, Kind::InnerRay, vertex));
        draft.pair_up(cut[0], cut[1]);
        draft.connect(arc, hand, cut[0], vertex);
        draft.connect(cut[0], hand, after, end);
        draft.connect(before, hand, cut[1], end);
        draft.connect(cut[1], hand, inlet, vertex);
    }
    Ok(())
}
