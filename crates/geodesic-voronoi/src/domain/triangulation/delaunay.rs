//! The Delaunay triangulation of the input points, by Bowyer and Watson's insertion.

use geo_types::Coord;

use super::{Side, Triangulation};
use crate::domain::bounds::Bounds;
use crate::domain::mesh::{NONE, next_side, previous_side};
use crate::domain::order::{along_hilbert_curve, in_random_rounds};
use crate::domain::predicates::{in_circle, orient};

/// The hole that a new vertex opens: the triangles whose circumcircles contain it.
#[derive(Default)]
struct Cavity {
    /// Sides that face the hole from outside, each with the vertex at which it starts.
    rim: Vec<Side>,
    /// The first sides of triangles that may be written over.
    free: Vec<u32>,
}

impl Triangulation {
    /// Triangulates `points`, whose indices become the vertices. There are no walls yet.
    pub fn new(mut points: Vec<Coord>) -> Self {
        let order = in_random_rounds(&along_hilbert_curve(&points), 2);
        let enclosure = points.len() as u32;
        let far = 8.0 * Bounds::around(points.iter().copied()).largest_coordinate().max(1.0);
        points.extend([(-far, -far), (far, -far), (0.0, far)].map(Coord::from));
        let mut sides = Vec::with_capacity(6 * points.len());
        sides.extend((0..3).map(|k| Side { origin: enclosure + k, twin: NONE }));
        let (labels, spokes, repeats) = Default::default();
        let mut this = Self { points, sides, labels, spokes, enclosure, repeats };

        let (mut cavity, mut near) = (Cavity::default(), 0);
        for vertex in order {
            let point = this.point(vertex);
            near = this.walk(near, point);
            let corners = [near, next_side(near), previous_side(near)].map(|s| this.origin(s));
            match corners.into_iter().find(|&corner| this.point(corner) == point) {
                Some(same) => this.repeats.push((vertex, same)),
                None => near = this.insert(vertex, near, &mut cavity),
            }
        }
        this.repeats.sort_unstable();
        this.labels = vec![NONE; this.sides.len()];
        this.spokes = vec![NONE; this.points.len()];
        for (index, side) in this.sides.iter().enumerate() {
            this.spokes[side.origin as usize] = index as u32;
        }
        this
    }

    /// A side of a triangle that contains `point`. Such a walk cannot circle in a Delaunay mesh.
    fn walk(&self, mut side: u32, point: Coord) -> u32 {
        let [mut a, mut b] = self.ends(side);
        if orient(a, b, point) < 0.0 {
            (side, a, b) = (self.twin(side), b, a);
        }
        loop {
            let apex = self.point(self.apex(side));
            if orient(b, apex, point) < 0.0 {
                (side, a) = (self.twin(next_side(side)), apex);
            } else if orient(apex, a, point) < 0.0 {
                (side, b) = (self.twin(previous_side(side)), apex);
            } else {
                return side;
            }
        }
    }

    /// Digs the cavity counterclockwise from the triangle of `start`, and fills it with a fan in
    /// the same pass. Returns a side that starts at `vertex`.
    fn insert(&mut self, vertex: u32, start: u32, Cavity { rim, free }: &mut Cavity) -> u32 {
        let point = self.point(vertex);
        let fresh = self.side_count();
        self.sides.extend([Side { origin: NONE, twin: NONE }; 6]);
        free.extend([fresh, fresh + 3, start - start % 3]);
        let facing = |this: &Self, s: u32| Side { origin: this.destination(s), twin: this.twin(s) };
        rim.extend([facing(self, previous_side(start)), facing(self, next_side(start))]);

        let (mut from, mut edge) = (self.origin(start), facing(self, start));
        let (mut first_spoke, mut last_spoke) = (NONE, NONE);
        loop {
            let Side { origin: to, twin: outer } = edge;
            if outer != NONE {
                let beyond = self.sides[previous_side(outer) as usize];
                if in_circle(self.point(to), self.point(from), self.point(beyond.origin), point) {
                    free.push(outer - outer % 3);
                    rim.push(Side { origin: to, twin: beyond.twin });
                    edge = Side { origin: beyond.origin, twin: self.twin(next_side(outer)) };
                    continue;
                }
            }
            let base = free.pop().expect("a fan has two more triangles than its cavity");
            self.sides[base as usize..base as usize + 3].copy_from_slice(&[
                Side { origin: from, twin: outer },
                Side { origin: to, twin: NONE },
                Side { origin: vertex, twin: last_spoke },
            ]);
            if outer != NONE {
                self.sides[outer as usize].twin = base;
            }
            if last_spoke == NONE {
                first_spoke = base + 2;
            } else {
                self.sides[last_spoke as usize].twin = base + 2;
            }
            (from, last_spoke) = (to, base + 1);
            match rim.pop() {
                Some(next) => edge = next,
                None => break,
            }
        }
        self.link(first_spoke, last_spoke);
        first_spoke
    }
}
