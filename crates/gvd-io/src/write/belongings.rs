//! The files that go with a file, and so must be spared with it.

use std::path::{Path, PathBuf};

use super::format::Format;
use super::staging::resolved;

const SHAPEFILE: [&str; 8] = ["shp", "shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx"];

/// Formats that never take a `.prj`. A file with any other ending may be a table or a drawing.
const SELF_CONTAINED: &str =
    "geojson json geojsonl ndjson jsonl gpkg fgb parquet geoparquet kml kmz
    gpx zip xlsx xls ods wkt wkb tif tiff";

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn beside(path: &Path, endings: &[&str]) -> Vec<PathBuf> {
    let spellings = endings.iter().flat_map(|ending| [ending.to_string(), ending.to_uppercase()]);
    spellings.map(|ending| path.with_extension(ending)).collect()
}

pub(super) fn has_shapefile(path: &Path) -> bool {
    beside(path, &["shp"]).iter().any(|path| path.exists())
}

/// An input, and all that bears on how it is read, whether or not those files exist yet.
pub(super) fn of_input(path: &Path) -> Vec<PathBuf> {
    // The shell may have opened a file as standard input.
    let path =
        &if path == Path::new("-") { resolved(Path::new("/dev/stdin")) } else { path.into() };
    let mut files = match ending(path).as_str() {
        "shp" | "shx" | "dbf" => beside(path, &SHAPEFILE),
        "gpkg" => beside(path, &["gpkg-wal", "gpkg-shm", "gpkg-journal"]),
        known if SELF_CONTAINED.split_whitespace().any(|other| other == known) => Vec::new(),
        _ if has_shapefile(path) => beside(path, &["csvt"]),
        _ => beside(path, &["csvt", "prj"]),
    };
    files.push(path.clone());
    files.iter().map(|file| resolved(file)).collect()
}

/// All that writing `path` may replace or remove. Without a format, its ending tells one.
pub(super) fn of_output(path: &Path, format: Option<Format>) -> Vec<PathBuf> {
    let mut files = vec![path.to_owned()];
    files.extend(match format.or_else(|| Format::from_ending(&ending(path))) {
        Some(Format::Shapefile) => beside(path, &SHAPEFILE),
        Some(Format::Csv) if has_shapefile(path) => beside(path, &["csvt"]),
        Some(Format::Csv) => beside(path, &["csvt", "prj"]),
        _ => Vec::new(),
    });
    files.iter().map(|file| resolved(file)).collect()
}
