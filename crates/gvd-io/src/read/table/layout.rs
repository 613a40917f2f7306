//! Finds a table's header and the columns that say where each row is.

use super::angles;
use super::columns::{Choice, Header, Shape};
use super::row::{Row, is_blank, is_missing};
use crate::read::content::Content;
use crate::read::options::Reader;
use crate::read::{limits, wkb, wkt};
use crate::{Error, Result, Value};

pub(super) struct Layout {
    /// Empty where the table gives none.
    pub names: Vec<String>,
    pub shape: Shape,
    pub remark: Option<String>,
    header: Option<Row>,
    first_row: usize,
}

impl Layout {
    /// By a header with known names. Titles and comments above it are passed over.
    pub fn by_names(head: &[Row], reader: &Reader) -> Result<Option<Self>> {
        head.iter().try_for_each(|row| limits::columns(row.cells.len()))?;
        match Self::search(head, |header, _| header.by_usual_names(reader))? {
            None if !head.iter().flat_map(|row| &row.cells).any(is_geometry) => {
                Self::search(head, |header, below| header.by_other_names(below, reader))
            }
            found => Ok(found),
        }
    }

    fn search(
        head: &[Row],
        choose: impl Fn(Header, &[Row]) -> Result<Choice>,
    ) -> Result<Option<Self>> {
        let mut found = None;
        for (index, row) in head.iter().enumerate() {
            match choose(Header::new(row), &head[index + 1..])? {
                Some((shape, remark)) => {
                    found = Some(Self { remark, ..Self::new(Some(row), row, head, shape) });
                    if !row.is_comment() {
                        break;
                    }
                }
                None if found.is_some() && !row.is_comment() => break,
                None => {}
            }
        }
        Ok(found)
    }

    /// By what the cells hold: a geometry, or just as many numbers as are needed.
    pub fn by_content(head: &[Row], reader: &Reader) -> Result<Self> {
        let numeric = |row: &Row| -> Vec<usize> {
            (0..row.cells.len()).filter(|&index| angles::is_coordinate(row.cell(index))).collect()
        };
        let needed = if reader.content == Content::Pairs { 4 } else { 2 };
        let rows: Vec<_> = head.iter().filter(|row| !row.is_comment()).collect();
        let above = |index: usize| index.checked_sub(1).map(|above| rows[above]);
        if reader.coordinates.is_none() || reader.coordinates_optional {
            let mut cells =
                rows.iter().map(|row| row.cells.iter().position(is_geometry)).enumerate();
            if let Some((index, column)) = cells.find_map(|(index, column)| Some((index, column?)))
            {
                let header = above(index).filter(|header| header.cells.len() > column);
                return Ok(Self::new(header, rows[index], head, Shape::Geometry(column)));
            }
        }
        if matches!(reader.content, Content::Polygons | Content::Barriers) {
            let noun = reader.content.noun();
            return Err(Error::new(format!(
                "this table has no column of WKT, so it holds no {noun}; check the order of the files"
            )));
        }
        let Some(index) = rows.iter().position(|row| numeric(row).len() >= needed) else {
            return Err(no_columns(
                rows.iter().rev().max_by_key(|row| row.cells.len()).copied(),
                reader,
            ));
        };
        let columns = numeric(rows[index]);
        // Rows without coordinates may come first, and are neither titles nor the header.
        let is_unplaced = |row: &&&Row| {
            columns.iter().all(|&k| !is_blank(row.cell(k)) && is_missing(row.cell(k)))
        };
        let index = index - rows[..index].iter().rev().take_while(is_unplaced).count();
        let first = rows[index];
        let header = above(index).filter(|row| row.cells.len() > columns[needed - 1]);
        let positions = reader.coordinates.iter().flatten().map(|name| name.parse::<usize>());
        let positions: Vec<_> =
            positions.filter_map(|number| number.ok()?.checked_sub(1)).collect();
        if positions.len() == needed && positions.iter().all(|&column| column < first.cells.len()) {
            let shape = Shape::Coordinates { columns: positions, degrees: false };
            return Ok(Self::new(header, first, head, shape));
        }
        if header.is_some() || (reader.coordinates.is_some() && !reader.coordinates_optional) {
            return Err(no_columns(header, reader));
        }
        let numbered: Vec<_> = columns.iter().map(|column| (column + 1).to_string()).collect();
        let numbered = numbered.join(", ");
        if columns.len() > needed {
            let advice =
                if needed == 2 { "add one, or give --x and --y their numbers" } else { "add one" };
            return Err(Error::new(format!(
                "it has no header, and numbers in columns {numbered}; {advice}"
            )));
        }
        let roles = if needed == 2 { "x, y" } else { "x1, y1, x2, y2" };
        let remark = Some(format!("it has no header; columns {numbered} are read as {roles}"));
        let mut layout = Self::new(
            None,
            first,
            head,
            Shape::Coordinates { columns: columns.clone(), degrees: false },
        );
        columns
            .into_iter()
            .zip(roles.split(", "))
            .for_each(|(k, role)| layout.names[k] = role.into());
        Ok(Self { remark, ..layout })
    }

    fn new(header: Option<&Row>, first: &Row, head: &[Row], shape: Shape) -> Self {
        let first_row = header.map_or(first.number, |header| header.number + 1);
        let names = match header {
            Some(header) => header.cells.iter().map(|cell| cell.text().trim().to_owned()).collect(),
            None => {
                let rows = head.iter().filter(|row| row.number >= first_row && !row.is_comment());
                vec![String::new(); rows.map(|row| row.cells.len()).max().unwrap_or(0)]
            }
        };
        Self { names, shape, remark: None, header: header.cloned(), first_row }
    }

    /// Whether a row is a title, a comment or the header again.
    pub fn skips(&self, row: &Row) -> bool {
        let is_placed = || match &self.shape {
            Shape::Geometry(column) => is_geometry(row.cell(*column)),
            Shape::Coordinates { columns, .. } => {
                let is_both = |cell: &Value| angles::split(&cell.text()).is_some();
                columns.iter().map(|&k| row.cell(k)).any(|c| angles::is_coordinate(c) || is_both(c))
            }
        };
        row.number < self.first_row
            || self.header.as_ref().is_some_and(|header| header.cells == row.cells)
            || (row.is_comment() && !is_placed())
    }
}

fn is_geometry(cell: &Value) -> bool {
    wkt::starts(&cell.text()) || wkb::is_hex(&cell.text())
}

fn no_columns(header: Option<&Row>, reader: &Reader) -> Error {
    let cells = header.iter().flat_map(|header| &header.cells).filter(|cell| !is_blank(cell));
    let names: Vec<_> = cells.take(20).map(|cell| format!("{:.40}", cell.text().trim())).collect();
    let among = if names.is_empty() { String::new() } else { format!(" among {names:?}") };
    Error::new(match (&reader.coordinates, reader.content) {
        (_, Content::Pairs) => format!("it has no columns x1, y1, x2, y2{among}; name them so"),
        (Some([x, y]), _) => {
            format!("it has no columns {x:?} and {y:?}{among}; correct --x and --y")
        }
        (None, _) => {
            format!("it has no columns such as x, y or lon, lat{among}; name them with --x and --y")
        }
    })
}
