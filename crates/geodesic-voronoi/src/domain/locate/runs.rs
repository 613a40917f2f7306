//! Searches over runs of consecutive triangles or walls, each run in one box.

use std::ops::{ControlFlow, Range};

use geo_types::Coord;

use super::nearest::{Nearest, wall_ends};
use crate::domain::parts::{Location, Meshes, Part, Parts, Wall};
use crate::geometry::{Bounds, BoxTree};
use crate::handle::Handle;
use crate::mesh::{Corner, Mesh, Triangle};

const RUN_LENGTH: usize = 8;

struct Runs<H> {
    /// Each run's part, and its items there.
    runs: Vec<(Part, Range<H>)>,
    boxes: BoxTree,
}

impl<H: Handle> Runs<H> {
    fn new(
        meshes: &Meshes,
        count: impl Fn(&Mesh) -> usize,
        bounds: impl Fn(Part, Range<H>) -> Bounds,
    ) -> Self {
        let mut runs = Vec::new();
        for (part, mesh) in meshes.iter_enumerated() {
            let count = count(mesh);
            let starts = (0..count).step_by(RUN_LENGTH);
            runs.extend(
                starts.map(|start| (part, H::new(start)..H::new(count.min(start + RUN_LENGTH)))),
            );
        }
        let leaves = runs.iter().map(|(part, items)| bounds(*part, items.clone())).collect();
        Self { runs, boxes: BoxTree::new(leaves) }
    }
}

pub(super) struct TriangleRuns(Runs<Triangle>);

impl TriangleRuns {
    pub fn new(meshes: &Meshes) -> Self {
        Self(Runs::new(meshes, Mesh::triangle_count, |part, triangles: Range<Triangle>| {
            let mesh = &meshes[part];
            let corners = &mesh.origins[triangles.start.root_side()..triangles.end.root_side()];
            Bounds::around(corners.iter().map(|&corner| mesh.corner(corner)))
        }))
    }

    /// The number of triangles, rounded up.
    pub fn count(&self) -> usize {
        self.0.runs.len() * RUN_LENGTH
    }

    /// Some triangle that contains `point`, and the number of boxes and triangles tested.
    pub fn find(&self, meshes: &Meshes, point: Coord) -> (Option<Location>, usize) {
        let (mut boxes, mut tested) = (0, 0);
        let mut test = |bounds: &Bounds| {
            boxes += 1;
            bounds.contains(point)
        };
        let found = self.0.boxes.search(&mut test, &mut |run| {
            let (part, Range { start, end }) = self.0.runs[run];
            let mut triangles = start.up_to(end);
            let mesh = &meshes[part];
            tested += triangles.len();
            match triangles.find(|&t| mesh.holds(t, point)) {
                Some(triangle) => ControlFlow::Break(Location { part, triangle }),
                None => ControlFlow::Continue(()),
            }
        });
        (found.break_value(), boxes + tested)
    }
}

pub(super) struct WallRuns(Runs<Corner>);

impl WallRuns {
    pub fn new(parts: &Parts) -> Self {
        let bounds = |part, Range { start, end }: Range<Corner>| {
            Bounds::around(
                start.up_to(end).flat_map(|corner| wall_ends(parts, Wall { part, corner })),
            )
        };
        Self(Runs::new(&parts.meshes, |mesh| mesh.corners.len(), bounds))
    }

    /// The number of walls, rounded up.
    pub fn count(&self) -> usize {
        self.0.runs.len() * RUN_LENGTH
    }

    pub fn search(&self, nearest: &mut Nearest) {
        nearest.work += self.0.boxes.near(nearest.point, nearest.squared, &mut |run, reach| {
            let (part, Range { start, end }) = self.0.runs[run];
            start.up_to(end).for_each(|corner| nearest.offer(Wall { part, corner }));
            *reach = nearest.squared;
        });
    }
}
