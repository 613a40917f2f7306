//! Decides which coordinate system each file is in.

use gvd_io::{Crs, CrsClaim, Error, Notes, Result};

use crate::args::Common;
use crate::inputs::Input;

/// The domain's system, in which all work is done and all output is written.
pub fn of_domain(
    common: &Common,
    domain: &Input,
    points: &[Input],
    notes: &mut Notes,
) -> Result<Option<Crs>> {
    if let Some(flag) = &common.crs {
        return Ok(flag.0.clone());
    }
    let (name, fits) = (&domain.name, domain.layer.suggests_degrees());
    if let CrsClaim::Stated(crs) = &domain.layer.crs {
        if crs.is_geographic() && !domain.layer.fits_degrees() {
            let fault =
                format!("it claims to be in degrees ({crs}), but its numbers are too large");
            return Err(Error::new(fault + "; give its true system with --crs").within(name));
        }
        return Ok(Some(crs.clone()));
    }
    let is_geojson = domain.layer.crs == CrsClaim::GeoJson;
    let told = points.iter().find_map(|input| Some((&input.name, own(input)?)));
    let as_degrees = "is read as longitude and latitude (--crs planar if it is not)";
    match told {
        Some((other, None)) if fits && is_geojson => {
            notes.note(format_args!("{name} is read as planar, as {other} is"));
            Ok(None)
        }
        _ if fits && is_geojson => {
            notes.note(format_args!("{name} names no coordinate system, and {as_degrees}"));
            Ok(Some(Crs::wgs84()))
        }
        Some((other, Some(crs))) if fits && crs.is_geographic() => {
            notes.note(format_args!("{name}, like {other}, {as_degrees}"));
            Ok(Some(crs))
        }
        Some((other, Some(crs))) if !crs.is_geographic() => {
            notes.note(format_args!(
                "{name} is taken to be in {crs}, as {other} is (--crs if it is not)"
            ));
            Ok(Some(crs))
        }
        _ => {
            // GeoJSON that happens to have small numbers claims nothing against a planar domain.
            let insists = |input: &&Input| {
                own(input).flatten().is_some()
                    && (input.flag.is_some() || input.layer.crs != CrsClaim::GeoJson)
            };
            if let Some(other) = points.iter().find(insists).map(|input| &input.name) {
                return Err(Error::new(format!(
                    "{name}: it names no coordinate system and is not in degrees, but {other} is; \
                     give the domain's with --crs, or pass --crs planar if they share one"
                )));
            }
            if is_geojson {
                notes.note(format_args!(
                    "{name} is read as planar, since its numbers cannot be degrees"
                ));
            }
            Ok(None)
        }
    }
}

/// The system of another file, if it is to be transformed to the domain's.
pub fn of_other(input: &Input, domain: Option<&Crs>, notes: &mut Notes) -> Option<Crs> {
    let (domain, crs) = (domain?, own(input).flatten()?);
    let is_stated = input.flag.is_some() || matches!(input.layer.crs, CrsClaim::Stated(_));
    if crs == *domain || (domain.is_geographic() && !is_stated) {
        return None;
    }
    notes.note(format_args!("{} is transformed from {crs} to {domain}", input.name));
    Some(crs)
}

/// What a flag or the file itself says: `Some(None)` is planar, and `None` is nothing.
fn own(input: &Input) -> Option<Option<Crs>> {
    match (&input.flag, &input.layer.crs) {
        (Some(flag), _) => Some(flag.0.clone()),
        (None, CrsClaim::Stated(crs)) => Some(Some(crs.clone())),
        // One bad row must not turn a table of degrees into metres.
        (None, CrsClaim::GeoJson | CrsClaim::ColumnNames) if input.mostly_degrees() => {
            Some(Some(Crs::wgs84()))
        }
        _ => None,
    }
}
