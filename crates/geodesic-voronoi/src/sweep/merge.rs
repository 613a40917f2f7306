//! Merge (Section 5.3): two diagrams of one triangle become one, and so do their wavefronts.

use super::follow::Post;
use super::trace::Border;
use super::wavefront::Wavefront;
use super::{Inconsistent, Source, Sweep};
use crate::domain::mesh::NONE;
use crate::geometry::Hand;

/// The diagram of some sites within one triangle, known by how it meets the three sides.
pub(super) type Sheet = [Rim; 3];

#[derive(Clone, Copy)]
pub(super) enum Rim {
    /// It ends in this chain.
    Closed(u32),
    /// It goes on as this wavefront.
    Open(Wavefront),
    /// It enters here. `posts` are its half-edges that start at the two corners, and `outgoing` is
    /// the chain of the sheets merged into it so far, or `NONE`.
    Entry { posts: [u32; 2], outgoing: u32 },
}

impl Sweep<'_, '_> {
    /// `own` holds the `sites` of the triangle and, if any, the wavefront that entered by side 1.
    /// `posts` are those that Insert found.
    pub(super) fn merge(
        &mut self,
        triangle: u32,
        own: Option<Sheet>,
        other: Option<Sheet>,
        sites: &[Source],
        posts: &[Post],
    ) -> Result<Option<Sheet>, Inconsistent> {
        let (Some(mut merged), Some(other)) = (own, other) else { return Ok(own.or(other)) };
        let mut borders = [None; 3];
        for (index, rim) in merged.iter_mut().enumerate() {
            let side = 3 * triangle + index as u32;
            *rim = match (*rim, other[index]) {
                (Rim::Closed(first), Rim::Closed(second)) => {
                    Rim::Closed(self.overlay([first, second], side))
                }
                (Rim::Entry { posts, .. }, Rim::Closed(outgoing))
                | (Rim::Closed(outgoing), Rim::Entry { posts, .. }) => {
                    let (side, anchors) = (self.line(side), posts.map(|post| self.anchor_of(post)));
                    let edge_on =
                        anchors.map(|a| if self.metric.stands_on(a, side) { a } else { NONE });
                    borders[index] = Some(Border { side, edge_on });
                    Rim::Entry { posts, outgoing }
                }
                (first, second) => {
                    let fronts = [self.leave(first, side)?, self.leave(second, side)?];
                    let envelope = self.envelope(fronts, side, Hand::Right, sites);
                    for (_, arc) in envelope.takeovers {
                        self.loosen(arc);
                    }
                    Rim::Open(envelope.front)
                }
            };
        }
        self.trace_seeds(borders)?;
        for (index, rim) in merged.iter().enumerate() {
            if let (Some(Border { side, .. }), &Rim::Entry { posts: corners, outgoing }) =
                (borders[index], rim)
            {
                let corners = Hand::BOTH.map(|toward| Post {
                    toward,
                    piece: outgoing,
                    inner: corners[toward],
                });
                for &post in corners.iter().chain(if index == 1 { posts } else { &[] }) {
                    self.trace(self.leave_post(post, side), &borders)?;
                }
            }
        }
        Ok(Some(merged))
    }

    /// The wavefront in which a sheet leaves by `side`.
    pub(super) fn leave(&mut self, rim: Rim, side: u32) -> Result<Wavefront, Inconsistent> {
        match rim {
            Rim::Open(front) => Ok(front),
            Rim::Closed(chain) if chain != NONE => Ok(self.open(chain, side)),
            _ => Err(Inconsistent("a sheet does not reach the root diagonal")),
        }
    }
}
