//! CSV and its relatives.

use std::io::{BufRead, BufReader, Read};

use super::collect::collect;
use super::columns::Shape;
use super::layout::Layout;
use super::row::{HEAD, Row};
use crate::read::context::Context;
use crate::read::options::Reader;
use crate::read::text::Text;
use crate::read::{limits, shapefile, wkt};
use crate::{CrsClaim, Error, Layer, Result, Value};

/// A last line that is added to the text. If it does not come back alone, a quote swallowed it.
const END: &str = "\u{3}end";

pub(in crate::read) fn read(text: &Text, context: &mut Context) -> Result<Layer> {
    let (separator, layout) = sniff(&text.head()?, context.reader)?;
    refuse_if_huge(text, separator, layout.names.len())?;
    let mut layer = collect(&layout, rows(text.open()?, separator), Some(separator), context)?;
    let Some(prj) = shapefile::sibling(&text.path, "prj").filter(|_| layer.stated_crs().is_none())
    else {
        return Ok(layer);
    };
    let prj = prj.file_name().unwrap_or_default().display();
    if shapefile::sibling(&text.path, "shp").is_some() {
        context.notes.note(format_args!("{prj} belongs to a Shapefile, and is not applied"));
    } else if let CrsClaim::Stated(crs) = shapefile::projection(&text.path, &mut context.notes)? {
        if layer.crs == CrsClaim::ColumnNames && !crs.is_geographic() && layer.fits_degrees() {
            context.notes.note(format_args!("its columns hold degrees, so {prj} is not applied"));
        } else {
            layer.crs = CrsClaim::Stated(crs);
        }
    }
    Ok(layer)
}

/// Rows take far more memory than their text, the more so if they leave out cells, so they are
/// counted before any is kept.
fn refuse_if_huge(text: &Text, separator: u8, columns: usize) -> Result<()> {
    let mut source = BufReader::with_capacity(1 << 16, text.open()?);
    let (mut rows, mut cells, mut is_filled, mut is_quoted) = (0_usize, 0, false, false);
    while let block @ [_, ..] = source.fill_buf()? {
        for &byte in block {
            match byte {
                b'"' => is_quoted = !is_quoted,
                b'\n' if !is_quoted => {
                    (rows, cells, is_filled) = (rows + usize::from(is_filled), 0, false)
                }
                _ if byte == separator => cells += usize::from(!is_quoted),
                _ => is_filled = true,
            }
        }
        // Spreadsheets pad rows with thousands of empty cells, so only far more are refused here.
        limits::columns(cells / 1000)?;
        limits::table(rows.saturating_sub(HEAD), columns)?;
        let size = block.len();
        source.consume(size);
    }
    Ok(())
}

/// The separator under which the table has a known header, or else the first that most rows have.
/// The comma comes late because it is also a decimal mark.
fn sniff(head: &str, reader: &Reader) -> Result<(u8, Layout)> {
    let heads = [b'\t', b';', b'|', b',', b' '].map(|separator| {
        // The head may end inside a quoted geometry.
        let closed = head.as_bytes().chain(&b"\""[..usize::from(head.len() >= Text::HEAD)]);
        (separator, rows(closed, separator).map_while(Result::ok).take(HEAD).collect::<Vec<_>>())
    });
    let splits = |rows: &[Row]| {
        let rows = rows.iter().filter(|row| !row.is_comment());
        2 * rows.clone().filter(|row| row.cells.len() > 1).count() > rows.count()
    };
    let likely = heads.iter().find(|(_, rows)| splits(rows)).unwrap_or(&heads[0]);
    let has_wkt = |row: &Row| {
        let text = row.cells[0].text();
        wkt::starts(&text) && (text.trim_end().ends_with(')') || text.len() > Text::HEAD / 2)
    };
    // A row that starts with WKT can look bare, but not under a header of several names.
    let names_several = |rows: &[Row]| {
        Layout::by_names(rows, reader).is_ok_and(|found| found.is_some_and(|it| it.names.len() > 1))
    };
    let is_bare_wkt = heads[0].1.iter().any(|row| row.cells.len() == 1 && has_wkt(row))
        && !heads.iter().any(|(separator, rows)| b";|,".contains(separator) && names_several(rows));
    let likely = if is_bare_wkt { &heads[0] } else { likely };
    let others = heads.iter().filter(|head| head.0 != b' ' && !is_bare_wkt);
    for (separator, rows) in [likely].into_iter().chain(others) {
        if let Some(layout) = Layout::by_names(rows, reader)? {
            // A lone geometry column is WKT, whose commas and spaces separate nothing.
            let is_lone = layout.names.len() == 1 && matches!(layout.shape, Shape::Geometry(_));
            return Ok((if is_lone { b'\t' } else { *separator }, layout));
        }
    }
    Ok((likely.0, Layout::by_content(&likely.1, reader)?))
}

fn rows(text: impl Read, separator: u8) -> impl Iterator<Item = Result<Row>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.chain(&b"\n"[..]).chain(END.as_bytes()));
    let mut record = csv::StringRecord::new();
    std::iter::from_fn(move || {
        loop {
            match reader.read_record(&mut record) {
                Ok(true) if record.as_slice() != END => {}
                Ok(_) => return None,
                Err(error) => return Some(Err(Error::new(error))),
            }
            let breaks = record.as_slice().matches('\n').count();
            let number = reader.position().line() as usize - breaks;
            if record.as_slice().ends_with(END) {
                let fault = format!(
                    "row {number}: a quote is never closed; close it, or export the file again"
                );
                return Some(Err(Error::new(fault)));
            }

            let cells = record.iter().map(|cell| cell.trim_end_matches('\x1a'));
            let cells = cells.filter(|cell| separator != b' ' || !cell.is_empty());
            let cells = cells.take(limits::COLUMNS + 1);
            let cell =
                |text: &str| if text.is_empty() { Value::Null } else { Value::Text(text.into()) };
            if let Some(row) = Row::new(number - 1, cells.map(cell).collect()) {
                return Some(Ok(row));
            }
        }
    })
}
