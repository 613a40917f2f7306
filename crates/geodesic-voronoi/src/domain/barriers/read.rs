//! Checks barriers or sites, and takes them apart into edges.

use geo_types::{Coord, Geometry, Polygon};

use super::clip::{clip, ring_edges};
use super::edge::{Claim, Edge};
use super::noding::LARGEST_MOVE;
use crate::domain::error::DomainError;
use crate::domain::shape::mesh_shape;
use crate::geometry::Bounds;
use crate::geometry::ends::span;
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
    /// If the shapes are sites, their points, each with its site.
    points: Option<Points>,
}

pub(crate) type Points = Vec<(usize, Coord)>;

pub(super) fn edges(
    barriers: &[Geometry],
    window: Bounds,
    frame: Frame,
) -> Result<Vec<Edge>, DomainError> {
    Ok(read(barriers, Reader { window, frame, barrier: 0, edges: Vec::new(), points: None })?.edges)
}

/// The errors speak of barriers. The points stay in the user's coordinates.
pub(super) fn sites(
    sites: &[Geometry],
    window: Bounds,
    frame: Frame,
) -> Result<(Vec<Edge>, Points), DomainError> {
    let reader = Reader { window, frame, barrier: 0, edges: Vec::new(), points: Some(Vec::new()) };
    let Reader { edges, points, .. } = read(sites, reader)?;
    Ok((edges, points.unwrap_or_default()))
}

fn read(barriers: &[Geometry], mut reader: Reader) -> Result<Reader, DomainError> {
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
    Ok(reader)
}

impl Reader {
    fn point(&mut self, at: Coord) -> Result<(), DomainError> {
        let barrier = self.barrier;
        self.points
            .as_mut()
            .ok_or(DomainError::BarrierIsPoint { barrier, at })?
            .push((barrier, at));
        Ok(())
    }

    /// Whether this is a site that noding could shrink to nothing, which is taken as a point.
    fn is_speck(&self, line: &[Coord]) -> bool {
        let is_near = |&point: &Coord| {
            span(self.frame.inward(point), self.frame.inward(line[0])) <= 4.0 * LARGEST_MOVE
        };
        self.points.is_some() && !line.is_empty() && line.iter().all(is_near)
    }

    fn wall(&mut self, line: &[Coord]) -> Result<(), DomainError> {
        self.check(line)?;
        if self.is_speck(line) {
            return self.point(line[0]);
        }
        for ends in line.windows(2) {
            self.add_ring(ends.iter().copied(), 0);
        }
        Ok(())
    }

    fn cut_out(&mut self, polygon: &Polygon) -> Result<(), DomainError> {
        self.check(&polygon.exterior().0)?;
        match mesh_shape(polygon.clone().into()) {
            Ok(_) if self.is_speck(&polygon.exterior().0) => self.point(polygon.exterior().0[0]),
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
        // A segment need not come back along itself.
        let count = if cover == 0 && ring.len() == 2 { 1 } else { ring.len() };
        let (cover, claim) = match self.points {
            Some(_) => (0, Some(Claim { site: self.barrier, cover })),
            None => (cover, None),
        };
        let edge = |ends| Edge {
            ends,
            cover,
            fresh: true,
            is_boundary: false,
            claims: Vec::from_iter(claim),
        };
        self.edges.extend(ring_edges(&ring).take(count).map(edge));
    }
}
