//! Snap rounding where the test has failed. Features may collapse, and no vertex moves or is added.
//!
//! There are two steps, and each changes both shapes along an edge alike:
//!
//! ```text
//!    \     /                \     /              A                      A
//!   --\---/--     ->     ---.\   /.---     ------------->    ->    --.     .-->
//!      \ /                   '\ /'            B  \ S /                 \   /
//!       v                      v                  \ /               B   \ /
//!   lead an edge through a vertex            hand a surplus S to the neighbour
//! ```
//!
//! The first replaces an edge by shorter ones, and the second removes an edge. The vertices allow
//! only finitely many lengths, so this ends (Dershowitz and Manna 1979); and it ends only when every
//! shape has passed.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::survey::{Faults, Outline, Stroke, spans, survey};
use super::{Rings, Tested, rings, sides};
use crate::Error;
use crate::geometry::{Bounds, BoxTree, Point, ROUNDING, Segment, ordered};
use crate::handle::Handle;

/// A shape that has failed so often has edges that graze many vertices, and takes them all at once.
const PATIENCE: u32 = 3;

/// The vertices through which edges were led.
#[derive(Default)]
pub(crate) struct Detours(HashMap<[[u64; 2]; 2], Vec<Point>>);

impl Detours {
    /// Appends the points after `from` on the edge up to `to`.
    pub fn follow(&self, [from, to]: [Point; 2], line: &mut Vec<Point>) {
        let (mut at, mut ahead) = (from, vec![to]);
        while let Some(&next) = ahead.last() {
            if let Some(stops) = self.0.get(&[at.key(), next.key()]) {
                ahead.extend(stops.iter().rev());
            } else if let Some(stops) = self.0.get(&[next.key(), at.key()]) {
                ahead.extend(stops);
            } else {
                line.extend(ahead.pop());
                at = next;
            }
        }
    }
}

/// It is gone once it has one shape on both sides.
#[derive(Clone, Copy)]
struct Edge {
    ends: [Point; 2],
    /// On its left and right.
    shapes: [u32; 2],
}

struct Mender {
    edges: Vec<Edge>,
    /// For each shape and last for the outside: its edges, and some that it has lost.
    members: Vec<Vec<u32>>,
    /// The shapes that have changed since they last passed.
    changed: BTreeSet<u32>,
    detours: Detours,
}

enum Finding {
    Passed(Vec<Rings>),
    /// Edges, each with the vertices to lead it through.
    Lead(Vec<(u32, Vec<Point>)>),
    /// Closed lines of edges.
    HandOver(Vec<Vec<u32>>),
}

/// Leaves every shape valid. With `test_outside`, the outside is tested even if it does not change.
pub(super) fn mend(all: &mut [Tested], test_outside: bool) -> Result<Detours, Error> {
    let (mut mender, outside) = (Mender::new(all), all.len() as u32);
    let faulty = (0..).zip(&*all).filter(|(_, tested)| matches!(tested, Tested::Faulty(_)));
    mender.changed.extend(faulty.map(|(shape, _)| shape).chain(test_outside.then_some(outside)));
    let mut failures = vec![0; all.len() + 1];
    // The proof that this ends gives no useful bound. Real shapes take a handful of rounds.
    for _ in 0..mender.edges.len() + 1024 {
        // The outside is the largest, so it waits until all others have passed.
        let due: Vec<_> = match mender.changed.first() {
            None => return Ok(mender.detours),
            Some(&first) => mender.changed.range(..outside.max(first + 1)).copied().collect(),
        };
        let examine = |&shape: &u32| mender.examine(shape, failures[shape as usize] >= PATIENCE);
        let findings: Vec<_> = due.par_iter().map(examine).collect();
        due.iter().for_each(|shape| _ = mender.changed.remove(shape));
        let before: Vec<_> = findings.iter().map(|finding| mender.snapshot(finding)).collect();
        for ((shape, finding), before) in due.into_iter().zip(findings).zip(before) {
            if !matches!(finding, Finding::Passed(_)) {
                failures[shape as usize] += 1;
                mender.changed.insert(shape);
            }
            match finding {
                Finding::Passed(_) if shape == outside => {}
                Finding::Passed(polygons) => {
                    all[shape as usize] = Tested::Valid(Vec::new(), polygons)
                }
                Finding::Lead(leads) => {
                    leads.into_iter().for_each(|(edge, stops)| mender.lead(edge, stops))
                }
                // Unless a neighbour's turn has changed those edges, when it is examined again.
                Finding::HandOver(_) if before != mender.snapshot(&finding) => {}
                Finding::HandOver(lines) => {
                    lines.iter().for_each(|line| mender.hand_over(shape, line))
                }
            }
        }
    }
    Err(Error::unsound("the polygons do not settle"))
}

impl Mender {
    fn new(all: &[Tested]) -> Self {
        let mut halves = Vec::with_capacity(all.iter().flat_map(Tested::rings).map(Vec::len).sum());
        for (shape, tested) in (0_u32..).zip(all) {
            halves.extend(tested.rings().iter().flat_map(sides).map(|ends| {
                let [from, to] = ends.map(Point::key);
                ([from.min(to), from.max(to)], from > to, shape)
            }));
        }
        halves.par_sort_unstable();
        let (edges, members) =
            (Vec::with_capacity(halves.len() / 2), vec![Vec::new(); all.len() + 1]);
        let mut mender =
            Self { edges, members, changed: BTreeSet::new(), detours: Detours::default() };
        for same in halves.chunk_by(|a, b| a.0 == b.0) {
            let ends = same[0].0.map(|[x, y]| Point { x: f64::from_bits(x), y: f64::from_bits(y) });
            let (left, right) = same.split_at(same.partition_point(|half| !half.1));
            for index in 0..left.len().max(right.len()) {
                let shapes = [left, right]
                    .map(|side| side.get(index).map_or(all.len() as u32, |half| half.2));
                mender.add(Edge { ends, shapes });
            }
        }
        mender
    }

