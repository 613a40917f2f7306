//! Writes a GeoTIFF while its tiles are being filled.

use std::fs::File;
use std::io::{BufWriter, Write};

use geodesic_voronoi_gis::internal::{TILE, Tile};
use geodesic_voronoi_gis::{Grid, Monitor, Solution, TableOptions};
use tiff::encoder::{DirectoryEncoder, TiffEncoder, TiffKind, TiffKindBig, TiffKindStandard};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::keys::Keys;
use super::read::Template;
use super::tiles::Sample;
use crate::{Destination, Error, Result, Transform};

/// Offsets of 32 bits reach a little farther than this, which leaves room for the tags.
const MOST_CLASSIC_BYTES: f64 = 4.2e9;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

type Directory<'a, 'b, K> = DirectoryEncoder<'a, &'b mut BufWriter<File>, K>;

/// A compressed, tiled GeoTIFF of one band.
///
/// ```
/// use geodesic_voronoi_gis::{Input, Job, Monitor};
/// use gvd_io::{Destination, GeoTiff, Sample, Template};
///
/// let (folder, monitor) = (tempfile::tempdir()?, &mut Monitor::default());
/// let room = Input::shapes([geo_types::Rect::new((0.0, 0.0), (4.0, 3.0))]);
/// let ground = Job::new(room).prepare(&[], monitor)?;
/// let file = GeoTiff::new(ground.grid(0.5)?.into(), Sample::Site, (&ground, "the grid"), monitor)?;
///
/// let solution = ground.voronoi(Input::points([(1.0, 1.0)]), &Default::default(), monitor)?;
/// let path = folder.path().join("sites.tif");
/// file.write(&solution, &Default::default(), &Destination::new(Some(&path), &[])?, monitor)?;
/// assert_eq!(Template::read(&path, None, "--like-crs")?.grid, ground.grid(0.5)?);
/// # Ok::<(), gvd_io::Error>(())
/// ```
pub struct GeoTiff {
    grid: Grid,
    transform: Transform,
    keys: Option<Keys>,
    sample: Sample,
    unit: Option<&'static str>,
}

impl GeoTiff {
    /// Checks that the template, which messages call `name`, goes with the domain.
    ///
    /// # Errors
    /// If there is no way between their coordinate systems.
    pub fn new(
        Template { grid, keys }: Template,
        sample: Sample,
        (ground, name): (&geodesic_voronoi_gis::Ground, &str),
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let transform = ground.transform_from(&grid, name, monitor)?;
        let crs = grid.crs().or(ground.crs());
        let keys = keys.or_else(|| Keys::of(crs?));
        match crs {
            Some(crs) if keys.is_none() => crate::write::warn_of_unnamed(crs, &mut monitor.notes),
            Some(crs) if grid.crs().is_none() => monitor.notes.note(format_args!(
                "{name} names no coordinate system, and is taken to be in {crs} like the domain"
            )),
            _ => {}
        }
        let unit = ground.unit().filter(|_| sample != Sample::Site);
        Ok(Self { grid, transform, keys, sample, unit })
    }

    /// Fills the pixels and writes them. It heeds the `max_distance` of the options.
    ///
    /// # Errors
    /// If the file cannot be written, or the work is cancelled. No file is changed then.
    pub fn write(
        &self,
        solution: &Solution,
        options: &TableOptions,
        destination: &Destination,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let [across, down] = self.grid.size().map(|side| side.next_multiple_of(TILE) as f64);
        // GDAL would go on showing the statistics and overviews of the file that is replaced.
        destination.write_file(&["aux.xml", "ovr", "msk"], |file| {
            let (mut out, job) = (BufWriter::new(file), (solution, options, monitor));
            match across * down * self.sample.bytes() as f64 > MOST_CLASSIC_BYTES {
                true => self.write_as::<TiffKindBig>(&mut out, job)?,
                false => self.write_as::<TiffKindStandard>(&mut out, job)?,
            }
            Ok(out.flush()?)
        })
    }

