//! Initiate for a triangle with many sites: the dual of their Delaunay triangulation, trimmed.
//!
//! A *patch* needs nothing from the sweep, so all are built ahead of it, on all cores.

use rayon::prelude::*;

use super::merge::{Rim, Sheet};
use super::{Source, Sweep};
use crate::domain::Triangulation;
use crate::domain::mesh::NONE;
use crate::geometry::Hand;
use crate::metric::{Line, Metric, Spot};
use crate::subdivision::{HalfEdge, Kind, Subdivision};

/// With fewer sites, divide and conquer is quicker than setting up a triangulation.
const MANY_SITES: usize = 8;

/// Fewer sites than this, in all, are not worth a second thread.
const PARALLEL_FROM: usize = 2048;

/// The diagram of a triangle's sites, with its own numbers for vertices. The corners are 0, 1 and 2.
pub(super) struct Patch {
    pub triangle: u32,
    points: Vec<Spot>,
    edges: Subdivision,
    chains: [u32; 3],
}

impl Sweep<'_, '_> {
    /// The patches, in the order of their triangles. Sites with unequal offsets get none.
    pub(super) fn patches(&self, sources: &[Source]) -> Vec<Patch> {
        let is_crowd = |sites: &&[Source]| {
            sites.len() >= MANY_SITES
                && sites.iter().all(|site| self.metric.start_together(site.anchor, sites[0].anchor))
        };
        let crowds = sources.chunk_by(|a, b| a.triangle == b.triangle).filter(is_crowd);
        let patch = |sites: &[Source]| {
            let sides = [0, 1, 2].map(|k| self.line(3 * sites[0].triangle + k));
            Dual { metric: &self.metric, mesh: delaunay(&self.metric, sites)?, sites, sides }.trim()
        };
        if sources.len() < PARALLEL_FROM {
            return crowds.filter_map(patch).collect();
        }
        crowds.collect::<Vec<_>>().into_par_iter().with_max_len(1).filter_map(patch).collect()
    }

    pub(super) fn import(&mut self, patch: Patch, sites: &[Source]) -> Sheet {
        let corners = [0, 1, 2].map(|k| self.mesh.origin(3 * patch.triangle + k));
        let (vertices, edges) = (self.metric.vertex_count() - 3, self.edges.len() as u32);
        for &spot in &patch.points[3..] {
            self.add_vertex(spot);
        }
        self.edges.append(patch.edges, |half| HalfEdge {
            origin: corners.get(half.origin as usize).copied().unwrap_or(vertices + half.origin),
            anchor: sites[half.anchor as usize].anchor,
            ..half
        });
        std::array::from_fn(|k| {
            let kind = self.rim_kind(3 * patch.triangle + k as u32);
            let mut piece = edges + patch.chains[k];
            while piece != NONE {
                self.edges[piece].kind = kind;
                piece = self.edges[piece].twin;
            }
            Rim::Closed(edges + patch.chains[k])
        })
    }
}

/// It starts from that of the sites in `f64`, and flips settle the ties. `None` if the move of the
/// input has turned one of its triangles over or may have dented its hull, or if two sites share
/// their `f64`.
fn delaunay(metric: &Metric, sites: &[Source]) -> Option<Triangulation> {
    let anchor = |site: u32| sites.get(site as usize).map(|site| site.anchor);
    let estimates = sites.iter().map(|site| metric.spot_of(site.anchor).estimate().into());
    let mut mesh = Triangulation::new(estimates.collect());
    let is_unfit = |side: u32| {
        let corners = [mesh.origin(side), mesh.destination(side), mesh.apex(side)];
        match corners.map(anchor) {
            [Some(a), Some(b), Some(c)] => {
                metric.turn(&metric.spot_of(a), &metric.spot_of(b), &metric.spot_of(c)).is_le()
            }
            [Some(a), Some(b), None] | [Some(a), None, Some(b)] | [None, Some(a), Some(b)] => {
                metric.is_blurred(a, b)
            }
            _ => false,
        }
    };
    if mesh.has_repeats() || (0..mesh.side_count()).step_by(3).any(is_unfit) {
        return None;
    }
    let mut suspects = (0..mesh.side_count()).filter(|&side| mesh.twin(side) < side).collect();
    mesh.flip_while(&mut suspects, |_, vertices| {
        let [Some(a), Some(b), Some(c), Some(d)] = vertices.map(anchor) else { return false };
        metric.in_circle([a, b, c, d])
    });
    Some(mesh)
}

/// The Voronoi diagram as its triangulation gives it. The side from one site to another stands for
/// the half-edge between them in the first one's cell, which starts at the triangle on its right.
struct Dual<'a> {
    metric: &'a Metric<'a>,
    /// Its three outer vertices are too far away to own any point of the triangle.
    mesh: Triangulation,
    sites: &'a [Source],
    sides: [Line; 3],
}

/// A stretch of the triangle's outline in one cell.
struct Piece {
    site: u32,
    origin: u32,
    /// The half-edge that starts at its end, or `NONE` if it ends at a corner.
    exit: u32,
}

