//! The region that paths stay in: checked, triangulated, and ready for point location.

mod barriers;
mod error;
mod freeze;
mod locate;
mod parts;
mod regions;
mod rings;
mod shape;
#[cfg(test)]
pub(crate) mod tests;
mod validate;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use barriers::{Claims, PartClaims};
pub use error::{DomainError, RingId};
use geo_types::{Coord, Geometry, MultiPolygon, Rect};
pub(crate) use locate::Locations;
use locate::Locator;
use parts::Parts;
pub(crate) use parts::{Location, Meshes, Part, Wall};
use shape::mesh_shape;

use crate::geometry::{Bounds, Frame, frame, predicates};
use crate::handle::Arena;
use crate::mesh::{Corner, Side};
use crate::routers::Router;

/// A shape that paths stay inside: one or more polygons, which may have holes and walls.
///
/// Building it checks and triangulates the shape. It then serves any number of site sets, from any
/// thread, and a clone shares the work.
///
/// ```
/// use geodesic_voronoi::Domain;
/// use geo_types::wkt;
///
/// let room = Domain::new(wkt!(POLYGON((0. 0., 4. 0., 4. 1., 1. 1., 1. 3., 0. 3.))))?;
/// assert_eq!(room.vertex_count(), 6);
/// assert_eq!(room.area(), 6.0);
/// assert_eq!(room.bounds().max(), (4.0, 3.0).into());
/// assert!(!room.contains((3.0, 2.0).into()));
/// assert_eq!(room.closest_point((3.0, 2.0).into()), (3.0, 1.0).into());
/// # Ok::<(), geodesic_voronoi::DomainError>(())
/// ```
#[derive(Clone)]
pub struct Domain(Arc<Shared>);

struct Shared {
    frame: Frame,
    /// In the frame.
    bounds: Bounds,
    parts: Parts,
    locator: Locator,
    /// Each is built at its part's first query.
    routers: Arena<Part, OnceLock<Box<Router>>>,
}

impl Domain {
    /// Checks and triangulates a polygon or multipolygon.
    ///
    /// Rings may run in either direction, repeat vertices, and touch themselves or each other at
    /// points. No path passes through such a point.
    ///
    /// # Errors
    /// If a coordinate is not finite, a ring has no area, rings cross or share an edge, a hole is
    /// out of place, or polygons overlap. The error says where.
    pub fn new(shape: impl Into<MultiPolygon>) -> Result<Self, DomainError> {
        let (frame, parts) = mesh_shape(shape.into())?;
        Ok(Self::from_parts(frame, parts))
    }

    /// The same as [`new`](Self::new), with lines as walls of no width and polygons cut out.
    ///
    /// Barriers may end freely, meet, cross, overlap, leave the shape and seal off rooms. Gaps
    /// under 128 units in the last place of the shape's largest coordinate are closed, so a wall
    /// that ends on another up to rounding does not leak. A point on a wall reaches both sides.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let hall = wkt!(POLYGON((0. 0., 8. 0., 8. 6., 0. 6.)));
    /// let wall = wkt!(LINESTRING(4. -1., 4. 4.));
    /// let pillar = wkt!(POLYGON((6. 4., 7. 4., 7. 5., 6. 5.)));
    /// let domain = Domain::with_barriers(hall, &[wall.into(), pillar.into()])?;
    /// assert_eq!(domain.area(), 47.0);
    /// # Ok::<(), geodesic_voronoi::DomainError>(())
    /// ```
    ///
    /// # Errors
    /// Those of `new`; and if a barrier is a point, is not finite or is an invalid polygon, or if
    /// nothing of the shape is left.
    pub fn with_barriers(
        shape: impl Into<MultiPolygon>,
        barriers: &[Geometry],
    ) -> Result<Self, DomainError> {
        let (frame, parts) = mesh_shape(shape.into())?;
        Ok(Self::from_parts(frame, barriers::apply(parts, barriers, frame)?))
    }

    /// The same domain with the lines and polygons among `sites` as walls, and what each site holds
    /// there. Where several do, the least of their `ranks` wins. Errors speak of barriers.
    pub(crate) fn with_sites(
        &self,
        sites: &[Geometry],
        ranks: &[usize],
    ) -> Result<(Self, Claims), DomainError> {
        let (parts, claims) = barriers::lay_over(&self.0.parts, self.frame(), sites, ranks)?;
        Ok((
            parts.map_or_else(|| self.clone(), |parts| Self::from_parts(self.frame(), parts)),
            claims,
        ))
    }

    fn from_parts(frame: Frame, parts: Parts) -> Self {
        let bounds = parts.bounds();
        let routers = parts.meshes.iter().map(|_| OnceLock::new()).collect();
        Self(Arc::new(Shared { frame, bounds, parts, locator: Locator::default(), routers }))
    }

