//! FlatGeobuf. The crate of that name checks and opens each buffer; their sizes are checked here.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use flatgeobuf::{
    ColumnType, GeometryType, Header, size_prefixed_root_as_feature, size_prefixed_root_as_header,
};
use geo_types::{Coord, Geometry, LineString, MultiLineString, MultiPoint, Point};

use super::bytes::{Bytes, cut_off};
use super::context::Context;
use super::limits::{self, Budget, deeper};
use super::shapefile::next;
use super::{system, wkb, wkt};
use crate::layer::Kind;
use crate::{Column, Crs, Error, Layer, Notes, Result, Value};

pub(super) fn read(path: &Path, context: &mut Context) -> Result<Layer> {
    let (mut file, mut buffer) = (BufReader::new(File::open(path)?), Vec::new());
    next(&mut file, 8, &mut buffer)?;
    let header = sized(&mut file)?;
    let header = size_prefixed_root_as_header(&header).map_err(|_| cut_off())?;
    let count = header.features_count();
    if count > path.metadata()?.len() {
        return Err(cut_off());
    }
    if count > 0 && header.index_node_size() >= 2 {
        let tree = flatgeobuf::packed_r_tree::PackedRTree::index_size;
        file.seek_relative(tree(count as usize, header.index_node_size()) as i64)?;
    }
    let mut layer = Layer::new("", crs(&header, &mut context.notes));
    let columns = header.columns().into_iter().flatten().filter(|_| context.wants_attributes());
    let types: Vec<_> = columns.clone().map(|column| column.type_()).collect();
    limits::columns(types.len())?;
    limits::table(count as usize, types.len())?;
    layer
        .columns
        .extend(columns.map(|c| Column::new(c.name(), []).declared(Some(kind(c.type_())))));

    while !file.fill_buf()?.is_empty() {
        let row = layer.geometries.len();
        let mut push = || {
            let feature = sized(&mut file)?;
            let feature = size_prefixed_root_as_feature(&feature).map_err(|_| cut_off())?;
            context.budget.points(usize::from(feature.geometry().is_none()))?;
            let shape = |shape| geometry(shape, header.geometry_type(), &mut context.budget, 0);
            layer.geometries.push(feature.geometry().map(shape).transpose()?.flatten());
            context.budget.features(1)?;
            context.budget.values(types.len())?;
            layer.columns.iter_mut().for_each(|column| column.values.push(Value::Null));
            let mut bytes = Bytes::new(feature.properties().map_or(&[], |all| all.bytes()));
            while bytes.rest.len() > 1 && !types.is_empty() {
                let index = bytes.u16()?;
                let value = value(*types.get(index).ok_or_else(cut_off)?, &mut bytes)?;
                context.budget.content(&value)?;
                layer.columns[index].values[row] = value;
            }
            Ok(())
        };
        push().map_err(|error: Error| error.within(format_args!("feature {row}")))?;
    }
    if (layer.geometries.len() as u64) < count { Err(cut_off()) } else { Ok(layer) }
}

/// The next buffer, with the size that stands before it.
fn sized(file: &mut impl BufRead) -> Result<Vec<u8>> {
    let (mut size, mut body) = (Vec::new(), Vec::new());
    next(file, 4, &mut size)?;
    next(file, Bytes::new(&size).u32()?, &mut body)?;
    body.splice(..0, size);
    Ok(body)
}

fn crs(header: &Header, notes: &mut Notes) -> Option<Crs> {
    let crs = header.crs()?;
    let code = u32::try_from(crs.code()).ok().filter(|&code| code > 0);
    system::stated(code.map(|code| (crs.org().unwrap_or("EPSG"), code)), crs.wkt(), notes)
}

