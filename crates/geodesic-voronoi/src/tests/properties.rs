//! Seeded properties of both engines. `GVD_SOAK=200` runs 200,000 inputs through each, and
//! `GVD_SEED=17` runs that one alone.

use std::f64::consts::TAU;

use geo::{Area, Distance, Euclidean, Length};
use geo_types::{Coord, MultiPolygon, Point, Polygon, Rect};
use rayon::prelude::*;

use super::inputs::{self, Input};
use super::judge::{CLOSE, Judge, TOLERANCE, assert_coverage, sides};
use crate::domain::tests::shapes::{Random, polygon, river, seeds, turned};
use crate::paths::tests::oracle::Oracle;
use crate::{Diagram, Domain, Engine, Nearest, Options};

pub fn build(input: &Input, engine: Engine) -> Diagram {
    let options = Options::default().engine(engine).offsets(input.offsets.clone());
    let diagram = input.domain.voronoi_with(&input.sites, &options).unwrap();
    assert_eq!(diagram.stats().retries, 0);
    diagram
}

pub fn for_seeds(count: u64, make: fn(&mut Random) -> Input, test: impl Fn(&Input) + Sync) {
    each_seed(count, |random, is_alone| {
        let input = make(random);
        if is_alone {
            let rings = input.domain.parts().iter().map(|mesh| (&mesh.corners, &mesh.loop_starts));
            println!("corners, in the frame: {:?}", rings.collect::<Vec<_>>());
            println!("sites: {:?}\noffsets: {:?}", input.sites, input.offsets);
        }
        test(&input);
    });
}

/// Runs every seed, and then names those that failed. `test` is told if its seed runs alone.
pub fn each_seed(count: u64, test: impl Fn(&mut Random, bool) + Sync) {
    let only = std::env::var("GVD_SEED").ok().map(|seed| seed.parse::<u64>().unwrap());
    let fails = |&seed: &u64| {
        let run = || test(&mut Random::new(seed), only.is_some());
        let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(run));
        result.inspect_err(|_| eprintln!("seed {seed} failed")).is_err()
    };
    let seeds = only.map_or(seeds(count), |seed| seed..seed + 1);
    let failed: Vec<_> = seeds.into_par_iter().filter(fails).collect();
    assert!(
        failed.is_empty(),
        "{} seeds failed: {:?}",
        failed.len(),
        &failed[..failed.len().min(30)]
    );
}

#[test]
fn the_sweep_agrees_with_the_oracle() {
    for_seeds(1000, inputs::simple, |input| Judge::new(input).check(&build(input, Engine::Sweep)));
}

#[test]
fn dijkstra_agrees_with_the_oracle() {
    for_seeds(1000, inputs::any, |input| Judge::new(input).check(&build(input, Engine::Dijkstra)));
}

#[test]
fn every_step_of_the_last_resort_agrees_with_the_oracle() {
    let check = |input: &Input, engine: Engine, skipped: u32| {
        let options = Options { skipped, ..Options::default() };
        let options = options.engine(engine).offsets(input.offsets.clone());
        let diagram = input.domain.voronoi_with(&input.sites, &options).unwrap();
        Judge::new(input).check(&diagram);
        assert!(diagram.stats().retries.is_multiple_of(skipped));
        diagram.stats().engine
    };
    for_seeds(40, inputs::simple, |input| {
        assert_eq!([1, 3].map(|skipped| check(input, Engine::Sweep, skipped)), ["sweep"; 2]);
        assert_eq!(check(input, Engine::Auto, 3), "dijkstra");
    });
    for_seeds(60, inputs::any, |input| {
        _ = [2, 4].map(|skipped| check(input, Engine::Dijkstra, skipped))
    });
}

/// Ties that are too rare for the quick run: gaps of no width, and sites that tie on corners.
#[test]
fn rare_ties_stay_mended() {
    for seed in [84_050, 103_257, 135_400, 163_497] {
        let input = inputs::simple(&mut Random::new(seed));
        Judge::new(&input).check(&build(&input, Engine::Sweep));
    }
    for seed in [4_423, 7_615, 149_379, 151_434, 156_953, 157_557, 158_438, 171_219] {
        let input = inputs::any(&mut Random::new(seed));
        Judge::new(&input).check(&build(&input, Engine::Dijkstra));
    }
}

