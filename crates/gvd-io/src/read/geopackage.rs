//! GeoPackage: each table of features is a layer.

use std::path::Path;

use geo_types::Geometry;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, OptionalExtension};

use super::bytes::{Bytes, cut_off};
use super::content::{Content, Kinds};
use super::context::{Candidate, Context};
use super::limits::Budget;
use super::{limits, sites, system, wkb};
use crate::layer::Kind;
use crate::sqlite::Result;
use crate::write::sql_name;
use crate::{Column, Crs, Error, Layer, Notes, Value};

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
    let database =
        Connection::open_with_flags(std::path::absolute(path)?, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    database.pragma_update(None, "trusted_schema", false)?;
    let mut tables = database.prepare(
        "SELECT table_name, column_name, upper(geometry_type_name), srs_id
         FROM gpkg_geometry_columns ORDER BY table_name",
    )?;
    let tables = tables.query_map([], |row| <(String, String, String, i64)>::try_from(row))?;
    let mut tables = tables.collect::<rusqlite::Result<Vec<_>>>()?;
    let content = context.reader.content;
    let is_wanted = |kind: &str| match content {
        _ if kind.starts_with("GEOM") => true,
        Content::Polygons => kind.contains("POLYGON") || kind.contains("SURFACE"),
        Content::Points => kind.contains("POINT"),
        _ => !kind.contains("POINT"),
    };
    // Lines and polygons are read as sites only once it is known that there are no points.
    tables.sort_by_key(|table| !is_wanted(&table.2));
    let (mut found, mut may_be_sites) = (Vec::new(), context.reader.kinds != Kinds::Points);
    for (name, column, kind, srs) in tables {
        let layer = if (is_wanted(&kind) || may_be_sites) && !context.passes_over(&name) {
            crs(&database, srs, &mut context.notes)
                .and_then(|crs| features(&database, Layer::new(&name, crs), &column, context))
        } else {
            Ok(Layer::default())
        };
        may_be_sites = may_be_sites && !layer.as_ref().is_ok_and(sites::has_points);
        found.push((name, layer.map_err(Error::from)));
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(found)
}

fn crs(database: &Connection, srs: i64, notes: &mut Notes) -> Result<Option<Crs>> {
    // A system that the first version of WKT cannot express stands in a column of its own.
    let definition = if database.column_exists(None, "gpkg_spatial_ref_sys", "definition_12_063")? {
        "iif(lower(definition) IN ('undefined', ''), definition_12_063, definition)"
    } else {
        "definition"
    };
    let query = format!(
        "SELECT organization, organization_coordsys_id, {definition}
         FROM gpkg_spatial_ref_sys WHERE srs_id = ? AND srs_id > 0"
    );
    let row =
        database.query_row(&query, [srs], |row| <(String, i64, Option<String>)>::try_from(row));
    Ok(row.optional()?.and_then(|(authority, code, wkt)| {
        let code = u32::try_from(code).ok().map(|code| (authority.as_str(), code));
        system::stated(code, wkt.as_deref(), notes)
    }))
}

fn features(
    database: &Connection,
    mut layer: Layer,
    geometry: &str,
    context: &mut Context,
) -> Result<Layer> {
    let mut fields = database.prepare("SELECT name, upper(type), pk FROM pragma_table_info(?)")?;
    let (mut selected, mut order) = (sql_name(geometry), String::new());
    for field in fields.query_map([&layer.name], |row| <(String, String, bool)>::try_from(row))? {
        let (name, declared, is_key) = field?;
        if is_key {
            order = format!("ORDER BY {}", sql_name(&name));
        }
        // A key with a name of its own, such as `station_id`, means something to its owner.
        let is_ours = is_key && name.to_lowercase().split('_').any(|word| word == "fid");
        if context.wants_attributes() && !is_ours && !name.eq_ignore_ascii_case(geometry) {
            selected = format!("{selected}, {}", sql_name(&name));
            layer.columns.push(Column::new(name, []).declared(kind(&declared)));
        }
    }
    let count = format!("SELECT count(*) FROM {}", sql_name(&layer.name));
    let count: i64 = database.query_row(&count, [], |row| row.get(0))?;
    limits::table(count as usize, layer.columns.len())?;
    let query = format!("SELECT {selected} FROM {} {order}", sql_name(&layer.name));
    let mut query = database.prepare(&query)?;
    let mut rows = query.query([])?;
    while let Some(row) = rows.next()? {
        let shape = match row.get_ref(0)? {
            ValueRef::Blob(blob) => unpack(blob, &mut context.budget),
            _ => context.budget.points(1).map(|()| None),
        };
        let feature = layer.geometries.len();
        layer.geometries.push(shape.map_err(|e| e.within(format_args!("feature {feature}")))?);
        context.budget.features(1)?;
        context.budget.values(layer.columns.len())?;
        for (index, column) in layer.columns.iter_mut().enumerate() {
            let value = value(row.get_ref(index + 1)?, column.declared);
            context.budget.content(&value)?;
            column.values.push(value);
        }
    }
    Ok(layer)
}

/// WKB after a header with an envelope of a size that its flags give.
fn unpack(blob: &[u8], budget: &mut Budget) -> crate::Result<Option<Geometry>> {
    let mut bytes = Bytes::new(blob);
    let &[b'G', b'P', _, flags, ..] = bytes.take(8)? else { return Err(cut_off()) };
    bytes.take(*[0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7)).ok_or_else(cut_off)?)?;
    Ok(wkb::geometry(&mut bytes, budget, 0)?.0)
}

fn kind(declared: &str) -> Option<Kind> {
    Some(match declared.split('(').next()? {
        "BOOLEAN" => Kind::Bool,
        "TINYINT" | "SMALLINT" | "MEDIUMINT" => Kind::Int32,
        "INT" | "INTEGER" => Kind::Int,
        "FLOAT" | "DOUBLE" | "REAL" => Kind::Real,
        "TEXT" => Kind::Text,
        "DATE" => Kind::Date,
        "DATETIME" => Kind::DateTime,
        "BLOB" => Kind::Bytes,
        _ => return None,
    })
}

fn value(stored: ValueRef, kind: Option<Kind>) -> Value {
    let text = |bytes| String::from_utf8_lossy(bytes).into();
    match (stored, kind) {
        (ValueRef::Null, _) => Value::Null,
        (ValueRef::Integer(flag), Some(Kind::Bool)) => Value::Bool(flag != 0),
        (ValueRef::Integer(number), _) => Value::Int(number),
        (ValueRef::Real(number), _) => number.into(),
        (ValueRef::Text(bytes), Some(Kind::Date)) => Value::Date(text(bytes)),
        (ValueRef::Text(bytes), Some(Kind::DateTime)) => Value::DateTime(text(bytes)),
        (ValueRef::Text(bytes), _) => Value::Text(text(bytes)),
        (ValueRef::Blob(bytes), _) => Value::Bytes(bytes.into()),
    }
}
