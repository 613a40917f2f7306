//! One layer of a GeoPackage. An existing file keeps its others.

use std::fs::File;
use std::io;
use std::path::Path;

use geo_types::Geometry;
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, OptionalExtension, params, params_from_iter};

use super::coordinates::{self, TYPE_NAMES, bounds, common_type};
use super::header::{distinct_names, wkt1};
use super::staging::Staging;
use crate::layer::{Kind, Names};
use crate::sqlite::Result;
use crate::{Crs, Error, Layer, Notes, Value};

/// The tables that the standard requires, version 1.3.
const SCHEMA: &str = "
CREATE TABLE IF NOT EXISTS gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE IF NOT EXISTS gpkg_contents (
  table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
  description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
  srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (
  table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
  z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));";

pub(crate) fn sql_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub(super) fn write(layer: &Layer, path: &Path, notes: &mut Notes) -> Result<()> {
    if ["gpkg_", "rtree_", "sqlite_"]
        .iter()
        .any(|start| layer.name.to_lowercase().starts_with(start))
    {
        return Err(
            Error::new(format!("the name {:?} is reserved; choose another", layer.name)).into()
        );
    }
    let mut staging = Staging::default();
    if !path.metadata().is_ok_and(|found| found.len() > 0) {
        edit(scratch(staging.reserve(path)?)?, false, layer, notes)?;
        return Ok(staging.commit()?);
    }
    // A transaction that is cut off leaves a file that only a writer can open, so a copy is edited.
    // With a write-ahead log that cannot happen, and a copy would miss what is still in the log.
    let Some(mut original) = Locked::open(path)? else {
        return edit(Connection::open(std::path::absolute(path)?)?, true, layer, notes);
    };
    let copy = staging.reserve(path)?;
    io::copy(&mut original.file, &mut File::create(copy)?)?;
    edit(scratch(copy)?, true, layer, notes)?;
    // Windows does not replace a file that is open.
    let _held = cfg!(unix).then_some(original);
    Ok(staging.commit()?)
}

/// A database that no other program can change.
struct Locked {
    _connection: Connection,
    /// Closing any handle of a file gives up the locks on it, so this one lives as long.
    file: File,
}

impl Locked {
    /// `None` if the database has a write-ahead log.
    fn open(path: &Path) -> Result<Option<Self>> {
        loop {
            let file = File::open(path)?;
            let connection = Connection::open(std::path::absolute(path)?)?;
            let mode: String =
                connection.pragma_query_value(None, "journal_mode", |row| row.get(0))?;
            if mode == "wal" {
                return Ok(None);
            }
            connection.execute_batch("BEGIN IMMEDIATE")?;
            // Another run may have replaced the file while this one waited.
            let (held, named) = (file.metadata()?, path.metadata()?);
            if (held.len(), held.modified()?) == (named.len(), named.modified()?) {
                return Ok(Some(Self { _connection: connection, file }));
            }
        }
    }
}

/// Opens a file that is thrown away if anything fails, and so needs no journal beside it.
fn scratch(path: &Path) -> Result<Connection> {
    let database = Connection::open(std::path::absolute(path)?)?;
    database.pragma_update(None, "journal_mode", "MEMORY")?;
    Ok(database)
}

fn edit(mut database: Connection, exists: bool, layer: &Layer, notes: &mut Notes) -> Result<()> {
    if exists {
        database.prepare("SELECT 1 FROM gpkg_contents")?;
    } else {
        database
            .execute_batch("PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10300")?;
    }
    let transaction = database.transaction()?;
    transaction.execute_batch(SCHEMA)?;
    if !exists {
        add_system(&transaction, "Undefined Cartesian SRS", -1, None, "undefined")?;
        add_system(&transaction, "Undefined geographic SRS", 0, None, "undefined")?;
        system_id(&transaction, &Crs::wgs84())?;
    }
    remove(&transaction, &layer.name, notes)?;
    add(&transaction, layer, notes)?;
    Ok(transaction.commit()?)
}

fn remove(database: &Connection, name: &str, notes: &mut Notes) -> Result<()> {
    let query = "SELECT data_type FROM gpkg_contents WHERE table_name = ? COLLATE NOCASE";
    match database.query_row(query, [name], |row| row.get::<_, String>(0)).optional()?.as_deref() {
        None => return Ok(()),
        Some("features" | "attributes") => notes.note(format_args!("replacing the layer {name:?}")),
        Some(_) => {
            return Err(Error::new(format!(
                "{name:?} is a raster in it; choose another layer name"
            ))
            .into());
        }
    }
    let query = "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE";
    if let Some(column) =
        database.query_row(query, [name], |row| row.get::<_, String>(0)).optional()?
    {
        let index = sql_name(&format!("rtree_{name}_{column}"));
        database.execute(&format!("DROP TABLE IF EXISTS {index}"), [])?;
    }
    database.execute(&format!("DROP TABLE IF EXISTS {}", sql_name(name)), [])?;
    let registers = [
        "extensions",
        "ogr_contents",
        "data_columns",
        "metadata_reference",
        "geometry_columns",
        "contents",
    ];
    for register in registers.map(|register| format!("gpkg_{register}")) {
        if database.table_exists(None, register.as_str())? {
            database.execute(
                &format!("DELETE FROM {register} WHERE table_name = ? COLLATE NOCASE"),
                [name],
            )?;
        }
    }
    Ok(())
}

