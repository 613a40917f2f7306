//! The Delaunay triangulation of the input points, by Bowyer and Watson's insertion.

use geo_types::Coord;

use super::{Node, Record, Triangulation};
use crate::geometry::predicates::{in_circle, orient};
use crate::geometry::{Bounds, along_hilbert_curve, in_random_rounds};
use crate::handle::{Arena, Handle, filled};
use crate::mesh::Side;

/// The hole that a new node opens: the triangles whose circumcircles contain it.
#[derive(Default)]
struct Cavity {
    /// Sides that face the hole from outside, each with the node at which it starts.
    outline: Vec<Record>,
    /// The first sides of triangles that may be written over.
    free: Vec<Side>,
}

impl Triangulation {
    /// Triangulates `points`, whose indices become the nodes. There are no walls yet.
    pub fn new(mut points: Vec<Coord>) -> Self {
        let order = in_random_rounds(&along_hilbert_curve(&points), 2);
        let enclosure = Node::new(points.len());
        let far = 8.0 * Bounds::around(points.iter().copied()).largest_coordinate().max(1.0);
        points.extend([(-far, -far), (far, -far), (0.0, far)].map(Coord::from));
        let mut sides = Arena::with_capacity(6 * points.len());
        sides.extend((0..3).map(|k| Record { origin: enclosure.plus(k), twin: None }));
        let (labels, spokes, repeats) = Default::default();
        let mut this = Self { points: points.into(), sides, labels, spokes, enclosure, repeats };

        let (mut cavity, mut near) = (Cavity::default(), Side::new(0));
        for node in order.into_iter().map(|index| Node::new(index as usize)) {
            let point = this.point(node);
            near = this.walk(near, point);
            match this.nodes(near).into_iter().find(|&other| this.point(other) == point) {
                Some(same) => this.repeats.push((node, same)),
                None => near = this.insert(node, near, &mut cavity),
            }
        }
        this.repeats.sort_unstable();
        this.labels = filled(None, this.sides.len());
        this.spokes = filled(None, this.points.len());
        for (side, record) in this.sides.iter_enumerated() {
            this.spokes[record.origin] = Some(side);
        }
        this
    }

    /// A side of a triangle that contains `point`. Such a walk cannot circle in a Delaunay mesh.
    fn walk(&self, mut side: Side, point: Coord) -> Side {
        let [mut a, mut b] = self.ends(side);
        if orient(a, b, point) < 0.0 {
            (side, a, b) = (self.across(side), b, a);
        }
        loop {
            let apex = self.point(self.apex(side));
            if orient(b, apex, point) < 0.0 {
                (side, a) = (self.across(side.next()), apex);
            } else if orient(apex, a, point) < 0.0 {
                (side, b) = (self.across(side.previous()), apex);
            } else {
                return side;
            }
        }
    }

    /// Digs the cavity counterclockwise from the triangle of `start`, and fills it with a fan in
    /// the same pass. Returns a side that starts at `node`.
    fn insert(&mut self, node: Node, start: Side, Cavity { outline, free }: &mut Cavity) -> Side {
        let (point, fresh) = (self.point(node), self.sides.next_key());
        self.sides.extend([Record { origin: node, twin: None }; 6]);
        free.extend([fresh, fresh.plus(3), start.triangle().root_side()]);
        let facing = |side: Side| Record { origin: self.destination(side), twin: self.twin(side) };
        outline.extend([facing(start.previous()), facing(start.next())]);

        let (mut from, mut edge) = (self.origin(start), facing(start));
        let (mut first_spoke, mut last_spoke) = (start, None);
        loop {
            let Record { origin: to, twin: outer } = edge;
            if let Some(outer) = outer {
                let beyond = self.sides[outer.previous()];
                if in_circle(self.point(to), self.point(from), self.point(beyond.origin), point) {
                    free.push(outer.triangle().root_side());
                    outline.push(Record { origin: to, twin: beyond.twin });
                    edge = Record { origin: beyond.origin, twin: self.twin(outer.next()) };
                    continue;
                }
            }
            let base = free.pop().expect("a fan has two more triangles than its cavity");
            self.sides.raw[base.index()..base.index() + 3].copy_from_slice(&[
                Record { origin: from, twin: outer },
                Record { origin: to, twin: None },
                Record { origin: node, twin: last_spoke },
            ]);
            if let Some(outer) = outer {
                self.sides[outer].twin = Some(base);
            }
            match last_spoke {
                Some(spoke) => self.sides[spoke].twin = Some(base.plus(2)),
                None => first_spoke = base.plus(2),
            }
            (from, last_spoke) = (to, Some(base.plus(1)));
            let Some(next) = outline.pop() else { break };
            edge = next;
        }
        self.pair_up(first_spoke, last_spoke);
        first_spoke
    }
}
