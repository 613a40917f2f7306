//! Initiate for triangles with many sites, ahead of the sweep and on all cores.
//!
//! Each runs in an arena of its own. Only the finished diagram is kept, which is a fifth of what
//! the merges made.

use rayon::prelude::*;

use super::merge::{Rim, Sheet};
use super::{Inconsistent, Source, Sweep};
use crate::counts::Counts;
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Anchor, Point, Real};
use crate::subdivision::{HalfEdge, Kind};

/// With fewer sites, a triangle is not worth the copy.
const MANY_SITES: usize = 48;

/// The diagram of a triangle's sites, numbered from 0. Vertices 0, 1 and 2 are the corners.
pub(super) struct Patch<T> {
    pub triangle: u32,
    points: Vec<Point<T>>,
    anchors: Vec<Anchor<T>>,
    edges: Vec<HalfEdge>,
    chains: [u32; 3],
    counts: Counts,
}

impl<T: Real> Sweep<'_, T> {
    /// The patches of the triangles that have many sites, in the order of the triangles.
    pub(super) fn patches(&self, sources: &[Source<T>]) -> Result<Vec<Patch<T>>, Inconsistent> {
        let triangles = sources.chunk_by(|a, b| a.triangle == b.triangle);
        let crowded: Vec<_> = triangles
            .filter(|sites| sites.len() >= MANY_SITES && sources.len() > 64 * MANY_SITES)
            .collect();
        if crowded.is_empty() {
            return Ok(Vec::new());
        }
        let alone = Mesh { origins: vec![0, 1, 2], twins: vec![NONE; 3], ..Mesh::default() };
        let arena = || Sweep::new(&alone, vec![self.point(0); 3]);
        let patch = |arena: &mut Sweep<T>, sites: &&[Source<T>]| {
            let triangle = sites[0].triangle;
            arena.forget();
            arena.counts = Counts::default();
            for k in 0..3 {
                arena.points[k as usize] = self.point(self.mesh.origin(3 * triangle + k));
            }
            match arena.initiate(0, sites)? {
                Some([Rim::Closed(a), Rim::Closed(b), Rim::Closed(c)]) => {
                    arena.export(triangle, [a, b, c])
                }
                _ => Err(Inconsistent("the sites of a triangle leave it open")),
            }
        };
        crowded.par_iter().with_max_len(1).map_init(arena, patch).collect()
    }

    fn export(&self, triangle: u32, chains: [u32; 3]) -> Result<Patch<T>, Inconsistent> {
        let mut numbers = vec![NONE; self.edges.len()];
        let mut waiting: Vec<_> =
            chains.iter().flat_map(|&chain| self.edges.chain(chain)).collect();
        let mut order = Vec::with_capacity(7 * self.anchors.len());
        while let Some(mut edge) = waiting.pop() {
            while std::mem::replace(&mut numbers[edge as usize], 0) == NONE {
                let HalfEdge { next, twin, .. } = self.edges[edge];
                waiting.extend(
                    Some(twin).filter(|&twin| twin != NONE && numbers[twin as usize] == NONE),
                );
                edge = next;
            }
        }
        for (edge, number) in (0..).zip(&mut numbers).filter(|(_, number)| **number != NONE) {
            *number = order.len() as u32;
            order.push(edge);
        }
        let (mut vertices, mut points) = (vec![NONE; self.points.len()], self.points[..3].to_vec());
        vertices[..3].copy_from_slice(&[0, 1, 2]);
        let mut edges = Vec::with_capacity(order.len());
        for half in order.into_iter().map(|edge| self.edges[edge]) {
            let origin = &mut vertices[half.origin as usize];
            if *origin == NONE {
                *origin = points.len() as u32;
                points.push(self.point(half.origin));
            }
            let [next, previous, twin] = [half.next, half.previous, half.twin]
                .map(|edge| numbers.get(edge as usize).copied().unwrap_or(NONE));
            if previous == NONE {
                return Err(Inconsistent("a face leads into a part that was cut off"));
            }
            edges.push(HalfEdge { origin: *origin, next, previous, twin, ..half });
        }
        let (anchors, chains) = (self.anchors.clone(), chains.map(|chain| numbers[chain as usize]));
        Ok(Patch { triangle, points, anchors, edges, chains, counts: self.counts })
    }

    pub(super) fn import(&mut self, patch: Patch<T>) -> Sheet {
        let corners = [0, 1, 2].map(|k| self.mesh.origin(3 * patch.triangle + k));
        let [vertices, anchors, edges] =
            [self.points.len() - 3, self.anchors.len(), self.edges.len()]
                .map(|length| length as u32);
        self.points.extend(&patch.points[3..]);
        self.anchors.extend(patch.anchors);
        self.counts += patch.counts;
        self.edges.append(patch.edges.into_iter().map(|half| HalfEdge {
            origin: corners.get(half.origin as usize).copied().unwrap_or(vertices + half.origin),
            next: edges + half.next,
            previous: edges + half.previous,
            twin: half.twin.saturating_add(edges),
            anchor: anchors + half.anchor,
            ..half
        }));
        std::array::from_fn(|k| {
            let (first, kind) =
                (edges + patch.chains[k], self.rim_kind(3 * patch.triangle + k as u32));
            if kind != Kind::Wall {
                for piece in self.edges.chain(first).collect::<Vec<_>>() {
                    self.edges[piece].kind = kind;
                }
            }
            Rim::Closed(first)
        })
    }
}
