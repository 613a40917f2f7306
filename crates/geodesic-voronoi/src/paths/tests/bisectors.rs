use geo_types::{Coord, Rect};

use super::oracle::Oracle;
use super::routes::with_tiny_blocks;
use crate::domain::tests::shapes::{Random, Room, polygon, seeds, slivers, star, turned};
use crate::geometry::ends::{nearest_point, span};
use crate::{BisectorError, Domain};

const CLOSE: f64 = 1e-10;

/// Checks the bisector of the first two sites, and the vertex of all three. Says if there is one.
fn check(
    domain: &Domain,
    distance: impl Fn(Coord, Coord) -> f64,
    sites: [Coord; 3],
    seed: u64,
) -> bool {
    let [a, b, c] = sites;
    let case = format!("seed {seed}, {sites:?}");
    let arcs = domain.bisector(a, b).unwrap();
    let ends = [arcs[0].start(), arcs[arcs.len() - 1].end()];
    assert_eq!(domain.bisector_ends(a, b), Ok(Some(ends)), "{case}");
    assert!(ends.iter().all(|&end| from_boundary(domain, end) < CLOSE), "{case}");
    assert!(arcs.windows(2).all(|pair| pair[0].end() == pair[1].start()), "{case}");

    let mut lags = Vec::new();
    for arc in &arcs {
        // The ends are left to the arc's own formula: on a barrier the other side may be nearer.
        for share in [0.0, 0.01, 0.5, 0.99, 1.0] {
            let point = arc.point_at(share);
            let [left, right] =
                [0, 1].map(|k| arc.anchor_distances()[k] + span(arc.anchors()[k], point));
            assert!((left - right).abs() < CLOSE, "{case}: {arc:?} at {share}");
            if 0.0 < share && share < 1.0 && domain.locate(domain.frame().inward(point)).len() < 2 {
                let errors = [a, b].map(|site| (distance(site, point) - left).abs());
                assert!(errors[0].max(errors[1]) < CLOSE, "{case}: {arc:?} at {share}");
                lags.push(distance(c, point) - left);
            }
        }
        let ([left, right], way) = (arc.anchors(), arc.end() - arc.start());
        assert!((right - left).x * way.y - (right - left).y * way.x > -CLOSE, "{case}: backwards");
    }

    let vertex = domain.voronoi_vertex(a, b, c).unwrap();
    // Rounding decides whether a vertex on the boundary is there. For any other, order must not.
    if let (Some(only), None) | (None, Some(only)) =
        (vertex, domain.voronoi_vertex(c, b, a).unwrap())
    {
        assert!(from_boundary(domain, only) < CLOSE, "{case}");
    }
    let changes_hands = lags.iter().any(|&lag| lag < -CLOSE) && lags.iter().any(|&lag| lag > CLOSE);
    assert!(vertex.is_some() || !changes_hands, "{case}: a vertex is missing");
    if let Some(vertex) = vertex.filter(|&v| domain.locate(domain.frame().inward(v)).len() < 2) {
        let [x, y, z] = sites.map(|site| distance(site, vertex));
        assert!((x - y).abs().max((x - z).abs()) < CLOSE, "{case}: {vertex:?} {x} {y} {z}");
    }
    vertex.is_some()
}

fn from_boundary(domain: &Domain, point: Coord) -> f64 {
    let (mesh, point) = (&domain.parts().raw[0], domain.frame().inward(point));
    let wall = |corner| [corner, mesh.next_corner(corner)].map(|end| mesh.corner(end));
    let walls = mesh.corners.keys().map(wall);
    walls.map(|wall| span(nearest_point(wall, point), point)).fold(f64::INFINITY, f64::min)
}