    fn outside(&self) -> u32 {
        self.members.len() as u32 - 1
    }

    fn add(&mut self, edge: Edge) {
        if edge.shapes[0] != edge.shapes[1] {
            edge.shapes
                .iter()
                .for_each(|&shape| self.members[shape as usize].push(self.edges.len() as u32));
            self.edges.push(edge);
        }
    }

    /// The ends of an edge, with `shape` on its left.
    fn side(&self, edge: u32, shape: u32) -> [Point; 2] {
        let Edge { ends: [from, to], shapes } = self.edges[edge as usize];
        if shapes[0] == shape { [from, to] } else { [to, from] }
    }

    /// The shapes along the edges that a finding hands over.
    fn snapshot(&self, finding: &Finding) -> Vec<[u32; 2]> {
        let Finding::HandOver(lines) = finding else { return Vec::new() };
        lines.iter().flatten().map(|&edge| self.edges[edge as usize].shapes).collect()
    }

    fn examine(&self, shape: u32, is_stubborn: bool) -> Finding {
        let mut edges = self.members[shape as usize].clone();
        edges.retain(|&edge| {
            self.edges[edge as usize].shapes.iter().filter(|&&s| s == shape).count() == 1
        });
        edges.sort_unstable();
        edges.dedup();
        let outline_of = |edges: &[u32]| {
            Outline::of_sides(&edges.iter().map(|&edge| self.side(edge, shape)).collect::<Vec<_>>())
        };
        let outline = outline_of(&edges);
        match survey(&outline, i32::from(shape == self.outside())) {
            Ok(_) if shape == self.outside() => Finding::Passed(Vec::new()),
            Ok(layout) => Finding::Passed(rings::polygons(&outline, &layout)),
            Err(Faults::Clashes(clashes)) => {
                let boxes = outline.points.iter().map(|&point| Bounds::around([point.into()]));
                let boxes = is_stubborn.then(|| BoxTree::new(boxes.collect()));
                let lead = |(side, vertex): (Stroke, Point)| {
                    let grazed = boxes.as_ref().map(|boxes| grazed(&outline, boxes, side, vertex));
                    (edges[side.index()], grazed.into_iter().flatten().chain([vertex]).collect())
                };
                Finding::Lead(clashes.into_iter().map(lead).collect())
            }
            Err(Faults::Surplus(surplus)) => {
                let surplus: Vec<_> = surplus.into_iter().map(|side| edges[side.index()]).collect();
                let edges_of =
                    |line: Vec<Stroke>| line.iter().map(|&side| surplus[side.index()]).collect();
                Finding::HandOver(outline_of(&surplus).lines().into_iter().map(edges_of).collect())
            }
        }
    }

    fn lead(&mut self, edge: u32, mut stops: Vec<Point>) {
        let Edge { ends: [from, to], shapes } = self.edges[edge as usize];
        if shapes[0] == shapes[1] {
            return;
        }
        let order = |&stop: &Point| {
            ((stop.doubled() - from.doubled()).dot((to - from).doubled()), stop.key())
        };
        stops.sort_by(|a, b| order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal));
        stops.dedup();
        self.edges[edge as usize].shapes = [shapes[0]; 2];
        let mut at = from;
        for &stop in stops.iter().chain([&to]) {
            self.add(Edge { ends: [std::mem::replace(&mut at, stop), stop], shapes });
        }
        self.changed.extend(shapes);
        self.detours.0.insert([from.key(), to.key()], stops);
    }

    /// The heir is the shape across the longest edge, and the outside only if there is no other.
    fn hand_over(&mut self, shape: u32, line: &[u32]) {
        let claim = |&edge: &u32| {
            let Edge { ends: [from, to], shapes } = self.edges[edge as usize];
            let other = shapes[usize::from(shapes[0] == shape)];
            (other != self.outside(), ordered((to - from).length()), other)
        };
        let Some((.., heir)) = line.iter().map(claim).max() else { return };
        for &edge in line {
            let shapes = &mut self.edges[edge as usize].shapes;
            shapes[usize::from(shapes[1] == shape)] = heir;
        }
        self.members[heir as usize].extend(line);
        self.changed.insert(heir);
    }
}

/// The vertices that a side passes about as closely as it does `vertex`.
fn grazed(outline: &Outline, boxes: &BoxTree, side: Stroke, vertex: Point) -> Vec<Point> {
    let ([from, to], mut found) = (outline.side(side), Vec::new());
    let line = Segment { from, to };
    let area = 2.0 * line.side_of(vertex).abs();
    boxes.along([from.into(), to.into()], area / (to - from).length() + ROUNDING, &mut |index| {
        let point = outline.points[Stroke::new(index)];
        found.extend(
            Some(point).filter(|&point| line.side_of(point).abs() <= area && spans(line, point)),
        );
    });
    found
}
