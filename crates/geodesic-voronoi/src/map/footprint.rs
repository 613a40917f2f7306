//! The map of a part that lies inside a site.

use super::{Face, FaceKey, Map, MapEdge, Spread};
use crate::handle::{Arena, Handle};
use crate::mesh::{Corner, Mesh, Side, Triangle};
use crate::metric::Vertex;
use crate::start::Site;

/// Its faces are the triangles, shown as one. `wall_sides` gives the side along each wall.
pub(crate) fn footprint(
    mesh: &Mesh,
    wall_sides: &Arena<Corner, Side>,
    (site, offset): (Site, f64),
    grain: f64,
) -> Map {
    let edge = |side: Side| MapEdge::new(side.index());
    let face = |triangle: Triangle| Face {
        ring: [triangle, triangle.plus(1)].map(|triangle| edge(triangle.root_side())),
        anchor: mesh.points(triangle)[0].into(),
        spread: Spread::Flat,
        weight: offset.into(),
        site,
        place: Vertex::new(mesh.corners.len()),
        previous: None,
        host: FaceKey::new(0),
    };
    Map {
        points: mesh.corners.iter().map(|&corner| corner.into()).collect(),
        faces: mesh.triangles().map(face).collect(),
        origins: mesh.origins.iter().map(|&corner| corner.into()).collect(),
        twins: mesh.twins.iter().map(|twin| twin.map(edge)).collect(),
        faces_of: mesh.sides().map(|side| FaceKey::new(side.triangle().index())).collect(),
        walls: wall_sides.iter().map(|&side| edge(side)).collect(),
        grain,
        ..Map::default()
    }
}
