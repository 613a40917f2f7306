//! Paths that share their stretches, so that cutting and joining copy O(depth) nodes and no points.

use std::sync::Arc;

use geo_types::Coord;

use super::tally;
use crate::geometry::Double;
use crate::geometry::ends::fine_span;
use crate::mesh::Corner;

#[cfg(test)]
thread_local! {
    /// The steps that searches in ropes have taken on this thread.
    pub(crate) static STEPS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// A vertex of a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub point: Coord,
    /// The end of a query has none.
    pub corner: Option<Corner>,
    /// The length of the path up to here.
    pub reach: Double,
}

/// A polyline of at least one stop. Ropes are never rebalanced: a cut adds no depth and a splice
/// adds one, and the hierarchy nests only O(log n) splices.
#[derive(Clone)]
pub(crate) struct Rope {
    node: Arc<Node>,
    reversed: bool,
}

struct Node {
    /// The index of the last stop.
    last: u32,
    length: Double,
    body: Body,
}

enum Body {
    /// The stops from an index on.
    Run(Arc<[Stop]>, u32),
    /// Two ropes, and the edge from the end of one to the start of the other.
    Splice([Rope; 2], [Stop; 2]),
}

impl Rope {
    pub fn new(stops: &[Stop]) -> Self {
        tally(stops.len());
        Self::run(stops.into(), 0, stops.len() as u32 - 1)
    }

    fn run(stops: Arc<[Stop]>, start: u32, last: u32) -> Self {
        tally(1);
        let length = stops[(start + last) as usize].reach - stops[start as usize].reach;
        let node = Arc::new(Node { last, length, body: Body::Run(stops, start) });
        Self { node, reversed: false }
    }

    /// `head`, which ends at `from`, then `tail`, which starts at `to`.
    pub fn splice(head: Self, [from, to]: [Stop; 2], tail: Self) -> Self {
        tally(1);
        let from = Stop { reach: head.length(), ..from };
        let to = Stop { reach: from.reach + fine_span(from.point, to.point), ..to };
        let (last, length) = (head.last() + 1 + tail.last(), to.reach + tail.length());
        let node = Arc::new(Node { last, length, body: Body::Splice([head, tail], [from, to]) });
        Self { node, reversed: false }
    }

    pub fn last(&self) -> u32 {
        self.node.last
    }

    pub fn length(&self) -> Double {
        self.node.length
    }

    pub fn reversed(self) -> Self {
        Self { reversed: !self.reversed, ..self }
    }

    /// The stops from `first` to `last`, both included.
    pub fn cut(&self, first: u32, last: u32) -> Self {
        tally(1);
        if last - first == self.last() {
            return self.clone();
        }
        let (first, last) =
            if self.reversed { (self.last() - last, self.last() - first) } else { (first, last) };
        let stretch = match &self.node.body {
            Body::Run(stops, start) => Self::run(stops.clone(), start + first, last - first),
            Body::Splice([head, tail], edge) => match head.last() + 1 {
                skip if last < skip => head.cut(first, last),
                skip if first >= skip => tail.cut(first - skip, last - skip),
                skip => Self::splice(head.cut(first, skip - 1), *edge, tail.cut(0, last - skip)),
            },
        };
        if self.reversed { stretch.reversed() } else { stretch }
    }

    pub fn stop(&self, index: u32) -> Stop {
        self.between(index, index).stop()
    }

    /// A search among the stops from `low` to `high`.
    pub fn between(&self, low: u32, high: u32) -> Cursor<'_> {
        Cursor { view: View::of(self, 0, Double::default(), false), low, high }
    }

    /// Appends the points, in time linear in their number.
    pub fn append_to(&self, points: &mut Vec<Coord>) {
        let mut pending = vec![(self, self.reversed)];
        while let Some((rope, backwards)) = pending.pop() {
            match &rope.node.body {
                Body::Run(stops, start) => {
                    let run = stops[*start as usize..=(start + rope.last()) as usize].iter();
                    let run = run.map(|stop| stop.point);
                    if backwards { points.extend(run.rev()) } else { points.extend(run) }
                }
                Body::Splice([head, tail], _) => {
                    let later_first = if backwards { [head, tail] } else { [tail, head] };
                    pending.extend(later_first.map(|half| (half, half.reversed != backwards)));
                }
            }
        }
    }
}

/// A node as it lies in the whole rope.
#[derive(Clone, Copy)]
struct View<'a> {
    node: &'a Node,
    /// The index and the reach of the stop at which the whole rope enters it.
    first: u32,
    before: Double,
    backwards: bool,
}

impl<'a> View<'a> {
    fn of(rope: &'a Rope, first: u32, before: Double, backwards: bool) -> Self {
        Self { node: &rope.node, first, before, backwards: backwards != rope.reversed }
    }

    /// A stop with its reach in the whole rope, from its reach in the node.
    fn placed(&self, stop: Stop, reach: Double) -> Stop {
        let reach = if self.backwards { self.node.length - reach } else { reach };
        Stop { reach: self.before + reach, ..stop }
    }

    fn stop_in_run(&self, stops: &[Stop], start: u32, index: u32) -> Stop {
        let offset = index - self.first;
        let offset = if self.backwards { self.node.last - offset } else { offset };
        let stop = stops[(start + offset) as usize];
        self.placed(stop, stop.reach - stops[start as usize].reach)
    }
}

/// A shrinking range of stops. A whole search takes as many steps as the rope is deep.
pub(crate) struct Cursor<'a> {
    view: View<'a>,
    pub low: u32,
    pub high: u32,
}

impl Cursor<'_> {
    /// The edge at which to divide the range, and the index of its first stop. If the range has
    /// only one stop, that is both ends.
    pub fn probe(&mut self) -> (u32, [Stop; 2]) {
        loop {
            #[cfg(test)]
            STEPS.set(STEPS.get() + 1);
            let View { node, first, before, backwards } = self.view;
            match &node.body {
                Body::Run(stops, start) => {
                    let middle = self.low.midpoint(self.high);
                    let ends = [middle, self.high.min(middle + 1)];
                    return (middle, ends.map(|k| self.view.stop_in_run(stops, *start, k)));
                }
                Body::Splice(halves, edge) => {
                    let (near, far) = (usize::from(backwards), usize::from(!backwards));
                    let index = first + halves[near].last();
                    let end = |k: usize| self.view.placed(edge[k], edge[k].reach);
                    self.view = if self.high <= index {
                        View::of(&halves[near], first, before, backwards)
                    } else if self.low > index {
                        View::of(&halves[far], index + 1, end(far).reach, backwards)
                    } else {
                        return (index, [end(near), end(far)]);
                    };
                }
            }
        }
    }

    /// The one stop that is left.
    pub fn stop(&mut self) -> Stop {
        self.probe().1[0]
    }
}
