//! GeoTIFF's keys: a small directory of its own, in which a file states its coordinate system.

use crate::Crs;
use crate::write::wkt1;

pub(super) const MODEL: u16 = 1024;
pub(super) const RASTER_TYPE: u16 = 1025;
pub(super) const GEOGRAPHIC: u16 = 2048;
pub(super) const PROJECTED: u16 = 3072;
pub(super) const PROJECTED_CITATION: u16 = 3073;
pub(super) const USER_DEFINED: u16 = 32767;
pub(super) const PIXEL_IS_AREA: u16 = 1;

/// What GDAL and ArcGIS put before a system that they give as WKT.
pub(super) const WKT_FOLLOWS: &str = "ESRI PE String = ";

/// The tags that hold the values which are too long for an entry.
const IN_NUMBERS: u16 = 34736;
const IN_TEXT: u16 = 34737;

#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    /// A header, and then for each key its name, the tag that holds its value, the length, and the
    /// value or where it starts.
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

impl Keys {
    /// `None` for a system that has neither an EPSG code nor WKT.
    pub fn of(crs: &Crs) -> Option<Self> {
        let (mut text, area) = (String::new(), [RASTER_TYPE, 0, 1, PIXEL_IS_AREA]);
        let code = crs.epsg().and_then(|code| u16::try_from(code).ok());
        let entries = match code.filter(|&code| code < USER_DEFINED) {
            Some(code) if crs.is_geographic() => [[MODEL, 0, 1, 2], area, [GEOGRAPHIC, 0, 1, code]],
            Some(code) => [[MODEL, 0, 1, 1], area, [PROJECTED, 0, 1, code]],
            None => {
                let plain = |letter: char| letter.is_ascii() && !matches!(letter, '|' | '\0');
                text = format!("{WKT_FOLLOWS}{}|", wkt1(crs)?.replace(|c| !plain(c), "_"));
                let length = text.len().try_into().ok()?;
                [[MODEL, 0, 1, USER_DEFINED], area, [PROJECTED_CITATION, IN_TEXT, length, 0]]
            }
        };
        let directory = [[1, 1, 0, 3]].into_iter().chain(entries).flatten().collect();
        Some(Self { directory, numbers: Vec::new(), text })
    }

    fn entry(&self, key: u16, tag: u16) -> Option<(usize, u16)> {
        let mut entries = self.directory.chunks_exact(4).skip(1);
        entries.find(|entry| entry[..2] == [key, tag]).map(|entry| (entry[2].into(), entry[3]))
    }

    pub fn code(&self, key: u16) -> Option<u16> {
        Some(self.entry(key, 0)?.1)
    }

    /// The code of a key, if it is one of EPSG's.
    pub fn epsg(&self, key: u16) -> Option<u32> {
        self.code(key).filter(|code| (1..USER_DEFINED).contains(code)).map(u32::from)
    }

    pub fn number(&self, key: u16) -> Option<f64> {
        self.numbers.get(usize::from(self.entry(key, IN_NUMBERS)?.1)).copied()
    }

    /// All the numbers of a key.
    pub fn list(&self, key: u16) -> Option<&[f64]> {
        let (length, start) = self.entry(key, IN_NUMBERS)?;
        self.numbers.get(start.into()..)?.get(..length)
    }

    pub fn words(&self, key: u16) -> Option<&str> {
        let (length, start) = self.entry(key, IN_TEXT)?;
        Some(self.text.get(start.into()..)?.get(..length)?.trim_end_matches('|'))
    }

    pub fn set_code(&mut self, key: u16, code: u16) {
        let entries = self.directory.chunks_exact_mut(4).skip(1);
        entries.filter(|entry| entry[..2] == [key, 0]).for_each(|entry| entry[3] = code);
    }
}
