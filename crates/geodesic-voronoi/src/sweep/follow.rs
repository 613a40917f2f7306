//! The stretches of a merge curve that run along a diagonal: its border edges (Section 5.3).
//!
//! One sheet enters the triangle by the diagonal. The other, the *owner*, ends on it in a chain.
//! Where the owner is nearer, its pieces become gates, and the faces that enter are cut off.

use super::trace::{OnArc, Stage};
use super::{Inconsistent, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::{Bisector, Hand, Line, Point, Real};
use crate::subdivision::Kind;

/// A vertex on the diagonal that both sheets have: a corner, or the end of an earlier gate.
#[derive(Clone, Copy)]
pub(super) struct Post {
    /// The direction along the chain in which a border may run from here.
    pub toward: Hand,
    /// The owner's piece at the post. Toward the right, any earlier piece of the chain will do.
    pub piece: u32,
    /// The half-edge that starts at the post in the face that enters.
    pub inner: u32,
}

/// A merge curve at `vertex`, about to run along the owner's `piece`.
#[derive(Clone, Copy)]
pub(super) struct OnBorder<T> {
    pub owner: Hand,
    pub side: Line<T>,
    pub piece: u32,
    /// The last half-edge that is kept, and the scanned piece, in the face that enters.
    pub tail: u32,
    pub scan: u32,
    pub vertex: u32,
}

impl<T: Real> Sweep<'_, T> {
    /// The curve that starts at a post, if the owner is nearer there and no curve has reached it.
    pub(super) fn leave_post(&self, post: Post, side: Line<T>) -> Stage<T> {
        let Post { toward: owner, mut piece, inner } = post;
        let vertex = self.edges[inner].origin;
        while owner == Hand::Right
            && let next = self.edges[piece].twin
            && next != NONE
            && self.edges[next].origin != vertex
        {
            piece = next;
        }
        if matches!(self.edges[piece].kind, Kind::Border(_))
            && self.anchor_of(piece).beats(self.anchor_of(inner), self.point(vertex))
        {
            let [tail, scan] = owner.pair(inner, self.edges[inner].previous);
            return Stage::Border(OnBorder { owner, side, piece, tail, scan, vertex });
        }
        Stage::Done
    }

    /// Runs along the border through one face that enters.
    pub(super) fn follow(
        &mut self,
        mut curve: OnBorder<T>,
        budget: &mut usize,
    ) -> Result<Stage<T>, Inconsistent> {
        let (owner, inner, line) = (curve.owner, !curve.owner, curve.side.toward(curve.owner));
        let entering = *self.anchor_of(curve.tail);
        let cut = self.edges.add(self.edges[curve.tail].anchor, Kind::Dead, curve.vertex);
        self.edges.link(curve.tail, inner, cut, curve.vertex);
        let mut position = line.position(self.point(curve.vertex));
        loop {
            let tip = self.edges.tip(curve.piece, owner);
            let end = line.position(self.point(tip)).within(position, T::ONE);
            let next = self.next_border_piece(curve.piece, owner);
            let takeover =
                line.takeover_within(self.anchor_of(curve.piece), &entering, position, end);
            let post = (takeover.is_none() && next.is_none()).then_some(tip);
            let target = takeover.unwrap_or(end);
            if let Some(crossing) = self.scan_up_to(&mut curve, target, post, budget)? {
                let vertex = self.add_vertex(line.at(crossing.within(position, target)));
                let [lost, kept] = self.split_edge(curve.scan, inner, vertex)?;
                self.edges.link(cut, inner, kept, vertex);
                let (tail, scan) = (self.edges[kept].twin, self.edges[lost].twin);
                return Ok(Stage::Border(OnBorder { tail, scan, vertex, ..curve }));
            }
            if takeover.is_some() {
                let vertex = self.add_vertex(line.at(target));
                let [gate, lost] = self.edges.split_piece(curve.piece, owner, vertex);
                self.edges[gate].kind = Kind::Gate;
                let arcs = self.start_arc(owner.pair(gate, cut), vertex);
                let scans = owner.pair(lost, curve.scan);
                return Ok(Stage::Arc(OnArc { arcs, scans, from: line.at(target) }));
            }
            self.edges[curve.piece].kind = Kind::Gate;
            let Some(next) = next else {
                self.edges.link(cut, inner, self.edges.step(curve.scan, inner), tip);
                return Ok(Stage::Done);
            };
            (curve.piece, position) = (next, end);
        }
    }

    /// The owner's next piece along the diagonal, unless `piece` ends at a post.
    fn next_border_piece(&self, piece: u32, hand: Hand) -> Option<u32> {
        let mut next = self.edges.step(piece, hand);
        if self.edges.has_twin(next) {
            next = self.edges.step(self.edges[next].twin, hand);
        }
        (self.edges[next].kind == self.edges[piece].kind).then_some(next)
    }

    /// Moves the scan level with `target` on the border, or to the `post` there. Stops early at an
    /// edge that crosses the border before that, and returns the position.
    fn scan_up_to(
        &mut self,
        curve: &mut OnBorder<T>,
        target: T,
        post: Option<u32>,
        budget: &mut usize,
    ) -> Result<Option<T>, Inconsistent> {
        let (hand, line) = (!curve.owner, curve.side.toward(curve.owner));
        let anchor = *self.anchor_of(curve.scan);
        // Seen edge-on, all of the diagonal lies in one direction, the next post too.
        let is_before = |tip: Point<T>| {
            if line.is_edge_on(anchor.at) {
                line.position(anchor.at) < target && !line.nearly_holds(tip)
            } else {
                hand.is_turn(T::orient(anchor.at, tip, line.at(target)))
            }
        };
        // The arc before may have drawn level with the post a rounding error too soon.
        if Some(self.edges.tip(curve.scan, !hand)) == post && !line.is_edge_on(anchor.at) {
            curve.scan = self.edges.step(curve.scan, !hand);
        }
        loop {
            self.spend(budget)?;
            let tip = self.edges.tip(curve.scan, hand);
            if Some(tip) == post {
                return Ok(None);
            }
            let tip = self.point(tip);
            let is_behind = curve.side.side_of(tip) < 0.0;
            let crossing = match self.edges[curve.scan].kind {
                Kind::Ray if is_behind => {
                    let other = self.anchor(self.edges.rival(curve.scan));
                    Some(line.crossing(anchor.at, anchor.at - other.at))
                }
                Kind::Arc => {
                    let other = self.anchor(self.edges.rival(curve.scan));
                    let (arc, start) =
                        (Bisector::new(&anchor, other), self.edges.tip(curve.scan, !hand));
                    let [start, end] =
                        [self.point(start), tip].map(|point| arc.progress(hand, point));
                    let on_arc = |&position: &T| {
                        let progress = arc.progress(hand, line.at(position));
                        !arc.is_straight() && start < progress && progress < end
                    };
                    let crossing = line.takeover(&anchor, other);
                    if is_behind {
                        crossing.or(Some(line.position(tip)))
                    } else {
                        crossing.filter(on_arc)
                    }
                }
                _ => None,
            };
            match crossing {
                Some(crossing) if post.is_some() || crossing < target => return Ok(Some(crossing)),
                Some(_) => return Ok(None),
                None if post.is_none() && !is_before(tip) => return Ok(None),
                None => curve.scan = self.edges.step(curve.scan, hand),
            }
        }
    }
}
