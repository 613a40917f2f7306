//! Point location.

mod box_tree;
mod runs;

use std::sync::OnceLock;

use geo_types::Coord;
use rayon::prelude::*;

use super::frame::ROUNDING;
use super::freeze::{Corner, Parts, linked};
use super::mesh::{Mesh, NONE};
use super::order::along_hilbert_curve;
use super::predicates::orient;
use runs::{TriangleRuns, WallRuns};

/// A triangle of one part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Location {
    pub part: u32,
    pub triangle: u32,
}

/// Where a point lies: a slice with one triangle for each side from which it can be reached.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Locations {
    #[default]
    Outside,
    One(Location),
    Several(Box<[Location]>),
}

impl std::ops::Deref for Locations {
    type Target = [Location];

    fn deref(&self) -> &[Location] {
        match self {
            Self::Outside => &[],
            Self::One(location) => std::slice::from_ref(location),
            Self::Several(locations) => locations,
        }
    }
}

/// The search structures, each built when first needed.
#[derive(Default)]
pub(super) struct Locator {
    triangles: OnceLock<TriangleRuns>,
    walls: OnceLock<WallRuns>,
}

impl Locator {
    pub fn locate(&self, parts: &Parts, point: Coord) -> Locations {
        // The frame ends at 4. This also turns away NaN.
        if !(point.x.abs() < 8.0 && point.y.abs() < 8.0) {
            return Locations::Outside;
        }
        let triangles = self.triangles.get_or_init(|| TriangleRuns::new(&parts.meshes));
        match triangles.find(&parts.meshes, point, &mut 0) {
            Some(found) => all_sides(parts, found, point),
            None => match self.nearest_wall(parts, point, ROUNDING) {
                Some((wall, _)) => Locations::One(beside(parts, wall)),
                None => Locations::Outside,
            },
        }
    }

    pub fn locate_all(&self, parts: &Parts, points: &[Coord]) -> Vec<Locations> {
        if points.len() < 1024 {
            return points.iter().map(|&point| self.locate(parts, point)).collect();
        }
        let order = along_hilbert_curve(points);
        let found: Vec<_> =
            order.par_iter().map(|&index| self.locate(parts, points[index as usize])).collect();
        let mut all = vec![Locations::Outside; points.len()];
        for (index, locations) in order.into_iter().zip(found) {
            all[index as usize] = locations;
        }
        all
    }

    pub fn nearest_wall(&self, parts: &Parts, point: Coord, reach: f64) -> Option<(Corner, Coord)> {
        self.walls.get_or_init(|| WallRuns::new(parts)).nearest(parts, point, reach)
    }
}

/// The answer for a point in the triangle `found`. It is the same whichever of the triangles that
/// contain the point was found, so it does not depend on the search or on earlier queries.
fn all_sides(parts: &Parts, found: Location, point: Coord) -> Locations {
    let Location { part, triangle } = found;
    let mesh = &parts.meshes[part as usize];
    let corner_of = |side: u32| Corner { part, index: mesh.origin(side) };
    let with_partners = |links: &[(Corner, Corner)], first: Corner| {
        if linked(links, first).is_none() {
            return Locations::One(beside(parts, first));
        }
        let next = |&corner: &Corner| linked(links, corner).filter(|&next| next != first);
        let corners = std::iter::successors(Some(first), next);
        let mut all: Box<[_]> = corners.map(|corner| beside(parts, corner)).collect();
        all.sort_unstable();
        Locations::Several(all)
    };
    let points = triangle_points(mesh, triangle);
    if let Some(k) = points.iter().position(|&corner| corner == point) {
        return with_partners(&parts.shared_corners, corner_of(3 * triangle + k as u32));
    }
    let Some(k) = (0..3).find(|&k| orient(points[k], points[(k + 1) % 3], point) == 0.0) else {
        return Locations::One(found);
    };
    let side = 3 * triangle + k as u32;
    match mesh.twin(side) {
        NONE => with_partners(&parts.shared_walls, corner_of(side)),
        twin => Locations::One(Location { part, triangle: triangle.min(twin / 3) }),
    }
}

/// The triangle along a wall.
fn beside(parts: &Parts, wall: Corner) -> Location {
    let side = parts.wall_sides[wall.part as usize][wall.index as usize];
    Location { part: wall.part, triangle: side / 3 }
}

fn triangle_points(mesh: &Mesh, triangle: u32) -> [Coord; 3] {
    [0, 1, 2].map(|k| mesh.corner(mesh.origin(3 * triangle + k)))
}

fn triangle_contains([a, b, c]: [Coord; 3], point: Coord) -> bool {
    orient(a, b, point) >= 0.0 && orient(b, c, point) >= 0.0 && orient(c, a, point) >= 0.0
}
