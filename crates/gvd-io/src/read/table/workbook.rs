//! Excel workbooks. Each visible sheet is a layer.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::layout::Layout;
use super::{HEAD, Row};
use crate::read::{Candidate, Context, limits};
use crate::{Error, Layer, Result, Value};

fn damaged(error: XlsxError) -> Error {
    Error::new(format!("the workbook cannot be read ({error}); save it again, or as CSV"))
}

pub(in crate::read) fn read(path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
    let mut workbook = Xlsx::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    let mut found = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_shown = sheet.visible == SheetVisible::Visible || context.reader.layer.is_some();
        let layer =
            if sheet.typ == SheetType::WorkSheet && is_shown && !context.passes_over(&sheet.name) {
                rows(&mut workbook, &sheet.name).and_then(|rows| table(rows, context))
            } else {
                Ok(Layer::default())
            };
        found.push((sheet.name, layer));
    }
    Ok(found)
}

fn table(rows: Vec<Row>, context: &mut Context) -> Result<Layer> {
    if rows.is_empty() {
        return Ok(Layer::default());
    }
    let head = &rows[..rows.len().min(HEAD)];
    let named = Layout::by_names(head, context.reader)?;
    let layout = named.map_or_else(|| Layout::by_content(head, context.reader), Ok)?;
    super::collect(&layout, rows.into_iter().map(Ok), None, context)
}

/// Cell by cell, since a stray cell far away would make the sheet's rectangle huge.
fn rows(workbook: &mut Xlsx<BufReader<File>>, sheet: &str) -> Result<Vec<Row>> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut rows, mut budget) = (Vec::<Row>::new(), limits::Budget::default());
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let ((row, column), value) = (cell.get_position(), value(cell.get_value()));
        let (number, column) = (row as usize + 1, column as usize);
        if super::is_blank(&value) {
            continue;
        }
        limits::columns(column + 1)?;
        let mut row =
            rows.pop_if(|last| last.number == number).unwrap_or(Row { number, cells: Vec::new() });
        budget.values((column + 1).saturating_sub(row.cells.len()))?;
        row.cells.resize(row.cells.len().max(column + 1), Value::Null);
        row.cells[column] = value;
        rows.push(row);
    }
    let margin = |row: &Row| row.cells.iter().take_while(|cell| **cell == Value::Null).count();
    let margin = rows.iter().map(margin).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| drop(row.cells.drain(..margin)));
    Ok(rows)
}

fn value(cell: &DataRef) -> Value {
    match cell {
        DataRef::Int(number) => Value::Int(*number),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            Value::Int(*number as i64)
        }
        DataRef::Float(number) => (*number).into(),
        DataRef::String(text) | DataRef::DurationIso(text) => Value::Text(text.as_str().into()),
        DataRef::SharedString(text) => Value::Text((*text).into()),
        DataRef::Bool(flag) => Value::Bool(*flag),
        DataRef::DateTime(stamp)
            if stamp.is_duration() || !(0.0..3e6).contains(&stamp.as_f64()) =>
        {
            stamp.as_f64().into()
        }
        DataRef::DateTime(stamp) => {
            let (year, month, day, hour, minute, second, milli) = stamp.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
            let time = format!("{hour:02}:{minute:02}:{second:02}{fraction}");
            match stamp.as_f64() {
                ..1.0 => Value::Text(time.into()),
                days if days.fract() == 0.0 => Value::Date(date.into()),
                _ => Value::DateTime(format!("{date}T{time}").into()),
            }
        }
        DataRef::DateTimeIso(text) => Value::DateTime(text.as_str().into()),
        DataRef::Error(error) => Value::Text(error.to_string().into()),
        DataRef::Empty => Value::Null,
    }
}
