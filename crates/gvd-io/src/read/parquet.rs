//! GeoParquet, and plain Parquet as a table.

use std::fs::File;
use std::path::Path;

use chrono::DateTime;
use geo_types::{Coord, Geometry, LineString, Point};
use parquet::basic::{LogicalType, TimeUnit, Type as Stored};
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;
use serde_json::Value as Json;

use super::bytes::{Bytes, cut_off};
use super::context::Context;
use super::limits::{self, Budget};
use super::pages::Checked;
use super::{guarded, projjson, table, wkb, wkt};
use crate::layer::Kind;
use crate::{Column, Crs, CrsClaim, Error, Layer, Notes, Result, Value};

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(format!("it cannot be read ({:.200}); export it again", error.to_string()))
}

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Layer> {
    guarded::call(|| {
        let file = SerializedFileReader::new(Checked(File::open(path)?)).map_err(damaged)?;
        let about = file.metadata().file_metadata();
        let shapes = Shapes::of(about, &mut context.notes)?;
        let is_wanted = |field: &&std::sync::Arc<Type>| {
            shapes.as_ref().is_none_or(|shapes| {
                field.name() == shapes.column
                    || (context.wants_attributes() && field.name() != shapes.boxes)
            })
        };
        let fields: Vec<_> =
            about.schema().get_fields().iter().filter(is_wanted).cloned().collect();
        limits::columns(fields.len())?;
        limits::table(about.num_rows() as usize, fields.len())?;
        // A few bytes can stand for a huge list or page.
        let (mut values, mut largest) = (0_usize, 0);
        for group in file.metadata().row_groups() {
            let chunks = group.columns().iter();
            let chunks =
                chunks.filter(|c| fields.iter().any(|f| f.name() == c.column_path().parts()[0]));
            values =
                chunks.clone().fold(values, |sum, c| sum.saturating_add(c.num_values() as usize));
            largest = largest.max(chunks.map(|c| c.uncompressed_size() as u128).sum());
        }
        limits::table(1, values)?;
        context.budget.hold(values * size_of::<Field>())?;
        context.budget.hold(largest.try_into().unwrap_or(usize::MAX))?;

        let schema = Type::group_type_builder(about.schema().name()).with_fields(fields.clone());
        let rows = file.get_row_iter(Some(schema.build().map_err(damaged)?)).map_err(damaged)?;
        let mut layer = Layer::default();
        layer.columns.extend(fields.iter().map(|f| Column::new(f.name(), []).declared(kind(f))));
        for (feature, row) in rows.enumerate() {
            let cells = row.map_err(damaged)?.into_columns();
            for (((name, cell), field), column) in
                cells.into_iter().zip(&fields).zip(&mut layer.columns)
            {
                if let Some(shapes) = shapes.as_ref().filter(|shapes| shapes.column == name) {
                    context.budget.features(1)?;
                    let shape = geometry(&cell, &shapes.encoding, &mut context.budget);
                    layer
                        .geometries
                        .push(shape.map_err(|e| e.within(format_args!("feature {feature}")))?);
                } else {
                    let value = value(cell, field.get_basic_info().logical_type_ref());
                    context.budget.content(&value)?;
                    column.values.push(value);
                }
            }
        }
        let Some(shapes) = shapes else { return table::read_columns(layer.columns, context) };
        layer.columns.retain(|column| column.name != shapes.column);
        Ok(Layer { crs: shapes.crs, ..layer })
    })
}

/// What a file says of its geometry.
struct Shapes {
    column: String,
    /// The column of bounding boxes, which is an index and no attribute.
    boxes: String,
    encoding: String,
    crs: CrsClaim,
}

impl Shapes {
    /// By the metadata of GeoParquet, or else by Parquet's own types.
    fn of(about: &FileMetaData, notes: &mut Notes) -> Result<Option<Self>> {
        let entry = |key: &str| {
            about.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref()
        };
        let text = |json: &Json| json.as_str().unwrap_or_default().to_owned();
        let (column, details) = if let Some(geo) = entry("geo") {
            let geo: Json = serde_json::from_str(geo).map_err(damaged)?;
            let column = text(&geo["primary_column"]);
            let details = geo["columns"][&column].clone();
            (column, details)
        } else {
            let typed = about.schema().get_fields().iter().find_map(|field| {
                match field.get_basic_info().logical_type_ref()? {
                    LogicalType::Geometry(shape) => Some((field.name(), &shape.crs, "planar")),
                    LogicalType::Geography(shape) => Some((field.name(), &shape.crs, "spherical")),
                    _ => None,
                }
            });
            let Some((column, crs, edges)) = typed else { return Ok(None) };
            let crs = crs.as_deref().unwrap_or("OGC:CRS84");
            let crs = crs.strip_prefix("projjson:").and_then(entry).unwrap_or(crs);
            let crs =
                serde_json::from_str(crs).unwrap_or(Json::from(crs.replace("srid:", "EPSG:")));
            (column.to_owned(), serde_json::json!({ "crs": crs, "edges": edges }))
        };
        if details["edges"].as_str().is_some_and(|edges| edges != "planar") {
            notes.warn("its edges follow great circles, but are read as straight in degrees");
        }
        let crs = match details.get("crs") {
            None => Some(Crs::wgs84()),
            Some(Json::Null) => None,
            Some(crs) => projjson::parse(crs)
                .inspect_err(|error| notes.warn(format_args!("its crs is ignored: {error}")))
                .ok(),
        };
        Ok(Some(Self {
            column,
            boxes: text(&details["covering"]["bbox"]["xmin"][0]),
            encoding: text(&details["encoding"]).to_ascii_lowercase(),
            crs: crs.map_or(CrsClaim::None, CrsClaim::Stated),
        }))
    }
}

