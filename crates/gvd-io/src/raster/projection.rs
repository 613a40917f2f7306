//! The coordinate system that a GeoTIFF's keys state: by a code, as WKT, or term by term.

use std::fmt::Write;

use super::keys::{GEOGRAPHIC, Keys, MODEL, PROJECTED, PROJECTED_CITATION, WKT_FOLLOWS};
use crate::{Crs, Error, ErrorKind, Result};

const DATUM: u16 = 2050;
const ANGULAR_UNIT: u16 = 2054;
const ELLIPSOID: u16 = 2056;
const SEMI_MAJOR: u16 = 2057;
const SEMI_MINOR: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const CONVERSION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;

/// By GeoTIFF's numbers, with WKT's names.
const METHODS: [(u16, &str); 16] = [
    (1, "Transverse_Mercator"),
    (7, "Mercator"),
    (8, "Lambert_Conformal_Conic_2SP"),
    (9, "Lambert_Conformal_Conic_1SP"),
    (10, "Lambert_Azimuthal_Equal_Area"),
    (11, "Albers_Conic_Equal_Area"),
    (12, "Azimuthal_Equidistant"),
    (13, "Equidistant_Conic"),
    (14, "Stereographic"),
    (15, "Polar_Stereographic"),
    (16, "Oblique_Stereographic"),
    (18, "Cassini_Soldner"),
    (21, "Orthographic"),
    (22, "Polyconic"),
    (23, "Robinson"),
    (24, "Sinusoidal"),
];

/// Each term of WKT, and the keys that may hold it.
const TERMS: [(&str, &[u16]); 7] = [
    ("standard_parallel_1", &[3078]),
    ("standard_parallel_2", &[3079]),
    ("central_meridian", &[3095, 3080, 3084, 3088]),
    ("latitude_of_origin", &[3081, 3085, 3089]),
    ("false_easting", &[3082, 3086, 3090]),
    ("false_northing", &[3083, 3087, 3091]),
    ("scale_factor", &[3092, 3093]),
];

/// `None` if they state none. `advice` is the way out if it is not understood.
pub(super) fn system(keys: &Keys, advice: &str) -> Result<Option<Crs>> {
    let wkt = keys.words(PROJECTED_CITATION).and_then(|text| text.strip_prefix(WKT_FOLLOWS));
    let definition = match (keys.epsg(PROJECTED), wkt, keys.code(MODEL)) {
        (Some(code), ..) => return Ok(Some(Crs::from_epsg(code))),
        (_, Some(wkt), _) => Some(wkt.to_owned()),
        (.., Some(1)) => projected(keys),
        (.., Some(2)) => geographic(keys),
        _ if keys.code(METHOD).is_some() => projected(keys),
        _ => return Ok(keys.epsg(GEOGRAPHIC).map(Crs::from_epsg)),
    };
    understood(definition, advice).map(Some)
}

pub(super) fn understood(definition: Option<String>, advice: &str) -> Result<Crs> {
    let fault = format!("its coordinate system is not understood; {advice}");
    let crs = definition.and_then(|text| Crs::parse(&text).ok());
    crs.ok_or_else(|| Error::of(ErrorKind::Crs, fault))
}

fn geographic(keys: &Keys) -> Option<String> {
    // EPSG numbers each of the older datums 2000 above its system of degrees.
    let of_datum = keys.epsg(DATUM).filter(|code| (6001..7000).contains(code));
    if let Some(code) = keys.epsg(GEOGRAPHIC).or(of_datum.map(|code| code - 2000)) {
        return Crs::from_epsg(code).wkt().map(str::to_owned);
    }
    keys.code(ANGULAR_UNIT).is_none_or(|unit| matches!(unit, 9102 | 9122)).then_some(())?;
    let listed = match keys.code(ELLIPSOID) {
        Some(7030) => Some((6_378_137.0, 298.257_223_563)),
        Some(7019) => Some((6_378_137.0, 298.257_222_101)),
        _ => None,
    };
    let (a, inverse) = listed.or_else(|| {
        let a = keys.number(SEMI_MAJOR)?;
        let of_axes = || keys.number(SEMI_MINOR).map(|b| if a == b { 0.0 } else { a / (a - b) });
        Some((a, keys.number(INVERSE_FLATTENING).or_else(of_axes)?))
    })?;
    let shift = keys.list(TO_WGS84).map_or(String::new(), |terms| {
        let terms = (0..7).map(|k| terms.get(k).unwrap_or(&0.0).to_string());
        format!(",TOWGS84[{}]", terms.collect::<Vec<_>>().join(","))
    });
    let meridian = keys.number(MERIDIAN).unwrap_or(0.0);
    Some(format!(
        "GEOGCS[\"unnamed\",DATUM[\"unnamed\",SPHEROID[\"unnamed\",{a},{inverse}]{shift}],\
         PRIMEM[\"unnamed\",{meridian}],UNIT[\"degree\",0.0174532925199433]]"
    ))
}

fn projected(keys: &Keys) -> Option<String> {
    let (method, terms) = match keys.code(CONVERSION) {
        Some(code @ (16001..=16060 | 16101..=16160)) => utm(code),
        _ => {
            let code = keys.code(METHOD)?;
            let term = |(name, holders): (_, &[u16])| {
                Some((name, holders.iter().find_map(|&key| keys.number(key))?))
            };
            let method = METHODS.iter().find(|method| method.0 == code)?.1;
            (method, TERMS.into_iter().filter_map(term).collect())
        }
    };
    let metres = match keys.code(LINEAR_UNIT) {
        None | Some(9001) => 1.0,
        Some(9002) => 0.3048,
        Some(9003) => 1200.0 / 3937.0,
        Some(9036) => 1000.0,
        Some(_) => keys.number(LINEAR_UNIT_SIZE)?,
    };
    let mut wkt = format!("PROJCS[\"unnamed\",{},PROJECTION[\"{method}\"]", geographic(keys)?);
    for (name, value) in terms {
        // The zones have their false origins in metres, whatever the unit.
        let is_metric = keys.code(METHOD).is_none() && name.starts_with("false");
        let value = if is_metric { value / metres } else { value };
        write!(wkt, ",PARAMETER[\"{name}\",{value}]").ok()?;
    }
    Some(format!("{wkt},UNIT[\"unnamed\",{metres}]]"))
}

fn utm(code: u16) -> (&'static str, Vec<(&'static str, f64)>) {
    let terms = vec![
        ("central_meridian", f64::from(code % 100) * 6.0 - 183.0),
        ("scale_factor", 0.9996),
        ("false_easting", 500_000.0),
        ("false_northing", if code > 16100 { 10_000_000.0 } else { 0.0 }),
    ];
    ("Transverse_Mercator", terms)
}