fn geometry(
    shape: flatgeobuf::Geometry,
    common: GeometryType,
    budget: &mut Budget,
    depth: usize,
) -> Result<Option<Geometry>> {
    let xy = shape.xy().unwrap_or_default();
    budget.points((xy.len() / 2).max(1))?;
    let points = |range: std::ops::Range<usize>| {
        range.map(|index| Coord { x: xy.get(2 * index), y: xy.get(2 * index + 1) })
    };
    let lines = || {
        let mut ends: Vec<_> = shape.ends().into_iter().flatten().map(|end| end as usize).collect();
        ends.insert(0, 0);
        ends.extend((ends.len() == 1).then_some(xy.len() / 2));
        if !ends.is_sorted_by(|a, b| a < b || xy.is_empty()) || ends[ends.len() - 1] > xy.len() / 2
        {
            return Err(cut_off());
        }
        let rings = ends.windows(2).filter(|ends| ends[0] < ends[1] && ends[1] <= xy.len() / 2);
        Ok(rings.map(|ends| points(ends[0]..ends[1]).collect()).collect::<Vec<LineString>>())
    };
    let mut parts = |kind| {
        let depth = deeper(depth)?;
        let parts = shape.parts().into_iter().flatten();
        parts
            .filter_map(|part| geometry(part, kind, budget, depth).transpose())
            .collect::<Result<Vec<_>>>()
    };
    let mut all = points(0..xy.len() / 2);
    Ok(Some(match if common == GeometryType::Unknown { shape.type_() } else { common } {
        GeometryType::Point => return Ok(all.next().map(|point| Point(point).into())),
        GeometryType::MultiPoint => MultiPoint::from_iter(all).into(),
        GeometryType::LineString => LineString::from_iter(all).into(),
        GeometryType::MultiLineString => MultiLineString(lines()?).into(),
        GeometryType::Polygon | GeometryType::Triangle => wkt::polygon(lines()?).into(),
        GeometryType::MultiPolygon => wkb::assembled(6, parts(GeometryType::Polygon)?)?,
        // Types have the numbers that they have in WKB.
        GeometryType(kind @ (7 | 9..=12)) => {
            wkb::assembled(kind.into(), parts(GeometryType::Unknown)?)?
        }
        GeometryType::Unknown => return Ok(None),
        _ => return Err(Error::new(wkt::CURVED)),
    }))
}

fn kind(column: ColumnType) -> Kind {
    match column {
        ColumnType::Bool => Kind::Bool,
        ColumnType::Byte | ColumnType::UByte | ColumnType::Short => Kind::Int32,
        ColumnType::UShort | ColumnType::Int => Kind::Int32,
        ColumnType::UInt | ColumnType::Long | ColumnType::ULong => Kind::Int,
        ColumnType::Float | ColumnType::Double => Kind::Real,
        ColumnType::DateTime => Kind::DateTime,
        ColumnType::Binary => Kind::Bytes,
        _ => Kind::Text,
    }
}

fn value(column: ColumnType, bytes: &mut Bytes) -> Result<Value> {
    Ok(match column {
        ColumnType::Bool => Value::Bool(bytes.u8()? != 0),
        ColumnType::Byte => Value::Int(i8::from_le_bytes(bytes.array()?).into()),
        ColumnType::UByte => Value::Int(bytes.u8()?.into()),
        ColumnType::Short => Value::Int(i16::from_le_bytes(bytes.array()?).into()),
        ColumnType::UShort => bytes.u16()?.into(),
        ColumnType::Int => Value::Int(i32::from_le_bytes(bytes.array()?).into()),
        ColumnType::UInt => bytes.u32()?.into(),
        ColumnType::Long => Value::Int(i64::from_le_bytes(bytes.array()?)),
        ColumnType::ULong => {
            Value::numeral(&u64::from_le_bytes(bytes.array()?).to_string()).unwrap_or_default()
        }
        ColumnType::Float => f64::from(f32::from_le_bytes(bytes.array()?)).into(),
        ColumnType::Double => bytes.f64()?.into(),
        _ => {
            let data = bytes.u32().and_then(|size| bytes.take(size))?;
            match column {
                ColumnType::Binary => Value::Bytes(data.into()),
                ColumnType::DateTime => Value::DateTime(String::from_utf8_lossy(data).into()),
                _ => Value::Text(String::from_utf8_lossy(data).into()),
            }
        }
    })
}
