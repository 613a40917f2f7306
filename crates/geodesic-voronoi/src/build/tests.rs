//! The certificate refuses a diagram that breaks any one of its conditions.

use geo_types::{Coord, wkt};

use super::*;

struct Case {
    domain: Domain,
    starts: Vec<Start>,
    map: Map,
}

impl Case {
    fn new(sites: &[(f64, f64)]) -> Self {
        let shape = wkt!(POLYGON((0. 0., 7. 0., 7. 6., 5. 6., 5. 2., 2. 2., 2. 6., 0. 6.)));
        let domain = Domain::new(shape).unwrap();
        let starts = Self::starts(&domain, sites);
        let (map, ..) = certified(
            &domain.parts()[0],
            &starts,
            Engine::Sweep,
            domain.slack(),
            &Default::default(),
        )
        .unwrap();
        Self { domain, starts, map }
    }

    fn starts(domain: &Domain, sites: &[(f64, f64)]) -> Vec<Start> {
        sites::place(domain, &sites.iter().map(|&site| Coord::from(site)).collect::<Vec<_>>(), None)
            .unwrap()
            .0
    }

    fn verdict(&self) -> Result<(), &'static str> {
        let mesh = &self.domain.parts()[0];
        certificate::check(&self.map, mesh, &self.starts, Scales::of(mesh, self.domain.slack()))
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
    map.faces = vec![crate::diagram::Face { ring: [0, 8], ..site }];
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
    let reason = refusal(|case| case.starts.extend(Case::starts(&case.domain, &[(3.5, 1.0)])));
    assert_eq!(reason, "a site has lost its cell");
}
