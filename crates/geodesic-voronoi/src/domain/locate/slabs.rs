//! Point location in O(log² n) on any mesh, from O(n) memory and O(n log n) preparation.
//!
//! This is an interval tree over the triangles' extents in x. The triangles of one node all meet
//! one upright line, so they are ordered from bottom to top. Only some reach as far as a given
//! point, and a tournament on each hand of the line finds those for the binary search.

use std::cmp::Ordering;

use geo_types::Coord;

use super::{Location, triangle_points};
use crate::domain::mesh::{Mesh, NONE};
use crate::domain::order::partition;
use crate::domain::predicates::orient;
use crate::domain::segment::Segment;

pub(in crate::domain) struct Slabs {
    /// The root first.
    nodes: Vec<Node>,
}

struct Node {
    x: f64,
    /// The nodes for the triangles that end left of `x`, and for those that start at or after it.
    children: [u32; 2],
    /// From bottom to top.
    stack: Vec<Extent>,
    /// For the left and the right hand, the triangle that reaches farthest in each range of the
    /// stack. A range of two or more keeps its winner at the index at which it is halved.
    winners: Vec<[u32; 2]>,
}

#[derive(Clone, Copy)]
struct Extent {
    location: Location,
    /// Minus the least x, and the greatest.
    reach: [f64; 2],
}

impl Slabs {
    pub fn new(meshes: &[Mesh]) -> Self {
        let mut extents = Vec::with_capacity(meshes.iter().map(Mesh::triangle_count).sum());
        for (part, mesh) in (0..).zip(meshes) {
            extents.extend((0..mesh.triangle_count() as u32).map(|triangle| {
                let [a, b, c] = triangle_points(mesh, triangle).map(|point| point.x);
                let reach = [-a.min(b).min(c), a.max(b).max(c)];
                Extent { location: Location { part, triangle }, reach }
            }));
        }
        let mut this = Self { nodes: Vec::new() };
        this.add(meshes, &mut extents);
        this
    }

    /// Each child gets at most half of the triangles.
    fn add(&mut self, meshes: &[Mesh], extents: &mut [Extent]) -> u32 {
        if extents.is_empty() {
            return NONE;
        }
        let by_end = |a: &Extent, b: &Extent| a.reach[1].total_cmp(&b.reach[1]);
        let x = extents.select_nth_unstable_by(extents.len() / 2, by_end).1.reach[1];
        let (left, rest) = partition(extents, |extent| extent.reach[1] < x);
        let (right, met) = partition(rest, |extent| -extent.reach[0] >= x);
        let index = self.nodes.len();
        self.nodes.push(Node::new(meshes, x, met));
        self.nodes[index].children = [self.add(meshes, left), self.add(meshes, right)];
        index as u32
    }

    /// Some triangle that contains `point`, and the number of triangles tested.
    pub fn find(&self, meshes: &[Mesh], point: Coord) -> (Option<Location>, usize) {
        let (mut next, mut work) = (0, 0);
        while let Some(node) = self.nodes.get(next as usize) {
            let hand = usize::from(point.x >= node.x);
            if let Some(found) = node.find(meshes, point, hand, &mut work) {
                return (Some(found), work);
            }
            next = node.children[hand];
        }
        (None, work)
    }
}

impl Node {
    fn new(meshes: &[Mesh], x: f64, met: &[Extent]) -> Self {
        let crossings = met.iter().map(|&extent| {
            let [start, end] = long_side(corners(meshes, extent.location));
            (start.y + (x - start.x) / (end.x - start.x) * (end.y - start.y), extent)
        });
        // The rounded heights do nearly all the sorting, and leave the exact sort long runs.
        let mut crossings: Vec<_> = crossings.collect();
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut stack: Vec<_> = crossings.iter().map(|crossing| crossing.1).collect();
        stack.sort_by(|a, b| compare(meshes, a.location, b.location));
        let mut this = Self { x, children: [NONE; 2], winners: vec![[0; 2]; stack.len()], stack };
        this.play(0, met.len());
        this
    }

