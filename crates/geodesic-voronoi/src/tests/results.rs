//! Seeded properties of bands, longest walks and rasters.

use geo::{Area, Distance, Euclidean, InteriorPoint, Length};
use geo_types::{Coord, MultiPolygon, Point};

use super::inputs::{self, Input};
use super::judge::{CLOSE, Judge, TOLERANCE, assert_coverage, sides};
use super::properties::{build, for_seeds};
use crate::domain::tests::shapes::turned;
use crate::{Band, Engine};

/// Halves tie with the lattice. Some lie closer together than the tolerance, or than rounding.
fn limits(input: &Input) -> Vec<f64> {
    let step = 0.5 * (1 + input.sites.len() % 3) as f64;
    let close = [1.0 + TOLERANCE / 3.0, 2.0 - 1e-9, 1.5_f64.next_up()];
    let steps = (-2..8).map(|k| f64::from(k) * step).chain([f64::NEG_INFINITY, f64::INFINITY]);
    steps.chain(close.into_iter().filter(|_| input.sites.len() % 4 == 1)).collect()
}

fn holds(band: &Band, distance: f64, slack: f64) -> bool {
    band.limits[0] - slack <= distance && distance <= band.limits[1] + slack
}

#[test]
fn bands_are_valid_add_up_to_their_cells_and_hold_their_distances() {
    for_seeds(200, inputs::any, |input| {
        let (diagram, judge) = (build(input, Engine::Auto), Judge::new(input));
        let (each, rest) = diagram.bands(&limits(input), TOLERANCE).unwrap();
        let (merged, other_rest) = diagram.merged_bands(&limits(input), TOLERANCE).unwrap();
        for cell in diagram.cells() {
            let own = each.iter().filter(|band| band.site == Some(cell.site()));
            assert!((own.map(|band| band.area).sum::<f64>() - cell.area()).abs() < CLOSE);
        }
        for whole in &merged {
            let same = each.iter().filter(|band| band.limits == whole.limits);
            assert!((same.map(|band| band.area).sum::<f64>() - whole.area).abs() < CLOSE);
        }
        for (bands, rest) in [(each, rest), (merged, other_rest)] {
            let shapes: Vec<_> = bands.iter().map(|b| b.shape.clone()).chain([rest]).collect();
            assert_coverage(&shapes);
            // With no overlap, the full area leaves no gap.
            let drawn: f64 = shapes.iter().map(Area::signed_area).sum();
            assert!((drawn - input.domain.area()).abs() < CLOSE, "{drawn} is drawn");
            for band in &bands {
                let parts = band.shape.iter().filter(|part| part.signed_area() > 1e-6);
                for inside in parts.filter_map(InteriorPoint::interior_point) {
                    let distance = diagram.nearest(inside.0).unwrap().distance();
                    assert!(holds(band, distance, 2.0 * TOLERANCE), "{inside:?} is in {band:?}");
                }
            }
            for &point in &input.probes {
                let Some(distance) = judge.least(point) else { continue };
                let gap = |shape: &MultiPolygon| match shape.0.is_empty() {
                    true => f64::MAX,
                    false => Euclidean.distance(&Point(point), shape),
                };
                let mut near = bands.iter().filter(|band| gap(&band.shape) <= TOLERANCE + CLOSE);
                assert!(near.any(|band| holds(band, distance, 2.0 * TOLERANCE)), "{point:?}");
                for band in bands.iter().filter(|band| gap(&band.shape) == 0.0) {
                    // On a barrier the other side may be the nearer.
                    let to_side = |side| Euclidean.distance(&Point(point), &side);
                    let is_on_side = sides(&band.shape).any(|side| to_side(side) < CLOSE);
                    assert!(is_on_side || holds(band, distance, 2.0 * TOLERANCE), "{point:?}");
                }
            }
        }
    });
}

#[test]
fn contours_at_given_distances_are_those_of_a_step() {
    for_seeds(60, inputs::any, |input| {
        let diagram = build(input, Engine::Auto);
        let distances: Vec<_> = (-3..200).map(|k| f64::from(k) * 0.7).collect();
        let length = |all: Vec<(f64, _)>| -> Vec<_> {
            let lengths = all.iter().map(|(at, lines): &(_, geo_types::MultiLineString)| {
                (*at, (Euclidean.length(lines) * 1e6).round())
            });
            lengths.filter(|&(_, length)| length > 0.0).collect()
        };
        let given = diagram.contours_at(&distances, TOLERANCE).unwrap();
        assert_eq!(length(given), length(diagram.contours(0.7, TOLERANCE).unwrap()));
    });
}

#[test]
fn the_longest_walk_leads_from_the_farthest_point_to_the_site() {
    for_seeds(200, inputs::any, |input| {
        let diagram = build(input, Engine::Auto);
        for cell in diagram.cells() {
            let (site, walk) = (cell.site(), diagram.longest_walk(cell.site()));
            assert_eq!(walk.is_some(), cell.farthest().is_some());
            let Some((walk, (start, distance))) = walk.zip(cell.farthest()) else { continue };
            assert!((Euclidean.length(&walk) + input.offsets[site] - distance).abs() < CLOSE);
            assert_eq!(walk[0], start);
            let end = Point(walk[walk.0.len() - 1]);
            assert!(Euclidean.distance(end, Point(input.sites[site])) < CLOSE);
        }
    });
}

#[test]
fn a_raster_gets_the_answers_of_single_queries() {
    const SIDE: usize = 72;
    for_seeds(200, inputs::any, |input| {
        let diagram = build(input, Engine::Auto);
        let (rasteriser, bounds) = (diagram.rasteriser(), input.domain.bounds());
        let over = |at: Coord| {
            let size = bounds.max() - bounds.min();
            bounds.center() + Coord { x: size.x * at.x, y: size.y * at.y } * 1.1
        };
        let eighths = |share: f64| (share * SIDE as f64).round() / 8.0 + 4.0;
        let torn = |at: Coord| if at.x + at.y > 0.3 { at * f64::NAN } else { at };
        let grids: [(&dyn Fn(Coord) -> Coord, f64); 4] = [
            // Eighths lie on the walls, corners and bisectors of the lattice.
            (&|at| Coord { x: eighths(at.x), y: eighths(at.y) }, 0.0),
            (&|at| over(turned(at, 0.3)), 0.05),
            (&|at| over(turned(at, 0.8 * at.x)), 0.0),
            (&|at| over(torn(Coord { x: (at.x + 1.0) % 1.0 - 0.5, y: -at.y })), 0.01),
        ];
        for (place, reach) in grids {
            let share = |k: usize| k as f64 / SIDE as f64 - 0.5;
            let at = |k: usize| place(Coord { x: share(k % SIDE), y: share(k / SIDE) });
            let points: Vec<_> = (0..SIDE * SIDE + 3).map(at).collect();
            for (&point, found) in points.iter().zip(rasteriser.fill(&points, SIDE, reach)) {
                let foot = if reach > 0.0 { input.domain.closest_point(point) } else { point };
                let is_near = (foot.x - point.x).hypot(foot.y - point.y) <= reach;
                let expected = diagram.nearest(foot).filter(|_| is_near);
                assert_eq!(found, expected.map(|n| (n.site(), n.distance())), "at {point:?}");
            }
        }
    });
}
