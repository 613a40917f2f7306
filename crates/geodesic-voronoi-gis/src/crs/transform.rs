//! Moves points from one coordinate system to another.

use geo_types::{Coord, Geometry};
use proj4rs::Proj;

use super::Crs;
use crate::message::position;
use crate::shape::{edit_runs, is_finite};
use crate::{Error, ErrorKind, Result};

/// Datums that PROJ shifts with grid files, and the published mean shifts that stand in for them.
const WITHOUT_GRIDS: [(&str, &str); 2] = [
    ("+datum=NAD27", "+ellps=clrk66 +towgs84=-8,160,176"),
    ("+datum=potsdam", "+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"),
];

/// A conversion between two coordinate systems. Datums are shifted by their Helmert parameters,
/// without grids, which is good to some metres.
///
/// ```
/// use geodesic_voronoi_gis::{Crs, Transform};
///
/// let to_utm = Transform::new(&Crs::wgs84(), &Crs::from_epsg(32631))?;
/// let origin = to_utm.point((3.0, 0.0).into()).unwrap();
/// assert_eq!((origin.x.round(), origin.y.round()), (500_000.0, 0.0));
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
pub struct Transform(Option<(Proj, Proj)>);

impl Transform {
    /// # Errors
    /// If the systems differ and one of them uses a projection that is not built in.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self> {
        Ok(Self(if from == to { None } else { Some((projection(from)?, projection(to)?)) }))
    }

    /// Whether the systems lie on different ellipsoids, and no shift between their datums is known.
    pub(crate) fn lacks_shift(from: &Crs, to: &Crs) -> bool {
        let has_shift = |crs: &Crs| {
            crs.proj.iter().any(|proj| proj.contains("+towgs84") || proj.contains("+datum"))
        };
        !(has_shift(from) && has_shift(to)) && (from.ellipsoid().0 - to.ellipsoid().0).abs() > 2.0
    }

    pub(crate) fn identity() -> Self {
        Self(None)
    }

    /// `None` if the point lies where either system is not defined.
    pub fn point(&self, point: Coord) -> Option<Coord> {
        let Some((from, to)) = &self.0 else { return Some(point) };
        if !is_finite(point) || (from.is_latlong() && point.y.abs() > 90.0) {
            return None;
        }
        let start = if from.is_latlong() { point * 1f64.to_radians() } else { point };
        let end = Coord::from(proj4rs::adaptors::transform_xy(from, to, start.x, start.y).ok()?);
        Some(if to.is_latlong() { end * 1f64.to_degrees() } else { end }).filter(|&p| is_finite(p))
    }

    /// Moves every vertex.
    ///
    /// # Errors
    /// If one lies where either system is not defined.
    pub fn geometry(&self, geometry: &mut Geometry) -> Result<()> {
        let mut lost = None;
        edit_runs(geometry, &mut |run| {
            for point in run {
                match self.point(*point) {
                    Some(moved) => *point = moved,
                    None => lost = lost.or(Some(*point)),
                }
            }
        });
        lost.map_or(Ok(()), |point| {
            let fault =
                "cannot be transformed; check the coordinate system that it is said to have";
            Err(Error::of(ErrorKind::Crs, format!("{} {fault}", position(point))))
        })
    }
}

pub(super) fn projection(crs: &Crs) -> Result<Proj> {
    let definition = crs.proj.clone().map(|proj| {
        WITHOUT_GRIDS.iter().fold(proj, |proj, (datum, shift)| proj.replace(datum, shift))
    });
    definition.and_then(|proj| Proj::from_proj_string(&proj).ok()).ok_or_else(|| {
        let advice = "save all inputs in one coordinate system";
        Error::of(ErrorKind::Crs, format!("no transformation for {crs} is built in; {advice}"))
    })
}
