use geo_types::Coord;

use super::oracle::Oracle;
use crate::Domain;
use crate::domain::tests::shapes::{Random, Room, seeds, slivers, star, turned};
use crate::geometry::ends::span;
use crate::geometry::predicates::{dot, orient};
use crate::routers::Router;
use crate::routers::budget::Budget;
use crate::routers::holes::Searcher;
use crate::routers::place::Place;
use crate::routers::simple::Hierarchy;

/// Makes nearly every diagonal a cut, so that even a small polygon uses hourglasses.
pub fn with_tiny_blocks(domain: Domain) -> Domain {
    for (part, mesh) in domain.parts().iter_enumerated() {
        if mesh.is_simple() {
            domain.router_or(part, || Router::Simple(Hierarchy::with_blocks(mesh, 2)));
        }
    }
    domain
}

/// The distance is the oracle's, and the path has that length and no leg that leaves the domain.
fn check(domain: &Domain, oracle: &Oracle, [a, b]: [Coord; 2], seed: u64) {
    let agree = |found: Option<f64>, expected: Option<f64>| {
        let close = found.zip(expected).is_some_and(|(x, y)| (x - y).abs() < 1e-11);
        assert!(close || found == expected, "seed {seed}, {a:?} {b:?}: {found:?} {expected:?}");
    };
    let (expected, path) = (oracle.distance(a, b), domain.path(a, b));
    agree(domain.distance(a, b), expected);
    agree(path.as_ref().map(|path| path.lines().map(|l| span(l.start, l.end)).sum()), expected);
    if let Some(path) = path {
        assert_eq!([path.0[0], path.0[path.0.len() - 1]], [a, b]);
        path.lines()
            .for_each(|l| agree(Some(span(l.start, l.end)), oracle.distance(l.start, l.end)));
    }
}

/// The same for the answer that takes over from a long search.
fn check_diagram(domain: &Domain, oracle: &Oracle, ends: [Coord; 2], seed: u64) {
    let Some(expected) = oracle.distance(ends[0], ends[1]) else { return };
    let mut points = Vec::new();
    let length = domain.read_off_diagram(ends, Some(&mut points)).unwrap().unwrap();
    let points: Vec<_> = points.into_iter().map(|point| domain.frame().outward(point)).collect();
    let legs: f64 = points.windows(2).map(|leg| oracle.distance(leg[0], leg[1]).unwrap()).sum();
    for found in [length * domain.frame().scale(), legs] {
        assert!((found - expected).abs() < 1e-11, "seed {seed}, {ends:?}: {found} {expected}");
    }
}

fn check_rooms(count: u64, room: impl Fn(&mut Random) -> Room) {
    for seed in seeds(count) {
        let random = &mut Random::new(seed);
        let room = room(random);
        let angle = if seed % 2 == 0 { 0.0 } else { 7.0 * random.share() };
        let domain = room.domain(|point| turned(point, angle));
        let domain = if seed % 8 < 6 { with_tiny_blocks(domain) } else { domain };
        let oracle = Oracle::new(&domain);
        for round in 0..20 {
            let ends = [(); 2].map(|()| turned(random.lattice_point(room.size, 0.5), angle));
            check(&domain, &oracle, ends, seed);
            if round == 0 {
                check_diagram(&domain, &oracle, ends, seed);
            }
        }
    }
}

#[test]
fn mazes_upright_and_turned_agree_with_the_oracle() {
    check_rooms(300, |random| Room::maze(3 + random.below(5), random));
}

#[test]
fn cluttered_rooms_upright_and_turned_agree_with_the_oracle() {
    check_rooms(500, Room::cluttered);
}

#[test]
fn mazes_with_loops_agree_with_the_oracle() {
    check_rooms(200, |random| {
        let mut room = Room::maze(4 + random.below(4), random);
        room.walls.retain(|_| random.below(4) > 0);
        room
    });
}

#[test]
fn stars_and_smooth_shapes_agree_with_the_oracle() {
    for seed in seeds(40) {
        let random = &mut Random::new(seed);
        let smooth = slivers(100).into_iter().nth(seed as usize % 8);
        let shape = smooth.unwrap_or_else(|| star(60, random));
        let domain = with_tiny_blocks(Domain::new(shape).unwrap());
        let oracle = Oracle::new(&domain);
        for _ in 0..40 {
            check(&domain, &oracle, [random.point_in(&domain), random.point_in(&domain)], seed);
        }
    }
}

/// Hourglasses and the plain funnel walk give the very same bends. The search ranks routes by
/// rounded lengths, so it may keep a bend that changes the length by less than that.
#[test]
fn all_three_methods_agree_on_large_polygons() {
    let mazes = seeds(6).map(|seed| Room::maze(30, &mut Random::new(seed)).domain(|point| point));
    for domain in slivers(3000).map(|shape| Domain::new(shape).unwrap()).into_iter().chain(mazes) {
        let (mesh, random) = (&domain.parts().raw[0], &mut Random::new(3));
        let (fine, whole) =
            (Hierarchy::with_blocks(mesh, 5), Hierarchy::with_blocks(mesh, 1 << 20));
        let searcher = Searcher::new(mesh);
        for round in 0..100 {
            let [from, to] = [round % 2, round % 3].map(|kind| {
                let point = match kind {
                    0 => mesh.corners.raw[random.below(mesh.corners.len())],
                    _ => domain.frame().inward(random.point_in(&domain)),
                };
                Place::new(mesh, domain.locate(point)[0].triangle, point, domain.slack())
            });
            let mut paths = [(); 2].map(|()| Vec::new());
            let length = fine.route(mesh, from, to, Some(&mut paths[0]));
            assert_eq!(length, whole.route(mesh, from, to, Some(&mut paths[1])));
            let searched = searcher.route(mesh, [from, to], None, &mut Budget::endless(mesh));
            assert!((length - searched.unwrap()).abs() < 1e-14);
            assert_eq!(length, fine.distance(mesh, from, to).high);
            assert_eq!(paths[0], paths[1]);
            let is_straight = |p: &[Coord]| {
                orient(p[0], p[1], p[2]) == 0.0 && dot(p[1] - p[0], p[2] - p[1]) > 0.0
            };
            assert!(!paths[0].windows(3).any(is_straight));
        }
    }
}
