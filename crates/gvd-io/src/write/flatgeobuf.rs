//! FlatGeobuf.

use std::io::{self, Write};

use flatbuffers::{FlatBufferBuilder, WIPOffset};
use flatgeobuf as fgb;
use flatgeobuf::{ColumnType, GeometryType};
use geo_types::{Coord, Geometry, Polygon};

use super::coordinates::{Parts, bounds, common_type};
use crate::layer::Kind;
use crate::shape::rings;
use crate::{Layer, Value};

pub(super) fn write(layer: &Layer, out: &mut impl Write) -> io::Result<()> {
    let kinds: Vec<_> = layer.columns.iter().map(|column| column.kind()).collect();
    let geometry_type = GeometryType(common_type(layer).unwrap_or(0));
    let mut builder = FlatBufferBuilder::new();
    out.write_all(b"fgb\x03fgb\0")?;
    header(&mut builder, layer, &kinds, geometry_type);
    out.write_all(builder.finished_data())?;

    let mut properties = Vec::new();
    for feature in 0..layer.len() {
        builder.reset();
        properties.clear();
        for (index, (column, &kind)) in layer.columns.iter().zip(&kinds).enumerate() {
            if column.values[feature] != Value::Null {
                properties.extend((index as u16).to_le_bytes());
                push_value(&mut properties, &column.values[feature], kind);
            }
        }
        let shape =
            layer.geometry(feature).map(|shape| geometry(&mut builder, shape, geometry_type));
        let geometry = shape.transpose()?;
        let properties = Some(builder.create_vector(&properties));
        let root = fgb::Feature::create(
            &mut builder,
            &fgb::FeatureArgs { geometry, properties, columns: None },
        );
        builder.finish_size_prefixed(root, None);
        out.write_all(builder.finished_data())?;
    }
    Ok(())
}

fn header(
    builder: &mut FlatBufferBuilder,
    layer: &Layer,
    kinds: &[Kind],
    geometry_type: GeometryType,
) {
    let column = |(column, kind): (&crate::Column, &Kind)| {
        let type_ = match kind {
            Kind::Bool => ColumnType::Bool,
            Kind::Int32 => ColumnType::Int,
            Kind::Int => ColumnType::Long,
            Kind::Real => ColumnType::Double,
            Kind::Text | Kind::Json => ColumnType::String,
            Kind::Date | Kind::DateTime => ColumnType::DateTime,
            Kind::Bytes => ColumnType::Binary,
        };
        let name = Some(builder.create_string(&column.name));
        fgb::Column::create(builder, &fgb::ColumnArgs { name, type_, ..Default::default() })
    };
    let columns: Vec<_> = layer.columns.iter().zip(kinds).map(column).collect();
    let crs = layer.stated_crs().map(|crs| {
        let args = fgb::CrsArgs {
            org: crs.epsg().map(|_| builder.create_string("EPSG")),
            code: crs.epsg().unwrap_or(0) as i32,
            wkt: crs.wkt().map(|wkt| builder.create_string(wkt)),
            ..Default::default()
        };
        fgb::Crs::create(builder, &args)
    });
    let args = fgb::HeaderArgs {
        name: Some(builder.create_string(&layer.name)),
        envelope: bounds(layer.geometries.iter().flatten()).map(|all| builder.create_vector(&all)),
        columns: Some(builder.create_vector(&columns)),
        features_count: layer.len() as u64,
        index_node_size: 0,
        geometry_type,
        crs,
        ..Default::default()
    };
    let root = fgb::Header::create(builder, &args);
    builder.finish_size_prefixed(root, None);
}

type Shape<'a> = WIPOffset<fgb::Geometry<'a>>;

fn geometry<'a>(
    builder: &mut FlatBufferBuilder<'a>,
    shape: &Geometry,
    type_: GeometryType,
) -> io::Result<Shape<'a>> {
    let mut polygon = |polygon: &Polygon| {
        runs(
            builder,
            &rings(polygon).map(|ring| &ring.0[..]).collect::<Vec<_>>(),
            GeometryType::Polygon,
        )
    };
    Ok(match Parts::of(shape)? {
        Parts::Polygons([only]) if type_ == GeometryType::Polygon => polygon(only),
        Parts::Polygons(all) => {
            let parts: Vec<_> = all.iter().map(polygon).collect();
            let parts = Some(builder.create_vector(&parts));
            fgb::Geometry::create(
                builder,
                &fgb::GeometryArgs { parts, type_, ..Default::default() },
            )
        }
        Parts::Lines(all) => {
            runs(builder, &all.iter().map(|line| &line.0[..]).collect::<Vec<_>>(), type_)
        }
        Parts::Points(all) => runs(builder, &[&all], type_),
    })
}

fn runs<'a>(
    builder: &mut FlatBufferBuilder<'a>,
    runs: &[&[Coord]],
    type_: GeometryType,
) -> Shape<'a> {
    let (mut xy, mut ends) = (Vec::new(), Vec::new());
    for run in runs {
        xy.extend(run.iter().flat_map(|point| [point.x, point.y]));
        ends.push((xy.len() / 2) as u32);
    }
    let ends = (ends.len() > 1).then(|| builder.create_vector(&ends));
    let xy = Some(builder.create_vector(&xy));
    fgb::Geometry::create(builder, &fgb::GeometryArgs { ends, xy, type_, ..Default::default() })
}

fn push_value(out: &mut Vec<u8>, value: &Value, kind: Kind) {
    let mut sized = |bytes: &[u8]| {
        out.extend((bytes.len() as u32).to_le_bytes());
        out.extend(bytes);
    };
    match (kind, value) {
        (Kind::Bool, Value::Bool(flag)) => out.push((*flag).into()),
        (Kind::Int32, Value::Int(number)) => out.extend((*number as i32).to_le_bytes()),
        (Kind::Int, Value::Int(number)) => out.extend(number.to_le_bytes()),
        (Kind::Real, _) => out.extend(value.number().unwrap_or(f64::NAN).to_le_bytes()),
        (Kind::Bytes, Value::Bytes(bytes)) => sized(bytes),
        _ => sized(value.text().as_bytes()),
    }
}
