//! The certificate refuses a diagram that breaks any one of its conditions.

use std::cmp::Ordering;

use geo_types::{Coord, Line, wkt};

use super::*;
use crate::certificate::{self, Scales};
use crate::geometry::Point;
use crate::handle::{Handle, filled};
use crate::map::Map;
use crate::map::{Face, FaceKey, MapEdge, MapVertex, Spread};
use crate::mesh::Corner;
use crate::start::Site;
use crate::start::Start;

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
        let starts = Self::starts(&domain, sites, offsets);
        let options = Options { skipped: attempt, ..Options::default() };
        let map = Build::new(&domain, &starts, &options).unwrap().run().unwrap().map;
        Self { domain, starts, map }
    }

    /// A door along the floor, from `from` to `to`, and a point in the left arm.
    fn with_door([from, to]: [f64; 2]) -> Self {
        let sites =
            [Line::new((from, 0.0), (to, 0.0)).into(), geo_types::Point::new(1.1, 5.3).into()];
        let options = Options::default();
        let Placed { domain, starts, .. } =
            shapes::place(&Self::new(&[(1.0, 1.0)]).domain, &sites, &options).unwrap();
        let map = Build::new(&domain, &starts, &options).unwrap().run().unwrap().map;
        Self { domain, starts, map }
    }

    /// The verdict if doubts are about rays, or about specks that turn as they should.
    fn lenient_verdict(&self) -> Result<(), &'static str> {
        self.verdict_if_doubts_are(Ordering::Greater)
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
        let mesh = &self.domain.parts().raw[0];
        let scales = Scales::of(mesh, self.domain.slack());
        certificate::check(&self.map, mesh, &self.starts, scales, &|_| turn)?;
        certificate::check_idle_sites(&self.map, mesh, &self.starts, scales)
    }

    fn corner(&self, at: (f64, f64)) -> Corner {
        let at = Point::from(self.domain.frame().inward(at.into()));
        Corner::new(self.map.points.iter().position(|&point| point == at).unwrap())
    }

    /// Gives the last start a face of no size at `corner`, and returns that face.
    fn add_speck(&mut self, corner: Corner) -> FaceKey {
        let (map, start) = (&mut self.map, self.starts[self.starts.len() - 1]);
        let (wall, vertex) = (map.walls[corner], map.points.next_key());
        let rings = map.faces.iter_mut().flat_map(|face| &mut face.ring);
        for edge in rings.chain(map.twins.iter_mut().flatten()).chain(&mut map.walls) {
            *edge = edge.plus(usize::from(*edge > wall));
        }
        let (first, index) = (map.origins.next_key().plus(1), map.faces.next_key());
        map.points.push(map.point(corner.into()));
        map.origins.insert(wall.plus(1), vertex);
        map.twins.insert(wall, Some(first.plus(1)));
        map.faces_of.insert(wall, map.faces_of[wall]);
        map.origins.extend([corner.into(), vertex]);
        map.twins.extend([None, Some(wall)]);
        map.faces_of.extend([index; 2]);
        map.walls[corner] = first;
        map.faces.push(Face {
            ring: [first, first.plus(2)],
            anchor: start.at,
            spread: Spread::Round,
            weight: start.offset.into(),
            site: start.site,
            place: (map.walls.len() + self.starts.len() - 1).into(),
            previous: None,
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
    for vertex in map.points.keys() {
        let moved = |step: Point| {
            let mut case = Case::new(&[(1.1, 5.3), (6.2, 4.1), (0.7, 3.2)]);
            case.map.points[vertex] = case.map.points[vertex] + step;
            case.verdict()
        };
        assert!(
            moved(Point { x: 1e-7, y: 0.0 }).is_err() && moved(Point { x: 0.0, y: 1e-7 }).is_err()
        );
    }
    for face in map.faces.keys() {
        refusal(|case| case.map.faces[face].weight = case.map.faces[face].weight + 1e-8.into());
        refusal(|case| {
            case.map.faces[face].site = Site::new((case.map.faces[face].site.index() + 1) % 3)
        });
    }
}

#[test]
fn a_crack_is_refused() {
    let reason = refusal(|case| {
        let edge = case.map.twins.position(Option::is_some).unwrap();
        let twin = case.map.twins[edge].take().unwrap();
        case.map.twins[twin] = None;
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
    let site = *case.map.faces.iter().find(|face| face.previous.is_none()).unwrap();
    let map = &mut case.map;
    map.faces = vec![Face { ring: [0, 8].map(MapEdge::new), ..site }].into();
    (map.origins, map.walls) =
        ((0..8).map(MapVertex::new).collect(), (0..8).map(MapEdge::new).collect());
    (map.twins, map.faces_of) = (filled(None, 8), filled(FaceKey::new(0), 8));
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
    let (corner, corners) = (case.corner((5.0, 6.0)), case.map.walls.len());
    case.starts.retain(|start| start.site.index() == 0);
    let speck = case.add_speck(corner);
    for face in &mut case.map.faces {
        if face.previous.is_none() {
            (face.place, face.previous) =
                [(corners.into(), None), (corner.into(), Some(speck))][face.site.index()];
        }
        face.site = Site::new(0);
    }
    case.assert_speck_is_refused();
}

#[test]
fn a_speck_does_not_count_as_the_cell_of_a_site() {
    // Both sites are as far from the corner.
    let mut case = Case::new(&[(1.0, 3.0)]);
    let lost = Case::starts(&case.domain, &[(3.0, 1.0)], None)[0];
    case.starts.push(Start { site: Site::new(1), ..lost });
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
        map.faces.iter().for_each(|face| areas[face.site.index()] += map.area(face));
        areas
    };
    for attempt in 1..4 {
        assert!(areas(0).iter().zip(areas(attempt)).all(|(a, b)| (a - b).abs() < 1e-12));
    }
}

fn refusal_with_door(corrupt: impl Fn(&mut Case)) -> &'static str {
    let mut case = Case::with_door([1.3, 4.2]);
    assert_eq!(case.lenient_verdict(), Ok(()));
    corrupt(&mut case);
    case.lenient_verdict().unwrap_err()
}

#[test]
fn beside_a_door_every_vertex_and_every_distance_is_pinned_down() {
    let map = Case::with_door([1.3, 4.2]).map;
    assert!(map.faces.iter().any(|face| !face.is_round()));
    for vertex in map.points.keys() {
        refusal_with_door(|case| {
            case.map.points[vertex] = map.points[vertex] + Point { x: 1e-3, y: 3e-4 }
        });
    }
    for face in map.faces.keys() {
        refusal_with_door(|case| {
            case.map.faces[face].weight = map.faces[face].weight + 1e-8.into()
        });
        refusal_with_door(|case| {
            case.map.faces[face].site = Site::new(1 - map.faces[face].site.index())
        });
    }
}

#[test]
fn a_forgotten_wall_of_a_site_is_refused() {
    let reason = refusal_with_door(|case| {
        let (wall, door) = (case.corner((7.0, 6.0)), case.starts[1]);
        case.starts.push(Start { wall: Some(wall), at: case.map.point(wall.into()), ..door });
    });
    assert_eq!(reason, "a site has lost its cell");
}

#[test]
fn paths_may_not_start_from_a_wall_in_line_with_a_door() {
    // The door's neighbour emits too. Its face is handed to the door, at the same distances.
    let mut case = Case::with_door([1.3, 4.2]);
    let (wall, door) = (case.corner((4.2, 0.0)), case.starts[1]);
    case.starts.push(Start { wall: Some(wall), at: case.map.point(wall.into()), ..door });
    let options = Options::default();
    case.map = Build::new(&case.domain, &case.starts, &options).unwrap().run().unwrap().map;
    assert_eq!(case.lenient_verdict(), Ok(()));
    case.starts.pop();
    let own =
        *case.map.faces.iter().find(|face| face.anchor == door.at && !face.is_round()).unwrap();
    for face in case.map.faces.iter_mut().filter(|face| !face.is_round()) {
        *face = Face { ring: face.ring, host: face.host, ..own };
    }
    assert_eq!(case.lenient_verdict(), Err("an edge runs clockwise around its anchor"));
}

#[test]
fn a_subcell_must_spread_as_its_anchor_does() {
    let respread = |is_round: bool, spread: Spread| {
        refusal_with_door(|case| {
            let mut faces = case.map.faces.iter_mut();
            faces.find(|face| face.is_round() == is_round).unwrap().spread = spread;
        })
    };
    let askew = Point { x: 1e-12, y: 1.0 };
    respread(false, Spread::Straight { normal: askew, end: MapVertex::new(0) });
    respread(false, Spread::Round);
    respread(true, Spread::Flat);
}
