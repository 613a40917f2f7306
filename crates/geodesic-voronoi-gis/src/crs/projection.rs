//! Between a system's coordinates and degrees from Greenwich on its own datum.

use geo_types::Coord;
use proj_core::{CrsDef, GeographicCrsDef, LinearUnit, ProjectedCrsDef, ProjectionMethod};
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use crate::shape::is_finite;

pub(super) struct Projection {
    method: Method,
    /// The semi-major and semi-minor axis of the figure that is projected.
    pub axes: (f64, f64),
    /// The metres or degrees in one unit of the coordinates.
    pub unit: f64,
}

enum Method {
    /// With the longitude of the prime meridian.
    Geographic(f64),
    /// The projection, and longitudes and latitudes that name no datum, so that none is shifted.
    Proj4(Box<[Proj; 2]>),
    /// There and back, for the methods that `proj4rs` lacks.
    Core(Box<[proj_core::Transform; 2]>),
}

impl Projection {
    /// `degrees` is the unit of a geographic system.
    pub fn new(text: &str, degrees: f64) -> Option<Self> {
        let name = term(text, "proj")?;
        let is_core = matches!(name, "col_urban" | "labrd");
        // Grids are not read, and shifts are not made here.
        let kept = text.split_whitespace().filter_map(|word| match word {
            "+datum=NAD27" => Some("+ellps=clrk66"),
            "+datum=potsdam" => Some("+ellps=bessel"),
            _ if is_core && word.starts_with("+proj=") => Some("+proj=tmerc"),
            _ => (!word.starts_with("+nadgrids")).then_some(word),
        });
        let proj = Proj::from_proj_string(&kept.collect::<Vec<_>>().join(" ")).ok()?;
        let (axes, unit) = (proj.ellipse_parameters(), proj.to_meter());
        if proj.is_latlong() {
            let method = Method::Geographic(proj.from_greenwich().to_degrees());
            return Some(Self { method, axes, unit: degrees });
        }
        let method = match is_core {
            true => Method::Core(core(text, &proj)?.into()),
            false if proj.is_geocent() => return None,
            false => Method::Proj4([proj, Proj::from_proj_string("+proj=longlat").ok()?].into()),
        };
        Some(Self { method, axes, unit })
    }

    pub fn forward(&self, point: Coord) -> Option<Coord> {
        let moved = match &self.method {
            Method::Geographic(meridian) => Coord { x: point.x - meridian, ..point } / self.unit,
            Method::Proj4(both) => {
                let (x, y) = (point.x.to_radians(), point.y.to_radians());
                transform_xy(&both[1], &both[0], x, y).ok()?.into()
            }
            Method::Core(both) => both[0].convert(point.x_y()).ok()?.into(),
        };
        Some(moved).filter(|&moved| is_finite(moved))
    }

    pub fn inverse(&self, point: Coord) -> Option<Coord> {
        if !is_finite(point) {
            return None;
        }
        let moved = match &self.method {
            Method::Geographic(meridian) => point * self.unit + Coord { x: *meridian, y: 0.0 },
            Method::Proj4(both) => {
                let (x, y) = transform_xy(&both[0], &both[1], point.x, point.y).ok()?;
                Coord { x: x.to_degrees(), y: y.to_degrees() }
            }
            Method::Core(both) => both[1].convert(point.x_y()).ok()?.into(),
        };
        Some(moved).filter(|&moved| is_finite(moved) && moved.y.abs() <= 90.0)
    }
}

/// `common` has read the terms that all projections share.
fn core(text: &str, common: &Proj) -> Option<[proj_core::Transform; 2]> {
    let number = |name| term(text, name)?.parse::<f64>().ok();
    let lon0 = (common.longitude_of_origin() + common.from_greenwich()).to_degrees();
    let (lat0, k0) = (common.latitude_of_origin().to_degrees(), common.scaling_factor());
    let (false_easting, false_northing) = (common.false_easting(), common.false_northing());
    let method = if term(text, "proj")? == "col_urban" {
        let h0 = number("h_0")?;
        ProjectionMethod::ColombiaUrban { lon0, lat0, h0, false_easting, false_northing }
    } else {
        let azimuth = number("alpha").or(number("azi"))?;
        ProjectionMethod::LabordeObliqueMercator {
            lon0,
            lat0,
            azimuth,
            k0,
            false_easting,
            false_northing,
        }
    };
    let (a, b) = common.ellipse_parameters();
    let ellipsoid = proj_core::Ellipsoid::from_a_f(a, 1.0 - b / a).ok()?;
    let datum = proj_core::Datum::new(ellipsoid, proj_core::DatumToWgs84::Identity).ok()?;
    let unit = LinearUnit::from_meters_per_unit(common.to_meter()).ok()?;
    let plane = CrsDef::Projected(ProjectedCrsDef::new(0, datum.clone(), method, unit, ""));
    let degrees = CrsDef::Geographic(GeographicCrsDef::new(0, datum, ""));
    let way = |from, to| proj_core::Transform::from_crs_defs(from, to).ok();
    Some([way(&degrees, &plane)?, way(&plane, &degrees)?])
}

/// The value of `+name=` in a PROJ string.
pub(super) fn term<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let value = |word: &'a str| word.strip_prefix('+')?.strip_prefix(name)?.strip_prefix('=');
    text.split_whitespace().find_map(value)
}
