//! Lines and polygons as sites. `GVD_SOAK` and `GVD_SEED` work as in `properties.rs`. A
//! seed that fails alone is shrunk and printed.

mod examples;
mod inputs;
mod judge;

use std::panic::{AssertUnwindSafe, catch_unwind};

use geo::{Area, Euclidean, Length};
use geo_types::{Coord, MultiPolygon};
use inputs::Input;

use super::judge::{CLOSE, TOLERANCE, assert_coverage, sides};
use super::properties::each_seed;
use crate::{Diagram, Drawing, Options};

#[derive(Clone, Copy)]
enum Kind {
    Small,
    /// Too large for the oracle.
    Large,
    /// With so many attempts counted as failed.
    LastResort(u32),
}

fn for_inputs(count: u64, kind: Kind, test: impl Fn(&Input, &Diagram) + Sync) {
    let (scale, skipped) = match kind {
        Kind::Small => (1, 0),
        Kind::Large => (5, 0),
        Kind::LastResort(skipped) => (1, skipped),
    };
    let run = |input: &Input| {
        let diagram = input.build(Options { skipped, ..Options::default() }).unwrap();
        assert!(skipped > 0 || diagram.stats().retries == 0, "it took the last resort");
        test(input, &diagram);
    };
    let fails = |input: &Input| catch_unwind(AssertUnwindSafe(|| run(input))).is_err();
    each_seed(count, |random, is_alone| {
        let mut input = Input::new(random, scale);
        if is_alone && fails(&input) {
            while let Some(smaller) = input.smaller().into_iter().find(fails) {
                input = smaller;
            }
            println!("{input:?}");
        }
        run(&input);
    });
}

fn drawn(shapes: &[MultiPolygon]) -> f64 {
    shapes.iter().map(Area::signed_area).sum()
}

/// Each of `points` has the distance and a site that the oracle gives.
fn check_points(input: &Input, diagram: &Diagram, points: &[Coord]) {
    let distances = judge::distances(input, diagram.domain(), points);
    for (index, &point) in points.iter().enumerate() {
        let least = distances.iter().map(|row| row[index]).fold(f64::INFINITY, f64::min);
        let Some(found) = diagram.nearest(point) else {
            assert!(least.is_infinite(), "nothing for {least} at {point:?}");
            continue;
        };
        let (site, distance, route) = (found.site(), found.distance(), found.route());
        assert!((distance - least).abs() < CLOSE, "{distance} for {least} at {point:?}");
        assert!((distances[site][index] - least).abs() < CLOSE, "site of {point:?}");
        assert!((Euclidean.length(&route) + input.offsets[site] - least).abs() < CLOSE);
        assert!(judge::gap(&input.sites[site], route[route.0.len() - 1]) < CLOSE, "end of a route");
    }
}

fn check(input: &Input, diagram: &Diagram) {
    check_points(input, diagram, &input.probes);
    let cells = diagram.draw(&Drawing::new(TOLERANCE)).unwrap();
    let area = diagram.cells().map(|cell| cell.area()).sum::<f64>() + cells.unreached.signed_area();
    assert!((area - diagram.domain().area()).abs() < CLOSE, "total area");
    assert_coverage(&[cells.shapes.clone(), vec![cells.unreached]].concat());
    let subcells = diagram.subcell_polygons(TOLERANCE).unwrap();
    assert_coverage(&subcells);
    assert!((drawn(&subcells) - drawn(&cells.shapes)).abs() < CLOSE, "area of the subcells");
}

#[test]
fn lines_and_polygons_agree_with_the_oracle() {
    for_inputs(1000, Kind::Small, check);
}

#[test]
fn many_lines_and_polygons_are_certified_and_drawn() {
    for_inputs(60, Kind::Large, |_, diagram| {
        assert_coverage(&diagram.cell_polygons(TOLERANCE).unwrap());
        assert_coverage(&diagram.subcell_polygons(TOLERANCE).unwrap());
        let (bands, _) = diagram.bands(&[0.0, 0.5, 1.0, 2.0], TOLERANCE).unwrap();
        assert_coverage(&bands.into_iter().map(|band| band.shape).collect::<Vec<_>>());
    });
}

