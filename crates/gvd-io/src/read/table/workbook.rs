//! Workbooks of Excel and OpenDocument. Each visible sheet is a layer.

use std::fmt::Display;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::collect::typed;
use super::damage::damaged;
use super::row::{Row, is_blank};
use super::{extent, unindent};
use crate::read::context::{Candidate, Context};
use crate::read::guarded;
use crate::read::limits::{self, Budget};
use crate::{Layer, Result, Value};

type Source = BufReader<File>;

/// The cells that are not empty, by row and column from 0.
type Cells = Vec<(usize, usize, Value)>;

#[derive(Clone, Copy)]
pub(in crate::read) enum Workbook {
    Xlsx,
    Xls,
    Ods,
}

impl Workbook {
    pub fn read(self, path: &Path, context: &mut Context) -> Result<Vec<Candidate>> {
        guarded::call(|| match self {
            Self::Xlsx => sheets(path, streamed, context),
            Self::Xls => {
                extent::of_xls(path, &mut context.budget)?;
                sheets(path, whole::<Xls<Source>>, context)
            }
            Self::Ods => {
                extent::of_ods(path, &mut context.budget)?;
                sheets(unindent::copy(path)?.path(), whole::<Ods<Source>>, context)
            }
        })
    }
}

fn sheets<W: Reader<Source, Error: Display>>(
    path: &Path,
    cells: fn(&mut W, &str, &mut Budget) -> Result<Cells>,
    context: &mut Context,
) -> Result<Vec<Candidate>> {
    let mut workbook = W::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    let mut found = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        let is_shown = sheet.visible == SheetVisible::Visible || context.reader.layer.is_some();
        let layer =
            if sheet.typ == SheetType::WorkSheet && is_shown && !context.passes_over(&sheet.name) {
                cells(&mut workbook, &sheet.name, &mut context.budget)
                    .and_then(|cells| typed(rows(cells)?, context))
            } else {
                Ok(Layer::default())
            };
        found.push((sheet.name, layer));
    }
    Ok(found)
}

/// Cell by cell, since a stray cell far away would make the sheet's rectangle huge.
fn streamed(workbook: &mut Xlsx<Source>, sheet: &str, budget: &mut Budget) -> Result<Cells> {
    let (mut source, mut cells) =
        (workbook.worksheet_cells_reader(sheet).map_err(damaged)?, Vec::new());
    while let Some(cell) = source.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        keep(&mut cells, row as usize, column as usize, &cell.get_value().clone().into(), budget)?;
    }
    Ok(cells)
}

fn whole<W: Reader<Source, Error: Display>>(
    workbook: &mut W,
    sheet: &str,
    budget: &mut Budget,
) -> Result<Cells> {
    let (range, mut cells) = (workbook.worksheet_range(sheet).map_err(damaged)?, Vec::new());
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, data) in range.used_cells() {
        keep(&mut cells, top as usize + row, left as usize + column, data, budget)?;
    }
    Ok(cells)
}

fn keep(
    cells: &mut Cells,
    row: usize,
    column: usize,
    data: &Data,
    budget: &mut Budget,
) -> Result<()> {
    let value = value(data);
    if !is_blank(&value) {
        limits::columns(column + 1)?;
        budget.hold(size_of::<(usize, usize, Value)>())?;
        budget.content(&value)?;
        cells.push((row, column, value));
    }
    Ok(())
}

/// Without the empty columns on the left.
fn rows(cells: Cells) -> Result<impl Iterator<Item = Row>> {
    let columns = cells.iter().map(|cell| cell.1);
    let (left, right) = (columns.clone().min().unwrap_or(0), columns.max().unwrap_or(0));
    limits::table(cells.chunk_by(|a, b| a.0 == b.0).count(), right + 1 - left)?;
    let mut cells = cells.into_iter().peekable();
    Ok(std::iter::from_fn(move || {
        let mut row = Row { number: cells.peek()?.0 + 1, cells: Vec::new() };
        while let Some((_, column, value)) = cells.next_if(|cell| cell.0 + 1 == row.number) {
            row.cells.resize(row.cells.len().max(column - left + 1), Value::Null);
            row.cells[column - left] = value;
        }
        Some(row)
    }))
}

fn value(cell: &Data) -> Value {
    match cell {
        Data::Int(number) => Value::Int(*number),
        Data::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            Value::Int(*number as i64)
        }
        Data::Float(number) => (*number).into(),
        Data::String(text) | Data::DurationIso(text) => Value::Text(text.as_str().into()),
        Data::Bool(flag) => Value::Bool(*flag),
        Data::DateTime(stamp) if stamp.is_duration() || !(0.0..3e6).contains(&stamp.as_f64()) => {
            stamp.as_f64().into()
        }
        Data::DateTime(stamp) => {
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
        Data::DateTimeIso(text) if !text.contains('T') => Value::Date(text.as_str().into()),
        Data::DateTimeIso(text) => Value::DateTime(text.as_str().into()),
        Data::Error(error) => Value::Text(error.to_string().into()),
        Data::Empty => Value::Null,
    }
}
