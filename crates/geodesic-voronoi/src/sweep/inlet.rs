//! Paths that enter a tree from outside, through a side that is a wall to its sweep. The paper has
//! none. The wall of a site is such an inlet too, with one span and nothing behind it.

use super::agenda::Agenda;
use super::diagonal::Opening;
use super::subdivision::{Chain, ChainBuilder, Kind, Subdivision};
use super::wavefronts::{Wavefront, Wavefronts};
use crate::error::Inconsistent;
use crate::geometry::Hand;
use crate::mesh::Side;
use crate::metric::{Anchor, Spot};

/// A stretch of a side that one anchor reaches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub anchor: Anchor,
    /// Where it ends, along the side by which the paths leave their tree.
    pub end: Spot,
}

impl Span {
    /// Lists those of the `chain` on a side, if there is one. They are good in any branch of the
    /// draft.
    pub fn read(
        draft: &Subdivision,
        side: Side,
        chain: Option<Chain>,
        spans: &mut Vec<Self>,
    ) -> Result<(), Inconsistent> {
        spans.clear();
        for link in chain.into_iter().flat_map(|chain| draft.links(chain)) {
            let anchor = draft[link].anchor;
            spans.pop_if(|span| span.anchor == anchor);
            spans.push(Self { anchor, end: draft.link_end(link, draft.line(side)) });
        }
        let is_lasting = spans.iter().all(|span| draft.metric().is_lasting(&span.end));
        is_lasting.then_some(()).ok_or(Inconsistent("an inner ray parts two anchors on a door"))
    }
}

pub(crate) struct Inlet<'a> {
    pub side: Side,
    /// They cover the side from right to left. There is at least one.
    pub spans: &'a [Span],
}

impl Inlet<'_> {
    /// Makes the wavefront that enters. Also returns the chain of the back edges of its faces,
    /// which stands on that wall for the paths that enter, as other chains do for those that leave.
    pub(super) fn open(
        &self,
        fronts: &mut Wavefronts,
        agenda: &mut Agenda,
        draft: &mut Subdivision,
    ) -> (Wavefront, Chain) {
        draft.metric().fetch(self.spans.iter().map(|span| span.anchor));
        let (base, mut opening) = (draft.line(self.side), Opening::new(self.side));
        let (mut right, mut chain, mut index) = (base.to, ChainBuilder::default(), 0);
        loop {
            let (span, is_last) = (self.spans[index], index + 1 == self.spans.len());
            let left = if is_last { base.from } else { draft.add_vertex(span.end) };
            let gap = draft.start_face(span.anchor, Kind::Inlet, [left, right]);
            let back = draft[gap].next;
            let front = opening.add(fronts, agenda, draft, gap);
            if is_last {
                return (front, chain.finish(draft, Hand::Right, back));
            }
            chain.push(draft, Hand::Right, back);
            (right, index) = (left, index + 1);
        }
    }
}
