//! Point location in the finished faces of a draft, by walking.

use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::sweep::{HalfEdge, Kind, Subdivision};

/// Whether `goal` lies in the angle at `eye` that runs counterclockwise from one spot to another.
fn is_within(draft: &Subdivision, eye: &Spot, [from, to]: [&Spot; 2], goal: &Spot) -> bool {
    let metric = draft.metric();
    match [metric.turn(eye, from, goal).is_gt(), metric.turn(eye, goal, to).is_gt()] {
        [true, true] => true,
        [false, false] => false,
        _ => metric.turn(eye, from, to).is_le(),
    }
}

/// The half-edge of a face that its anchor sees in the direction of `goal`.
pub(super) fn edge_behind(draft: &Subdivision, face: HalfEdge, goal: &Spot) -> Option<HalfEdge> {
    let (metric, eye) = (draft.metric(), draft.metric().spot_of(draft[face].anchor));
    draft.face(face).find(|&edge| {
        let [to, from] = Hand::BOTH.map(|hand| draft.tip_spot(edge, hand));
        match draft[edge].kind {
            Kind::Arc => is_within(draft, &eye, [&from, &to], goal),
            Kind::Wall => {
                metric.turn(&eye, &from, goal).is_gt() && metric.turn(&eye, goal, &to).is_gt()
            }
            _ => false,
        }
    })
}

/// The [`edge_behind`] `goal` in its own face, if steps to ever nearer anchors lead there. They do
/// unless a wall is in the way.
pub(super) fn descend(draft: &Subdivision, mut face: HalfEdge, goal: &Spot) -> Option<HalfEdge> {
    let metric = draft.metric();
    let is_before = |wall: HalfEdge| {
        let [to, from] = Hand::BOTH.map(|hand| draft.tip_spot(wall, hand));
        metric.turn(&from, &to, goal).is_gt()
    };
    loop {
        let edge = edge_behind(draft, face, goal)?;
        match draft.twin_if_any(edge) {
            Some(twin) if metric.beats(draft[twin].anchor, draft[edge].anchor, goal) => face = twin,
            twin => {
                // The face of an emitter ends at its wall too.
                let own_wall = draft.face(edge).find(|&other| draft[other].kind == Kind::Inlet);
                let mut walls = own_wall.into_iter().chain(twin.is_none().then_some(edge));
                return walls.all(is_before).then_some(edge);
            }
        }
    }
}

/// The face that lies in the direction of `goal`, among those at the corner where `wall` starts.
pub(super) fn face_toward(draft: &Subdivision, wall: HalfEdge, goal: &Spot) -> Option<HalfEdge> {
    let around = |&edge: &HalfEdge| draft.twin_if_any(draft[edge].previous);
    std::iter::successors(Some(wall), around).take(draft.len()).find(|&edge| {
        let [after, before] =
            [draft[edge].next, draft[edge].previous].map(|end| draft.origin_spot(end));
        is_within(draft, &draft.origin_spot(wall), [&after, &before], goal)
    })
}

/// The face at the end of a `line` that crosses no wall, from the one in which it starts.
pub(super) fn walk(draft: &Subdivision, mut face: HalfEdge, line: Line) -> Option<HalfEdge> {
    let [mut position, goal] = [line.from, line.to].map(|end| draft.metric().spot(end));
    for _ in 0..draft.len() {
        match way_out(draft, face, line, &position) {
            Some((edge, exit)) if draft.metric().precedes(line, &exit, &goal) => {
                (face, position) = (draft.twin(edge), exit);
            }
            _ => return Some(face),
        }
    }
    None
}

/// The inner edge by which `line` leaves a face, from `position` on, and where.
fn way_out(
    draft: &Subdivision,
    face: HalfEdge,
    line: Line,
    position: &Spot,
) -> Option<(HalfEdge, Spot)> {
    let metric = draft.metric();
    let exit = |edge: HalfEdge| {
        let [to, from] = Hand::BOTH.map(|hand| draft.tip_spot(edge, hand));
        let anchors @ [owner, rival] = [draft[edge].anchor, draft.rival(edge)];
        let leaves = || metric.side(line, &from).is_lt() && metric.side(line, &to).is_ge();
        if let Some(ray) = metric.ray_between(owner, rival) {
            return leaves().then(|| metric.crossing(line, ray));
        }
        if metric.start_together(owner, rival) {
            return leaves().then(|| metric.takeover(line, owner, rival))?;
        }
        let is_before = |a: &Spot, b: &Spot| metric.precedes_between(anchors, a, b);
        let exit = metric.takeover(line, owner, rival);
        exit.filter(|exit| !is_before(exit, &from) && !is_before(&to, exit))
    };
    // An edge that ends where the line starts is a ray from that corner, and is not crossed.
    let inner = draft.face(face).filter(|&edge| draft[edge].kind.has_twin());
    let inner = inner.filter(|&edge| draft.tip(edge, Hand::Left) != line.from);
    let is_ahead = |exit: &Spot| !metric.precedes(line, exit, position);
    let exits = inner.filter_map(|edge| Some((edge, exit(edge).filter(is_ahead)?)));
    exits.reduce(|best, other| if metric.precedes(line, &other.1, &best.1) { other } else { best })
}
