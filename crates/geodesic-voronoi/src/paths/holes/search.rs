//! One search. A *root* is the start or a corner at which a path bends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use geo_types::Coord;

use super::Searcher;
use super::window::{Opening, Ray, Window};
use crate::domain::mesh::{Mesh, NONE, next_side, previous_side};
use crate::domain::predicates::{dot, orient};
use crate::domain::{triangle_contains, triangle_points};
use crate::paths::place::Place;
use crate::paths::{LEFT, RIGHT, SIGN, span};

/// A window waits its turn again after this many triangles. A thin one may never fork.
const STRIDE: usize = 32;

/// More than the relative rounding error of a distance, even over a million bends.
const CLEAR_LEAD: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Scratch {
    /// By root, its distance and the root before it. The start comes after the corners.
    reached: Vec<(f64, u32)>,
    touched: Vec<u32>,
    tasks: Vec<Task>,
    /// The slots of tasks that are done.
    vacant: Vec<u32>,
    /// Lower bounds on the whole length, as bits, which order as the numbers do; with their tasks.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

#[derive(Clone, Copy)]
enum Task {
    Look(Window),
    /// Turn around the corner at which `side` starts, which was reached through its triangle.
    Bend {
        side: u32,
        distance: f64,
    },
}

pub(super) struct Search<'a> {
    searcher: &'a Searcher,
    mesh: &'a Mesh,
    scratch: &'a mut Scratch,
    start: Place,
    goal: Place,
    goal_corners: [u32; 3],
    /// The length of the best path so far, and its last root.
    best: (f64, u32),
}

impl<'a> Search<'a> {
    pub fn new(
        searcher: &'a Searcher,
        mesh: &'a Mesh,
        start: Place,
        goal: Place,
        scratch: &'a mut Scratch,
    ) -> Self {
        let unreached = (f64::INFINITY, NONE);
        scratch.reached.resize(mesh.corners.len() + 1, unreached);
        scratch.touched.drain(..).for_each(|root| scratch.reached[root as usize] = unreached);
        scratch.reached[mesh.corners.len()] = (0.0, NONE);
        scratch.tasks.clear();
        scratch.vacant.clear();
        scratch.queue.clear();
        let goal_corners = [0, 1, 2].map(|k| mesh.origin(3 * goal.triangle + k));
        Self { searcher, mesh, scratch, start, goal, goal_corners, best: unreached }
    }

    /// The points of the shortest path.
    pub fn run(mut self) -> Option<Vec<Coord>> {
        self.set_out();
        while let Some(Reverse((bound, task))) = self.scratch.queue.pop()
            && f64::from_bits(bound) < self.best.0
        {
            self.scratch.vacant.push(task);
            match self.scratch.tasks[task as usize] {
                Task::Look(window) => self.look(window),
                Task::Bend { side, distance } => self.bend(side, distance),
            }
        }
        let known = |root: u32| (root != NONE).then_some(root);
        let before = |&root: &u32| known(self.scratch.reached[root as usize].1);
        let roots = successors(Some(known(self.best.1)?), before).map(|root| self.point(root));
        let mut points: Vec<Coord> = [self.goal.point].into_iter().chain(roots).collect();
        points.reverse();
        Some(points)
    }

