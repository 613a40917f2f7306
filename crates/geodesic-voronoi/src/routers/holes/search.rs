//! One search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use geo_types::Coord;

use super::Searcher;
use super::window::{Opening, Ray, Root, Window};
use crate::geometry::ends::span;
use crate::geometry::predicates::{dot, orient};
use crate::handle::{Arena, Handle, handle};
use crate::mesh::{Corner, Mesh, Side};
use crate::routers::budget::{Budget, Spent};
use crate::routers::place::Place;
use crate::routers::{LEFT, RIGHT, SIGN};

/// A window waits its turn again after this many triangles. A thin one may never fork.
const STRIDE: usize = 32;

/// More than the relative rounding error of a distance, even over a million bends.
const CLEAR_LEAD: f64 = 1e-9;

handle!(struct Ticket);

#[derive(Default)]
pub(super) struct Scratch {
    /// The distance of each root, and the root before it.
    reached: Arena<Root, (f64, Option<Root>)>,
    touched: Vec<Root>,
    tasks: Arena<Ticket, Task>,
    /// The slots of tasks that are done.
    vacant: Vec<Ticket>,
    /// Lower bounds on the whole length, as bits, which order as the numbers do; with their tasks.
    queue: BinaryHeap<Reverse<(u64, Ticket)>>,
}

#[derive(Clone, Copy)]
enum Task {
    Look(Window),
    /// Turn around the corner at which `side` starts, which was reached through its triangle.
    Bend {
        side: Side,
        distance: f64,
    },
}

