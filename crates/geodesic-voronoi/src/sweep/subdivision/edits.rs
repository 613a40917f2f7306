//! The edits of half-edges. In the figures, each face lies on the left of its arrows.

use super::Subdivision;
use super::record::{HalfEdge, Kind, Record};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::mesh::Corner;
use crate::metric::{Anchor, Vertex};

impl Subdivision<'_, '_> {
    /// A half-edge that forms a cycle by itself.
    #[inline]
    pub fn add(&mut self, anchor: Anchor, kind: Kind, origin: Vertex) -> HalfEdge {
        let edge = self.spare.pop().unwrap_or(self.records.next_key());
        let record = Record::alone(edge, anchor, kind, origin);
        match self.records.get_mut(edge) {
            Some(reused) => *reused = record,
            None => self.records.push(record),
        }
        edge
    }

    /// Offers a half-edge to which nothing in reach refers for reuse.
    fn recycle(&mut self, edge: HalfEdge) {
        self.records[edge].is_loose = false;
        self.spare.push(edge);
    }

    pub fn set_kind(&mut self, edge: HalfEdge, kind: Kind) {
        self.records[edge].kind = kind;
    }

    pub fn set_loose(&mut self, edge: HalfEdge, is_loose: bool) {
        self.records[edge].is_loose = is_loose;
    }

    /// Makes two half-edges each other's twins.
    pub fn pair_up(&mut self, first: HalfEdge, second: HalfEdge) {
        self.records[first].partner = Some(second);
        self.records[second].partner = Some(first);
    }

    /// Moves the end of a half-edge toward `hand` to `vertex`.
    #[inline]
    pub fn set_tip(&mut self, edge: HalfEdge, hand: Hand, vertex: Vertex) {
        let starting = if hand == Hand::Left { self[edge].next } else { edge };
        self.records[starting].origin = vertex;
    }

    /// Makes `other` the step from `edge` toward `hand`. What lay between them is cut off.
    ///
    /// ```text
    ///   Left:    <--other-- vertex <--edge---
    ///   Right:   <--edge--- vertex <--other--
    /// ```
    #[inline]
    pub fn connect(&mut self, edge: HalfEdge, hand: Hand, other: HalfEdge, vertex: Vertex) {
        let [first, second] = hand.pair(edge, other);
        self.records[first].next = second;
        let second = &mut self.records[second];
        (second.previous, second.origin) = (first, vertex);
    }

    /// Splits a gap or a link. Returns the parts in the order of travel toward `hand`.
    ///
    /// ```text
    ///   <--next-- <--------edge--------   becomes   <--next-- <--rest-- vertex <--edge--
    /// ```
    pub fn split_half(&mut self, edge: HalfEdge, hand: Hand, vertex: Vertex) -> [HalfEdge; 2] {
        let Record { next, partner, anchor, kind, .. } = self[edge];
        let rest = self.add(anchor, kind, vertex);
        self.records[rest].next = next;
        // A link that was cut off still points at its old successor, which has moved on.
        if self[next].previous == edge {
            self.records[next].previous = rest;
        }
        self.connect(edge, Hand::Left, rest, vertex);
        (self.records[edge].partner, self.records[rest].partner) = (Some(rest), partner);
        hand.pair(edge, rest)
    }

    /// The same for an arc or a ray. Only a curve that has gone astray finds it unpaired.
    ///
    /// ```text
    ///   ---------twin-------->   becomes   --twin-->        --twin_rest-->
    ///   <--------edge---------             <--rest-- vertex <----edge-----
    /// ```
    pub fn split_edge(
        &mut self,
        edge: HalfEdge,
        hand: Hand,
        vertex: Vertex,
    ) -> Result<[HalfEdge; 2], Inconsistent> {
        if !self.is_paired(edge) {
            return Err(Inconsistent("a curve meets an edge that was cut off"));
        }
        let twin = self.twin(edge);
        let [_, rest] = self.split_half(edge, Hand::Left, vertex);
        let [_, twin_rest] = self.split_half(twin, Hand::Left, vertex);
        self.pair_up(edge, twin_rest);
        self.pair_up(twin, rest);
        Ok(hand.pair(edge, rest))
    }

