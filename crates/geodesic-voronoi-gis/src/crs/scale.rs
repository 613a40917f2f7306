//! How much a projection stretches distances.

use geo_types::Coord;
use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::system::Crs;
use crate::shape::length;

impl Crs {
    /// The metres in one unit of a projected system, if it is built in.
    pub(crate) fn metres(&self) -> Option<f64> {
        Some(self.projection()?.unit)
    }

    /// The largest relative error of a short distance at any of the points, in any direction.
    /// `None` if the projection is not built in, or has none of the points.
    pub(crate) fn scale_error(&self, points: impl Iterator<Item = Coord>) -> Option<f64> {
        /// In metres: long beside the error of an inverse, and short beside the Earth.
        const STEP: f64 = 1000.0;
        let (projection, (radius, flattening)) = (self.projection()?, self.ellipsoid());
        let (ellipsoid, step) = (Geodesic::new(radius, flattening), STEP / projection.unit);
        let error = |point: Coord| {
            let start = projection.inverse(point)?;
            // Off the map, an inverse may still give some answer.
            projection.forward(start).filter(|&back| length(back - point) < step)?;
            let square = |x: f64, y: f64| {
                let end = projection.inverse(point + Coord { x, y } * step)?;
                let metres: f64 = ellipsoid.inverse(start.y, start.x, end.y, end.x);
                Some((metres / STEP).powi(2))
            };
            // The eigenvalues of the metric are the squares of the extreme scales.
            let (east, north) = (square(1.0, 0.0)?, square(0.0, 1.0)?);
            let skew = (square(1.0, 1.0)? - east - north) / 2.0;
            let (mean, spread) = ((east + north) / 2.0, ((east - north) / 2.0).hypot(skew));
            let (least, most) = ((mean + spread).sqrt().recip(), (mean - spread).sqrt().recip());
            Some((most - 1.0).max(1.0 - least))
        };
        points.filter_map(error).filter(|error| error.is_finite()).reduce(f64::max)
    }
}
