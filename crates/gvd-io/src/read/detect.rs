//! Tells a file's format: by its first bytes where they decide, and by its name otherwise.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::context::Context;
use super::text::Text;
use super::{dxf, shapefile, wkb, wkt, xml};
use crate::{Error, Result};

pub(super) enum Source {
    Zip,
    Xls,
    GeoPackage,
    FlatGeobuf,
    Parquet,
    /// Without a text if it is binary.
    Dxf(Option<Text>),
    Shapefile(PathBuf),
    Wkb,
    Hex(Text),
    GeoJson(Text),
    Kml(Text),
    Gpx(Text),
    Wkt(Text),
    Table(Text),
}

pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Source {
    pub fn of(path: &Path, context: &mut Context) -> Result<Self> {
        let mut start = Vec::new();
        File::open(path)?.take(32).read_to_end(&mut start)?;
        let extension = extension(path);
        let damaged =
            || Error::new(format!("it is no .{extension} file, or is damaged; export it again"));
        match (start.as_slice(), extension.as_str()) {
            ([], _) => Err(Error::new("the file is empty; export it again")),
            ([b'P', b'K', 3 | 5, 4 | 6, ..], _) => Ok(Self::Zip),
            _ if start.starts_with(b"SQLite format 3\0") => Ok(Self::GeoPackage),
            _ if start.starts_with(dxf::SENTINEL) => Ok(Self::Dxf(None)),
            // A table may start with the same letters, but not with a control character next.
            ([b'P', b'A', b'R', b'1', 0x15 | 0x19, ..], _) | (_, "parquet" | "geoparquet") => {
                Ok(Self::Parquet)
            }
            ([b'A', b'C', b'1', _, _, _, 0, ..], _) => {
                Err(Error::new("it is a DWG drawing; save it as DXF"))
            }
            ([b'f', b'g', b'b', 0..=3, ..], _) => Ok(Self::FlatGeobuf),
            (_, "dbf" | "shx") => {
                let missing =
                    || Error::new("its .shp file is missing; keep a Shapefile's files together");
                shapefile::sibling(path, "shp").map(Self::Shapefile).ok_or_else(missing)
            }
            ([0, 0, 0x27, 0x0a, ..], _) => Ok(Self::Shapefile(path.to_owned())),
            ([0x1f, 0x8b, ..], _) => Err(Error::new("it is compressed with gzip; unpack it first")),
            ([0xd0, 0xcf, 0x11, 0xe0, ..], _) => Ok(Self::Xls),
            (
                [0, 0 | 0x20 | 0x40 | 0x60 | 0x80 | 0xa0 | 0xc0 | 0xe0, 0, 0..=11, ..]
                | [1, _, _, 0, ..],
                _,
            ) => Ok(Self::Wkb),
            (_, "zip" | "kmz" | "xlsx" | "ods" | "gpkg" | "fgb" | "shp") => Err(damaged()),
            _ => Self::of_text(Text::new(path, context)?, &extension),
        }
    }

    fn of_text(text: Text, extension: &str) -> Result<Self> {
        let head = text.head()?;
        let mut lines = head.lines().map(|line| line.trim_matches(['\x1e', ' ', '\t', '\r']));
        let first = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
        if head.contains('\0') {
            let formats = "GeoJSON, GeoPackage, GeoParquet, a Shapefile, DXF, WKT, CSV or .xlsx";
            return Err(Error::new(format!(
                "it holds NUL bytes, so it is no text, nor a known format; save it as {formats}"
            )));
        }
        Ok(match extension {
            "csv" | "tsv" | "tab" => Self::Table(text),
            _ if extension == "dxf" || dxf::starts(&head) => Self::Dxf(Some(text)),
            _ if first.starts_with(['{', '[']) => Self::GeoJson(text),
            _ if first.starts_with('<') => match xml::root(&head).as_deref() {
                Some("gpx") => Self::Gpx(text),
                _ => Self::Kml(text),
            },
            _ if wkt::starts(first) => Self::Wkt(text),
            _ if wkb::is_hex(first) || extension == "wkb" => Self::Hex(text),
            "wkt" | "ewkt" => Self::Wkt(text),
            "json" | "geojson" | "geojsonl" | "geojsons" | "ndjson" | "jsonl" => {
                Self::GeoJson(text)
            }
            _ => Self::Table(text),
        })
    }
}
