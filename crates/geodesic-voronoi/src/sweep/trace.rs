//! Tracing a merge curve between two overlapping sheets: the first phase of Merge (Section 5.3),
//! and all of the final merge of SD and SD' (Section 3).
//!
//! The curve turns one way around each of its two anchors, and faces are star-shaped. So on each
//! hand a *scan* moves along the old boundary of the face, in step with the curve. What it passes
//! is cut off, which makes the tracing linear.

use super::follow::OnBorder;
use super::{Inconsistent, Sweep};
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::subdivision::Kind;

const ASTRAY: Inconsistent = Inconsistent("a merge curve meets an edge that was cut off");

/// The sides of the triangle, by their index in it, on which a curve turns into a border.
pub(super) type Borders = [Option<Border>; 3];

#[derive(Clone, Copy)]
pub(super) struct Border {
    pub side: Line,
    /// The anchors that enter by this side and see it edge-on, or `NONE`.
    pub edge_on: [u32; 2],
}

/// A merge curve whose last arc has no end yet.
#[derive(Clone, Copy)]
pub(super) struct OnArc {
    /// The half-edges of that arc in the faces on the left and the right.
    pub arcs: [u32; 2],
    pub scans: [u32; 2],
    pub from: Spot,
}

pub(super) enum Stage {
    Arc(OnArc),
    Border(OnBorder),
    Done,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The curve draws level with the tip of the scanned piece.
    Pass,
    Cross,
    /// The tip is the loose end of this same arc.
    Arrive,
}

impl Sweep<'_, '_> {
    /// Marks an arc as one to trace beyond its origin.
    pub(super) fn loosen(&mut self, arc: u32) {
        self.edges[arc].loose = true;
        self.seeds.push(arc);
    }

    pub(super) fn trace_seeds(&mut self, borders: Borders) -> Result<(), Inconsistent> {
        for index in 0..self.seeds.len() {
            self.slit_inlets(self.seeds[index])?;
        }
        while let Some(seed) = self.seeds.pop() {
            if std::mem::take(&mut self.edges[seed].loose) {
                let arcs = [self.edges[seed].twin, seed];
                let scans = Hand::BOTH.map(|hand| self.edges.step(arcs[hand], hand));
                let from = self.spot(self.edges[seed].origin);
                self.trace(Stage::Arc(OnArc { arcs, scans, from }), &borders)?;
            }
        }
        Ok(())
    }

    pub(super) fn trace(
        &mut self,
        mut stage: Stage,
        borders: &Borders,
    ) -> Result<(), Inconsistent> {
        let mut budget = 4 * self.edges.len() + 64;
        // Brent's test for a cycle: a curve meets a pair of anchors again only further on.
        let (mut count, mut landmark) = (0_usize, None);
        loop {
            stage = match stage {
                Stage::Arc(curve) => {
                    let pair = curve.arcs.map(|arc| self.edges[arc].anchor);
                    let is_stuck = |(anchors, point): &([u32; 2], Spot)| {
                        *anchors == pair && !self.metric.precedes_between(pair, point, &curve.from)
                    };
                    if landmark.as_ref().is_some_and(is_stuck) {
                        return Err(Inconsistent("a merge curve runs in a circle"));
                    }
                    count += 1;
                    if count >= 16 && count.is_power_of_two() {
                        landmark = Some((pair, curve.from));
                    }
                    self.trace_arc(curve, borders, &mut budget)?
                }
                Stage::Border(curve) => self.follow(curve, &mut budget)?,
                Stage::Done => return Ok(()),
            };
        }
    }

    /// Counts a step of a curve. Only contradictory decisions can use up the budget.
    pub(super) fn spend(&mut self, budget: &mut usize) -> Result<(), Inconsistent> {
        self.counts.anchors_visited += 1;
        *budget = budget.checked_sub(1).ok_or(Inconsistent("a merge curve does not end"))?;
        Ok(())
    }

    /// Splits an edge that a curve crosses. Only a curve that has gone astray finds it unpaired.
    pub(super) fn split_edge(
        &mut self,
        edge: u32,
        hand: Hand,
        vertex: u32,
    ) -> Result<[u32; 2], Inconsistent> {
        self.edges.is_paired(edge).then(|| self.edges.split_edge(edge, hand, vertex)).ok_or(ASTRAY)
    }

    /// Finishes the current arc.
    fn trace_arc(
        &mut self,
        OnArc { arcs, mut scans, from }: OnArc,
        borders: &Borders,
        budget: &mut usize,
    ) -> Result<Stage, Inconsistent> {
        let anchors = arcs.map(|arc| self.edges[arc].anchor);
        let event = |sweep: &Self, hand: Hand, piece: u32, passed: &Spot| {
            sweep.next_event(hand, piece, anchors, passed, borders)
        };
        let mut events = Hand::BOTH.map(|hand| event(self, hand, scans[hand], &from));
        loop {
            self.spend(budget)?;
            let (hand, (point, next)) = match events {
                [Some(left), Some(right)]
                    if self.metric.precedes_between(anchors, &right.0, &left.0) =>
                {
                    (Hand::Right, right)
                }
                [Some(left), _] => (Hand::Left, left),
                [None, Some(right)] => (Hand::Right, right),
                [None, None] => return Err(Inconsistent("a merge curve leaves both its faces")),
            };
            match next {
                Event::Pass => {
                    scans[hand] = self.edges.step(scans[hand], hand);
                    events[hand] = event(self, hand, scans[hand], &point);
                }
                Event::Cross => return self.cross(arcs, scans, hand, point, borders),
                Event::Arrive => {
                    let stub = self.edges.step(scans[hand], hand);
                    if !self.edges.is_paired(stub) || arcs.contains(&stub) {
                        return Err(ASTRAY);
                    }
                    self.edges.fuse(arcs, hand.pair(stub, self.edges[stub].twin));
                    return Ok(Stage::Done);
                }
            }
        }
    }

