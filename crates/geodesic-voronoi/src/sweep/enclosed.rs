//! Sites with offsets whose cells lie wholly inside their triangle, and touch no side of it.
//!
//! Merge starts its curves on the sides, so it misses a closed one, and leaves the diagram of the
//! other sites. Only offsets make such curves. The missing sites are put in one by one.

use std::collections::HashSet;

use super::trace::{Event, OnArc, Stage};
use super::{Inconsistent, Source, Sweep};
use crate::domain::along_hilbert_curve;
use crate::geometry::Hand;
use crate::metric::{Line, Spot};
use crate::subdivision::Kind;

const LOST: Inconsistent = Inconsistent("a walk to a site leaves its triangle");

impl Sweep<'_, '_> {
    /// Completes the diagram of a piece that is one triangle.
    pub fn insert_enclosed(
        &mut self,
        triangle: u32,
        sources: &[Source],
    ) -> Result<(), Inconsistent> {
        let mut face = self.chains[3 * triangle as usize];
        let present = self.anchors_around(face);
        let missing: Vec<_> = sources
            .iter()
            .map(|source| source.anchor)
            .filter(|site| !present.contains(site))
            .collect();
        let estimate = |&site: &u32| self.metric.spot_of(site).estimate().into();
        let order = along_hilbert_curve(&missing.iter().map(estimate).collect::<Vec<_>>());
        let mut from = self.edges[face].origin;
        for site in order.into_iter().map(|index| missing[index as usize]) {
            let line = Line { from, to: self.metric.anchor(site).place };
            let (mut position, goal) = (self.spot(from), self.spot(line.to));
            let mut budget = self.edges.len();
            while let Some((edge, exit)) = self.way_out(face, line, &position)
                && self.metric.precedes(line, &exit, &goal)
            {
                self.spend(&mut budget)?;
                (face, position) = (self.edges[edge].twin, exit);
            }
            if self.metric.beats(site, self.anchor_of(face), &goal) {
                face = self.enclose(site, face)?;
            }
            from = line.to;
        }
        Ok(())
    }

    /// The anchors of all faces that hang together with the one of `first`.
    fn anchors_around(&self, first: u32) -> HashSet<u32> {
        let (mut anchors, mut seen, mut waiting) =
            (HashSet::new(), HashSet::from([first]), vec![first]);
        while let Some(edge) = waiting.pop() {
            anchors.insert(self.anchor_of(edge));
            let twin = self.edges.has_twin(edge).then_some(self.edges[edge].twin);
            waiting.extend(
                [self.edges[edge].next].into_iter().chain(twin).filter(|&next| seen.insert(next)),
            );
        }
        anchors
    }

    /// The inner edge by which `line` leaves the face of `first`, from `position` on, and where.
    fn way_out(&self, first: u32, line: Line, position: &Spot) -> Option<(u32, Spot)> {
        let metric = &self.metric;
        let exit = |edge: u32| {
            let [to, from] = Hand::BOTH.map(|hand| self.tip(edge, hand));
            let anchors @ [owner, rival] = [self.anchor_of(edge), self.edges.rival(edge)];
            let leaves = || metric.side(line, &from).is_lt() && metric.side(line, &to).is_ge();
            if let Some(ray) = metric.ray_between(owner, rival) {
                return leaves().then(|| metric.crossing(line, ray));
            }
            if metric.start_together(owner, rival) {
                return leaves().then(|| metric.takeover(line, owner, rival))?;
            }
            let is_before = |a: &Spot, b: &Spot| metric.precedes_between(anchors, a, b);
            let exit = metric.takeover(line, owner, rival);
            exit.filter(|exit| !is_before(exit, &from) && !is_before(&to, exit))
        };
        let ring = std::iter::successors(Some(first), |&edge| {
            Some(self.edges[edge].next).filter(|&next| next != first)
        });
        let inner = ring.take(self.edges.len()).filter(|&edge| self.edges.has_twin(edge));
        let is_ahead = |exit: &Spot| !metric.precedes(line, exit, position);
        let exits = inner.filter_map(|edge| Some((edge, exit(edge).filter(is_ahead)?)));
        exits.reduce(
            |best, other| if metric.precedes(line, &other.1, &best.1) { other } else { best },
        )
    }

    /// Where a scan for the cell of `site` can start: on an edge of a face that loses a part to it
    /// and keeps a part, and level with a point of their bisector.
    fn start_of_scan(&self, site: u32, face: u32) -> Option<(u32, Spot)> {
        let metric = &self.metric;
        let is_overrun = |anchor: u32| metric.beats(site, anchor, &metric.spot_of(anchor));
        if !is_overrun(self.anchor_of(face)) {
            // The site wins all the way from itself to the end of the face.
            let [from, to] = [self.anchor_of(face), site].map(|anchor| metric.anchor(anchor).place);
            let centre = self.spot(to);
            return Some((self.way_out(face, Line { from, to }, &centre)?.0, centre));
        }
        let (mut seen, mut waiting) = (HashSet::from([face]), vec![face]);
        while let Some(edge) = waiting.pop() {
            let anchor = self.anchor_of(edge);
            if !is_overrun(anchor) {
                let sight = metric.ray_through(anchor, self.edges[edge].origin)?;
                return Some((edge, metric.overtaking(sight, site)?));
            }
            let twin = self.edges.has_twin(edge).then_some(self.edges[edge].twin);
            waiting.extend(
                [self.edges[edge].next].into_iter().chain(twin).filter(|&next| seen.insert(next)),
            );
        }
        None
    }

    /// Traces the cell of a site that is nearest where it stands, in `face`. Returns its own face.
    fn enclose(&mut self, site: u32, face: u32) -> Result<u32, Inconsistent> {
        let (mut scan, mut passed) = self.start_of_scan(site, face).ok_or(LOST)?;
        let (anchors, centre) = ([self.anchor_of(scan), site], self.metric.anchor(site).place);
        let mut budget = self.edges.len();
        let point = loop {
            self.spend(&mut budget)?;
            match self.next_event(Hand::Left, scan, anchors, &passed, &[None; 3]) {
                Some((level, Event::Pass)) => (scan, passed) = (self.edges[scan].next, level),
                Some((point, Event::Cross)) => break point,
                _ => return Err(LOST),
            }
        };
        // The curve starts at that crossing, and will end at a loose arc that leads into it.
        let vertex = self.add_vertex(point);
        let [lost, kept] = self.split_edge(scan, Hand::Left, vertex)?;
        let last =
            [self.edges[lost].anchor, site].map(|anchor| self.edges.add(anchor, Kind::Arc, vertex));
        self.edges.pair_up(last[0], last[1]);
        self.edges.link(lost, Hand::Left, last[0], vertex);
        self.edges.link(last[0], Hand::Left, kept, vertex);
        self.edges[last[0]].loose = true;
        let arcs = self.start_arc([self.edges[kept].twin, last[1]], vertex);
        // A scan whose tip is its own anchor never moves.
        let scans = [self.edges[lost].twin, self.edges.add(site, Kind::Dead, centre)];
        self.trace(Stage::Arc(OnArc { arcs, scans, from: point }), &[None; 3])?;
        Ok(last[1])
    }
}
