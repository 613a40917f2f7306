//! Removes what only rounding or perturbation made: edges of no length and slivers of no width.
//!
//! Where four cells meet in a point, an engine sees two vertices a hair apart; where a path grazes
//! two corners, it sees a subcell between two rays on one line. Written out, these would be
//! invalid polygons. Corners never move, and no two places on the boundary are ever joined.

use rayon::prelude::*;

use super::BATCH;
use super::draft::Graph;
use crate::domain::mesh::NONE;
use crate::geometry::{Hand, Point};
use crate::subdivision::{HalfEdge, Kind};
use crate::sweep::Inconsistent;

struct Tidier<'a> {
    graph: &'a mut Graph,
    grain: f64,
    /// A union-find forest of the vertices that were contracted.
    merged: Vec<u32>,
    /// The vertices at which a contraction of this round ended.
    was_moved: Vec<bool>,
    on_boundary: Vec<bool>,
    /// Half-edges to look at again.
    touched: Vec<u32>,
}

pub(super) fn tidy(graph: &mut Graph, grain: f64) -> Result<(), Inconsistent> {
    let on_boundary = std::mem::take(&mut graph.on_boundary);
    let (merged, mut budget) = ((0..graph.points.len() as u32).collect(), 16 * graph.live.len());
    let was_moved = vec![false; graph.points.len()];
    let mut tidier = Tidier { graph, grain, merged, was_moved, on_boundary, touched: Vec::new() };
    let mut suspects = tidier.suspects(&tidier.graph.live);
    loop {
        let (before, known, mut nearby) = (budget, tidier.graph.live.len(), suspects.clone());
        // Short edges go first, since they have no direction by which to tell a sliver.
        for zipping in [false, true] {
            let mut suspects = suspects.iter().copied();
            while let Some(edge) =
                tidier.touched.pop().inspect(|&edge| nearby.push(edge)).or_else(|| suspects.next())
            {
                if tidier.mend(edge, zipping) {
                    budget = budget.checked_sub(1).ok_or(Inconsistent("slivers keep appearing"))?;
                }
            }
        }
        if budget == before {
            return Ok(());
        }
        nearby.extend(&tidier.graph.live[known..]);
        suspects = tidier.suspects_after_changes(nearby);
    }
}

