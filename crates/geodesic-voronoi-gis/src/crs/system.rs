//! A coordinate system, from any way of naming one.

use std::borrow::Cow;
use std::fmt;

use super::datum::{self, Datum};
use super::listed::{listed, listed_wkt};
use super::projection::{Projection, term};
use super::tree::Node;
use super::{esri, identify, recipe};
use crate::{Error, ErrorKind, Result};

pub(crate) const WEB_MERCATOR: u32 = 3857;

/// A coordinate reference system. The first axis is always easting or longitude.
///
/// ```
/// use geodesic_voronoi_gis::Crs;
///
/// let grid = Crs::parse("urn:ogc:def:crs:EPSG::27700")?;
/// assert_eq!((grid.epsg(), grid.is_geographic()), (Some(27700), false));
/// assert_eq!(Crs::parse("OGC:CRS84")?, Crs::wgs84());
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Crs {
    epsg: Option<u32>,
    /// Such as `ESRI:54009`.
    other_code: Option<String>,
    wkt: Option<String>,
    /// Missing if the system can be named in output but not transformed.
    pub(super) proj: Option<String>,
    pub(super) datum: Datum,
    geographic: bool,
    /// The degrees in a geographic system's unit.
    degrees: f64,
}

const UNKNOWN: Crs = Crs {
    epsg: None,
    other_code: None,
    wkt: None,
    proj: None,
    datum: Datum { code: None, stated: None, borrower: None },
    geographic: false,
    degrees: 1.0,
};

impl Crs {
    /// Longitude and latitude on WGS 84, EPSG:4326.
    pub fn wgs84() -> Self {
        Self::from_epsg(4326)
    }

