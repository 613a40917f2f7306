//! Tracing a merge curve between two overlapping sheets: the first phase of Merge (Section 5.3),
//! and all of the final merge of SD and SD' (Section 3).
//!
//! The curve turns one way around each of its two anchors, and faces are star-shaped. So on each
//! hand a *scan* moves along the old boundary of the face, in step with the curve. What it passes
//! is cut off, which makes the tracing linear.

use super::follow::OnBorder;
use super::{Inconsistent, Sweep};
use crate::geometry::{Bisector, Hand, Line, Point, Real};
use crate::subdivision::Kind;

const ASTRAY: Inconsistent = Inconsistent("a merge curve meets an edge that was cut off");

/// The sides of the triangle, by their index in it, on which a curve turns into a border.
pub(super) type Borders<T> = [Option<Border<T>>; 3];

#[derive(Clone, Copy)]
pub(super) struct Border<T> {
    pub side: Line<T>,
    /// The anchors that enter by this side and see it edge-on, or `NONE`.
    pub edge_on: [u32; 2],
}

/// A merge curve whose last arc has no end yet.
#[derive(Clone, Copy)]
pub(super) struct OnArc<T> {
    /// The half-edges of that arc in the faces on the left and the right.
    pub arcs: [u32; 2],
    pub scans: [u32; 2],
    pub from: Point<T>,
}

pub(super) enum Stage<T> {
    Arc(OnArc<T>),
    Border(OnBorder<T>),
    Done,
}

#[derive(Clone, Copy)]
pub(super) enum Event<T> {
    /// The curve draws level with the tip of the scanned piece.
    Pass,
    Cross(Point<T>),
    /// The tip is the loose end of this same arc.
    Arrive,
}