    fn play(&mut self, start: usize, end: usize) -> [u32; 2] {
        if end - start == 1 {
            return [start as u32; 2];
        }
        let middle = start.midpoint(end);
        let (lower, upper) = (self.play(start, middle), self.play(middle, end));
        self.winners[middle] = [0, 1].map(|hand| {
            let reach = |winners: [u32; 2]| self.stack[winners[hand] as usize].reach[hand];
            if reach(lower) >= reach(upper) { lower[hand] } else { upper[hand] }
        });
        self.winners[middle]
    }

    /// Only two ranges of each level can hold the point: the last whose winner passes below it,
    /// and the first whose winner passes above.
    fn find(&self, meshes: &[Mesh], p: Coord, hand: usize, work: &mut usize) -> Option<Location> {
        let needed = [-p.x, p.x][hand];
        let mut ranges = [(0, self.stack.len()), (0, 0), (0, 0), (0, 0)];
        while ranges.iter().any(|&(start, end)| start < end) {
            let (mut below, mut above) = ((0, 0), (0, 0));
            for (start, end) in ranges.into_iter().filter(|&(start, end)| start < end) {
                let winner = match end - start {
                    1 => self.stack[start],
                    _ => self.stack[self.winners[start.midpoint(end)][hand] as usize],
                };
                if winner.reach[hand] < needed {
                    continue;
                }
                *work += 1;
                match height_of(p, corners(meshes, winner.location)) {
                    Ordering::Equal => return Some(winner.location),
                    Ordering::Greater => below = (start, end),
                    Ordering::Less => {
                        above = (start, end);
                        break;
                    }
                }
            }
            let [[a, b], [c, d]] = [below, above].map(|(start, end)| match end - start {
                0 | 1 => [(0, 0); 2],
                _ => [(start, start.midpoint(end)), (start.midpoint(end), end)],
            });
            ranges = [a, b, c, d];
        }
        None
    }
}

fn corners(meshes: &[Mesh], location: Location) -> [Coord; 3] {
    triangle_points(&meshes[location.part as usize], location.triangle)
}

/// Whether `point`, which is within the triangle's extent in x, lies below, in or above it.
fn height_of(point: Coord, [a, b, c]: [Coord; 3]) -> Ordering {
    let mut sides = [[a, b], [b, c], [c, a]].into_iter();
    match sides.find(|&[from, to]| orient(from, to, point) < 0.0) {
        None => Ordering::Equal,
        Some([from, to]) if from.x < to.x => Ordering::Less,
        Some(_) => Ordering::Greater,
    }
}

/// A side that spans the triangle's whole extent in x, from left to right.
fn long_side(mut corners: [Coord; 3]) -> Segment {
    corners.sort_unstable_by(|a, b| a.x_y().partial_cmp(&b.x_y()).unwrap_or(Ordering::Equal));
    [corners[0], corners[2]]
}

/// Orders two triangles of one node as their long sides, which cannot cross, lie over each other.
fn compare(meshes: &[Mesh], one: Location, other: Location) -> Ordering {
    let [one, other] = [one, other].map(|location| corners(meshes, location));
    let [[a, b], [c, d]] = [one, other].map(long_side);
    let side = |from, to, p| orient(from, to, p).partial_cmp(&0.0).unwrap_or(Ordering::Equal);
    let at_start = if a.x >= c.x { side(c, d, a) } else { side(a, b, c).reverse() };
    let at_end = || if b.x <= d.x { side(c, d, b) } else { side(a, b, d).reverse() };
    let bulges_up = |corners: [Coord; 3]| corners.iter().any(|&p| side(a, b, p).is_gt());
    at_start.then_with(at_end).then_with(|| bulges_up(one).cmp(&bulges_up(other)))
}