    /// Reads `EPSG:27700`, `ESRI:54009`, a bare code, an OGC URN or URL, WKT in any dialect, or a
    /// PROJ string. Of a system with heights, such as `EPSG:27700+5701`, it takes the rest.
    ///
    /// # Errors
    /// If the text is none of these.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        let crs = if text.contains('[') {
            Node::parse(text).and_then(|root| Self::from_wkt(text, &root))
        } else if text.contains("+proj=") {
            Self::from_proj(text)
        } else {
            Self::from_name(&text.to_ascii_lowercase())
        };
        crs.ok_or_else(|| {
            let start: String = text.chars().take(60).collect();
            let advice = "give an EPSG code such as EPSG:4326, WKT or a PROJ string";
            Error::of(ErrorKind::Crs, format!("{start:?} is no known coordinate system; {advice}"))
        })
    }

    /// The system with this EPSG code. One that is newer than the built-in table is taken to be
    /// projected: it can be named in output, but not transformed.
    pub fn from_epsg(code: u32) -> Self {
        let code = match code {
            900_913 | 102_100 | 102_113 | 3785 => WEB_MERCATOR,
            4979 => 4326,
            _ => code,
        };
        let read = |wkt: Cow<str>| {
            let crs = Self::as_defined(Node::parse(&wkt)?.horizontal()?);
            Some(Self { wkt: Some(wkt.into_owned()), ..crs })
        };
        let mut crs = listed_wkt(code).and_then(read).unwrap_or_else(|| Self::from_esri(code));
        // What the first WKT cannot express is listed as a PROJ string alone.
        let bare = listed(code).filter(|known| known.wkt.is_empty());
        if let Some(known) = bare.and_then(|known| Self::from_proj(known.proj4)) {
            crs = Self { wkt: crs.wkt, ..known };
        }
        crs.datum.code = crs.datum.code.or(proj_core::lookup_datum_code_for_crs(code));
        Self { epsg: Some(code), ..crs }
    }

    fn from_esri(code: u32) -> Self {
        let known = esri::proj_string(code).and_then(|text| Self::from_proj(&text));
        Self { geographic: esri::is_geographic(code), ..known.unwrap_or(UNKNOWN) }
    }

    fn from_name(name: &str) -> Option<Self> {
        // A system with heights names the horizontal one first.
        let name = name.strip_prefix("urn:ogc:def:crs,").unwrap_or(name).trim_start_matches('+');
        let name = name.split([',', '+', '&']).next()?.trim();
        let last = name.rsplit([':', '/', '#']).next()?.trim();
        let code = last.parse().ok().filter(|&code| code >= 2000);
        match (last, code) {
            ("crs84" | "crs84h" | "wgs84" | "wgs 84", _) => Some(Self::wgs84()),
            ("crs83", _) => Some(Self::from_epsg(4269)),
            ("crs27", _) => Some(Self::from_epsg(4267)),
            (_, Some(code @ (102_100 | 102_113))) => Some(Self::from_epsg(code)),
            (_, Some(code)) if name.contains("esri") && esri::owns(code) => {
                Some(Self { other_code: Some(format!("ESRI:{code}")), ..Self::from_esri(code) })
            }
            _ if name.contains("epsg") || name.contains("esri") || name == last => {
                code.map(Self::from_epsg)
            }
            _ => None,
        }
    }

    fn from_proj(text: &str) -> Option<Self> {
        Projection::new(text, 1.0)?;
        let code = match (term(text, "datum"), term(text, "nadgrids")) {
            _ if term(text, "towgs84").is_some() => None,
            (Some("WGS84"), _) | (_, Some("@null")) => Some(datum::WGS84),
            (Some("NAD27"), _) => Some(6267),
            (Some("potsdam"), _) => Some(6314),
            _ => None,
        };
        let stated = |name| Some(format!("+{name}={}", term(text, name)?));
        let stated = stated("towgs84").or(stated("datum")).filter(|_| code.is_none());
        let geographic = matches!(term(text, "proj"), Some("longlat" | "latlong"));
        Some(Self {
            proj: Some(text.to_owned()),
            datum: Datum { code, stated, borrower: None },
            geographic,
            ..UNKNOWN
        })
    }

    fn from_wkt(text: &str, whole: &Node) -> Option<Self> {
        let (root, wkt) = (whole.horizontal()?, Some(text.to_owned()));
        let coded = root.epsg().map(Self::from_epsg);
        if let Some(known) = coded.clone().filter(|known| known.proj.is_some()) {
            return Some(Self { wkt, ..known });
        }
        let mut crs = Self::as_defined(root);
        let epsg = coded.and_then(|coded| coded.epsg).or_else(|| identify::epsg(root, &crs.datum));
        // A shift that the user's own definition states beats the published ones.
        crs.datum.stated = identify::bound_shift(whole).or(crs.datum.stated);
        if crs.datum.stated.is_some() {
            (crs.datum.code, crs.datum.borrower) = (None, None);
        }
        Some(Self { epsg, wkt, ..crs })
    }

    fn as_defined(root: &Node) -> Self {
        let geographic = root.is_geographic();
        let degrees = recipe::degrees_in(root.unit().filter(|_| geographic));
        let (proj, datum) = (recipe::proj_string(root), identify::datum(root));
        Self { proj, datum, geographic, degrees, ..UNKNOWN }
    }

    /// The EPSG code, if the system has one.
    pub fn epsg(&self) -> Option<u32> {
        self.epsg
    }

    /// The definition as WKT, if it is known in that form.
    pub fn wkt(&self) -> Option<&str> {
        self.wkt.as_deref()
    }

    /// The definition as WKT, or else as a code of Esri's or a PROJ string. It is empty if only
    /// an EPSG code is known.
    pub fn definition(&self) -> &str {
        self.wkt().or(self.other_code.as_deref()).or(self.proj.as_deref()).unwrap_or_default()
    }

    /// Whether coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.geographic
    }

    /// Whether the system is known only by a code that the built-in table lacks.
    pub(crate) fn is_opaque(&self) -> bool {
        self.wkt.is_none() && self.proj.is_none()
    }

    /// Whether angles are in another unit than degrees.
    pub(crate) fn is_in_grads(&self) -> bool {
        self.degrees != 1.0
    }

    /// The semi-major axis in metres, and the flattening.
    pub(crate) fn ellipsoid(&self) -> (f64, f64) {
        let axes = self.datum.axes().or_else(|| Some(self.projection()?.axes));
        axes.map_or((6_378_137.0, 1.0 / 298.257_223_563), |(a, b)| (a, 1.0 - b / a))
    }

    pub(super) fn projection(&self) -> Option<Projection> {
        Projection::new(self.proj.as_ref()?, self.degrees)
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        fn same<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
            a.is_some() && a == b
        }
        same(&self.epsg, &other.epsg)
            || same(&self.wkt, &other.wkt)
            || same(&self.other_code, &other.other_code)
            || same(&self.proj, &other.proj)
                && (&self.datum, self.degrees) == (&other.datum, other.degrees)
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.wkt.as_ref().and_then(|wkt| wkt.split('"').nth(1));
        match (self.epsg, &self.other_code) {
            (None, Some(code)) => f.write_str(code),
            (Some(code), _) => write!(f, "EPSG:{code}"),
            _ => write!(f, "{:?}", name.or(self.proj.as_deref()).unwrap_or_default()),
        }
    }
}
