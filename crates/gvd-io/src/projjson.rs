//! Coordinate systems as PROJJSON, the form that GeoParquet gives them in.

use serde_json::Value as Json;

use crate::{Crs, Error, Result};

/// Early versions of GeoParquet have WKT in a string instead.
pub(crate) fn parse(json: &Json) -> Result<Crs> {
    if let Some(text) = json.as_str() {
        return Crs::parse(text);
    }
    let id = json.get("id").unwrap_or(&json["ids"][0]);
    let code = id["code"].as_str().map_or_else(|| id["code"].to_string(), str::to_owned);
    let by_code = id["authority"].as_str().map(|name| Crs::parse(&format!("{name}:{code}")));
    match (json["type"].as_str(), by_code) {
        (Some("CompoundCRS"), _) => parse(&json["components"][0]),
        (_, Some(Ok(crs))) => Ok(crs),
        (Some("BoundCRS"), _) if json["source_crs"].get("id").is_some() => {
            parse(&json["source_crs"])
        }
        _ => {
            let wkt = proj_wkt::parse_crs(&json.to_string()).and_then(|crs| proj_wkt::to_wkt(&crs));
            Crs::parse(&wkt.map_err(Error::new)?)
        }
    }
}

/// `None` if its projection is not among those that the library can spell.
pub(crate) fn of(crs: &Crs) -> Option<Json> {
    let spell = |text: &str| proj_wkt::to_projjson(&proj_wkt::parse_crs(text).ok()?).ok();
    let by_code = crs.epsg().and_then(|code| spell(&format!("EPSG:{code}")));
    serde_json::from_str(&by_code.or_else(|| spell(crs.definition()))?).ok()
}
