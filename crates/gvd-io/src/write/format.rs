//! The formats that can be written.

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
    /// GeoParquet, or plain Parquet for a table without geometry.
    Parquet,
}

impl Format {
    /// The format that a file name's ending stands for, given without its dot.
    pub fn from_ending(ending: &str) -> Option<Self> {
        Some(match ending.to_ascii_lowercase().as_str() {
            "geojson" | "json" => Self::GeoJson,
            "geojsonl" | "ndjson" | "jsonl" => Self::GeoJsonLines,
            "gpkg" => Self::GeoPackage,
            "fgb" => Self::FlatGeobuf,
            "parquet" | "geoparquet" => Self::Parquet,
            "shp" => Self::Shapefile,
            "csv" => Self::Csv,
            "wkt" => Self::Wkt,
            _ => return None,
        })
    }
}
