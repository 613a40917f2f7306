//! Nested boxes over runs of items that are already in a coherent order. Building sorts nothing.

use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use geo_types::Coord;

use super::bounds::Bounds;
use super::ends::Ends;

/// How many boxes each box holds.
const FAN_OUT: usize = 8;

pub(crate) struct BoxTree {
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

    /// Visits the leaves whose boxes, and all boxes around them, pass `test`.
    pub fn search<T>(
        &self,
        test: &mut impl FnMut(&Bounds) -> bool,
        visit: &mut impl FnMut(usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        self.search_under(self.levels.len(), 0, test, visit)
    }

    fn search_under<T>(
        &self,
        height: usize,
        node: usize,
        test: &mut impl FnMut(&Bounds) -> bool,
        visit: &mut impl FnMut(usize) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        if height == 0 {
            return visit(node);
        }
        for child in self.children(height, node) {
            if test(&self.levels[height - 1][child]) {
                self.search_under(height - 1, child, test, visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Visits at least the leaves that lie within `margin` of the segment. Returns the number of
    /// boxes tested.
    pub fn along(&self, [a, b]: Ends, margin: f64, visit: &mut impl FnMut(usize)) -> usize {
        let mut tests = 0;
        let (middle, half) = ((a + b) / 2.0, (b - a) / 2.0);
        let mut meets = |&Bounds { low, high }: &Bounds| {
            tests += 1;
            let (apart, size) = ((low + high) / 2.0 - middle, (high - low) / 2.0);
            let (width, height) = (size.x + margin, size.y + margin);
            apart.x.abs() <= width + half.x.abs()
                && apart.y.abs() <= height + half.y.abs()
                && (apart.x * half.y - apart.y * half.x).abs()
                    <= width * half.y.abs() + height * half.x.abs()
        };
        let ControlFlow::<Infallible>::Continue(()) = self.search(&mut meets, &mut |leaf| {
            visit(leaf);
            ControlFlow::Continue(())
        });
        tests
    }

    /// Visits the leaves within the squared distance `reach` of `point`, the nearer ones first.
    /// Each visit may lower `reach`. Returns the number of boxes tested.
    pub fn near(
        &self,
        point: Coord,
        mut reach: f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) -> usize {
        self.near_under(self.levels.len(), 0, point, &mut reach, visit)
    }

    fn near_under(
        &self,
        height: usize,
        node: usize,
        point: Coord,
        reach: &mut f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) -> usize {
        if height == 0 {
            visit(node, reach);
            return 0;
        }
        let mut tests = self.children(height, node).len();
        let (mut within, mut count) = ([(0.0, 0); FAN_OUT], 0);
        for child in self.children(height, node) {
            within[count] = (self.levels[height - 1][child].squared_distance(point), child);
            count += usize::from(within[count].0 <= *reach);
        }
        within[..count].sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(distance, child) in &within[..count] {
            if distance <= *reach {
                tests += self.near_under(height - 1, child, point, reach, visit);
            }
        }
        tests
    }

    fn children(&self, height: usize, node: usize) -> Range<usize> {
        FAN_OUT * node..self.levels[height - 1].len().min(FAN_OUT * (node + 1))
    }
}
