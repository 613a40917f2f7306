//! A coordinate system as PROJJSON, for GeoParquet: what `proj-wkt` writes, mended until PROJ reads
//! it rightly.

use serde_json::{Value as Json, json};

use crate::Crs;

/// `None` if its projection is none of [`METHODS`], or it does not count from Greenwich.
pub(super) fn of(crs: &Crs) -> Option<Json> {
    // The axes of a URN are in the order that goes with the code.
    let text = crs.epsg().map(|code| format!("urn:ogc:def:crs:EPSG::{code}"));
    let parsed = proj_wkt::parse_crs(text.as_deref().unwrap_or(crs.definition())).ok()?;
    let mut json: Json = serde_json::from_str(&proj_wkt::to_projjson(&parsed).ok()?).ok()?;
    let inner = ["/source_crs", "/components/0"].into_iter().find(|at| json.pointer(at).is_some());
    let flat = json.pointer_mut(inner.unwrap_or_default())?;
    // `proj-wkt` leaves prime meridians out. EPSG names them, as in "NTF (Paris)".
    let (base, own) = (flat.get("base_crs").unwrap_or(flat), crs.definition());
    let has_meridian = own.contains("+pm=") || own.contains("PRIMEM") && !own.contains("Greenwich");
    if has_meridian || base["name"].as_str()?.contains(" (") {
        return None;
    }
    if let Some(axes) = flat.pointer_mut("/base_crs/coordinate_system/axis") {
        // Under a code of EPSG, PROJ expects the latitude first.
        axes.as_array_mut()?.sort_by_key(|axis| axis["direction"] != "north");
        respell(&mut flat["conversion"])?;
    }
    Some(json)
}

/// For `proj-wkt`'s name of a projection: EPSG's code, name and parameters.
const METHODS: [(&str, u32, &str, &[u32]); 12] = [
    ("Transverse_Mercator", 9807, "Transverse Mercator", SCALED),
    ("Lambert_Conformal_Conic_1SP", 9801, "Lambert Conic Conformal (1SP)", SCALED),
    ("Oblique_Stereographic", 9809, "Oblique Stereographic", SCALED),
    ("Lambert_Conformal_Conic_2SP", 9802, "Lambert Conic Conformal (2SP)", CONIC),
    ("Albers_Equal_Area", 9822, "Albers Equal Area", CONIC),
    ("Lambert_Azimuthal_Equal_Area", 9820, "Lambert Azimuthal Equal Area", CENTRED),
    ("Cassini_Soldner", 9806, "Cassini-Soldner", CENTRED),
    ("Polyconic", 9818, "American Polyconic", CENTRED),
    (
        "Popular_Visualisation_Pseudo_Mercator",
        1024,
        "Popular Visualisation Pseudo Mercator",
        CENTRED,
    ),
    ("Polar_Stereographic", 9829, "Polar Stereographic (variant B)", &[8832, 8833, 8806, 8807]),
    (
        "Hotine_Oblique_Mercator",
        9812,
        "Hotine Oblique Mercator (variant A)",
        &[8811, 8812, 8813, 8814, 8815, 8806, 8807],
    ),
    (
        "Hotine_Oblique_Mercator_Variant_B",
        9815,
        "Hotine Oblique Mercator (variant B)",
        &[8811, 8812, 8813, 8814, 8815, 8816, 8817],
    ),
];
const CENTRED: &[u32] = &[8801, 8802, 8806, 8807];
const SCALED: &[u32] = &[8801, 8802, 8805, 8806, 8807];
const CONIC: &[u32] = &[8821, 8822, 8823, 8824, 8826, 8827];

/// For EPSG's code of a parameter: its name, and how those of `proj-wkt` start.
const PARAMETERS: [(u32, &str, &str); 20] = [
    (8801, "Latitude of natural origin", "latitude_of"),
    (8802, "Longitude of natural origin", "central_meridian"),
    (8805, "Scale factor at natural origin", "scale_factor"),
    (8806, "False easting", "false_easting"),
    (8807, "False northing", "false_northing"),
    (8811, "Latitude of projection centre", "latitude_of"),
    (8812, "Longitude of projection centre", "longitude_of"),
    (8813, "Azimuth at projection centre", "azimuth"),
    (8814, "Angle from Rectified to Skew Grid", "rectified"),
    (8815, "Scale factor at projection centre", "scale_factor"),
    (8816, "Easting at projection centre", "easting_at"),
    (8817, "Northing at projection centre", "northing_at"),
    (8821, "Latitude of false origin", "latitude_of"),
    (8822, "Longitude of false origin", "central_meridian"),
    (8823, "Latitude of 1st standard parallel", "standard_parallel_1"),
    (8824, "Latitude of 2nd standard parallel", "standard_parallel_2"),
    (8826, "Easting at false origin", "false_easting"),
    (8827, "Northing at false origin", "false_northing"),
    (8832, "Latitude of standard parallel", "standard_parallel"),
    (8833, "Longitude of origin", "central_meridian"),
];

/// `proj-wkt` writes the names of the first WKT, which PROJ misreads in JSON. This puts EPSG's.
fn respell(conversion: &mut Json) -> Option<()> {
    let given = conversion["parameters"].as_array()?;
    let find = |start: &str| {
        given.iter().find(|one| one["name"].as_str().is_some_and(|name| name.starts_with(start)))
    };
    let &(_, code, name, codes) = METHODS.iter().find(|m| conversion["method"]["name"] == m.0)?;
    let is_scaled = codes.contains(&8805) || codes.contains(&8815);
    let has_scale = find("scale_factor").is_some_and(|scale| scale["value"] != 1.0);
    let origin = find("latitude_of").map(|origin| &origin["value"]);
    // Without this, a cone that touches elsewhere than at its origin would be moved.
    let is_off_origin =
        code == 9801 && origin != find("standard_parallel").map(|one| &one["value"]);
    if (has_scale && !is_scaled) || is_off_origin {
        return None;
    }
    let id = |code: u32| json!({ "authority": "EPSG", "code": code });
    let equator = json!({ "value": 0.0, "unit": "degree" });
    let parameters = codes.iter().map(|&wanted| {
        let (_, name, start) = PARAMETERS.iter().find(|known| known.0 == wanted)?;
        let one = find(start).or((code == 1024).then_some(&equator))?;
        Some(json!({ "name": name, "value": one["value"], "unit": one["unit"], "id": id(wanted) }))
    });
    conversion["parameters"] = parameters.collect::<Option<_>>()?;
    conversion["method"] = json!({ "name": name, "id": id(code) });
    Some(())
}
