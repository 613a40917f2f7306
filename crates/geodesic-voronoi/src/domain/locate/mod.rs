//! Point location.

mod fallback;
mod grid;
mod nearest;
mod runs;
mod stacks;
mod strips;
mod wall_stacks;

use std::sync::OnceLock;

use fallback::Fallback;
use geo_types::Coord;
pub(super) use grid::{Grid, cell};
pub(super) use nearest::Nearest;
use rayon::prelude::*;
use runs::{TriangleRuns, WallRuns};
pub(super) use stacks::Stacks;
pub(super) use strips::Strips;
pub(super) use wall_stacks::{WallStacks, views};

use super::parts::{Location, Meshes, Parts, Wall, partner};
use crate::geometry::along_hilbert_curve;
use crate::geometry::ends::{span, squared_distance};
use crate::geometry::predicates::orient;
use crate::mesh::{Corner, Side};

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

/// Fewer points than this are not worth a second thread.
const PARALLEL_FROM: usize = 1024;

/// A walk of more steps than this costs more than a search.
const SHORT_WALK: usize = 8;

/// The search structures, each built when first needed.
///
/// Boxes cost next to nothing to build, but those of slanted slivers and walls overlap. So each
/// kind of search has a fallback.
#[derive(Default)]
pub(super) struct Locator {
    triangles: OnceLock<TriangleRuns>,
    stacks: Fallback<Stacks>,
    walls: OnceLock<WallRuns>,
    wall_stacks: Fallback<WallStacks>,
    strips: Fallback<Strips>,
}

impl Locator {
    /// A triangle that is `near` the point may save the search.
    pub fn locate(&self, parts: &Parts, point: Coord, near: Option<Location>) -> Locations {
        // The frame ends at 4. This also turns away NaN.
        if !(point.x.abs() < 8.0 && point.y.abs() < 8.0) {
            return Locations::Outside;
        }
        let on_boundary = || {
            let nearest = self.nearest_wall(parts, point, parts.slack());
            nearest.map_or(Locations::Outside, |(wall, _)| around_wall(parts, wall, point))
        };
        let walked = near.and_then(|near| short_walk(&parts.meshes, near, point));
        let Some(found) = walked.or_else(|| self.find(&parts.meshes, point).0) else {
            return on_boundary();
        };
        // Barriers bend at rounded crossings, so no exact test finds the points on them.
        if parts.snapped.is_some_and(|slack| !is_deep_inside(&parts.meshes, found, point, slack))
            && let both_sides @ Locations::Several(_) = on_boundary()
        {
            return both_sides;
        }
        all_sides(parts, found, point)
    }

    /// Some triangle that contains `point`, and the number of tests that it took.
    pub fn find(&self, meshes: &Meshes, point: Coord) -> (Option<Location>, usize) {
        if let Some(stacks) = self.stacks.get() {
            return stacks.find(meshes, point);
        }
        let triangles = self.triangles.get_or_init(|| TriangleRuns::new(meshes));
        let (found, work) = triangles.find(meshes, point);
        self.stacks.charge(work, triangles.count(), || Stacks::new(meshes));
        (found, work)
    }

    #[cfg(test)]
    pub fn has_only_boxes(&self) -> bool {
        self.stacks.get().is_none()
    }

    pub fn locate_all<R: Send>(
        &self,
        parts: &Parts,
        points: &[Coord],
        answer: impl Fn(usize, Locations) -> R + Sync,
    ) -> Vec<R> {
        let locate = |last: &mut Option<Location>, index: u32| {
            let locations = self.locate(parts, points[index as usize], *last);
            *last = locations.first().copied();
            answer(index as usize, locations)
        };
        let order = along_hilbert_curve(points);
        if points.len() < PARALLEL_FROM {
            let mut last = None;
            return order.into_iter().map(|index| locate(&mut last, index)).collect();
        }
        order.into_par_iter().with_max_len(4096).map_with(None, locate).collect()
    }

    pub fn nearest_wall(&self, parts: &Parts, point: Coord, reach: f64) -> Option<(Wall, Coord)> {
        self.search_walls(parts, point, reach).found
    }

