//! Queries that would be quadratic stop within their budget, and still give the answer.

use std::f64::consts::TAU;

use geo_types::{Coord, Geometry, Line, LineString, Polygon, Rect};

use crate::Domain;
use crate::domain::tests::shapes::{Random, turned};
use crate::routers::budget::{Budget, SPENT};

fn around(count: usize, radius: f64) -> impl Iterator<Item = Coord> {
    (0..count).map(move |k| turned((radius, 0.0).into(), TAU * k as f64 / count as f64))
}

/// A round island in a round lake, and two points on either side of it.
fn atoll(n: usize) -> (Domain, [Coord; 2]) {
    let [shore, island] = [10.0, 8.0].map(|radius| around(n / 2, radius).collect());
    let domain = Domain::new(Polygon::new(shore, vec![island])).unwrap();
    (domain, [(-9.0, 0.1).into(), (9.0, 0.2).into()])
}

/// The centre of many walls, which has a side for each, and that of as many more.
fn hubs(n: usize) -> (Domain, [Coord; 2]) {
    let ends = [(-3.0, 0.0).into(), (3.0, 0.5).into()];
    let spokes = |hub: Coord| around(n / 4, 1.0).map(move |tip| Line::new(hub, hub + tip).into());
    let walls: Vec<Geometry> = ends.into_iter().flat_map(spokes).collect();
    (Domain::with_barriers(Rect::new((-5.0, -5.0), (5.0, 5.0)), &walls).unwrap(), ends)
}

#[test]
fn long_searches_stop_after_linear_work() {
    for (domain, ends @ [a, b]) in [atoll(12_000), hubs(200)] {
        SPENT.set(0);
        let (found, steps) = (domain.distance(a, b).unwrap(), SPENT.take());
        let searched = domain.search(ends, None, Budget::endless).unwrap().unwrap();
        let (all_steps, n) = (SPENT.take(), domain.vertex_count());
        assert!(steps < 70_000 + 130 * n && steps < all_steps, "{n}: {steps}, {all_steps}");
        assert!((found - searched * domain.frame().scale()).abs() < 1e-13);
        assert!((found - domain.distances(a, &[b]).unwrap()[0].unwrap()).abs() < 1e-11);
        let path = domain.path(a, b).unwrap();
        let length: f64 = path.lines().map(|leg| leg.dx().hypot(leg.dy())).sum();
        assert!((found - length).abs() < 1e-11);
    }
}

#[test]
fn searches_among_rough_islands_keep_well_within_the_budget() {
    let random = &mut Random::new(1);
    let mut island = |k: usize| -> LineString {
        let centre = Coord { x: (k / 12) as f64, y: (k % 12) as f64 };
        around(30, 0.45).map(|arm| centre + arm * (0.4 + 0.6 * random.share())).collect()
    };
    let shore = Rect::new((-1.0, -1.0), (12.0, 12.0)).to_polygon().into_inner().0;
    let domain = Domain::new(Polygon::new(shore, (0..144).map(&mut island).collect())).unwrap();
    for _ in 0..50 {
        SPENT.set(0);
        domain.distance(random.point_in(&domain), random.point_in(&domain)).unwrap();
        assert!(SPENT.get() < 16 * domain.vertex_count(), "{} steps", SPENT.get());
    }
}