pub(super) struct Search<'a> {
    searcher: &'a Searcher,
    mesh: &'a Mesh,
    scratch: &'a mut Scratch,
    start: Place,
    goal: Place,
    goal_corners: [Corner; 3],
    /// The length of the best path so far, and its last root.
    best: (f64, Option<Root>),
    /// The steps that the budget has yet to pay for.
    steps: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        searcher: &'a Searcher,
        mesh: &'a Mesh,
        start: Place,
        goal: Place,
        scratch: &'a mut Scratch,
    ) -> Self {
        let unreached = (f64::INFINITY, None);
        scratch.reached.resize(mesh.corners.len() + 1, unreached);
        scratch.touched.drain(..).for_each(|root| scratch.reached[root] = unreached);
        scratch.reached[Root::new(mesh.corners.len())] = (0.0, None);
        scratch.tasks.clear();
        scratch.vacant.clear();
        scratch.queue.clear();
        let goal_corners = goal.triangle.sides().map(|side| mesh.origin(side));
        Self { searcher, mesh, scratch, start, goal, goal_corners, best: unreached, steps: 0 }
    }

    /// The points of the shortest path.
    pub fn run(mut self, budget: &mut Budget) -> Result<Option<Vec<Coord>>, Spent> {
        self.set_out();
        while let Some(Reverse((bound, task))) = self.scratch.queue.pop()
            && f64::from_bits(bound) < self.best.0
        {
            budget.spend(std::mem::take(&mut self.steps))?;
            self.scratch.vacant.push(task);
            match self.scratch.tasks[task] {
                Task::Look(window) => self.look(window),
                Task::Bend { side, distance } => self.bend(side, distance),
            }
        }
        budget.spend(self.steps)?;
        let Some(last) = self.best.1 else { return Ok(None) };
        let before = |&root: &Root| self.scratch.reached[root].1;
        let roots = successors(Some(last), before).map(|root| self.point(root));
        let mut points: Vec<Coord> = [self.goal.point].into_iter().chain(roots).collect();
        points.reverse();
        Ok(Some(points))
    }

    fn set_out(&mut self) {
        let (mesh, point) = (self.mesh, self.start.point);
        let root = Root::new(mesh.corners.len());
        // A start on a diagonal lies in two triangles.
        let (mut triangles, mut done) = (vec![self.start.triangle], 0);
        while let Some(&triangle) = triangles.get(done) {
            done += 1;
            if triangle == self.goal.triangle {
                self.arrive(root);
            }
            for exit in triangle.sides() {
                let [left, right] = [exit.next(), exit].map(|side| self.origin(side));
                self.reach(root, exit);
                if orient(right, left, point) > 0.0 {
                    self.open(Window { root, exit, rays: [left, right].map(Ray::towards) });
                } else if let Some(beyond) = mesh.beyond(exit)
                    && dot(left - point, right - point) < 0.0
                    && !triangles.contains(&beyond)
                {
                    triangles.push(beyond);
                }
            }
        }
        // From a corner, or from behind a wall, there is no direction of arrival to go by.
        let corners = mesh.points(self.start.triangle);
        let is_behind = !mesh.holds(self.start.triangle, point);
        let sides = self.start.triangle.sides().into_iter().zip(corners);
        for (side, _) in sides.filter(|&(_, corner)| is_behind || corner == point) {
            let around = fan(mesh, side, LEFT).chain(fan(mesh, side, RIGHT).skip(1));
            around.for_each(|side| self.light(side, self.spokes(side).map(Ray::towards), true));
        }
    }

    /// Carries a window on from triangle to triangle until it forks or ends.
    fn look(&mut self, mut window: Window) {
        let root = self.point(window.root);
        for _ in 0..STRIDE {
            self.steps += 1;
            let Some(entry) = self.mesh.twin(window.exit) else { return };
            self.look_for_goal(window.root, entry, window.rays);
            let exits = [entry.previous(), entry.next()];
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
    fn bend(&mut self, arrival: Side, distance: f64) {
        let (least, before) = self.scratch.reached[Root::from(self.mesh.origin(arrival))];
        let Some(before) = before.filter(|_| distance <= least) else { return };
        let (from, corner) = (self.point(before), self.origin(arrival));
        for hand in [LEFT, RIGHT] {
            let mut in_shadow = false;
            for side in fan(self.mesh, arrival, hand) {
                self.steps += 1;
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
    fn light(&mut self, side: Side, rays: [Ray; 2], has_width: bool) {
        let (root, exit) = (self.mesh.origin(side).into(), side.next());
        self.look_for_goal(root, side, rays);
        for (hand, spoke) in [(LEFT, side.previous()), (RIGHT, exit)] {
            if rays[hand].side_of(self.origin(side), self.origin(spoke)) == 0.0 {
                self.reach(root, spoke);
            }
        }
        if has_width {
            self.open(Window { root, exit, rays });
        }
    }

    /// `root` sees the corner at which `side` starts, through that side's triangle.
    fn reach(&mut self, root: Root, side: Side) {
        let (corner, from, point) = (self.mesh.origin(side), self.point(root), self.origin(side));
        let neighbours = self.searcher.neighbours[corner];
        let is_by_goal = self.goal_corners.contains(&corner);
        let is_by_start = root.index() == self.mesh.corners.len();
        if neighbours.is_none() && !is_by_goal && !is_by_start {
            return;
        }
        let distance = self.distance(root) + span(from, point);
        let corner = Root::from(corner);
        if distance >= self.distance(corner) {
            return;
        }
        self.scratch.reached[corner] = (distance, Some(root));
        self.scratch.touched.push(corner);
        if is_by_goal {
            self.arrive(corner);
        }
        // A corner casts a shadow only if both its walls lie on one hand.
        let turn = |neighbour: Corner| orient(from, point, self.mesh.corner(neighbour));
        if neighbours.is_some_and(|[before, after]| turn(before) * turn(after) >= 0.0) {
            self.push(distance + span(point, self.goal.point), Task::Bend { side, distance });
        }
    }

    fn look_for_goal(&mut self, root: Root, side: Side, rays: [Ray; 2]) {
        let sees =
            |hand: usize| SIGN[hand] * rays[hand].side_of(self.point(root), self.goal.point) <= 0.0;
        if side.triangle() == self.goal.triangle && sees(LEFT) && sees(RIGHT) {
            self.arrive(root);
        }
    }

    fn arrive(&mut self, root: Root) {
        let length = self.distance(root) + span(self.point(root), self.goal.point);
        if length < self.best.0 {
            self.best = (length, Some(root));
        }
    }

    /// Queues a window, unless it leads nowhere or comes too late.
    fn open(&mut self, window: Window) {
        if !self.leads_on(window.exit) {
            return;
        }
        let corners =
            [window.exit.next(), window.exit].map(|side| Root::from(self.mesh.origin(side)));
        let ends = [self.point(corners[LEFT]), self.point(corners[RIGHT])];
        let opening = Opening::new(self.point(window.root), window.rays, ends);
        let distance = self.distance(window.root);
        let is_beaten = |hand: usize| {
            let rival = self.distance(corners[hand]);
            opening.is_beaten(hand, rival - distance + CLEAR_LEAD * (1.0 + rival))
        };
        if !is_beaten(LEFT) && !is_beaten(RIGHT) {
            self.push(distance + opening.estimate(self.goal.point), Task::Look(window));
        }
    }

    fn push(&mut self, bound: f64, task: Task) {
        self.steps += Budget::TASK;
        let Scratch { tasks, vacant, queue, .. } = self.scratch;
        let slot = vacant.pop().unwrap_or_else(|| tasks.push_and_get_key(task));
        tasks[slot] = task;
        queue.push(Reverse((bound.to_bits(), slot)));
    }

    /// Whether `exit` is neither a wall nor the way into a dead end without the goal.
    fn leads_on(&self, exit: Side) -> bool {
        self.mesh.twin(exit).is_some_and(|entry| {
            let dead_end = self.searcher.dead_ends[entry.triangle()].filter(|_| entry.is_root());
            dead_end.is_none_or(|end| (entry.triangle()..end).contains(&self.goal.triangle))
        })
    }

    fn distance(&self, root: Root) -> f64 {
        self.scratch.reached[root].0
    }

    fn point(&self, root: Root) -> Coord {
        self.mesh.corners.raw.get(root.index()).copied().unwrap_or(self.start.point)
    }

    fn origin(&self, side: Side) -> Coord {
        self.mesh.corner(self.mesh.origin(side))
    }

    /// The left and the right corner of a triangle, as seen from the origin of `side`.
    fn spokes(&self, side: Side) -> [Coord; 2] {
        [side.previous(), side.next()].map(|side| self.origin(side))
    }
}

/// The sides that start at the same corner as `first`, from it round to the wall on `hand`.
fn fan(mesh: &Mesh, first: Side, hand: usize) -> impl Iterator<Item = Side> {
    successors(Some(first), move |&side| {
        let twin = mesh.twin(if hand == LEFT { side.previous() } else { side })?;
        Some(if hand == LEFT { twin } else { twin.next() })
    })
}
