//! Paths that enter through a *door*: a wall of this tree of triangles that is a diagonal of a
//! domain with holes. The paper has none; the `dijkstra` engine is built on them.

use super::wavefront::{Slot, Wavefront};
use super::{Inconsistent, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::{Anchor, Bisector, Hand, Line, Real};
use crate::subdivision::{Chain, Kind};

/// A stretch of a door that one anchor reaches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<T> {
    pub anchor: Anchor<T>,
    /// Where it ends, along the side by which the paths leave their tree.
    pub end: T,
}

pub(crate) struct Inlet<'a, T> {
    pub side: u32,
    /// They cover the door from right to left.
    pub spans: &'a [Span<T>],
}

impl<T: Real> Sweep<'_, T> {
    /// The wavefront that enters, and the chain of the back edges of its faces.
    pub(super) fn open_inlet(&mut self, inlet: &Inlet<T>) -> (Wavefront, u32) {
        let (line, [last, mut right]) =
            (self.line(inlet.side).reversed(), self.corners(inlet.side));
        let (mut front, mut chain) = ([NONE; 2], Chain::EMPTY);
        for (index, span) in inlet.spans.iter().enumerate() {
            let is_last = index + 1 == inlet.spans.len();
            let left = if is_last { last } else { self.add_vertex(line.at(span.end)) };
            let anchor = self.add_anchor(span.anchor);
            let gap = self.new_face(anchor, Kind::Inlet, [left, right]);
            let back = self.edges[gap].next;
            chain.push(&mut self.edges, Hand::Right, back);
            self.prepend(&mut front, Slot { anchor, gap, ray: NONE }, inlet.side);
            right = left;
        }
        (front, chain.first)
    }

    /// Appends the spans that reach the door `side` from inside.
    pub fn read_door(&self, side: u32, spans: &mut Vec<Span<T>>) {
        let (line, mut end) = (self.line(side), T::ZERO);
        for piece in self.edges.chain(self.chains[side as usize]) {
            end = match self.edges[piece].twin {
                NONE => T::ONE,
                next => line.position(self.point(self.edges[next].origin)).within(end, T::ONE),
            };
            spans.push(Span { anchor: *self.anchor_of(piece), end });
        }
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
            let (anchor, through) = (*self.anchor_of(arc), self.point(vertex));
            // An anchor on the door needs no slit: its inlet is a ray already.
            let lost = Line { from: anchor.at, to: self.point(self.edges.tip(inlet, hand)) };
            if lost.nearly_holds(through) {
                continue;
            }
            let (mut far, mut budget) = (inlet, self.edges.len());
            while self.edges[far].kind == Kind::Inlet
                || !hand.is_turn(T::orient(
                    anchor.at,
                    through,
                    self.point(self.edges.tip(far, hand)),
                ))
            {
                far = self.edges.step(far, hand);
                self.spend(&mut budget)?;
            }
            let [from, to] = [!hand, hand].map(|hand| self.point(self.edges.tip(far, hand)));
            let (chord, direction) = (Line { from, to }, through - anchor.at);
            let on_arc = (self.edges[far].kind == Kind::Arc).then(|| {
                Bisector::new(&anchor, self.anchor(self.edges.rival(far))).toward(direction)
            });
            let end = self.add_vertex(on_arc.flatten().unwrap_or_else(|| {
                chord.at(chord.crossing(anchor.at, direction).within(T::ZERO, T::ONE))
            }));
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