#[test]
fn a_batch_gets_the_answers_of_single_queries() {
    for_seeds(300, inputs::any, |input| {
        let (diagram, mut random) = (build(input, Engine::Auto), Random::new(1));
        let mut points: Vec<_> = (0..1024).map(|_| random.point_in(&input.domain)).collect();
        // The short cut must leave points on and beside the edges of subcells to the search.
        let subcells = diagram.subcell_polygons(1e-3).unwrap();
        for side in subcells.iter().flat_map(sides) {
            let (middle, across) =
                (side.start + side.delta() / 2.0, turned(side.delta(), TAU / 4.0));
            points.push(side.start);
            points.extend([0.0, 1e-15, 1e-12, 1e-9, 1e-6].map(|share| middle - across * share));
        }
        // Far out, the difference of two distances has no digits left.
        for far in [1e9, 1e20, 1e300, f64::INFINITY, f64::NAN] {
            points.extend((0..16).map(|k| turned((far, 0.0).into(), f64::from(k))));
        }
        let read = |found: Nearest| (found.site(), found.distance(), found.route());
        for (&point, found) in points.iter().zip(diagram.nearest_all(&points)) {
            assert_eq!(found.map(read), diagram.nearest(point).map(read), "at {point:?}");
        }
    });
}

#[test]
fn the_engines_agree_on_simple_polygons() {
    for_seeds(200, inputs::simple, |input| {
        let [sweep, dijkstra] =
            [Engine::Sweep, Engine::Dijkstra].map(|engine| build(input, engine));
        for (first, second) in [(&sweep, &dijkstra), (&dijkstra, &sweep)] {
            for subcell in first.subcells() {
                // On a barrier the nearer side answers, so this may be less.
                let found = second.nearest(subcell.anchor()).unwrap();
                assert!(found.distance() <= subcell.anchor_distance() + CLOSE);
            }
        }
        for &point in &input.probes {
            let [a, b] = [&sweep, &dijkstra]
                .map(|diagram| diagram.nearest(point).map(|found| found.distance()));
            assert!(a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() < CLOSE));
        }
    });
}

/// Few ends are measured one by one, more by a diagram, and 1,024 or more in its batch order.
#[test]
fn rows_of_a_matrix_are_what_the_oracle_says() {
    for_seeds(150, inputs::any, |input| {
        let (domain, oracle) = (&input.domain, Oracle::new(&input.domain));
        let corners = domain.parts().iter().flat_map(|mesh| &mesh.corners).take(20);
        let mut points: Vec<_> = corners.map(|&corner| domain.frame().outward(corner)).collect();
        points.extend(input.probes.iter().chain(input.sites.iter().take(5)));
        let views: Vec<_> = points.iter().map(|&point| oracle.view(point)).collect();
        let outside = domain.bounds().max() + (1.0, 1.0).into();
        points.push(outside);
        for start in [0, views.len() / 2, views.len() - 1] {
            let to_views = views.iter().map(|view| oracle.distance_between(&views[start], view));
            let expected: Vec<_> = to_views.chain([None]).collect();
            for count in [5, points.len(), 1100] {
                let ends: Vec<_> = points.iter().copied().cycle().take(count).collect();
                let row = domain.distances(points[start], &ends).unwrap();
                assert_eq!(row.len(), count);
                for (found, &expected) in row.into_iter().zip(expected.iter().cycle()) {
                    let close = found.zip(expected).is_some_and(|(a, b)| (a - b).abs() < CLOSE);
                    assert!(close || found == expected, "{found:?} for {expected:?}");
                }
            }
        }
        assert!(domain.distances(outside, &points).unwrap().iter().all(Option::is_none));
    });
}

/// In each, a site wins one corner by a hair and is overrun all around it.
#[test]
fn a_cell_that_is_one_point_is_empty() {
    for seed in [267, 425, 688, 697, 987] {
        let diagram = build(&inputs::any(&mut Random::new(seed)), Engine::Auto);
        for (cell, polygons) in diagram.cells().zip(diagram.cell_polygons(TOLERANCE).unwrap()) {
            assert_eq!(cell.farthest().is_none(), polygons.0.is_empty(), "seed {seed}");
        }
    }
}