#[test]
fn mazes_upright_and_turned_agree_with_the_oracle() {
    let mut vertices = 0;
    for seed in seeds(80) {
        let random = &mut Random::new(seed);
        let room = Room::maze(3 + random.below(4), random);
        let angle = if seed % 2 == 0 { 0.0 } else { 7.0 * random.share() };
        let domain = with_tiny_blocks(room.domain(|point| turned(point, angle)));
        let oracle = Oracle::new(&domain);
        for _ in 0..10 {
            let sites @ [a, b, c] =
                [(); 3].map(|()| turned(random.lattice_point(room.size, 0.5), angle));
            match domain.voronoi_vertex(a, b, c) {
                Err(error) => assert!(matches!(error, BisectorError::OnBothSides { .. })),
                Ok(vertex) if a == b || b == c || a == c => assert_eq!(vertex, None),
                Ok(_) => {
                    vertices += usize::from(check(
                        &domain,
                        |p, q| oracle.distance(p, q).unwrap(),
                        sites,
                        seed,
                    ))
                }
            }
        }
    }
    assert!(vertices > 80);
}

/// Just off a tie at a corner, a hyperbola is all but a ray.
#[test]
fn near_ties_agree_with_the_distances() {
    // In room 690 both sites and two corners lie on one line, and the far corner all but ties.
    for seed in seeds(50).chain([690]) {
        let random = &mut Random::new(seed);
        let room = Room::maze(3 + random.below(3), random);
        let angle = 7.0 * random.share();
        let domain = room.domain(|point| turned(point, angle));
        let noise = 10_f64.powf(-6.0 - 9.0 * random.share());
        for _ in 0..10 {
            let cells @ [a, b, c] = [(); 3].map(|()| random.lattice_point(room.size - 1, 1.0));
            let mut middle = || 0.5 + noise * random.share();
            let sites = cells.map(|cell| turned(cell + (middle(), middle()).into(), angle));
            if a != b && b != c && a != c {
                check(&domain, |p, q| domain.distance(p, q).unwrap(), sites, seed);
            }
        }
    }
}

#[test]
fn stars_agree_with_the_oracle() {
    for seed in seeds(15) {
        let random = &mut Random::new(seed);
        let domain = Domain::new(star(40, random)).unwrap();
        let oracle = Oracle::new(&domain);
        for _ in 0..10 {
            let sites = [(); 3].map(|()| random.point_in(&domain));
            check(&domain, |p, q| oracle.distance(p, q).unwrap(), sites, seed);
        }
    }
}

/// Two round piers, about which both sites' paths wrap while the bisector runs on between them.
fn piers(n: usize) -> Domain {
    let pier = |x: f64| {
        let angles = (0..n).map(move |k| 0.1 + 6.0 * k as f64 / n as f64);
        let bulb = angles.map(move |angle| turned((0.0, -1.0).into(), -angle) + (x, 0.0).into());
        [(x - 0.1, -4.0).into()].into_iter().chain(bulb).chain([(x + 0.2, -4.0).into()])
    };
    let hall = [(9.0, -4.0), (9.0, 30.0), (-9.0, 30.0), (-9.0, -4.0)].map(Coord::from);
    Domain::new(polygon(pier(-1.5).chain(pier(1.5)).chain(hall))).unwrap()
}

#[test]
fn long_funnels_agree_with_the_distances() {
    let smooth = slivers(600).map(|shape| Domain::new(shape).unwrap());
    for domain in smooth.into_iter().chain([piers(20), piers(200)]) {
        for seed in seeds(20) {
            let random = &mut Random::new(seed);
            let sites = [(); 3].map(|()| random.point_in(&domain));
            check(&domain, |p, q| domain.distance(p, q).unwrap(), sites, seed);
        }
    }
}

#[test]
fn sites_side_by_side_have_a_sharp_bisector() {
    let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 4.0))).unwrap();
    let step = 4.0 * f64::EPSILON;
    let [a, b, c] = [(1.0, 2.0), (1.0 + step, 2.0 + step), (3.0, 2.0)].map(Coord::from);
    let [start, end] = room.bisector_ends(a, b).unwrap().unwrap();
    assert!(span(start, (3.0, 0.0).into()) < 1e-14 && span(end, (0.0, 3.0).into()) < 1e-14);
    assert!(span(room.voronoi_vertex(a, b, c).unwrap().unwrap(), (2.0, 1.0).into()) < 1e-13);
}
