//! The nearer of two chains along one side, in time linear in their pieces.

use super::Sweep;
use super::follow::Post;
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::subdivision::{Chain, Kind};

impl Sweep<'_, '_> {
    /// Returns the chain of the winning pieces, with a loose arc wherever the winner changes.
    /// Either chain may be absent.
    pub(super) fn overlay(&mut self, chains: [u32; 2], side: u32) -> u32 {
        match chains {
            [only, NONE] | [NONE, only] => only,
            _ => self.overlay_with(chains, side, None),
        }
    }

    /// With `posts`, the first chain has met a wavefront that enters by `side`, and only its gates
    /// still have faces. The winners inherit those gates, and each end of a gate that the second
    /// chain wins is noted as a place from which to follow the border.
    pub(super) fn overlay_with(
        &mut self,
        mut pieces: [u32; 2],
        side: u32,
        mut posts: Option<&mut Vec<Post>>,
    ) -> u32 {
        let line = self.line(side);
        let (mut chain, mut position) = (Chain::EMPTY, self.spot(line.from));
        let [first, second] = pieces.map(|piece| self.anchor_of(piece));
        let mut leader = usize::from(self.metric.beats(second, first, &position));
        let mut ends = pieces.map(|piece| self.piece_end(piece, line));
        let inherits = posts.is_some();
        loop {
            self.counts.anchors_visited += 1;
            let kind = self.edges[pieces[0]].kind;
            let mut settle = |sweep: &mut Self, piece: u32, which: usize, leader: usize| {
                if inherits && which == 1 {
                    sweep.edges[piece].kind = if leader == 1 { kind } else { Kind::Dead };
                }
                if which == leader {
                    chain.push(&mut sweep.edges, Hand::Left, piece);
                }
            };
            let nexts = pieces.map(|piece| self.edges[piece].twin);
            let sooner = usize::from(
                nexts[0] == NONE
                    || nexts[1] != NONE && self.metric.precedes(line, &ends[1], &ends[0]),
            );
            let end = ends[sooner];
            let anchors = [leader, 1 - leader].map(|which| self.anchor_of(pieces[which]));
            if let Some(takeover) = self.metric.takeover_within(line, anchors, [&position, &end]) {
                let vertex = self.add_vertex(takeover);
                let parts = pieces.map(|piece| self.edges.split_piece(piece, Hand::Left, vertex));
                if !inherits || kind == Kind::Gate {
                    let flanks = [parts[1 - leader][1], parts[leader][0]];
                    let up = self.edges.start_edge(flanks, Kind::Arc, vertex);
                    self.loosen(up);
                }
                for which in [0, 1] {
                    settle(self, parts[which][0], which, leader);
                }
                (pieces, position, leader) = (parts.map(|[_, rest]| rest), takeover, 1 - leader);
                continue;
            }
            let (done, next) = (pieces[sooner], nexts[sooner]);
            if next == NONE {
                for which in [0, 1] {
                    settle(self, pieces[which], which, leader);
                }
                return chain.first;
            }
            if let Some(posts) = &mut posts
                && (sooner, leader) == (0, 1)
                && self.edges[next].kind != kind
            {
                let parts = self.edges.split_piece(pieces[1], Hand::Left, self.edges[next].origin);
                posts.push(if kind == Kind::Gate {
                    let cut = self.edges[self.edges[self.edges[done].next].twin].next;
                    Post { toward: Hand::Left, piece: parts[1], inner: cut }
                } else {
                    let arc = self.edges[self.edges[next].previous].twin;
                    Post { toward: Hand::Right, piece: parts[0], inner: arc }
                });
                settle(self, parts[0], 1, leader);
                pieces[1] = parts[1];
            }
            settle(self, done, sooner, leader);
            (pieces[sooner], ends[sooner], position) = (next, self.piece_end(next, line), end);
        }
    }

    pub(super) fn piece_end(&self, piece: u32, line: Line) -> Spot {
        match self.edges[piece].twin {
            NONE => self.spot(line.to),
            next => self.spot(self.edges[next].origin),
        }
    }
}
