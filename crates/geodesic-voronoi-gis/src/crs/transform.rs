//! Moves points from one coordinate system to another.

use geo_types::{Coord, Geometry};

use super::datum::Shifts;
use super::projection::{Projection, term};
use super::system::Crs;
use crate::message::position;
use crate::shape::edit_runs;
use crate::{Error, ErrorKind, Note, Result};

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
pub struct Transform(Option<[Side; 2]>);

struct Side {
    crs: Crs,
    projection: Projection,
    /// Missing if both sides have one datum.
    shifts: Option<Shifts>,
}

impl Side {
    fn new(crs: &Crs) -> Result<Self> {
        let side = crs.projection().and_then(|projection| {
            let shifts = Some(Shifts::new(&crs.datum, projection.axes)?);
            Some(Self { crs: crs.clone(), projection, shifts })
        });
        side.ok_or_else(|| {
            let advice = "save all inputs in one coordinate system, as ogr2ogr -t_srs does";
            Error::of(ErrorKind::Crs, format!("no transformation for {crs} is built in; {advice}"))
        })
    }
}

impl Transform {
    /// # Errors
    /// If the systems differ and one of them uses a projection that is not built in.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self> {
        if from == to {
            return Ok(Self::identity());
        }
        let mut sides = [Side::new(from)?, Side::new(to)?];
        // A definition with nothing but an ellipsoid means the datum of another that has it too.
        let is_bare = |side: &Side| {
            side.crs.datum.code.is_none() && side.shifts.as_ref().is_some_and(Shifts::is_unknown)
        };
        let is_shared = match sides.iter().any(is_bare) {
            true => (from.ellipsoid().0 - to.ellipsoid().0).abs() < 0.5,
            false if from.datum.code.is_some() => from.datum.code == to.datum.code,
            false => from.datum == to.datum && from.ellipsoid() == to.ellipsoid(),
        };
        if is_shared {
            sides.iter_mut().for_each(|side| side.shifts = None);
        }
        Ok(Self(Some(sides)))
    }

    /// Why `what`, of which `sample` has some points, may be put in the wrong place.
    pub(crate) fn doubt(&self, what: &str, sample: impl Iterator<Item = Coord>) -> Option<Note> {
        let sides @ [from, to] = self.0.as_ref()?;
        let advice = "to be sure, give all inputs in one coordinate system";
        let is_disputed = |side: &&Side| {
            let (a, b) = side.projection.axes;
            a != b && side.crs.proj.as_ref().is_some_and(|text| term(text, "proj") == Some("eqc"))
        };
        if let Some(Side { crs, .. }) = sides.iter().find(is_disputed) {
            let text = format!(
                "{crs} is projected as from a sphere, and some programs use the ellipsoid, so \
                 {what} may be off by up to 20 km; {advice}"
            );
            return Some(Note { is_warning: true, text });
        }
        let places: Vec<_> = sample.filter_map(|point| from.projection.inverse(point)).collect();
        // A stray point is no reason to doubt the rest.
        let lacks = |shifts: &Shifts| {
            2 * places.iter().filter(|&&place| !shifts.covers(place)).count() > places.len()
        };
        let lacking = || sides.iter().filter(|side| side.shifts.as_ref().is_some_and(lacks));
        let first = &lacking().next()?.crs;
        // Where no program can do better, the points stand where the user's GIS shows them.
        let is_warning = lacking().any(|side| !side.crs.datum.is_unrelated());
        let cause = match is_warning {
            true => {
                format!("no shift is known here between the datums of {} and {}", from.crs, to.crs)
            }
            false => {
                format!("EPSG has no shift for the datum of {first}, and as in PROJ none is made")
            }
        };
        let text = format!("{cause}, so {what} may be off by some hundred metres; {advice}");
        Some(Note { is_warning, text })
    }

    pub(crate) fn identity() -> Self {
        Self(None)
    }

    /// `None` if the point lies where either system is not defined.
    pub fn point(&self, point: Coord) -> Option<Coord> {
        let Some([from, to]) = &self.0 else { return Some(point) };
        let mut degrees = from.projection.inverse(point)?;
        if let Some((from, to)) = from.shifts.as_ref().zip(to.shifts.as_ref()) {
            degrees = to.apply(from.apply(degrees, true)?, false)?;
        }
        to.projection.forward(degrees)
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
