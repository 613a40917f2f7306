//! The bounds, as counts of steps.

use geo_types::{Coord, Polygon};

use crate::Domain;
use crate::domain::tests::shapes::{Random, river, slivers, spiral};
use crate::routers::simple::{Hierarchy, STEPS, WORK};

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

/// The work for each vertex to order the cuts, and to make every hourglass that a query can need.
fn preparation(shape: Polygon) -> [f64; 2] {
    let domain = Domain::new(shape).unwrap();
    let mesh = &domain.parts().raw[0];
    let spent = || (STEPS.take() + WORK.take()) as f64 / domain.vertex_count() as f64;
    spent();
    let hierarchy = Hierarchy::new(mesh);
    let cuts = spent();
    // The second round only looks the hourglasses up, which is the work of queries.
    let [first, second] = [(); 2].map(|()| {
        hierarchy.complete(mesh);
        spent()
    });
    [cuts, first - second]
}

/// If every cut kept an hourglass to every earlier cut around it, the river would take 14, 27 and
/// 35 for each vertex at these sizes.
#[test]
fn preparation_takes_linear_work() {
    for n in [1 << 11, 1 << 15, 1 << 17] {
        for (index, shape) in slivers(n).into_iter().enumerate() {
            let [cuts, hourglasses] = preparation(shape);
            let is_bounded = (0.0..1.0).contains(&cuts) && (1.0..15.0).contains(&hourglasses);
            assert!(is_bounded, "shape {index}, n = {n}: {cuts} and {hourglasses} a vertex");
        }
    }
}