    /// What the curve between two `anchors` next does to the scanned `piece` on one hand, and where.
    pub(super) fn next_event(
        &self,
        hand: Hand,
        piece: u32,
        anchors: [u32; 2],
        passed: &Spot,
        borders: &Borders,
    ) -> Option<(Spot, Event)> {
        let (metric, owner, rival) = (&self.metric, anchors[hand], anchors[!hand]);
        let precedes = |a: &Spot, b: &Spot| metric.precedes_between(anchors, a, b);
        let (next, vertex) = (self.edges.step(piece, hand), self.edges.tip(piece, hand));
        let tip = self.spot(vertex);
        let is_loose_end = self.edges[next].kind == Kind::Arc
            && self.edges[if hand == Hand::Left { next } else { self.edges[next].twin }].loose;
        if is_loose_end && self.edges.rival(next) == rival {
            return Some((tip, Event::Arrive));
        }
        let sight = metric.ray_through(owner, vertex);
        let tip_is_kept = sight.is_none() || metric.beats(owner, rival, &tip);
        let level = || metric.overtaking(sight?, rival).filter(|level| !precedes(level, passed));
        // Seen edge-on, a whole border is level. The curve gets there only by meeting it.
        let ends_the_view = |border: &Border| {
            border.edge_on.contains(&owner) && metric.side(border.side, &tip).is_eq()
        };
        // A loose end is never cut off.
        let pass = |level: Option<Spot>| {
            let level =
                level.filter(|_| !is_loose_end && !borders.iter().flatten().any(ends_the_view));
            level.map(|level| (level, Event::Pass))
        };
        let crossing = match self.edges[piece].kind {
            Kind::Ray if tip_is_kept => Some(
                metric.overtaking(metric.ray_between(owner, self.edges.rival(piece))?, rival)?,
            ),
            Kind::Ray => return Some((*passed, Event::Pass)),
            Kind::Arc => {
                let ahead = self.edges.rival(piece);
                let may_cross =
                    tip_is_kept || [rival, ahead].iter().any(|&a| !metric.start_together(owner, a));
                may_cross.then(|| metric.meeting([anchors[0], anchors[1], ahead])).flatten()
            }
            Kind::Border(index) if borders[usize::from(index)].is_some() => {
                let side = borders[usize::from(index)]?.side.toward(hand);
                let is_on_piece = |at: &Spot| {
                    metric.precedes(side, &self.tip(piece, !hand), at)
                        && metric.precedes(side, at, &tip)
                };
                metric.takeover(side, rival, owner).filter(|at| tip_is_kept || is_on_piece(at))
            }
            _ => return pass(level()),
        };
        if tip_is_kept {
            return Some((crossing.unwrap_or(tip), Event::Cross));
        }
        // With both its ends cut off, a piece may still be crossed twice.
        let level = level();
        let dips =
            |at: &Spot| precedes(passed, at) && level.is_none_or(|level| precedes(at, &level));
        crossing.filter(dips).map(|at| (at, Event::Cross)).or_else(|| pass(level))
    }

    /// Ends the arc where it crosses the scanned piece on one hand.
    fn cross(
        &mut self,
        arcs: [u32; 2],
        mut scans: [u32; 2],
        hand: Hand,
        point: Spot,
        borders: &Borders,
    ) -> Result<Stage, Inconsistent> {
        let vertex = self.add_vertex(point);
        if let Kind::Border(index) = self.edges[scans[hand]].kind
            && let Some(Border { side, .. }) = borders[usize::from(index)]
        {
            let [_, piece] = self.edges.split_piece(scans[hand], hand, vertex);
            self.edges.link(arcs[hand], hand, piece, vertex);
            let (tail, scan) = (arcs[!hand], scans[!hand]);
            return Ok(Stage::Border(OnBorder { owner: hand, side, piece, tail, scan, vertex }));
        }
        let [lost, kept] = self.split_edge(scans[hand], hand, vertex)?;
        self.edges.link(arcs[hand], hand, kept, vertex);
        scans[hand] = self.edges[lost].twin;
        let arcs = self.start_arc(hand.pair(self.edges[kept].twin, arcs[!hand]), vertex);
        Ok(Stage::Arc(OnArc { arcs, scans, from: point }))
    }

    /// Starts an arc at `vertex`, after the last half-edge that is kept on each hand.
    pub(super) fn start_arc(&mut self, tails: [u32; 2], vertex: u32) -> [u32; 2] {
        let arcs = Hand::BOTH.map(|hand| {
            let arc = self.edges.add(self.edges[tails[hand]].anchor, Kind::Arc, vertex);
            self.edges.link(tails[hand], hand, arc, vertex);
            arc
        });
        self.edges.pair_up(arcs[Hand::Left], arcs[Hand::Right]);
        arcs
    }
}
