//! Initiate for a triangle with many sites: the dual of their Delaunay triangulation, trimmed.
//!
//! A *patch* needs nothing from the sweep, so all are built ahead of it, on all cores.

use rayon::prelude::*;

use crate::handle::{Arena, Handle, filled};
use crate::mesh::{Side, Triangle};
use crate::metric::{Anchor, Line, Metric, Spot, Vertex};
use crate::sweep::subdivision::{Chain, HalfEdge, Kind, Record, Subdivision};
use crate::sweep::task::Source;
use crate::triangulation::{Node, Triangulation};

/// With fewer sites, divide and conquer is quicker than setting up a triangulation.
const MANY_SITES: usize = 8;

/// Fewer sites than this, in all, are not worth a second thread.
const PARALLEL_FROM: usize = 2048;

/// In the order of their triangles, so that the next in post-order is on top.
#[derive(Default)]
pub(in crate::sweep) struct Patches(Vec<Patch>);

/// The diagram of a triangle's sites. Its vertices are numbered as if the draft had made none yet.
struct Patch {
    triangle: Triangle,
    points: Vec<Spot>,
    records: Arena<HalfEdge, Record>,
    first_links: [HalfEdge; 3],
}

impl Patches {
    /// Sites with unequal offsets get none, and nor does the last resort.
    pub fn new(draft: &Subdivision, sources: &[Source]) -> Self {
        let metric = draft.metric();
        let is_crowd = |sites: &&[Source]| {
            sites.len() >= MANY_SITES
                && metric.retries() == 0
                && sites.iter().all(|site| metric.start_together(site.anchor, sites[0].anchor))
        };
        let crowds = sources.chunk_by(|a, b| a.triangle == b.triangle).filter(is_crowd);
        let patch = |sites: &[Source]| {
            let sides = sites[0].triangle.sides().map(|side| draft.line(side));
            Dual { metric, mesh: delaunay(metric, sites)?, sites, sides }.trim()
        };
        if sources.len() < PARALLEL_FROM {
            return Self(crowds.filter_map(patch).collect());
        }
        Self(crowds.collect::<Vec<_>>().into_par_iter().with_max_len(1).filter_map(patch).collect())
    }

    /// Moves the patch of a triangle into the draft, if it has one. Its chains get these `kinds`.
    pub fn import(
        &mut self,
        draft: &mut Subdivision,
        triangle: Triangle,
        kinds: [Kind; 3],
    ) -> Option<[Chain; 3]> {
        let patch = self.0.pop_if(|patch| patch.triangle == triangle)?;
        let (first_made, made) = (draft.metric().first_made(), draft.metric().made_count());
        patch.points.into_iter().for_each(|spot| _ = draft.add_vertex(spot));
        let shift = draft.append(patch.records, |record| match record.origin {
            corner if corner < first_made => record,
            origin => Record { origin: origin.plus(made), ..record },
        });
        let chains = patch.first_links.map(|link| Chain(link.plus(shift)));
        for (chain, kind) in chains.into_iter().zip(kinds) {
            let mut next = Some(chain.0);
            while let Some(link) = next {
                draft.set_kind(link, kind);
                next = draft.next_link(link);
            }
        }
        Some(chains)
    }
}

/// It starts from that of the sites in `f64`, and flips settle the ties. `None` if the move of the
/// input has turned one of its triangles over or may have dented its hull, or if two sites share
/// their `f64`.
fn delaunay(metric: &Metric, sites: &[Source]) -> Option<Triangulation> {
    let anchor = |node: Node| sites.get(node.index()).map(|site| site.anchor);
    let estimates = sites.iter().map(|site| metric.spot_of(site.anchor).estimate().into());
    let mut mesh = Triangulation::new(estimates.collect());
    let is_unfit = |side: Side| match mesh.nodes(side).map(anchor) {
        [Some(a), Some(b), Some(c)] => {
            metric.turn(&metric.spot_of(a), &metric.spot_of(b), &metric.spot_of(c)).is_le()
        }
        [Some(a), Some(b), None] | [Some(a), None, Some(b)] | [None, Some(a), Some(b)] => {
            metric.is_blurred(a, b)
        }
        _ => false,
    };
    if mesh.has_repeats() || !mesh.sides_where(|side| side.is_root() && is_unfit(side)).is_empty() {
        return None;
    }
    let is_illegal = |_: &Triangulation, nodes: [Node; 4]| {
        let [Some(a), Some(b), Some(c), Some(d)] = nodes.map(anchor) else { return false };
        metric.in_circle([a, b, c, d])
    };
    let mut suspects = mesh.sides_where(|side| {
        let [a, b, c] = mesh.nodes(side);
        mesh.twin(side)
            .is_some_and(|twin| twin < side && is_illegal(&mesh, [a, b, c, mesh.apex(twin)]))
    });
    mesh.flip_while(&mut suspects, is_illegal);
    Some(mesh)
}

/// The Voronoi diagram as its triangulation gives it. The side from one site to another stands for
/// the half-edge between them in the first one's cell, which starts at the triangle on its right.
struct Dual<'a> {
    metric: &'a Metric<'a>,
    /// Its three outer nodes are too far away to own any point of the triangle.
    mesh: Triangulation,
    sites: &'a [Source],
    sides: [Line; 3],
}

/// A stretch of the triangle's outline in one cell.
struct Stretch {
    anchor: Anchor,
    origin: Vertex,
    /// The side whose half-edge starts at its end, unless it ends at a corner.
    exit: Option<Side>,
}

