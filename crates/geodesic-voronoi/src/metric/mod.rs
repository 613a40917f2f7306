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
//! | by the move | `f64`, on the move alone | corners that are exactly in line |
//! | local | `f64`, from a corner | what the walls of a site leave at their corners |
//! | double | double-double, with a bound | ties that the move breaks to first order |
//! | long | 256 bits, with a bound | those of second order, such as two routes along one line |
//! | wide | 448 bits or more, with a bound | the rest |
//!
//! The bounds are derived in `ball.rs` and `wide.rs`, for the formulas in `formulas.rs` and
//! `emitters.rs`, and in `quick.rs`. Sums of square roots cannot be compared exactly, so what the
//! wide stage cannot tell from zero counts as a tie. Should that be wrong, the certificate fails
//! and the last resort runs: another attempt, with another hash and twice the bits.

mod ball;
mod branch;
mod constructions;
mod emitters;
mod formulas;
mod input;
mod local;
mod long;
mod names;
mod questions;
mod quick;
mod spot;
mod stage;
mod stages;
#[cfg(test)]
mod tests;
mod ties;
mod weights;
mod wide;

use std::cmp::Ordering;

use ball::{Ball, round_up};
use branch::Latest;
pub(crate) use branch::{Growth, Renaming};
use input::Emitter;
pub(crate) use input::Input;
pub(crate) use names::{Anchor, Line, Ray, Vertex};
use rayon::prelude::*;
use spot::Recipe;
pub(crate) use spot::Spot;
use stages::Doubled;
use weights::Weights;

use crate::geometry::{Double, Point};
use crate::handle::{Handle, filled};
use crate::mesh::Corner;

/// How an anchor is reached.
#[derive(Clone, Copy, Debug)]
struct Route {
    place: Vertex,
    /// The anchor before it. A site has none.
    parent: Option<Anchor>,
    at: Point,
    /// The length of the route. Routes get 10^6 legs long, so it is always a `Double`.
    weight: Double,
    weight_error: f32,
    /// An earlier anchor at the same corner.
    sibling: Option<Anchor>,
}

/// The anchors and vertices of one run of an engine.
pub(crate) struct Metric<'a> {
    input: &'a Input,
    /// In a [branch](Self::branch), the routes of the main metric. Its own follow them.
    inherited: &'a [Route],
    routes: Vec<Route>,
    latest: Latest<'a>,
    /// The vertices that follow the places.
    made: Vec<Spot>,
    long_weights: Weights<'a, Ball<long::Long>>,
    /// Each with the largest error of one leg.
    wide_weights: Weights<'a, (dashu_float::FBig, i64)>,
}

impl<'a> Metric<'a> {
    pub fn new(input: &'a Input) -> Self {
        let site = |(index, &weight): (usize, &Double)| {
            let place = input.first_site().plus(index);
            Route {
                place,
                parent: None,
                at: input.points[place],
                weight,
                weight_error: 0.0,
                sibling: None,
            }
        };
        Self {
            input,
            inherited: &[],
            routes: input.offsets.par_iter().enumerate().with_min_len(8192).map(site).collect(),
            latest: Latest::Main(filled(None, input.first_site().index())),
            made: Vec::new(),
            long_weights: Weights::new(None),
            wide_weights: Weights::new(None),
        }
    }

    #[inline(always)]
    fn route(&self, anchor: Anchor) -> &Route {
        let (routes, index) = match anchor.index().checked_sub(self.inherited.len()) {
            Some(own) => (&self.routes[..], own),
            None => (self.inherited, anchor.index()),
        };
        &routes[index]
    }

    /// Brings anchors into the cache. In a loop of their own, the misses overlap.
    pub fn fetch(&self, anchors: impl Iterator<Item = Anchor>) {
        let ends = anchors.map(|anchor| self.route(anchor)).map(|route| (route.at.x, route.place));
        std::hint::black_box(
            ends.fold(0, |all, (x, place)| all ^ x.to_bits() ^ place.index() as u64),
        );
    }

    /// How many attempts have failed before this one. Later ones take fewer short cuts.
    pub fn retries(&self) -> u32 {
        self.input.retries
    }

    #[inline(always)]
    fn emitter(&self, anchor: Anchor) -> Option<&Emitter> {
        // The anchors of the starts are numbered as their places are, and no other is an emitter.
        self.input.emitter(self.input.first_site().plus(anchor.index()))
    }

