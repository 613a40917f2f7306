//! What lines and polygons mean as sites, on inputs whose answers can be worked out by hand.

use geo_types::{Geometry, Line, LineString, MultiPoint, Point, Rect, wkt};

use crate::{Diagram, Domain, Engine, Error, Options};

fn hall() -> Domain {
    Domain::new(Rect::new((0.0, 0.0), (8.0, 4.0))).unwrap()
}

fn line(from: (f64, f64), to: (f64, f64)) -> Geometry {
    Line::new(from, to).into()
}

fn block(low: (f64, f64), high: (f64, f64)) -> Geometry {
    Rect::new(low, high).into()
}

fn build(sites: &[Geometry]) -> Diagram {
    hall().voronoi_of(sites, &Options::default()).unwrap()
}

#[track_caller]
fn assert_areas(diagram: &Diagram, expected: &[f64]) {
    let areas: Vec<_> = diagram.cells().map(|cell| cell.area()).collect();
    let are_close = areas.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(are_close && areas.len() == expected.len(), "{areas:?}");
}

#[test]
fn a_point_and_a_wall_are_parted_by_a_parabola() {
    // The wall wins where x < 1 + (y - 2)² / 4.
    let diagram = build(&[line((0.0, -1.0), (0.0, 9.0)), Point::new(2.0, 2.0).into()]);
    assert_areas(&diagram, &[16.0 / 3.0, 80.0 / 3.0]);
    let length = diagram.edges().next().unwrap().length();
    assert!((length - 2.0 * (2_f64.sqrt() + 1_f64.asinh())).abs() < 1e-11);
}

#[test]
fn the_first_site_gets_what_ties() {
    let [a, b] = [block((0.0, 0.0), (5.0, 4.0)), block((3.0, 0.0), (8.0, 4.0))];
    assert_areas(&build(&[a.clone(), b.clone()]), &[20.0, 12.0]);
    assert_areas(&build(&[b, a]), &[20.0, 12.0]);

    // All that lies behind the corner of the two is as near to one as to the other.
    let [a, b] = [line((2.0, 2.0), (8.0, 2.0)), line((2.0, 2.0), (2.0, 4.0))];
    assert_areas(&build(&[a.clone(), b.clone()]), &[26.0, 6.0]);
    assert_areas(&build(&[b.clone(), a.clone()]), &[10.0, 22.0]);
    assert_areas(&build(&[Point::new(2.0, 2.0).into(), a.clone(), b]), &[4.0, 22.0, 6.0]);
    assert_areas(&build(&[a.clone(), a]), &[32.0, 0.0]);
}

#[test]
fn the_first_site_gets_the_shadow_of_a_corner_that_ties() {
    // Both lines are 5 from the corner at (0, -2), which hides the room's tip from them.
    let room = Domain::new(wkt!(POLYGON((0. 0., 0. -2., -6. -3., 9. -9., 9. 9., 0. 9.)))).unwrap();
    let [a, b] = [line((3.0, 2.0), (3.0, 3.0)), line((4.0, 1.0), (5.0, 1.0))];
    for sites in [[a.clone(), b.clone()], [b, a]] {
        let diagram = room.voronoi_of(&sites, &Options::default()).unwrap();
        assert_eq!(diagram.nearest((-5.0, -3.0).into()).map(|found| found.site()), Some(0));
    }
}

#[test]
fn no_path_crosses_a_site_however_late_it_starts() {
    let sites =
        [Point::new(1.0, 0.0).into(), line((4.0, 0.0), (4.0, 4.0)), block((2.0, 1.0), (3.0, 2.0))];
    let diagram = hall().voronoi_of(&sites, &Options::default().offsets(vec![0.0, 50.0, 90.0]));
    assert_areas(&diagram.unwrap(), &[15.0, 16.0, 1.0]);
}

#[test]
fn a_site_may_have_many_parts_and_reach_outside() {
    let points = MultiPoint::from(vec![(1.0, 2.0), (7.0, 2.0), (20.0, 2.0)]);
    let diagram = build(&[points.into(), Point::new(4.0, 2.0).into()]);
    assert_areas(&diagram, &[20.0, 12.0]);
    assert_eq!(diagram.stats().engine, "sweep");

    let diagram = build(&[block((-9.0, -9.0), (0.0, 9.0)), block((6.0, -9.0), (90.0, 9.0))]);
    assert_areas(&diagram, &[12.0, 20.0]);
    assert_eq!(diagram.domain().vertex_count(), 4);
    assert_areas(&build(&[block((-1e6, -1e6), (1e6, 1e6))]), &[32.0]);
}

#[test]
fn a_site_that_touches_only_a_hairline_is_not_outside() {
    let spike =
        wkt!(MULTIPOLYGON(((0. 0., 4. 0., 0. 4.)), ((4. 2., 9. 2., 4. 2.000_000_000_000_001))));
    let sites =
        [line((6.0, 0.0), (6.0, 4.0)), block((4.5, 1.0), (5.0, 3.0)), Point::new(5.5, 2.0).into()];
    let diagram = Domain::new(spike).unwrap().voronoi_of(&sites, &Options::default()).unwrap();
    assert_areas(&diagram, &[0.0; 3]);
    assert!(diagram.nearest_all(&[(1.0, 1.0).into(); 2000]).iter().all(Option::is_none));
}

#[test]
fn a_line_of_no_length_is_a_point() {
    let diagram = build(&[line((2.0, 1.0), (2.0, 1.0)), Point::new(2.0, 1.0).into()]);
    assert_eq!(diagram.cell(1).unwrap().duplicate_of(), Some(0));
}

#[test]
fn a_footprint_lies_in_the_band_that_starts_at_its_offset() {
    let diagram = build(&[block((0.0, 0.0), (2.0, 4.0))]);
    let (bands, _) = diagram.bands(&[-1.0, 0.0, 1.0], 1e-3).unwrap();
    assert_eq!(
        Vec::from_iter(bands.iter().map(|band| (band.limits, band.area))),
        [([0.0, 1.0], 12.0)]
    );
    assert_eq!(diagram.cell(0).unwrap().area_within(0.0), 8.0);
}

#[test]
fn each_fault_of_a_site_is_named_with_its_index() {
    let fault = |site: Geometry, options: Options| {
        hall().voronoi_of(&[Point::new(1.0, 1.0).into(), site], &options).unwrap_err()
    };
    let plain = |site: Geometry| fault(site, Options::default());
    let bow_tie = wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.)));
    assert!(matches!(plain(bow_tie.into()), Error::InvalidSite { site: 1, .. }));
    assert_eq!(plain(line((0.0, 0.0), (f64::NAN, 0.0))), Error::SiteNotFinite { site: 1 });
    assert_eq!(plain(line((0.0, 0.0), (1e99, 0.0))), Error::SiteTooFar { site: 1 });
    for outside in [line((9.0, 0.0), (9.0, 4.0)), LineString::new(Vec::new()).into()] {
        assert_eq!(plain(outside), Error::SitesOutside { sites: vec![1] });
    }
    let sweep = Options::default().engine(Engine::Sweep);
    assert_eq!(fault(line((0.0, 0.0), (1.0, 0.0)), sweep), Error::SweepTakesPointsOnly);
}