fn add(database: &Connection, layer: &Layer, notes: &mut Notes) -> Result<()> {
    let srs = layer.stated_crs().map_or(Ok(-1), |crs| system_id(database, crs))?;
    let mut names = Names::default();
    let fields = distinct_names(layer, &mut names, usize::MAX, notes);
    let [key, shape] = ["fid", "geom"].map(|name| names.claim(name, usize::MAX));
    let kinds: Vec<_> = layer.columns.iter().map(|column| column.kind()).collect();
    let has_geometry = layer.has_geometry();
    let code = common_type(layer).unwrap_or(0);
    let type_name = TYPE_NAMES[usize::from(code)].to_uppercase();

    let mut columns = vec![format!("{key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL")];
    columns.extend(has_geometry.then(|| format!("{shape} {type_name}")));
    columns.extend(
        fields
            .iter()
            .zip(&kinds)
            .map(|(name, &kind)| format!("{} {}", sql_name(name), sql_type(kind))),
    );
    let table = sql_name(&layer.name);
    database.execute(&format!("CREATE TABLE {table} ({})", columns.join(", ")), [])?;
    let extent = bounds(layer.geometries.iter().flatten());
    let [west, south, east, north] = [0, 1, 2, 3].map(|side| extent.map(|extent| extent[side]));
    // The time is fixed, so that the same input gives the same bytes.
    database.execute(
        "INSERT INTO gpkg_contents (table_name, identifier, data_type, last_change, min_x, min_y, max_x, max_y, srs_id)
         VALUES (?1, ?1, ?2, '2000-01-01T00:00:00.000Z', ?3, ?4, ?5, ?6, ?7)",
        params![layer.name, if has_geometry { "features" } else { "attributes" }, west, south, east, north, srs],
    )?;
    if has_geometry {
        let row = params![layer.name, shape, type_name, srs];
        database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", row)?;
    }

    let marks = ", ?".repeat(columns.len() - 1);
    let mut insert = database.prepare(&format!("INSERT INTO {table} VALUES (NULL{marks})"))?;
    for feature in 0..layer.len() {
        let blob = layer.geometry(feature).map(|shape| pack(shape, srs, code > 3)).transpose()?;
        let values =
            layer.columns.iter().zip(&kinds).map(|(c, &kind)| sql_value(&c.values[feature], kind));
        insert.execute(params_from_iter(
            has_geometry.then(|| blob.into()).into_iter().chain(values),
        ))?;
    }
    Ok(())
}

/// The row for a coordinate system, which is added if the file has none.
fn system_id(database: &Connection, crs: &Crs) -> Result<i32> {
    let wkt = wkt1(crs);
    if crs.epsg().is_none() && wkt.is_none() {
        return Ok(-1);
    }
    let query = "SELECT srs_id FROM gpkg_spatial_ref_sys
                 WHERE (upper(organization) = 'EPSG' AND organization_coordsys_id = ?) OR definition = ?";
    if let Some(id) =
        database.query_row(query, params![crs.epsg(), wkt], |row| row.get(0)).optional()?
    {
        return Ok(id);
    }
    let query = "SELECT iif(?1 IS NULL OR max(srs_id = ?1), max(max(srs_id), 99999) + 1, ?1) FROM gpkg_spatial_ref_sys";
    let id = database.query_row(query, [crs.epsg()], |row| row.get(0))?;
    let wkt = wkt.as_deref().unwrap_or("undefined");
    add_system(database, wkt.split('"').nth(1).unwrap_or(wkt), id, crs.epsg(), wkt)?;
    Ok(id)
}

fn add_system(
    database: &Connection,
    name: &str,
    id: i32,
    epsg: Option<u32>,
    wkt: &str,
) -> Result<()> {
    let (authority, code) = epsg.map_or(("NONE", i64::from(id)), |code| ("EPSG", code.into()));
    // A file with the extension for newer WKT has one more column that must be filled.
    let extended = database.column_exists(None, "gpkg_spatial_ref_sys", "definition_12_063")?;
    let (column, value) =
        if extended { (", definition_12_063", ", 'undefined'") } else { ("", "") };
    let insert = format!(
        "INSERT INTO gpkg_spatial_ref_sys
         (srs_name, srs_id, organization, organization_coordsys_id, definition{column})
         VALUES (?, ?, ?, ?, ?{value})"
    );
    database.execute(&insert, params![name, id, authority, code, wkt])?;
    Ok(())
}

/// A little-endian header with an envelope, then WKB.
fn pack(geometry: &Geometry, srs: i32, multi: bool) -> Result<Vec<u8>> {
    let [west, south, east, north] = bounds([geometry]).unwrap_or_default();
    let mut blob = [*b"GP\0\x03", srs.to_le_bytes()].concat();
    blob.extend([west, east, south, north].map(f64::to_le_bytes).concat());
    coordinates::wkb(&mut blob, geometry, multi)?;
    Ok(blob)
}

fn sql_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "BOOLEAN",
        Kind::Int32 => "MEDIUMINT",
        Kind::Int => "INTEGER",
        Kind::Real => "REAL",
        Kind::Text | Kind::Json => "TEXT",
        Kind::Date => "DATE",
        Kind::DateTime => "DATETIME",
        Kind::Bytes => "BLOB",
    }
}

fn sql_value(value: &Value, kind: Kind) -> Sql {
    match (value, kind) {
        (Value::Null, _) => Sql::Null,
        (Value::Bool(flag), Kind::Bool) => (*flag).into(),
        (Value::Int(number), Kind::Int | Kind::Int32) => Sql::Integer(*number),
        (Value::Bytes(bytes), Kind::Bytes) => Sql::Blob(bytes.to_vec()),
        (_, Kind::Real) => value.number().into(),
        _ => Sql::Text(value.text().into_owned()),
    }
}