impl<T: Real> Sweep<'_, T> {
    /// Marks an arc as one to trace beyond its origin.
    pub(super) fn loosen(&mut self, arc: u32) {
        self.edges[arc].loose = true;
        self.seeds.push(arc);
    }

    pub(super) fn trace_seeds(&mut self, borders: Borders<T>) -> Result<(), Inconsistent> {
        for index in 0..self.seeds.len() {
            self.slit_inlets(self.seeds[index])?;
        }
        while let Some(seed) = self.seeds.pop() {
            if std::mem::take(&mut self.edges[seed].loose) {
                let arcs = [self.edges[seed].twin, seed];
                let scans = Hand::BOTH.map(|hand| self.edges.step(arcs[hand], hand));
                let from = self.point(self.edges[seed].origin);
                self.trace(Stage::Arc(OnArc { arcs, scans, from }), &borders)?;
            }
        }
        Ok(())
    }

    pub(super) fn trace(
        &mut self,
        mut stage: Stage<T>,
        borders: &Borders<T>,
    ) -> Result<(), Inconsistent> {
        let mut budget = 4 * self.edges.len() + 64;
        // Brent's test for a cycle: a curve meets a pair of anchors again only further on.
        let (mut count, mut landmark) = (0_usize, None);
        loop {
            stage = match stage {
                Stage::Arc(curve) => {
                    let pair = curve.arcs.map(|arc| self.edges[arc].anchor);
                    let is_stuck = |&(anchors, point): &([u32; 2], Point<T>)| {
                        let gap =
                            self.anchor(pair[Hand::Right]).at - self.anchor(pair[Hand::Left]).at;
                        anchors == pair && gap.cross(curve.from - point) <= T::ZERO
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
        OnArc { arcs, mut scans, from }: OnArc<T>,
        borders: &Borders<T>,
        budget: &mut usize,
    ) -> Result<Stage<T>, Inconsistent> {
        let anchors = arcs.map(|arc| self.edges[arc].anchor);
        let curves = Hand::BOTH
            .map(|hand| Bisector::new(self.anchor(anchors[hand]), self.anchor(anchors[!hand])));
        let event = |sweep: &Self, hand: Hand, piece: u32, passed: T| {
            sweep.next_event(hand, piece, &curves[hand], anchors[!hand], passed, borders)
        };
        let start = curves[Hand::Left].progress(Hand::Left, from);
        let mut events = Hand::BOTH.map(|hand| event(self, hand, scans[hand], start));
        loop {
            self.spend(budget)?;
            let (hand, (progress, next)) = match events {
                [Some(left), Some(right)] if right.0 < left.0 => (Hand::Right, right),
                [Some(left), _] => (Hand::Left, left),
                [None, Some(right)] => (Hand::Right, right),
                [None, None] => return Err(Inconsistent("a merge curve leaves both its faces")),
            };
            match next {
                Event::Pass => {
                    scans[hand] = self.edges.step(scans[hand], hand);
                    events[hand] = event(self, hand, scans[hand], progress);
                }
                Event::Cross(point) => return self.cross(arcs, scans, hand, point, borders),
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

    /// What the curve next does to the scanned `piece` on one hand, and at which progress.
    pub(super) fn next_event(
        &self,
        hand: Hand,
        piece: u32,
        curve: &Bisector<T>,
        rival: u32,
        passed: T,
        borders: &Borders<T>,
    ) -> Option<(T, Event<T>)> {
        let tip = self.point(self.edges.tip(piece, hand));
        let next = self.edges.step(piece, hand);
        let is_loose_end = self.edges[next].kind == Kind::Arc
            && self.edges[if hand == Hand::Left { next } else { self.edges[next].twin }].loose;
        if is_loose_end && self.edges.rival(next) == rival {
            return Some((curve.progress(hand, tip), Event::Arrive));
        }
        let multiple = curve.multiple(tip - curve.pole);
        let tip_is_kept = multiple.is_none_or(|multiple| multiple > T::ONE);
        let level = multiple.and_then(|multiple| {
            let point = curve.pole + (tip - curve.pole) * multiple;
            let progress = curve.progress(hand, point);
            (!curve.is_behind(point, progress, passed)).then_some(progress)
        });
        // Seen edge-on, a whole border is level. The curve gets there only by meeting it.
        let ends_the_view = |border: &Border<T>| {
            border.edge_on.contains(&self.edges[piece].anchor) && border.side.nearly_holds(tip)
        };
        // A loose end is never cut off, so only rounding could take the curve past one.
        let pass = level.filter(|_| !is_loose_end && !borders.iter().flatten().any(ends_the_view));
        let pass = pass.map(|progress| (progress, Event::Pass));
        let owner = self.anchor_of(piece);
        let crossing = match self.edges[piece].kind {
            Kind::Ray if tip_is_kept => {
                let other = self.anchor(self.edges.rival(piece));
                let away = if owner.parent == other.place {
                    owner.at - other.at
                } else {
                    other.at - owner.at
                };
                Some(curve.toward(away)?)
            }
            Kind::Ray => return Some((passed, Event::Pass)),
            Kind::Arc => {
                let ahead = self.anchor(self.edges.rival(piece));
                let [left, right] = hand.pair(owner, self.anchor(rival));
                let may_cross = tip_is_kept || !curve.is_straight() || ahead.weight != owner.weight;
                may_cross.then(|| Bisector::vertex([left, right, ahead])).flatten()
            }
            Kind::Border(index) if borders[usize::from(index)].is_some() => {
                let line = Line { from: self.point(self.edges.tip(piece, !hand)), to: tip };
                let side = borders[usize::from(index)]?.side.toward(hand);
                let [start, end] = [line.from, line.to].map(|point| side.position(point));
                let position = side.takeover(self.anchor(rival), owner);
                position
                    .filter(|&position| tip_is_kept || start < position && position < end)
                    .map(|position| side.at(position.within(start, end)))
            }
            _ => return pass,
        };
        if tip_is_kept {
            let point = crossing.unwrap_or(tip);
            return Some((curve.progress(hand, point), Event::Cross(point)));
        }
        // With both its ends cut off, a piece may still be crossed twice.
        let dip = crossing.map(|point| (curve.progress(hand, point), Event::Cross(point)));
        dip.filter(|&(at, _)| passed < at && level.is_none_or(|level| at < level)).or(pass)
    }

    /// Ends the arc where it crosses the scanned piece on one hand.
    fn cross(
        &mut self,
        arcs: [u32; 2],
        mut scans: [u32; 2],
        hand: Hand,
        point: Point<T>,
        borders: &Borders<T>,
    ) -> Result<Stage<T>, Inconsistent> {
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
