//! The grid of a GeoTIFF. Its pixels are never read, so any type and compression will do.

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use geodesic_voronoi_gis::Grid;
use tiff::TiffResult;
use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::keys::{Keys, PIXEL_IS_AREA, RASTER_TYPE};
use super::projection;
use super::sidecars::{Auxiliary, world_file};
use crate::read::guarded;
use crate::{Crs, Error, Result};

const CONVERT: &str = "gdal_translate makes a GeoTIFF of most rasters";

/// The grid that a new GeoTIFF is to have. [`GeoTiff`](super::GeoTiff) has an example.
#[derive(Clone, Debug)]
pub struct Template {
    /// Its size, place and coordinate system.
    pub grid: Grid,
    /// The system in the words of the file that it came from.
    pub(super) keys: Option<Keys>,
}

impl From<Grid> for Template {
    fn from(grid: Grid) -> Self {
        Self { grid, keys: None }
    }
}

impl Template {
    /// The grid of the GeoTIFF at `path`. `crs` overrides its system, and `option` is how the user
    /// gives that.
    ///
    /// # Errors
    /// If it is no GeoTIFF, has no place on the map, or has a system that is not understood.
    pub fn read(path: &Path, crs: Option<Option<Crs>>, option: &str) -> Result<Self> {
        let read = || {
            if path.metadata().is_ok_and(|found| !found.is_file()) {
                return Err(Error::new("this is no file; name a GeoTIFF"));
            }
            let file = File::open(path)
                .map_err(|error| Error::new(format!("{error}; check its name and folder")))?;
            let fault =
                |error| Error::new(format!("it is no readable GeoTIFF ({error}); {CONVERT}"));
            let tags = guarded::call(|| Tags::read(BufReader::new(file)).map_err(fault))?;
            let auxiliary = Auxiliary::beside(path)?;
            let stated = auxiliary.transform.or(tags.transform());
            let transform = if stated.is_some() { stated } else { world_file(path)? };
            let transform = transform.ok_or_else(|| {
                Error::new(format!("it holds no origin and pixel size; {CONVERT}, with both"))
            })?;
            let Tags { size, mut keys, .. } = tags;
            keys.set_code(RASTER_TYPE, PIXEL_IS_AREA);
            let advice = &format!("give it with {option}");
            let (crs, keys) = match (crs, auxiliary.system) {
                (Some(crs), _) => (crs, None),
                (None, Some(text)) => (Some(projection::understood(Some(text), advice)?), None),
                (None, None) => {
                    let crs = projection::system(&keys, advice)?;
                    let keys = crs.is_some().then_some(keys);
                    (crs, keys)
                }
            };
            Ok(Self { grid: Grid::new(size, transform, crs)?, keys })
        };
        read().map_err(|error| error.within(path.display()))
    }
}

struct Tags {
    size: [usize; 2],
    scale: Vec<f64>,
    ties: Vec<f64>,
    matrix: Vec<f64>,
    keys: Keys,
}

impl Tags {
    fn read(file: impl Read + Seek) -> TiffResult<Self> {
        let mut decoder = Decoder::new(file)?;
        let (columns, rows) = decoder.dimensions()?;
        let directory = decoder.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
        // A name in a local encoding must not cost the rest, and each key must keep its place.
        let mut text = Vec::new();
        if let Some(entry) = decoder.image_ifd().find_entry(Tag::GeoAsciiParamsTag) {
            text.resize(entry.count().min(1 << 17) as usize, 0);
            decoder.image_ifd().find_tag_bytes(Tag::GeoAsciiParamsTag, &mut text, 0)?;
        }
        let letter = |byte: &u8| if (1..128).contains(byte) { char::from(*byte) } else { '_' };
        let text = text.strip_suffix(&[0]).unwrap_or(&text).iter().map(letter).collect();
        let mut numbers = |tag| decoder.find_tag(tag)?.map_or(Ok(Vec::new()), Value::into_f64_vec);
        Ok(Self {
            size: [columns as usize, rows as usize],
            scale: numbers(Tag::ModelPixelScaleTag)?,
            ties: numbers(Tag::ModelTiepointTag)?,
            matrix: numbers(Tag::ModelTransformationTag)?,
            keys: Keys { directory, numbers: numbers(Tag::GeoDoubleParamsTag)?, text },
        })
    }

    fn transform(&self) -> Option<[f64; 6]> {
        let [a, b, c, d, e, f] = match (&self.scale[..], &self.ties[..], &self.matrix[..]) {
            // As GDAL does, take north to be up whatever the sign.
            (&[wide, high, ..], &[column, row, _, x, y, ..], _) if wide != 0.0 && high != 0.0 => {
                [wide, 0.0, x - column * wide, 0.0, -high.abs(), y + row * high.abs()]
            }
            (.., &[a, b, _, c, d, e, _, f, ..]) => [a, b, c, d, e, f],
            _ => return None,
        };
        // Some files tie the centre of a pixel to the map, and not its corner.
        let half = if self.keys.code(RASTER_TYPE) == Some(2) { 0.5 } else { 0.0 };
        Some([a, b, c - (a * half + b * half), d, e, f - (d * half + e * half)])
    }
}
