//! Triangulates the rings, and learns from the triangles whether they form a valid shape.
//!
//! Edges that cross or overlap show while the walls are built. What remains shows in the regions:
//! in a valid shape the rings nest, and each has its inside on one hand all the way round.

use std::ops::Range;

use geo_types::Coord;

use super::error::DomainError;
use super::mesh::NONE;
use super::order::in_random_rounds;
use super::regions::{Search, explore};
use super::rings::Rings;
use super::segment::crossing;
use super::triangulation::{Scratch, Triangulation};

/// Triangulates `points` with the rings' edges as walls. The side along edge `e` has the label `2e`.
pub(super) fn triangulate(rings: &Rings, points: Vec<Coord>) -> Result<Triangulation, DomainError> {
    let count = points.len() as u32;
    let mut mesh = Triangulation::new(points);
    // Nearly all edges of a real shore are Delaunay already, and one pass finds those.
    let mut present = vec![false; count as usize];
    for side in 0..mesh.side_count() {
        let edge = mesh.origin(side);
        if mesh.destination(side) == edge + 1 && edge < count && rings.end_of(edge) == edge + 1 {
            mesh.set_wall(side, 2 * edge);
            present[edge as usize] = true;
        }
    }
    let missing: Vec<u32> = (0..count).filter(|&edge| !present[edge as usize]).collect();
    let mut scratch = Scratch::default();
    for edge in in_random_rounds(&missing, 1) {
        let mut rest = Some([edge, rings.end_of(edge)].map(|point| mesh.vertex_of(point)));
        while let Some(ends) = rest {
            let line = |edge: u32, mesh: &Triangulation| {
                [edge, rings.end_of(edge)].map(|point| mesh.point(point))
            };
            let piece = mesh.insert_wall(ends, &mut scratch, 2 * edge).map_err(|side| {
                let other = mesh.wall(side).expect("only a wall blocks the way") / 2;
                let at = crossing(line(edge, &mesh), line(other, &mesh));
                let at = if (at.x + at.y).is_finite() { at } else { mesh.ends(side)[0] };
                rings.crossing(edge, other, at)
            })?;
            if let Some(label) = piece.replaced {
                // The piece is what lies between the segment's ends and those of its rest.
                let moved =
                    piece.rest.and_then(|rest| rest.into_iter().find(|v| !ends.contains(v)));
                let at = rings.frame.outward(mesh.point(moved.unwrap_or(ends[0])));
                let (ring, other) = (rings.id_of(edge), rings.id_of(label / 2));
                return Err(DomainError::OverlappingEdges { ring, other, at });
            }
            rest = piece.rest;
        }
    }
    Ok(mesh)
}

/// How a ring lies among the others.
#[derive(Clone, Copy, PartialEq)]
struct Nesting {
    /// The innermost ring around it, or `NONE`.
    parent: u32,
    counterclockwise: bool,
}

/// Checks how the rings nest. Returns the regions inside the shape, in the order of their polygons.
pub(super) fn interior(
    rings: &Rings,
    mesh: &Triangulation,
) -> Result<(Search, Vec<Range<u32>>), DomainError> {
    let mut nestings: Vec<Option<Nesting>> = vec![None; rings.ids.len()];
    // A region's state is the innermost ring around it.
    let (search, mut regions) = explore(mesh, NONE, |around, _, label| {
        let (ring, forward) = (rings.ring_of[label as usize / 2], label % 2 == 0);
        let entering = Nesting { parent: around, counterclockwise: !forward };
        let known = *nestings[ring as usize].get_or_insert(entering);
        if around == ring && known.counterclockwise == forward {
            Ok(known.parent)
        } else if around != ring && known == entering {
            Ok(ring)
        } else {
            Err(crossing_at_a_vertex(rings, mesh, label / 2))
        }
    })?;
    let parent_of = |ring: u32| nestings[ring as usize].map_or(NONE, |nesting| nesting.parent);
    for ring in 0..rings.ids.len() as u32 {
        check_parent(rings, mesh, ring, parent_of(ring))?;
    }
    regions.retain(|region| region.state != NONE && rings.ids[region.state as usize].ring == 0);
    regions.sort_by_key(|region| region.state);
    Ok((search, regions.into_iter().map(|region| region.ranks).collect()))
}

/// A hole belongs directly in its own outer ring; an outer ring in the open or in a hole.
fn check_parent(
    rings: &Rings,
    mesh: &Triangulation,
    ring: u32,
    parent: u32,
) -> Result<(), DomainError> {
    let id = rings.ids[ring as usize];
    let at = rings.frame.outward(mesh.point(rings.starts[ring as usize]));
    match (id.ring, rings.ids.get(parent as usize).copied()) {
        (0, Some(other)) if other.ring == 0 => {
            Err(DomainError::OverlappingPolygons { polygon: id.polygon, other: other.polygon, at })
        }
        (0, _) => Ok(()),
        (_, Some(other)) if other.polygon == id.polygon && other.ring == 0 => Ok(()),
        (_, Some(other)) if other.polygon == id.polygon => {
            Err(DomainError::NestedHole { hole: id, other, at })
        }
        _ => Err(DomainError::HoleOutside { hole: id, at }),
    }
}

/// Finds the place once the regions have shown, at `edge`, that rings cross at some vertex.
///
/// Around a vertex where rings only touch, the walls of each ring leave and arrive in turn, and
/// the rings open and close like brackets.
#[cold]
fn crossing_at_a_vertex(rings: &Rings, mesh: &Triangulation, edge: u32) -> DomainError {
    let ring_of = |label: u32| rings.ring_of[label as usize / 2];
    let mut seen = vec![false; mesh.points.len()];
    for first in (0..mesh.side_count()).filter(|&side| mesh.wall(side).is_some()) {
        if std::mem::replace(&mut seen[mesh.origin(first) as usize], true) {
            continue;
        }
        let around = mesh.around(mesh.origin(first));
        let mut labels: Vec<u32> = around.filter_map(|side| mesh.wall(side)).collect();
        let mut open: Vec<u32> = Vec::new();
        for &label in &labels {
            if open.pop_if(|top| ring_of(*top) == ring_of(label)).is_none() {
                open.push(label);
            }
        }
        labels.sort_by_key(|&label| ring_of(label));
        let same_way =
            |pair: &&[u32]| ring_of(pair[0]) == ring_of(pair[1]) && pair[0] % 2 == pair[1] % 2;
        if let [one, other, ..] = labels.windows(2).find(same_way).unwrap_or(&open) {
            return rings.crossing(one / 2, other / 2, mesh.ends(first)[0]);
        }
    }
    rings.crossing(edge, edge, mesh.point(edge))
}

impl Rings {
    fn crossing(&self, edge: u32, other: u32, at: Coord) -> DomainError {
        let (ring, other) = (self.id_of(edge.max(other)), self.id_of(edge.min(other)));
        DomainError::Crossing { ring, other, at: self.frame.outward(at) }
    }
}
