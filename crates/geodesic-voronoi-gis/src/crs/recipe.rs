//! Turns WKT of any dialect (OGC's first, Esri's, or WKT2) into a PROJ string.
//!
//! A method or parameter that is not understood gives no string, since a guess would put points in
//! the wrong place in silence.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::tree::Node;

/// Lengths in metres and angles in degrees, by PROJ's names.
type Terms = BTreeMap<&'static str, f64>;

/// PROJ's name for each method that needs no more than its parameters.
const PLAIN: [(&str, &[&str]); 17] = [
    ("aea", &["albers", "albersconicequalarea", "albersequalarea"]),
    ("aeqd", &["azimuthalequidistant", "modifiedazimuthalequidistant"]),
    ("cass", &["cassini", "cassinisoldner"]),
    ("col_urban", &["colombiaurban", "igacplanocartesiano"]),
    ("eqdc", &["equidistantconic"]),
    ("eqearth", &["equalearth"]),
    ("gnom", &["gnomonic"]),
    ("labrd", &["labordeobliquemercator"]),
    ("laea", &["lambertazimuthalequalarea"]),
    ("mill", &["millercylindrical"]),
    ("moll", &["mollweide"]),
    ("ortho", &["orthographic"]),
    ("poly", &["polyconic", "americanpolyconic"]),
    ("robin", &["robinson"]),
    ("sinu", &["sinusoidal"]),
    ("stere", &["stereographic"]),
    ("sterea", &["obliquestereographic", "doublestereographic"]),
];

/// Without the datum's shift. `root` is a geographic or projected system.
pub(super) fn proj_string(root: &Node) -> Option<String> {
    let ellipsoid = root.datum()?.any(&["SPHEROID", "ELLIPSOID"])?;
    let a = ellipsoid.number()? * ellipsoid.unit().unwrap_or(1.0);
    let flattening = ellipsoid.value(2)?.parse::<f64>().ok().map(|rf| 1.0 / rf)?;
    let flattening = if flattening.is_finite() { flattening } else { 0.0 };
    let mut shape = format!("+a={a} +b={}", a * (1.0 - flattening));
    let meridian = root.base().any(&["PRIMEM", "PRIMEMERIDIAN"]);
    // In the first WKT it is in degrees, whatever the system's unit.
    let meridian = meridian.map_or(Some(0.0), |m| Some(m.number()? * degrees_in(m.unit())))?;
    let mut text = String::from("+proj=longlat");
    if !root.is_geographic() {
        let conversion = root.child("CONVERSION").unwrap_or(root);
        let method = plain(conversion.any(&["PROJECTION", "METHOD"])?.name());
        let mut terms = terms(root, conversion)?;
        if method.ends_with("spherical") {
            shape = format!("+R={}", authalic_radius(a, flattening));
        } else if is_web_mercator(root) {
            shape = format!("+R={a}");
        }
        text = format!("+proj={}", projection(&method, &mut terms, axes(root)?)?);
        for (name, value) in terms {
            write!(text, " +{name}={value}").ok()?;
        }
        write!(text, " +to_meter={}", root.unit()?).ok()?;
    }
    if meridian != 0.0 {
        write!(shape, " +pm={meridian}").ok()?;
    }
    Some(format!("{text} {shape}"))
}

/// Old definitions tell it from the true Mercator only by their name.
pub(super) fn is_web_mercator(root: &Node) -> bool {
    let method = root.child("CONVERSION").unwrap_or(root).any(&["PROJECTION", "METHOD"]);
    let names = plain(root.name()) + &plain(method.map_or("", Node::name));
    names.contains("mercator")
        && ["webmercator", "pseudomercator", "auxiliarysphere", "googlemaps"]
            .iter()
            .any(|name| names.contains(name))
}

/// The degrees in a unit of so many radians, without the rounding that WKT gives them.
pub(super) fn degrees_in(unit: Option<f64>) -> f64 {
    unit.map_or(1.0, |radians| (radians.to_degrees() * 1e9).round() / 1e9)
}

fn terms(root: &Node, conversion: &Node) -> Option<Terms> {
    const ROLES: [(&str, &str); 20] = [
        ("easting", "x_0"),
        ("northing", "y_0"),
        ("height", "h_0"),
        ("scalefactor", "k_0"),
        ("scalingfactor", "k_0"),
        ("xscale", "x_scale"),
        ("yscale", "y_scale"),
        ("spheretype", "sphere"),
        ("pseudostandard", "pseudo"),
        ("parallel2", "lat_2"),
        ("2ndstandard", "lat_2"),
        ("parallel", "lat_1"),
        ("rectified", "gamma"),
        ("planerotation", "gamma"),
        ("azimuth", "alpha"),
        ("colatitude", "alpha"),
        ("latitudeoffalse", "lat_f"),
        ("latitudeof", "lat_0"),
        ("longitudeof", "lon_0"),
        ("centralmeridian", "lon_0"),
    ];
    let mut terms = Terms::new();
    for parameter in conversion.all("PARAMETER") {
        let name = plain(parameter.name());
        let role = ROLES.iter().find(|(words, _)| name.contains(words))?.1;
        let unit = match role {
            "x_0" | "y_0" => parameter.unit().or(root.unit())?,
            "h_0" | "k_0" | "x_scale" | "y_scale" | "sphere" => parameter.unit().unwrap_or(1.0),
            _ => degrees_in(parameter.unit().or(root.base().unit())),
        };
        terms.insert(role, parameter.number()? * unit);
    }
    // A cone with one parallel and a false origin has it as the latitude of its natural origin.
    if let Some(natural) = terms.remove("lat_f").and_then(|origin| terms.insert("lat_0", origin)) {
        terms.insert("lat_1", natural);
    }
    let is_usual = terms.remove("sphere").is_none_or(|kind| kind == 0.0)
        && terms.remove("pseudo").is_none_or(|parallel| parallel == 78.5);
    is_usual.then_some(terms)
}