impl Dual<'_> {
    /// `None` if the outline and the vertices inside it do not fit together.
    fn trim(&self) -> Option<Patch> {
        let mesh = &self.mesh;
        let mut points = Vec::with_capacity(2 * self.sites.len() + 3);
        points.extend(self.sides.map(|side| self.metric.spot(side.from)));
        let pieces = self.outline(&mut points)?;
        // For each side, first the crossing at which its half-edge starts, and then that half-edge.
        let mut numbers = vec![NONE; mesh.side_count() as usize];
        for pair in pieces.windows(2).filter(|pair| pair[0].exit != NONE) {
            let earlier = std::mem::replace(&mut numbers[pair[0].exit as usize], pair[1].origin);
            (earlier == NONE).then_some(())?;
        }

        let mut edges = Subdivision::with_capacity(6 * self.sites.len() + pieces.len());
        let mut vertices = vec![None; mesh.side_count() as usize / 3];
        for site in 0..self.sites.len() as u32 {
            let first = edges.len() as u32;
            for side in mesh.around(site) {
                let twin = mesh.twin(side);
                let inner = *vertices[twin as usize / 3].get_or_insert_with(|| {
                    self.vertex_inside(twin).map_or(NONE, |point| {
                        points.push(point);
                        points.len() as u32 - 1
                    })
                });
                let origin = match (inner, numbers[side as usize]) {
                    (NONE, NONE) => continue,
                    (origin, NONE) | (NONE, origin) => origin,
                    _ => return None,
                };
                let edge = edges.add(site, Kind::Arc, origin);
                (numbers[side as usize], edges[edge].twin) = (edge, twin);
            }
            let end = edges.len() as u32;
            for edge in first..end {
                edges[edge].next = if edge + 1 == end { first } else { edge + 1 };
                edges[edge].previous = if edge == first { end - 1 } else { edge - 1 };
            }
        }
        for edge in 0..edges.len() as u32 {
            let twin = numbers[edges[edge].twin as usize];
            edges[edge].twin = (twin != NONE).then_some(twin)?;
        }

        let first = edges.len() as u32;
        let (mut chains, end) = ([NONE; 3], first + pieces.len() as u32);
        for piece in &pieces {
            let edge = edges.add(piece.site, Kind::Wall, piece.origin);
            if let Some(chain) = chains.get_mut(piece.origin as usize) {
                *chain = edge;
            }
        }
        for (edge, piece) in (first..).zip(&pieces) {
            let next = if edge + 1 == end { first } else { edge + 1 };
            let vertex = edges[next].origin;
            if piece.exit == NONE {
                edges.link(edge, Hand::Left, next, vertex);
            } else {
                let arc = numbers[piece.exit as usize];
                edges.link(edge, Hand::Left, arc, vertex);
                edges.link(edges[arc].twin, Hand::Left, next, vertex);
                edges[edge].twin = next;
            }
        }
        Some(Patch { triangle: self.sites[0].triangle, points, edges, chains })
    }

    fn site(&self, vertex: u32) -> Option<u32> {
        self.sites.get(vertex as usize).map(|site| site.anchor)
    }

    /// The Voronoi vertex of the triangle of `side`, unless it is trimmed away.
    fn vertex_inside(&self, side: u32) -> Option<Spot> {
        let [a, b, c] = [self.mesh.origin(side), self.mesh.destination(side), self.mesh.apex(side)];
        self.metric
            .meeting([self.site(a)?, self.site(b)?, self.site(c)?])
            .filter(|point| self.sides.iter().all(|&side| self.metric.side(side, point).is_gt()))
    }

    /// Walks round the triangle from cell to cell, and adds the crossings to `points`.
    fn outline(&self, points: &mut Vec<Spot>) -> Option<Vec<Piece>> {
        let (metric, corner) = (self.metric, self.metric.spot(self.sides[0].from));
        let nearer = |a: u32, b: u32| {
            let [first, second] = [a, b].map(|site| self.sites[site as usize].anchor);
            if metric.beats(second, first, &corner) { b } else { a }
        };
        let start = (0..self.sites.len() as u32).reduce(nearer)?;
        let (mut site, mut pieces) = (start, Vec::new());
        for (mut origin, line) in (0..).zip(self.sides) {
            let (mut position, end) = (metric.spot(line.from), metric.spot(line.to));
            loop {
                // No cell meets a side twice.
                (pieces.len() < 3 * self.sites.len()).then_some(())?;
                let owner = self.site(site)?;
                let exits = self.mesh.around(site).filter_map(|side| {
                    let rival = self.site(self.mesh.destination(side))?;
                    Some((metric.takeover_within(line, [owner, rival], [&position, &end])?, side))
                });
                let exit = exits.reduce(|best, other| {
                    if metric.precedes(line, &other.0, &best.0) { other } else { best }
                });
                pieces.push(Piece { site, origin, exit: exit.map_or(NONE, |(_, side)| side) });
                let Some((takeover, side)) = exit else { break };
                (site, origin, position) =
                    (self.mesh.destination(side), points.len() as u32, takeover);
                points.push(takeover);
            }
        }
        (site == start).then_some(pieces)
    }
}
