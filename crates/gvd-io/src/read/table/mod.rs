//! Tables with coordinate columns or a geometry column, from CSV or a workbook.

mod delimited;
mod layout;
mod numbers;
mod workbook;

use geo_types::{Coord, Geometry, Line, Point};

use super::{Context, limits, wkb, wkt};
use crate::layer::Names;
use crate::{Column, CrsClaim, Error, Layer, Result, Value};
pub(super) use delimited::read as read_delimited;
use layout::{Layout, Shape};
pub use numbers::Decimal;
pub(super) use workbook::read as read_workbook;

/// How many rows are searched for a header.
const HEAD: usize = 100;

/// A row that is not empty.
#[derive(Clone)]
struct Row {
    /// From 1, as a spreadsheet or an editor counts.
    number: usize,
    cells: Vec<Value>,
}

impl Row {
    fn new(number: usize, mut cells: Vec<Value>) -> Option<Self> {
        while cells.pop_if(|cell| is_blank(cell)).is_some() {}
        (!cells.is_empty()).then_some(Self { number, cells })
    }

    fn cell(&self, index: usize) -> &Value {
        self.cells.get(index).unwrap_or(&Value::Null)
    }

    fn is_comment(&self) -> bool {
        self.cells[0].text().trim_start().starts_with('#')
    }
}

fn is_blank(cell: &Value) -> bool {
    matches!(cell, Value::Null) || matches!(cell, Value::Text(text) if text.trim().is_empty())
}

/// `separator` is `None` for a workbook, whose cells have types already.
fn collect(
    layout: &Layout,
    rows: impl Iterator<Item = Result<Row>>,
    separator: Option<u8>,
    context: &mut Context,
) -> Result<Layer> {
    let mut layer = Layer::default();
    let mut columns = vec![Vec::new(); layout.names.len()];
    for row in rows {
        let mut row = row?;
        if layout.skips(&row) {
            continue;
        }
        let here = |error: Error| error.within(format_args!("row {}", row.number));
        if row.cells.len() > columns.len() && separator.is_some() {
            let (found, expected) = (row.cells.len(), columns.len());
            let advice = "put quotes around a value that holds the separator";
            return Err(here(Error::new(format!(
                "it has {found} values, not {expected}; {advice}"
            ))));
        }
        if row.cells.len() > columns.len() {
            limits::columns(row.cells.len())?;
            context.budget.values((row.cells.len() - columns.len()) * layer.lines.len())?;
            columns.resize(row.cells.len(), vec![Value::Null; layer.lines.len()]);
        }
        row.cells.resize(columns.len(), Value::Null);
        if let Shape::Geometry(index) = layout.shape {
            let tagged = match std::mem::take(&mut row.cells[index]).text().trim() {
                "" => context.budget.points(1).map(|()| (None, 0)),
                hex if wkb::is_hex(hex) => wkb::parse_hex(hex, &mut context.budget),
                text => wkt::parse(text, &mut context.budget),
            }
            .map_err(here)?;
            wkt::push(&mut layer, tagged, &mut context.budget).map_err(here)?;
        }
        context.budget.values(columns.len())?;
        columns.iter_mut().zip(row.cells).for_each(|(column, cell)| column.push(cell));
        layer.lines.push(row.number);
    }

    let mut names = Names::default();
    for (index, values) in columns.into_iter().enumerate() {
        let given = layout.names.get(index).filter(|name| !name.is_empty());
        let name = given.cloned().unwrap_or_else(|| format!("field_{}", index + 1));
        let unique = names.claim(&name, usize::MAX);
        // Names that differ in case only are distinct here, and in most formats.
        let is_repeated = layer.columns.iter().any(|column| column.name == name);
        layer.columns.push(Column::new(if is_repeated { unique } else { name }, values));
    }
    let mut decimal = if separator == Some(b';') { Decimal::Comma } else { Decimal::Point };
    match &layout.shape {
        Shape::Geometry(index) => drop(layer.columns.remove(*index)),
        Shape::Coordinates { columns, degrees } => {
            decimal = numbers::convert(&mut layer, columns, decimal, context)?;
            context.budget.points(layer.lines.len() * columns.len() / 2)?;
            let rows = 0..layer.lines.len();
            layer.geometries =
                rows.map(|row| shape(&layer, columns, row)).collect::<Result<_>>()?;
            layer.has_coordinate_columns = true;
            layer.crs = if *degrees { CrsClaim::ColumnNames } else { CrsClaim::None };
        }
    }
    layer.columns.retain(|_| context.wants_attributes());
    if separator.is_some() {
        let decimal = context.reader.decimal.unwrap_or(decimal);
        layer.columns.iter_mut().for_each(|column| numbers::infer(column, decimal));
    }
    layout.remark.iter().for_each(|remark| context.notes.note(remark));
    Ok(layer)
}

fn shape(layer: &Layer, columns: &[usize], row: usize) -> Result<Option<Geometry>> {
    let point = |pair: &[usize]| match [0, 1].map(|k| layer.columns[pair[k]].values[row].number()) {
        [Some(x), Some(y)] => Ok(Some(Coord { x, y })),
        [None, None] => Ok(None),
        [x, _] => {
            let name = &layer.columns[pair[usize::from(x.is_some())]].name;
            let fault = format!("it has no value for {name:?}; fill it in or remove the row");
            Err(Error::new(fault).within(layer.place_of(row)))
        }
    };
    let start = point(columns)?;
    Ok(match columns.len() {
        2 => start.map(|start| Point(start).into()),
        _ => start.zip(point(&columns[2..])?).map(|(start, end)| Line::new(start, end).into()),
    })
}
