//! Inputs that are all ties and last digits, each also turned, mirrored and moved far out.

use std::f64::consts::TAU;

use geo::{Area, MapCoords};
use geo_types::{Coord, Geometry, MultiPolygon, Polygon, Rect, wkt};

use super::judge::assert_coverage;
use crate::domain::tests::shapes::{Random, seeds, turned};
use crate::{Domain, Drawing, Engine, Options};

struct Case<'a> {
    shape: Polygon,
    barriers: &'a [Geometry],
    sites: &'a [(f64, f64)],
    max_distance: Option<f64>,
    /// Of the cells, to two decimals.
    areas: &'a [f64],
}

impl Case<'_> {
    fn check(&self) {
        let (first, mut built) = (self.shape.exterior().0[0], 0);
        let (far, ends) = (Coord { x: 512_345.678, y: 5_612_345.678 }, Coord::zero());
        for k in 0..96 {
            let (angle, mirror) = (f64::from(k / 4) * TAU / 24.0, f64::from(1 - k % 2 * 2));
            let place = |at: Coord| match k {
                0 => at,
                _ => {
                    turned((mirror * (at.x - first.x), at.y - first.y).into(), angle)
                        + [ends, far][k as usize / 2 % 2]
                }
            };
            let barriers: Vec<_> =
                self.barriers.iter().map(|line| line.map_coords(place)).collect();
            // Rounding may make the two sides of a crack cross.
            let Ok(domain) = Domain::with_barriers(self.shape.map_coords(place), &barriers) else {
                assert!(k > 0);
                continue;
            };
            let sites: Vec<_> = self.sites.iter().map(|&site| place(site.into())).collect();
            for engine in [Engine::Auto, Engine::Dijkstra] {
                let diagram =
                    domain.voronoi_with(&sites, &Options::default().engine(engine)).unwrap();
                assert_eq!(diagram.stats().retries, 0, "placing {k}");
                let drawing = Drawing::new(1e-5).max_distance(self.max_distance);
                let [cells, subcells] = [false, true]
                    .map(|subcells| diagram.draw(&drawing.subcells(subcells)).unwrap().shapes);
                for (cell, area) in cells.iter().zip(self.areas) {
                    assert!(
                        (cell.signed_area() - area).abs() < 0.005,
                        "{} at placing {k}",
                        cell.signed_area()
                    );
                }
                let total = |all: &[MultiPolygon]| all.iter().map(Area::signed_area).sum::<f64>();
                assert!((total(&cells) - total(&subcells)).abs() < 1e-4);
                assert_coverage(&cells);
                assert_coverage(&subcells);
            }
            built += 1;
        }
        assert!(built >= 24, "{built}");
    }
}

fn plain<'a>(shape: Polygon, sites: &'a [(f64, f64)], areas: &'a [f64]) -> Case<'a> {
    Case { shape, barriers: &[], sites, max_distance: None, areas }
}

#[test]
fn two_corners_a_last_digit_apart_lose_no_cell() {
    let shape = wkt!(POLYGON((0. 0., 20. 0., 20. 9., 10. 10., 9.999999999999998 9.999999999999998, 9. 20., 0. 20.)));
    plain(shape.clone(), &[(13.0, 5.0)], &[290.0]).check();
    plain(shape, &[(3.0, 19.0), (6.0, 8.0)], &[59.85, 230.15]).check();
}

#[test]
fn a_cut_round_such_corners_does_not_cross_itself() {
    let shape = wkt!(POLYGON((
        -2.098076211353316 2.3660254037844393, -5.660254037844385 10.196152422706632,
        -1.3301270189221919 7.696152422706632, -2.330127018922192 5.964101615137755,
        -2.330127018922192 5.964101615137754, -0.23205080756887675 3.598076211353316,
        -1.0980762113533158 4.098076211353316
    )));
    Case { max_distance: Some(2.0), ..plain(shape, &[(-2.9, 4.9)], &[6.07]) }.check();
}

#[test]
fn a_cut_at_the_very_start_leaves_nothing() {
    let shape = wkt!(POLYGON((0. 0., 1e-15 0., 5. 4., 4. 5.)));
    Case { max_distance: Some(0.0), ..plain(shape, &[(0.0, 0.0)], &[0.0]) }.check();
}

#[test]
fn a_hairline_spike_takes_no_cell_for_a_hole() {
    let shape = wkt!(POLYGON(
        (7.771459614569709 6.293203910498374, 0. 0., -6.293203910498374 7.771459614569709,
         1.4782557040713353 14.064663525068083, 4.624857659320522 10.178933717783227,
         4.064709771643796 10.870658751514334),
        (3.404234986642151 5.330214269212966, 4.181380948099122 5.959534660262803,
         2.2934197749496095 8.290972544633716),
        (-1.7781537121636823 10.140915608361926, -1.1488333211138446 9.363769646904954,
         1.182604563257068 11.251730820054465)
    ));
    plain(shape, &[(2.8, 11.7), (5.5, 6.3)], &[48.79, 48.21]).check();
}

#[test]
fn a_site_in_line_with_a_wall_has_the_whole_room() {
    let room = Rect::new((500_000.0, 5_200_000.0), (500_010.0, 5_200_010.0)).to_polygon();
    let barriers = &[wkt!(LINESTRING(500004.3 5200004.9, 500005.2 5200005.6)).into()];
    Case { barriers, ..plain(room, &[(500_003.4, 5_200_004.2)], &[100.0]) }.check();
}

