//! Joins the lines and arcs of a drawing at their ends.

use std::collections::HashSet;

use geo_types::{Coord, LineString};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::shape::{Extent, length, signed_area};

/// Ends meet if they are this share of the drawing's diagonal apart. An arc's ends are computed, and
/// so never fall exactly on those of a line.
const REACH: f64 = 1e-6;

pub(super) fn reach(lines: &[LineString]) -> f64 {
    let Extent { low, high } = Extent::of(lines.iter().flatten().copied());
    REACH * length(high - low)
}

/// The closed outlines, and the lines that are part of none. A web of lines, as of rooms that share
/// walls, is all walls; but as a `floor`, its rim is an outline.
pub(super) fn assemble(
    pieces: Vec<LineString>,
    is_floor: bool,
) -> (Vec<LineString>, Vec<LineString>) {
    let mut graph = Graph { reach: reach(&pieces), ..Graph::default() };
    let mut closed = Vec::new();
    for mut piece in pieces {
        piece.0.dedup();
        match piece.0[..] {
            [] | [_] => {}
            [first, _, _, .., last] if length(last - first) <= graph.reach => {
                piece.0.pop();
                piece.0.push(first);
                closed.push(piece);
            }
            _ => graph.add(piece),
        }
    }
    let mut walls = graph.prune();
    if is_floor {
        walls.extend(graph.take_bridges());
        walls.extend(graph.take_partitions());
    }
    let mut open = Vec::new();
    for line in graph.chains() {
        if line.is_closed() && line.0.len() > 3 { closed.push(line) } else { open.push(line) }
    }
    graph.restore(walls);
    open.extend(graph.chains());
    (closed, open)
}

/// Pieces that are out of the graph, with their numbers.
type Taken = Vec<(usize, Option<LineString>)>;

#[derive(Default)]
struct Graph {
    reach: f64,
    places: RTree<GeomWithData<[f64; 2], usize>>,
    /// For each node the pieces that end there.
    nodes: Vec<Vec<usize>>,
    /// A piece is `None` once it is taken.
    pieces: Vec<Option<LineString>>,
    ends: Vec<[usize; 2]>,
    /// The nodes and the middle of each piece, since drawings often have a line twice.
    seen: HashSet<[u64; 4]>,
}

impl Graph {
    /// Moves `point` onto its node.
    fn node(&mut self, point: &mut Coord) -> usize {
        let at = [point.x, point.y];
        if let Some(near) = self.places.locate_within_distance(at, self.reach * self.reach).next() {
            *point = (*near.geom()).into();
            return near.data;
        }
        self.places.insert(GeomWithData::new(at, self.nodes.len()));
        self.nodes.push(Vec::new());
        self.nodes.len() - 1
    }

    fn add(&mut self, mut piece: LineString) {
        let last = piece.0.len() - 1;
        let ends = [0, last].map(|end| self.node(&mut piece.0[end]));
        let middle = piece.0[last / 2] + piece.0[last.div_ceil(2)];
        let [low, high] = [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|node| node as u64);
        let is_speck = low == high && last == 1;
        if !is_speck && self.seen.insert([low, high, middle.x.to_bits(), middle.y.to_bits()]) {
            ends.iter().for_each(|&node| self.nodes[node].push(self.pieces.len()));
            self.pieces.push(Some(piece));
            self.ends.push(ends);
        }
    }

    fn take(&mut self, piece: usize) -> Option<LineString> {
        self.ends[piece].iter().for_each(|&node| self.nodes[node].retain(|&other| other != piece));
        self.pieces[piece].take()
    }

    /// Takes out all that leads only to loose ends.
    fn prune(&mut self) -> Taken {
        let (mut pruned, mut waiting) = (Vec::new(), Vec::from_iter(0..self.nodes.len()));
        while let Some(node) = waiting.pop() {
            if let [piece] = self.nodes[node][..] {
                pruned.push((piece, self.take(piece)));
                waiting.extend(self.ends[piece]);
            }
        }
        pruned
    }

    /// Takes out what has one face on both sides, as a wall from a pillar to the outline has.
    fn take_bridges(&mut self) -> Taken {
        let (faces, _) = self.faces();
        self.take_where(|piece| faces[2 * piece] == faces[2 * piece + 1])
    }

    /// Takes out what has a room on both sides.
    fn take_partitions(&mut self) -> Taken {
        let (faces, areas) = self.faces();
        self.take_where(|piece| [0, 1].iter().all(|side| areas[faces[2 * piece + side]] > 0.0))
    }

    fn take_where(&mut self, is_such: impl Fn(usize) -> bool) -> Taken {
        let left = (0..self.pieces.len()).filter(|&piece| self.pieces[piece].is_some());
        let such: Vec<_> = left.filter(|&piece| is_such(piece)).collect();
        such.into_iter().map(|piece| (piece, self.take(piece))).collect()
    }

    /// The face to the left of each way, and the area of each face, which is negative for the one
    /// around a web. The way `2 * piece` runs along its piece, and the next one back.
    fn faces(&self) -> (Vec<usize>, Vec<f64>) {
        let line = |way: usize| self.pieces[way / 2].as_ref().map_or(&[][..], |line| &line.0);
        let ways = (0..2 * self.pieces.len()).filter(|&way| !line(way).is_empty());
        let mut fans = vec![Vec::new(); self.nodes.len()];
        for way in ways.clone() {
            let (points, last) = (line(way), line(way).len() - 1);
            let step = [points[1] - points[0], points[last - 1] - points[last]][way % 2];
            fans[self.ends[way / 2][way % 2]].push((step.y.atan2(step.x), way));
        }
        let mut next = vec![0; 2 * self.pieces.len()];
        for fan in &mut fans {
            fan.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (index, &(_, way)) in fan.iter().enumerate() {
                next[way ^ 1] = fan[(index + fan.len() - 1) % fan.len()].1;
            }
        }
        let (mut faces, mut areas) = (vec![usize::MAX; next.len()], Vec::new());
        for mut way in ways {
            let mut ring = Vec::new();
            while faces[way] == usize::MAX {
                faces[way] = areas.len();
                let start = ring.len();
                ring.extend(line(way));
                if way % 2 == 1 {
                    ring[start..].reverse();
                }
                way = next[way];
            }
            areas.extend((!ring.is_empty()).then(|| signed_area(&LineString(ring))));
        }
        (faces, areas)
    }

    fn restore(&mut self, pruned: Taken) {
        for (piece, line) in pruned {
            self.ends[piece].iter().for_each(|&node| self.nodes[node].push(piece));
            self.pieces[piece] = line;
        }
    }

    /// Takes all pieces, joined wherever just two meet.
    fn chains(&mut self) -> Vec<LineString> {
        let is_passage: Vec<_> = self.nodes.iter().map(|pieces| pieces.len() == 2).collect();
        let (passages, others): (Vec<_>, Vec<_>) =
            (0..self.nodes.len()).partition(|&n| is_passage[n]);
        let mut chains = Vec::new();
        for start in others.into_iter().chain(passages) {
            while !self.nodes[start].is_empty() {
                let (mut node, mut points) = (start, Vec::new());
                while let Some(&piece) =
                    self.nodes[node].first().filter(|_| points.is_empty() || is_passage[node])
                {
                    let mut line = self.take(piece).map_or(Vec::new(), |line| line.0);
                    let is_backwards = self.ends[piece][0] != node;
                    if is_backwards {
                        line.reverse();
                    }
                    points.pop();
                    points.extend(line);
                    node = self.ends[piece][usize::from(!is_backwards)];
                }
                chains.push(LineString(points));
            }
        }
        chains
    }
}
