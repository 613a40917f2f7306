//! The Delaunay triangulation of the input points, by Guibas and Stolfi's divide and conquer. It
//! takes O(n log n) time at worst, and the halves go side by side.
//!
//! Each edge of a hull has a *fringe* triangle outside it. Then k points have 2k − 2 triangles, so
//! each half has its own stretch of the arena. Side 0 of a fringe runs clockwise along the hull. In
//! place of their twins, sides 1 and 2 name the next fringe and the one before.

use geo_types::Coord;
use rayon::prelude::*;

use super::halves::{Entry, PARALLEL_FROM, in_halves};
use super::{Node, Record, Triangulation};
use crate::geometry::predicates::{in_circle, orient};
use crate::geometry::{Bounds, Hand, join_if};
use crate::handle::{Arena, Handle, filled};
use crate::mesh::{Side, Triangle};

/// The apex of all fringes.
fn nowhere() -> Node {
    Node::new(u32::MAX as usize - 1)
}

impl Triangulation {
    /// Triangulates `points`, whose indices become the nodes. There are no walls yet.
    pub fn new(mut points: Vec<Coord>) -> Self {
        let enclosure = Node::new(points.len());
        let far = 8.0 * Bounds::around(points.iter().copied()).largest_coordinate().max(1.0);
        points.extend([(-far, -far), (far, -far), (0.0, far)].map(Coord::from));
        let ((entries, repeats), points) = (in_halves(&points), Arena::from(points));

        let (blank, count) = (Record { origin: nowhere(), twin: None }, 6 * entries.len() - 6);
        let mut sides: Vec<_> =
            rayon::iter::repeat_n(blank, count).with_min_len(6 * PARALLEL_FROM).collect();
        let hull = Stretch { points: &points, sides: &mut sides, first: 0 }.triangulate(&entries);
        drop(entries);

        let (labels, spokes) = (filled(None, count), filled(None, points.len()));
        let mut this = Self { points, sides: sides.into(), labels, spokes, enclosure, repeats };
        this.remove_fringes(hull);
        for (side, record) in this.sides.iter_enumerated() {
            this.spokes[record.origin] = Some(side);
        }
        this
    }

    /// The hull is the enclosing triangle. The last triangles move into the places of its fringes.
    fn remove_fringes(&mut self, hull: Side) {
        let mut fringes = [hull, self.across(hull.plus(1)), self.across(hull.plus(2))];
        fringes.into_iter().for_each(|fringe| self.pair_up(self.across(fringe), None));
        fringes.sort_unstable();
        for fringe in fringes.into_iter().rev() {
            let last = Side::new(self.sides.len() - 3);
            if fringe != last {
                (0..3).for_each(|k| self.move_side(last.plus(k), fringe.plus(k)));
            }
            self.sides.truncate(last.index());
        }
        self.labels.truncate(self.sides.len());
    }
}

/// The part of the arena that belongs to some of the points.
struct Stretch<'a> {
    points: &'a Arena<Node, Coord>,
    sides: &'a mut [Record],
    /// The number of its first side.
    first: usize,
}

