//! Nested boxes over runs of items that are already in a coherent order. Building sorts nothing.

use std::ops::{ControlFlow, Range};

use geo_types::Coord;

use crate::domain::bounds::Bounds;

/// How many boxes each box holds.
const FAN_OUT: usize = 8;

pub(super) struct BoxTree {
    /// The leaves first. The last level has at most `FAN_OUT` boxes.
    levels: Vec<Vec<Bounds>>,
}

impl BoxTree {
    pub fn new(leaves: Vec<Bounds>) -> Self {
        let mut levels = vec![leaves];
        while let Some(top) = levels.last().filter(|top| top.len() > FAN_OUT) {
            let union = |boxes: &[Bounds]| boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
            levels.push(top.chunks(FAN_OUT).map(union).collect());
        }
        Self { levels }
    }

    /// Visits the leaves that contain `point`, and adds the number of boxes tested to `work`.
    pub fn containing<T>(
        &self,
        point: Coord,
        work: &mut usize,
        visit: &mut impl FnMut(usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        self.containing_under(self.levels.len(), 0, point, work, visit)
    }

    fn containing_under<T>(
        &self,
        height: usize,
        node: usize,
        point: Coord,
        work: &mut usize,
        visit: &mut impl FnMut(usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        if height == 0 {
            return visit(node);
        }
        for child in self.children(height, node) {
            *work += 1;
            if self.levels[height - 1][child].contains(point) {
                self.containing_under(height - 1, child, point, work, visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Visits the leaves within the squared distance `reach` of `point`, the nearer ones first.
    /// Each visit may lower `reach`.
    pub fn near(&self, point: Coord, mut reach: f64, visit: &mut impl FnMut(usize, &mut f64)) {
        self.near_under(self.levels.len(), 0, point, &mut reach, visit);
    }

    fn near_under(
        &self,
        height: usize,
        node: usize,
        point: Coord,
        reach: &mut f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) {
        if height == 0 {
            return visit(node, reach);
        }
        let (mut within, mut count) = ([(0.0, 0); FAN_OUT], 0);
        for child in self.children(height, node) {
            within[count] = (self.levels[height - 1][child].squared_distance(point), child);
            count += usize::from(within[count].0 <= *reach);
        }
        within[..count].sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(distance, child) in &within[..count] {
            if distance <= *reach {
                self.near_under(height - 1, child, point, reach, visit);
            }
        }
    }

    fn children(&self, height: usize, node: usize) -> Range<usize> {
        FAN_OUT * node..self.levels[height - 1].len().min(FAN_OUT * (node + 1))
    }
}
