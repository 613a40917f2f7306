use std::f64::consts::TAU;

use super::conflicts::{by_boxes, by_sweeps};
use super::*;
use crate::domain::barriers::work::WORK;
use crate::domain::tests::shapes::{Random, seeds, turned};
use crate::geometry::ends::Ends;

fn edge(ends: Ends) -> Edge {
    Edge { ends, cover: 0, fresh: true, is_boundary: false, claims: Vec::new() }
}

fn all_pairs(edges: &[Edge]) -> Vec<Pair> {
    let pairs = (0..edges.len()).flat_map(|one| (0..edges.len()).map(move |other| [one, other]));
    pairs.filter(|&[one, other]| edges[one].fresh && (one < other || !edges[other].fresh)).collect()
}

/// Edges between lattice points overlap, stand upright and cross at vertices. Turned, or shaken by
/// about the distance at which they snap, they nearly do.
#[test]
fn boxes_and_sweeps_make_the_cuts_of_all_pairs() {
    for seed in seeds(400) {
        let random = &mut Random::new(seed);
        let (size, count) = (2 + random.below(6), 2 + random.below(14));
        let angle = [0.0, 0.0, 1e-15, 7.0 * random.share()][seed as usize % 4];
        let noise = [0.0, 0.0, 4.0 * SNAP][seed as usize % 3];
        let mut point = || {
            let shake = Coord { x: random.share(), y: random.share() } * noise;
            flushed(
                turned(random.lattice_point(size, 1.0) / 4.0 - (0.5, 0.5).into(), angle) + shake,
            )
        };
        let given = (0..count).map(|k| Edge { fresh: k % 4 > 0, ..edge([point(), point()]) });
        let mut edges = merged(given.collect());
        for _ in 0..3 {
            let all = [all_pairs(&edges), by_boxes(&edges, 1 << 20).unwrap(), by_sweeps(&edges)];
            let [expected, boxes, sweeps] = all.map(|pairs| {
                let cuts = find_cuts(&edges, pairs, &mut Vertices(HashMap::new()));
                merged(split(edges.clone(), cuts))
            });
            let ends = |edges: &[Edge]| Vec::from_iter(edges.iter().map(|edge| edge.ends));
            assert_eq!(ends(&boxes), ends(&expected), "seed {seed}");
            assert_eq!(ends(&sweeps), ends(&expected), "seed {seed}");
            edges = expected;
        }
    }
}

#[test]
fn long_slanted_edges_take_few_tests() {
    let hatching = |share: f64| [(share, 0.0).into(), (share + 1.0, 1.0).into()];
    let spokes = |share: f64| [Coord::zero(), turned((1.0, 0.0).into(), TAU * share)];
    let fenced = |share: f64| match share {
        0.0 => [(0.0, 0.3).into(), (2.0, 0.4).into()],
        _ => hatching(share),
    };
    for family in [&hatching as &dyn Fn(f64) -> Ends, &spokes, &fenced] {
        let [small, large] = [1500, 6000].map(|n| {
            let edges = Vec::from_iter((0..n).map(|k| edge(family(k as f64 / n as f64))));
            WORK.set(0);
            node(Vec::new(), edges).unwrap();
            WORK.get()
        });
        assert!(large < 5 * small, "{small} tests, then {large}");
    }
}
