//! Writes a layer: whole or not at all, and never over an input.

mod coordinates;
mod csv;
mod dbase;
mod flatgeobuf;
mod geojson;
mod geopackage;
mod shapefile;
mod staging;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use geo_types::Geometry;

use crate::layer::Names;
use crate::shape::Extent;
use crate::{Column, Crs, Error, Layer, Notes, Result};
pub(crate) use geojson::json_string;
pub(crate) use geopackage::sql_name;
use staging::Staging;

/// A format that layers are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A feature collection.
    GeoJson,
    /// One GeoJSON feature on each line.
    GeoJsonLines,
    /// One layer of a GeoPackage, which may have others.
    GeoPackage,
    /// FlatGeobuf without an index, so that features keep their order.
    FlatGeobuf,
    /// A Shapefile and its sidecars.
    Shapefile,
    /// CSV, with any geometry in a last column `WKT`.
    Csv,
    /// One geometry on each line, without attributes.
    Wkt,
}

impl Format {
    /// The format that a file name's ending stands for, given without its dot.
    pub fn from_ending(ending: &str) -> Option<Self> {
        Some(match ending.to_ascii_lowercase().as_str() {
            "geojson" | "json" => Self::GeoJson,
            "geojsonl" | "ndjson" | "jsonl" => Self::GeoJsonLines,
            "gpkg" => Self::GeoPackage,
            "fgb" => Self::FlatGeobuf,
            "shp" => Self::Shapefile,
            "csv" => Self::Csv,
            "wkt" => Self::Wkt,
            _ => return None,
        })
    }
}

/// A file or standard output.
///
/// ```
/// use gvd_io::{Destination, Format, Layer, Notes};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("spot.wkt");
/// let mut layer = Layer::new("spot", None);
/// layer.geometries.push(Some(geo_types::Point::new(0.1, 2.0).into()));
/// Destination::new(Some(&path), &[])?.write(&layer, Format::Wkt, &mut Notes::default())?;
/// assert_eq!(std::fs::read_to_string(&path)?, "POINT (0.1 2.0)\n");
/// assert!(Destination::new(Some(&path), &[&path]).is_err());
/// # Ok::<(), gvd_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Destination(Option<PathBuf>);

impl Destination {
    /// A file, or standard output for `None` and `-`.
    ///
    /// # Errors
    /// If the file is one of `inputs`, or its folder does not exist.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let is_file =
            |path: &&Path| ["-", "/dev/stdout"].iter().all(|name| path != &Path::new(name));
        let destination = Self(path.filter(is_file).map(Path::to_owned));
        let Some(path) = &destination.0 else { return Ok(destination) };
        let fault = if inputs.iter().any(|input| destination.is(input)) {
            "this is an input, and would be lost; choose another name"
        } else if path.is_dir() {
            "this is a folder; name a file in it"
        } else if !staging::folder(path).is_dir() {
            "its folder does not exist; create it first"
        } else {
            return Ok(destination);
        };
        Err(Error::new(fault).within(path.display()))
    }

    /// Whether this is a file, not standard output.
    pub fn is_file(&self) -> bool {
        self.0.is_some()
    }

    /// Whether this is the file at `other`, under any name, or part of the same Shapefile.
    pub fn is(&self, other: &Path) -> bool {
        let identity = |path: &Path| {
            let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
            let is_part = ["shp", "shx", "dbf", "prj", "cpg"].iter().any(|part| ending == *part);
            let whole = staging::resolved(path);
            (if is_part { whole.with_extension("") } else { whole }, is_part)
        };
        self.0.as_deref().is_some_and(|path| identity(path) == identity(other))
    }

    /// Writes a layer. In a GeoPackage it replaces only the layer of the same name.
    ///
    /// # Errors
    /// If the file cannot be written, or the format cannot hold the layer. No file is changed then.
    pub fn write(&self, layer: &Layer, format: Format, notes: &mut Notes) -> Result<()> {
        if let Some(crs) =
            layer.stated_crs().filter(|crs| crs.epsg().is_none() && crs.wkt().is_none())
            && !matches!(format, Format::GeoJson | Format::GeoJsonLines)
        {
            notes
                .warn(format_args!("the output cannot name {crs}; give it as an EPSG code or WKT"));
        }
        let result = match (format, &self.0) {
            (Format::GeoPackage, Some(path)) => Ok(geopackage::write(layer, path, notes)?),
            (Format::Shapefile, Some(path)) => shapefile::write(layer, path, notes),
            (Format::Csv, Some(path)) => csv::write_with_sidecars(layer, path, notes),
            (Format::GeoPackage | Format::Shapefile, None) => {
                Err(Error::new("this format needs a file; name one"))
            }
            (Format::Csv, None) => return self.write_with(|out| csv::write(layer, out)),
            (Format::GeoJson, _) => return self.write_with(|out| geojson::write(layer, out)),
            (Format::GeoJsonLines, _) => {
                return self.write_with(|out| geojson::write_lines(layer, out));
            }
            (Format::FlatGeobuf, _) => return self.write_with(|out| flatgeobuf::write(layer, out)),
            (Format::Wkt, _) => return self.write_with(|out| coordinates::write_wkt(layer, out)),
        };
        result.map_err(|error| self.blame(error))
    }

    /// Writes whatever `fill` does. A file appears under its name only once it is whole.
    ///
    /// # Errors
    /// If `fill` fails or the file cannot be written. A reader that closes the pipe is no error.
    pub fn write_with(&self, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<()> {
        let result = match &self.0 {
            Some(path) => {
                let mut staging = Staging::default();
                staging.add(path, fill).and_then(|()| staging.commit())
            }
            None => staging::fill(Box::new(io::stdout().lock()), fill),
        };
        match result {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(self.blame(error.into()))
            }
            _ => Ok(()),
        }
    }

    fn blame(&self, error: Error) -> Error {
        let name = self.0.as_ref().map_or("standard output".into(), |path| path.to_string_lossy());
        error.within(format_args!("cannot write {name}"))
    }
}

type Sink = BufWriter<Box<dyn Write>>;

/// The one geometry type of a layer, as WKB numbers it: the multi-type if any feature needs it.
fn common_type(layer: &Layer) -> Option<u8> {
    layer.geometries.iter().flatten().map(coordinates::wkb_type).max()
}

/// Column names that differ by more than case and have at most `longest` bytes, with a note for
/// each that had to change.
fn distinct_names(
    layer: &Layer,
    names: &mut Names,
    longest: usize,
    notes: &mut Notes,
) -> Vec<String> {
    let claim = |column: &Column| {
        let name =
            names.claim(if column.name.is_empty() { "field" } else { &column.name }, longest);
        if name != column.name {
            notes.note(format_args!("the field {:?} is written as {name:?}", column.name));
        }
        name
    };
    layer.columns.iter().map(claim).collect()
}

/// The first version of WKT where it is known, since older programs read no other.
fn wkt1(crs: &Crs) -> Option<String> {
    let is_second = crs.wkt().is_some_and(|wkt| wkt.contains("CRS["));
    let listed = crs.epsg().filter(|_| is_second).map(Crs::from_epsg);
    listed.as_ref().and_then(Crs::wkt).or(crs.wkt()).map(str::to_owned)
}

fn bounds<'a>(geometries: impl IntoIterator<Item = &'a Geometry>) -> Option<[f64; 4]> {
    let Extent { low, high } = Extent::around(geometries);
    (low.x <= high.x).then_some([low.x, low.y, high.x, high.y])
}