impl Stretch<'_> {
    /// Returns a fringe.
    fn triangulate(&mut self, entries: &[Entry]) -> Side {
        if entries.len() <= 3 {
            return self.leaf(entries);
        }
        let (left, right) = entries.split_at(entries.len() / 2);
        let (points, first, cut) = (self.points, self.first, 6 * left.len());
        let (left_sides, right_sides) = self.sides.split_at_mut(cut);
        let hulls = join_if(
            entries.len() >= PARALLEL_FROM,
            || Stretch { points, sides: left_sides, first }.triangulate(left),
            || Stretch { points, sides: right_sides, first: first + cut }.triangulate(right),
        );
        let spare = [first + cut - 6, first + cut - 3].map(Side::new);
        self.merge(hulls.into(), right[0].is_upright, spare)
    }

    #[inline(always)]
    fn at(&mut self, side: Side) -> &mut Record {
        &mut self.sides[side.index() - self.first]
    }

    #[inline(always)]
    fn origin(&self, side: Side) -> Node {
        self.sides[side.index() - self.first].origin
    }

    #[inline(always)]
    fn point(&self, side: Side) -> Coord {
        self.points[self.origin(side)]
    }

    #[inline(always)]
    fn twin(&self, side: Side) -> Side {
        self.sides[side.index() - self.first].twin.expect("a fringe lies beyond the hull")
    }

    #[inline(always)]
    fn pair_up(&mut self, side: Side, twin: Side) {
        (self.at(side).twin, self.at(twin).twin) = (Some(twin), Some(side));
    }

    /// Puts `next` clockwise after `fringe`.
    #[inline(always)]
    fn link(&mut self, fringe: Side, next: Side) {
        (self.at(fringe.plus(1)).twin, self.at(next.plus(2)).twin) = (Some(next), Some(fringe));
    }

    #[inline(always)]
    fn set_nodes(&mut self, first: Side, nodes: [Node; 3]) {
        (0..3).for_each(|k| self.at(first.plus(k)).origin = nodes[k]);
    }

    /// Two points, or three in order along a line.
    fn leaf(&mut self, entries: &[Entry]) -> Side {
        let slots = [0, 1, 2, 3].map(|k| Triangle::new(self.first / 3 + k).root_side());
        let [a, b, c] = [0, 1, entries.len() - 1].map(|k| entries[k].node);
        let turn =
            if b == c { 0.0 } else { orient(self.points[a], self.points[b], self.points[c]) };
        let hull: &[Node] = match turn {
            0.0 if b == c => &[a, b],
            0.0 => &[a, b, c, b],
            ..0.0 => &[a, b, c],
            _ => &[a, c, b],
        };
        for (k, &node) in hull.iter().enumerate() {
            let next = if k + 1 == hull.len() { 0 } else { k + 1 };
            self.set_nodes(slots[k], [node, hull[next], nowhere()]);
            self.link(slots[k], slots[next]);
            self.pair_up(
                slots[k],
                if turn == 0.0 { slots[hull.len() - 1 - k] } else { slots[3].plus(2 - k) },
            );
        }
        if turn != 0.0 {
            self.set_nodes(slots[3], [hull[0], hull[2], hull[1]]);
        }
        slots[0]
    }

    /// The fringe that starts at the point of a hull which `is_beyond` all others.
    fn extreme(&self, mut fringe: Side, is_beyond: impl Fn(Coord, Coord) -> bool) -> Side {
        for way in [1, 2] {
            while let next = self.twin(fringe.plus(way))
                && is_beyond(self.point(next), self.point(fringe))
            {
                fringe = next;
            }
        }
        fringe
    }

    /// The fringes that start at the ends of the lower common tangent.
    fn tangent(&self, [left, right]: [Side; 2], is_upright: bool) -> [Side; 2] {
        let key = |point: Coord| if is_upright { (point.y, point.x) } else { (point.x, point.y) };
        let mut left = self.extreme(left, |a, b| key(a) > key(b));
        let mut right = self.extreme(right, |a, b| key(a) < key(b));
        loop {
            let is_below =
                |side: Side| orient(self.point(left), self.point(right), self.point(side)) < 0.0;
            if is_below(left.plus(1)) {
                left = self.twin(left.plus(1));
            } else if is_below(self.twin(right.plus(2))) {
                right = self.twin(right.plus(2));
            } else {
                return [left, right];
            }
        }
    }

    /// Zips two hulls together from the bottom up. Returns a fringe.
    ///
    /// ```text
    ///      candidates[Left]         candidates[Right]
    ///            \                       ^
    ///             \ flanks[Left]        / flanks[Right]       The flanks are fringes. That of the
    ///              v                   /                      better candidate becomes the triangle
    ///         ends[Left] <--below-- ends[Right]               above `below`.
    /// ```
    fn merge(&mut self, hulls: [Side; 2], is_upright: bool, [bottom, top]: [Side; 2]) -> Side {
        let [left, right] = self.tangent(hulls, is_upright);
        let mut flanks = [self.twin(left.plus(2)), right];
        let mut ends = [self.origin(left), self.origin(right)];
        self.set_nodes(bottom, [ends[Hand::Right], ends[Hand::Left], nowhere()]);
        self.link(self.twin(right.plus(2)), bottom);
        self.link(bottom, left);
        let mut below = bottom;
        loop {
            let base @ [from, to] = ends.map(|end| self.points[end]);
            let candidates = [
                self.candidate::<true>(&mut flanks[Hand::Left], base),
                self.candidate::<false>(&mut flanks[Hand::Right], base),
            ];
            let hand = match candidates {
                [None, None] => break,
                [Some(left), Some(right)] if !in_circle(from, to, left, right) => Hand::Left,
                [Some(_), None] => Hand::Left,
                _ => Hand::Right,
            };
            let flank = flanks[hand];
            let [base, onward, tip] = match hand {
                Hand::Left => [flank.plus(1), flank.plus(2), flank],
                Hand::Right => [flank.plus(2), flank.plus(1), flank.plus(1)],
            };
            (flanks[hand], self.at(flank.plus(2)).origin) = (self.twin(onward), ends[!hand]);
            self.pair_up(base, below);
            (ends[hand], below) = (self.origin(tip), onward);
        }
        self.set_nodes(top, [ends[Hand::Left], ends[Hand::Right], nowhere()]);
        self.pair_up(top, below);
        self.link(flanks[Hand::Left], top);
        self.link(top, flanks[Hand::Right]);
        top
    }

    /// The far end of a flank, if that is above the base. First the triangles behind the flank go,
    /// as long as the other end of the base lies in their circles. Each leaves two fringes.
    #[inline(always)]
    fn candidate<const IS_LEFT: bool>(
        &mut self,
        flank: &mut Side,
        [from, to]: [Coord; 2],
    ) -> Option<Coord> {
        let mut tip = self.point(flank.plus(usize::from(!IS_LEFT)));
        (orient(from, to, tip) > 0.0).then_some(())?;
        loop {
            let inner = self.twin(*flank);
            let apex = self.origin(inner.previous());
            if apex == nowhere() || !in_circle(from, to, tip, self.points[apex]) {
                return Some(tip);
            }
            let nodes = [self.origin(*flank), self.origin(flank.plus(1))];
            let twins = [self.twin(inner.next()), self.twin(inner.previous())];
            let freed = inner.triangle().root_side();
            let fringes = if IS_LEFT { [*flank, freed] } else { [freed, *flank] };
            self.set_nodes(fringes[0], [nodes[0], apex, nowhere()]);
            self.set_nodes(fringes[1], [apex, nodes[1], nowhere()]);
            (0..2).for_each(|k| self.pair_up(fringes[k], twins[k]));
            self.link(fringes[0], fringes[1]);
            (*flank, tip) = (freed, self.points[apex]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::tests::shapes::{Random, seeds};

    /// Lattices are full of equal points, of points in line and of points on one circle.
    #[test]
    fn no_node_lies_in_the_circle_of_a_neighbouring_triangle() {
        for seed in seeds(500) {
            let random = &mut Random::new(seed);
            let (size, squeeze) = (1 + random.below(30), [0.0, 1.0, 1.0, 1e-9][random.below(4)]);
            let points = (0..1 + random.below(200)).map(|_| random.lattice_point(size, 1.0 / 32.0));
            let points: Vec<_> = points.map(|Coord { x, y }| Coord { x, y: y * squeeze }).collect();
            let mesh = Triangulation::new(points.clone());
            assert_eq!(mesh.sides().len(), 3 * (2 * (points.len() - mesh.repeats.len()) + 1));
            for (index, &point) in points.iter().enumerate() {
                assert_eq!(mesh.point(mesh.node_of(index)), point, "seed {seed}");
            }
            for side in mesh.sides() {
                let [a, b, c] = mesh.nodes(side).map(|node| mesh.point(node));
                assert!(orient(a, b, c) > 0.0, "seed {seed}");
                if let Some(twin) = mesh.twin(side) {
                    assert_eq!(
                        (mesh.twin(twin), mesh.ends(twin)),
                        (Some(side), [b, a]),
                        "seed {seed}"
                    );
                    assert!(!in_circle(a, b, c, mesh.point(mesh.apex(twin))), "seed {seed}");
                }
            }
        }
    }
}
