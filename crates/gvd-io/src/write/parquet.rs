//! GeoParquet 1.1, with geometry as WKB.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use chrono::{DateTime, NaiveDate, NaiveDateTime};
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Stored};
use parquet::data_type::{BoolType, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type};
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;
use serde_json::json;

use super::coordinates::{self, TYPE_NAMES, bounds};
use super::header::distinct_names;
use super::projjson;
use crate::layer::{Kind, Names};
use crate::{Column, Layer, Notes, Value};

const ROWS_IN_A_GROUP: usize = 1 << 16;

pub(super) fn write(layer: &Layer, out: &mut impl Write, notes: &mut Notes) -> io::Result<()> {
    let mut names = Names::default();
    let shape = layer.has_geometry().then(|| names.claim("geometry", usize::MAX));
    let names = distinct_names(layer, &mut names, usize::MAX, notes);
    let types: Vec<_> = layer.columns.iter().map(column_type).collect();
    let all = names
        .iter()
        .zip(types.clone())
        .chain(shape.iter().map(|name| (name, (Stored::BYTE_ARRAY, None))));
    let fields = all.map(|(name, (stored, logical))| {
        let field = Type::primitive_type_builder(name, stored).with_logical_type(logical);
        field.with_repetition(Repetition::OPTIONAL).build().map(Arc::new)
    });
    let schema =
        Type::group_type_builder("schema").with_fields(fields.collect::<Result<_>>()?).build()?;
    let mut options = WriterProperties::builder().set_compression(Compression::SNAPPY);
    if let Some(name) = &shape {
        options = options
            .set_key_value_metadata(Some(vec![KeyValue::new(
                "geo".into(),
                metadata(layer, name, notes),
            )]))
            .set_column_dictionary_enabled(name.as_str().into(), false)
            .set_column_statistics_enabled(name.as_str().into(), EnabledStatistics::None);
    }

    // The writer wants a stream that may go to another thread, so each group passes through memory.
    let mut file = SerializedFileWriter::new(Vec::new(), schema.into(), options.build().into())?;
    for start in (0..layer.len()).step_by(ROWS_IN_A_GROUP) {
        let rows = start..layer.len().min(start + ROWS_IN_A_GROUP);
        let (mut group, mut columns) = (file.next_row_group()?, layer.columns.iter().zip(&types));
        while let Some(mut writer) = group.next_column()? {
            match columns.next() {
                Some((column, kind)) => {
                    attributes(&mut writer, &column.values[rows.clone()], kind)?
                }
                None => geometries(&mut writer, layer, rows.clone())?,
            }
            writer.close()?;
        }
        group.close()?;
        out.write_all(&std::mem::take(file.inner_mut()))?;
    }
    out.write_all(&file.into_inner()?)
}

fn metadata(layer: &Layer, column: &str, notes: &mut Notes) -> String {
    let crs = layer.stated_crs().and_then(|crs| {
        projjson::of(crs).or_else(|| {
            // GDAL and GeoPandas take a string, although the standard asks for an object.
            let text = crs.epsg().map_or(crs.definition().into(), |code| format!("EPSG:{code}"));
            notes.warn(format_args!(
                "{crs} is not written as PROJJSON, which strict readers demand; write .gpkg for them"
            ));
            Some(text.into())
        })
    });
    let shapes = || layer.geometries.iter().flatten();
    let kinds: BTreeSet<_> =
        shapes().map(|one| TYPE_NAMES[usize::from(coordinates::wkb_type(one))]).collect();
    let mut details = json!({ "encoding": "WKB", "geometry_types": kinds, "crs": crs });
    if let Some(bounds) = bounds(shapes()) {
        details["bbox"] = json!(bounds);
    }
    json!({ "version": "1.1.0", "primary_column": column, "columns": { column: details } })
        .to_string()
}

type ColumnType = (Stored, Option<LogicalType>);

