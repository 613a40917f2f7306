//! Gathers rows into a layer.

use super::columns::Shape;
use super::layout::Layout;
use super::numbers::{self, Mark};
use super::positions;
use super::row::{HEAD, Row, is_missing};
use crate::read::context::Context;
use crate::read::decimal::Decimal;
use crate::read::{limits, wkb, wkt};
use crate::{Column, Error, Layer, Result, Value};

/// `separator` is `None` for a workbook, whose cells have types already.
pub(super) fn collect(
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
            let cell = std::mem::take(&mut row.cells[index]);
            let tagged = match cell.text().trim() {
                _ if is_missing(&cell) => context.budget.points(1).map(|()| (None, 0)),
                hex if wkb::is_hex(hex) => wkb::parse_hex(hex, &mut context.budget),
                text => wkt::parse(text, &mut context.budget),
            }
            .map_err(here)?;
            wkt::push(&mut layer, tagged, &mut context.budget).map_err(here)?;
        }
        context.budget.values(columns.len())?;
        row.cells.iter().try_for_each(|cell| context.budget.content(cell))?;
        columns.iter_mut().zip(row.cells).for_each(|(column, cell)| column.push(cell));
        layer.lines.push(row.number);
    }

    for (index, values) in columns.into_iter().enumerate() {
        let given = layout.names.get(index).filter(|name| !name.is_empty());
        let name = given.cloned().unwrap_or_else(|| format!("field_{}", index + 1));
        layer.columns.push(Column::new(name, values));
    }
    let usual = if separator == Some(b';') { Decimal::Comma } else { Decimal::Point };
    let named = context.reader.decimal;
    let mut mark = Mark { decimal: named.unwrap_or(usual), is_proven: named.is_some() };
    match &layout.shape {
        Shape::Geometry(index) => drop(layer.columns.remove(*index)),
        Shape::Coordinates { columns, degrees } => {
            positions::read(&mut layer, columns, *degrees, &mut mark, context)?;
        }
    }
    layer.columns.retain(|_| context.wants_attributes());
    let numeric = context.reader.numeric.as_ref().and_then(|name| layer.column(name));
    if let Some(index) = numeric.and_then(|c| layer.columns.iter().position(|o| o.name == c.name)) {
        numbers::convert(&mut layer, &[index], mark, false, context)?;
    }
    if separator.is_some() {
        layer.columns.iter_mut().for_each(|column| numbers::infer(column, mark.decimal));
    }
    layout.remark.iter().for_each(|remark| context.notes.note(remark));
    Ok(layer)
}

/// A table whose cells have types already.
pub(super) fn typed(mut rows: impl Iterator<Item = Row>, context: &mut Context) -> Result<Layer> {
    let head: Vec<_> = rows.by_ref().take(HEAD).collect();
    if head.is_empty() {
        return Ok(Layer::default());
    }
    let named = Layout::by_names(&head, context.reader)?;
    let layout = named.map_or_else(|| Layout::by_content(&head, context.reader), Ok)?;
    collect(&layout, head.into_iter().chain(rows).map(Ok), None, context)
}

/// A table whose header and types are known.
pub(in crate::read) fn read_columns(columns: Vec<Column>, context: &mut Context) -> Result<Layer> {
    let kinds: Vec<_> =
        columns.iter().map(|column| (column.name.clone(), column.declared)).collect();
    let header =
        Row::new(0, kinds.iter().map(|(name, _)| Value::Text(name.as_str().into())).collect());
    let count = columns.first().map_or(0, |column| column.values.len());
    let mut cells: Vec<_> = columns.into_iter().map(|column| column.values.into_iter()).collect();
    // Here a row of nulls is a feature, not a gap in the layout.
    let rows = (1..=count)
        .map(|number| Row { number, cells: cells.iter_mut().flat_map(Iterator::next).collect() });
    let mut layer = typed(header.into_iter().chain(rows), context)?;
    for column in layer.columns.iter_mut().filter(|column| column.declared.is_none()) {
        column.declared = kinds.iter().find(|kind| kind.0 == column.name).and_then(|kind| kind.1);
    }
    Ok(layer)
}