    /// Starts an edge at `vertex` between two gaps, or two links. Returns `up`.
    ///
    /// ```text
    ///   <--left---   <--right--
    ///             ^ |
    ///          up | | down
    ///             | v
    ///           vertex
    /// ```
    pub fn start_edge(
        &mut self,
        [left, right]: [HalfEdge; 2],
        kind: Kind,
        vertex: Vertex,
    ) -> HalfEdge {
        let mut add_behind = |gap: HalfEdge, inward: Hand| {
            let (behind, edge) = (self.step(gap, inward), self.add(self[gap].anchor, kind, vertex));
            self.connect(gap, inward, edge, vertex);
            self.connect(edge, inward, behind, vertex);
            edge
        };
        let (up, down) = (add_behind(left, Hand::Right), add_behind(right, Hand::Left));
        self.pair_up(up, down);
        up
    }

    /// Starts an arc of a merge curve, after the last half-edge that is kept on each hand. Its far
    /// end is left open.
    ///
    /// ```text
    ///                  ^ |
    ///       arcs[Left] | | arcs[Right]
    ///                  | v
    ///   --tails[Left]--> vertex --tails[Right]-->
    /// ```
    pub fn start_arc(&mut self, tails: [HalfEdge; 2], vertex: Vertex) -> [HalfEdge; 2] {
        let arcs = Hand::BOTH.map(|hand| {
            let arc = self.add(self[tails[hand]].anchor, Kind::Arc, vertex);
            self.connect(tails[hand], hand, arc, vertex);
            arc
        });
        self.pair_up(arcs[Hand::Left], arcs[Hand::Right]);
        arcs
    }

    /// Starts a face between two vertices, with a back edge of this `kind`. Returns its gap.
    ///
    /// ```text
    ///        <--gap---
    ///   left           right
    ///        ---back-->
    /// ```
    pub fn start_face(
        &mut self,
        anchor: Anchor,
        kind: Kind,
        [left, right]: [Vertex; 2],
    ) -> HalfEdge {
        let back = self.add(anchor, kind, left);
        let gap = self.add(anchor, Kind::Gap, right);
        self.connect(back, Hand::Left, gap, right);
        self.connect(gap, Hand::Left, back, left);
        gap
    }

    /// Starts the subcell of the paths that bend at `corner`, on one hand of `gap`. Returns its
    /// anchor and its gap.
    ///
    /// ```text
    ///   <--opened--   <--gap--       for Left
    ///              ^ |
    ///              | v  a ray
    ///            corner
    /// ```
    pub fn bend(&mut self, gap: HalfEdge, hand: Hand, corner: Corner) -> (Anchor, HalfEdge) {
        let anchor = self.metric.child(self[gap].anchor, corner);
        let opened = self.add(anchor, Kind::Gap, corner.into());
        self.start_edge(hand.pair(opened, gap), Kind::Ray, corner.into());
        (anchor, opened)
    }

    /// Takes a half-edge out of its face.
    ///
    /// ```text
    ///   <--next-- <--edge-- <--previous--   becomes   <--next-- vertex <--previous--
    /// ```
    pub fn close_up(&mut self, edge: HalfEdge, vertex: Vertex) {
        let Record { previous, next, .. } = self[edge];
        self.connect(previous, Hand::Left, next, vertex);
        self.recycle(edge);
    }

    /// Lets a link take in the one that follows it both in its chain and in its face.
    ///
    /// ```text
    ///   <--next-- <--link--   becomes   <-------link-------
    /// ```
    pub fn swallow_next(&mut self, link: HalfEdge) {
        let next = self[link].next;
        self.records[link].partner = self[next].partner;
        self.close_up(next, self.tip(next, Hand::Left));
    }

    /// Makes one edge of two that follow each other. On each side the half with the origin survives.
    ///
    /// ```text
    ///   ---first[Left]--> --second[Left]-->   becomes   -----first[Left]---->
    ///   <--first[Right]-- <-second[Right]--             <---second[Right]----
    /// ```
    pub fn fuse(&mut self, first: [HalfEdge; 2], second: [HalfEdge; 2]) {
        let survivors = [first[Hand::Left], second[Hand::Right]];
        let others = [second[Hand::Left], first[Hand::Right]];
        for (survivor, other) in survivors.into_iter().zip(others) {
            let next = self[other].next;
            self.connect(survivor, Hand::Left, next, self[next].origin);
            self.recycle(other);
        }
        self.pair_up(survivors[0], survivors[1]);
    }
}