    fn set_out(&mut self) {
        let (mesh, point) = (self.mesh, self.start.point);
        let root = mesh.corners.len() as u32;
        // A start on a diagonal lies in two triangles.
        let (mut triangles, mut done) = (vec![self.start.triangle], 0);
        while let Some(&triangle) = triangles.get(done) {
            done += 1;
            if triangle == self.goal.triangle {
                self.arrive(root);
            }
            for exit in 3 * triangle..3 * triangle + 3 {
                let [left, right] = [next_side(exit), exit].map(|side| self.origin(side));
                self.reach(root, exit);
                if orient(right, left, point) > 0.0 {
                    self.open(Window { root, exit, rays: [left, right].map(Ray::towards) });
                } else if mesh.twin(exit) != NONE
                    && dot(left - point, right - point) < 0.0
                    && !triangles.contains(&(mesh.twin(exit) / 3))
                {
                    triangles.push(mesh.twin(exit) / 3);
                }
            }
        }
        // From a corner, or from behind a wall, there is no direction of arrival to go by.
        let corners = triangle_points(mesh, self.start.triangle);
        let is_behind = !triangle_contains(corners, point);
        let sides = (3 * self.start.triangle..).zip(corners);
        for (side, _) in sides.filter(|&(_, corner)| is_behind || corner == point) {
            let around = fan(mesh, side, LEFT).chain(fan(mesh, side, RIGHT).skip(1));
            around.for_each(|side| self.light(side, self.spokes(side).map(Ray::towards), true));
        }
    }

    /// Carries a window on from triangle to triangle until it forks or ends.
    fn look(&mut self, mut window: Window) {
        let root = self.point(window.root);
        for _ in 0..STRIDE {
            let entry = self.mesh.twin(window.exit);
            self.look_for_goal(window.root, entry, window.rays);
            let exits = [previous_side(entry), next_side(entry)];
            let apex = self.origin(exits[LEFT]);
            let [left, right] = window.rays.map(|ray| ray.side_of(root, apex));
            if left <= 0.0 && right >= 0.0 {
                self.reach(window.root, exits[LEFT]);
            }
            let is_open = [
                left < 0.0 && self.leads_on(exits[LEFT]),
                right > 0.0 && self.leads_on(exits[RIGHT]),
            ];
            let through = |hand: usize| {
                let mut rays = window.rays;
                if left < 0.0 && right > 0.0 {
                    rays[1 - hand] = Ray::towards(apex);
                }
                Window { root: window.root, exit: exits[hand], rays }
            };
            window = match is_open {
                [true, false] => through(LEFT),
                [false, true] => through(RIGHT),
                [true, true] => {
                    return [LEFT, RIGHT].map(through).into_iter().for_each(|w| self.open(w));
                }
                [false, false] => return,
            };
        }
        self.open(window);
    }

    /// Lights the shadow behind a corner: from straight on, round to the wall.
    fn bend(&mut self, arrival: u32, distance: f64) {
        let (least, before) = self.scratch.reached[self.mesh.origin(arrival) as usize];
        if distance > least {
            return;
        }
        let (from, corner) = (self.point(before), self.origin(arrival));
        for hand in [LEFT, RIGHT] {
            let mut in_shadow = false;
            for side in fan(self.mesh, arrival, hand) {
                let spokes = self.spokes(side);
                let mut rays = spokes.map(Ray::towards);
                if in_shadow {
                    self.light(side, rays, true);
                    continue;
                }
                let turn = SIGN[hand] * orient(from, corner, spokes[hand]);
                in_shadow =
                    turn > 0.0 || turn == 0.0 && dot(corner - from, spokes[hand] - corner) > 0.0;
                if in_shadow {
                    rays[1 - hand] = Ray::away_from(from);
                    self.light(side, rays, turn > 0.0);
                }
            }
        }
    }

    /// Looks from the corner at which `side` starts across its triangle, between `rays`.
    fn light(&mut self, side: u32, rays: [Ray; 2], has_width: bool) {
        let (root, exit) = (self.mesh.origin(side), next_side(side));
        self.look_for_goal(root, side, rays);
        for (hand, spoke) in [(LEFT, previous_side(side)), (RIGHT, exit)] {
            if rays[hand].side_of(self.origin(side), self.origin(spoke)) == 0.0 {
                self.reach(root, spoke);
            }
        }
        if has_width {
            self.open(Window { root, exit, rays });
        }
    }

