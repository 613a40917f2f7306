//! Sites with offsets whose cells touch no wall.
//!
//! Merge starts its curves on the sides of a triangle, so it misses a closed one, and leaves the
//! diagram of the other sites. Only offsets make such curves. These sites, and those that were held
//! back since they are not on the shore, are put in one by one. The walls have their final distances
//! by then, so each new cell is one face, and no corner's.

use super::walk::{descend, edge_behind, face_toward, walk};
use crate::error::Inconsistent;
use crate::geometry::{Hand, along_hilbert_curve, in_random_rounds};
use crate::handle::{Arena, Handle, filled};
use crate::metric::{Anchor, Line, Spot, Vertex};
use crate::progress::Pulse;
use crate::sweep::{Budget, Event, HalfEdge, Kind, OnArc, Scan, Source, Subdivision, Tracer};

const ASTRAY: Inconsistent = Inconsistent("a walk to a site goes astray");

/// Completes the diagram of the whole mesh. The anchors of the `sources` are their indices.
pub(super) fn insert_enclosed(
    draft: &mut Subdivision,
    sources: &[Source],
    mut pulse: Pulse,
) -> Result<(), Inconsistent> {
    let mut is_missing = vec![true; sources.len()];
    for edge in draft.rings()?.edges {
        if let Some(is_missing) = is_missing.get_mut(draft[edge].anchor.index()) {
            *is_missing = false;
        }
    }
    let missing: Vec<_> = sources.iter().filter(|site| is_missing[site.anchor.index()]).collect();
    let estimate = |site: &&Source| draft.metric().spot_of(site.anchor).estimate().into();
    let order = along_hilbert_curve(&missing.iter().map(estimate).collect::<Vec<_>>());
    let mut walls: Arena<Vertex, _> = filled(None, draft.mesh().corners.len());
    for &link in draft.walls() {
        if let Some(wall) = walls.get_mut(draft[link].origin) {
            *wall = Some(link);
        }
    }

    let mut last = None;
    for site in in_random_rounds(&order, 2).into_iter().map(|index| missing[index as usize]) {
        if pulse.stops() {
            return Err(Inconsistent("cancelled"));
        }
        let goal = draft.metric().spot_of(site.anchor);
        // No wall is between a site and the corners of its triangle.
        let from_corner = || {
            let from = Vertex::from(draft.mesh().origin(site.triangle.root_side()));
            let line = Line { from, to: draft.metric().place_of(site.anchor) };
            edge_behind(draft, walk(draft, face_toward(draft, walls[from]?, &goal)?, line)?, &goal)
        };
        let edge =
            last.and_then(|face| descend(draft, face, &goal)).or_else(from_corner).ok_or(ASTRAY)?;
        let is_live = draft.metric().beats(site.anchor, draft[edge].anchor, &goal);
        last = Some(if is_live { enclose(draft, site.anchor, edge)? } else { edge });
    }
    Ok(())
}

/// Where a scan for the cell of `site` can start: on an edge of a face that loses a part to it and
/// keeps a part, and level with a point of their bisector.
fn start_of_scan(draft: &Subdivision, site: Anchor, behind: HalfEdge) -> Option<(HalfEdge, Spot)> {
    let metric = draft.metric();
    let is_overrun = |anchor: Anchor| {
        metric.starts_later(anchor, site) && metric.beats(site, anchor, &metric.spot_of(anchor))
    };
    if !is_overrun(draft[behind].anchor) {
        // The site wins all the way from itself to the end of the face.
        return Some((behind, metric.spot_of(site)));
    }
    let edge = draft.reachable_from(behind).find(|&edge| !is_overrun(draft[edge].anchor))?;
    let sight = metric.ray_through(draft[edge].anchor, draft[edge].origin)?;
    Some((edge, metric.overtaking(sight, site)?))
}

/// Traces the cell of a site that is nearest where it stands, in front of the half-edge `behind`.
/// Returns its own face.
///
/// The curve runs clockwise round the site. A bisector is unbounded, so it crosses an old edge.
/// The curve starts there, and a loose arc that leads into that vertex waits for its return. The
/// new face has no old edges, so there is nothing to scan on that hand.
///
/// ```text
///                        ^ arcs
///   <----kept---- vertex <----lost----       site
///                        ^ closing
/// ```
fn enclose(
    draft: &mut Subdivision,
    site: Anchor,
    behind: HalfEdge,
) -> Result<HalfEdge, Inconsistent> {
    let (mut edge, mut passed) = start_of_scan(draft, site, behind).ok_or(ASTRAY)?;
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