impl Dual<'_> {
    /// `None` if the outline and the vertices inside it do not fit together.
    fn trim(&self) -> Option<Patch> {
        let mut points = Vec::with_capacity(2 * self.sites.len());
        let outline = self.outline(&mut points)?;
        let mut records = Arena::with_capacity(6 * self.sites.len() + outline.len());
        let arcs = self.add_cells(&outline, &mut points, &mut records)?;

        let (first, count) = (records.next_key(), outline.len());
        for Stretch { anchor, origin, .. } in &outline {
            records.push(Record::alone(records.next_key(), *anchor, Kind::Wall, *origin));
        }
        let connect = |records: &mut Arena<HalfEdge, Record>, edge: HalfEdge, next: HalfEdge| {
            (records[edge].next, records[next].previous) = (next, edge);
        };
        for (index, stretch) in outline.iter().enumerate() {
            let [link, next] = [index, (index + 1) % count].map(|index| first.plus(index));
            let Some(exit) = stretch.exit else {
                connect(&mut records, link, next);
                continue;
            };
            let (arc, twin) = (arcs[exit]?, records[arcs[exit]?].partner?);
            connect(&mut records, link, arc);
            connect(&mut records, twin, next);
            records[link].partner = Some(next);
        }
        let starting = |k: usize| outline.iter().position(|link| link.origin == self.sides[k].from);
        let first_links = [starting(0)?, starting(1)?, starting(2)?].map(|index| first.plus(index));
        Some(Patch { triangle: self.sites[0].triangle, points, records, first_links })
    }

    /// Adds a cycle of arcs for each cell, without those that are trimmed away. Returns the arc of
    /// each side.
    fn add_cells(
        &self,
        outline: &[Stretch],
        points: &mut Vec<Spot>,
        records: &mut Arena<HalfEdge, Record>,
    ) -> Option<Arena<Side, Option<HalfEdge>>> {
        let (mesh, sides) = (&self.mesh, self.mesh.sides().len());
        let mut crossings = filled::<Side, _>(None, sides);
        for pair in outline.windows(2) {
            let earlier = pair[0].exit.and_then(|exit| crossings[exit].replace(pair[1].origin));
            earlier.is_none().then_some(())?;
        }
        let (mut arcs, mut unpaired) = (filled::<Side, _>(None, sides), 0);
        let mut vertices = filled::<Triangle, _>(None, sides / 3);
        for (index, site) in self.sites.iter().enumerate() {
            let first = records.next_key();
            for side in mesh.around(Node::new(index)) {
                let twin = mesh.twin(side)?;
                let inner = *vertices[twin.triangle()].get_or_insert_with(|| {
                    self.vertex_inside(twin).map(|point| self.add_vertex(points, point))
                });
                let origin = match (inner, crossings[side]) {
                    (None, None) => continue,
                    (Some(origin), None) | (None, Some(origin)) => origin,
                    (Some(_), Some(_)) => return None,
                };
                let (arc, partner) = (records.next_key(), arcs[twin]);
                records
                    .push(Record { partner, ..Record::alone(arc, site.anchor, Kind::Arc, origin) });
                arcs[side] = Some(arc);
                unpaired += partner.map_or(1, |partner| {
                    records[partner].partner = Some(arc);
                    -1
                });
            }
            let cell = first.up_to(records.next_key());
            for (arc, next) in cell.clone().zip(cell.skip(1).chain([first])) {
                (records[arc].next, records[next].previous) = (next, arc);
            }
        }
        (unpaired == 0).then_some(arcs)
    }

    fn add_vertex(&self, points: &mut Vec<Spot>, point: Spot) -> Vertex {
        points.push(point);
        self.metric.first_made().plus(points.len() - 1)
    }

    fn anchor(&self, node: Node) -> Option<Anchor> {
        self.sites.get(node.index()).map(|site| site.anchor)
    }

    /// The Voronoi vertex of the triangle of `side`, unless it is trimmed away.
    fn vertex_inside(&self, side: Side) -> Option<Spot> {
        let [a, b, c] = self.mesh.nodes(side);
        self.metric
            .meeting([self.anchor(a)?, self.anchor(b)?, self.anchor(c)?])
            .filter(|point| self.sides.iter().all(|&side| self.metric.side(side, point).is_gt()))
    }

    /// Walks round the triangle from cell to cell, and adds the crossings to `points`.
    fn outline(&self, points: &mut Vec<Spot>) -> Option<Vec<Stretch>> {
        let (metric, corner) = (self.metric, self.metric.spot(self.sides[0].from));
        let nearer = |a: usize, b: usize| {
            if metric.beats(self.sites[b].anchor, self.sites[a].anchor, &corner) { b } else { a }
        };
        let start = Node::new((0..self.sites.len()).reduce(nearer)?);
        let (mut node, mut outline) = (start, Vec::new());
        for line in self.sides {
            let (mut origin, mut position) = (line.from, metric.spot(line.from));
            let end = metric.spot(line.to);
            loop {
                // No cell meets a side twice.
                (outline.len() < 3 * self.sites.len()).then_some(())?;
                let anchor = self.anchor(node)?;
                let exits = self.mesh.around(node).filter_map(|side| {
                    let rival = self.anchor(self.mesh.destination(side))?;
                    Some((metric.takeover_within(line, [anchor, rival], [&position, &end])?, side))
                });
                let exit = exits.reduce(|best, other| {
                    if metric.precedes(line, &other.0, &best.0) { other } else { best }
                });
                outline.push(Stretch { anchor, origin, exit: exit.map(|(_, side)| side) });
                let Some((takeover, side)) = exit else { break };
                (node, position) = (self.mesh.destination(side), takeover);
                origin = self.add_vertex(points, takeover);
            }
        }
        (node == start).then_some(outline)
    }
}
