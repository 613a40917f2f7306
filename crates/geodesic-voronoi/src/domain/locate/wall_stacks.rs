//! The walls within the slack of a point, in O(log² n) and O(log n) for each that passes very near.
//!
//! A wall is *flat* if its slope is at most 1. If a flat wall is within d of a point, then it passes
//! at most √2 d above or below the point, or it ends within √2 d. The other walls are flat once x
//! and y are swapped.

use std::cmp::Ordering;

use geo_types::Coord;

use super::grid::Grid;
use super::nearest::{Nearest, all_walls};
use super::stacks::{rough_height, stacking};
use crate::domain::parts::{Parts, Wall};
use crate::geometry::ends::Ends;
use crate::geometry::predicates::orient;
use crate::geometry::{Interval, IntervalTree};

/// In slacks. The rounding of a distance is under one slack, so d is under two.
const MARGIN: f64 = 4.0;

pub(in crate::domain) struct WallStacks {
    /// The flat walls, and the others with x and y swapped.
    trees: [IntervalTree<Item>; 2],
    ends: Grid<Wall>,
}

struct Item {
    wall: Wall,
    /// From left to right.
    ends: Ends,
}

impl Interval for Item {
    fn extent(&self) -> [f64; 2] {
        self.ends.map(|end| end.x)
    }
}

impl WallStacks {
    pub fn new(parts: &Parts) -> Self {
        let mut items = [Vec::new(), Vec::new()];
        for (wall, ends @ [from, to]) in all_walls(parts) {
            let view = usize::from((to.y - from.y).abs() > (to.x - from.x).abs());
            let [a, b] = ends.map(|end| views(end)[view]);
            items[view].push(Item { wall, ends: if a.x < b.x { [a, b] } else { [b, a] } });
        }
        let stack = |items: &mut [Item], x: f64| {
            items.sort_by_cached_key(|item| rough_height(item.ends, x));
            items.sort_by(|a, b| stacking([a.ends, b.ends]));
        };
        let ends = all_walls(parts).flat_map(|(wall, ends)| ends.map(|end| (end, wall)));
        Self {
            trees: items.map(|items| IntervalTree::new(items, stack)),
            ends: Grid::new(MARGIN * parts.slack(), ends),
        }
    }

    pub fn search(&self, nearest: &mut Nearest) {
        self.ends.around(nearest.point).for_each(|wall| nearest.offer(wall));
        let (up, mut tests) = (Coord { x: 0.0, y: MARGIN * nearest.parts.slack() }, 0);
        for (tree, point) in self.trees.iter().zip(views(nearest.point)) {
            let height = |&Item { ends: [a, b], .. }: &Item| {
                tests += 1;
                (a.x..=b.x).contains(&point.x).then(|| {
                    if orient(a, b, point + up) < 0.0 {
                        Ordering::Greater
                    } else if orient(a, b, point - up) > 0.0 {
                        Ordering::Less
                    } else {
                        Ordering::Equal
                    }
                })
            };
            tree.across(point.x, height, |item| nearest.offer(item.wall));
        }
        nearest.work += tests;
    }
}

/// The point, and the same with x and y swapped.
pub(in crate::domain) fn views(point: Coord) -> [Coord; 2] {
    [point, Coord { x: point.y, y: point.x }]
}
