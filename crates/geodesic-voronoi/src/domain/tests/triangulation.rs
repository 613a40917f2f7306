use geo_types::{Coord, MultiPolygon, Polygon};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::check::check_domain;
use super::shapes::{Random, polygon, seeds, slivers, star};
use crate::domain::Domain;
use crate::handle::Handle;

/// The mesh is sound, and its corners are the input's vertices.
fn check(shape: MultiPolygon) -> Domain {
    let domain = Domain::new(shape.clone()).unwrap();
    check_domain(&domain);
    let set = |mut points: Vec<Coord>| {
        points.sort_by(|a, b| a.x_y().partial_cmp(&b.x_y()).unwrap());
        points.dedup();
        points
    };
    let rings = shape.iter().flat_map(|p| p.interiors().iter().chain([p.exterior()]));
    let corners = domain.parts().iter().flat_map(|mesh| &mesh.corners);
    let corners = set(corners.map(|&corner| domain.frame().outward(corner)).collect());
    assert_eq!(corners, set(rings.flat_map(|ring| ring.0.clone()).collect()));
    domain
}

#[test]
fn slivers_are_meshed() {
    for shape in [100, 1000, 40_000].into_iter().flat_map(slivers) {
        assert!(check(shape.into()).parts().raw[0].is_simple());
    }
}

#[test]
fn the_diagonals_are_those_of_spade() {
    for seed in seeds(100) {
        let random = &mut Random::new(seed);
        let ring = star(5 + random.below(300), random).into_inner().0.0;
        // With no four points on a circle, there is only one answer.
        let shape = polygon(ring[1..].iter().map(|&point| point * (1.0 + random.share() / 9.0)));
        let domain = check(shape.into());
        let (mesh, mut oracle) =
            (&domain.parts().raw[0], ConstrainedDelaunayTriangulation::<_>::new());
        let insert = |corner: &Coord| oracle.insert(Point2::new(corner.x, corner.y)).unwrap();
        let vertices: Vec<_> = mesh.corners.iter().map(insert).collect();
        for (wall, &from) in vertices.iter().enumerate() {
            oracle.add_constraint(from, vertices[(wall + 1) % vertices.len()]);
        }
        for side in mesh.sides() {
            let [from, to] = [side, side.next()].map(|s| vertices[mesh.origin(s).index()]);
            assert!(oracle.get_edge_from_neighbors(from, to).is_some(), "seed {seed}");
        }
    }
}

/// Most of these rings cross or overlap. Those that do not touch in every way.
#[test]
fn random_lattice_rings_are_refused_or_meshed_with_their_area() {
    let area = |ring: &geo_types::LineString| {
        ring.lines().map(|line| line.determinant()).sum::<f64>().abs() / 2.0
    };
    let mut accepted = 0;
    for seed in seeds(20_000) {
        let random = &mut Random::new(seed);
        let mut ring = |most: usize| {
            polygon((0..3 + random.below(most)).map(|_| random.lattice_point(4, 1.0)))
                .into_inner()
                .0
        };
        let floor = vec![(0., 0.), (4., 0.), (4., 4.), (0., 4.)].into();
        let shape = match seed % 3 {
            0 => vec![Polygon::new(ring(6), vec![])],
            1 => vec![Polygon::new(ring(2), vec![]), Polygon::new(ring(2), vec![])],
            _ => vec![Polygon::new(floor, vec![ring(2), ring(1)])],
        };
        let expected = shape.iter().map(|polygon| {
            area(polygon.exterior()) - polygon.interiors().iter().map(area).sum::<f64>()
        });
        let expected: f64 = expected.sum();
        match Domain::new(shape.clone()) {
            Ok(_) => {
                assert_eq!(check(shape.into()).area(), expected, "seed {seed}");
                accepted += 1;
            }
            Err(error) => assert!(error.place().is_some_and(|at| (0.0..=4.0).contains(&at.x))),
        }
    }
    assert!(accepted > 2000);
}

/// Set `GVD_SHAPES` to a folder of valid `.wkt` shapes.
#[test]
#[ignore = "needs a folder of shapes"]
fn a_folder_of_shapes_is_meshed() {
    use wkt::TryFromWkt;
    let files = std::fs::read_dir(std::env::var("GVD_SHAPES").unwrap()).unwrap();
    for path in files.map(|file| file.unwrap().path()) {
        if path.extension().is_some_and(|ending| ending == "wkt") {
            println!("{}", path.display());
            let text = std::fs::read_to_string(path).unwrap();
            let one = Polygon::try_from_wkt_str(&text).map(MultiPolygon::from);
            check(one.or_else(|_| MultiPolygon::try_from_wkt_str(&text)).unwrap());
        }
    }
}