#[test]
fn the_last_resort_takes_lines_and_polygons() {
    [1, 4].into_iter().for_each(|skipped| for_inputs(40, Kind::LastResort(skipped), check));
}

#[test]
fn an_arc_is_as_far_through_one_anchor_as_through_the_other() {
    for_inputs(200, Kind::Small, |_, diagram| {
        for arc in diagram.edges().flat_map(|edge| edge.arcs()) {
            let point = arc.point_at(0.3);
            let [left, right] = [0, 1].map(|k| {
                let anchor = arc.anchor_lines()[k]
                    .map_or(geo_types::Point(arc.anchors()[k]).into(), Into::into);
                arc.anchor_distances()[k] + judge::gap(&anchor, point)
            });
            assert!((left - right).abs() < CLOSE, "{left} and {right} on {arc:?}");
        }
    });
}

#[test]
fn bands_and_cut_offs_hold_their_distances() {
    for_inputs(300, Kind::Small, |input, diagram| {
        let limits = [-1.0, 0.0, 0.5, 1.0, 1.7, f64::INFINITY];
        let (bands, _) = diagram.bands(&limits, TOLERANCE).unwrap();
        let shapes: Vec<_> = bands.iter().map(|band| band.shape.clone()).collect();
        assert_coverage(&shapes);
        for cell in diagram.cells() {
            let own = || bands.iter().filter(|band| band.site == Some(cell.site()));
            assert!((own().map(|band| band.area).sum::<f64>() - cell.area()).abs() < CLOSE);
            let near: f64 = own().filter(|band| band.limits[1] <= 1.7).map(|band| band.area).sum();
            assert!((near - cell.area_within(1.7)).abs() < CLOSE);
        }
        for &probe in &input.probes {
            let holds = |band: &&crate::Band| geo::Contains::contains(&band.shape, &probe);
            let is_deep = |band: &&crate::Band| {
                sides(&band.shape).all(|side| judge::gap(&side.into(), probe) > CLOSE)
            };
            if let Some(band) = bands.iter().filter(holds).find(is_deep) {
                let (distance, [low, high]) =
                    (diagram.nearest(probe).unwrap().distance(), band.limits);
                assert!(low - 2.0 * TOLERANCE <= distance && distance <= high + 2.0 * TOLERANCE);
            }
        }
        for limit in [0.0, 1.0] {
            assert_coverage(&diagram.cell_polygons_within(limit, TOLERANCE).unwrap());
        }
        for (_, lines) in diagram.contours_at(&[1.7], TOLERANCE).unwrap() {
            // A point on a wall may be nearer from its other side.
            let distances =
                lines.iter().flatten().map(|&at| diagram.nearest(at).unwrap().distance());
            assert!(distances.fold(f64::MIN, f64::max) < 1.7 + CLOSE);
        }
    });
}

#[test]
fn rasters_and_batches_get_the_answers_of_single_queries() {
    for_inputs(60, Kind::Small, |_, diagram| {
        let (bounds, side) = (diagram.domain().bounds(), 96);
        let step = bounds.width().max(bounds.height()) / 80.0;
        let at =
            |k: usize| bounds.min() + Coord { x: (k % side) as f64, y: (k / side) as f64 } * step;
        let points: Vec<_> = (0..side * side).map(at).collect();
        let (filled, batch) =
            (diagram.rasteriser().fill(&points, side, 0.0), diagram.nearest_all(&points));
        for ((&point, filled), batch) in points.iter().zip(filled).zip(batch) {
            let read = |found: crate::Nearest| (found.site(), found.distance());
            let single = diagram.nearest(point).map(read);
            assert_eq!([filled, batch.map(read)], [single; 2], "at {point:?}");
        }
    });
}
