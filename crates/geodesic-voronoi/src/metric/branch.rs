//! Lets threads add anchors and vertices side by side, and brings their work together.

use rustc_hash::FxHashMap;

use super::spot::Recipe;
use super::weights::Weights;
use super::{Anchor, Metric, Route, Spot, Vertex};
use crate::handle::{Arena, Handle};
use crate::mesh::Corner;

/// For each corner, the latest anchor there.
pub(super) enum Latest<'a> {
    Main(Arena<Corner, Option<Anchor>>),
    /// That of the main metric, and where the branch differs from it.
    Branch(&'a Latest<'a>, FxHashMap<Corner, Anchor>),
}

impl Latest<'_> {
    #[inline]
    pub fn at(&self, corner: Corner) -> Option<Anchor> {
        match self {
            Self::Main(all) => all[corner],
            Self::Branch(main, own) => own.get(&corner).copied().or_else(|| main.at(corner)),
        }
    }

    #[inline]
    pub fn replace(&mut self, corner: Corner, anchor: Anchor) -> Option<Anchor> {
        match self {
            Self::Main(all) => all[corner].replace(anchor),
            Self::Branch(main, own) => own.insert(corner, anchor).or_else(|| main.at(corner)),
        }
    }
}

/// What a branch has added.
pub(crate) struct Growth {
    first_anchor: Anchor,
    routes: Vec<Route>,
    made: Vec<Spot>,
}

/// What the vertices and anchors of a branch are called in the main metric.
pub(crate) struct Renaming {
    first_made: Vertex,
    shift: usize,
    first_anchor: Anchor,
    anchors: Vec<Anchor>,
}

impl Renaming {
    #[inline]
    pub fn vertex(&self, old: Vertex) -> Vertex {
        if old < self.first_made { old } else { old.plus(self.shift) }
    }

    #[inline]
    pub fn anchor(&self, old: Anchor) -> Anchor {
        old.index().checked_sub(self.first_anchor.index()).map_or(old, |own| self.anchors[own])
    }

    #[inline]
    pub fn spot(&self, old: Spot) -> Spot {
        Spot { recipe: old.recipe.map(|v| self.vertex(v), |a| self.anchor(a)), ..old }
    }
}

impl Metric<'_> {
    /// A metric with the anchors of this one, the *main* one, and no constructed vertices. It takes
    /// O(1) time. A branch has no branches.
    pub fn branch(&self) -> Metric<'_> {
        debug_assert!(self.inherited.is_empty());
        Metric {
            input: self.input,
            inherited: &self.routes,
            routes: Vec::new(),
            latest: Latest::Branch(&self.latest, FxHashMap::default()),
            made: Vec::new(),
            long_weights: Weights::new(Some(&self.long_weights)),
            wide_weights: Weights::new(Some(&self.wide_weights)),
        }
    }

    /// Whether the main metric knows an anchor and a lasting spot by the same names.
    pub fn inherits(&self, anchor: Anchor, spot: &Spot) -> bool {
        spot.recipe.anchors().chain([anchor]).all(|anchor| anchor.index() < self.inherited.len())
    }

    /// Keeps all anchors of a branch, and of its vertices those that are `wanted` or define one
    /// that is. Also returns the new names of those.
    pub fn into_growth<I: Iterator<Item = Vertex>>(
        self,
        wanted: I,
    ) -> (Growth, impl Fn(Vertex) -> Vertex + use<I>) {
        let first = self.first_made();
        let own = move |vertex: Vertex| vertex.index().checked_sub(first.index());
        let mut is_kept = vec![false; self.made.len()];
        wanted.filter_map(own).for_each(|index| is_kept[index] = true);
        for index in (0..self.made.len()).rev() {
            if is_kept[index] {
                let carriers = self.carriers(&self.made[index]);
                let ends = carriers.flat_map(|line| [line.from, line.to]);
                ends.filter_map(own).for_each(|earlier| is_kept[earlier] = true);
            }
        }
        let kept: Vec<_> = (0..is_kept.len()).filter(|&index| is_kept[index]).collect();
        let mut names = vec![first; is_kept.len()];
        kept.iter().enumerate().for_each(|(new, &old)| names[old] = first.plus(new));
        let name = move |vertex: Vertex| own(vertex).map_or(vertex, |index| names[index]);
        let renamed = |&index: &usize| {
            let recipe = Recipe::map(self.made[index].recipe, &name, |anchor| anchor);
            Spot { recipe, ..self.made[index] }
        };
        let (first_anchor, made) =
            (Anchor::new(self.inherited.len()), kept.iter().map(renamed).collect());
        (Growth { first_anchor, routes: self.routes, made }, name)
    }

    /// Takes over what a branch has added. A route that is here already keeps its anchor.
    pub fn graft(&mut self, Growth { first_anchor, routes, made }: Growth) -> Renaming {
        let (first_made, shift) = (self.first_made(), self.made.len());
        let anchors = Vec::with_capacity(routes.len());
        let mut names = Renaming { first_made, shift, first_anchor, anchors };
        for route in routes {
            let parent = route.parent.map(|parent| names.anchor(parent));
            let corner = Corner::new(route.place.index());
            let known = parent.and_then(|parent| self.known_child(parent, corner));
            names
                .anchors
                .push(known.unwrap_or_else(|| self.add_route(corner, Route { parent, ..route })));
        }
        self.made.extend(made.into_iter().map(|spot| names.spot(spot)));
        names
    }
}
