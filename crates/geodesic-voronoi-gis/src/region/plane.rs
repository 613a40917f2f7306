//! A finished region, and the way into its plane and out again.

use std::sync::OnceLock;

use geo_types::{Coord, Geometry, LineString, MultiPolygon};
use geodesic_voronoi::{Domain, Drawing};

use super::sides::{Sides, nearest_on};
use crate::lonlat::{Chart, Pair};
use crate::{Crs, Result, shape};

/// A [`Domain`] in a plane, and the way between that plane and the input's coordinates.
///
/// For longitude and latitude the plane is a fitted projection in metres, with north up at its
/// centre. For all else it is the input's own, and every conversion returns what it is given.
/// `RegionOptions` builds one.
///
/// ```
/// use geo_types::{Geometry, wkt};
/// use geodesic_voronoi_gis::internal::RegionOptions;
/// use geodesic_voronoi_gis::{Crs, Notes};
///
/// let pond = wkt!(POLYGON((8.1 47.3, 8.1001 47.3, 8.1 47.3001)));
/// let options = RegionOptions::default().crs(Some(Crs::wgs84()));
/// let region = options.build(vec![pond.into()], &mut Notes::default())?;
/// let corner = region.project((8.1001, 47.3).into());
/// assert!(region.domain().contains(corner));
/// assert_eq!(region.restore_point(corner), (8.1001, 47.3).into());
/// assert!(region.scale_error().unwrap() < 1e-9);
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Debug)]
pub struct Region {
    pub(super) domain: Domain,
    pub(super) crs: Option<Crs>,
    pub(super) chart: Option<Chart>,
    pub(super) feature: Option<usize>,
    pub(super) outline: Option<(MultiPolygon, Vec<Geometry>)>,
    /// Only lines and polygons as sites need these two.
    pub(super) walls: OnceLock<Sides>,
    pub(super) boundary: OnceLock<Sides>,
}

impl Region {
    /// The domain, in the plane.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The shape and the barriers in the plane, if `RegionOptions::keep_outline` asked for them
    /// or there is a coordinate system.
    pub fn outline(&self) -> Option<(&MultiPolygon, &[Geometry])> {
        self.outline.as_ref().map(|(shape, barriers)| (shape, barriers.as_slice()))
    }

    /// The input's coordinate system.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// Which shape this is, if it comes from `RegionOptions::build_each`.
    pub fn feature(&self) -> Option<usize> {
        self.feature
    }

    /// For longitude and latitude, the largest relative error of a distance.
    pub fn scale_error(&self) -> Option<f64> {
        self.chart.as_ref().map(|chart| chart.scale_error)
    }

    pub(crate) fn chart(&self) -> Option<&Chart> {
        self.chart.as_ref()
    }

    /// From the input's coordinates to the plane.
    pub fn project(&self, point: Coord) -> Coord {
        self.chart.as_ref().map_or(point, |chart| chart.forward(point))
    }

    /// From the plane to the input's coordinates. The domain's vertices come back bit for bit.
    pub fn restore_point(&self, point: Coord) -> Coord {
        self.chart.as_ref().map_or(point, |chart| chart.restore_point(point))
    }

    /// The same for lines. In longitude and latitude, long edges gain vertices so that they keep
    /// their course, and what crosses the antimeridian is cut there into a multi-geometry.
    pub fn restore(&self, lines: impl Into<Geometry>) -> Geometry {
        match &self.chart {
            Some(chart) => chart.restore(lines.into()),
            None => lines.into(),
        }
    }

    /// The same for a coverage and for `lines` along its sides. It stays a valid one.
    ///
    /// # Errors
    /// If it fails that test.
    pub fn restore_coverage(
        &self,
        shapes: Vec<MultiPolygon>,
        lines: Vec<LineString>,
    ) -> Result<(Vec<MultiPolygon>, Vec<Geometry>)> {
        match &self.chart {
            Some(chart) => chart.restore_coverage(shapes, lines),
            None => Ok((shapes, lines.into_iter().map(Into::into).collect())),
        }
    }

