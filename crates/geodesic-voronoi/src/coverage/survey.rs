//! The exact test of one outline: a sweep from left to right after Shamos and Hoey (1976), in
//! O(k log k) expected time for k sides.
//!
//! It keeps the sides that cross the sweep line in order from the bottom up, and tests each pair
//! that become neighbours. It also counts how often the outline winds around the space between them.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{PARALLEL_FROM, Ring};
use crate::geometry::{Hand, Point, Segment};
use crate::handle::{Arena, Handle, filled, handle};
use crate::sequence::Sequences;

const DOWN: Hand = Hand::Left;
const UP: Hand = Hand::Right;

handle! {
    /// A side of an outline.
    pub(super) struct Stroke
}

handle!(struct Entry);

/// Closed lines. Side `k` runs from `points[k]` to `points[next[k]]`, which is another point.
pub(super) struct Outline {
    pub points: Arena<Stroke, Point>,
    pub next: Arena<Stroke, Stroke>,
}

impl Outline {
    pub fn of_rings(rings: &[Ring]) -> Self {
        let (points, mut next) = (Arena::from(rings.concat()), Arena::<Stroke, _>::new());
        next.reserve_exact(points.len());
        for ring in rings {
            let start = next.next_key();
            next.extend(start.plus(1).up_to(start.plus(ring.len())).chain([start]));
        }
        Self { points, next }
    }

    /// As many of the `sides` must leave each point as arrive there.
    pub fn of_sides(sides: &[[Point; 2]]) -> Self {
        let [leaving, arriving] = [0, 1].map(|end| in_order(sides.iter().map(|side| side[end])));
        let mut next = filled(Stroke::new(0), sides.len());
        for ((_, side), (_, onward)) in arriving.into_iter().zip(leaving) {
            next[side] = onward;
        }
        Self { points: sides.iter().map(|side| side[0]).collect(), next }
    }

    /// The sides of each closed line.
    pub fn lines(&self) -> Vec<Vec<Stroke>> {
        let mut is_new = filled::<Stroke, _>(true, self.next.len());
        let line = |first: Stroke| {
            let sides = std::iter::successors(Some(first), |&side| Some(self.next[side]));
            sides.take_while(|&side| std::mem::take(&mut is_new[side])).collect::<Vec<_>>()
        };
        self.next.keys().map(line).filter(|line| !line.is_empty()).collect()
    }

    #[inline]
    pub fn side(&self, side: Stroke) -> [Point; 2] {
        [self.points[side], self.points[self.next[side]]]
    }
}

/// From left to right, and then from the bottom up.
#[inline]
pub(super) fn is_before(a: Point, b: Point) -> bool {
    a.x < b.x || a.x == b.x && a.y < b.y
}

fn in_order(points: impl Iterator<Item = Point>) -> Vec<(Point, Stroke)> {
    let mut all: Vec<_> = points.zip((0..).map(Stroke::new)).collect();
    let order = |a: &(Point, Stroke), b: &(Point, Stroke)| match a.0.x == b.0.x {
        true => (a.0.y, a.1).partial_cmp(&(b.0.y, b.1)).unwrap_or(Ordering::Equal),
        false if a.0.x < b.0.x => Ordering::Less,
        false => Ordering::Greater,
    };
    if all.len() < 16 * PARALLEL_FROM {
        all.sort_unstable_by(order);
    } else {
        all.par_sort_unstable_by(order);
    }
    all
}

/// What is wrong with an outline.
pub(super) enum Faults {
    /// Sides that cross another or run over a vertex, each with the vertex to lead it through.
    Clashes(Vec<(Stroke, Point)>),
    /// No sides clash, but these bound something that is covered twice or less than not at all.
    /// They form closed lines.
    Surplus(Vec<Stroke>),
}

/// How the sides of a valid outline fit together.
pub(super) struct Layout {
    /// The side after each one around its wedge of the inside, unless an opposite side cancels it.
    pub next: Arena<Stroke, Option<Stroke>>,
    /// The sides that start at a point where others do too.
    pub at_junction: Vec<Stroke>,
    /// In the order of the sweep, the sides that start it anew, each with the one below it.
    pub births: Vec<(Stroke, Option<Stroke>)>,
}

/// A side that crosses the sweep line.
#[derive(Clone, Copy)]
struct Active {
    side: Option<Stroke>,
    /// From left to right.
    line: Segment,
    /// The winding number just above it.
    winding: i32,
}

