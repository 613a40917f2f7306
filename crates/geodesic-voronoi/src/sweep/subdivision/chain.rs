//! Chains: how a partial diagram ends on one side of a triangle.
//!
//! A chain lists the half-edges along that side, its *links*, counterclockwise. Looking out of the
//! triangle, it runs to the left.
//!
//! ```text
//!    <--last--  <--------  <--first--      the side
//!              ^ |        ^ |
//!       face   | v  face  | v   face       inside the triangle
//! ```

use super::Subdivision;
use super::record::HalfEdge;
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Line, Spot};

/// A chain is never empty, and is known by its first link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain(pub HalfEdge);

/// A chain that grows at either end: its last link and its first, once it has any.
#[derive(Default)]
pub(crate) struct ChainBuilder(Option<[HalfEdge; 2]>);

impl ChainBuilder {
    /// Adds a link at the end toward `hand`.
    #[inline]
    pub fn push(&mut self, draft: &mut Subdivision, hand: Hand, link: HalfEdge) {
        draft.records[link].partner = None;
        let Some(ends) = &mut self.0 else { return self.0 = Some([link; 2]) };
        let [left, right] = hand.pair(link, std::mem::replace(&mut ends[hand], link));
        draft.records[right].partner = Some(left);
    }

    /// Adds one more link, and returns the chain.
    #[inline]
    pub fn finish(mut self, draft: &mut Subdivision, hand: Hand, link: HalfEdge) -> Chain {
        self.push(draft, hand, link);
        Chain(self.0.map_or(link, |[_, first]| first))
    }
}

impl Subdivision<'_, '_> {
    /// The chain that reaches a side from inside its triangle.
    pub fn chain_on(&self, side: Side) -> Option<Chain> {
        self.chains[side]
    }

    pub fn set_chain(&mut self, side: Side, chain: Option<Chain>) {
        self.chains[side] = chain;
    }

    #[inline]
    pub fn next_link(&self, link: HalfEdge) -> Option<HalfEdge> {
        self[link].partner
    }

    pub fn links(&self, chain: Chain) -> impl Iterator<Item = HalfEdge> {
        std::iter::successors(Some(chain.0), |&link| self.next_link(link))
    }

    /// Where a link of a chain on `side` ends. Its face may have been cut off, so the chain tells.
    #[inline]
    pub fn link_end(&self, link: HalfEdge, side: Line) -> Spot {
        self.metric.spot(self.next_link(link).map_or(side.to, |next| self[next].origin))
    }
}
