//! Dissolving, repair, longitude and latitude, and placing points.

use geo_types::{Coord, Geometry, LineString, Polygon, Rect, wkt};
use geodesic_voronoi_gis::internal::{Placer, Region, RegionOptions};
use geodesic_voronoi_gis::{Crs, ErrorKind, Notes, Outside, Spelling};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

fn rect(low: (f64, f64), high: (f64, f64)) -> Geometry {
    Rect::new(low, high).into()
}

fn planar(shapes: Vec<Geometry>) -> geodesic_voronoi_gis::Result<Region> {
    RegionOptions::default().build(shapes, &mut Notes::default())
}

fn lonlat(shapes: Vec<Geometry>) -> geodesic_voronoi_gis::Result<Region> {
    RegionOptions::default().crs(Some(Crs::wgs84())).build(shapes, &mut Notes::default())
}

/// An ellipse with the given half-axes in metres, the long one pointing north-east.
fn oval(centre: (f64, f64), long: f64, short: f64) -> Vec<Coord> {
    let vertex = |step: i32| {
        let (sin, cos) = f64::from(step * 10).to_radians().sin_cos();
        let (along, across) = (long * cos, short * sin);
        let azimuth = 40.0 + across.atan2(along).to_degrees();
        let (y, x) = Geodesic::wgs84().direct(centre.1, centre.0, azimuth, along.hypot(across));
        Coord { x, y }
    };
    (0..36).map(vertex).collect()
}

#[test]
fn distances_match_the_ellipsoid_within_the_reported_error() {
    let cases = [
        ((10.0, 60.0), 1e5, 1e5, 4e-5),
        ((-70.0, -35.0), 2e6, 1e5, 2e-4),
        ((179.9, -17.0), 1e5, 5e4, 4e-5),
        ((0.0, 0.0), 1e6, 1e6, 4e-3),
        ((-40.0, 85.0), 1e5, 1e5, 4e-5),
        ((140.0, 36.0), 50.0, 30.0, 1e-10),
    ];
    for (centre, long, short, expected) in cases {
        let ring = oval(centre, long, short);
        let region = lonlat(vec![Polygon::new(LineString(ring.clone()), vec![]).into()]).unwrap();
        let reported = region.scale_error().unwrap();
        assert!(reported < expected, "{centre:?}: {reported}");
        for &a in &ring {
            assert_eq!(region.restore_point(region.project(a)), a);
            for &b in &ring {
                let truth: f64 = Geodesic::wgs84().inverse(a.y, a.x, b.y, b.x);
                let gap = region.project(a) - region.project(b);
                let error = (gap.x.hypot(gap.y) - truth).abs();
                assert!(error <= reported * truth + 1e-8, "{a:?} {b:?}: {error} in {truth}");
            }
        }
        let back = region.restore_point(region.project(centre.into())) - centre.into();
        assert!(back.x.hypot(back.y) < 1e-11, "{back:?}");
    }
}

#[test]
fn a_long_edge_follows_its_parallel() {
    let regions = [lonlat(vec![rect((0.0, 50.0), (3.0, 52.0))]).unwrap()];
    let on_edges = [(1.234, 50.0).into(), (1.234, 52.0).into()];
    assert!(Placer::default().place(&regions, &on_edges, &mut Notes::default()).is_ok());
    let beyond = [(1.5, 52.0001).into()];
    assert!(Placer::default().place(&regions, &beyond, &mut Notes::default()).is_err());
}

#[test]
fn every_spelling_of_the_antimeridian_gives_one_region() {
    let halves = vec![rect((179.1, 10.0), (180.0, 11.0)), rect((-180.0, 10.0), (-179.1, 11.0))];
    let jumping = wkt!(POLYGON((179.1 10., -179.1 10., -179.1 11., 179.1 11.)));
    let expected = lonlat(vec![rect((179.1, 10.0), (180.9, 11.0))]).unwrap().domain().area();
    for shapes in [halves, vec![jumping.into()]] {
        let region = lonlat(shapes).unwrap();
        assert!((region.domain().area() / expected - 1.0).abs() < 1e-5);
        let corners = [(179.1, 10.0), (-179.1, 10.0), (-179.1, 11.0)].map(Coord::from);
        let triangle = Polygon::new(corners.iter().map(|&p| region.project(p)).collect(), vec![]);
        let cut = region.restore_coverage(vec![triangle.into()], Vec::new()).unwrap().0.remove(0);
        assert_eq!(cut.0.len(), 2);
        assert!(cut.0[1].exterior().coords().all(|p| (179.1..=180.0).contains(&p.x)));
        assert!(cut.0[0].exterior().coords().all(|p| (-180.0..=-179.1).contains(&p.x)));
        assert!(cut.0[0].exterior().0.contains(&corners[2]));
    }
}

#[test]
fn what_no_plane_can_hold_is_refused() {
    let world = rect((-180.0, -90.0), (180.0, 90.0));
    for shape in [world, rect((-80.0, -70.0), (80.0, 70.0))] {
        let error = lonlat(vec![shape]).unwrap_err();
        assert!(error.to_string().contains("too large for one plane"), "{error}");
    }
    assert_eq!(lonlat(vec![rect((0.0, 0.0), (5.0, 500.0))]).unwrap_err().kind(), ErrorKind::Crs);
}

