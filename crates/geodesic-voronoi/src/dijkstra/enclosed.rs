//! Sites with offsets whose cells lie wholly inside their triangle, and touch no side of it.
//!
//! Merge starts its curves on the sides, so it misses a closed one, and leaves the diagram of the
//! other sites. Only offsets make such curves. The missing sites are put in one by one.

use std::collections::HashSet;

use crate::error::Inconsistent;
use crate::geometry::{Hand, along_hilbert_curve};
use crate::mesh::Triangle;
use crate::metric::{Anchor, Line, Spot};
use crate::sweep::{Budget, Event, HalfEdge, Kind, OnArc, Scan, Source, Subdivision, Tracer};

const ASTRAY: Inconsistent = Inconsistent("a walk to a site leaves its triangle");

/// Completes the diagram of a piece that is one triangle.
pub(super) fn insert_enclosed(
    draft: &mut Subdivision,
    triangle: Triangle,
    sources: &[Source],
) -> Result<(), Inconsistent> {
    let mut face = draft.chain_on(triangle.root_side()).ok_or(ASTRAY)?.0;
    let present: HashSet<_> = draft.reachable_from(face).map(|edge| draft[edge].anchor).collect();
    let sites = sources.iter().map(|source| source.anchor);
    let missing: Vec<_> = sites.filter(|site| !present.contains(site)).collect();
    let estimate = |&site: &Anchor| draft.metric().spot_of(site).estimate().into();
    let order = along_hilbert_curve(&missing.iter().map(estimate).collect::<Vec<_>>());
    let mut from = draft[face].origin;
    for site in order.into_iter().map(|index| missing[index as usize]) {
        let line = Line { from, to: draft.metric().place_of(site) };
        let (mut position, goal) = (draft.metric().spot(from), draft.metric().spot_of(site));
        let mut budget = Budget(draft.len());
        while let Some((edge, exit)) = way_out(draft, face, line, &position)
            && draft.metric().precedes(line, &exit, &goal)
        {
            budget.spend(draft)?;
            (face, position) = (draft.twin(edge), exit);
        }
        if draft.metric().beats(site, draft[face].anchor, &goal) {
            face = enclose(draft, site, face)?;
        }
        from = line.to;
    }
    Ok(())
}

/// The inner edge by which `line` leaves a face, from `position` on, and where.
fn way_out(
    draft: &Subdivision,
    face: HalfEdge,
    line: Line,
    position: &Spot,
) -> Option<(HalfEdge, Spot)> {
    let metric = draft.metric();
    let exit = |edge: HalfEdge| {
        let [to, from] = Hand::BOTH.map(|hand| draft.tip_spot(edge, hand));
        let anchors @ [owner, rival] = [draft[edge].anchor, draft.rival(edge)];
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
    let inner = draft.face(face).filter(|&edge| draft[edge].kind.has_twin());
    let is_ahead = |exit: &Spot| !metric.precedes(line, exit, position);
    let exits = inner.filter_map(|edge| Some((edge, exit(edge).filter(is_ahead)?)));
    exits.reduce(|best, other| if metric.precedes(line, &other.1, &best.1) { other } else { best })
}

/// Where a scan for the cell of `site` can start: on an edge of a face that loses a part to it and
/// keeps a part, and level with a point of their bisector.
fn start_of_scan(draft: &Subdivision, site: Anchor, face: HalfEdge) -> Option<(HalfEdge, Spot)> {
    let metric = draft.metric();
    let is_overrun = |anchor: Anchor| {
        metric.starts_later(anchor, site) && metric.beats(site, anchor, &metric.spot_of(anchor))
    };
    if !is_overrun(draft[face].anchor) {
        // The site wins all the way from itself to the end of the face.
        let [from, to] = [draft[face].anchor, site].map(|anchor| metric.place_of(anchor));
        let centre = metric.spot(to);
        return Some((way_out(draft, face, Line { from, to }, &centre)?.0, centre));
    }
    let edge = draft.reachable_from(face).find(|&edge| !is_overrun(draft[edge].anchor))?;
    let sight = metric.ray_through(draft[edge].anchor, draft[edge].origin)?;
    Some((edge, metric.overtaking(sight, site)?))
}

/// Traces the cell of a site that is nearest where it stands, in `face`. Returns its own face.
///
/// The curve runs clockwise round the site. A bisector is unbounded, so it crosses an old edge.
/// The curve starts there, and a loose arc that leads into that vertex waits for its return. The new face has no old edges, so
/// there is nothing to scan on that hand.
///
/// ```text
///                        ^ arcs
///   <----kept---- vertex <----lost----       site
///                        ^ closing
/// ```
fn enclose(
    draft: &mut Subdivision,
    site: Anchor,
    face: HalfEdge,
) -> Result<HalfEdge, Inconsistent> {
    let (mut edge, mut passed) = start_of_scan(draft, site, face).ok_or(ASTRAY)?;
    let (anchors, mut budget) = ([draft[edge].anchor, site], Budget(draft.len()));
    let from = loop {
        budget.spend(draft)?;
        let scan = Scan {
            draft,
            entry_sides: &[None; 3],
            anchors,
            hand: Hand::Left,
            edge,
            passed: &passed,
        };
        match scan.next_event() {
            Some((level, Event::Pass)) => (edge, passed) = (draft[edge].next, level),
            Some((point, Event::Cross)) => break point,
            _ => return Err(ASTRAY),
        }
    };
    let vertex = draft.add_vertex(from);
    let [lost, kept] = draft.split_edge(edge, Hand::Left, vertex)?;
    let closing = anchors.map(|anchor| draft.add(anchor, Kind::Arc, vertex));
    draft.pair_up(closing[Hand::Left], closing[Hand::Right]);
    draft.connect(lost, Hand::Left, closing[Hand::Left], vertex);
    draft.connect(closing[Hand::Left], Hand::Left, kept, vertex);
    draft.set_loose(closing[Hand::Left], true);
    let arcs = draft.start_arc([draft.twin(kept), closing[Hand::Right]], vertex);
    Tracer::trace_from(draft, OnArc { arcs, scans: [Some(draft.twin(lost)), None], from })?;
    Ok(closing[Hand::Right])
}
