use std::collections::HashSet;

use geo_types::Coord;

use super::shapes::{Random, Room, seeds, slivers, star};
use crate::domain::locate::Stacks;
use crate::domain::{Domain, Location};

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
