//! Finds a table's header and the columns that say where each row is.

use super::{Row, is_blank, numbers};
use crate::read::{Content, Reader, limits, wkb, wkt};
use crate::{Error, Result, Value};

/// Names of x and y columns, and whether they mean degrees.
const AXES: [(&[&str], &[&str], bool); 4] = [
    (&["x"], &["y"], false),
    (
        &["lon", "lng", "long", "longitude", "londd", "longdd", "londeg", "decimallongitude"],
        &["lat", "latitude", "latdd", "latdeg", "decimallatitude"],
        true,
    ),
    (&["easting", "east", "eastings"], &["northing", "north", "northings"], false),
    (
        &["pointx", "xcoord", "xcoordinate", "coordx", "posx", "xm"],
        &["pointy", "ycoord", "ycoordinate", "coordy", "posy", "ym"],
        false,
    ),
];

/// What stands before or after those names for the two ends of a pair.
const ENDS: [[&str; 2]; 4] =
    [["1", "2"], ["from", "to"], ["start", "end"], ["origin", "destination"]];

const GEOMETRY: [&str; 6] = ["wkt", "geometry", "geom", "thegeom", "wktgeom", "wkbgeometry"];

pub(super) enum Shape {
    Geometry(usize),
    /// x and y, once for a point and twice for a pair.
    Coordinates {
        columns: Vec<usize>,
        degrees: bool,
    },
}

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
        let mut found = None;
        for row in head {
            limits::columns(row.cells.len())?;
            match named(row, reader)? {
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
        let is_geometry = |cell: &Value| wkt::starts(&cell.text()) || wkb::is_hex(&cell.text());
        let numeric = |row: &Row| -> Vec<usize> {
            (0..row.cells.len()).filter(|&index| numbers::is_number(row.cell(index))).collect()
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
        let (first, columns) = (rows[index], numeric(rows[index]));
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
            Shape::Geometry(column) => {
                wkt::starts(&row.cell(*column).text()) || wkb::is_hex(&row.cell(*column).text())
            }
            Shape::Coordinates { columns, .. } => {
                columns.iter().any(|&k| numbers::is_number(row.cell(k)))
            }
        };
        row.number < self.first_row
            || self.header.as_ref().is_some_and(|header| header.cells == row.cells)
            || (row.is_comment() && !is_placed())
    }
}

/// Lower case, letters and digits only, and without a unit in brackets.
fn plain(name: &str) -> String {
    let name = name.trim().split(['(', '[']).next().unwrap_or_default();
    name.chars().take(100).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The shape that `row` gives if it is the header, and what to tell the user about the choice.
fn named(row: &Row, reader: &Reader) -> Result<Option<(Shape, Option<String>)>> {
    let names: Vec<_> = row.cells.iter().map(|cell| plain(&cell.text())).collect();
    let all =
        |is: &dyn Fn(&str) -> bool| Vec::from_iter((0..names.len()).filter(|&k| is(&names[k])));
    let quoted = |columns: &[usize]| {
        columns
            .iter()
            .map(|&k| format!("{:?}", row.cell(k).text().trim()))
            .collect::<Vec<_>>()
            .join(", ")
    };
    if let Some(wanted) = reader.coordinates.as_ref().filter(|_| reader.content == Content::Points)
    {
        let find = |name: &String| {
            let exact = row.cells.iter().position(|cell| cell.text().trim() == name.trim());
            let loose = || {
                row.cells.iter().position(|cell| {
                    cell.text().trim().to_lowercase() == name.trim().to_lowercase()
                })
            };
            exact.or_else(loose).filter(|&column| !numbers::is_number(row.cell(column)))
        };
        if let [Some(x), Some(y)] = wanted.each_ref().map(find) {
            let degrees = names[x].contains("lon") && names[y].contains("lat")
                || (AXES[1].0.contains(&&*names[x]) && AXES[1].1.contains(&&*names[y]));
            return Ok(Some((Shape::Coordinates { columns: vec![x, y], degrees }, None)));
        }
        if !reader.coordinates_optional {
            return Ok(None);
        }
    }
    let affixes = match reader.content {
        Content::Points => vec![&[""][..]],
        Content::Pairs => ENDS.iter().map(|ends| &ends[..]).collect(),
        _ => Vec::new(),
    };
    let mut choices = Vec::new();
    for ((xs, ys, degrees), ends) in
        AXES.iter().flat_map(|axes| affixes.iter().map(move |ends| (axes, ends)))
    {
        let matching = |end: &str, known: &[&str]| {
            all(&|name| {
                [name.strip_prefix(end), name.strip_suffix(end)]
                    .iter()
                    .flatten()
                    .any(|rest| known.contains(rest))
            })
        };
        let found: Vec<_> =
            ends.iter().flat_map(|end| [matching(end, xs), matching(end, ys)]).collect();
        if found.iter().all(|columns| !columns.is_empty()) {
            choices.push((found.concat(), *degrees, found.len()));
        }
    }
    let every = || quoted(&choices.iter().flat_map(|choice| choice.0.clone()).collect::<Vec<_>>());
    match choices.as_slice() {
        [] => {
            let column = all(&|name| GEOMETRY.contains(&name)).first().copied();
            Ok(column.filter(|_| !row.is_comment()).map(|column| (Shape::Geometry(column), None)))
        }
        [(columns, degrees, needed), others @ ..]
            if columns.len() == *needed && (others.is_empty() || names[columns[0]] == "x") =>
        {
            let remark = (!others.is_empty()).then(|| {
                format!("of {}, the first two are read; --x and --y choose others", every())
            });
            Ok(Some((Shape::Coordinates { columns: columns.clone(), degrees: *degrees }, remark)))
        }
        _ => Err(Error::new(format!(
            "the columns {} could all be coordinates; choose with --x and --y",
            every()
        ))),
    }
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
