//! The agenda of potential vertices (Section 4.3).
//!
//! **Invariant.** Each wavelet between two others is accounted for in one of three ways. Its
//! potential vertex waits at the side by which its wavefront will come; or it is known never to
//! vanish; or it is watched. An entry whose stamp is no longer its wavelet's is void, and is
//! dropped when it comes up. Only while a triangle is being swept is anything *due*.

mod due;
mod locate;
mod vertex;
mod watch;

use std::ops::Range;

use due::{Due, DueQueue};
use locate::HeavyPaths;
pub(super) use locate::Ways;

use super::subdivision::Subdivision;
use super::wavefronts::{Stamp, Wavefront, Wavefronts, Wavelet};
use crate::geometry::{Bounds, Hand, Point, ROUNDING};
use crate::handle::{Arena, Handle, Window, handle};
use crate::mesh::{Corner, Side, Triangle};
use crate::metric::Spot;

handle!(struct Entry);

/// The place where a wavelet will vanish between its neighbours.
#[derive(Clone, Copy)]
struct Potential {
    wavelet: Wavelet,
    stamp: Stamp,
    /// `None` until it has been computed.
    point: Option<Spot>,
    /// The next entry of its side, or the next spare one.
    next: Option<Entry>,
}

pub(crate) struct Agenda {
    firsts: Window<Side, Option<Entry>>,
    entries: Arena<Entry, Potential>,
    spare: Option<Entry>,
    due: DueQueue,
    tree: Range<Triangle>,
    ways: Ways,
    /// The tree's diameter or more. It and the heavy paths are found at the first query.
    reach: Option<f64>,
    heavy_paths: HeavyPaths,
}

/// The three wavelets of a potential vertex, unless it is void.
fn standing(fronts: &Wavefronts, wavelet: Wavelet, stamp: Stamp) -> Option<[Wavelet; 3]> {
    fronts.triple(wavelet).filter(|_| fronts.stamp(wavelet) == stamp)
}

impl Agenda {
    pub(super) fn new() -> Self {
        Self {
            firsts: Window::new(),
            entries: Arena::new(),
            spare: None,
            due: DueQueue::default(),
            tree: Triangle::new(0)..Triangle::new(0),
            ways: Ways::UpOrDown,
            reach: None,
            heavy_paths: HeavyPaths::new(),
        }
    }

    /// Starts afresh on another tree.
    pub(super) fn move_to(&mut self, tree: Range<Triangle>, ways: Ways) {
        self.firsts.move_to(tree.start.root_side()..tree.end.root_side(), None);
        self.entries.clear();
        (self.spare, self.tree, self.ways, self.reach) = (None, tree, ways, None);
    }

    fn survey(&mut self, draft: &Subdivision) -> f64 {
        *self.reach.get_or_insert_with(|| {
            let (mesh, Range { start, end }) = (draft.mesh(), self.tree.clone());
            self.heavy_paths.move_to(mesh, start..end);
            let apexes = start.up_to(end).map(|triangle| mesh.apex(triangle.root_side()));
            let corners = apexes.chain(mesh.ends(start.root_side()));
            let at = |corner: Corner| draft.metric().spot(corner.into()).estimate().into();
            let Bounds { low, high } = Bounds::around(corners.map(at));
            Point::from(high - low).length() + ROUNDING
        })
    }

    fn file(&mut self, side: Side, wavelet: Wavelet, stamp: Stamp, point: Option<Spot>) {
        let potential = Potential { wavelet, stamp, point, next: self.firsts[side] };
        self.firsts[side] = Some(match self.spare {
            Some(entry) => {
                self.spare = std::mem::replace(&mut self.entries[entry], potential).next;
                entry
            }
            None => self.entries.push_and_get_key(potential),
        });
    }

    fn take(&mut self, side: Side) -> Option<Potential> {
        let entry = self.firsts[side]?;
        self.firsts[side] = std::mem::replace(&mut self.entries[entry].next, self.spare);
        self.spare = Some(entry);
        Some(self.entries[entry])
    }

