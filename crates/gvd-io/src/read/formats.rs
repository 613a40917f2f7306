//! Hands a file to the reader of its format.

use std::path::Path;

use super::context::{Candidate, Context};
use super::detect::Source;
use super::{dxf, flatgeobuf, geojson, geopackage, gpx, kml, parquet, shapefile, table, wkb, wkt};
use crate::{Error, Result};

/// Of a file by itself, or of one that has come out of an archive.
pub(super) fn layers(source: Source, path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
    let layer = match source {
        Source::Zip => return Err(Error::new("it is another archive; unpack it")),
        Source::Xls => return table::Workbook::Xls.read(path, context),
        Source::GeoPackage => return Ok(geopackage::read(path, context)?),
        Source::Kml(text) => return kml::read(text.open()?, context),
        Source::Gpx(text) => return gpx::read(text.open()?, context),
        Source::Dxf(text) => return dxf::read(path, text, context),
        Source::Parquet => parquet::read(path, context),
        Source::Shapefile(path) => shapefile::read(&path, context),
        Source::FlatGeobuf => flatgeobuf::read(path, context),
        Source::Wkb => wkb::read(path, context),
        Source::Hex(text) => wkb::read_hex(text.open()?, context),
        Source::GeoJson(text) => geojson::read(text.open()?, context),
        Source::Wkt(text) => wkt::read(text.open()?, context),
        Source::Table(text) => table::read_delimited(&text, context),
    };
    Ok(vec![(String::new(), layer)])
}
