//! Searches over runs of consecutive triangles or walls, each run in one box.

use std::ops::{ControlFlow, Range};

use geo_types::Coord;

use super::box_tree::BoxTree;
use super::{Location, triangle_contains, triangle_points};
use crate::domain::bounds::Bounds;
use crate::domain::freeze::{Corner, Parts};
use crate::domain::mesh::{Mesh, next_side};
use crate::domain::segment::{nearest_point, squared_distance};

const RUN_LENGTH: u32 = 8;

struct Runs {
    /// Each run's part, and its items there.
    runs: Vec<(u32, Range<u32>)>,
    boxes: BoxTree,
}

impl Runs {
    fn new(
        meshes: &[Mesh],
        count: impl Fn(&Mesh) -> usize,
        bounds: impl Fn(u32, Range<u32>) -> Bounds,
    ) -> Self {
        let mut runs = Vec::new();
        for (part, mesh) in (0..).zip(meshes) {
            let count = count(mesh) as u32;
            let starts = (0..count).step_by(RUN_LENGTH as usize);
            runs.extend(starts.map(|start| (part, start..count.min(start + RUN_LENGTH))));
        }
        let leaves = runs.iter().map(|(part, items)| bounds(*part, items.clone())).collect();
        Self { runs, boxes: BoxTree::new(leaves) }
    }
}

pub(super) struct TriangleRuns(Runs);

impl TriangleRuns {
    pub fn new(meshes: &[Mesh]) -> Self {
        Self(Runs::new(meshes, Mesh::triangle_count, |part, triangles| {
            let mesh = &meshes[part as usize];
            let corners = &mesh.origins[3 * triangles.start as usize..3 * triangles.end as usize];
            Bounds::around(corners.iter().map(|&corner| mesh.corner(corner)))
        }))
    }

    /// The number of triangles, rounded up.
    pub fn count(&self) -> usize {
        self.0.runs.len() * RUN_LENGTH as usize
    }

    /// Some triangle that contains `point`, and the number of boxes and triangles tested.
    pub fn find(&self, meshes: &[Mesh], point: Coord) -> (Option<Location>, usize) {
        let (mut boxes, mut tested) = (0, 0);
        let mut test = |bounds: &Bounds| {
            boxes += 1;
            bounds.contains(point)
        };
        let found = self.0.boxes.search(&mut test, &mut |run| {
            let (part, mut triangles) = self.0.runs[run].clone();
            let mesh = &meshes[part as usize];
            tested += triangles.len();
            match triangles.find(|&t| triangle_contains(triangle_points(mesh, t), point)) {
                Some(triangle) => ControlFlow::Break(Location { part, triangle }),
                None => ControlFlow::Continue(()),
            }
        });
        (found.break_value(), boxes + tested)
    }
}

pub(in crate::domain) struct WallRuns(Runs);

impl WallRuns {
    pub fn new(parts: &Parts) -> Self {
        let bounds = |part, walls: Range<u32>| {
            Bounds::around(walls.flat_map(|index| wall_ends(parts, Corner { part, index })))
        };
        Self(Runs::new(&parts.meshes, |mesh| mesh.corners.len(), bounds))
    }

    /// The nearest wall within `reach` of `point`, and the nearest point on it.
    pub fn nearest(&self, parts: &Parts, point: Coord, reach: f64) -> Option<(Corner, Coord)> {
        let mut best = None;
        self.0.boxes.near(point, reach * reach, &mut |run, reach| {
            let (part, walls) = self.0.runs[run].clone();
            for wall in walls.map(|index| Corner { part, index }) {
                let foot = nearest_point(wall_ends(parts, wall), point);
                let distance = squared_distance(foot, point);
                if distance <= *reach {
                    (*reach, best) = (distance, Some((wall, foot)));
                }
            }
        });
        best
    }
}

fn wall_ends(parts: &Parts, wall: Corner) -> [Coord; 2] {
    let mesh = &parts.meshes[wall.part as usize];
    let side = parts.wall_sides[wall.part as usize][wall.index as usize];
    [wall.index, mesh.origin(next_side(side))].map(|corner| mesh.corner(corner))
}
