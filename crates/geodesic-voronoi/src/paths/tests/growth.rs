//! The bounds, as counts of steps.

use geo_types::{Coord, Polygon};

use crate::Domain;
use crate::domain::tests::shapes::{Random, river, spiral};
use crate::paths::simple::STEPS;

/// The mean steps of a query once the hourglasses that it needs exist.
fn steps(shape: Polygon, query: fn(&Domain, [Coord; 3])) -> usize {
    let (domain, random) = (Domain::new(shape).unwrap(), &mut Random::new(5));
    let sites: Vec<_> = (0..40).map(|_| [(); 3].map(|()| random.point_in(&domain))).collect();
    let run = || {
        STEPS.set(0);
        sites.iter().for_each(|&sites| query(&domain, sites));
        STEPS.get() / sites.len()
    };
    run();
    run()
}

/// From 2^11 vertices to 2^17, paths get 64 times as many bends. The hierarchy grows from 5 levels
/// to 11, and its square about 5-fold.
fn assert_growth(limit: usize, query: fn(&Domain, [Coord; 3])) {
    for shape in [river, spiral] {
        let [small, large] = [1 << 11, 1 << 17].map(|n| steps(shape(n), query));
        assert!(small < large && large <= limit * small, "{small} steps, then {large}");
    }
}

#[test]
fn distances_take_logarithmic_work() {
    assert_growth(3, |domain, [a, b, _]| assert!(domain.distance(a, b).is_some()));
}

#[test]
fn vertices_take_squared_logarithmic_work() {
    assert_growth(6, |domain, [a, b, c]| assert!(domain.voronoi_vertex(a, b, c).is_ok()));
}
