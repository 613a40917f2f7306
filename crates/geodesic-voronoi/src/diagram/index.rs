//! Point location in a diagram, in O(log² n) time from linear space.
//!
//! The first step finds the chord just below the point, and so its face among the chords. The
//! second looks at the one arc of that face that could bulge over the point.
//!
//! Chords lie in an interval tree over x. Those of one node all meet one upright line, in order.
//! A tournament on either hand of the line finds the ones that reach as far as the point.

use rayon::prelude::*;

use super::{Face, Map};
use crate::coverage::{self, Tested};
use crate::domain::mesh::{Mesh, NONE, next_side, previous_side};
use crate::domain::{ROUNDING, partition};
use crate::geometry::{Double, Point, Segment, ordered};

#[derive(Clone, Default)]
pub(super) struct Index {
    /// A node is a range of these: the chords left of its line, then its own, then those right.
    chords: Vec<Chord>,
    root: Option<Box<Node>>,
    /// For each range that a node's chords are halved into, kept at the index where it is halved:
    /// the chord that reaches farthest to the left, and to the right.
    winners: Vec<[u32; 2]>,
    /// The arcs that bulge into a face, by face and by the direction in which they start.
    dents: Vec<(u32, f64, u32)>,
}

/// An edge that is not upright, from left to right. `above` is the face above it.
#[derive(Clone, Copy)]
struct Chord {
    line: Segment,
    above: u32,
}

#[derive(Clone)]
struct Node {
    x: f64,
    own: [u32; 2],
    children: [Option<Box<Node>>; 2],
}

/// Nodes with this few chords are searched one by one.
const LEAF: usize = 12;

impl Chord {
    fn height_at(&self, x: f64) -> Double {
        let [from, to] = [self.line.from, self.line.to].map(Point::doubled);
        from.y + (to.y - from.y) * ((Double::from(x) - from.x) / (to.x - from.x))
    }

    fn spans(&self, x: f64) -> bool {
        self.line.from.x <= x && x < self.line.to.x
    }

    /// Whether this chord is the upper one, given that both span some x and they do not cross.
    fn is_above(&self, other: &Self) -> bool {
        let side = |base: &Segment, line: &Segment| match base.side_of(line.from) {
            0.0 => base.side_of(line.to),
            side => side,
        };
        if self.line.from.x >= other.line.from.x {
            side(&other.line, &self.line) > 0.0
        } else {
            side(&self.line, &other.line) < 0.0
        }
    }
}

impl Node {
    /// Each child gets at most half of the chords, which start at `offset` in the index.
    fn new(chords: &mut [Chord], winners: &mut [[u32; 2]], offset: u32) -> Option<Box<Self>> {
        if chords.len() <= LEAF {
            let own = [offset, offset + chords.len() as u32];
            return Some(Box::new(Self { x: f64::NAN, own, children: [None, None] }));
        }
        let by_start = |a: &Chord, b: &Chord| a.line.from.x.total_cmp(&b.line.from.x);
        let x = chords.select_nth_unstable_by(chords.len() / 2, by_start).1.line.from.x;
        let (left, rest) = partition(chords, |chord| chord.line.to.x <= x);
        let (own, right) = partition(rest, |chord| chord.line.from.x <= x);
        let (before, met) = (left.len(), own.len());
        own.sort_by_cached_key(|chord| {
            let (Double { high, low }, along) =
                (chord.height_at(x), chord.line.to - chord.line.from);
            [high, low, along.y / along.x].map(ordered)
        });
        let (left_winners, rest) = winners.split_at_mut(before);
        let (own_winners, right_winners) = rest.split_at_mut(met);
        play(own, own_winners, 0, met);
        let own = [offset + before as u32, offset + (before + met) as u32];
        let children = if left.len() > 4096 {
            rayon::join(
                || Self::new(left, left_winners, offset),
                || Self::new(right, right_winners, own[1]),
            )
        } else {
            (Self::new(left, left_winners, offset), Self::new(right, right_winners, own[1]))
        };
        Some(Box::new(Self { x, own, children: children.into() }))
    }
}

fn play(chords: &[Chord], winners: &mut [[u32; 2]], start: usize, end: usize) -> [u32; 2] {
    if end - start == 1 {
        return [start as u32; 2];
    }
    let middle = start.midpoint(end);
    let [a, b] = [play(chords, winners, start, middle), play(chords, winners, middle, end)];
    let line = |index: u32| chords[index as usize].line;
    winners[middle] = [
        if line(a[0]).from.x <= line(b[0]).from.x { a[0] } else { b[0] },
        if line(a[1]).to.x >= line(b[1]).to.x { a[1] } else { b[1] },
    ];
    winners[middle]
}

/// Grows with the angle of `direction`, by 4 in a full turn.
pub(super) fn bearing(direction: Point) -> f64 {
    let share = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y < 0.0 { share - 1.0 } else { 1.0 - share }
}

impl Index {
    fn new(map: &Map) -> Self {
        let (mut chords, mut dents) = (Vec::new(), Vec::new());
        // The search needs chords that do not cross, which those of slivers do once rounded.
        let outline = |face: &Face| {
            Tested::new(vec![map.ring(face).map(|(_, [start, _])| map.point(start)).collect()])
        };
        let outlines = map.faces.par_iter().with_min_len(1024).map(outline).collect();
        let shapes = coverage::round(outlines, map.overhangs).map_or(Vec::new(), |mended| mended.0);
        for (above, shape) in (0..).zip(shapes) {
            let floors = shape.rings().flat_map(coverage::sides).filter(|[from, to]| from.x < to.x);
            chords.extend(floors.map(|[from, to]| Chord { line: Segment { from, to }, above }));
        }
        for edge in 0..map.origins.len() as u32 {
            let ([from, _], face) = (map.end_points(edge), map.face_of(edge));
            let index = map.faces_of[edge as usize];
            if map.conic(edge).is_some_and(|arc| arc.bulge() < 0.0 && arc.halves().1 > map.grain) {
                dents.push((index, bearing(from - face.anchor), edge));
            }
        }
        dents.par_sort_unstable_by_key(|&(face, bearing, edge)| (face, ordered(bearing), edge));
        let mut winners = vec![[0; 2]; chords.len()];
        let root = Node::new(&mut chords, &mut winners, 0);
        Self { chords, root, winners, dents }
    }

