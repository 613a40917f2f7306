//! Seeded shapes, each hard in its own way.

use std::f64::consts::TAU;

use geo_types::{Coord, Geometry, Line, Polygon, Rect};

use crate::domain::Domain;
use crate::geometry::scramble;

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(scramble(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(1);
        (scramble(self.0) % limit as u64) as usize
    }

    pub fn share(&mut self) -> f64 {
        self.below(1 << 53) as f64 / (1_u64 << 53) as f64
    }

    /// A point of the lattice with the given step in the square from 0 to `size`.
    pub fn lattice_point(&mut self, size: usize, step: f64) -> Coord {
        let steps = (size as f64 / step) as usize + 1;
        Coord { x: self.below(steps) as f64, y: self.below(steps) as f64 } * step
    }

    /// A point in a random triangle, up to rounding.
    pub fn point_in(&mut self, domain: &Domain) -> Coord {
        let mesh = &domain.parts().raw[self.below(domain.parts().len())];
        let triangle = crate::mesh::Triangle::from(self.below(mesh.triangle_count()));
        let [a, b, c] = mesh.points(triangle);
        let on_side = b + (c - b) * self.share();
        domain.frame().outward(a + (on_side - a) * self.share().sqrt())
    }
}

/// The seeds of a property test. `GVD_SOAK=100` makes them 100 times as many.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("GVD_SOAK").map_or(1, |factor| factor.parse().unwrap())
}

pub fn turned(point: Coord, angle: f64) -> Coord {
    let (sin, cos) = angle.sin_cos();
    Coord { x: point.x * cos - point.y * sin, y: point.x * sin + point.y * cos }
}

pub fn polygon(ring: impl IntoIterator<Item = Coord>) -> Polygon {
    Polygon::new(ring.into_iter().collect(), vec![])
}

fn polar(radius: f64, angle: f64) -> Coord {
    turned(Coord { x: radius, y: 0.0 }, angle)
}

pub fn star(n: usize, random: &mut Random) -> Polygon {
    polygon((0..n).map(|k| polar(1.0 + random.below(100) as f64, TAU * k as f64 / n as f64)))
}

/// Slanted, so that the boxes of its slivers overlap.
pub fn ellipse(n: usize) -> Polygon {
    let circle = (0..n).map(|k| polar(1.0, TAU * k as f64 / n as f64));
    polygon(circle.map(|p| turned(Coord { x: 10.0 * p.x, y: 6.0 * p.y }, 0.7)))
}

fn corridor(n: usize, bank: impl Fn(f64, f64) -> Coord) -> Polygon {
    let shares = (0..n / 2).map(|k| k as f64 / (n / 2 - 1) as f64);
    polygon(shares.clone().map(|s| bank(s, 0.0)).chain(shares.rev().map(|s| bank(s, 1.0))))
}

pub fn river(n: usize) -> Polygon {
    corridor(n, |s, bank| Coord { x: 20.0 * s, y: 2.5 * (12.5 * s).sin() + 3.0 * bank })
}

pub fn spiral(n: usize) -> Polygon {
    corridor(n, |s, bank| polar(1.0 + 3.0 * s + 0.6 * bank, 3.0 * TAU * s))
}

pub fn comb(n: usize, angle: f64, random: &mut Random) -> Polygon {
    let width = (n / 4) as f64;
    let mut ring = vec![Coord { x: width, y: -width }, Coord { x: -1.0, y: -width }];
    for left in (0..n / 4).map(|tooth| tooth as f64) {
        let top = 1.0 + random.below(n / 8) as f64;
        let tooth = [(left, 0.0), (left, top), (left + 0.5, top), (left + 0.5, 0.0)];
        ring.extend(tooth.map(Coord::from));
    }
    polygon(ring.into_iter().map(|point| turned(point, angle)))
}

/// The shapes whose triangles are slivers.
pub fn slivers(n: usize) -> [Polygon; 5] {
    let random = &mut Random::new(0);
    [ellipse(n), river(n), spiral(n), comb(n, 0.0, random), comb(n, 0.6, random)]
}

/// A square room with walls and blocks between lattice points, in and around it.
pub struct Room {
    pub size: usize,
    pub walls: Vec<[Coord; 2]>,
    pub blocks: Vec<Rect>,
}

impl Room {
    pub fn cluttered(random: &mut Random) -> Self {
        let size = 3 + random.below(5);
        let (walls, blocks) = (1 + random.below(9), random.below(4));
        let point = |random: &mut Random| random.lattice_point(size + 2, 1.0) - (1.0, 1.0).into();
        let walls = (0..walls).map(|_| match (point(random), point(random), random.below(3)) {
            (a, b, 0) => [a, Coord { x: a.x, y: b.y }],
            (a, b, 1) => [a, Coord { x: b.x, y: a.y }],
            (a, b, _) => [a, b],
        });
        let walls = walls.collect();
        let blocks = (0..blocks).map(|_| {
            let corner = point(random);
            Rect::new(corner, corner + (1.0 + random.below(2) as f64, 1.0).into())
        });
        Self { size, walls, blocks: blocks.collect() }
    }

    /// One simple polygon: each wall grows from the boundary or another wall to a free point.
    pub fn maze(size: usize, random: &mut Random) -> Self {
        let on_boundary = |p: Coord| [p.x, p.y].iter().any(|&v| v <= 0.0 || v >= size as f64);
        let (mut walls, mut taken) = (Vec::new(), Vec::new());
        for _ in 0..random.below(3 * size * size) {
            let tip = random.lattice_point(size, 1.0);
            let root = tip + [(1., 0.), (0., 1.), (-1., 0.), (0., -1.)][random.below(4)].into();
            let is_wall = |point: Coord| on_boundary(point) || taken.contains(&point);
            if is_wall(root) && !is_wall(tip) {
                walls.push([root, tip]);
                taken.push(tip);
            }
        }
        Self { size, walls, blocks: Vec::new() }
    }

    pub fn domain(&self, place: impl Fn(Coord) -> Coord) -> Domain {
        let placed =
            |rect: &Rect| polygon(rect.to_polygon().exterior().coords().map(|&p| place(p)));
        let walls = self.walls.iter().map(|&[a, b]| Line::new(place(a), place(b)).into());
        let barriers: Vec<Geometry> =
            walls.chain(self.blocks.iter().map(|block| placed(block).into())).collect();
        let floor = Rect::new((0.0, 0.0), (self.size as f64, self.size as f64));
        Domain::with_barriers(placed(&floor), &barriers).unwrap()
    }
}
