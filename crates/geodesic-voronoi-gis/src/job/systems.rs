//! Decides which coordinate system each input is in.

use geo_types::Coord;

use super::{Input, Monitor};
use crate::shape::{Extent, length};
use crate::{Crs, CrsClaim, Error, ErrorKind, Result};

/// The domain's system, in which all work is done and all results are given.
#[derive(Clone, Debug)]
pub(super) enum System {
    Known(Crs),
    /// A plain plane by the caller's word, so that nothing is transformed.
    Planar,
    /// A plain plane for want of any word.
    Unnamed,
}

impl System {
    pub fn crs(&self) -> Option<&Crs> {
        if let Self::Known(crs) = self { Some(crs) } else { None }
    }

    /// `others` are the points and then the barriers, each with a name for messages.
    pub fn of_domain(
        domain: &Input,
        others: &[(&str, &Input)],
        monitor: &mut Monitor,
    ) -> Result<Self> {
        if let Some(system) = &domain.system {
            return Ok(system.clone().map_or(Self::Planar, Self::Known));
        }
        let system = Self::infer(domain, others, monitor)?;
        let (name, spelling) = (domain.name_or("the domain"), monitor.spelling);
        let extent = Extent::around(domain.layer.geometries.iter().flatten());
        // Plans are drawn near their origin, and few maps are of the Gulf of Guinea.
        let remoteness = extent.distance(Coord::zero()) / length(extent.high - extent.low);
        // Bounds that reach round the globe are those of a shape on the antimeridian.
        let is_confirmed = extent.high.x - extent.low.x > 270.0 && extent.low.x < -90.0
            || others.iter().any(|(_, other)| {
                own(other).flatten().is_some()
                    && (other.system.is_some() || other.layer.crs == CrsClaim::ColumnNames)
            });
        let (planar, degrees) = (spelling.planar(), spelling.option("crs", "EPSG:4326"));
        match &system {
            Self::Known(crs) if crs.is_geographic() && remoteness <= 0.5 && !is_confirmed => {
                monitor.notes.warn(format_args!(
                    "{name} is taken to be in degrees, but its small numbers look like a plan's; \
                     pass {planar} if it is one, or {degrees} if it is not"
                ));
            }
            Self::Unnamed
                if remoteness > 2.0 && !domain.is_plain && domain.layer.suggests_degrees() =>
            {
                monitor.notes.warn(format_args!(
                    "{name} names no coordinate system and is taken to be planar, but its numbers \
                     look like degrees; pass {degrees} if they are, or {planar} if they are not"
                ));
            }
            _ => {}
        }
        Ok(system)
    }

    fn infer(domain: &Input, others: &[(&str, &Input)], monitor: &mut Monitor) -> Result<Self> {
        let (name, fits) = (domain.name_or("the domain"), domain.layer.suggests_degrees());
        let (option, planar) = (monitor.spelling.name("crs"), monitor.spelling.planar());
        if let CrsClaim::Stated(crs) = &domain.layer.crs {
            if crs.is_geographic() && !domain.layer.fits_degrees() {
                let fault = format!(
                    "{name} claims to be in degrees ({crs}), but its numbers are too large; \
                     give its true system with {option}, or pass {planar}"
                );
                return Err(Error::of(ErrorKind::Crs, fault));
            }
            return Ok(Self::Known(crs.clone()));
        }
        let is_geojson = domain.layer.crs == CrsClaim::GeoJson;
        let told = others.iter().find_map(|&(other, input)| Some((other, input, own(input)?)));
        let as_degrees = format!("is read as longitude and latitude ({planar} if it is not)");
        let mut settle = |system, note: String| {
            monitor.notes.note(note);
            Ok(system)
        };
        match told {
            Some((other, _, None)) if fits && is_geojson => {
                settle(Self::Planar, format!("{name} is read as planar, as {other} is"))
            }
            _ if fits && is_geojson => {
                let note = format!("{name} names no coordinate system, and {as_degrees}");
                settle(Self::Known(Crs::wgs84()), note)
            }
            Some((other, input, Some(crs)))
                if crs.is_geographic()
                    && (fits || is_stated(input) && domain.layer.fits_degrees()) =>
            {
                settle(Self::Known(crs), format!("{name}, like {other}, {as_degrees}"))
            }
            Some((other, _, Some(crs))) if !crs.is_geographic() => {
                let note = format!(
                    "{name} is taken to be in {crs}, as {other} is ({option} if it is not)"
                );
                settle(Self::Known(crs), note)
            }
            _ => match others.iter().find(|(_, input)| insists(input)) {
                Some((other, _)) => Err(unnamed(name, other, monitor)),
                None if is_geojson => {
                    let why = "since its numbers cannot be degrees";
                    settle(Self::Unnamed, format!("{name} is read as planar, {why}"))
                }
                None if matches!(told, Some((_, _, None))) => Ok(Self::Planar),
                None => Ok(Self::Unnamed),
            },
        }
    }

    /// The system of another input, if it is to be transformed to the domain's.
    pub fn of_other(
        &self,
        name: &str,
        input: &Input,
        monitor: &mut Monitor,
    ) -> Result<Option<Crs>> {
        let Some(crs) = own(input).flatten() else { return Ok(None) };
        match self {
            Self::Known(to) if crs != *to && (is_stated(input) || !to.is_geographic()) => {
                monitor.notes.note(format_args!("{name} is transformed from {crs} to {to}"));
                return Ok(Some(crs));
            }
            Self::Unnamed if crs.is_geographic() && is_stated(input) => {
                return Err(unnamed("the domain", name, monitor));
            }
            Self::Unnamed if input.layer.crs == CrsClaim::ColumnNames && crs.is_geographic() => {
                let spelling = monitor.spelling;
                monitor.notes.warn(format_args!(
                    "{name} has longitudes and latitudes, but the domain is taken to be planar, so \
                     distances are in degrees; pass {} for metres, or {}",
                    spelling.option("crs", "EPSG:4326"),
                    spelling.planar(),
                ));
            }
            _ => {}
        }
        Ok(None)
    }
}

/// Degrees are never taken for a plane unless the caller says so.
fn unnamed(domain: &str, other: &str, monitor: &Monitor) -> Error {
    let (option, planar) = (monitor.spelling.name("crs"), monitor.spelling.planar());
    let fault = format!(
        "{domain} names no coordinate system and is not taken for degrees, but {other} is in \
         degrees; give the domain's system with {option}, or pass {planar} if they share one"
    );
    Error::of(ErrorKind::Crs, fault)
}

/// What the caller or the data says: `Some(None)` is planar, and `None` is nothing.
fn own(input: &Input) -> Option<Option<Crs>> {
    match (&input.system, &input.layer.crs) {
        (Some(system), _) => Some(system.clone()),
        (None, CrsClaim::Stated(crs)) => Some(Some(crs.clone())),
        // One bad row must not turn a table of degrees into metres.
        (None, CrsClaim::GeoJson | CrsClaim::ColumnNames) if input.mostly_degrees() => {
            Some(Some(Crs::wgs84()))
        }
        _ => None,
    }
}

pub(super) fn is_stated(input: &Input) -> bool {
    input.system.is_some() || matches!(input.layer.crs, CrsClaim::Stated(_))
}

/// GeoJSON that happens to have small numbers claims nothing against a planar domain.
fn insists(input: &Input) -> bool {
    own(input).flatten().is_some() && (is_stated(input) || input.layer.crs != CrsClaim::GeoJson)
}