/// WKB, or the nested lists of GeoArrow.
fn geometry(cell: &Field, encoding: &str, budget: &mut Budget) -> Result<Option<Geometry>> {
    fn each<T>(list: &Field, item: impl FnMut(&Field) -> Result<T>) -> Result<Vec<T>> {
        let Field::ListInternal(list) = list else { return Err(cut_off()) };
        list.elements().iter().map(item).collect()
    }
    let mut point = |cell: &Field| {
        let Field::Group(axes) = cell else { return Err(cut_off()) };
        let mut axes = axes.get_column_iter().map(|axis| axis.1);
        let (Some(&Field::Double(x)), Some(&Field::Double(y))) = (axes.next(), axes.next()) else {
            return Err(cut_off());
        };
        budget.points(1).map(|()| Coord { x, y })
    };
    let mut line = |cell: &Field| each(cell, &mut point).map(LineString);
    Ok(Some(match (cell, encoding) {
        (Field::Null, _) => return Ok(None),
        (Field::Bytes(data), _) => {
            return Ok(wkb::geometry(&mut Bytes::new(data.data()), budget, 0)?.0);
        }
        (_, "point") => {
            return Ok(Some(point(cell)?).filter(|at| !at.x.is_nan()).map(|at| Point(at).into()));
        }
        (_, "multipoint") => geo_types::MultiPoint(line(cell)?.into_points()).into(),
        (_, "linestring") => line(cell)?.into(),
        (_, "multilinestring") => geo_types::MultiLineString(each(cell, line)?).into(),
        (_, "polygon") => wkt::polygon(each(cell, line)?).into(),
        (_, "multipolygon") => {
            geo_types::MultiPolygon(each(cell, |rings| each(rings, &mut line).map(wkt::polygon))?)
                .into()
        }
        _ => {
            return Err(Error::new(format!(
                "the encoding {encoding:?} is unknown; export it as WKB"
            )));
        }
    }))
}

/// The type of a column, where its values would not tell.
fn kind(field: &Type) -> Option<Kind> {
    let logical = field.get_basic_info().logical_type_ref();
    Some(match (field.is_primitive().then(|| field.get_physical_type())?, logical) {
        (Stored::INT32, None | Some(LogicalType::Integer(_))) => Kind::Int32,
        (Stored::INT64, None) => Kind::Int,
        (Stored::FLOAT | Stored::DOUBLE, _) => Kind::Real,
        (Stored::BOOLEAN, _) => Kind::Bool,
        _ => return None,
    })
}

fn value(cell: Field, logical: Option<&LogicalType>) -> Value {
    let stamp = |count: i64, per_second: i64| {
        let nanoseconds = count.rem_euclid(per_second) * (1_000_000_000 / per_second);
        let time = DateTime::from_timestamp(count.div_euclid(per_second), nanoseconds as u32);
        let (form, typed): (_, fn(_) -> _) = match logical {
            Some(LogicalType::Time(_)) => ("%T%.f", Value::Text),
            Some(LogicalType::Timestamp(stamp)) if !stamp.is_adjusted_to_u_t_c => {
                ("%FT%T%.f", Value::DateTime)
            }
            _ => ("%FT%T%.fZ", Value::DateTime),
        };
        time.map_or(Value::Int(count), |time| typed(time.format(form).to_string().into()))
    };
    match cell {
        Field::Null => Value::Null,
        Field::Bool(flag) => Value::Bool(flag),
        Field::Long(count) => match logical {
            Some(LogicalType::Timestamp(time) | LogicalType::Time(time))
                if time.unit == TimeUnit::NANOS =>
            {
                stamp(count, 1_000_000_000)
            }
            _ => Value::Int(count),
        },
        Field::Float16(number) => number.to_f64().into(),
        Field::Float(number) => f64::from(number).into(),
        Field::Double(number) => number.into(),
        Field::Str(text) => Value::Text(text.into()),
        Field::Bytes(bytes) => Value::Bytes(bytes.data().into()),
        Field::Date(days) => DateTime::from_timestamp(i64::from(days) * 86_400, 0)
            .map_or(Value::Int(days.into()), |day| {
                Value::Date(day.format("%F").to_string().into())
            }),
        Field::TimeMillis(count) => stamp(count.into(), 1000),
        Field::TimestampMillis(count) => stamp(count, 1000),
        Field::TimeMicros(count) | Field::TimestampMicros(count) => stamp(count, 1_000_000),
        Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_) => {
            Value::Json(json(&cell).to_string().into())
        }
        // Whole and decimal numbers.
        other => {
            let text = other.to_string();
            Value::numeral(text.trim_end_matches('.')).unwrap_or(Value::Text(text.into()))
        }
    }
}

fn json(cell: &Field) -> Json {
    let key = |key: &Field| value(key.clone(), None).text().into_owned();
    match cell {
        Field::Group(row) => row.get_column_iter().map(|(name, cell)| (name, json(cell))).collect(),
        Field::ListInternal(list) => list.elements().iter().map(json).collect(),
        Field::MapInternal(map) => {
            map.entries().iter().map(|(k, cell)| (key(k), json(cell))).collect()
        }
        plain => match value(plain.clone(), None) {
            Value::Null => Json::Null,
            Value::Bool(flag) => flag.into(),
            Value::Int(number) => number.into(),
            Value::Real(number) => number.into(),
            other => other.text().into(),
        },
    }
}
