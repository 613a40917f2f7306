//! The half-edges that the engines build. They know vertices and anchors by number, and no
//! coordinates.
//!
//! A face is a counterclockwise cycle around one anchor. While an engine runs, faces of different
//! sheets overlap in the plane, and pieces that were cut off stay in the arena, out of reach.

use std::ops::{Index, IndexMut};

use rayon::prelude::*;

use crate::domain::mesh::NONE;
use crate::geometry::Hand;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Part of the bisector of the anchors on its two sides.
    Arc,
    /// A shortest-path-map edge: between an anchor and its parent, on the line through both.
    Ray,
    /// The open end of a subcell on a wavefront.
    Gap,
    /// On a side of the triangulation that no path crosses.
    Wall,
    /// On side 1 or 2 of a triangle, with sites beyond it that may or may not be nearer.
    Border(u8),
    /// On a diagonal, with no site beyond it that is nearer. The face will go on through it.
    Gate,
    /// On a door, through which the face enters from an anchor behind it.
    Inlet,
    /// In a place where another sheet is nearer, so no true edge ever crosses it.
    Dead,
    /// Parts two faces of one anchor along a ray on which another sheet is nearer.
    Slit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfEdge {
    pub origin: u32,
    pub next: u32,
    pub previous: u32,
    /// For an arc or a ray, the other half. For a piece on a side of a triangle, the next piece
    /// counterclockwise along that side: such a *chain* is known by its first piece.
    pub twin: u32,
    pub anchor: u32,
    pub kind: Kind,
    /// The arc has yet to be traced beyond its origin.
    pub loose: bool,
}

#[derive(Default)]
pub(crate) struct Subdivision {
    edges: Vec<HalfEdge>,
    spare: Vec<u32>,
}

impl Index<u32> for Subdivision {
    type Output = HalfEdge;

    fn index(&self, edge: u32) -> &HalfEdge {
        &self.edges[edge as usize]
    }
}

impl IndexMut<u32> for Subdivision {
    fn index_mut(&mut self, edge: u32) -> &mut HalfEdge {
        &mut self.edges[edge as usize]
    }
}

