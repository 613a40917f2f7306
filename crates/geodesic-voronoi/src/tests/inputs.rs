//! Small seeded inputs: generic ones, and lattice ones full of ties.

use std::f64::consts::TAU;

use geo_types::{Coord, LineString, MultiPolygon, Polygon, Rect};

use crate::Domain;
use crate::domain::tests::shapes::{Random, Room, polygon, turned};
use crate::geometry::predicates::orient;

pub struct Input {
    pub domain: Domain,
    pub sites: Vec<Coord>,
    pub offsets: Vec<f64>,
    /// Points to ask about, many of them on edges and corners.
    pub probes: Vec<Coord>,
}

impl Input {
    pub fn is_simple(&self) -> bool {
        self.domain.parts().iter().all(|mesh| mesh.is_simple())
    }
}

/// A simple polygon through the points, by uncrossing its edges two at a time.
pub fn through(mut points: Vec<Coord>) -> Polygon {
    let n = points.len();
    let crossing = |points: &[Coord]| {
        (0..n).flat_map(|i| (i + 2..n).map(move |j| (i, j))).find(|&(i, j)| {
            let [a, b, c, d] = [i, i + 1, j, (j + 1) % n].map(|k| points[k]);
            orient(a, b, c) * orient(a, b, d) < 0.0 && orient(c, d, a) * orient(c, d, b) < 0.0
        })
    };
    while let Some((i, j)) = crossing(&points) {
        points[i + 1..=j].reverse();
    }
    polygon(points)
}

/// A random polygon with random sites. With `holes`, random triangles are cut out of it.
pub fn generic(random: &mut Random, holes: bool) -> Input {
    let point = |random: &mut Random| Coord { x: random.share(), y: random.share() } * 10.0;
    let shape = through((0..3 + random.below(40)).map(|_| point(random)).collect());
    let holes: Vec<_> = (0..if holes { 1 + random.below(12) } else { 0 })
        .map(|_| {
            let (centre, size) = (point(random), 0.02 + 0.15 * random.share());
            polygon((0..3).map(|_| centre + point(random) * size)).into()
        })
        .collect();
    let Ok(domain) = Domain::with_barriers(shape, &holes) else { return generic(random, true) };
    let limit = [3, 10, 60][random.below(3)];
    let sites: Vec<_> = (0..1 + random.below(limit)).map(|_| random.point_in(&domain)).collect();
    let probes = (0..12).map(|_| random.point_in(&domain)).collect();
    Input { domain, offsets: vec![0.0; sites.len()], sites, probes }
}

/// Sites and probes on the half-lattice of a domain that is built upright or turned.
fn on_lattice(
    random: &mut Random,
    size: usize,
    build: impl Fn(f64) -> Option<Domain>,
) -> Option<Input> {
    let angle = if random.below(2) == 0 { 0.0 } else { TAU * random.share() };
    let domain = build(angle)?;
    let points = |random: &mut Random, count: usize| -> Vec<Coord> {
        let all = (0..count).map(|_| turned(random.lattice_point(size, 0.5), angle));
        all.filter(|&point| domain.contains(point)).collect()
    };
    let limit = [4, 12, 60][random.below(3)];
    let count = 1 + random.below(limit);
    let (sites, probes) = (points(random, count), points(random, 20));
    (!sites.is_empty()).then(|| Input { domain, offsets: vec![0.0; sites.len()], sites, probes })
}

/// The rings of a domain with no barriers, turned.
fn outline(domain: &Domain, angle: f64) -> MultiPolygon {
    let parts = domain.parts().iter().map(|mesh| {
        let mut rings: Vec<LineString> = mesh
            .rings()
            .map(|ring| ring.iter().map(|&p| turned(domain.frame().outward(p), angle)).collect())
            .collect();
        let area = |ring: &LineString| geo::Area::signed_area(&Polygon::new(ring.clone(), vec![]));
        rings.sort_by(|a, b| area(b).total_cmp(&area(a)));
        Polygon::new(rings.remove(0), rings)
    });
    parts.collect()
}

/// A room of unit squares. It may have pillars, rings that touch, and several parts.
pub fn tiled_room(random: &mut Random) -> Input {
    let size = 3 + random.below(6);
    let blocks = (0..1 + random.below(size * size / 3)).map(|_| {
        let corner = random.lattice_point(size - 1, 1.0);
        Rect::new(corner, corner + (1.0, 1.0).into())
    });
    let upright = Room { size, walls: Vec::new(), blocks: blocks.collect() }.domain(|point| point);
    on_lattice(random, size, |angle| Domain::new(outline(&upright, angle)).ok())
        .unwrap_or_else(|| tiled_room(random))
}

/// A polygon through lattice points, whose edges have any slope.
pub fn lattice_polygon(random: &mut Random) -> Input {
    let size = 3 + random.below(6);
    let shape =
        through((0..3 + random.below(2 * size)).map(|_| random.lattice_point(size, 1.0)).collect());
    let placed = |angle| polygon(shape.exterior().coords().map(|&point| turned(point, angle)));
    let is_valid = Domain::new(placed(0.0)).is_ok();
    on_lattice(random, size, |angle| Domain::new(placed(angle)).ok().filter(|_| is_valid))
        .unwrap_or_else(|| lattice_polygon(random))
}

/// A room with walls of no width: a simple `maze`, or walls and blocks anywhere.
pub fn walled_room(random: &mut Random, maze: bool) -> Input {
    let room = if maze { Room::maze(2 + random.below(5), random) } else { Room::cluttered(random) };
    on_lattice(random, room.size, |angle| Some(room.domain(|point| turned(point, angle))))
        .unwrap_or_else(|| walled_room(random, maze))
}

pub fn simple(random: &mut Random) -> Input {
    let input = match random.below(6) {
        0 | 1 => generic(random, false),
        2 => lattice_polygon(random),
        3 => walled_room(random, true),
        _ => std::iter::repeat_with(|| tiled_room(random)).find(Input::is_simple).unwrap(),
    };
    if input.is_simple() { input } else { simple(random) }
}

/// Any domain, and offsets for a third of them: random, or halves, which tie.
pub fn any(random: &mut Random) -> Input {
    let mut input = match random.below(6) {
        0 => generic(random, true),
        1 | 2 => tiled_room(random),
        3 | 4 => walled_room(random, false),
        _ => simple(random),
    };
    let kind = random.below(6);
    for offset in &mut input.offsets {
        *offset =
            [3.0 * random.share() - 1.0, random.below(6) as f64 / 2.0 - 1.0, 0.0][kind.min(2)];
    }
    input
}