    /// `root` sees the corner at which `side` starts, through that side's triangle.
    fn reach(&mut self, root: u32, side: u32) {
        let (corner, from, point) = (self.mesh.origin(side), self.point(root), self.origin(side));
        let neighbours = self.searcher.neighbours[corner as usize];
        let is_by_goal = self.goal_corners.contains(&corner);
        let is_by_start = root as usize == self.mesh.corners.len();
        if neighbours[0] == NONE && !is_by_goal && !is_by_start {
            return;
        }
        let distance = self.distance(root) + span(from, point);
        if distance >= self.distance(corner) {
            return;
        }
        self.scratch.reached[corner as usize] = (distance, root);
        self.scratch.touched.push(corner);
        if is_by_goal {
            self.arrive(corner);
        }
        // A corner casts a shadow only if both its walls lie on one hand.
        let turn = |neighbour: u32| orient(from, point, self.mesh.corner(neighbour));
        if neighbours[0] != NONE && turn(neighbours[0]) * turn(neighbours[1]) >= 0.0 {
            self.push(distance + span(point, self.goal.point), Task::Bend { side, distance });
        }
    }

    fn look_for_goal(&mut self, root: u32, side: u32, rays: [Ray; 2]) {
        let sees =
            |hand: usize| SIGN[hand] * rays[hand].side_of(self.point(root), self.goal.point) <= 0.0;
        if side / 3 == self.goal.triangle && sees(LEFT) && sees(RIGHT) {
            self.arrive(root);
        }
    }

    fn arrive(&mut self, root: u32) {
        let length = self.distance(root) + span(self.point(root), self.goal.point);
        if length < self.best.0 {
            self.best = (length, root);
        }
    }

    /// Queues a window, unless it leads nowhere or comes too late.
    fn open(&mut self, window: Window) {
        if !self.leads_on(window.exit) {
            return;
        }
        let posts = [self.mesh.origin(next_side(window.exit)), self.mesh.origin(window.exit)];
        let ends = [self.point(posts[LEFT]), self.point(posts[RIGHT])];
        let opening = Opening::new(self.point(window.root), window.rays, ends);
        let distance = self.distance(window.root);
        let is_beaten = |hand: usize| {
            let rival = self.distance(posts[hand]);
            opening.is_beaten(hand, rival - distance + CLEAR_LEAD * (1.0 + rival))
        };
        if !is_beaten(LEFT) && !is_beaten(RIGHT) {
            self.push(distance + opening.estimate(self.goal.point), Task::Look(window));
        }
    }

    fn push(&mut self, bound: f64, task: Task) {
        let Scratch { tasks, vacant, queue, .. } = self.scratch;
        let slot = vacant.pop().unwrap_or_else(|| {
            tasks.push(task);
            tasks.len() as u32 - 1
        });
        tasks[slot as usize] = task;
        queue.push(Reverse((bound.to_bits(), slot)));
    }

    /// Whether `exit` is neither a wall nor the way into a dead end without the goal.
    fn leads_on(&self, exit: u32) -> bool {
        let entry = self.mesh.twin(exit);
        entry != NONE && {
            let end = self.searcher.dead_ends[entry as usize / 3];
            !entry.is_multiple_of(3) || end == 0 || (entry / 3..end).contains(&self.goal.triangle)
        }
    }

    fn distance(&self, root: u32) -> f64 {
        self.scratch.reached[root as usize].0
    }

    fn point(&self, root: u32) -> Coord {
        self.mesh.corners.get(root as usize).copied().unwrap_or(self.start.point)
    }

    fn origin(&self, side: u32) -> Coord {
        self.mesh.corner(self.mesh.origin(side))
    }

    /// The left and the right corner of a triangle, as seen from the origin of `side`.
    fn spokes(&self, side: u32) -> [Coord; 2] {
        [previous_side(side), next_side(side)].map(|side| self.origin(side))
    }
}

/// The sides that start at the same corner as `first`, from it round to the wall on `hand`.
fn fan(mesh: &Mesh, first: u32, hand: usize) -> impl Iterator<Item = u32> {
    successors(Some(first), move |&side| {
        let twin = mesh.twin(if hand == LEFT { previous_side(side) } else { side });
        (twin != NONE).then(|| if hand == LEFT { twin } else { next_side(twin) })
    })
}
