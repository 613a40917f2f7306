//! The certificate refuses a diagram that breaks any one of its conditions.

use std::cmp::Ordering;

use geo_types::{Coord, wkt};

use super::*;
use crate::diagram::Face;
use crate::geometry::Point;

struct Case {
    domain: Domain,
    starts: Vec<Start>,
    map: Map,
}

impl Case {
    fn new(sites: &[(f64, f64)]) -> Self {
        Self::with(sites, None, 0)
    }

    fn with(sites: &[(f64, f64)], offsets: Option<&[f64]>, attempt: u32) -> Self {
        let shape = wkt!(POLYGON((0. 0., 7. 0., 7. 6., 5. 6., 5. 2., 2. 2., 2. 6., 0. 6.)));
        let domain = Domain::new(shape).unwrap();
        let (mesh, starts) = (&domain.parts()[0], Self::starts(&domain, sites, offsets));
        let (scales, progress) = (Scales::of(mesh, domain.slack()), &Progress::default());
        let engine = choose(Engine::Auto, mesh, &starts).unwrap();
        let build = Build { domain: &domain, mesh, starts: &starts, engine, scales, progress };
        let (map, _) = build.attempt(attempt).unwrap();
        Self { domain, starts, map }
    }

    fn starts(domain: &Domain, sites: &[(f64, f64)], offsets: Option<&[f64]>) -> Vec<Start> {
        let sites: Vec<_> = sites.iter().map(|&site| Coord::from(site)).collect();
        sites::place(domain, &sites, offsets).unwrap().0
    }

    /// In these cases, an edge that `f64` cannot judge does not turn.
    fn verdict(&self) -> Result<(), &'static str> {
        self.verdict_if_doubts_are(Ordering::Equal)
    }

    fn verdict_if_doubts_are(&self, turn: Ordering) -> Result<(), &'static str> {
        let mesh = &self.domain.parts()[0];
        let scales = Scales::of(mesh, self.domain.slack());
        certificate::check(&self.map, mesh, &self.starts, scales, &|_| turn)?;
        certificate::check_idle_sites(&self.map, mesh, &self.starts, scales)
    }

    fn corner(&self, at: (f64, f64)) -> u32 {
        let at = Point::from(self.domain.frame().inward(at.into()));
        self.map.points.iter().position(|&point| point == at).unwrap() as u32
    }

    /// Gives the last start a face of no size at `corner`, and returns that face.
    fn add_speck(&mut self, corner: u32) -> u32 {
        let (map, start) = (&mut self.map, self.starts[self.starts.len() - 1]);
        let (wall, vertex) = (map.walls[corner as usize], map.points.len() as u32);
        let rings = map.faces.iter_mut().flat_map(|face| &mut face.ring);
        for edge in rings.chain(&mut map.twins).chain(&mut map.walls) {
            *edge += u32::from(*edge > wall && *edge != NONE);
        }
        let (first, index) = (map.origins.len() as u32 + 1, map.faces.len() as u32);
        map.points.push(map.point(corner));
        map.origins.insert(wall as usize + 1, vertex);
        map.twins.insert(wall as usize, first + 1);
        map.faces_of.insert(wall as usize, map.faces_of[wall as usize]);
        map.origins.extend([corner, vertex]);
        map.twins.extend([NONE, wall]);
        map.faces_of.extend([index; 2]);
        map.walls[corner as usize] = first;
        map.faces.push(Face {
            ring: [first, first + 2],
            anchor: start.at,
            weight: start.offset.into(),
            site: start.site,
            place: (map.walls.len() + self.starts.len() - 1) as u32,
            previous: NONE,
            host: index,
        });
        index
    }

    /// The forgery passes all but the exact test that its speck turns around its anchor.
    fn assert_speck_is_refused(&self) {
        assert_eq!(self.verdict_if_doubts_are(Ordering::Greater), Ok(()));
        assert_eq!(self.verdict(), Err("a subcell does not contain its anchor"));
    }
}

fn refusal(corrupt: impl Fn(&mut Case)) -> &'static str {
    let mut case = Case::new(&[(1.1, 5.3), (6.2, 4.1), (0.7, 3.2)]);
    assert_eq!(case.verdict(), Ok(()));
    corrupt(&mut case);
    case.verdict().unwrap_err()
}

