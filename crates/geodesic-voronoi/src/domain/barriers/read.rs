//! Checks the barriers and takes them apart into edges.

use geo_types::{Coord, Geometry, Polygon};

use super::clip::{clip, ring_edges};
use super::edge::Edge;
use crate::domain::error::DomainError;
use crate::domain::shape::mesh_shape;
use crate::geometry::Bounds;
use crate::geometry::frame::{Frame, power_of_two};
use crate::mesh::Mesh;

/// From farther away, in the frame, even doubled precision cannot say where a wall passes.
const FARTHEST: f64 = power_of_two(50);

struct Reader {
    window: Bounds,
    frame: Frame,
    /// The index of the barrier being read.
    barrier: usize,
    edges: Vec<Edge>,
}

pub(super) fn edges(
    barriers: &[Geometry],
    window: Bounds,
    frame: Frame,
) -> Result<Vec<Edge>, DomainError> {
    let mut reader = Reader { window, frame, barrier: 0, edges: Vec::new() };
    let mut pending: Vec<_> = barriers.iter().enumerate().rev().collect();
    while let Some((barrier, geometry)) = pending.pop() {
        reader.barrier = barrier;
        match geometry {
            Geometry::Point(point) => reader.point(point.0),
            Geometry::MultiPoint(points) => points.iter().try_for_each(|p| reader.point(p.0)),
            Geometry::Line(line) => reader.wall(&[line.start, line.end]),
            Geometry::LineString(line) => reader.wall(&line.0),
            Geometry::MultiLineString(lines) => lines.iter().try_for_each(|l| reader.wall(&l.0)),
            Geometry::Polygon(polygon) => reader.cut_out(polygon),
            Geometry::MultiPolygon(polygons) => polygons.iter().try_for_each(|p| reader.cut_out(p)),
            Geometry::Rect(rect) => reader.cut_out(&rect.to_polygon()),
            Geometry::Triangle(triangle) => reader.cut_out(&triangle.to_polygon()),
            Geometry::GeometryCollection(members) => {
                pending.extend(members.0.iter().rev().map(|member| (barrier, member)));
                Ok(())
            }
        }?;
    }
    Ok(reader.edges)
}

impl Reader {
    fn point(&self, at: Coord) -> Result<(), DomainError> {
        Err(DomainError::BarrierIsPoint { barrier: self.barrier, at })
    }

    fn wall(&mut self, line: &[Coord]) -> Result<(), DomainError> {
        self.check(line)?;
        for ends in line.windows(2) {
            self.add_ring(ends.iter().copied(), 0);
        }
        Ok(())
    }

    fn cut_out(&mut self, polygon: &Polygon) -> Result<(), DomainError> {
        self.check(&polygon.exterior().0)?;
        match mesh_shape(polygon.clone().into()) {
            Ok((own_frame, parts)) => {
                for ring in parts.meshes.iter().flat_map(Mesh::rings) {
                    self.add_ring(ring.iter().map(|&point| own_frame.outward(point)), -1);
                }
                Ok(())
            }
            Err(DomainError::Empty) => Ok(()),
            Err(fault) => {
                Err(DomainError::InvalidBarrier { barrier: self.barrier, fault: Box::new(fault) })
            }
        }
    }

    fn check(&self, points: &[Coord]) -> Result<(), DomainError> {
        let barrier = self.barrier;
        for &at in points {
            if !(at.x.is_finite() && at.y.is_finite()) {
                return Err(DomainError::BarrierNotFinite { barrier });
            }
            if Bounds::around([self.frame.inward(at)]).largest_coordinate() > FARTHEST {
                return Err(DomainError::BarrierTooFar { barrier, at });
            }
        }
        Ok(())
    }

    fn add_ring(&mut self, ring: impl Iterator<Item = Coord>, cover: i32) {
        let ring = clip(ring.map(|point| self.frame.inward(point)).collect(), self.window);
        self.edges.extend(ring_edges(&ring).map(|ends| Edge { ends, cover, fresh: true }));
    }
}
