//! Every question that an engine asks of coordinates, and the only code that knows the metric.
//!
//! **Contract.** All answers are true of one and the same input: the given one, with each point
//! moved by a fixed hash of its number, by at most 2^-80 in the frame ([`Input`]). That input is in
//! general position, so answers never contradict each other and an engine needs no slack. A tie
//! that remains holds by construction, as between a crossing and the line that it is on.
//!
//! A constructed point is a [`Spot`]. It remembers its [`Recipe`], so one question about it can be
//! asked again with more digits. Each question passes through these stages until one is sure:
//!
//! | stage | number | settles |
//! |---|---|---|
//! | quick | `f64`, with a bound on its error | all that is clear at 16 digits |
//! | by recipe | none | the common ties that hold by construction |
//! | double | double-double, with a bound | ties that the move breaks to first order |
//! | long | 256 bits, with a bound | those of second order, such as two routes along one line |
//! | wide | 448 bits or more, with a bound | the rest |
//!
//! The bounds are derived in `ball.rs` and `wide.rs`, for the formulas in `formulas.rs`, and in
//! `quick.rs`. Sums of square roots cannot be compared exactly, so what the wide stage cannot
//! tell from zero counts as a tie. Should that be wrong, the certificate fails and the last resort
//! runs: the same engine with another hash and twice the bits.

mod ball;
mod constructions;
mod formulas;
mod input;
mod long;
mod questions;
mod quick;
mod spot;
mod stages;
#[cfg(test)]
mod tests;
mod wide;

use std::cmp::Ordering;

use crate::domain::mesh::NONE;
use crate::geometry::{Double, Point};
use ball::{Ball, round_up};
pub(crate) use input::{Input, Seed};
use spot::Recipe;
pub(crate) use spot::{Line, Ray, Spot};
use stages::{Doubled, Stage, Weights};

/// A route: a site, or a corner at which the paths of an earlier anchor bend. Each route has one
/// number, and those of the sites come first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    /// Where it stands: a corner's number, or the number of corners plus the site's.
    pub place: u32,
    /// The anchor before it on the route; `NONE` for a site.
    pub parent: u32,
    at: Point,
    /// The length of the route. Routes get 10^6 links long, so it is always a `Double`.
    weight: Double,
    weight_error: f32,
    /// An earlier route to the same corner.
    sibling: u32,
}

/// The anchors and vertices of one run of an engine. The first vertices are the places.
pub(crate) struct Metric<'a> {
    input: &'a Input,
    anchors: Vec<Anchor>,
    /// For each corner, the latest route to it.
    latest: Vec<u32>,
    made: Vec<Spot>,
    long_weights: Weights<Ball<long::Long>>,
    /// Each with the largest error of one link.
    wide_weights: Weights<(dashu_float::FBig, i64)>,
}

impl<'a> Metric<'a> {
    pub fn new(input: &'a Input) -> Self {
        let site = |(place, &weight): (u32, &Double)| Anchor {
            place,
            parent: NONE,
            at: input.point(place),
            weight,
            weight_error: 0.0,
            sibling: NONE,
        };
        Self {
            input,
            anchors: (input.corner_count()..).zip(&input.offsets).map(site).collect(),
            latest: vec![NONE; input.corner_count() as usize],
            made: Vec::new(),
            long_weights: Weights::new(),
            wide_weights: Weights::new(),
        }
    }

    pub fn anchor(&self, anchor: u32) -> &Anchor {
        &self.anchors[anchor as usize]
    }

    pub fn anchor_count(&self) -> u32 {
        self.anchors.len() as u32
    }

    /// The anchor of the paths from `parent` that bend at `corner`.
    pub fn child(&mut self, parent: u32, corner: u32) -> u32 {
        let mut known = self.latest[corner as usize];
        while known != NONE {
            if self.anchor(known).parent == parent {
                return known;
            }
            known = self.anchor(known).sibling;
        }
        let (stage, id) = (Doubled(self), self.anchor_count());
        let step = (stage.place(corner) - stage.site(parent)).length();
        let Ball { middle: weight, radius } = stage.weight(parent) + step;
        self.anchors.push(Anchor {
            place: corner,
            parent,
            at: self.input.point(corner),
            weight,
            weight_error: round_up(radius),
            sibling: std::mem::replace(&mut self.latest[corner as usize], id),
        });
        id
    }

