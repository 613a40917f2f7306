//! The lemmas of Section 6, and the inputs that are hard for `dijkstra`, as bounds on the
//! counted work at growing sizes.

use geo_types::{Coord, Polygon, Rect};

use crate::domain::tests::shapes::{Random, polygon, slivers, star};
use crate::{Domain, Engine, Options};

/// Calls `check` with n, m and a way to look up a count, for each shape and size.
fn for_sizes(check: impl Fn(f64, f64, &dyn Fn(&str) -> f64)) {
    for size in [1_000, 4_000, 16_000] {
        let mut random = Random::new(size as u64);
        for shape in slivers(size).into_iter().chain([star(size, &mut random)]) {
            let domain = Domain::new(shape).unwrap();
            for count in [10, size / 10, size] {
                let sites: Vec<_> = (0..count).map(|_| random.point_in(&domain)).collect();
                let options = Options::default().engine(Engine::Sweep);
                let counts = domain.voronoi_with(&sites, &options).unwrap().stats().counts.clone();
                let lookup =
                    |name: &str| counts.iter().find(|count| count.0 == name).unwrap().1 as f64;
                check(domain.vertex_count() as f64, count as f64, &lookup);
            }
        }
    }
}

#[test]
fn the_work_keeps_to_the_lemmas() {
    for_sizes(|n, m, count| {
        let bounds = [
            ("potential_vertices", 12.0 * m),
            ("splits", 2.0 * m),
            ("anchors_visited", 5.0 * n + 80.0 * m),
            ("diagram_vertices", 2.0 * n + 25.0 * m),
            ("vertex_query_steps", 2.0 * m * n.log2().powi(2)),
        ];
        for (name, bound) in bounds {
            assert!(count(name) <= bound, "{} {name} for n = {n}, m = {m}", count(name));
        }
        assert!(count("anchors_visited") > 0.0 && count("diagram_vertices") > 0.0);
    });
}

/// A Voronoi diagram has 2m vertices. Divide and conquer would make and discard several times that.
#[test]
fn crowded_triangles_discard_few_vertices() {
    let (domain, mut random) =
        (Domain::new(Rect::new((0.0, 0.0), (64.0, 64.0))).unwrap(), Random::new(1));
    let scattered: Vec<_> = (0..4096).map(|_| random.point_in(&domain)).collect();
    let grid = (0..4096).map(|k| Coord { x: f64::from(k / 64), y: f64::from(k % 64) }).collect();
    for sites in [scattered, grid] {
        let counts = domain.voronoi(&sites).unwrap().stats().counts.clone();
        let (_, vertices) = counts.iter().find(|count| count.0 == "diagram_vertices").unwrap();
        assert!((2 * 4000..3 * 4096).contains(vertices), "{vertices}");
    }
}

/// Every diagonal of the hall crosses cells all along it, and has sites on both sides.
#[test]
fn long_diagonals_cost_nothing_more_with_offsets_or_a_row_of_holes() {
    let vertices = |size: u32, has_holes: bool| {
        let (mut random, length) = (Random::new(1), f64::from(size));
        let row = (1..size).rev().map(f64::from);
        let corners = [(0.0, length), (0.0, 0.0), (length, 0.0), (length, length)].map(Coord::from);
        let top = row.clone().map(|x| Coord { x, y: length });
        let hole =
            |x: f64| Rect::new((x, 0.9 * length), (x + 0.3, 0.9 * length + 0.3)).to_polygon();
        let shape = match has_holes {
            true => {
                Polygon::new(corners.to_vec().into(), row.map(|x| hole(x).into_inner().0).collect())
            }
            false => polygon(corners.into_iter().chain(top)),
        };
        let domain = Domain::new(shape).unwrap();
        let sites: Vec<_> = (0..4 * size).map(|_| random.point_in(&domain)).collect();
        let spread = if has_holes { 0.0 } else { length.sqrt() / 2.0 };
        let options =
            Options::default().offsets(sites.iter().map(|_| spread * random.share()).collect());
        let stats = domain.voronoi_with(&sites, &options).unwrap().stats().clone();
        assert_eq!((stats.engine, stats.retries), ("dijkstra", 0));
        stats.counts.iter().find(|count| count.0 == "diagram_vertices").unwrap().1
    };
    for has_holes in [false, true] {
        let [small, large] = [400, 6400].map(|size| vertices(size, has_holes));
        assert!(large < 24 * small, "{small} and {large}");
    }
}
