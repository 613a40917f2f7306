//! Building a domain, through the public interface.

use geo_types::{Coord, Geometry, Line, MultiPolygon, Point, Polygon, Rect, wkt};
use geodesic_voronoi::{Domain, DomainError};

fn hall() -> Rect {
    Rect::new((0.0, 0.0), (8.0, 6.0))
}

fn message(shape: impl Into<MultiPolygon>) -> String {
    Domain::new(shape).unwrap_err().to_string()
}

#[test]
fn each_fault_of_a_shape_is_named_with_its_place() {
    let not_finite = Polygon::new(vec![(0., 0.), (1., f64::NAN), (0., 1.)].into(), vec![]);
    let faults = [
        (message(MultiPolygon::new(vec![])), "the shape is empty"),
        (message(not_finite), "vertex 1 of the outer ring of polygon 0 is not"),
        (message(wkt!(POLYGON((1. 1., 2. 2., 3. 3.)))), "at (1, 1), has no area"),
        (message(wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.)))), "crosses itself at (1, 1)"),
        (message(wkt!(POLYGON((0. 0., 1. 1., 2. 2., 2. 0., 1. 1., 0. 2.)))), "itself at (1, 1)"),
        (message(wkt!(POLYGON((0. 0., 4. 0., 2. 0., 2. 2.)))), "runs along itself"),
        (
            message(wkt!(POLYGON((0. 0., 4. 0., 0. 4.), (5. 5., 6. 5., 5. 6.)))),
            "ring 1 (a hole) of polygon 0, at (5, 5), lies outside",
        ),
        (
            message(
                wkt!(POLYGON((0. 0., 20. 0., 0. 20.), (1. 1., 9. 1., 1. 9.), (2. 2., 3. 2., 2. 3.))),
            ),
            "at (2, 2), lies inside ring 1",
        ),
        (
            message(wkt!(MULTIPOLYGON(((0. 0., 9. 0., 0. 9.)), ((1. 1., 2. 1., 1. 2.))))),
            "polygon 1 overlaps polygon 0 at (1, 1)",
        ),
    ];
    for (message, expected) in faults {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn each_fault_of_a_barrier_is_named_with_its_index() {
    let wall = Geometry::from(Line::new((1.0, 1.0), (2.0, 2.0)));
    let faults: [(Geometry, _); 5] = [
        (Point::new(3.0, 4.0).into(), "barrier 1 is a point, at (3, 4)"),
        (Line::new((0.0, 0.0), (f64::NAN, 1.0)).into(), "barrier 1 has a coordinate that is not"),
        (Line::new((0.0, 0.0), (1e300, 1.0)).into(), "barrier 1 reaches (1e300, 1)"),
        (wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.))).into(), "barrier 1 is not a valid polygon"),
        (hall().into(), "the barriers cover the whole shape"),
    ];
    for (barrier, expected) in faults {
        let error: DomainError =
            Domain::with_barriers(hall(), &[wall.clone(), barrier]).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn barriers_that_block_nothing_change_nothing() {
    let idle = wkt!(GEOMETRYCOLLECTION(
        LINESTRING EMPTY, POLYGON EMPTY, LINESTRING(2. 2., 2. 2.), LINESTRING(90. 0., 90. 9.),
        LINESTRING(0. 0., 8. 0.), POLYGON((8. 0., 9. 0., 9. 6., 8. 6.))
    ));
    let domain = Domain::with_barriers(hall(), &[Geometry::GeometryCollection(idle)]).unwrap();
    assert_eq!((domain.vertex_count(), domain.area(), domain.bounds()), (4, 48.0, hall()));
}

#[test]
fn a_huge_polygon_is_cut_out_but_for_its_hole() {
    let land = wkt!(POLYGON((-1e9 -1e9, 1e9 -1e9, 0. 1e9), (1. 1., 1. 3., 4e3 3., 4e3 1.)));
    let domain = Domain::with_barriers(hall(), &[land.into()]).unwrap();
    assert_eq!((domain.area(), domain.bounds()), (14.0, Rect::new((1.0, 1.0), (8.0, 3.0))));
}

#[test]
fn any_scale_gives_the_same_domain() {
    for scale in [2_f64.powi(-1000), 1.0, 2_f64.powi(1000)] {
        let at = |x: f64, y: f64| Coord { x, y } * scale;
        let wall = Line::new(at(4.0, -1.0), at(4.0, 4.0)).into();
        let domain = Domain::with_barriers(Rect::new(at(0., 0.), at(8., 6.)), &[wall]).unwrap();
        assert_eq!(domain.vertex_count(), 7);
        assert_eq!(domain.closest_point(at(9.0, 2.0)), at(8.0, 2.0));
        assert_eq!(domain.distance(at(1.0, 0.0), at(7.0, 0.0)), Some(10.0 * scale));
    }
}

#[test]
fn a_point_on_a_slanted_edge_in_decimals_is_inside() {
    let domain = Domain::new(wkt!(POLYGON((0. 0., 3. 0., 3. 1.)))).unwrap();
    for k in 0..=100 {
        let (x, y) = (f64::from(k) * 0.03, f64::from(k) * 0.01);
        assert!(domain.contains(Coord { x, y }));
        assert!(!domain.contains(Coord { x, y: y + 1e-13 }));
    }
}
