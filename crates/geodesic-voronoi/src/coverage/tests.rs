//! The test of one outline against another library's, and mending against the exact predicates.

use geo::{Area, Validation};
use geo_types::{Coord, MultiPolygon, wkt};

use super::*;
use crate::domain::tests::shapes::{Random, polygon, seeds};
use crate::tests::judge::assert_coverage;

#[test]
fn a_ring_passes_if_it_is_valid_and_what_passes_is_valid() {
    let mut counts = [0; 2];
    for seed in seeds(3000) {
        let random = &mut Random::new(seed);
        let shape = polygon((0..3 + random.below(5)).map(|_| random.lattice_point(4, 1.0)));
        let ring: Ring = shape.exterior().coords().map(|&at| at.into()).collect();
        let tested = Tested::new(vec![ring]);
        let passes = !matches!(tested, Tested::Faulty(_));
        counts[usize::from(passes)] += 1;
        assert!(passes || !shape.is_valid() || shape.signed_area() <= 0.0, "{shape:?}");
        if passes {
            let drawn = tested.into_shape().outward(Frame::fitting(1.0));
            let scale = Frame::fitting(1.0).scale();
            assert_eq!(drawn.signed_area(), shape.signed_area() * scale * scale, "{shape:?}");
            assert_coverage(&[drawn]);
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

/// A grid whose rows and columns are a unit or a hair apart, with each vertex moved by some hairs.
fn shaken_grid(random: &mut Random, hair: f64) -> Vec<MultiPolygon> {
    const LINES: usize = 6;
    let [xs, ys] = [(); 2].map(|()| {
        let gap = |k: usize| if k == 1 || random.below(2) == 0 { 1.0 } else { hair };
        let gaps = (0..LINES).map(gap);
        gaps.scan(0.0, |sum, gap| Some(std::mem::replace(sum, *sum + gap))).collect::<Vec<f64>>()
    });
    let shaken = |k: usize| {
        Coord { x: xs[k / LINES], y: ys[k % LINES] } + random.lattice_point(4, 1.0) * hair
    };
    let points: Vec<_> = (0..LINES * LINES).map(shaken).collect();
    let firsts = (0..LINES * (LINES - 1)).filter(|k| k % LINES < LINES - 1);
    firsts.map(|k| polygon([0, LINES, LINES + 1, 1].map(|step| points[k + step])).into()).collect()
}

#[test]
fn a_shaken_coverage_is_mended_with_its_own_vertices() {
    let mut changed = 0;
    for seed in seeds(400) {
        let hair = [2f64.powi(-50), 1e-9, 1e-3][seed as usize % 3];
        let shapes = shaken_grid(&mut Random::new(seed), hair);
        let mended =
            mend_coverage(shapes.clone(), 64.0 * hair).unwrap_or_else(|_| panic!("seed {seed}"));
        assert_coverage(&mended);
        let vertices = |all: &[MultiPolygon]| {
            all.iter().flat_map(geo::CoordsIter::coords_iter).collect::<Vec<_>>()
        };
        let given = vertices(&shapes);
        assert!(vertices(&mended).iter().all(|vertex| given.contains(vertex)));
        changed += usize::from(mended.iter().any(|shape| shape.0.is_empty()));
    }
    assert!(changed > 200, "{changed}");
}

#[test]
fn a_fault_that_is_no_rounding_is_an_error() {
    let square = wkt!(MULTIPOLYGON(((0. 0., 2. 0., 2. 2., 0. 2.))));
    let overlapping = wkt!(MULTIPOLYGON(((1. 1., 3. 1., 3. 3., 1. 3.))));
    let clockwise = wkt!(MULTIPOLYGON(((0. 0., 0. 2., 2. 2., 2. 0.))));
    let endless = polygon([(0.0, 0.0), (1.0, 0.0), (0.0, f64::NAN)].map(Coord::from)).into();
    for shapes in [vec![square, overlapping], vec![clockwise], vec![endless]] {
        assert!(matches!(mend_coverage(shapes, 1e-6), Err(Error::Unsound { .. })));
    }
}