    /// The highest chord that passes below `point` or through it.
    fn below(&self, point: Point) -> Option<&Chord> {
        let mut best: Option<&Chord> = None;
        let mut next = self.root.as_deref();
        while let Some(node) = next {
            let own = node.own[0] as usize..node.own[1] as usize;
            let (chords, hand) = (&self.chords[own.clone()], usize::from(point.x >= node.x));
            let mut offer = |chord| {
                if best.is_none_or(|best| Chord::is_above(chord, best)) {
                    best = Some(chord);
                }
            };
            if chords.len() <= LEAF {
                let is_below =
                    |chord: &&Chord| chord.spans(point.x) && chord.line.side_of(point) >= 0.0;
                chords.iter().filter(is_below).for_each(&mut offer);
            } else if let Some(chord) = highest_below(chords, &self.winners[own], hand, point) {
                offer(chord);
            }
            next = node.children[hand].as_deref();
        }
        best
    }

    fn face(&self, map: &Map, point: Point) -> Option<u32> {
        let index = self.below(point)?.above;
        let face = &map.faces[index as usize];
        let start = self.dents.partition_point(|dent| dent.0 < index);
        let dents =
            &self.dents[start..start + self.dents[start..].partition_point(|dent| dent.0 == index)];
        let direction = point - face.anchor;
        let after = dents.partition_point(|dent| dent.1 <= bearing(direction));
        let Some(&(.., edge)) = dents[..after].last().or(dents.last()) else { return Some(index) };
        let [from, to] = map.end_points(edge).map(|end| end - face.anchor);
        let twin = map.twins[edge as usize];
        let is_under_arc = from.cross(direction) >= 0.0
            && direction.cross(to) >= 0.0
            && from.cross(to) > 0.0
            && map.face_of(twin).lead_over(face, point) > 0.0;
        Some(if is_under_arc { map.faces_of[twin as usize] } else { index })
    }
}

/// Only two ranges of each level can hold the answer: the last whose winner passes below the
/// point, and the first whose winner passes above.
fn highest_below<'a>(
    chords: &'a [Chord],
    winners: &[[u32; 2]],
    hand: usize,
    point: Point,
) -> Option<&'a Chord> {
    let (mut best, mut ranges) = (None, [(0, chords.len()), (0, 0), (0, 0), (0, 0)]);
    while ranges.iter().any(|&(start, end)| start < end) {
        let (mut below, mut above) = ((0, 0), (0, 0));
        for (start, end) in ranges.into_iter().filter(|&(start, end)| start < end) {
            let winner =
                if end - start == 1 { start } else { winners[start.midpoint(end)][hand] as usize };
            if !chords[winner].spans(point.x) {
                continue;
            }
            if chords[winner].line.side_of(point) < 0.0 {
                above = (start, end);
                break;
            }
            (below, best) = ((start, end), best.max(Some(winner)));
        }
        let [[a, b], [c, d]] = [below, above].map(|(start, end)| match end - start {
            0 | 1 => [(0, 0); 2],
            _ => [(start, start.midpoint(end)), (start.midpoint(end), end)],
        });
        ranges = [a, b, c, d];
    }
    best.map(|index| &chords[index])
}

impl Map {
    pub(super) fn prepare_index(&self) -> &Index {
        if let Some(index) = self.index.get() {
            return index;
        }
        // Built outside the lock: a thread that waited in it could be handed its own job again.
        let index = Index::new(self);
        self.index.get_or_init(|| index)
    }

    /// The face of a point in `triangle`. On a wall, it is the face on that triangle's side.
    /// The point may lie outside by `slack`.
    pub fn locate(&self, mesh: &Mesh, triangle: u32, point: Point, slack: f64) -> Option<u32> {
        let reach = 2.0 * slack.max(ROUNDING);
        // Vertices on walls are rounded, so a point on a wall may lie outside the chords.
        let Some((wall, line)) = wall_under(mesh, triangle, point, reach) else {
            return self.prepare_index().face(self, point);
        };
        let starts_before =
            |&edge: &u32| line.position(self.end_points(edge)[0]) < line.position(point);
        let edge = self.along_wall(wall).take_while(starts_before).last();
        Some(self.faces_of[edge.unwrap_or(self.walls[wall as usize]) as usize])
    }
}

/// A wall within `reach` of a point in `triangle`, found across the diagonals that are as near.
fn wall_under(mesh: &Mesh, triangle: u32, point: Point, reach: f64) -> Option<(u32, Segment)> {
    let (mut waiting, mut next) = (Vec::new(), Some(3 * triangle));
    for step in 0..mesh.triangle_count() {
        let entry = next?;
        for side in [entry, next_side(entry), previous_side(entry)].into_iter().skip(step.min(1)) {
            let [from, to] =
                [side, next_side(side)].map(|side| mesh.corner(mesh.origin(side)).into());
            let line = Segment { from, to };
            let offset = line.at(line.position(point).clamp(0.0, 1.0)) - point;
            if offset.dot(offset) <= reach * reach {
                match mesh.twin(side) {
                    NONE => return Some((mesh.origin(side), line)),
                    twin => waiting.push(twin),
                }
            }
        }
        next = waiting.pop();
    }
    None
}
