//! Paths that enter through a *door*: a wall of this tree of triangles that is a diagonal of a
//! domain with holes. The paper has none; the `dijkstra` engine is built on them.

use super::wavefront::{Slot, Wavefront};
use super::{Inconsistent, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::Spot;
use crate::subdivision::{Chain, Kind};

/// A stretch of a door that one anchor reaches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub anchor: u32,
    /// Where it ends, along the side by which the paths leave their tree.
    pub end: Spot,
}

pub(crate) struct Inlet<'a> {
    pub side: u32,
    /// They cover the door from right to left.
    pub spans: &'a [Span],
}

impl Sweep<'_, '_> {
    /// The wavefront that enters, and the chain of the back edges of its faces.
    pub(super) fn open_inlet(&mut self, inlet: &Inlet) -> (Wavefront, u32) {
        let [last, mut right] = self.corners(inlet.side);
        let (mut front, mut chain) = ([NONE; 2], Chain::EMPTY);
        for (index, span) in inlet.spans.iter().enumerate() {
            let is_last = index + 1 == inlet.spans.len();
            let left = if is_last { last } else { self.add_vertex(span.end) };
            let anchor = span.anchor;
            let gap = self.new_face(anchor, Kind::Inlet, [left, right]);
            let back = self.edges[gap].next;
            chain.push(&mut self.edges, Hand::Right, back);
            self.prepend(&mut front, Slot::new(anchor, gap), inlet.side);
            right = left;
        }
        (front, chain.first)
    }

    /// Lists the spans that reach the door `side` from inside. They outlast [`Self::forget`].
    pub fn read_door(&self, side: u32, spans: &mut Vec<Span>) -> Result<(), Inconsistent> {
        spans.clear();
        for piece in self.edges.chain(self.chains[side as usize]) {
            let anchor = self.anchor_of(piece);
            spans.pop_if(|span| span.anchor == anchor);
            spans.push(Span { anchor, end: self.piece_end(piece, self.line(side)) });
        }
        let is_lasting = spans.iter().all(|span| self.metric.is_lasting(&span.end));
        is_lasting.then_some(()).ok_or(Inconsistent("a slit parts two anchors on a door"))
    }

    /// Prepares the faces of a loose arc on a door for tracing.
    ///
    /// A scan must start level with the curve, but an inlet runs backward around its anchor. So
    /// the face is slit along the ray through the loose end, on which it has lost anyway.
    pub(super) fn slit_inlets(&mut self, seed: u32) -> Result<(), Inconsistent> {
        let vertex = self.edges[seed].origin;
        for (hand, arc) in [(Hand::Left, self.edges[seed].twin), (Hand::Right, seed)] {
            let inlet = self.edges.step(arc, hand);
            if self.edges[inlet].kind != Kind::Inlet {
                continue;
            }
            let (anchor, through) = (self.anchor_of(arc), self.spot(vertex));
            let eye = self.metric.spot_of(anchor);
            let turn =
                |sweep: &Self, edge| sweep.metric.turn(&eye, &through, &sweep.tip(edge, hand));
            // An anchor on the door needs no slit: its inlet is a ray already.
            let ray = self.metric.ray_through(anchor, vertex).filter(|_| turn(self, inlet).is_ne());
            let Some(ray) = ray else { continue };
            let (mut far, mut budget) = (inlet, self.edges.len());
            while self.edges[far].kind == Kind::Inlet || !hand.is_turn(turn(self, far)) {
                far = self.edges.step(far, hand);
                self.spend(&mut budget)?;
            }
            let end = if self.edges[far].kind == Kind::Arc {
                self.metric.overtaking(ray, self.edges.rival(far))
            } else {
                let [from, to] = Hand::BOTH.map(|hand| self.edges.tip(far, hand));
                Some(self.metric.crossing(self.metric.line_through(from, to), ray))
            };
            let end = self.add_vertex(end.ok_or(Inconsistent("a slit misses its arc"))?);
            let [before, after] = if self.edges.has_twin(far) {
                self.split_edge(far, hand, end)?
            } else {
                self.edges.split_piece(far, hand, end)
            };
            let slit =
                [arc; 2].map(|arc| self.edges.add(self.edges[arc].anchor, Kind::Slit, vertex));
            self.edges.pair_up(slit[0], slit[1]);
            self.edges.link(arc, hand, slit[0], vertex);
            self.edges.link(slit[0], hand, after, end);
            self.edges.link(before, hand, slit[1], end);
            self.edges.link(slit[1], hand, inlet, vertex);
        }
        Ok(())
    }
}
