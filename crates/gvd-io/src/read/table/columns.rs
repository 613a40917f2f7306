//! Chooses the columns that say where each row is, by their names.

use std::collections::BTreeMap;

use super::angles;
use super::heading::{self, Heading, is_among};
use super::row::{Row, is_missing};
use crate::read::content::Content;
use crate::read::options::Reader;
use crate::{Error, Result};

/// Names that need no remark: those of x and of y, and whether they mean degrees.
const USUAL: [(&str, &str, bool); 4] = [
    ("x", "y", false),
    (
        "lon lng long longitude londd longdd londeg decimallongitude",
        "lat latitude latdd latdeg decimallatitude",
        true,
    ),
    ("easting east eastings", "northing north northings", false),
    ("pointx xcoord xcoordinate coordx posx xm", "pointy ycoord ycoordinate coordy posy ym", false),
];

/// What stands before or after those names for the two ends of a pair.
const ENDS: [[&str; 2]; 4] =
    [["1", "2"], ["from", "to"], ["start", "end"], ["origin", "destination"]];

const GEOMETRY: &str = "wkt geometry geom thegeom wktgeom wkbgeometry";

/// Parts of the name of a column that may hold both coordinates.
const POSITION: &str = "coord koord location pos point gps geo standort ubicaci lokal";

pub(super) enum Shape {
    Geometry(usize),
    /// x and y, once for a point and twice for a pair. Both may be the same column.
    Coordinates {
        columns: Vec<usize>,
        degrees: bool,
    },
}

/// A shape, and what to tell the user about the choice.
pub(super) type Choice = Option<(Shape, Option<String>)>;

/// A row that may be the header.
pub(super) struct Header<'a> {
    row: &'a Row,
    headings: Vec<Heading>,
}

impl<'a> Header<'a> {
    pub fn new(row: &'a Row) -> Self {
        Self { row, headings: row.cells.iter().map(|cell| Heading::of(&cell.text())).collect() }
    }

    /// By the names that the user gave, or else by the usual ones.
    pub fn by_usual_names(&self, reader: &Reader) -> Result<Choice> {
        if let Some(wanted) =
            reader.coordinates.as_ref().filter(|_| reader.content == Content::Points)
        {
            if let [Some(x), Some(y)] = wanted.each_ref().map(|name| self.find(name)) {
                let [across, up] = [x, y].map(|column| &self.headings[column]);
                let degrees = across.plain.contains("lon") && up.plain.contains("lat")
                    || (across.axis, up.axis) == (Some((0, 0)), Some((0, 1)));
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
        for (&(xs, ys, degrees), ends) in
            USUAL.iter().flat_map(|axes| affixes.iter().map(move |ends| (axes, ends)))
        {
            let matching = |end: &str, known: &str| {
                self.wholes(|name| {
                    let rests = [name.plain.strip_prefix(end), name.plain.strip_suffix(end)];
                    rests.iter().flatten().any(|rest| is_among(known, rest))
                })
            };
            let found: Vec<_> =
                ends.iter().flat_map(|end| [matching(end, xs), matching(end, ys)]).collect();
            if found.iter().all(|columns| !columns.is_empty()) {
                choices.push((found.concat(), degrees, found.len()));
            }
        }
        let every: Vec<_> = choices.iter().flat_map(|choice| choice.0.clone()).collect();
        match choices.as_slice() {
            [] => {
                let column = self.wholes(|name| is_among(GEOMETRY, &name.plain)).first().copied();
                Ok(column.filter(|_| !self.row.is_comment()).map(|k| (Shape::Geometry(k), None)))
            }
            [(columns, degrees, needed), others @ ..]
                if columns.len() == *needed
                    && (others.is_empty() || self.headings[columns[0]].plain == "x") =>
            {
                let remark = (!others.is_empty()).then(|| {
                    let every = self.quoted(&every);
                    format!("of {every}, the first two are read; --x and --y choose others")
                });
                Ok(Some((
                    Shape::Coordinates { columns: columns.clone(), degrees: *degrees },
                    remark,
                )))
            }
            _ => Err(self.ambiguous(&every)),
        }
    }

    /// By names that differ in nothing but a word for x and one for y, or else by one column whose
    /// cells in the rows `below` hold both.
    pub fn by_other_names(&self, below: &[Row], reader: &Reader) -> Result<Choice> {
        let (needed, roles) = match reader.content {
            _ if reader.coordinates.is_some() && !reader.coordinates_optional => return Ok(None),
            Content::Points => (2, "x, y"),
            Content::Pairs => (4, "x1, y1, x2, y2"),
            _ => return Ok(None),
        };
        let mut groups = BTreeMap::<_, [Vec<usize>; 2]>::new();
        for column in self.wholes(|name| name.axis.is_some()) {
            let name = &self.headings[column];
            let (family, axis) = name.axis.unwrap_or_default();
            groups.entry((family, name.qualifier())).or_default()[axis].push(column);
        }
        let is_complete = |pair: &[Vec<usize>; 2]| pair.iter().all(|axis| !axis.is_empty());
        let mut pairs: Vec<_> = groups.into_values().filter(is_complete).collect();
        pairs.sort();
        let mut columns = pairs.concat().concat();
        if columns.is_empty() {
            let holds_both = |&column: &usize| {
                let mut cells = below.iter().map(|row| row.cell(column));
                let first = cells.find(|cell| !is_missing(cell));
                let name = self.row.cell(column).text();
                let is_likely = POSITION.split(' ').any(|part| name.to_lowercase().contains(part))
                    || heading::has_y_first(&name).is_some()
                    || ENDS[1..].as_flattened().contains(&self.headings[column].plain.as_str());
                is_likely && first.is_some_and(|cell| angles::split(&cell.text()).is_some())
            };
            columns = (0..self.headings.len()).filter(holds_both).flat_map(|k| [k, k]).collect();
        }
        if columns.len() > needed {
            return Err(self.ambiguous(&columns));
        }
        let degrees = columns.iter().all(|&column| self.headings[column].is_degrees());
        let remark = (columns.first() != columns.get(1))
            .then(|| format!("the columns {} are read as {roles}", self.quoted(&columns)));
        Ok((columns.len() == needed).then_some((Shape::Coordinates { columns, degrees }, remark)))
    }

    fn find(&self, name: &str) -> Option<usize> {
        let mut texts = self.row.cells.iter().map(|cell| cell.text().trim().to_owned());
        let exact = texts.clone().position(|text| text == name.trim());
        let loose = || texts.position(|text| text.to_lowercase() == name.trim().to_lowercase());
        exact.or_else(loose).filter(|&column| !super::numbers::is_number(self.row.cell(column)))
    }

    /// The columns with such a name, but for those that only complete another.
    fn wholes(&self, is_such: impl Fn(&Heading) -> bool) -> Vec<usize> {
        let all = &self.headings;
        let is_part = |name: &Heading| {
            name.part().is_some() && all.iter().any(|whole| name.completes(whole, all))
        };
        // No real table has more, and each is compared with all columns.
        let such = (0..all.len()).filter(|&k| is_such(&all[k])).take(100);
        such.filter(|&k| !is_part(&all[k])).collect()
    }

    fn quoted(&self, columns: &[usize]) -> String {
        let mut names: Vec<_> =
            columns.iter().map(|&k| format!("{:?}", self.row.cell(k).text().trim())).collect();
        names.dedup();
        names.join(", ")
    }

    fn ambiguous(&self, columns: &[usize]) -> Error {
        let names = self.quoted(columns);
        Error::new(format!("the columns {names} could all be coordinates; choose with --x and --y"))
    }
}
