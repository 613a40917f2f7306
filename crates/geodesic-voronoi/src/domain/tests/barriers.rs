use geo_types::{Coord, Geometry, Line, Rect, wkt};

use super::check::check_domain;
use super::shapes::{Random, Room, seeds, star, turned};
use crate::domain::{Domain, Wall};

/// What rounding must not change: the corners and loops of each part.
fn layout(domain: &Domain) -> Vec<(usize, usize)> {
    let parts = domain.parts().iter();
    let mut parts: Vec<_> =
        parts.map(|mesh| (mesh.corners.len(), mesh.loop_starts.len())).collect();
    parts.sort_unstable();
    parts
}

#[test]
fn a_turned_room_has_the_layout_of_the_upright_one() {
    for seed in seeds(1500) {
        let random = &mut Random::new(seed);
        let room = Room::cluttered(random);
        let angle = 7.0 * random.share();
        let offset = Coord { x: 5e5, y: 4e6 } * (seed % 2) as f64;
        let place = |point| turned(point, angle) + offset;
        let (upright, slanted) = (room.domain(|point| point), room.domain(place));
        check_domain(&upright);
        check_domain(&slanted);
        assert_eq!(layout(&upright), layout(&slanted), "seed {seed}");
        assert!((upright.area() - slanted.area()).abs() < 1e-7, "seed {seed}");
        let sides = |domain: &Domain, point| domain.locate(domain.frame().inward(point)).len();
        for point in (0..30).map(|_| random.lattice_point(room.size, 0.5)) {
            assert_eq!(sides(&upright, point), sides(&slanted, place(point)), "seed {seed}");
        }
    }
}

#[test]
fn blocks_take_their_area_and_walls_none() {
    for seed in seeds(300) {
        let room = Room::cluttered(&mut Random::new(seed));
        let cells = (0..room.size.pow(2)).map(|k| [k / room.size, k % room.size].map(|v| v as f64));
        let covers = |block: &Rect, [x, y]: [f64; 2]| {
            (block.min().x..block.max().x).contains(&x) && block.min().y == y
        };
        let free = cells.filter(|&cell| !room.blocks.iter().any(|block| covers(block, cell)));
        assert!((room.domain(|p| p).area() - free.count() as f64).abs() < 1e-12, "seed {seed}");
    }
}

#[test]
fn crossing_walls_seal_four_rooms() {
    let walls = wkt!(MULTILINESTRING((-1e9 1., 1e9 1.), (1. 0., 1. 2.)));
    let domain = Domain::with_barriers(Rect::new((0., 0.), (2., 2.)), &[walls.into()]).unwrap();
    assert_eq!(layout(&domain), [(4, 2); 4]);
    let sides = |x, y| domain.locate(domain.frame().inward(Coord { x, y })).len();
    assert_eq!([sides(1., 1.), sides(0.5, 1.), sides(0., 1.), sides(0.5, 0.5)], [4, 2, 2, 1]);
    for part in domain.parts().keys() {
        assert_eq!(
            domain.parts()[part]
                .corners
                .keys()
                .filter_map(|corner| domain.opposite_wall(Wall { part, corner }))
                .count(),
            2
        );
    }
}

/// Walls that miss a common point, or each other, by about the distance at which they snap.
#[test]
fn bundles_of_nearly_equal_walls_settle() {
    for seed in seeds(400) {
        let random = &mut Random::new(seed);
        let noise = 64.0 * f64::EPSILON * 10_f64.powf(4.0 * random.share());
        let spread = [7.0, 1e-3, 1e-12][seed as usize % 3];
        let walls = (0..2 + random.below(12)).map(|_| {
            let way = turned((40.0, 0.0).into(), 1.0 + spread * random.share());
            let mut miss = || Coord { x: random.share(), y: random.share() } * noise;
            Line::new(way + miss(), miss() - way * (seed % 5) as f64 / 2.0).into()
        });
        let walls: Vec<Geometry> = walls.collect();
        let shape = star(12, random);
        let domain = Domain::with_barriers(shape.clone(), &walls);
        let domain = domain.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        check_domain(&domain);
        assert!((domain.area() - Domain::new(shape).unwrap().area()).abs() < 1e-8);
    }
}
