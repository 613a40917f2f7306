//! Triangulates the rings, and learns from the triangles whether they form a valid shape.
//!
//! Edges that cross or overlap show while the walls are built. What remains shows in the regions:
//! in a valid shape the rings nest, and each has its inside on one hand all the way round.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use geo_types::Coord;

use super::error::DomainError;
use super::regions::{Search, explore, explore_from};
use super::rings::{Ring, Rings};
use crate::geometry::ends::crossing;
use crate::geometry::in_random_rounds;
use crate::geometry::predicates::orient;
use crate::handle::{Arena, Handle, filled};
use crate::triangulation::{Label, Node, Scratch, Triangulation};

/// Triangulates `points` with the rings' edges as walls. Also says whether any rings touch.
pub(super) fn triangulate(
    rings: &Rings,
    points: Vec<Coord>,
) -> Result<(Triangulation, bool), DomainError> {
    let count = points.len();
    let mut mesh = Triangulation::new(points);
    // Nearly all edges of a real shore are Delaunay already, and one pass finds those.
    let present: Vec<_> = (0..count).map(|_| AtomicBool::new(false)).collect();
    mesh.set_walls(|[from, to]| {
        let edge = from.index();
        (to.index() == edge + 1 && edge < count && rings.end_of(edge) == edge + 1).then(|| {
            present[edge].store(true, Relaxed);
            Label::along(edge)
        })
    });
    let missing: Vec<u32> =
        (0..count as u32).filter(|&edge| !present[edge as usize].load(Relaxed)).collect();
    let mut rings_touch = mesh.has_repeats();
    let mut scratch = Scratch::default();
    for edge in in_random_rounds(&missing, 1).into_iter().map(|edge| edge as usize) {
        let mut rest = Some([edge, rings.end_of(edge)].map(|point| mesh.node_of(point)));
        while let Some(ends) = rest {
            let line = |edge: usize, mesh: &Triangulation| {
                [edge, rings.end_of(edge)].map(|point| mesh.point(Node::new(point)))
            };
            let stretch =
                mesh.insert_wall(ends, &mut scratch, Label::along(edge)).map_err(|side| {
                    let other = mesh.wall(side).expect("only a wall blocks the way").edge();
                    let at = crossing(line(edge, &mesh), line(other, &mesh));
                    let at = if (at.x + at.y).is_finite() { at } else { mesh.ends(side)[0] };
                    rings.crossing(edge, other, at)
                })?;
            if let Some(label) = stretch.replaced {
                // The stretch is what lies between the segment's ends and those of its rest.
                let moved =
                    stretch.rest.and_then(|rest| rest.into_iter().find(|v| !ends.contains(v)));
                let at = rings.frame.outward(mesh.point(moved.unwrap_or(ends[0])));
                let (ring, other) = (rings.id_of(edge), rings.id_of(label.edge()));
                return Err(DomainError::OverlappingEdges { ring, other, at });
            }
            rest = stretch.rest;
            rings_touch |= rest.is_some();
        }
    }
    Ok((mesh, rings_touch))
}

/// The same as [`interior`] for rings that touch nowhere, without a look at the outside. `None` if
/// they do not nest as they should: the region inside each outer ring has that polygon's walls, all
/// and only.
pub(super) fn plain_interior(
    rings: &Rings,
    mesh: &Triangulation,
) -> Option<(Search, Vec<Range<usize>>)> {
    let inner_side = |ring: Ring| {
        let [first, end] = [ring, ring.plus(1)].map(|ring| rings.starts[ring]);
        let point = |index: usize| mesh.point(Node::new(index));
        let is_before = |a: usize, b: usize| point(a).x_y() < point(b).x_y();
        let least = (first..end).reduce(|a, b| if is_before(b, a) { b } else { a })?;
        let [before, after] = [if least == first { end } else { least } - 1, rings.end_of(least)];
        let turns_left = orient(point(before), point(least), point(after)) > 0.0;
        let onward = Node::new(if turns_left { after } else { before });
        let side = mesh.around(Node::new(least)).find(|&side| mesh.destination(side) == onward)?;
        Some((side, rings.ids[ring].polygon))
    };
    let shells = rings.ids.keys().rev().filter(|&ring| rings.ids[ring].ring == 0);
    let (roots, mut walls) = (shells.map(inner_side).collect::<Option<_>>()?, 0);
    let found = explore_from(mesh, roots, |polygon, label| {
        walls += 1;
        if rings.id_of(label.edge()).polygon == polygon { Ok(None) } else { Err(()) }
    });
    let (search, regions) = found.ok().filter(|_| walls == rings.ring_of.len())?;
    Some((search, regions.into_iter().map(|region| region.ranks).collect()))
}