    /// The number of vertices on the boundary. A point where rings or walls meet counts once for
    /// each side from which it can be reached.
    pub fn vertex_count(&self) -> usize {
        self.parts().iter().map(|mesh| mesh.corners.len()).sum()
    }

    /// The smallest upright rectangle around the domain.
    pub fn bounds(&self) -> Rect {
        let Bounds { low, high } = self.0.bounds;
        Rect::new(self.frame().outward(low), self.frame().outward(high))
    }

    /// The area, summed anew over the triangles at each call.
    pub fn area(&self) -> f64 {
        let doubled = self.parts().iter().flat_map(|mesh| {
            mesh.triangles().map(|triangle| {
                let [a, b, c] = mesh.points(triangle);
                predicates::orient(a, b, c)
            })
        });
        doubled.sum::<f64>() / 2.0 * self.frame().scale() * self.frame().scale()
    }

    /// Whether `point` lies in the domain or on its boundary. A point that is outside by rounding
    /// alone counts as on the boundary: by 8 units in the last place of the largest coordinate, or
    /// by 288 if there are barriers.
    pub fn contains(&self, point: Coord) -> bool {
        !self.locate(self.frame().inward(point)).is_empty()
    }

    /// The point of the domain that is nearest to `point` in a straight line: `point` itself if
    /// the domain [contains](Self::contains) it, or if it is not finite.
    pub fn closest_point(&self, point: Coord) -> Coord {
        if !(point.x.is_finite() && point.y.is_finite()) || self.contains(point) {
            return point;
        }
        // From this far away only the direction matters, and squares must not overflow.
        let (size, limit) = (point.x.abs().max(point.y.abs()), frame::power_of_two(100));
        let far = size / self.frame().scale() > limit;
        let target = if far { point / size * limit } else { self.frame().inward(point) };
        let nearest = self.0.locator.nearest_wall(&self.0.parts, target, f64::INFINITY);
        nearest.map_or(point, |(_, foot)| self.frame().outward(foot))
    }

    pub(crate) fn parts(&self) -> &Meshes {
        &self.0.parts.meshes
    }

    pub(crate) fn frame(&self) -> Frame {
        self.0.frame
    }

    /// What answers path queries in a part. `make` builds it, if it is not there yet.
    pub(crate) fn router_or(&self, part: Part, make: impl FnOnce() -> Router) -> &Router {
        self.0.routers[part].get_or_init(|| Box::new(make()))
    }

    pub(crate) fn router(&self, part: Part) -> &Router {
        self.router_or(part, || Router::new(&self.parts()[part]))
    }

    /// How far, in the frame, a point may lie outside a triangle that `locate` gives for it.
    pub(crate) fn slack(&self) -> f64 {
        self.0.parts.slack()
    }

    /// The triangles that hold a point given in the frame: one as a rule, one for each side of a
    /// wall or each corner that it lies on, and none if it is outside by more than rounding.
    pub(crate) fn locate(&self, point: Coord) -> Locations {
        self.0.locator.locate(&self.0.parts, point, None)
    }

    /// The same as `locate` on each point, and faster for many: `answer` gets each point's index and
    /// triangles. The answers come along a Hilbert curve, with equal points next to each other.
    pub(crate) fn locate_all<R: Send>(
        &self,
        points: &[Coord],
        answer: impl Fn(usize, Locations) -> R + Sync,
    ) -> Vec<R> {
        self.0.locator.locate_all(&self.0.parts, points, answer)
    }

    /// The triangle along a wall.
    pub(crate) fn beside(&self, wall: Wall) -> Location {
        self.0.parts.beside(wall)
    }

    /// For each wall of `part`, the side along it.
    pub(crate) fn wall_sides(&self, part: Part) -> &Arena<Corner, Side> {
        &self.0.parts.wall_sides[part]
    }

    /// The corners of `part` whose point carries other corners too, ascending.
    pub(crate) fn shared_corners(&self, part: Part) -> Vec<Corner> {
        let all = &self.0.parts.shared_corners;
        let own = all[all.partition_point(|[wall, _]| wall.part < part)..].iter();
        own.take_while(|[wall, _]| wall.part == part).map(|[wall, _]| wall.corner).collect()
    }

    /// Each side of each barrier of no width, and its back.
    pub(crate) fn shared_walls(&self) -> impl Iterator<Item = [Wall; 2]> {
        self.0.parts.shared_walls.iter().copied()
    }

    /// The wall on the back of one that is a barrier of no width.
    #[cfg(test)]
    pub(crate) fn opposite_wall(&self, wall: Wall) -> Option<Wall> {
        parts::partner(&self.0.parts.shared_walls, wall)
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Domain")
            .field("parts", &self.parts().len())
            .field("vertices", &self.vertex_count())
            .field("bounds", &self.bounds())
            .finish()
    }
}