    pub fn search_walls<'a>(&self, parts: &'a Parts, point: Coord, reach: f64) -> Nearest<'a> {
        let (mut nearest, is_close) = (Nearest::new(parts, point, reach), reach <= parts.slack());
        if let Some(stacks) = self.wall_stacks.get().filter(|_| is_close) {
            stacks.search(&mut nearest);
        } else if let Some(strips) = self.strips.get().filter(|_| !is_close) {
            strips.search(&mut nearest);
        } else {
            let walls = self.walls.get_or_init(|| WallRuns::new(parts));
            walls.search(&mut nearest);
            if is_close {
                self.wall_stacks.charge(nearest.work, walls.count(), || WallStacks::new(parts));
            } else {
                self.strips.charge(nearest.work, walls.count(), || Strips::new(parts));
            }
        }
        nearest
    }
}

/// Whether a point of a triangle is clearly over `slack` from its sides, and so from every wall.
fn is_deep_inside(
    meshes: &Meshes,
    Location { part, triangle }: Location,
    point: Coord,
    slack: f64,
) -> bool {
    let [a, b, c] = meshes[part].points(triangle);
    [[a, b], [b, c], [c, a]]
        .into_iter()
        .all(|[from, to]| orient(from, to, point) > 2.0 * slack * span(from, to))
}

/// A triangle that contains `point`, if one lies a few steps from the given one.
fn short_walk(
    meshes: &Meshes,
    Location { part, mut triangle }: Location,
    point: Coord,
) -> Option<Location> {
    let mesh = &meshes[part];
    for _ in 0..SHORT_WALK {
        let corners = mesh.points(triangle);
        let Some(k) = (0..3).find(|&k| orient(corners[k], corners[(k + 1) % 3], point) < 0.0)
        else {
            return Some(Location { part, triangle });
        };
        triangle = mesh.beyond(triangle.sides()[k])?;
    }
    None
}

/// The answer for a point in the triangle `found`. It is the same whichever of the triangles that
/// contain the point was found, so it does not depend on the search or on earlier queries.
fn all_sides(parts: &Parts, found: Location, point: Coord) -> Locations {
    let Location { part, triangle } = found;
    let mesh = &parts.meshes[part];
    let corner_of = |side: Side| Wall { part, corner: mesh.origin(side) };
    let points = mesh.points(triangle);
    if let Some(k) = points.iter().position(|&corner| corner == point) {
        return with_partners(parts, &parts.shared_corners, corner_of(triangle.sides()[k]));
    }
    let Some(k) = (0..3).find(|&k| orient(points[k], points[(k + 1) % 3], point) == 0.0) else {
        return Locations::One(found);
    };
    let side = triangle.sides()[k];
    match mesh.twin(side) {
        None => with_partners(parts, &parts.shared_walls, corner_of(side)),
        Some(twin) => Locations::One(Location { part, triangle: triangle.min(twin.triangle()) }),
    }
}

/// The answer for a point that is on `wall`, or on one of its corners, up to the slack.
fn around_wall(parts: &Parts, wall: Wall, point: Coord) -> Locations {
    let mesh = &parts.meshes[wall.part];
    let ends = [wall.corner, mesh.next_corner(wall.corner)];
    let on = |&end: &Corner| squared_distance(mesh.corner(end), point) <= parts.slack().powi(2);
    match ends.into_iter().find(on) {
        Some(corner) => with_partners(parts, &parts.shared_corners, Wall { corner, ..wall }),
        None => with_partners(parts, &parts.shared_walls, wall),
    }
}

/// The triangles beside `first` and all that `pairs` joins to it.
fn with_partners(parts: &Parts, pairs: &[[Wall; 2]], first: Wall) -> Locations {
    if partner(pairs, first).is_none() {
        return Locations::One(parts.beside(first));
    }
    let next = |&corner: &Wall| partner(pairs, corner).filter(|&next| next != first);
    let corners = std::iter::successors(Some(first), next);
    let mut all: Box<[_]> = corners.map(|corner| parts.beside(corner)).collect();
    all.sort_unstable();
    Locations::Several(all)
}
