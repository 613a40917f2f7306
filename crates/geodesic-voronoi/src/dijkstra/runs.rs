//! Deals the pieces out for the last pass, once all that enters them is known.

use std::ops::Range;

use super::cuts::cut_faces;
use super::doors::Entering;
use super::pieces::{Piece, Pieces};
use crate::geometry::in_runs;
use crate::handle::Handle;
use crate::progress::{Progress, Pulse};
use crate::sweep::{Inlet, Span, Subdivision, Sweep, Tracer};

/// So many triangles and spans go to one thread at a time. The shapes of the tests are tiny.
const RUN: usize = if cfg!(test) { 64 } else { 8192 };

/// A site takes about as long as so many of those.
const COST_OF_SITE: usize = 4;

/// Neighbouring pieces. It owns the spans on their doors, so those are freed as the work goes on.
pub(super) struct Run<'a> {
    all: &'a Pieces,
    range: Range<usize>,
    entering: Vec<Vec<Span>>,
}

pub(super) fn runs(all: &Pieces, entering: Entering) -> impl Iterator<Item = Run<'_>> {
    let cost = |piece: Piece| {
        let spans = all.doors(piece).map(|door| entering[door].len()).sum::<usize>();
        all.size(piece)
            + spans
            + COST_OF_SITE * (all.sources(piece).len() + all.emitters(piece).len())
    };
    let (ranges, mut rest) = (in_runs(all.all().map(cost), RUN), entering.into_iter());
    ranges.into_iter().map(move |range| {
        let doors = range.clone().map(|piece| all.doors(Piece::new(piece)).len()).sum();
        Run { all, range, entering: rest.by_ref().take(doors).collect() }
    })
}

impl Run<'_> {
    /// One in a branch of the `main` draft.
    pub fn sweep<'b>(&'b self, main: &'b Subdivision, progress: &'b Progress) -> Sweep<'b, 'b> {
        Sweep::new(main.branch(self.all.mesh()), Tracer::preparing(cut_faces), Pulse::new(progress))
    }

    /// Each piece, with all that enters it.
    pub fn pieces(&self) -> impl Iterator<Item = (Piece, Vec<Inlet<'_>>)> {
        let mut entering = self.entering.iter();
        self.range.clone().map(Piece::new).map(move |piece| {
            let doors = self.all.doors(piece).zip(&mut entering);
            let doors = doors.filter_map(|(door, spans)| self.all.inlet(door, spans));
            let mut inlets: Vec<_> = doors.chain(self.all.emitters(piece)).collect();
            inlets.sort_by_key(|inlet| inlet.side);
            (piece, inlets)
        })
    }
}
