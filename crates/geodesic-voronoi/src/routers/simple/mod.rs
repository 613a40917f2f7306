//! Shortest paths in a simple polygon, after Guibas and Hershberger.
//!
//! A balanced decomposition cuts the triangles into districts of O(log² n), and those into blocks
//! of O(log n). A query walks from both points out of their blocks, takes one hourglass each out of
//! the district and one to the first cut between the points, and bridges the two funnels there.
//! Only the few cuts between districts keep hourglasses that reach far, so preparation is O(n):
//! docs/paths.md has the sum.

mod blocks;
mod bridge;
mod cuts;
mod funnel;
mod hourglass;
mod rope;
mod signs;

use std::sync::OnceLock;

use bridge::Bridge;
use cuts::{CutNumber, Cuts};
pub(crate) use funnel::{Anchor, Funnel};
use geo_types::Coord;
use hourglass::{Hourglass, Passage};
#[cfg(test)]
pub(crate) use rope::STEPS;
pub(crate) use rope::{Rope, Stop};
pub(crate) use signs::{sign, turn};

use super::place::Place;
use crate::geometry::Double;
use crate::geometry::ends::fine_span;
use crate::handle::Arena;
use crate::mesh::{Mesh, Side};

#[cfg(test)]
thread_local! {
    /// The work on this thread besides `STEPS`: cuts and sides passed, nodes and stops made.
    pub(crate) static WORK: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Counts work, in tests only.
fn tally(_work: usize) {
    #[cfg(test)]
    WORK.set(WORK.get() + _work);
}

/// The hourglasses from one cut, by the depth of the earlier cut. Each is made when first needed.
type Hourglasses = Box<[OnceLock<Box<Hourglass>>]>;

pub(crate) struct Hierarchy {
    cuts: Cuts,
    hourglasses: Arena<CutNumber, Hourglasses>,
}

impl Hierarchy {
    pub fn new(mesh: &Mesh) -> Self {
        Self::with_blocks(mesh, 16 + 3 * mesh.triangle_count().ilog2())
    }

    pub fn with_blocks(mesh: &Mesh, largest_block: u32) -> Self {
        let cuts = Cuts::new(mesh, largest_block);
        let empty = |depth: u32| (0..depth).map(|_| OnceLock::new()).collect();
        Self { hourglasses: cuts.cuts.iter().map(|cut| empty(cut.depth)).collect(), cuts }
    }

    /// The length of the shortest path. Its points are appended to `points`.
    pub fn route(
        &self,
        mesh: &Mesh,
        from: Place,
        to: Place,
        points: Option<&mut Vec<Coord>>,
    ) -> f64 {
        let Some(points) = points else { return self.distance(mesh, from, to).high };
        let rope = self.rope(mesh, from, to);
        rope.append_to(points);
        rope.length().high
    }

    pub fn distance(&self, mesh: &Mesh, from: Place, to: Place) -> Double {
        match self.funnels(mesh, from, to) {
            Some(funnels) => Bridge::new(funnels.each_ref()).length(),
            None => fine_span(from.point, to.point),
        }
    }

    pub fn rope(&self, mesh: &Mesh, from: Place, to: Place) -> Rope {
        if let Some(funnels) = self.funnels(mesh, from, to) {
            return Bridge::new(funnels.each_ref()).rope();
        }
        let stop = |point| Stop { point, corner: None, reach: fine_span(from.point, point) };
        let stops = [from.point, to.point].map(stop);
        Rope::new(&stops[..if from.point == to.point { 1 } else { 2 }])
    }

    /// The funnels from both places to a diagonal between them, unless they share a triangle.
    fn funnels(&self, mesh: &Mesh, from: Place, to: Place) -> Option<[Funnel; 2]> {
        let parting = self.cuts.parting(mesh, from.triangle, to.triangle);
        let exit = parting.or_else(|| self.cuts.sleeve(mesh, from.triangle, to.triangle).next())?;
        Some([self.funnel(mesh, from, exit), self.funnel(mesh, to, mesh.twin(exit)?)])
    }

    /// `goal` lies in the block of `source`, or is an earlier cut than all on the way to it.
    fn funnel(&self, mesh: &Mesh, source: Place, goal: Side) -> Funnel {
        let mut entry = None;
        let sleeve = self.cuts.sleeve(mesh, source.triangle, back(mesh, goal).triangle());
        let in_block = sleeve.map_while(|exit| {
            entry.is_none().then(|| {
                entry = self.cuts.at(mesh, exit).map(|_| exit);
                exit
            })
        });
        let funnel = Funnel::walk(mesh, source.point, None, in_block);
        match entry.filter(|&entry| entry != goal) {
            Some(entry) => {
                self.legs(mesh, entry, goal).fold(funnel, |funnel, leg| leg.extend(&funnel))
            }
            None => funnel,
        }
    }

    /// The one or two hourglasses that lead from the exit of a block to `goal`.
    fn legs(&self, mesh: &Mesh, entry: Side, goal: Side) -> impl Iterator<Item = Passage<'_>> {
        let exit = self.cuts.district_exit(mesh, entry, goal);
        let onward = (exit != goal).then(|| self.passage(mesh, exit, goal));
        [self.passage(mesh, entry, exit)].into_iter().chain(onward)
    }

    /// Makes every hourglass that any query can need.
    #[cfg(test)]
    pub fn complete(&self, mesh: &Mesh) {
        for [entry, goal] in self.cuts.entries_and_goals(mesh) {
            self.legs(mesh, entry, goal).for_each(drop);
        }
    }

    /// From one cut to another, with no cut between that is earlier than both. Each is given as
    /// the side through which the way leaves a triangle.
    fn passage(&self, mesh: &Mesh, entry: Side, exit: Side) -> Passage<'_> {
        let cuts = [entry, exit].map(|side| self.cuts.at(mesh, side).expect("both are cuts"));
        let [from_depth, to_depth] = cuts.map(|cut| self.cuts.cuts[cut].depth);
        if from_depth < to_depth {
            return self.passage(mesh, back(mesh, exit), back(mesh, entry)).reversed();
        }
        // The calls nest no deeper than a small multiple of the decomposition's depth.
        let build = || match self.cuts.between(mesh, entry, exit) {
            Some(middle) => Hourglass::concatenate(
                self.passage(mesh, entry, middle),
                self.passage(mesh, middle, exit),
            ),
            None => {
                let sleeve = self.cuts.sleeve(mesh, entry.triangle(), back(mesh, exit).triangle());
                Hourglass::walk(mesh, &sleeve.collect::<Vec<_>>())
            }
        };
        self.hourglasses[cuts[0]][to_depth as usize].get_or_init(|| Box::new(build())).passage()
    }
}

/// A diagonal, for one who travels the other way.
fn back(mesh: &Mesh, side: Side) -> Side {
    mesh.twin(side).expect("a way leads through diagonals only")
}