#[test]
fn walls_that_overlap_leave_no_crossed_sliver() {
    let room = wkt!(POLYGON((
        500008.91006524186 5200004.539904998, 500004.37016024446 5200013.449970239,
        499995.4600950026 5200008.910065242, 500000. 5200000.
    )));
    let walls = wkt!(MULTILINESTRING(
        (499998.5871050749 5200009.381030217, 500002.1511311717 5200011.196992216),
        (500001.26012464747 5200010.743001716, 500004.82415074424 5200012.558963715),
        (500000.8570575736 5200004.925997596, 499998.5871050749 5200009.381030217)
    ));
    let sites = [(499_998.141_601_812_8, 5_200_009.154_034_967)];
    Case { barriers: &[walls.into()], ..plain(room, &sites, &[100.0]) }.check();
}

#[test]
fn sites_on_a_circle_get_wedges() {
    let on_circle =
        |k: u16| turned((400.0, 0.0).into(), f64::from(k).to_radians()) + (500.0, 500.0).into();
    let sites: Vec<_> = (0..360).map(on_circle).collect();
    let far = Coord { x: 512_345.678, y: 5_612_345.678 };
    for (angle, mirror, shift) in
        [(0.0, 1.0, Coord::zero()), (0.4, -1.0, Coord::zero()), (0.4, 1.0, far)]
    {
        let place = |at: Coord| turned((mirror * at.x, at.y).into(), angle) + shift;
        let domain =
            Domain::new(Rect::new((0.0, 0.0), (1000.0, 1000.0)).to_polygon().map_coords(place));
        let sites: Vec<_> = sites.iter().map(|&site| place(site)).collect();
        let cells = domain.unwrap().voronoi(&sites).unwrap().cell_polygons(1e-3).unwrap();
        assert_coverage(&cells);
        for (k, cell) in (0..).zip(&cells) {
            // The area from the middle of a side round to this many degrees.
            let swept = |degrees: f64| {
                let quarters = (degrees / 90.0).round();
                250_000.0 * (quarters + (degrees - 90.0 * quarters).to_radians().tan() / 2.0)
            };
            let wedge = swept(f64::from(k) + 0.5) - swept(f64::from(k) - 0.5);
            assert!((cell.signed_area() - wedge).abs() < 1e-3, "wedge {k}");
        }
    }
}

/// Most of these cells touch no side of a triangle, and some sites overrun those put in before them.
#[test]
fn a_crowd_with_head_starts_needs_no_retry() {
    let domain = Domain::new(Rect::new((0.0, 0.0), (40.0, 40.0))).unwrap();
    for seed in 0..8 {
        let random = &mut Random::new(seed);
        let sites: Vec<_> = (0..1600).map(|_| random.point_in(&domain)).collect();
        let offsets: Vec<_> =
            sites.iter().map(|_| (1 + seed % 4) as f64 * random.share()).collect();
        let diagram =
            domain.voronoi_with(&sites, &Options::default().offsets(offsets.clone())).unwrap();
        assert_eq!(diagram.stats().retries, 0);
        let probe = random.point_in(&domain);
        let via =
            |(site, offset): (&Coord, f64)| offset + (site.x - probe.x).hypot(site.y - probe.y);
        let least = sites.iter().zip(offsets).map(via).fold(f64::MAX, f64::min);
        assert!((diagram.nearest(probe).unwrap().distance() - least).abs() < 1e-9);
    }
}

/// Repeated fixes of one position: in the open, on a wall, or on a corner.
#[test]
fn sites_a_few_last_digits_apart_need_no_retry() {
    let shape = wkt!(POLYGON((0. 0., 1.5 0.25, 1.5 1.25, 0.75 0.75, 0.25 1.25)));
    let domain = Domain::new(shape).unwrap();
    for seed in seeds(600) {
        let random = &mut Random::new(seed);
        let centres = [random.point_in(&domain), (0.75, 0.125).into(), (0.75, 0.75).into()];
        let (centre, step) = (centres[random.below(3)], 2f64.powi(-42 - random.below(12) as i32));
        let count = 3 + random.below(50);
        let near =
            (0..count).map(|_| centre + (random.lattice_point(12, 1.0) - (6.0, 6.0).into()) * step);
        let mut sites: Vec<_> = near.filter(|&site| domain.contains(site)).collect();
        sites.extend([random.point_in(&domain), random.point_in(&domain)]);
        let unit = [0.0, step][random.below(2)];
        let offsets = sites.iter().map(|_| unit * random.below(3) as f64).collect();
        let diagram = domain.voronoi_with(&sites, &Options::default().offsets(offsets));
        let diagram = diagram.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(diagram.stats().retries, 0, "seed {seed}");
        assert_coverage(
            &diagram.cell_polygons(1e-3).unwrap_or_else(|error| panic!("seed {seed}: {error}")),
        );
    }
}

/// The line from the middle site to the vertex of the three, drawn backward, crosses a later diagonal.
#[test]
fn a_potential_vertex_is_not_sought_behind_its_wavefront() {
    let shape = wkt!(POLYGON(
        (266.7 665.4, 421.3 710.3, 429.6 711.0, 437.5 708.5, 446.0 679.5, 443.7 676.8,
         744.4 676.8, 805.4 86.9, 153.3 612.7),
        (274.2 623.0, 788.4 155.1, 705.4 650.7)
    ));
    let domain = Domain::new(shape).unwrap();
    let sites = [(443.7, 676.8), (443.9, 703.2), (446.0, 679.5)].map(Coord::from);
    let sites = sites.map(|site| domain.closest_point(site));
    assert_eq!(domain.voronoi(&sites).unwrap().stats().retries, 0);
}