    /// The place in the plane of a point that lies in the domain.
    pub(crate) fn admit(&self, point: Coord) -> Option<Coord> {
        let at = self.project(point);
        let slack = self.bend();
        if !shape::is_finite(at) || self.extent().distance(at) > self.rough_reach() {
            return None;
        }
        if self.domain.contains(at) {
            return Some(at);
        }
        // A point on an edge in degrees is beside that edge's chord in the plane.
        let foot = (slack > 0.0).then(|| self.domain.closest_point(at))?;
        (shape::length(foot - at) <= slack).then_some(foot)
    }

    /// The nearest place in the domain to a point outside it, and how far that is.
    pub(super) fn approach(&self, point: Coord) -> Option<(Coord, f64)> {
        let at = Some(self.project(point)).filter(|&at| shape::is_finite(at))?;
        let foot = self.domain.closest_point(at);
        let distance = match &self.chart {
            Some(chart) => chart.distance(point, chart.restore_point(foot)),
            None => shape::length(foot - at),
        };
        distance.is_finite().then_some((foot, distance))
    }

    /// How far apart two points of the plane are: on the ellipsoid, if it stands for one.
    pub(super) fn distance(&self, ends: [Coord; 2]) -> f64 {
        let [a, b] = ends.map(|end| self.restore_point(end));
        self.chart.as_ref().map_or(shape::length(b - a), |chart| chart.distance(a, b))
    }

    /// How far a wall in the plane may stray from its course.
    pub(super) fn bend(&self) -> f64 {
        self.chart.as_ref().map_or(0.0, |chart| chart.bend)
    }

    /// The gap under which the core takes a line to touch a wall.
    pub(super) fn rounding(&self) -> f64 {
        128.0 * f64::EPSILON * self.extent().largest().log2().floor().exp2()
    }

    /// A point of the plane, after the same in the input's coordinates.
    pub(super) fn pair(&self, at: Coord) -> Pair {
        (self.chart.as_ref().map_or(at, |chart| chart.inverse(at)), at)
    }

    /// The nearest point of an edge that is straight in the input's coordinates.
    pub(super) fn foot(&self, edge: [Pair; 2], point: Pair) -> Pair {
        let edge = edge.map(|end| end.0);
        match &self.chart {
            Some(chart) => chart.foot(edge, point.0),
            None => self.pair(nearest_on(edge, point.0)),
        }
    }

    /// The edges of the shape and of the barriers, if there is a coordinate system.
    pub(super) fn walls(&self) -> &Sides {
        self.walls.get_or_init(|| {
            let (shape, barriers) = self.outline.clone().unwrap_or((MultiPolygon::empty(), vec![]));
            Sides::new(&[vec![shape.into()], barriers].concat())
        })
    }

    /// The edges of the domain, with its barriers cut out.
    pub(super) fn boundary(&self) -> Result<&Sides> {
        if let Some(boundary) = self.boundary.get() {
            return Ok(boundary);
        }
        // Only a diagram draws these, and any site will do. It is built outside the lock, since a
        // thread that waits for its helpers takes on other work meanwhile.
        let site = self.domain.closest_point(self.extent().centre());
        let diagram = self.domain.voronoi(&[site])?;
        let drawn = diagram.draw(&Drawing::new(diagram.default_tolerance()))?;
        let shapes = drawn.shapes.into_iter().chain([drawn.unreached]).map(Geometry::from);
        Ok(self.boundary.get_or_init(|| Sides::new(&Vec::from_iter(shapes))))
    }

    pub(super) fn extent(&self) -> shape::Extent {
        let bounds = self.domain.bounds();
        shape::Extent { low: bounds.min(), high: bounds.max() }
    }

    pub(super) fn diagonal(&self) -> f64 {
        let extent = self.extent();
        shape::length(extent.high - extent.low)
    }

    /// Farther than this from the domain's bounds, a point is clearly somewhere else.
    fn rough_reach(&self) -> f64 {
        self.diagonal() / 10.0
    }

    pub(super) fn is_near(&self, point: Coord) -> bool {
        let at = self.project(point);
        let possible = self.chart.is_none() || point.y.abs() <= 90.0;
        possible && shape::is_finite(at) && self.extent().distance(at) <= self.rough_reach()
    }
}
