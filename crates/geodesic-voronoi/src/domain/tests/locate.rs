use std::collections::HashSet;

use geo_types::{Coord, Geometry, Line, Rect};

use super::shapes::{Random, Room, comb, seeds, slivers, star, turned};
use crate::domain::locate::{Nearest, Stacks, Strips, WallStacks};
use crate::domain::{Domain, Location, Wall};

fn holds(domain: &Domain, Location { part, triangle }: Location, point: Coord) -> bool {
    domain.parts()[part].holds(triangle, point)
}

#[test]
fn boxes_and_stacks_agree_with_a_scan() {
    for seed in seeds(400) {
        let random = &mut Random::new(seed);
        let domain = match seed % 2 {
            0 => Room::cluttered(random).domain(|point| point),
            _ => Domain::new(star(3 + random.below(200), random)).unwrap(),
        };
        let (meshes, stacks) = (domain.parts(), Stacks::new(domain.parts()));
        let all = meshes.iter_enumerated().flat_map(|(part, mesh)| {
            mesh.triangles().map(move |triangle| Location { part, triangle })
        });
        let lattice = (0..60).map(|_| domain.frame().inward(random.lattice_point(8, 0.5)));
        for point in lattice.chain(meshes.raw[0].corners.iter().copied()) {
            let inside = all.clone().any(|location| holds(&domain, location, point));
            for (found, _) in [stacks.find(meshes, point), domain.0.locator.find(meshes, point)] {
                let found = found.map(|location| holds(&domain, location, point));
                assert_eq!(found, inside.then_some(true), "seed {seed}");
            }
        }
    }
}

#[test]
fn searches_among_slivers_become_short() {
    for shape in slivers(40_000) {
        let (domain, random) = (Domain::new(shape).unwrap(), &mut Random::new(1));
        let mut search = || {
            let point = domain.frame().inward(random.point_in(&domain));
            let (found, work) = domain.0.locator.find(domain.parts(), point);
            assert!(holds(&domain, found.unwrap(), point));
            work
        };
        let early: usize = (0..10).map(|_| search()).sum();
        assert!(early < 10 * 40_000 && domain.0.locator.has_only_boxes());
        let all: usize = (0..10_000).map(|_| search()).sum();
        assert!(all < 10_000 * 512, "{all} tests");
    }
}

/// A point of the frame that is up to `off` from a corner or from a point on a wall.
fn by_a_wall(domain: &Domain, off: f64, random: &mut Random) -> Coord {
    let mesh = &domain.parts().raw[random.below(domain.parts().len())];
    let corner = random.below(mesh.corners.len()).into();
    let [from, to] = [corner, mesh.next_corner(corner)].map(|corner| mesh.corner(corner));
    let share = if random.below(3) == 0 { 0.0 } else { random.share() };
    from + (to - from) * share + turned((off * random.share(), 0.0).into(), 7.0 * random.share())
}

/// Slanted walls in a room, `gap` apart.
fn hatching(count: usize, gap: f64) -> Domain {
    let wall = |x: f64| Line::new((x, 0.0), (x + 1.0, 0.9)).into();
    let walls: Vec<Geometry> = (0..count).map(|k| wall(k as f64 * gap)).collect();
    Domain::with_barriers(Rect::new((-1.0, -1.0), (3.0, 3.0)), &walls).unwrap()
}

#[test]
fn all_searches_for_the_nearest_wall_agree_with_a_scan() {
    for seed in seeds(120) {
        let random = &mut Random::new(seed);
        let angle = [0.0, 7.0 * random.share()][random.below(2)];
        let domain = match seed % 4 {
            0 => Room::cluttered(random).domain(|point| turned(point, angle)),
            1 => Domain::new(comb(200, angle, random)).unwrap(),
            2 => hatching(30, 2e-13),
            _ => Domain::new(star(3 + random.below(200), random)).unwrap(),
        };
        let (parts, slack) = (&domain.0.parts, domain.slack());
        let (stacks, strips) = (WallStacks::new(parts), Strips::new(parts));
        for off in [0.0, 2.0 * slack, 2.0 * slack, 0.1, 1e20].repeat(10) {
            let point = by_a_wall(&domain, off, random);
            let reach = if off < 0.1 { slack } else { f64::INFINITY };
            let [mut scan, mut fallback] = [(); 2].map(|()| Nearest::new(parts, point, reach));
            for (part, mesh) in parts.meshes.iter_enumerated() {
                mesh.corners.keys().for_each(|corner| scan.offer(Wall { part, corner }));
            }
            if off < 0.1 {
                stacks.search(&mut fallback)
            } else {
                strips.search(&mut fallback)
            }
            assert_eq!(fallback.found, scan.found, "seed {seed}");
            assert_eq!(domain.0.locator.nearest_wall(parts, point, reach), scan.found);
        }
    }
}

#[test]
fn searches_among_slanted_walls_become_short() {
    let random = &mut Random::new(1);
    let shapes = [comb(8000, 0.6, random), star(8000, random)].map(|s| Domain::new(s).unwrap());
    for domain in shapes.into_iter().chain([hatching(4000, 1.0 / 4000.0)]) {
        for (off, reach) in [(domain.slack(), domain.slack()), (0.01, f64::INFINITY)] {
            let mut mean_work = |count: usize| {
                let points = (0..count).map(|_| by_a_wall(&domain, off, random));
                let searches =
                    points.map(|p| domain.0.locator.search_walls(&domain.0.parts, p, reach));
                searches.map(|nearest| nearest.work).sum::<usize>() / count
            };
            let [early, _, late] = [30, 1500, 300].map(&mut mean_work);
            assert!(late < 300 && 2 * late < early, "{early} tests, then {late}");
        }
    }
}

#[test]
fn a_batch_gives_the_single_answers() {
    let random = &mut Random::new(2);
    let domain = Room::maze(12, random).domain(|point| point);
    let mut points: Vec<_> =
        (0..3000).map(|_| domain.frame().inward(random.lattice_point(13, 0.25))).collect();
    points.extend([f64::NAN, f64::INFINITY, -1e300].map(|x| Coord { x, y: 1.0 }));
    let singly: Vec<_> = points.iter().map(|&point| domain.locate(point)).enumerate().collect();
    let mut batch = domain.locate_all(&points, |index, locations| (index, locations));
    let places = batch.chunk_by(|a, b| points[a.0] == points[b.0]).count();
    let distinct: HashSet<_> = points.iter().map(|p| [p.x, p.y].map(f64::to_bits)).collect();
    assert_eq!(places, distinct.len());
    batch.sort_by_key(|&(index, _)| index);
    assert_eq!(batch, singly);
}