impl Tidier<'_> {
    fn edge(&self, edge: u32) -> HalfEdge {
        self.graph.edges[edge]
    }

    /// The vertex at which `edge` starts, which is also written back.
    fn origin(&mut self, edge: u32) -> u32 {
        let mut vertex = self.graph.edges[edge].origin;
        while self.merged[vertex as usize] != vertex {
            let above = self.merged[self.merged[vertex as usize] as usize];
            self.merged[vertex as usize] = above;
            vertex = above;
        }
        self.graph.edges[edge].origin = vertex;
        vertex
    }

    fn point(&self, vertex: u32) -> Point {
        self.graph.points[vertex as usize]
    }

    fn is_corner(&self, vertex: u32) -> bool {
        vertex < self.graph.corner_count
    }

    /// The test of a half-edge reads the next two, so a change reaches two half-edges back.
    fn suspects_after_changes(&mut self, mut changed: Vec<u32>) -> Vec<u32> {
        let has_moved = |&edge: &u32| self.was_moved[self.edge(edge).origin as usize];
        let live = self.graph.live.par_iter().with_min_len(BATCH).copied();
        let moved: Vec<_> = live.filter(has_moved).collect();
        for &edge in &moved {
            self.origin(edge);
        }
        self.was_moved.fill(false);
        changed.extend(moved);
        let mut is_candidate = vec![false; self.graph.edges.len()];
        for edge in changed.into_iter().filter(|&edge| self.edge(edge).kind != Kind::Dead) {
            let HalfEdge { previous, twin, .. } = self.edge(edge);
            for near in [edge, twin, previous, self.edge(previous).previous] {
                if let Some(mark) = is_candidate.get_mut(near as usize) {
                    *mark = true;
                }
            }
        }
        let live = self.graph.live.iter().copied();
        self.suspects(&live.filter(|&edge| is_candidate[edge as usize]).collect::<Vec<_>>())
    }

    /// The half-edges at which a change may be due, by a quick test on all cores.
    fn suspects(&self, among: &[u32]) -> Vec<u32> {
        let limit = 25.0 * self.grain * self.grain;
        let is_suspect = |&edge: &u32| {
            let half = self.edge(edge);
            let next = self.edge(half.next);
            let [start, tip, end] =
                [half, next, self.edge(next.next)].map(|half| self.point(half.origin));
            let (back, onward) = (start - tip, end - tip);
            let is_thin =
                || back.cross(onward).powi(2) <= limit * back.dot(back).max(onward.dot(onward));
            back.dot(back) <= limit
                || back.dot(onward) > 0.0 && is_thin()
                || match half.twin {
                    NONE => next.twin == NONE && !self.is_corner(next.origin),
                    twin => twin < edge && self.edge(twin).anchor == half.anchor,
                }
        };
        let live = among.par_iter().with_min_len(BATCH).copied();
        live.filter(|&edge| self.edge(edge).kind != Kind::Dead && is_suspect(&edge)).collect()
    }

    /// Makes one change at `edge` or its end, if one is due.
    fn mend(&mut self, edge: u32, zipping: bool) -> bool {
        let HalfEdge { next, twin, kind, anchor, .. } = self.edge(edge);
        if kind == Kind::Dead {
            return false;
        }
        let ends = [self.origin(edge), self.origin(next)];
        let along = self.point(ends[1]) - self.point(ends[0]);
        if twin != NONE && self.edge(twin).anchor == anchor && !self.is_bridge(edge) {
            self.remove_edge(edge);
        } else if along.dot(along) <= self.grain * self.grain && self.can_contract(edge, ends) {
            self.contract(edge, ends);
        } else if twin == NONE && self.edge(next).twin == NONE && !self.is_corner(ends[1]) {
            self.unlink(next);
        } else {
            return zipping && self.is_spike(edge) && !self.wraps_a_spike(edge) && self.zip(edge);
        }
        true
    }

    fn can_contract(&self, edge: u32, [from, to]: [u32; 2]) -> bool {
        let HalfEdge { next, twin, .. } = self.edge(edge);
        if twin == NONE {
            !(self.is_corner(from) && self.is_corner(to))
        } else if from == to {
            next == edge || self.edge(twin).next == twin
        } else {
            !(self.on_boundary[from as usize] && self.on_boundary[to as usize])
        }
    }

    fn contract(&mut self, edge: u32, [from, to]: [u32; 2]) {
        let rank = |vertex: u32| (!self.on_boundary[vertex as usize], vertex);
        let [kept, dropped] = if rank(from) < rank(to) { [from, to] } else { [to, from] };
        self.merged[dropped as usize] = kept;
        (self.was_moved[kept as usize], self.was_moved[dropped as usize]) = (true, true);
        let twin = self.edge(edge).twin;
        self.unlink(edge);
        if twin != NONE {
            self.unlink(twin);
        }
    }

    /// Takes a half-edge out of its face. Its successor keeps its own origin.
    fn unlink(&mut self, edge: u32) {
        let HalfEdge { previous, next, .. } = self.edge(edge);
        self.graph.edges[edge].kind = Kind::Dead;
        self.connect(previous, next);
    }

    fn connect(&mut self, first: u32, second: u32) {
        self.graph.edges.link(first, Hand::Left, second, self.edge(second).origin);
        self.touched.extend([second, first]);
    }

    /// Whether an edge is all that ties a barrier, seen edge-on, to the face around it.
    fn is_bridge(&self, edge: u32) -> bool {
        let halves = [edge, self.edge(edge).twin];
        let mut walkers = halves.map(|half| self.edge(half).next);
        if walkers[0] == halves[1] || walkers[1] == halves[0] {
            return false;
        }
        while !walkers.iter().any(|walker| halves.contains(walker)) {
            walkers = walkers.map(|walker| self.edge(walker).next);
        }
        walkers[0] == halves[1] || walkers[1] == halves[0]
    }

    /// Removes an edge that has the same anchor on both sides.
    fn remove_edge(&mut self, edge: u32) {
        let halves = [edge, self.edge(edge).twin].map(|id| (id, self.edge(id)));
        for [(id, half), (_, other)] in [halves, [halves[1], halves[0]]] {
            self.graph.edges[id].kind = Kind::Dead;
            self.connect(half.previous, other.next);
        }
    }

    /// Whether the face turns back on itself at the end of `edge`.
    fn is_spike(&mut self, edge: u32) -> bool {
        let next = self.edge(edge).next;
        let vertices = [self.origin(edge), self.origin(next), self.origin(self.edge(next).next)];
        let [back, onward] = [0, 2].map(|k| self.point(vertices[k]) - self.point(vertices[1]));
        if back.dot(onward) <= 0.0 {
            // Across a gap of no width, edges have no direction and cannot be contracted.
            return vertices[0] == vertices[2];
        }
        let (area, lengths) = (onward.cross(back), [back, onward].map(|arm| arm.dot(arm)));
        let limit = self.grain * self.grain;
        let short = usize::from(lengths[1] < lengths[0]);
        // Between two corners the direction is exact, so a narrow wedge that opens is real.
        let opens = area > 0.0
            && area * area > limit * lengths[short]
            && self.is_corner(vertices[1])
            && self.is_corner(vertices[2 * short]);
        // One that is turned over goes even if it is wider than the certificate would let pass.
        let limit = if area < 0.0 { 25.0 * limit } else { limit };
        area * area <= limit * lengths[1 - short] && !opens
    }

    /// Whether the turn at the end of `edge` is a full one around a sliver, rather than none. The
    /// sliver's anchor is then the later one.
    fn wraps_a_spike(&mut self, edge: u32) -> bool {
        let weight =
            |this: &Self, edge: u32| this.graph.places[this.edge(edge).anchor as usize].weight;
        let [before, after] = [edge, self.edge(edge).next].map(|half| self.edge(half).twin);
        let before = if before == NONE { NONE } else { self.edge(before).previous };
        [before, after].into_iter().any(|other| {
            other != NONE
                && weight(self, other) > weight(self, edge)
                && self.is_spike(other)
                && self.can_zip(other)
        })
    }

    /// The two edges of a spike with the shorter first, and their far ends.
    fn arms(&mut self, edge: u32) -> ([u32; 2], [u32; 2]) {
        let next = self.edge(edge).next;
        let [start, tip, end] = [edge, next, self.edge(next).next].map(|half| self.origin(half));
        let [back, onward] = [start, end].map(|vertex| self.point(vertex) - self.point(tip));
        if back.dot(back) <= onward.dot(onward) {
            ([edge, next], [start, end])
        } else {
            ([next, edge], [end, start])
        }
    }

    fn can_zip(&mut self, edge: u32) -> bool {
        let (arms, [near, far]) = self.arms(edge);
        match arms.map(|arm| self.edge(arm).twin == NONE) {
            [true, true] => false,
            [false, true] => near == far || !self.on_boundary[near as usize],
            _ => arms[0] != arms[1],
        }
    }

    /// Closes the spike at the end of `edge` along its shorter arm.
    fn zip(&mut self, edge: u32) -> bool {
        if !self.can_zip(edge) {
            return false;
        }
        let ([short, long], [near, far]) = self.arms(edge);
        let mut pair = [edge, self.edge(edge).next];
        if near != far {
            let edges = &mut self.graph.edges;
            let parts = if edges[long].twin == NONE {
                let parts = edges.split_piece(long, Hand::Left, near);
                edges[long].twin = NONE;
                self.on_boundary[near as usize] = true;
                parts
            } else {
                let parts = edges.split_edge(long, Hand::Left, near);
                self.graph.live.push(edges[long].twin);
                parts
            };
            self.graph.live.push(parts[1]);
            pair = if short == edge { [short, parts[0]] } else { [parts[1], short] };
        }
        let twins = pair.map(|half| self.edge(half).twin);
        for half in pair {
            self.unlink(half);
        }
        for (half, other) in [(twins[0], twins[1]), (twins[1], twins[0])] {
            if half != NONE {
                self.graph.edges[half].twin = other;
                if other == NONE {
                    self.graph.edges[half].kind = Kind::Wall;
                }
                self.touched.extend([half, self.edge(half).previous]);
            }
        }
        true
    }
}
