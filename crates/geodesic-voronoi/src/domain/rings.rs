//! The input's rings as one list of points in the frame, and the checks that need no triangles.

use geo_types::{Coord, LineString, Polygon};

use super::error::{DomainError, RingId};
use crate::geometry::Bounds;
use crate::geometry::frame::Frame;
use crate::geometry::predicates::orient;
use crate::handle::{Arena, Handle, handle};

/// A vertex takes six sides, and a side's index must fit in 32 bits with room to spare.
pub(super) const MAX_VERTICES: usize = 1 << 28;

handle!(pub(super) struct Ring);

/// Edge `e` runs from point `e` to the next point of its ring.
pub(super) struct Rings {
    pub frame: Frame,
    pub ids: Arena<Ring, RingId>,
    /// The first point of each ring, then the number of points.
    pub starts: Arena<Ring, usize>,
    /// The ring of each point, and so of each edge.
    pub ring_of: Vec<Ring>,
}

/// The box around `polygons`, once all their coordinates are known to be finite.
pub(super) fn finite_bounds(polygons: &[Polygon]) -> Result<Bounds, DomainError> {
    let mut bounds = Bounds::EMPTY;
    for (ring, line) in rings_of(polygons) {
        if let Some(vertex) = line.0.iter().position(|p| !(p.x.is_finite() && p.y.is_finite())) {
            return Err(DomainError::NotFinite { ring, vertex });
        }
        bounds = bounds.union(Bounds::around(line.0.iter().copied()));
    }
    Ok(bounds)
}

impl Rings {
    /// Drops closing and repeated vertices, empty holes and empty polygons.
    pub fn read(polygons: &[Polygon], frame: Frame) -> Result<(Self, Vec<Coord>), DomainError> {
        let count: usize = rings_of(polygons).map(|(_, line)| line.0.len()).sum();
        if count > MAX_VERTICES {
            return Err(DomainError::TooManyVertices { limit: MAX_VERTICES });
        }
        let ring_of = Vec::with_capacity(count);
        let mut rings = Self { frame, ids: Arena::new(), starts: vec![0].into(), ring_of };
        // The triangulation adds three points of its own.
        let mut points: Vec<Coord> = Vec::with_capacity(count + 3);
        for (id, line) in rings_of(polygons) {
            let Some(&first) = line.0.first() else { continue };
            if polygons[id.polygon].exterior().0.is_empty() {
                return Err(DomainError::HoleOutside { hole: id, at: first });
            }
            let start = points.len();
            points.push(frame.inward(first));
            for point in line.0.iter().map(|&point| frame.inward(point)) {
                if points.last() != Some(&point) {
                    points.push(point);
                }
            }
            if points.last() == Some(&points[start]) {
                points.pop();
            }
            let ring = &points[start..];
            if ring.iter().skip(2).all(|&point| orient(ring[0], ring[1], point) == 0.0) {
                return Err(DomainError::NoArea { ring: id, at: first });
            }
            rings.ring_of.resize(points.len(), rings.ids.next_key());
            rings.ids.push(id);
            rings.starts.push(points.len());
        }
        if points.is_empty() { Err(DomainError::Empty) } else { Ok((rings, points)) }
    }

    /// The point at which `edge` ends.
    pub fn end_of(&self, edge: usize) -> usize {
        let ring = self.ring_of[edge];
        if edge + 1 == self.starts[ring.plus(1)] { self.starts[ring] } else { edge + 1 }
    }

    pub fn id_of(&self, edge: usize) -> RingId {
        self.ids[self.ring_of[edge]]
    }
}

fn rings_of(polygons: &[Polygon]) -> impl Iterator<Item = (RingId, &LineString)> {
    polygons.iter().enumerate().flat_map(|(polygon, rings)| {
        let lines = std::iter::once(rings.exterior()).chain(rings.interiors());
        lines.enumerate().map(move |(ring, line)| (RingId { polygon, ring }, line))
    })
}