#[test]
fn a_hole_may_touch_the_middle_of_an_edge_in_degrees() {
    for shape in [
        wkt!(POLYGON((0. 50., 3. 50., 3. 52., 0. 52.), (1.1 50., 1. 51., 2. 51.))),
        wkt!(POLYGON((0. 50., 3. 50., 3. 52., 0. 52.), (1.1 52., 1. 51., 2. 51.))),
    ] {
        assert!(lonlat(vec![shape.into()]).is_ok());
    }
}

#[test]
fn rooms_that_share_part_of_a_slanted_wall_join() {
    for shift in [0.1, 0.2, 0.3, 0.7] {
        let on_wall = |t: f64| (3.0 * t, 0.7 * t);
        let above = wkt!(POLYGON((0. 0., 3. 0.7, 0. 2.)));
        let below = vec![on_wall(shift), (2.0, -1.0), on_wall(shift + 0.2)];
        let shapes = vec![above.into(), Polygon::new(below.into(), vec![]).into()];
        let options = RegionOptions::default().keep_outline(true);
        let region = options.build(shapes, &mut Notes::default()).unwrap();
        let (outline, _) = region.outline().unwrap();
        assert_eq!((outline.0.len(), outline.0[0].exterior().0.len()), (1, 7));
    }
}

#[test]
fn an_invalid_feature_is_named_and_can_be_repaired() {
    let spike_and_holes = wkt!(POLYGON(
        (0. 0., 8. 0., 12. 0., 8. 0., 8. 8., 0. 8.),
        (1. 1., 3. 1., 3. 3., 1. 3.),
        (2. 2., 4. 2., 4. 4., 2. 4.)
    ));
    let shapes = vec![rect((20.0, 0.0), (21.0, 1.0)), spike_and_holes.into()];
    let error = planar(shapes.clone()).unwrap_err().to_string();
    assert!(error.starts_with("feature 1: ") && error.ends_with("--repair"), "{error}");

    let mut notes = Notes::default();
    let region = RegionOptions::default().repair(true).build(shapes, &mut notes).unwrap();
    assert_eq!(region.domain().area(), 58.0);
    assert!(notes.take()[0].text.contains("changed by 1, from 56 to 57"));
}

#[test]
fn snapping_stops_at_the_limit() {
    let regions = [planar(vec![rect((0.0, 0.0), (4.0, 4.0))]).unwrap()];
    let points = [(5.0, 1.0), (9.0, 1.0), (f64::NAN, f64::NAN), (1.0, 1.0)].map(Coord::from);
    let placer = Placer::default().outside(Outside::Snap).max_snap(Some(2.0));
    let placed = placer.place(&regions, &points, &mut Notes::default()).unwrap();
    let moves: Vec<_> = placed.iter().map(|p| p.map(|p| p.snap_distance)).collect();
    assert_eq!(moves, [Some(1.0), None, None, Some(0.0)]);

    let placer = Placer::default().spelling(Spelling::Keywords);
    let error = placer.place(&regions, &points, &mut Notes::default()).unwrap_err().to_string();
    assert!(error.contains("site 1 at (9, 1) is 5 out") && error.contains("outside=\"snap\""));
}

#[test]
fn swapped_axes_are_an_error_even_when_snapping() {
    let regions = [lonlat(vec![rect((10.0, 60.0), (11.0, 61.0))]).unwrap()];
    let placer = Placer::default().outside(Outside::Snap);
    let error = placer.place(&regions, &[(60.5, 10.5).into()], &mut Notes::default()).unwrap_err();
    assert!(error.to_string().contains("axes swapped"), "{error}");
}

#[test]
fn a_wall_that_ends_on_an_edge_in_degrees_seals_the_room() {
    let wall = wkt!(LINESTRING(1.1 50., 1.1 52.));
    let options = RegionOptions::default().crs(Some(Crs::wgs84())).barriers(vec![wall.into()]);
    let region = options.build(vec![rect((0.0, 50.0), (3.0, 52.0))], &mut Notes::default());
    assert!(format!("{:?}", region.unwrap().domain()).contains("parts: 2"));
}

#[test]
fn an_invalid_barrier_is_blamed_and_can_be_repaired() {
    let bow_tie = wkt!(POLYGON((1. 1., 3. 3., 3. 1., 1. 3.)));
    let options = RegionOptions::default().barriers(vec![bow_tie.into()]);
    let build = |options: &RegionOptions| {
        options.build(vec![rect((0.0, 0.0), (4.0, 4.0))], &mut Notes::default())
    };
    assert_eq!(build(&options).unwrap_err().kind(), ErrorKind::Barrier);
    assert_eq!(build(&options.repair(true)).unwrap().domain().area(), 14.0);
}

#[test]
fn an_unknown_datum_shift_is_not_passed_over_in_silence() {
    let regions = [lonlat(vec![rect((10.0, 60.0), (11.0, 61.0))]).unwrap()];
    for (crs, warnings) in [("+proj=longlat +ellps=bessel", 1), ("EPSG:4230", 0), ("EPSG:4258", 0)]
    {
        let (crs, mut notes) = (Crs::parse(crs).unwrap(), Notes::default());
        Placer::default()
            .crs(Some(&crs))
            .place(&regions, &[(10.5, 60.5).into()], &mut notes)
            .unwrap();
        assert_eq!(notes.take().len(), warnings);
    }
}