/// How a ring lies among the others.
#[derive(Clone, Copy, PartialEq)]
struct Nesting {
    /// The innermost ring around it.
    parent: Option<Ring>,
    counterclockwise: bool,
}

/// Checks how the rings nest. Returns the regions inside the shape, in the order of their polygons.
pub(super) fn interior(
    rings: &Rings,
    mesh: &Triangulation,
) -> Result<(Search, Vec<Range<usize>>), DomainError> {
    let mut nestings: Arena<Ring, Option<Nesting>> = filled(None, rings.ids.len());
    // A region's state is the innermost ring around it.
    let (search, mut regions) = explore(mesh, None, |around, label| {
        let (ring, forward) = (rings.ring_of[label.edge()], label.is_forward());
        let entering = Nesting { parent: around, counterclockwise: !forward };
        let known = *nestings[ring].get_or_insert(entering);
        if around == Some(ring) && known.counterclockwise == forward {
            Ok(known.parent)
        } else if around != Some(ring) && known == entering {
            Ok(Some(ring))
        } else {
            Err(crossing_at_a_vertex(rings, mesh, label.edge()))
        }
    })?;
    let parent_of = |ring: Ring| nestings[ring].and_then(|nesting| nesting.parent);
    for ring in rings.ids.keys() {
        check_parent(rings, mesh, ring, parent_of(ring))?;
    }
    regions.retain(|region| region.state.is_some_and(|ring| rings.ids[ring].ring == 0));
    regions.sort_by_key(|region| region.state);
    Ok((search, regions.into_iter().map(|region| region.ranks).collect()))
}

/// A hole belongs directly in its own outer ring; an outer ring in the open or in a hole.
fn check_parent(
    rings: &Rings,
    mesh: &Triangulation,
    ring: Ring,
    parent: Option<Ring>,
) -> Result<(), DomainError> {
    let id = rings.ids[ring];
    let at = rings.frame.outward(mesh.point(Node::new(rings.starts[ring])));
    match (id.ring, parent.map(|parent| rings.ids[parent])) {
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
fn crossing_at_a_vertex(rings: &Rings, mesh: &Triangulation, edge: usize) -> DomainError {
    let ring_of = |label: Label| rings.ring_of[label.edge()];
    let mut seen = filled::<Node, _>(false, mesh.node_count());
    for first in mesh.sides().filter(|&side| mesh.wall(side).is_some()) {
        if std::mem::replace(&mut seen[mesh.origin(first)], true) {
            continue;
        }
        let around = mesh.around(mesh.origin(first));
        let mut labels: Vec<_> = around.filter_map(|side| mesh.wall(side)).collect();
        let mut open: Vec<Label> = Vec::new();
        for &label in &labels {
            if open.pop_if(|top| ring_of(*top) == ring_of(label)).is_none() {
                open.push(label);
            }
        }
        labels.sort_by_key(|&label| ring_of(label));
        let same_way = |pair: &&[Label]| {
            ring_of(pair[0]) == ring_of(pair[1]) && pair[0].is_forward() == pair[1].is_forward()
        };
        if let [one, other, ..] = labels.windows(2).find(same_way).unwrap_or(&open) {
            return rings.crossing(one.edge(), other.edge(), mesh.ends(first)[0]);
        }
    }
    rings.crossing(edge, edge, mesh.point(Node::new(edge)))
}

impl Rings {
    fn crossing(&self, edge: usize, other: usize, at: Coord) -> DomainError {
        let (ring, other) = (self.id_of(edge.max(other)), self.id_of(edge.min(other)));
        DomainError::Crossing { ring, other, at: self.frame.outward(at) }
    }
}
