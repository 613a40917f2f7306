//! Zip archives: zipped Shapefiles and other layers, KMZ, and workbooks.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::context::{Candidate, Context};
use super::detect::{Source, extension};
use super::table::Workbook;
use super::{formats, limits};
use crate::{Error, ErrorKind, Result};

const LAYERS: [&str; 11] =
    ["shp", "kml", "gpkg", "fgb", "geojson", "geojsonl", "json", "wkt", "wkb", "csv", "tsv"];
/// These often come as copies of a layer above, so they count only alone or when a layer is named.
const EXTRAS: [&str; 4] = ["gpx", "dxf", "parquet", "geoparquet"];
const SIDECARS: [&str; 3] = ["dbf", "prj", "cpg"];

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
    let damaged =
        |error| Error::new(format!("the archive cannot be read ({error}); pack it again"));
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    // The stated sizes give a quick refusal. Copying checks them.
    let mut left = limits::UNPACKED_BYTES;
    if archive.decompressed_size().is_some_and(|size| size > left.into()) {
        return Err(limits::too_many_bytes());
    }
    let has = |name| archive.index_for_name(name).is_some();
    if has("xl/workbook.bin") {
        return Err(Error::new("it is a binary workbook; save it as .xlsx or CSV"));
    }
    let is_open_document = has("content.xml") && has("mimetype");
    if is_open_document || has("xl/workbook.xml") {
        // A workbook's texts are all held in memory.
        left /= 4;
        for index in 0..archive.len() {
            limits::copy(archive.by_index(index).map_err(damaged)?, &mut io::sink(), &mut left)
                .map_err(|error| match error.kind() {
                    ErrorKind::Limit => limits::past("512 MiB in a workbook", "save it as CSV"),
                    _ => error,
                })?;
        }
        return if is_open_document { Workbook::Ods } else { Workbook::Xlsx }.read(path, context);
    }

    // Members are stored under numbers, so that no name can lead out of the folder.
    let folder = tempfile::tempdir()?;
    let (mut stems, mut members) = (HashMap::new(), Vec::new());
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(member.name_raw()).replace('\\', "/");
        let (ending, stem) = (extension(Path::new(&name)), Path::new(&name).with_extension(""));
        let is_layer = LAYERS.contains(&ending.as_str()) || EXTRAS.contains(&ending.as_str());
        let is_hidden = name.rsplit('/').next().is_some_and(|last| last.starts_with('.'));
        if !is_hidden && (is_layer || SIDECARS.contains(&ending.as_str())) {
            let number = *stems.entry(stem.to_string_lossy().to_lowercase()).or_insert(index);
            let copy = folder.path().join(format!("{number}.{ending}"));
            limits::copy(member, &mut File::create(&copy)?, &mut left)?;
            members.extend(is_layer.then_some((name, copy)));
        }
    }
    let is_extra = |(_, copy): &(_, PathBuf)| EXTRAS.contains(&extension(copy).as_str());
    if context.reader.layer.is_none() && !members.iter().all(is_extra) {
        for (name, _) in members.extract_if(.., |member| is_extra(member)) {
            context.notes.note(format_args!("passed over {name}, since no layer is named"));
        }
    }
    if members.len() > 1000 {
        return Err(limits::past("1,000 layers in an archive", "unpack the one that you need"));
    }
    let stem = |name: &str| Path::new(name).file_stem().unwrap_or_default().display().to_string();
    let mut found = Vec::new();
    for (name, copy) in &members {
        let is_unique = members.iter().filter(|other| stem(&other.0) == stem(name)).count() == 1;
        let name = if is_unique { stem(name) } else { name.clone() };
        match Source::of(copy, context).and_then(|source| formats::layers(source, copy, context)) {
            Ok(layers) => found.extend(layers.into_iter().map(|(inner, layer)| {
                (if inner.is_empty() { name.clone() } else { inner }, layer)
            })),
            Err(error) => found.push((name, Err(error))),
        }
    }
    Ok(found)
}
