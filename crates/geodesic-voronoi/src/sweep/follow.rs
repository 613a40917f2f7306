//! The stretches of a merge curve that run along a diagonal: its border edges (Section 5.3).
//!
//! One sheet enters the triangle by the diagonal. The other, the *owner*, ends on it in a chain.
//! Where the owner is nearer, its pieces become gates, and the faces that enter are cut off.

use super::trace::{OnArc, Stage};
use super::{Inconsistent, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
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
pub(super) struct OnBorder {
    pub owner: Hand,
    pub side: Line,
    pub piece: u32,
    /// The last half-edge that is kept, and the scanned piece, in the face that enters.
    pub tail: u32,
    pub scan: u32,
    pub vertex: u32,
}

impl Sweep<'_, '_> {
    /// The curve that starts at a post, if the owner is nearer there and no curve has reached it.
    pub(super) fn leave_post(&self, post: Post, side: Line) -> Stage {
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
            && self.metric.beats(self.anchor_of(piece), self.anchor_of(inner), &self.spot(vertex))
        {
            let [tail, scan] = owner.pair(inner, self.edges[inner].previous);
            return Stage::Border(OnBorder { owner, side, piece, tail, scan, vertex });
        }
        Stage::Done
    }

    /// Runs along the border through one face that enters.
    pub(super) fn follow(
        &mut self,
        mut curve: OnBorder,
        budget: &mut usize,
    ) -> Result<Stage, Inconsistent> {
        let (owner, inner, line) = (curve.owner, !curve.owner, curve.side.toward(curve.owner));
        let entering = self.anchor_of(curve.tail);
        let cut = self.edges.add(self.edges[curve.tail].anchor, Kind::Dead, curve.vertex);
        self.edges.link(curve.tail, inner, cut, curve.vertex);
        let mut position = self.spot(curve.vertex);
        loop {
            let tip = self.edges.tip(curve.piece, owner);
            let end = self.spot(tip);
            let next = self.next_border_piece(curve.piece, owner);
            let anchors = [self.anchor_of(curve.piece), entering];
            let takeover = self.metric.takeover_within(line, anchors, [&position, &end]);
            let post = (takeover.is_none() && next.is_none()).then_some(tip);
            let target = takeover.unwrap_or(end);
            if let Some(crossing) = self.scan_up_to(&mut curve, &target, post, budget)? {
                let vertex = self.add_vertex(crossing);
                let [lost, kept] = self.split_edge(curve.scan, inner, vertex)?;
                self.edges.link(cut, inner, kept, vertex);
                let (tail, scan) = (self.edges[kept].twin, self.edges[lost].twin);
                return Ok(Stage::Border(OnBorder { tail, scan, vertex, ..curve }));
            }
            if takeover.is_some() {
                let vertex = self.add_vertex(target);
                let [gate, lost] = self.edges.split_piece(curve.piece, owner, vertex);
                self.edges[gate].kind = Kind::Gate;
                let arcs = self.start_arc(owner.pair(gate, cut), vertex);
                let scans = owner.pair(lost, curve.scan);
                return Ok(Stage::Arc(OnArc { arcs, scans, from: target }));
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
    /// edge that crosses the border before that, and returns where.
    fn scan_up_to(
        &mut self,
        curve: &mut OnBorder,
        target: &Spot,
        post: Option<u32>,
        budget: &mut usize,
    ) -> Result<Option<Spot>, Inconsistent> {
        let (hand, line) = (!curve.owner, curve.side.toward(curve.owner));
        let anchor = self.anchor_of(curve.scan);
        let (eye, is_edge_on) = (self.metric.spot_of(anchor), self.metric.stands_on(anchor, line));
        loop {
            self.spend(budget)?;
            let tip = self.edges.tip(curve.scan, hand);
            if Some(tip) == post {
                return Ok(None);
            }
            let (metric, tip) = (&self.metric, self.spot(tip));
            let side = metric.side(curve.side, &tip);
            let crossing = match self.edges[curve.scan].kind {
                Kind::Ray if side.is_lt() => {
                    let ray = metric.ray_between(anchor, self.edges.rival(curve.scan));
                    ray.map(|ray| metric.crossing(line, ray))
                }
                Kind::Arc => {
                    let other = self.edges.rival(curve.scan);
                    let (anchors, start) = (hand.pair(anchor, other), self.tip(curve.scan, !hand));
                    let is_on_arc = |at: &Spot| {
                        !metric.start_together(anchor, other)
                            && metric.precedes_between(anchors, &start, at)
                            && metric.precedes_between(anchors, at, &tip)
                    };
                    metric.takeover(line, anchor, other).filter(|at| side.is_lt() || is_on_arc(at))
                }
                _ => None,
            };
            // Seen edge-on, all of the diagonal lies in one direction, the next post too.
            let is_before = || match is_edge_on {
                true => metric.precedes(line, &eye, target) && side.is_ne(),
                false => hand.is_turn(metric.turn(&eye, &tip, target)),
            };
            match crossing {
                Some(at) => {
                    return Ok((post.is_some() || metric.precedes(line, &at, target)).then_some(at));
                }
                None if post.is_none() && !is_before() => return Ok(None),
                None => curve.scan = self.edges.step(curve.scan, hand),
            }
        }
    }
}