#[test]
fn every_vertex_and_every_distance_is_pinned_down() {
    let map = Case::new(&[(1.1, 5.3), (6.2, 4.1), (0.7, 3.2)]).map;
    for vertex in 0..map.points.len() {
        let moved = |step: Point| {
            let mut case = Case::new(&[(1.1, 5.3), (6.2, 4.1), (0.7, 3.2)]);
            case.map.points[vertex] = case.map.points[vertex] + step;
            case.verdict()
        };
        assert!(
            moved(Point { x: 1e-7, y: 0.0 }).is_err() && moved(Point { x: 0.0, y: 1e-7 }).is_err()
        );
    }
    for face in 0..map.faces.len() {
        refusal(|case| case.map.faces[face].weight = case.map.faces[face].weight + 1e-8.into());
        refusal(|case| case.map.faces[face].site = (case.map.faces[face].site + 1) % 3);
    }
}

#[test]
fn a_crack_is_refused() {
    let reason = refusal(|case| {
        let edge = case.map.twins.iter().position(|&twin| twin != NONE).unwrap();
        let twin = std::mem::replace(&mut case.map.twins[edge], NONE);
        case.map.twins[twin as usize] = NONE;
    });
    assert!(
        ["the subcells leave a crack", "the boundary leaves a wall", "the boundary skips a corner"]
            .contains(&reason)
    );
}

#[test]
fn a_straight_line_through_a_wall_is_refused() {
    // One subcell with the whole boundary: what a clipped Euclidean diagram claims.
    let mut case = Case::new(&[(1.1, 5.3)]);
    let site = *case.map.faces.iter().find(|face| face.previous == NONE).unwrap();
    let map = &mut case.map;
    map.faces = vec![Face { ring: [0, 8], ..site }];
    (map.origins, map.walls) = ((0..8).collect(), (0..8).collect());
    (map.twins, map.faces_of) = (vec![NONE; 8], vec![0; 8]);
    assert_eq!(case.verdict(), Err("an edge runs clockwise around its anchor"));
}

#[test]
fn distances_that_are_all_too_long_are_refused() {
    let reason = refusal(|case| {
        case.map.faces.iter_mut().for_each(|face| face.weight = face.weight + 0.5.into())
    });
    assert_eq!(reason, "a route starts at no site");
}

#[test]
fn a_forgotten_site_is_refused() {
    let reason =
        refusal(|case| case.starts.extend(Case::starts(&case.domain, &[(3.5, 1.0)], None)));
    assert_eq!(reason, "a site has lost its cell");
}

#[test]
fn a_speck_cannot_vouch_for_a_path_through_a_wall() {
    // A second site stands in for the straight way from one arm to the top of the other.
    let mut case = Case::with(&[(1.0, 3.0), (5.0, 6.0)], Some(&[0.0, 5.0]), 0);
    let (corner, corners) = (case.corner((5.0, 6.0)), case.map.walls.len() as u32);
    case.starts.retain(|start| start.site == 0);
    let speck = case.add_speck(corner);
    for face in &mut case.map.faces {
        if face.previous == NONE {
            (face.place, face.previous) = [(corners, NONE), (corner, speck)][face.site as usize];
        }
        face.site = 0;
    }
    case.assert_speck_is_refused();
}

#[test]
fn a_speck_does_not_count_as_the_cell_of_a_site() {
    // Both sites are as far from the corner.
    let mut case = Case::new(&[(1.0, 3.0)]);
    let lost = Case::starts(&case.domain, &[(3.0, 1.0)], None)[0];
    case.starts.push(Start { site: 1, ..lost });
    case.add_speck(case.corner((0.0, 0.0)));
    case.assert_speck_is_refused();
}

#[test]
fn a_site_with_a_head_start_is_tested_where_it_stands() {
    let verdict = |offset: f64| {
        let mut case = Case::new(&[(1.0, 1.0)]);
        case.starts.extend(Case::starts(&case.domain, &[(4.0, 1.0)], Some(&[offset])));
        case.verdict()
    };
    assert_eq!([verdict(3.0), verdict(3.0 - 1e-8)], [Ok(()), Err("a site has lost its cell")]);
}

#[test]
fn the_last_resort_breaks_ties_anew_and_gives_the_same_cells() {
    let sites =
        [(1.0, 1.0), (1.0, 3.0), (2.0, 2.0), (3.0, 1.0), (5.0, 2.0), (6.0, 1.0), (6.0, 3.0)];
    let areas = |attempt: u32| {
        let (Case { map, .. }, mut areas) = (Case::with(&sites, None, attempt), [0.0; 7]);
        map.faces.iter().for_each(|face| areas[face.site as usize] += map.area(face));
        areas
    };
    for attempt in 1..4 {
        assert!(areas(0).iter().zip(areas(attempt)).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}
