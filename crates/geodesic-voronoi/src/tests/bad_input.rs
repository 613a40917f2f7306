//! Each fault of the input has its own error, and extreme input has an answer.

use geo_types::{Coord, Rect, wkt};

use crate::{Domain, Engine, Error, Options};

fn room() -> Domain {
    Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0))).unwrap()
}

fn sites() -> [Coord; 2] {
    [(1.0, 1.0).into(), (3.0, 1.5).into()]
}

#[test]
fn bad_sites_and_offsets_are_named() {
    assert_eq!(room().voronoi(&[]).unwrap_err(), Error::NoSites);
    let error = room().voronoi(&[sites()[0], (f64::NAN, 1.0).into()]).unwrap_err();
    assert_eq!(error, Error::SiteNotFinite { site: 1 });
    let error =
        room().voronoi(&[(1e300, 0.0).into(), sites()[0], (4.001, 1.0).into()]).unwrap_err();
    assert_eq!(error, Error::SitesOutside { sites: vec![0, 2] });
    let with =
        |offsets| room().voronoi_with(&sites(), &Options::default().offsets(offsets)).unwrap_err();
    assert_eq!(with(vec![0.0]), Error::Offsets { offsets: 1, sites: 2 });
    assert_eq!(with(vec![0.0, f64::INFINITY]), Error::OffsetNotFinite { site: 1 });
}

#[test]
fn the_sweep_never_hands_over() {
    let sweep = Options::default().engine(Engine::Sweep);
    let lake = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 0. 9.), (4. 1., 5. 1., 4. 2.)))).unwrap();
    assert_eq!(lake.voronoi_with(&sites(), &sweep).unwrap_err(), Error::SweepNeedsSimplePolygon);
    let error = room().voronoi_with(&sites(), &sweep.offsets(vec![0.0, 1.0])).unwrap_err();
    assert_eq!(error, Error::SweepTakesNoOffsets);
}

#[test]
fn lengths_that_cannot_be_drawn_are_refused() {
    let diagram = room().voronoi(&sites()).unwrap();
    for value in [0.0, -1.0, f64::NAN] {
        assert!(matches!(diagram.cell_polygons(value), Err(Error::Tolerance { .. })));
        assert!(matches!(diagram.contours(value, 0.1), Err(Error::Tolerance { .. })));
    }
    assert!(matches!(diagram.contours(1e-9, 0.1), Err(Error::TooManyPoints { .. })));
    assert_eq!(diagram.cell_polygons_within(f64::INFINITY, 0.1).unwrap()[0].0.len(), 1);
    assert!(diagram.cell_polygons_within(-1.0, 0.1).unwrap().iter().all(|cell| cell.0.is_empty()));
}

#[test]
fn a_huge_common_offset_changes_no_cell() {
    let areas = |offsets: Vec<f64>| -> Vec<f64> {
        let diagram = room().voronoi_with(&sites(), &Options::default().offsets(offsets)).unwrap();
        diagram.cells().map(|cell| cell.area()).collect()
    };
    let (small, huge) = (areas(vec![0.0, 0.5]), areas(vec![1e12, 1e12 + 0.5]));
    assert!((small[0] - huge[0]).abs() < 1e-9);
    assert_eq!(areas(vec![0.0, 1e50]), [8.0, 0.0]);
}
