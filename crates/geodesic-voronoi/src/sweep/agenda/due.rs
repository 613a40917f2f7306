//! The potential vertices in the triangle that is being swept, the lowest above its base first.

use crate::metric::{Line, Metric, Spot};
use crate::sweep::wavefronts::{Stamp, Wavelet};

#[derive(Clone, Copy)]
pub(super) struct Due {
    pub point: Spot,
    /// If not, it only resumes the watch on a wavelet at the height of `point`.
    pub is_vertex: bool,
    pub wavelet: Wavelet,
    pub stamp: Stamp,
}

impl Due {
    fn is_sooner(&self, other: &Self, metric: &Metric, base: Line) -> bool {
        let heights = metric.compare_heights(base, &self.point, &other.point);
        heights.then(self.stamp.cmp(&other.stamp)).is_lt()
    }
}

/// A binary heap. Only the metric can compare its entries, so the standard one will not do.
#[derive(Default)]
pub(super) struct DueQueue(Vec<Due>);

impl DueQueue {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn lowest(&self) -> Option<&Spot> {
        self.0.first().map(|due| &due.point)
    }

    pub fn push(&mut self, metric: &Metric, base: Line, due: Due) {
        let (mut index, heap) = (self.0.len(), &mut self.0);
        heap.push(due);
        while index > 0 && heap[index].is_sooner(&heap[(index - 1) / 2], metric, base) {
            heap.swap(index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }

    pub fn pop(&mut self, metric: &Metric, base: Line) -> Option<Due> {
        let (count, mut index, heap) = (self.0.len().checked_sub(1)?, 0, &mut self.0);
        let lowest = heap.swap_remove(0);
        let sooner = |heap: &[Due], a: usize, b: usize| {
            if b < count && heap[b].is_sooner(&heap[a], metric, base) { b } else { a }
        };
        while let least = sooner(heap, sooner(heap, index, 2 * index + 1), 2 * index + 2)
            && least != index
        {
            heap.swap(index, least);
            index = least;
        }
        Some(lowest)
    }
}