/// Most of these sites are enclosed, and many are overrun.
#[test]
fn crowds_with_offsets_give_the_diagram_of_the_oracle() {
    let make = |random: &mut Random| {
        let mut input = inputs::any(random);
        let (spread, steps) = ([0.1, 0.5, 2.0][random.below(3)], [3, 1 << 20][random.below(2)]);
        input.sites.extend((0..150).map(|_| random.point_in(&input.domain)).collect::<Vec<_>>());
        let offset = |_| spread * random.below(steps) as f64 / steps as f64;
        input.offsets = input.sites.iter().map(offset).collect();
        input
    };
    for_seeds(40, make, |input| Judge::new(input).check(&build(input, Engine::Auto)));
}

/// Triangles with dozens of sites each, at random and on a lattice, where four cells meet.
#[test]
fn crowded_triangles_give_the_diagram_of_the_oracle() {
    let make = |random: &mut Random| {
        let mut input = if random.below(2) == 0 {
            inputs::lattice_polygon(random)
        } else {
            inputs::tiled_room(random)
        };
        let on_lattice = random.below(2) == 0;
        let point = |random: &mut Random| match on_lattice {
            true => random.lattice_point(8, 0.25),
            false => random.point_in(&input.domain),
        };
        let crowd: Vec<_> = (0..400).map(|_| point(random)).collect();
        input.sites.extend(crowd.into_iter().filter(|&site| input.domain.contains(site)));
        input.offsets = vec![0.0; input.sites.len()];
        input
    };
    for_seeds(40, make, |input| Judge::new(input).check(&build(input, Engine::Auto)));
}

/// On a bank this smooth, bisectors pass corners by 10⁻¹¹ and leave subcells thinner than rounding.
#[test]
fn sites_on_a_smooth_shore_need_no_retry() {
    let steps = || (-1500..=1500).map(f64::from);
    let bank = |k: f64, y: f64| {
        let x = k * 4e-6;
        Coord { x: 1.0 + x, y: y + 1.56 * x - 10.0 * x * x * x }
    };
    let river = steps().map(|k| bank(k, 0.0)).chain(steps().rev().map(|k| bank(k, 0.3)));
    let cape = steps().map(|k| {
        let angle = k * 6.283e-6;
        Coord {
            x: 1.95 * (1.0 - angle * angle / 2.0),
            y: 1.17 * (angle - angle * angle * angle / 6.0),
        }
    });
    for shape in [polygon(river), polygon(cape.chain([Coord::zero()]))] {
        let domain = Domain::new(shape.clone()).unwrap();
        for seed in 0..6 {
            let mut random = Random::new(seed);
            let shore = shape.exterior().coords().copied();
            let sites: Vec<_> = shore.filter(|_| random.below(10) == 0).collect();
            assert_eq!(domain.voronoi(&sites).unwrap().stats().retries, 0, "seed {seed}");
        }
    }
}

#[test]
fn farthest_points_are_as_far_as_the_oracle_says() {
    for_seeds(150, inputs::any, |input| {
        let (diagram, judge) = (build(input, Engine::Auto), Judge::new(input));
        let farthest: Vec<_> = diagram.cells().map(|cell| cell.farthest()).collect();
        for &point in &input.probes {
            if let Some(found) = diagram.nearest(point) {
                assert!(judge.least(point).unwrap() <= farthest[found.site()].unwrap().1 + CLOSE);
            }
        }
        for (site, (polygons, farthest)) in
            diagram.cell_polygons(TOLERANCE).unwrap().iter().zip(farthest).enumerate()
        {
            assert_eq!(polygons.0.is_empty(), farthest.is_none());
            let Some((point, distance)) = farthest else { continue };
            // The oracle takes the nearer side of a barrier, so the point is approached from all.
            let near = (0..64)
                .map(|k| point + turned((1e-7, 0.0).into(), 0.1 + f64::from(k) * TAU / 64.0));
            let inside = near.filter(|&point| input.domain.contains(point)).chain([point]);
            let mut lengths = inside.filter_map(|point| judge.via(site, point));
            assert!(lengths.any(|length| (length - distance).abs() < 2e-7), "farthest of {site}");
        }
    });
}