/// PROJ's letters for the axes, with the easting first where there is one.
fn axes(root: &Node) -> Option<&'static str> {
    let directions = root.all("AXIS").take(2).map(|axis| plain(axis.value(1).unwrap_or_default()));
    match directions.collect::<Vec<_>>().join(" ").as_str() {
        "south west" => Some("swu"),
        "west south" => Some("wsu"),
        // Polar axes run along meridians, both to the north or both to the south.
        other => (!other.contains("west")).then_some("enu"),
    }
}

/// The method's name and switches. `terms` become those that PROJ expects for it.
fn projection(method: &str, terms: &mut Terms, mut axes: &'static str) -> Option<String> {
    let method = method.strip_suffix("spherical").unwrap_or(method);
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| method.starts_with(prefix));
    let mut true_scale = |name: &'static str| {
        terms.remove("lat_1").map(|parallel| terms.insert("lat_ts", parallel));
        name
    };
    let name = match method {
        "transversemercatorsouthorientated" => {
            axes = "wsu";
            "tmerc"
        }
        "transversemercator" | "transversemercator3d" | "gausskruger" => {
            // Esri's way to point both axes backwards.
            if let Some(scale) = terms.get_mut("k_0").filter(|scale| **scale < 0.0) {
                (*scale, axes) = (-*scale, "wsu");
            }
            "tmerc"
        }
        _ if method.contains("belgium") || method.contains("west") => return None,
        _ if starts(&["lambertconformalconic", "lambertconicconformal"]) => {
            let first = *terms.get("lat_1").or(terms.get("lat_0"))?;
            terms.insert("lat_1", first);
            terms.entry("lat_2").or_insert(first);
            "lcc"
        }
        "polarstereographic"
        | "polarstereographicvarianta"
        | "polarstereographicvariantb"
        | "stereographicnorthpole"
        | "stereographicsouthpole" => {
            let parallel = terms.remove("lat_1").or(terms.remove("lat_0"))?;
            terms.extend([("lat_ts", parallel), ("lat_0", 90f64.copysign(parallel))]);
            "stere"
        }
        "hotineobliquemercator"
        | "hotineobliquemercatorvarianta"
        | "hotineobliquemercatorazimuthnaturalorigin"
        | "rectifiedskeworthomorphicnaturalorigin" => oblique_mercator(terms, "omerc +no_uoff")?,
        "obliquemercator"
        | "hotineobliquemercatorvariantb"
        | "hotineobliquemercatorazimuthcenter"
        | "rectifiedskeworthomorphiccenter" => oblique_mercator(terms, "omerc")?,
        "krovak" | "krovaknorthorientated" => {
            // Esri states the axes as a reflection and a turn.
            match ["x_scale", "y_scale", "gamma"].map(|name| terms.remove(name)) {
                [Some(1.0), Some(1.0), Some(0.0)] => axes = "swu",
                [Some(-1.0), Some(1.0), Some(90.0)] | [None, None, None] => {}
                _ => return None,
            }
            "krovak"
        }
        "equirectangular" | "equidistantcylindrical" | "platecarree" => true_scale("eqc"),
        "behrmann" => {
            terms.remove("lat_1");
            terms.insert("lat_ts", 30.0);
            "cea"
        }
        "cylindricalequalarea" | "lambertcylindricalequalarea" => true_scale("cea"),
        _ if starts(&["mercator", "popularvisualisation"]) => true_scale("merc"),
        _ => PLAIN.iter().find(|(_, names)| names.contains(&method))?.0,
    };
    // These methods have no scale, and would pass over one.
    if matches!(name, "cass" | "poly" | "laea") && terms.get("k_0").is_some_and(|&k| k != 1.0) {
        return None;
    }
    Some(if axes == "enu" { name.to_owned() } else { format!("{name} +axis={axes}") })
}

fn oblique_mercator(terms: &mut Terms, name: &'static str) -> Option<&'static str> {
    let alpha = *terms.get("alpha")?;
    if [alpha, *terms.entry("gamma").or_insert(alpha)] == [90.0; 2] {
        terms.retain(|&name, _| name != "alpha" && name != "gamma");
        return Some("somerc");
    }
    let longitude = terms.remove("lon_0")?;
    terms.insert("lonc", longitude);
    Some(name)
}

/// Of the sphere with the ellipsoid's area.
fn authalic_radius(a: f64, flattening: f64) -> f64 {
    let e = (flattening * (2.0 - flattening)).sqrt();
    if e == 0.0 { a } else { a * ((1.0 + (1.0 - e * e) * e.atanh() / e) / 2.0).sqrt() }
}

fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
}
