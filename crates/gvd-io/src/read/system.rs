//! The coordinate system of a file that gives both a code and a definition.

use crate::{Crs, Notes};

/// The definition is kept where it agrees with the EPSG code, so that output repeats it.
pub(super) fn stated(
    code: Option<(&str, u32)>,
    definition: Option<&str>,
    notes: &mut Notes,
) -> Option<Crs> {
    let is_given = |text: &&str| !text.is_empty() && !text.to_lowercase().contains("undefined");
    let epsg = code.filter(|code| code.0.eq_ignore_ascii_case("epsg")).map(|code| code.1);
    let by_code = code.filter(|code| !code.0.eq_ignore_ascii_case("none"));
    let by_code = by_code.map(|(authority, code)| Crs::parse(&format!("{authority}:{code}")));
    match (definition.filter(is_given).map(Crs::parse), epsg, by_code) {
        (Some(Ok(crs)), ..) if epsg.is_none() || crs.epsg() == epsg => Some(crs),
        (_, Some(code), _) => Some(Crs::from_epsg(code)),
        (.., Some(Ok(crs))) => Some(crs),
        (Some(Err(error)), ..) | (.., Some(Err(error))) => {
            notes.warn(format_args!("its coordinate system is ignored: {error}"));
            None
        }
        _ => None,
    }
}