    fn write_as<K: TiffKind>(
        &self,
        out: &mut BufWriter<File>,
        (solution, options, monitor): (&Solution, &TableOptions, &mut Monitor),
    ) -> Result<()> {
        let mut encoder = TiffEncoder::<_, K>::new_generic(out).map_err(fault)?;
        let mut directory = encoder.image_directory().map_err(fault)?;
        let empty = self.sample.encode(&Tile { start: [0; 2], columns: 1, pixels: Vec::new() })?;
        let encode = |tile: Tile| match tile.pixels.iter().any(Option::is_some) {
            true => self.sample.encode(&tile),
            false => Ok(empty.clone()),
        };
        let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
        solution.tiles((&self.grid, &self.transform), options, monitor, encode, |tile| {
            let bytes = tile?;
            offsets
                .push(directory.write_data(&bytes[..]).and_then(K::convert_offset).map_err(fault)?);
            lengths.push(bytes.len() as u32);
            Ok(())
        })?;
        // Values and the directory must start on a whole word.
        let end = lengths.iter().fold(0, |end, length| (end + length % 2) % 2);
        directory.write_data(&[0_u8][..end as usize]).map_err(fault)?;
        directory.write_tag(Tag::TileOffsets, K::convert_slice(&offsets)).map_err(fault)?;
        directory.write_tag(Tag::TileByteCounts, &lengths[..]).map_err(fault)?;
        self.describe(&mut directory).and_then(|()| directory.finish()).map_err(fault)
    }

    fn describe<K: TiffKind>(&self, directory: &mut Directory<K>) -> TiffResult<()> {
        let (name, format, predictor, nodata) = match self.sample {
            Sample::Site => ("site", 2, 2, "-1"),
            _ => ("distance", 3, 3, "nan"),
        };
        let [columns, rows] = self.grid.size().map(|side| side as u32);
        directory.write_tag(Tag::ImageWidth, columns)?;
        directory.write_tag(Tag::ImageLength, rows)?;
        for (tag, value) in [
            (Tag::BitsPerSample, 8 * self.sample.bytes() as u16),
            (Tag::Compression, 8),
            (Tag::PhotometricInterpretation, 1),
            (Tag::SamplesPerPixel, 1),
            (Tag::PlanarConfiguration, 1),
            (Tag::Predictor, predictor),
            (Tag::TileWidth, TILE as u16),
            (Tag::TileLength, TILE as u16),
            (Tag::SampleFormat, format),
        ] {
            directory.write_tag(tag, value)?;
        }
        match self.grid.transform() {
            [a, 0.0, c, 0.0, e, f] if a > 0.0 && e < 0.0 => {
                directory.write_tag(Tag::ModelPixelScaleTag, &[a, -e, 0.0][..])?;
                directory.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, c, f, 0.0][..])?;
            }
            [a, b, c, d, e, f] => {
                let matrix = [[a, b, 0.0, c], [d, e, 0.0, f], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
                directory.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
            }
        }
        if let Some(Keys { directory: entries, numbers, text }) = &self.keys {
            directory.write_tag(Tag::GeoKeyDirectoryTag, &entries[..])?;
            if !numbers.is_empty() {
                directory.write_tag(Tag::GeoDoubleParamsTag, &numbers[..])?;
            }
            if !text.is_empty() {
                write_text(directory, Tag::GeoAsciiParamsTag, text)?;
            }
        }
        let item = |name: &str, role: &str, value: &str| {
            format!(r#"<Item name="{name}" sample="0" role="{role}">{value}</Item>"#)
        };
        let unit = self.unit.map(|unit| item("UNITTYPE", "unittype", unit)).unwrap_or_default();
        let items = item("DESCRIPTION", "description", name) + &unit;
        write_text(directory, GDAL_METADATA, &format!("<GDALMetadata>{items}</GDALMetadata>"))?;
        directory.write_tag(Tag::GdalNodata, nodata)
    }
}

/// Text, its closing zero, and what brings that to a whole word.
fn write_text<K: TiffKind>(directory: &mut Directory<K>, tag: Tag, text: &str) -> TiffResult<()> {
    directory.write_tag(tag, text)?;
    directory.write_data(&[0_u8][..(text.len() + 1) % 2]).map(drop)
}

fn fault(error: TiffError) -> Error {
    Error::new(error)
}
