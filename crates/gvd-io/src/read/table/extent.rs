//! Pays for the sheets of an ODS or XLS workbook before it is opened. `calamine` makes each a full
//! rectangle at once, which one stray or repeated cell can make huge.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use quick_xml::events::BytesStart;

use super::damage::damaged;
use crate::read::bytes::Bytes;
use crate::read::limits::{self, Budget};
use crate::read::xml::{self, Visitor};
use crate::{Error, Result};

fn pay(rows: usize, columns: usize, budget: &mut Budget) -> Result<()> {
    limits::table(rows, columns)?;
    budget.hold(rows * columns * size_of::<calamine::Data>())
}

pub(super) fn of_xls(path: &Path, budget: &mut Budget) -> Result<()> {
    const END_OF_SHEET: usize = 0x000a;
    const SIZE_OF_SHEET: usize = 0x0200;
    /// Formulas, texts, numbers, truth values and rows of numbers. Each starts with row and column.
    const CELLS: [usize; 8] = [0x0006, 0x00fd, 0x0204, 0x00d6, 0x0203, 0x027e, 0x0205, 0x00bd];

    let mut file = cfb::open(path).map_err(damaged)?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| Error::new("it is encrypted, or no workbook; save it as CSV"))?;
    let mut stream = Vec::new();
    file.open_stream(name).and_then(|mut all| all.read_to_end(&mut stream)).map_err(damaged)?;
    let (mut stream, mut rows, mut columns) = (Bytes::new(&stream), 0, 0);
    while let (Ok(kind), Ok(size)) = (stream.u16(), stream.u16()) {
        let Ok(mut record) = stream.take(size).map(Bytes::new) else { break };
        if CELLS.contains(&kind) {
            rows = rows.max(record.u16()? + 1);
            columns = columns.max(record.u16()? + 1 + if kind == 0x00bd { size / 6 } else { 0 });
        } else if kind == SIZE_OF_SHEET && size == 14 {
            // Room is reserved for as many cells as the sheet claims.
            let (top, bottom, left, right) =
                (record.u32()?, record.u32()?, record.u16()?, record.u16()?);
            pay(bottom.abs_diff(top), right.abs_diff(left), budget)?;
        } else if kind == END_OF_SHEET {
            pay(std::mem::take(&mut rows), std::mem::take(&mut columns), budget)?;
        }
    }
    pay(rows, columns, budget)
}

pub(super) fn of_ods(path: &Path, budget: &mut Budget) -> Result<()> {
    let mut archive = zip::ZipArchive::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    let content = archive.by_name("content.xml").map_err(damaged)?;
    xml::walk(
        content,
        &mut Sheet { budget, rows: 0..0, columns: 0..0, used: (0, 0), is_filled: false },
    )
}

struct Sheet<'a> {
    budget: &'a mut Budget,
    /// Those that the open cell stands for.
    rows: std::ops::Range<usize>,
    columns: std::ops::Range<usize>,
    is_filled: bool,
    /// The rows and columns up to the last value.
    used: (usize, usize),
}

impl Visitor for Sheet<'_> {
    fn open(&mut self, _: &[String], element: &str, tag: &BytesStart) -> Result<()> {
        let next = |last: &std::ops::Range<usize>, name| {
            let repeats = xml::attribute(tag, name).and_then(|count| count.parse().ok());
            last.end..last.end.saturating_add(repeats.unwrap_or(1))
        };
        match element {
            "table" => self.rows = 0..0,
            "table-row" => {
                (self.rows, self.columns) = (next(&self.rows, "table:number-rows-repeated"), 0..0)
            }
            "table-cell" | "covered-table-cell" => {
                self.columns = next(&self.columns, "table:number-columns-repeated");
                let is_content = |name: &str| name.contains("value") || name.contains("formula");
                self.is_filled = tag.attributes().flatten().any(|one| is_content(one.key.as_ref()));
                if self.is_filled {
                    self.used = (self.rows.end, self.used.1.max(self.columns.end));
                }
            }
            // A run of spaces.
            "s" => self.budget.hold(next(&(0..0), "text:c").len().saturating_mul(self.copies()))?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, _: &[String], element: &str, text: String) -> Result<()> {
        if element == "table" {
            let (rows, columns) = std::mem::take(&mut self.used);
            pay(rows, columns, self.budget)?;
            // Beside the values it keeps as many formulas, and copies both.
            return self.budget.hold(2 * rows * columns * size_of::<String>());
        }
        self.budget.hold(text.trim().len().saturating_mul(self.copies()))
    }
}

impl Sheet<'_> {
    fn copies(&self) -> usize {
        if self.is_filled { self.rows.len().saturating_mul(self.columns.len()) } else { 0 }
    }
}