    /// The ray that parts two anchors, if one is the other's parent.
    pub fn ray_between(&self, a: u32, b: u32) -> Option<Ray> {
        let ray = |anchor: u32, child: &Anchor| {
            (child.parent == anchor).then_some(Ray { anchor, through: child.place })
        };
        ray(a, self.anchor(b)).or_else(|| ray(b, self.anchor(a)))
    }

    /// Orders two routes from one site by the corners to which they go where they part.
    ///
    /// The two ways round a hole and back are equally long however the corners move. Neither is
    /// shortest, but a wavefront may carry them, so the wide stage makes the first a hair shorter.
    fn compare_forks(&self, a: u32, b: u32) -> Ordering {
        let (mut routes, mut forks) = ([a, b], [NONE; 2]);
        while routes[0] != routes[1] && !routes.contains(&NONE) {
            // A child has a higher number than its parent.
            let later = usize::from(routes[1] > routes[0]);
            let Anchor { place, parent, .. } = *self.anchor(routes[later]);
            (forks[later], routes[later]) = (place, parent);
        }
        let have_parted = !routes.contains(&NONE) && !forks.contains(&NONE);
        if have_parted { forks[0].cmp(&forks[1]) } else { Ordering::Equal }
    }

    pub fn place_count(&self) -> u32 {
        self.input.place_count()
    }

    pub fn vertex_count(&self) -> u32 {
        self.place_count() + self.made.len() as u32
    }

    #[inline]
    pub fn spot(&self, vertex: u32) -> Spot {
        match vertex.checked_sub(self.place_count()) {
            Some(index) => self.made[index as usize],
            None => self.place(vertex),
        }
    }

    #[inline]
    fn place(&self, place: u32) -> Spot {
        let (at, radius) = (self.input.point(place), self.input.radius(place));
        Spot { at, radius, recipe: Recipe::Place(place) }
    }

    /// Where an anchor stands.
    #[inline]
    pub fn spot_of(&self, anchor: u32) -> Spot {
        let Anchor { at, place, .. } = *self.anchor(anchor);
        Spot { at, radius: self.input.radius(place), recipe: Recipe::Place(place) }
    }

    pub fn add_vertex(&mut self, spot: Spot) -> u32 {
        self.made.push(spot);
        self.vertex_count() - 1
    }

    /// Drops the constructed vertices. Spots whose recipes name only places stay good.
    pub fn forget_vertices(&mut self) {
        self.made.clear();
    }

    /// A metric with the same anchors and no constructed vertices, for another thread.
    pub fn fork(&self) -> Self {
        Self {
            input: self.input,
            anchors: self.anchors.clone(),
            latest: self.latest.clone(),
            made: Vec::new(),
            long_weights: Weights::new(),
            wide_weights: Weights::new(),
        }
    }

    /// Takes over what a fork has made since there were `shared` anchors. Returns the new numbers
    /// of its vertices and anchors. A route that both made keeps two numbers.
    pub fn absorb(&mut self, fork: Self, shared: u32) -> [impl Fn(u32) -> u32 + Sync + use<>; 2] {
        let shift = |from: u32, to: u32| {
            move |id: u32| if id < from { id } else { id.saturating_add(to - from) }
        };
        let vertex = shift(self.place_count(), self.vertex_count());
        let anchor = shift(shared, self.anchor_count());
        let anchors = fork.anchors[shared as usize..].iter();
        self.anchors.extend(anchors.map(|old| Anchor { parent: anchor(old.parent), ..*old }));
        let renumbered = |old: &Spot| Spot { recipe: old.recipe.map(vertex, anchor), ..*old };
        self.made.extend(fork.made.iter().map(renumbered));
        [vertex, anchor]
    }
}
