//! CSV and its relatives.

use std::io::{BufRead, BufReader, Read};

use super::layout::{Layout, Shape};
use super::{HEAD, Row};
use crate::read::text::Text;
use crate::read::{Context, Reader, limits, shapefile, wkt};
use crate::{CrsClaim, Error, Layer, Result, Value};

/// A last line that is added to the text. If it does not come back alone, a quote swallowed it.
const END: &str = "\u{3}end";

pub(in crate::read) fn read(text: &Text, context: &mut Context) -> Result<Layer> {
    let (separator, layout) = sniff(&text.head()?, context.reader)?;
    refuse_if_huge(text, layout.names.len())?;
    let mut layer =
        super::collect(&layout, rows(text.open()?, separator), Some(separator), context)?;
    // A .prj beside a Shapefile of the same name is the Shapefile's.
    if layer.crs == CrsClaim::None && shapefile::sibling(&text.path, "shp").is_none() {
        layer.crs = shapefile::projection(&text.path, &mut context.notes)?;
    }
    Ok(layer)
}

/// Rows take far more memory than text, so those of a large file are counted before any is kept.
fn refuse_if_huge(text: &Text, columns: usize) -> Result<()> {
    if text.path.metadata()?.len() < 100 << 20 {
        return Ok(());
    }
    let (mut source, mut budget) = (BufReader::new(text.open()?), limits::Budget::default());
    loop {
        match source.skip_until(b'\n')? {
            0 => return Ok(()),
            1 => {}
            _ => budget.points(1).and_then(|()| budget.values(columns))?,
        }
    }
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
    let is_bare_wkt = heads[0].1.iter().any(|row| row.cells.len() == 1 && has_wkt(row));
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
