//! Writes a layer: whole or not at all, and never over an input.

mod belongings;
mod coordinates;
mod csv;
mod dbase;
mod flatgeobuf;
mod format;
mod geojson;
mod geopackage;
mod header;
mod parquet;
mod projjson;
mod shapefile;
mod staging;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::{Error, Layer, Notes, Result};
pub use format::Format;
pub(crate) use geojson::json_string;
pub(crate) use geopackage::sql_name;
pub(crate) use header::{warn_of_unnamed, wkt1};
use staging::{Sink, Staging};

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
pub struct Destination {
    path: Option<PathBuf>,
    /// The inputs, and the files that belong to them.
    spared: Vec<PathBuf>,
}

impl Destination {
    /// A file, or standard output for `None` and `-`.
    ///
    /// # Errors
    /// If writing would change one of `inputs` or a file that belongs to one, or the folder does
    /// not exist.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let is_file =
            |path: &&Path| ["-", "/dev/stdout"].iter().all(|name| path != &Path::new(name));
        let spared = inputs.iter().flat_map(|input| belongings::of_input(input)).collect();
        let destination = Self { path: path.filter(is_file).map(Path::to_owned), spared };
        let Some(path) = &destination.path else { return Ok(destination) };
        let fault = if path.is_dir() {
            "this is a folder; name a file in it"
        } else if !staging::folder(path).is_dir() {
            "its folder does not exist; create it first"
        } else {
            return destination.spare(None).map(|()| destination);
        };
        Err(Error::new(fault).within(path.display()))
    }

    fn spare(&self, format: Option<Format>) -> Result<()> {
        // A device such as /dev/null is not changed by being written.
        let Some(path) = self.path.as_ref().filter(|path| !staging::is_special(path)) else {
            return Ok(());
        };
        let files = belongings::of_output(path, format);
        // A new Shapefile may share a name with a table, since it then owns the new .prj.
        let is_at_risk =
            |file: &&PathBuf| self.spared.contains(file) && (file.exists() || **file == files[0]);
        let fault = match files.iter().find(is_at_risk) {
            None => return Ok(()),
            Some(file) if *file == files[0] && file.exists() => {
                "this is an input, and would be lost".into()
            }
            Some(file) => {
                let name = file.file_name().unwrap_or_default().display();
                format!("{name} belongs to an input, and would be changed")
            }
        };
        Err(Error::new(fault + "; choose another name").within(path.display()))
    }

    /// Whether this is a file, not standard output.
    pub fn is_file(&self) -> bool {
        self.path.is_some()
    }

    /// Whether writing this may replace the file at `other`, under any name.
    pub fn is(&self, other: &Path) -> bool {
        let files = self.path.as_ref().map(|path| belongings::of_output(path, None));
        files.is_some_and(|files| files.contains(&staging::resolved(other)))
    }

    /// Writes a layer. In a GeoPackage it replaces only the layer of the same name.
    ///
    /// # Errors
    /// If the file cannot be written, or the format cannot hold the layer. No file is changed then.
    pub fn write(&self, layer: &Layer, format: Format, notes: &mut Notes) -> Result<()> {
        self.spare(Some(format))?;
        if let Some(crs) = layer.stated_crs().filter(|crs| !crs.is_geographic())
            && format == Format::GeoJsonLines
            && layer.geometries.iter().any(Option::is_some)
        {
            notes.warn(format_args!(
                "GDAL and QGIS read GeoJSON lines as degrees, but these are in {crs}; \
                 write .geojson, .gpkg or .fgb for them"
            ));
        }
        if let Some(crs) =
            layer.stated_crs().filter(|crs| crs.epsg().is_none() && crs.wkt().is_none())
            && !matches!(format, Format::GeoJson | Format::GeoJsonLines | Format::Parquet)
        {
            warn_of_unnamed(crs, notes);
        }
        let result = match (format, &self.path) {
            (Format::GeoPackage, Some(path)) => {
                geopackage::write(layer, path, notes).map_err(Into::into)
            }
            (Format::Shapefile, Some(path)) => shapefile::write(layer, path, notes),
            (Format::Csv, Some(path)) => csv::write_with_sidecars(layer, path, &self.spared, notes),
            (Format::GeoPackage | Format::Shapefile, None) => {
                Err(Error::new("this format needs a file; name one"))
            }
            (Format::Csv, None) => return self.write_with(|out| csv::write(layer, out)),
            (Format::GeoJson, _) => return self.write_with(|out| geojson::write(layer, out)),
            (Format::GeoJsonLines, _) => {
                return self.write_with(|out| geojson::write_lines(layer, out));
            }
            (Format::FlatGeobuf, _) => return self.write_with(|out| flatgeobuf::write(layer, out)),
            (Format::Parquet, _) => {
                return self.write_with(|out| parquet::write(layer, out, notes));
            }
            (Format::Wkt, _) => return self.write_with(|out| coordinates::write_wkt(layer, out)),
        };
        result.map_err(|error| self.blame(error))
    }

    /// Writes whatever `fill` does. A file appears under its name only once it is whole.
    ///
    /// # Errors
    /// If `fill` fails or the file cannot be written. A reader that closes the pipe is no error.
    pub fn write_with(&self, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<()> {
        let result = match &self.path {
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

    /// The same for a format that seeks. Files named like it with one of `stale` added are removed.
    pub(crate) fn write_file(
        &self,
        stale: &[&str],
        fill: impl FnOnce(File) -> Result<()>,
    ) -> Result<()> {
        let write = || {
            let path = self.path.as_ref().filter(|path| !staging::is_special(path));
            let path = path.ok_or_else(|| Error::new("this format needs a file; name one"))?;
            let mut staging = Staging::default();
            fill(File::create(staging.reserve(path)?)?)?;
            for ending in stale {
                let mut name = path.clone().into_os_string();
                name.push(format!(".{ending}"));
                if !self.spared.contains(&staging::resolved(name.as_ref())) {
                    staging.remove(name.into());
                }
            }
            Ok(staging.commit()?)
        };
        write().map_err(|error| self.blame(error))
    }

    fn blame(&self, error: Error) -> Error {
        let name =
            self.path.as_ref().map_or("standard output".into(), |path| path.to_string_lossy());
        error.within(format_args!("cannot write {name}"))
    }
}