struct Sweeper<'a> {
    outline: &'a Outline,
    previous: Arena<Stroke, Stroke>,
    status: Sequences<Entry, Active>,
    /// The lowest entry, which is no side. Nor is the highest.
    floor: Entry,
    /// For each side, its entry, if it has one.
    entries: Arena<Stroke, Option<Entry>>,
    /// For each side, the winding number on its left.
    levels: Arena<Stroke, i32>,
    layout: Layout,
    clashes: Vec<(Stroke, Point)>,
    /// Entries that have a new neighbour above.
    untested: Vec<Entry>,
    fan: Vec<(Stroke, Segment)>,
}

/// `outside` is the winding number far away: 0, or 1 for the shape that is all the rest.
pub(super) fn survey(outline: &Outline, outside: i32) -> Result<Layout, Faults> {
    let count = outline.points.len();
    let mut previous = filled(Stroke::new(0), count);
    outline.next.iter_enumerated().for_each(|(side, &next)| previous[next] = side);
    let (mut status, nowhere) = (Sequences::new(), Point::default());
    let end = Active { side: None, line: Segment { from: nowhere, to: nowhere }, winding: outside };
    let floor = status.single(end);
    status.push(floor, UP, end);
    let mut sweeper = Sweeper {
        outline,
        previous,
        status,
        floor,
        entries: filled(None, count),
        levels: filled(1, count),
        layout: Layout {
            next: outline.next.iter().copied().map(Some).collect(),
            at_junction: Vec::new(),
            births: Vec::new(),
        },
        clashes: Vec::new(),
        untested: Vec::new(),
        fan: Vec::new(),
    };
    for visits in in_order(outline.points.iter().copied()).chunk_by(|a, b| a.0 == b.0) {
        if !matches!(*visits, [(_, side)] if sweeper.pass(side)) {
            sweeper.stop(visits);
        }
        sweeper.test_neighbours();
    }
    let Sweeper { layout, clashes, levels, .. } = sweeper;
    if !clashes.is_empty() {
        return Err(Faults::Clashes(clashes));
    }
    let surplus: Vec<_> = levels.keys().filter(|&side| levels[side] != 1).collect();
    if surplus.is_empty() { Ok(layout) } else { Err(Faults::Surplus(surplus)) }
}