/// Dates and times that are not all of one form stay text.
fn column_type(column: &Column) -> ColumnType {
    let mut filled = column.values.iter().filter(|value| **value != Value::Null);
    let zones = || filled.clone().map(|value| instant(value).map(|time| time.1));
    match column.kind() {
        Kind::Bool => (Stored::BOOLEAN, None),
        Kind::Int32 => (Stored::INT32, None),
        Kind::Int => (Stored::INT64, None),
        Kind::Real => (Stored::DOUBLE, None),
        Kind::Bytes => (Stored::BYTE_ARRAY, None),
        Kind::DateTime
            if [true, false].iter().any(|&is_utc| zones().all(|zone| zone == Some(is_utc))) =>
        {
            let is_utc = zones().next() == Some(Some(true));
            (Stored::INT64, Some(LogicalType::timestamp(is_utc, TimeUnit::MICROS)))
        }
        Kind::Date if filled.all(|value| day(value).is_some()) => {
            (Stored::INT32, Some(LogicalType::Date))
        }
        _ => (Stored::BYTE_ARRAY, Some(LogicalType::String)),
    }
}

fn day(value: &Value) -> Option<i32> {
    let day: NaiveDate = value.text().parse().ok()?;
    (day - DateTime::UNIX_EPOCH.date_naive()).num_days().try_into().ok()
}

/// Microseconds since 1970, and whether those are of UTC.
fn instant(value: &Value) -> Option<(i64, bool)> {
    let zoned = DateTime::parse_from_rfc3339(&value.text()).map(|time| (time.to_utc(), true));
    let local = |_| value.text().parse().map(|time: NaiveDateTime| (time.and_utc(), false));
    let (time, is_utc) = zoned.or_else(local).ok()?;
    (time.timestamp_subsec_nanos() % 1000 == 0).then(|| (time.timestamp_micros(), is_utc))
}

fn attributes(
    writer: &mut SerializedColumnWriter,
    values: &[Value],
    kind: &ColumnType,
) -> Result<()> {
    let whole = |value: &Value| if let Value::Int(number) = value { Some(*number) } else { None };
    let values = values.iter().map(|value| Some(value).filter(|value| **value != Value::Null));
    match kind {
        (Stored::BOOLEAN, _) => {
            fill::<BoolType>(writer, values.map(|v| Some(*v? == Value::Bool(true))))
        }
        (Stored::INT32, None) => fill::<Int32Type>(writer, values.map(|v| Some(whole(v?)? as i32))),
        (Stored::INT32, _) => fill::<Int32Type>(writer, values.map(|v| day(v?))),
        (Stored::INT64, None) => fill::<Int64Type>(writer, values.map(|v| whole(v?))),
        (Stored::INT64, _) => fill::<Int64Type>(writer, values.map(|v| Some(instant(v?)?.0))),
        (Stored::DOUBLE, _) => fill::<DoubleType>(writer, values.map(|v| v?.number())),
        (_, logical) => {
            let bytes = |value: &Value| match value {
                Value::Bytes(bytes) if logical.is_none() => bytes.to_vec().into(),
                other => other.text().as_ref().into(),
            };
            fill::<ByteArrayType>(writer, values.map(|value| value.map(bytes)))
        }
    }
}

fn geometries(
    writer: &mut SerializedColumnWriter,
    layer: &Layer,
    rows: Range<usize>,
) -> Result<()> {
    let pack = |shape| {
        let mut bytes = Vec::new();
        coordinates::wkb(&mut bytes, shape, coordinates::wkb_type(shape) > 3).map(|()| bytes.into())
    };
    let packed = rows.map(|row| layer.geometry(row).map(pack).transpose());
    fill::<ByteArrayType>(writer, packed.collect::<io::Result<Vec<_>>>()?.into_iter())
}

fn fill<T: DataType>(
    writer: &mut SerializedColumnWriter,
    cells: impl Iterator<Item = Option<T::T>>,
) -> Result<()> {
    let mut levels = Vec::new();
    let values: Vec<_> =
        cells.inspect(|cell| levels.push(i16::from(cell.is_some()))).flatten().collect();
    writer.typed::<T>().write_batch(&values, Some(&levels), None).map(drop)
}