    /// The corner, the site or the eye at which an anchor stands.
    #[inline]
    pub fn place_of(&self, anchor: Anchor) -> Vertex {
        self.route(anchor).place
    }

    #[inline]
    pub fn parent(&self, anchor: Anchor) -> Option<Anchor> {
        self.route(anchor).parent
    }

    /// The anchor of the paths from `parent` that bend at `corner`.
    pub fn child(&mut self, parent: Anchor, corner: Corner) -> Anchor {
        self.known_child(parent, corner).unwrap_or_else(|| {
            let (stage, place) = (Doubled(self), corner.into());
            let Ball { middle: weight, radius } =
                emitters::extended(&stage, stage.weight(parent), parent, place);
            let (parent, at, weight_error) =
                (Some(parent), self.input.points[place], round_up(radius));
            self.add_route(corner, Route { place, parent, at, weight, weight_error, sibling: None })
        })
    }

    fn known_child(&self, parent: Anchor, corner: Corner) -> Option<Anchor> {
        let mut known =
            std::iter::successors(self.latest.at(corner), |&known| self.route(known).sibling);
        known.find(|&known| self.parent(known) == Some(parent))
    }

    fn add_route(&mut self, corner: Corner, route: Route) -> Anchor {
        let anchor = Anchor::new(self.inherited.len() + self.routes.len());
        self.routes.push(Route { sibling: self.latest.replace(corner, anchor), ..route });
        anchor
    }

    /// The ray along which an anchor is reached from its parent.
    #[inline]
    fn ray_to(&self, child: Anchor) -> Option<Ray> {
        Some(Ray { anchor: self.parent(child)?, through: self.place_of(child) })
    }

    /// The ray that parts two anchors, if one is the other's parent.
    #[inline]
    pub fn ray_between(&self, a: Anchor, b: Anchor) -> Option<Ray> {
        let from =
            |parent: Anchor, child: Anchor| self.ray_to(child).filter(|ray| ray.anchor == parent);
        from(a, b).or_else(|| from(b, a))
    }

    /// Orders two routes from one site by the corners to which they go where they part.
    ///
    /// The two ways round a hole and back are equally long however the corners move. Neither is
    /// shortest, but a wavefront may carry them, so the wide stage makes the first a hair shorter.
    fn compare_forks(&self, a: Anchor, b: Anchor) -> Ordering {
        let (mut routes, mut forks) = ([a, b], [None; 2]);
        while routes[0] != routes[1] {
            // A child has a higher number than its parent.
            let later = usize::from(routes[1] > routes[0]);
            let Some(ray) = self.ray_to(routes[later]) else { return Ordering::Equal };
            (forks[later], routes[later]) = (Some(ray.through), ray.anchor);
        }
        forks[0].zip(forks[1]).map_or(Ordering::Equal, |(first, second)| first.cmp(&second))
    }

    /// The first vertex that is no place.
    #[inline]
    pub fn first_made(&self) -> Vertex {
        self.input.points.next_key()
    }

    pub fn made_count(&self) -> usize {
        self.made.len()
    }

    /// The spot of a vertex that is no place.
    #[inline]
    fn made(&self, vertex: Vertex) -> Option<&Spot> {
        Some(&self.made[vertex.index().checked_sub(self.input.points.len())?])
    }

    #[inline]
    pub fn spot(&self, vertex: Vertex) -> Spot {
        match self.input.points.get(vertex) {
            Some(&at) => {
                Spot { at, radius: self.input.radius(vertex), recipe: Recipe::Place(vertex) }
            }
            None => self.made[vertex.index() - self.input.points.len()],
        }
    }

    /// Where an anchor stands.
    #[inline]
    pub fn spot_of(&self, anchor: Anchor) -> Spot {
        let Route { at, place, .. } = *self.route(anchor);
        Spot { at, radius: self.input.radius(place), recipe: Recipe::Place(place) }
    }

    #[inline]
    pub fn add_vertex(&mut self, spot: Spot) -> Vertex {
        self.made.push(spot);
        Vertex::new(self.input.points.len() + self.made.len() - 1)
    }

    /// Drops the constructed vertices. Spots whose recipes name only places stay good.
    pub fn forget_vertices(&mut self) {
        self.made.clear();
    }
}
