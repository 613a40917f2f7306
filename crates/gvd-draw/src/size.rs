//! How large a still picture is.

use std::str::FromStr;

use geodesic_voronoi_gis::{Error, Result};

/// In millimetres, upright.
const PAPERS: [(&str, [f64; 2]); 9] = [
    ("a0", [841.0, 1189.0]),
    ("a1", [594.0, 841.0]),
    ("a2", [420.0, 594.0]),
    ("a3", [297.0, 420.0]),
    ("a4", [210.0, 297.0]),
    ("a5", [148.0, 210.0]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];

/// A picture is laid out in points of its own. So many of them to a millimetre print names at 8 pt.
const POINTS_PER_MM: f64 = 4.6;

/// A picture in pixels is laid out as if it were this wide and high, or smaller.
const USUAL: [f64; 2] = [760.0, 640.0];

/// The size of a still picture: by default 1000 pixels wide, or 2000 as PNG.
///
/// ```
/// for text in ["1600", "1600x900", "160mm", "160x90mm", "a4", "letter-landscape"] {
///     assert!(text.parse::<gvd_draw::Size>().is_ok());
/// }
/// assert!("20x20".parse::<gvd_draw::Size>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    width: f64,
    /// Without one, it follows from the shape.
    height: Option<f64>,
    is_in_mm: bool,
    /// Whether it is a sheet of paper, which has a border that printers leave blank.
    is_paper: bool,
    /// Whether the sheet turns to suit the shape.
    turns: bool,
}

/// A size in the picture's own points.
#[derive(Clone, Copy)]
pub(crate) struct Sheet {
    pub width: f64,
    pub height: Option<f64>,
    pub border: f64,
    /// Pixels or millimetres to a point.
    pub zoom: f64,
    pub is_in_mm: bool,
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_lowercase();
        Self::paper(&lower).or_else(|| Self::measured(&lower)).ok_or_else(|| {
            Error::new(format!(
                "{text:?} is no size; give 300 to 12000 pixels as 1600 or 1600x900, 60 to 1200 mm \
                 as 160mm or 160x90mm, or one of {}, which may end in -portrait or -landscape",
                PAPERS.map(|paper| paper.0).join(", ")
            ))
        })
    }
}

impl Size {
    pub(crate) fn pixels(width: f64) -> Self {
        Self { width, height: None, is_in_mm: false, is_paper: false, turns: false }
    }

    fn paper(text: &str) -> Option<Self> {
        let (name, way) = text.split_once(['-', ' ']).unwrap_or((text, ""));
        let [short, long] = PAPERS.iter().find(|paper| paper.0 == name)?.1;
        let [width, height] = match way {
            "" | "portrait" => [short, long],
            "landscape" => [long, short],
            _ => return None,
        };
        let (height, turns) = (Some(height), way.is_empty());
        Some(Self { width, height, is_in_mm: true, is_paper: true, turns })
    }

    fn measured(text: &str) -> Option<Self> {
        let is_in_mm = text.ends_with("mm");
        let allowed = if is_in_mm { 60.0..=1200.0 } else { 300.0..=12000.0 };
        let side = |text: &str| text.trim().parse().ok().filter(|side| allowed.contains(side));
        let text = text.strip_suffix(if is_in_mm { "mm" } else { "px" }).unwrap_or(text);
        let (width, height) = match text.split_once(['x', '×']) {
            Some((width, height)) => (side(width)?, Some(side(height)?)),
            None => (side(text)?, None),
        };
        Some(Self { height, is_in_mm, ..Self::pixels(width) })
    }

    pub(crate) fn sheet(self, is_wide: bool) -> Sheet {
        let (width, height) = match self.height {
            Some(height) if self.turns && is_wide => (height, Some(self.width)),
            height => (self.width, height),
        };
        let zoom = match height {
            _ if self.is_in_mm => 1.0 / POINTS_PER_MM,
            Some(height) => (width / USUAL[0] * height / USUAL[1])
                .sqrt()
                .min(width.min(height) / 300.0)
                .max(1.0),
            None => (width / USUAL[0]).max(1.0),
        };
        let border = if self.is_paper { 10.0 * POINTS_PER_MM } else { 14.0 };
        let (width, height) = (width / zoom, height.map(|height| height / zoom));
        Sheet { width, height, border, zoom, is_in_mm: self.is_in_mm }
    }
}
