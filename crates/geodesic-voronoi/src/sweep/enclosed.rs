//! Sites with offsets whose cells lie wholly inside their triangle, and touch no side of it.
//!
//! Merge starts its curves on the sides, so it misses a closed one, and leaves the diagram of the
//! other sites. Only offsets make such curves. The missing sites are put in one by one.

use std::collections::HashSet;

use super::trace::{Event, OnArc, Stage};
use super::{Inconsistent, Source, Sweep};
use crate::domain::along_hilbert_curve;
use crate::geometry::{Anchor, Bisector, Hand, Line, Point, Real};
use crate::subdivision::Kind;

const LOST: Inconsistent = Inconsistent("a walk to a site leaves its triangle");

impl<T: Real> Sweep<'_, T> {
    /// Completes the diagram of a piece that is one triangle.
    pub fn insert_enclosed(
        &mut self,
        triangle: u32,
        sources: &[Source<T>],
    ) -> Result<(), Inconsistent> {
        let mut face = self.chains[3 * triangle as usize];
        let present = self.places_around(face);
        let missing: Vec<_> = sources
            .iter()
            .map(|source| source.anchor)
            .filter(|site| !present.contains(&site.place))
            .collect();
        let order = along_hilbert_curve(
            &missing.iter().map(|site| site.at.rounded().into()).collect::<Vec<_>>(),
        );
        let [a, b] = Hand::BOTH.map(|hand| self.point(self.edges.tip(face, hand)));
        let mut from = (a + b) * T::from(0.5);
        for site in order.into_iter().map(|index| missing[index as usize]) {
            let (line, mut position) = (Line { from, to: site.at }, T::ZERO);
            let mut budget = self.edges.len();
            while let Some((edge, exit)) =
                self.way_out(face, &line, position).filter(|way| way.1 < T::ONE)
            {
                self.spend(&mut budget)?;
                (face, position) = (self.edges[edge].twin, exit);
            }
            if site.beats(self.anchor_of(face), site.at) {
                face = self.enclose(site, face)?;
            }
            from = site.at;
        }
        Ok(())
    }

    /// The places of all faces that hang together with the one of `first`.
    fn places_around(&self, first: u32) -> HashSet<u32> {
        let (mut places, mut seen, mut waiting) =
            (HashSet::new(), HashSet::from([first]), vec![first]);
        while let Some(edge) = waiting.pop() {
            places.insert(self.anchor_of(edge).place);
            let twin = self.edges.has_twin(edge).then_some(self.edges[edge].twin);
            waiting.extend(
                [self.edges[edge].next].into_iter().chain(twin).filter(|&next| seen.insert(next)),
            );
        }
        places
    }

    /// The inner edge by which `line` leaves the face of `first`, from `position` on, and where.
    fn way_out(&self, first: u32, line: &Line<T>, position: T) -> Option<(u32, T)> {
        let exit = |edge: u32| {
            let [to, from] = Hand::BOTH.map(|hand| self.point(self.edges.tip(edge, hand)));
            let (owner, rival) = (self.anchor_of(edge), self.anchor(self.edges.rival(edge)));
            let curve = Bisector::new(owner, rival);
            if self.edges[edge].kind != Kind::Arc || curve.is_straight() {
                let leaves = line.side_of(from) < 0.0 && line.side_of(to) >= 0.0;
                return leaves.then(|| line.crossing(from, to - from));
            }
            let progress = |point: Point<T>| curve.progress(Hand::Left, point);
            let range = progress(from)..=progress(to);
            line.takeover(owner, rival).filter(|&exit| range.contains(&progress(line.at(exit))))
        };
        let ring = std::iter::successors(Some(first), |&edge| {
            Some(self.edges[edge].next).filter(|&next| next != first)
        });
        let inner = ring.take(self.edges.len()).filter(|&edge| self.edges.has_twin(edge));
        let exits =
            inner.filter_map(|edge| Some((edge, exit(edge).filter(|&exit| exit >= position)?)));
        exits.reduce(|best, other| if other.1 < best.1 { other } else { best })
    }

    /// Traces the cell of a site that is nearest where it stands, in `face`. Returns its own face.
    fn enclose(&mut self, site: Anchor<T>, face: u32) -> Result<u32, Inconsistent> {
        // The site wins all the way from itself to the end of the face, where a scan can start.
        let owner = *self.anchor_of(face);
        let (mut scan, _) =
            self.way_out(face, &Line { from: owner.at, to: site.at }, T::ONE).ok_or(LOST)?;
        let (curve, anchor) = (Bisector::new(&owner, &site), self.add_anchor(site));
        let (mut passed, mut budget) = (T::ZERO, self.edges.len());
        let point = loop {
            self.spend(&mut budget)?;
            match self.next_event(Hand::Left, scan, &curve, anchor, passed, &[None; 3]) {
                Some((progress, Event::Pass)) => (scan, passed) = (self.edges[scan].next, progress),
                Some((_, Event::Cross(point))) => break point,
                _ => return Err(LOST),
            }
        };
        // The curve starts at that crossing, and will end at a loose arc that leads into it.
        let vertex = self.add_vertex(point);
        let [lost, kept] = self.split_edge(scan, Hand::Left, vertex)?;
        let last = [self.edges[lost].anchor, anchor]
            .map(|anchor| self.edges.add(anchor, Kind::Arc, vertex));
        self.edges.pair_up(last[0], last[1]);
        self.edges.link(lost, Hand::Left, last[0], vertex);
        self.edges.link(last[0], Hand::Left, kept, vertex);
        self.edges[last[0]].loose = true;
        let arcs = self.start_arc([self.edges[kept].twin, last[1]], vertex);
        // A scan whose tip is its own anchor never moves.
        let centre = self.add_vertex(site.at);
        let scans = [self.edges[lost].twin, self.edges.add(anchor, Kind::Dead, centre)];
        self.trace(Stage::Arc(OnArc { arcs, scans, from: point }), &[None; 3])?;
        Ok(last[1])
    }
}
