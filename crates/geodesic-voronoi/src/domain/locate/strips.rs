//! The nearest wall at any distance, from a tree of boxes that are turned to lie along their walls.
//!
//! It is as quick among slanted walls as upright boxes are among upright ones. A point that is about
//! equally far from many walls, as the centre of a round hole is, still tests them all.

use geo_types::Coord;

use super::nearest::{Nearest, all_walls};
use crate::domain::parts::{Parts, Wall};
use crate::geometry::ends::{Ends, span};
use crate::geometry::{Bounds, Point, ROUNDING};

/// Nodes with this few walls are searched one by one.
const LEAF: usize = 8;

pub(in crate::domain) struct Strips {
    /// The children of a node have the two halves of its walls.
    walls: Vec<Wall>,
    root: Strip,
}

struct Strip {
    /// The direction of the box's x axis.
    axis: Point,
    bounds: Bounds,
    children: Option<Box<[Strip; 2]>>,
}

impl Strips {
    pub fn new(parts: &Parts) -> Self {
        let mut walls: Vec<_> = all_walls(parts).collect();
        let root = Strip::new(&mut walls);
        Self { walls: walls.into_iter().map(|(wall, _)| wall).collect(), root }
    }

    pub fn search(&self, nearest: &mut Nearest) {
        self.root.search(&self.walls, nearest);
    }
}

impl Strip {
    fn new(walls: &mut [(Wall, Ends)]) -> Self {
        let axis = mean_direction(walls);
        let turned = |(_, ends): &(Wall, Ends)| ends.map(|end| seen_along(axis, end));
        let bounds = Bounds::around(walls.iter().flat_map(turned));
        if walls.len() <= LEAF {
            return Self { axis, bounds, children: None };
        }
        // The halves overlap least where the walls lie far apart for their size.
        let Bounds { low, high } = Bounds::around(walls.iter().map(turned).map(|[a, b]| a + b));
        let size = |[a, b]: Ends| Coord { x: (b.x - a.x).abs(), y: (b.y - a.y).abs() };
        let sizes = walls.iter().map(turned).map(size).fold(Coord::zero(), |sum, size| sum + size);
        let is_cut_in_x = (high.x - low.x) * (sizes.y + ROUNDING) > (high.y - low.y) * sizes.x;
        let place = |wall: &(Wall, Ends)| {
            let [a, b] = turned(wall);
            if is_cut_in_x { a.x + b.x } else { a.y + b.y }
        };
        let half = walls.len() / 2;
        walls.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
        let (first, second) = walls.split_at_mut(half);
        Self { axis, bounds, children: Some(Box::new([Self::new(first), Self::new(second)])) }
    }

    fn search(&self, walls: &[Wall], nearest: &mut Nearest) {
        let Some(children) = &self.children else {
            return walls.iter().for_each(|&wall| nearest.offer(wall));
        };
        nearest.work += 2;
        let halves = <[_; 2]>::from(walls.split_at(walls.len() / 2));
        let gaps = children.each_ref().map(|child| child.gap(nearest.point));
        for child in if gaps[0] <= gaps[1] { [0, 1] } else { [1, 0] } {
            if gaps[child] <= nearest.squared.sqrt() {
                children[child].search(halves[child], nearest);
            }
        }
    }

    /// No more than the rounded distance to any of its walls.
    fn gap(&self, point: Coord) -> f64 {
        let gap = self.bounds.squared_distance(seen_along(self.axis, point)).sqrt();
        gap - 2.0 * ROUNDING * (2.0 + gap)
    }
}

fn seen_along(axis: Point, point: Coord) -> Coord {
    Coord { x: axis.dot(point.into()), y: axis.cross(point.into()) }
}

/// Angles are doubled for the sum, so that opposite walls agree. Each weighs as much as it is long.
fn mean_direction(walls: &[(Wall, Ends)]) -> Point {
    let doubled = walls.iter().map(|&(_, [from, to])| {
        let Coord { x, y } = to - from;
        Point { x: x * x - y * y, y: 2.0 * x * y } / span(from, to)
    });
    let sum = doubled.fold(Point::default(), |sum, wall| sum + wall);
    let (y, x) = (sum.y.atan2(sum.x) / 2.0).sin_cos();
    Point { x, y }
}
