//! The nearer of two chains along one side, in time linear in their links.
//!
//! ```text
//!   chains[0]   <--------  <=====x----  <---------
//!   chains[1]   <====  <===x-----x=====  <========       x: a takeover
//!   the result  <====  <===x=====x=====  <========       =: the links that win
//! ```

use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Line, Spot, Vertex};
use crate::sweep::subdivision::{Chain, ChainBuilder, HalfEdge, Kind, Subdivision};
use crate::sweep::tracer::Tracer;

/// Returns the chain of the winning links, with a loose arc wherever the winner changes.
pub(in crate::sweep) fn overlay(
    draft: &mut Subdivision,
    tracer: &mut Tracer,
    chains: [Chain; 2],
    side: Side,
) -> Chain {
    let mut walk = Overlay::new(draft, chains, side);
    loop {
        match walk.next_change(draft) {
            Change::Takeover(point) => walk.take_over(draft, Some(tracer), point),
            Change::LinkEnds { which, next } => walk.pass(draft, which, next),
            Change::SideEnds => return walk.finish(draft),
        }
    }
}

/// A walk along two chains at once. Pairs are by chain.
pub(in crate::sweep) struct Overlay {
    side: Line,
    position: Spot,
    /// The links at the position, and where they end.
    links: [HalfEdge; 2],
    ends: [Spot; 2],
    /// The chain that is nearer at the position.
    leader: usize,
    winners: ChainBuilder,
}

pub(in crate::sweep) enum Change {
    /// The other chain becomes the nearer.
    Takeover(Spot),
    /// In one chain, `next` follows.
    LinkEnds {
        which: usize,
        next: HalfEdge,
    },
    SideEnds,
}

impl Overlay {
    pub fn new(draft: &Subdivision, chains: [Chain; 2], side: Side) -> Self {
        let (side, links @ [first, second]) = (draft.line(side), chains.map(|chain| chain.0));
        let (metric, ends) = (draft.metric(), links.map(|link| draft.link_end(link, side)));
        let position = metric.spot(side.from);
        let leader =
            usize::from(metric.beats(draft[second].anchor, draft[first].anchor, &position));
        Self { side, position, links, ends, leader, winners: ChainBuilder::default() }
    }

    pub fn links(&self) -> [HalfEdge; 2] {
        self.links
    }

    pub fn leader(&self) -> usize {
        self.leader
    }

    pub fn next_change(&self, draft: &mut Subdivision) -> Change {
        draft.counts().anchors_visited += 1;
        let (metric, ends) = (draft.metric(), &self.ends);
        let nexts = self.links.map(|link| draft.next_link(link));
        let which = usize::from(
            nexts[0].is_none()
                || nexts[1].is_some() && metric.precedes(self.side, &ends[1], &ends[0]),
        );
        let anchors = [self.leader, 1 - self.leader].map(|which| draft[self.links[which]].anchor);
        match metric.takeover_within(self.side, anchors, [&self.position, &ends[which]]) {
            Some(point) => Change::Takeover(point),
            None => nexts[which].map_or(Change::SideEnds, |next| Change::LinkEnds { which, next }),
        }
    }

    /// Goes on to a takeover. With a `tracer`, a merge curve starts there.
    pub fn take_over(&mut self, draft: &mut Subdivision, tracer: Option<&mut Tracer>, point: Spot) {
        let vertex = draft.add_vertex(point);
        let passed = [0, 1].map(|which| self.cut(draft, which, vertex));
        if let Some(tracer) = tracer {
            let arc = draft.start_edge(
                [self.links[1 - self.leader], passed[self.leader]],
                Kind::Arc,
                vertex,
            );
            tracer.loosen(draft, arc);
        }
        (self.position, self.leader) = (point, 1 - self.leader);
    }

    /// Splits the link of one chain at `vertex`, and passes the first part, which it returns.
    pub fn cut(&mut self, draft: &mut Subdivision, which: usize, vertex: Vertex) -> HalfEdge {
        let [passed, rest] = draft.split_half(self.links[which], Hand::Left, vertex);
        self.step(draft, which, rest);
        passed
    }

    /// Goes on to the end of the link of one chain.
    pub fn pass(&mut self, draft: &mut Subdivision, which: usize, next: HalfEdge) {
        self.step(draft, which, next);
        self.position = std::mem::replace(&mut self.ends[which], draft.link_end(next, self.side));
    }

    fn step(&mut self, draft: &mut Subdivision, which: usize, next: HalfEdge) {
        let passed = std::mem::replace(&mut self.links[which], next);
        if which == self.leader {
            self.winners.push(draft, Hand::Left, passed);
        }
    }

    pub fn finish(self, draft: &mut Subdivision) -> Chain {
        self.winners.finish(draft, Hand::Left, self.links[self.leader])
    }
}
