//! Coordinate systems in PROJJSON, the form that GeoParquet gives them in.

use serde_json::Value as Json;

use crate::{Crs, Error, Result};

/// Early versions of GeoParquet have WKT in a string instead.
pub(super) fn parse(json: &Json) -> Result<Crs> {
    if let Some(text) = json.as_str() {
        return Crs::parse(text);
    }
    let by_code = id(json).map(|(authority, code)| Crs::parse(&format!("{authority}:{code}")));
    match (json["type"].as_str(), by_code) {
        (Some("CompoundCRS"), _) => parse(&json["components"][0]),
        (_, Some(Ok(crs))) => Ok(crs),
        _ => Crs::parse(&wkt(json).ok_or_else(|| Error::new("it is no map's system"))?),
    }
}

fn id(json: &Json) -> Option<(&str, String)> {
    let id = json.get("id").unwrap_or(&json["ids"][0]);
    Some((id["authority"].as_str()?, id["code"].to_string().replace('"', "")))
}

/// The second version of WKT has the same structure.
fn wkt(json: &Json) -> Option<String> {
    let axes = || {
        let system = &json["coordinate_system"];
        let axes = system["axis"].as_array()?;
        let axis = |axis: &Json| {
            let direction = axis["direction"].as_str().unwrap_or_default().to_owned();
            node("AXIS", axis, [direction, unit(&axis["unit"])])
        };
        let all: Vec<_> = axes.iter().map(axis).collect();
        Some(format!("CS[{},{}],{}", system["subtype"].as_str()?, all.len(), all.join(",")))
    };
    Some(match json["type"].as_str()? {
        "GeographicCRS" => node("GEOGCRS", json, [datum(json), axes()?]),
        "ProjectedCRS" => {
            let base = node("BASEGEOGCRS", &json["base_crs"], [datum(&json["base_crs"])]);
            node("PROJCRS", json, [base, operation("CONVERSION", &json["conversion"]), axes()?])
        }
        "EngineeringCRS" => node("ENGCRS", json, [node("EDATUM", &json["datum"], []), axes()?]),
        "BoundCRS" => {
            let (source, target) = (wkt(&json["source_crs"])?, wkt(&json["target_crs"])?);
            let shift = operation("ABRIDGEDTRANSFORMATION", &json["transformation"]);
            format!("BOUNDCRS[SOURCECRS[{source}],TARGETCRS[{target}],{shift}]")
        }
        _ => return None,
    })
}

fn node(keyword: &str, json: &Json, parts: impl IntoIterator<Item = String>) -> String {
    let name = json["name"].as_str().unwrap_or("unknown").replace('"', "'");
    let id = id(json).map(|(authority, code)| format!("ID[\"{authority}\",{code}]"));
    let parts = parts.into_iter().chain(id).filter(|part| !part.is_empty());
    parts.fold(format!("{keyword}[\"{name}\""), |all, part| all + "," + &part) + "]"
}

fn unit(json: &Json) -> String {
    let (kind, factor) = match json.as_str() {
        Some("metre") => return "LENGTHUNIT[\"metre\",1]".into(),
        Some("degree") => return "ANGLEUNIT[\"degree\",0.0174532925199433]".into(),
        Some("unity") => return "SCALEUNIT[\"unity\",1]".into(),
        _ => (json["type"].as_str(), json["conversion_factor"].to_string()),
    };
    match kind {
        Some("LinearUnit") => node("LENGTHUNIT", json, [factor]),
        Some("AngularUnit") => node("ANGLEUNIT", json, [factor]),
        Some("ScaleUnit") => node("SCALEUNIT", json, [factor]),
        _ => String::new(),
    }
}

/// A number that is bare, and then in the `usual` unit, or that comes with one.
fn measure(json: &Json, usual: &str) -> [String; 2] {
    let value = json.get("value").unwrap_or(json);
    [value.to_string(), unit(json.get("unit").unwrap_or(&usual.into()))]
}

fn datum(crs: &Json) -> String {
    let datum = crs.get("datum").unwrap_or(&crs["datum_ensemble"]);
    let shape = &datum["ellipsoid"];
    let length = |json: &Json| json.get("value").unwrap_or(json).as_f64();
    let major = shape.get("semi_major_axis").unwrap_or(&shape["radius"]);
    let by_axes = length(major).zip(length(&shape["semi_minor_axis"])).map(|(a, b)| a / (a - b));
    // A sphere has the inverse flattening 0.
    let inverse = shape["inverse_flattening"].as_f64().or(by_axes.filter(|f| f.is_finite()));
    let [major, metres] = measure(major, "metre");
    let shape = node("ELLIPSOID", shape, [major, inverse.unwrap_or(0.0).to_string(), metres]);
    let greenwich = serde_json::json!({ "name": "Greenwich", "longitude": 0 });
    let meridian = datum.get("prime_meridian").unwrap_or(&greenwich);
    let meridian = node("PRIMEM", meridian, measure(&meridian["longitude"], "degree"));
    node("DATUM", datum, [shape]) + "," + &meridian
}

fn operation(keyword: &str, json: &Json) -> String {
    let parameter = |one: &Json| match keyword {
        "CONVERSION" => node("PARAMETER", one, measure(one, "")),
        // A shift has fixed units in WKT, and a factor in the place of parts per million.
        _ if one["name"] == "Scale difference" => {
            node("PARAMETER", one, one["value"].as_f64().map(|ppm| (1.0 + ppm / 1e6).to_string()))
        }
        _ => node("PARAMETER", one, [one["value"].to_string()]),
    };
    let parameters = json["parameters"].as_array().into_iter().flatten().map(parameter);
    node(keyword, json, [node("METHOD", &json["method"], [])].into_iter().chain(parameters))
}
