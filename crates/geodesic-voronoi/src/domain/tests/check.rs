//! Everything that the engines may assume of a mesh.

use std::collections::HashMap;

use robust::{incircle, orient2d};

use crate::domain::{Domain, Wall};
use crate::handle::Handle;
use crate::mesh::{Mesh, Side, Triangle};

pub fn check_domain(domain: &Domain) {
    assert!(!domain.parts().is_empty());
    for mesh in domain.parts() {
        check_sides(mesh);
        check_order(mesh);
    }
    check_backs(domain);
}

/// Two walls are each other's backs exactly when they join the same points.
fn check_backs(domain: &Domain) {
    let mut walls = HashMap::new();
    for (part, mesh) in domain.parts().iter_enumerated() {
        for wall in mesh.corners.keys() {
            let ends = [wall, mesh.next_corner(wall)].map(|corner| mesh.corner(corner));
            let ends = ends.map(|end| [end.x + 0.0, end.y + 0.0].map(f64::to_bits));
            assert!(walls.insert(ends, Wall { part, corner: wall }).is_none());
        }
    }
    for (&[from, to], &wall) in &walls {
        assert_eq!(domain.opposite_wall(wall), walls.get(&[to, from]).copied());
    }
}

fn check_sides(mesh: &Mesh) {
    let loops = mesh.loop_starts.len() - 1;
    assert_eq!(mesh.loop_starts[loops].index(), mesh.corners.len());
    assert_eq!(mesh.triangle_count() + 4, mesh.corners.len() + 2 * loops, "Euler's formula");
    let point = |side: Side| {
        let corner = mesh.corner(mesh.origin(side));
        robust::Coord { x: corner.x, y: corner.y }
    };
    let mut walls = vec![0; mesh.corners.len()];
    for side in mesh.sides() {
        let [a, b, c] = [side, side.next(), side.previous()].map(point);
        assert!(orient2d(a, b, c) > 0.0, "a triangle has no area");
        let (from, to) = (mesh.origin(side), mesh.origin(side.next()));
        match mesh.twin(side) {
            None => {
                assert_eq!(mesh.next_corner(from), to);
                walls[from.index()] += 1;
            }
            Some(twin) => {
                assert_eq!(mesh.twin(twin), Some(side));
                assert_eq!((mesh.origin(twin), mesh.origin(twin.next())), (to, from));
                assert!(incircle(a, b, c, point(twin.previous())) <= 0.0, "not Delaunay");
            }
        }
    }
    assert!(walls.iter().all(|&count| count == 1));
}

/// The triangles are in depth-first preorder, with the larger subtree first.
fn check_order(mesh: &Mesh) {
    assert_eq!(mesh.twin(Side::new(0)), None);
    let count = mesh.triangle_count();
    let parent = |triangle: usize| mesh.parent(Triangle::new(triangle)).unwrap().index();
    let mut sizes = vec![1; count];
    for triangle in (1..count).rev() {
        assert!(parent(triangle) < triangle);
        sizes[parent(triangle)] += sizes[triangle];
    }
    for triangle in 1..count {
        let first_child = parent(triangle) + 1;
        if triangle != first_child {
            assert_eq!(triangle, first_child + sizes[first_child]);
            assert!(sizes[first_child] >= sizes[triangle]);
        }
    }
}