#[test]
fn cut_off_cells_hold_what_is_within_reach() {
    for_seeds(300, inputs::any, |input| {
        let (diagram, judge) = (build(input, Engine::Auto), Judge::new(input));
        // Halves tie with the lattice: circles pass through corners and touch walls.
        let limit = 0.5 * (1 + input.sites.len() % 6) as f64;
        let cells = diagram.cell_polygons_within(limit, TOLERANCE).unwrap();
        assert_coverage(&cells);
        for (cell, polygons) in diagram.cells().zip(&cells) {
            let perimeter: f64 = sides(polygons).map(|side| Euclidean.length(&side)).sum();
            assert!(
                (cell.area_within(limit) - polygons.signed_area()).abs()
                    <= TOLERANCE * perimeter + CLOSE
            );
        }
        for &point in &input.probes {
            let gap = |cell: &MultiPolygon| {
                if cell.0.is_empty() { f64::MAX } else { Euclidean.distance(&Point(point), cell) }
            };
            match diagram.nearest(point).zip(judge.least(point)) {
                Some((found, distance)) if distance < limit - CLOSE => {
                    assert!(gap(&cells[found.site()]) <= TOLERANCE + CLOSE, "{point:?} is cut off");
                }
                Some((_, distance)) if distance <= limit + CLOSE => {}
                _ => assert!(cells.iter().all(|cell| gap(cell) > 0.0), "{point:?} is out of reach"),
            }
        }
    });
}

#[test]
fn contours_and_edges_lie_where_the_oracle_says() {
    for_seeds(
        40,
        |random| inputs::generic(random, true),
        |input| {
            let (diagram, judge) = (build(input, Engine::Auto), Judge::new(input));
            for (level, lines) in diagram.contours(0.7, TOLERANCE).unwrap() {
                for line in lines.iter().filter(|line| line.0.len() > 2).take(2) {
                    assert!((judge.least(line.0[1]).unwrap() - level).abs() < CLOSE);
                }
            }
            for edge in diagram.edges().take(10) {
                let point = edge.arcs()[0].point_at(0.4);
                for site in edge.sites() {
                    assert!(
                        (judge.via(site, point).unwrap() - judge.least(point).unwrap()).abs()
                            < CLOSE
                    );
                }
                let chords = Euclidean.length(&edge.line_string(1e-8).unwrap());
                assert!((chords - edge.length()).abs() < 1e-6);
            }
        },
    );
}

/// Large enough for `dijkstra` to share its last pass between two sweeps.
fn archipelago(random: &mut Random) -> Domain {
    let islands = (0..900).map(|k| {
        let centre = Coord { x: f64::from(k / 30), y: f64::from(k % 30) };
        let shore =
            |k: u8| turned((0.1 + 0.3 * random.share(), 0.0).into(), TAU * f64::from(k) / 12.0);
        (0..12).map(shore).map(|offset| centre + offset).collect()
    });
    let (outline, _) = Rect::new((-1.0, -1.0), (30.0, 30.0)).to_polygon().into_inner();
    Domain::new(Polygon::new(outline, islands.collect())).unwrap()
}

#[test]
fn an_archipelago_agrees_with_the_path_search() {
    let mut random = Random::new(1);
    let domain = archipelago(&mut random);
    let [sites, probes] =
        [8, 100].map(|count| (0..count).map(|_| random.point_in(&domain)).collect::<Vec<_>>());
    let table: Vec<_> = sites.iter().map(|&at| domain.distances(at, &probes).unwrap()).collect();
    for spread in [0.0, 5.0] {
        let offsets: Vec<_> = sites.iter().map(|_| spread * random.share()).collect();
        let options = Options::default().offsets(offsets.clone());
        let diagram = domain.voronoi_with(&sites, &options).unwrap();
        assert_eq!(diagram.stats().retries, 0);
        for (k, &probe) in probes.iter().enumerate() {
            let times = table.iter().zip(&offsets).map(|(row, offset)| row[k].unwrap() + offset);
            let least = times.fold(f64::MAX, f64::min);
            assert!((diagram.nearest(probe).unwrap().distance() - least).abs() < CLOSE);
        }
    }
}

#[test]
fn one_thread_and_three_give_the_same_polygons() {
    let mut random = Random::new(1);
    for domain in [Domain::new(river(20_000)).unwrap(), archipelago(&mut random)] {
        let sites: Vec<_> = (0..5_000).map(|_| random.point_in(&domain)).collect();
        let [one, three] = [1, 3].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let diagram = domain.voronoi(&sites).unwrap();
                diagram.cell_polygons(diagram.default_tolerance()).unwrap()
            })
        });
        assert_eq!(one, three);
    }
}