impl Subdivision {
    pub fn with_capacity(half_edges: usize) -> Self {
        Self { edges: Vec::with_capacity(half_edges), spare: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub fn clear(&mut self) {
        self.edges.clear();
        self.spare.clear();
    }

    /// A half-edge that forms a cycle by itself.
    pub fn add(&mut self, anchor: u32, kind: Kind, origin: u32) -> u32 {
        let id = self.spare.pop().unwrap_or(self.edges.len() as u32);
        let edge =
            HalfEdge { origin, next: id, previous: id, twin: NONE, anchor, kind, loose: false };
        match self.edges.get_mut(id as usize) {
            Some(reused) => *reused = edge,
            None => self.edges.push(edge),
        }
        id
    }

    /// Adds the half-edges of `other`, which count on from the present length.
    pub fn append(&mut self, other: Self, relabel: impl Fn(HalfEdge) -> HalfEdge + Sync) {
        let offset = self.edges.len() as u32;
        self.edges.par_extend(other.edges.into_par_iter().with_min_len(8192).map(|half| {
            HalfEdge {
                next: offset + half.next,
                previous: offset + half.previous,
                twin: half.twin.saturating_add(offset),
                ..relabel(half)
            }
        }));
    }

    /// Offers a half-edge to which nothing in reach refers for reuse.
    pub fn recycle(&mut self, edge: u32) {
        self[edge].loose = false;
        self.spare.push(edge);
    }

    pub fn pair_up(&mut self, first: u32, second: u32) {
        self[first].twin = second;
        self[second].twin = first;
    }

    /// The neighbour in the face: counterclockwise for `Left`, clockwise for `Right`.
    pub fn step(&self, edge: u32, hand: Hand) -> u32 {
        match hand {
            Hand::Left => self[edge].next,
            Hand::Right => self[edge].previous,
        }
    }

    /// The vertex between `edge` and `step(edge, hand)`.
    pub fn tip(&self, edge: u32, hand: Hand) -> u32 {
        match hand {
            Hand::Left => self[self[edge].next].origin,
            Hand::Right => self[edge].origin,
        }
    }

    pub fn set_tip(&mut self, edge: u32, hand: Hand, vertex: u32) {
        let starting = if hand == Hand::Left { self[edge].next } else { edge };
        self[starting].origin = vertex;
    }

    /// Makes `other` the step from `edge` toward `hand`, with `vertex` between them.
    pub fn link(&mut self, edge: u32, hand: Hand, other: u32, vertex: u32) {
        let [first, second] = hand.pair(edge, other);
        self[first].next = second;
        self[second].previous = first;
        self[second].origin = vertex;
    }

    /// Whether `twin` names the other half of this edge, rather than the next piece of a chain.
    pub fn has_twin(&self, edge: u32) -> bool {
        matches!(self[edge].kind, Kind::Arc | Kind::Ray | Kind::Slit)
    }

    /// Whether an edge and its twin still agree. One that was cut off may have lost its twin.
    pub fn is_paired(&self, edge: u32) -> bool {
        let twin = self[edge].twin;
        self.has_twin(edge) && self.has_twin(twin) && self[twin].twin == edge
    }

    /// The anchor on the other side of an arc or a ray.
    pub fn rival(&self, edge: u32) -> u32 {
        self[self[edge].twin].anchor
    }

    /// Splits a gap or a piece of a chain. Returns the parts in the order of travel toward `hand`.
    /// The part with the origin keeps the number.
    pub fn split_piece(&mut self, edge: u32, hand: Hand, vertex: u32) -> [u32; 2] {
        let HalfEdge { next, twin, anchor, kind, .. } = self[edge];
        let rest = self.add(anchor, kind, vertex);
        self[rest].next = next;
        // A piece that was cut off still points at its old successor, which has moved on.
        if self[next].previous == edge {
            self[next].previous = rest;
        }
        self.link(edge, Hand::Left, rest, vertex);
        (self[edge].twin, self[rest].twin) = (rest, twin);
        hand.pair(edge, rest)
    }

    /// The same for an arc or a ray, whose twin is split too.
    pub fn split_edge(&mut self, edge: u32, hand: Hand, vertex: u32) -> [u32; 2] {
        let twin = self[edge].twin;
        let [_, rest] = self.split_piece(edge, Hand::Left, vertex);
        let [_, twin_rest] = self.split_piece(twin, Hand::Left, vertex);
        self.pair_up(edge, twin_rest);
        self.pair_up(twin, rest);
        hand.pair(edge, rest)
    }

    /// Starts an edge at `vertex` between two gaps, or two pieces of a chain. Returns `up`.
    ///
    /// ```text
    ///   <--left---   <--right--
    ///             ^ |
    ///          up | | down
    ///             | v
    ///           vertex
    /// ```
    pub fn start_edge(&mut self, [left, right]: [u32; 2], kind: Kind, vertex: u32) -> u32 {
        let [up, down] = [(left, Hand::Right), (right, Hand::Left)].map(|(gap, inward)| {
            let (behind, edge) = (self.step(gap, inward), self.add(self[gap].anchor, kind, vertex));
            self.link(gap, inward, edge, vertex);
            self.link(edge, inward, behind, vertex);
            edge
        });
        self.pair_up(up, down);
        up
    }

    /// Takes a half-edge out of its face, whose neighbours then meet at `vertex`.
    pub fn close_up(&mut self, edge: u32, vertex: u32) {
        self.link(self[edge].previous, Hand::Left, self[edge].next, vertex);
        self.recycle(edge);
    }

    /// Makes one edge of two that follow each other. Each is given as its half-edges on the left
    /// and the right. On each side the one that holds the origin survives.
    pub fn fuse(&mut self, first: [u32; 2], second: [u32; 2]) {
        let survivors = [first[Hand::Left], second[Hand::Right]];
        for (survivor, other) in survivors.into_iter().zip([second[Hand::Left], first[Hand::Right]])
        {
            let next = self[other].next;
            self.link(survivor, Hand::Left, next, self[next].origin);
            self.recycle(other);
        }
        self.pair_up(survivors[0], survivors[1]);
    }

    /// The pieces of the chain that starts with `first`.
    pub fn chain(&self, first: u32) -> impl Iterator<Item = u32> {
        let present = |piece: u32| (piece != NONE).then_some(piece);
        std::iter::successors(present(first), move |&piece| present(self[piece].twin))
    }
}

/// A chain that grows at either end.
#[derive(Clone, Copy)]
pub(crate) struct Chain {
    pub first: u32,
    pub last: u32,
}

impl Chain {
    pub const EMPTY: Self = Self { first: NONE, last: NONE };

    /// Adds a piece at the end toward `hand`. Looking out of the triangle, chains run to the left.
    pub fn push(&mut self, edges: &mut Subdivision, hand: Hand, piece: u32) {
        edges[piece].twin = NONE;
        if self.first == NONE {
            *self = Self { first: piece, last: piece };
        } else if hand == Hand::Left {
            edges[std::mem::replace(&mut self.last, piece)].twin = piece;
        } else {
            edges[piece].twin = std::mem::replace(&mut self.first, piece);
        }
    }
}