impl Sweeper<'_> {
    /// Only the floor has nothing below it.
    fn below(&self, entry: Entry) -> Entry {
        self.status.beside(entry, DOWN).unwrap_or(self.floor)
    }

    /// The usual case, where one side takes over from another at the start of `leaving`.
    #[inline]
    fn pass(&mut self, leaving: Stroke) -> bool {
        let arriving = self.previous[leaving];
        let (back, [at, onward]) = (self.outline.points[arriving], self.outline.side(leaving));
        let (old, new, to) = match [back, onward].map(|end| is_before(end, at)) {
            [true, false] => (arriving, leaving, onward),
            [false, true] => (leaving, arriving, back),
            _ => return false,
        };
        let Some(entry) = self.entries[old] else { return false };
        (self.entries[new], self.levels[new]) = (Some(entry), self.levels[old]);
        let active = &mut self.status[entry];
        (active.side, active.line) = (Some(new), Segment { from: at, to });
        self.untested.extend([self.below(entry), entry]);
        true
    }

    /// Any sides end at a point, and any start there.
    fn stop(&mut self, visits: &[(Point, Stroke)]) {
        let (at, mut fan) = (visits[0].0, std::mem::take(&mut self.fan));
        for &(_, leaving) in visits {
            let arriving = self.previous[leaving];
            let ends = [self.outline.side(leaving)[1], self.outline.side(arriving)[0]];
            let spokes = [leaving, arriving].into_iter().zip(ends);
            fan.extend(spokes.map(|(side, to)| (side, Segment { from: at, to })));
        }
        // Counterclockwise, from straight down.
        fan.sort_unstable_by(|(a, first), (b, second)| {
            let halves = is_before(first.to, at).cmp(&is_before(second.to, at));
            let turn = || 0.0.partial_cmp(&first.side_of(second.to)).unwrap_or(Ordering::Equal);
            halves.then_with(turn).then_with(|| first.to.key().cmp(&second.to.key())).then(a.cmp(b))
        });
        let is_leaving = |outline: &Outline, side: Stroke| outline.points[side] == at;
        // Opposite sides cancel where they start.
        let mut kept = 0;
        for index in 0..fan.len() {
            let (side, line) = fan[index];
            let cancels = |&(other, theirs): &(Stroke, Segment)| {
                theirs.to == line.to
                    && is_leaving(self.outline, other) != is_leaving(self.outline, side)
            };
            if is_before(at, line.to) && fan[..kept].last().is_some_and(cancels) {
                kept -= 1;
                self.layout.next[side] = None;
                self.layout.next[fan[kept].0] = None;
            } else if self.layout.next[side].is_some() {
                (fan[kept], kept) = ((side, line), kept + 1);
            }
        }
        fan.truncate(kept);
        if visits.len() > 1 {
            for (index, &(side, _)) in fan.iter().enumerate() {
                if is_leaving(self.outline, side) {
                    self.layout.at_junction.push(side);
                } else {
                    self.layout.next[side] = Some(fan[(index + kept - 1) % kept].0);
                }
            }
        }
        let (starting, ending) =
            fan.split_at(fan.partition_point(|spoke| is_before(at, spoke.1.to)));
        let mut below = None;
        for &(side, _) in ending {
            if let Some(entry) = self.entries[side] {
                below = Some(self.below(entry));
                self.status.remove(entry);
            }
        }
        let below = below.or_else(|| (!starting.is_empty()).then(|| self.entry_below(at)));
        self.untested.extend(below);
        let mut below = below.unwrap_or(self.floor);
        for &(side, line) in starting {
            let Active { side: lower, winding: under, .. } = self.status[below];
            let winding = if is_leaving(self.outline, side) { under + 1 } else { under - 1 };
            below = self.status.insert(below, UP, Active { side: Some(side), line, winding });
            (self.entries[side], self.levels[side]) = (Some(below), winding.max(under));
            self.layout.births.push((side, lower));
            self.untested.push(below);
        }
        fan.clear();
        self.fan = fan;
    }

    fn entry_below(&self, point: Point) -> Entry {
        let mut search = self.status.search(self.floor, UP);
        while let Some((entry, _)) = search.probe(&self.status) {
            let is_below = entry == self.floor || self.status[entry].line.side_of(point) >= 0.0;
            search.answer(&self.status, is_below);
        }
        self.below(search.found)
    }

    /// A side that clashes leaves the sweep, so the rest stay in order and one pass finds many.
    #[inline]
    fn test_neighbours(&mut self) {
        while let Some(entry) = self.untested.pop() {
            let Some(above) = self.status.beside(entry, UP) else { continue };
            let pair = [entry, above].map(|entry| &self.status[entry]);
            let [lower, upper] = pair.map(|active| active.line);
            let is_apart = lower.from.y.max(lower.to.y) < upper.from.y.min(upper.to.y);
            let ([Some(first), Some(second)], false) = (pair.map(|active| active.side), is_apart)
            else {
                continue;
            };
            if let Some((which, vertex)) = clash([lower, upper]) {
                let (culprit, side) = ([entry, above][which], [first, second][which]);
                self.clashes.push((side, vertex));
                self.untested.push(self.below(culprit));
                self.entries[side] = None;
                self.status.remove(culprit);
            }
        }
    }
}

/// If two sides meet other than at an end of both: which to lead through which end of the other.
///
/// That end lies in the circle that has the side for a diameter, so both new sides are shorter. Of
/// two that cross, the end nearest to the crossing always does.
#[inline]
pub(super) fn clash(lines: [Segment; 2]) -> Option<(usize, Point)> {
    let ends = |which: usize| [lines[1 - which].from, lines[1 - which].to];
    let sides = |which: usize| {
        let line = lines[which];
        ends(which).map(|end| {
            if end == line.from || end == line.to { f64::NAN } else { line.side_of(end) }
        })
    };
    let is_aside = |[a, b]: [f64; 2]| !(a <= 0.0 || b <= 0.0) || !(a >= 0.0 || b >= 0.0);
    let first = Some(sides(0)).filter(|&sides| !is_aside(sides))?;
    let second = Some(sides(1)).filter(|&sides| !is_aside(sides))?;
    let cross = [first, second].iter().flatten().all(|&side| side != 0.0);
    let candidates = [(0, first), (1, second)].into_iter().flat_map(|(which, sides)| {
        let line = lines[which];
        let serves = move |&(end, side): &(Point, f64)| (cross || side == 0.0) && spans(line, end);
        let distance = move |side: f64| side.abs() / (line.to - line.from).length();
        ends(which)
            .into_iter()
            .zip(sides)
            .filter(serves)
            .map(move |(end, side)| (distance(side), which, end))
    });
    candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, which, end)| (which, end))
}

/// Whether `point` is no end of `line`, and sees it at a right angle or more.
pub(super) fn spans(line: Segment, point: Point) -> bool {
    let [back, onward] = [line.from, line.to].map(|end| end.doubled() - point.doubled());
    // The margin is that of the two products, so that rounding loses no right angle.
    let margin = 1e-30 * back.length().high * onward.length().high;
    point != line.from && point != line.to && back.dot(onward).high <= margin
}
