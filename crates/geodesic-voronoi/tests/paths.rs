//! Paths and bisectors with answers worked out on paper.

use geo_types::{Coord, Rect, wkt};
use geodesic_voronoi::{BisectorError, Domain};

fn at(x: f64, y: f64) -> Coord {
    Coord { x, y }
}

fn hall() -> Rect {
    Rect::new((0.0, 0.0), (8.0, 6.0))
}

#[test]
fn a_point_on_a_wall_reaches_both_sides_but_lets_nothing_through() {
    let domain = Domain::with_barriers(hall(), &[wkt!(LINESTRING(4. 0., 4. 6.)).into()]).unwrap();
    assert_eq!(domain.distance(at(4., 2.), at(1., 2.)), Some(3.0));
    assert_eq!(domain.distance(at(7., 2.), at(4., 2.)), Some(3.0));
    assert_eq!(domain.distance(at(7., 2.), at(1., 2.)), None);
    assert_eq!(domain.bisector(at(7., 2.), at(1., 2.)), Ok(vec![]));
    let error = domain.bisector(at(7., 2.), at(4., 2.));
    assert!(matches!(error, Err(BisectorError::OnBothSides { site: 1, .. })));
}

#[test]
fn no_path_passes_where_rings_touch() {
    let shape = wkt!(POLYGON((0. 0., 8. 0., 8. 6., 0. 6.), (4. 0., 5. 4., 3. 4.)));
    let domain = Domain::new(shape).unwrap();
    let around = wkt!(LINESTRING(0. 0., 3. 4., 5. 4., 8. 0.));
    assert_eq!(domain.path(at(0., 0.), at(8., 0.)), Some(around));
    assert_eq!([0., 8.].map(|x| domain.distance(at(4., 0.), at(x, 0.))), [Some(4.0); 2]);
}

#[test]
fn a_path_takes_the_shorter_way_round_a_free_wall() {
    let domain = Domain::with_barriers(hall(), &[wkt!(LINESTRING(4. 1., 4. 4.)).into()]).unwrap();
    assert_eq!(domain.path(at(3., 3.), at(5., 3.)), Some(wkt!(LINESTRING(3. 3., 4. 4., 5. 3.))));
    assert_eq!(
        domain.voronoi_vertex(at(1., 1.), at(2., 2.), at(7., 1.)),
        Err(BisectorError::Holes)
    );
}

#[test]
fn a_path_to_the_same_point_has_two_points_and_no_length() {
    let domain = Domain::new(hall()).unwrap();
    assert_eq!(domain.path(at(2., 1.), at(2., 1.)), Some(wkt!(LINESTRING(2. 1., 2. 1.))));
    assert_eq!(domain.distance(at(0., 0.), at(0., 0.)), Some(0.0));
    assert_eq!(domain.distance(at(f64::NAN, 0.), at(0., 0.)), None);
}

#[test]
fn a_bisector_ends_at_a_corner_that_ties() {
    let room = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.)))).unwrap();
    let (a, b) = (at(6., 3.), at(5., 2.));
    assert_eq!(room.bisector_ends(a, b), Ok(Some([at(4., 4.), at(8., 0.)])));
    assert_eq!(room.bisector_ends(b, a), Ok(Some([at(8., 0.), at(4., 4.)])));
}
