//! Tables with coordinate columns or a geometry column, from CSV or a workbook.

mod angles;
mod columns;
mod delimited;
mod extent;
mod heading;
mod layout;
mod numbers;
mod positions;
mod unindent;
mod workbook;

use super::{Context, limits, wkb, wkt};
use crate::{Column, Error, Layer, Result, Value};
use columns::Shape;
pub(super) use delimited::read as read_delimited;
use layout::Layout;
pub use numbers::Decimal;
use numbers::Mark;
pub(super) use workbook::Workbook;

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
        self.cells[0].text().trim_start().starts_with('#') && !is_missing(&self.cells[0])
    }
}

fn is_blank(cell: &Value) -> bool {
    matches!(cell, Value::Null) || matches!(cell, Value::Text(text) if text.trim().is_empty())
}

/// Whether a cell is empty, or says in one of the usual ways that its value is unknown.
fn is_missing(cell: &Value) -> bool {
    const WORDS: &str = "na n/a n.a. nan null none nil nd n.d. n/d k.a. missing unknown undefined
        nodata #n/a #na #nv #null! #n/d <na> <null> (null) \\n - -- --- – — ? .";
    let is_word = |text: &str| {
        text.len() < 12
            && !text.ends_with(|c: char| c.is_ascii_digit())
            && heading::is_among(WORDS, &text.to_lowercase().replace(' ', ""))
    };
    is_blank(cell) || matches!(cell, Value::Text(text) if is_word(text.trim()))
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
fn typed(mut rows: impl Iterator<Item = Row>, context: &mut Context) -> Result<Layer> {
    let head: Vec<_> = rows.by_ref().take(HEAD).collect();
    if head.is_empty() {
        return Ok(Layer::default());
    }
    let named = Layout::by_names(&head, context.reader)?;
    let layout = named.map_or_else(|| Layout::by_content(&head, context.reader), Ok)?;
    collect(&layout, head.into_iter().chain(rows).map(Ok), None, context)
}

/// A table whose header and types are known.
pub(super) fn read_columns(columns: Vec<Column>, context: &mut Context) -> Result<Layer> {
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