    /// Notes that a wavelet has new neighbours. Its vertex is computed once it enters by `side`.
    pub(super) fn predict_later(&mut self, fronts: &mut Wavefronts, wavelet: Wavelet, side: Side) {
        self.file(side, wavelet, fronts.restamp(wavelet), None);
    }

    /// Computes and files the potential vertex of a wavelet that has entered by `side`.
    pub(super) fn predict(
        &mut self,
        fronts: &mut Wavefronts,
        draft: &mut Subdivision,
        wavelet: Wavelet,
        side: Side,
    ) {
        let (stamp, base) = (fronts.restamp(wavelet), draft.line(side));
        let Some(triple) = fronts.triple(wavelet) else { return };
        let reach = self.survey(draft);
        let Some((point, eye)) = vertex::voronoi_vertex(fronts, draft, triple, base, reach) else {
            return;
        };
        match self.heavy_paths.locate(draft, side, self.ways, [&eye, &point]) {
            Some(found) if found == side => {
                self.due.push(draft.metric(), base, Due { point, is_vertex: true, wavelet, stamp });
            }
            Some(found) => self.file(found, wavelet, stamp, Some(point)),
            None => {}
        }
    }

    /// Makes due all that waits for `front`, which has entered a triangle by `side`.
    pub(super) fn enter(
        &mut self,
        fronts: &mut Wavefronts,
        draft: &mut Subdivision,
        front: Wavefront,
        side: Side,
    ) {
        let base = draft.line(side);
        while let Some(Potential { wavelet, stamp, point, .. }) = self.take(side) {
            let Some([left, _, right]) = standing(fronts, wavelet, stamp) else { continue };
            let has_moved = fronts.has_grown(left, stamp) || fronts.has_grown(right, stamp);
            let is_near_end = || {
                fronts.beside(left, Hand::Left).is_none()
                    || fronts.beside(right, Hand::Right).is_none()
            };
            match point {
                Some(point) if !has_moved => {
                    self.due.push(
                        draft.metric(),
                        base,
                        Due { point, is_vertex: true, wavelet, stamp },
                    );
                }
                Some(_) if is_near_end() => fronts.start_watch(wavelet),
                _ => self.predict(fronts, draft, wavelet, side),
            }
        }
        for hand in Hand::BOTH {
            if let Some(wavelet) = fronts.beside(front[hand], !hand)
                && fronts.is_watched(wavelet)
            {
                // It waits its turn, so that the other end's edges are not overtaken.
                let (point, stamp) = (draft.metric().spot(base.from), fronts.stamp(wavelet));
                self.due.push(
                    draft.metric(),
                    base,
                    Due { point, is_vertex: false, wavelet, stamp },
                );
            }
        }
    }

    /// The lowest Voronoi vertex that is left in the triangle of `side`, with its three wavelets.
    pub(super) fn next_vertex(
        &mut self,
        fronts: &mut Wavefronts,
        draft: &mut Subdivision,
        side: Side,
    ) -> Option<([Wavelet; 3], Spot)> {
        while !self.due.is_empty() {
            let base = draft.line(side);
            let due = self.due.pop(draft.metric(), base)?;
            let Some(triple) = standing(fronts, due.wavelet, due.stamp) else { continue };
            if due.is_vertex {
                return Some((triple, due.point));
            }
            if let Some(next) = watch::watch(fronts, draft, triple, side, self.due.lowest()) {
                self.due.push(draft.metric(), base, next);
            }
        }
        None
    }
}

#[cfg(test)]
impl super::inspect::Validate for Agenda {
    fn validate(&self, _: &Subdivision) {
        assert!(self.due.is_empty(), "a vertex is due outside Extend");
        let list = |&first: &Option<Entry>| {
            std::iter::successors(first, |&entry| self.entries[entry].next)
        };
        let listed = self.firsts.iter().map(|(_, first)| first).chain([&self.spare]).flat_map(list);
        let mut listed: Vec<_> = listed.take(self.entries.len() + 1).collect();
        listed.sort_unstable();
        assert!(self.entries.keys().eq(listed), "an entry is not in exactly one list");
    }
}
