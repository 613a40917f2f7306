//! The bisector of two sites and the Voronoi vertex of three, in a simple polygon: Lemma 1 of the
//! paper.
//!
//! A search along the boundary finds the two ends of a bisector. The paths from a site to those
//! ends enclose only points of its cell, so they form a funnel, whose corners are the site's
//! anchors along the bisector, in order. Everything else is a search in the two sites' funnels.

mod arc;
mod curve;
mod ends;
mod polygon;
mod solve;
mod vertex;

pub use arc::BisectorArc;
use curve::Curve;
use geo_types::Coord;
use polygon::SimplePolygon;

use crate::Domain;

/// Why there is no answer about a bisector. Sites count from 0, in the order of the arguments.
///
/// ```
/// use geodesic_voronoi::{BisectorError, Domain};
/// use geo_types::Rect;
///
/// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
/// let error = room.bisector((1.0, 1.0).into(), (5.0, 1.0).into()).unwrap_err();
/// assert!(matches!(error, BisectorError::Outside { site: 1, .. }));
/// # Ok::<(), geodesic_voronoi::DomainError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BisectorError {
    /// A site lies outside the domain, or is not finite.
    #[error("site {site} lies outside the domain; move it inside")]
    #[non_exhaustive]
    Outside {
        /// The site.
        site: usize,
    },
    /// A site lies on a wall of no width or where rings touch, and so in two places at once.
    #[error("site {site} lies on a barrier or where rings touch; move it to one side")]
    #[non_exhaustive]
    OnBothSides {
        /// The site.
        site: usize,
    },
    /// The sites' part of the domain has holes or free-standing barriers.
    #[error("the sites' part of the domain has holes; build their Voronoi diagram instead")]
    Holes,
}

impl Domain {
    /// The two points at which the [`bisector`](Self::bisector) of `a` and `b` meets the boundary,
    /// in O(log² n). `None` if the sites coincide or lie in different parts.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?;
    /// let ends = room.bisector_ends((1.0, 1.0).into(), (3.0, 1.0).into())?;
    /// assert_eq!(ends, Some([(2.0, 0.0).into(), (2.0, 2.0).into()]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a site is outside or on a barrier, or if their part has holes.
    pub fn bisector_ends(&self, a: Coord, b: Coord) -> Result<Option<[Coord; 2]>, BisectorError> {
        let ends = SimplePolygon::around(self, [a, b])?.map(|(polygon, sites)| polygon.ends(sites));
        Ok(ends.map(|ends| ends.map(|end| self.frame().outward(end.place.point))))
    }

    /// The points equally far from `a` and `b`, as arcs from boundary to boundary with `a` on the
    /// left. Empty if the sites coincide or lie in different parts. Takes O(log² n), and O(log n)
    /// for each arc.
    ///
    /// Behind a corner that is equally far from both sites, a whole area ties. The bisector ends
    /// at that corner.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::wkt;
    ///
    /// let room = Domain::new(wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.))))?;
    /// let arcs = room.bisector((5.0, 3.5).into(), (1.0, 8.0).into())?;
    /// assert_eq!(arcs.len(), 2);
    /// assert_eq!(arcs[0].anchors(), [(4.0, 4.0).into(), (1.0, 8.0).into()]);
    /// assert_eq!(arcs[1].anchors(), [(5.0, 3.5).into(), (1.0, 8.0).into()]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a site is outside or on a barrier, or if their part has holes.
    pub fn bisector(&self, a: Coord, b: Coord) -> Result<Vec<BisectorArc>, BisectorError> {
        let Some((polygon, sites)) = SimplePolygon::around(self, [a, b])? else {
            return Ok(Vec::new());
        };
        let arcs = Curve::new(&polygon, sites, polygon.ends(sites)).arcs();
        Ok(arcs.into_iter().map(|arc| arc.outward(self.frame())).collect())
    }

    /// The point equally far from three sites. `None` if there is none, if two sites coincide, or
    /// if they lie in different parts. Where an area ties there may be many, and this gives one.
    ///
    /// Takes O(log² n), and O(log n) point locations.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (9.0, 9.0)))?;
    /// let [a, b, c, d] = [(1.0, 1.0), (7.0, 1.0), (1.0, 5.0), (4.0, 1.1)].map(Into::into);
    /// let vertex = room.voronoi_vertex(a, b, c)?.unwrap();
    /// assert!((vertex.x - 4.0).hypot(vertex.y - 3.0) < 1e-14);
    /// assert_eq!(room.voronoi_vertex(a, b, d)?, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a site is outside or on a barrier, or if their part has holes.
    pub fn voronoi_vertex(
        &self,
        a: Coord,
        b: Coord,
        c: Coord,
    ) -> Result<Option<Coord>, BisectorError> {
        let vertex = SimplePolygon::around(self, [a, b, c])?
            .and_then(|(polygon, sites)| polygon.vertex(sites));
        Ok(vertex.map(|vertex| self.frame().outward(vertex)))
    }
}
