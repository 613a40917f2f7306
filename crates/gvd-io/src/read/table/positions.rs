//! Makes points of a table's coordinate columns.

use geo_types::{Coord, Geometry, Line, Point};

use super::angles::{self, Angle};
use super::heading::{self, Heading, Part, hemisphere};
use super::numbers::{self, Mark, fault};
use super::row::{is_blank, is_missing};
use crate::read::context::Context;
use crate::{Column, CrsClaim, Error, Layer, Notes, Result, Value};

/// Fills in the layer's geometries, and learns the table's decimal mark.
pub(super) fn read(
    layer: &mut Layer,
    columns: &[usize],
    mut degrees: bool,
    mark: &mut Mark,
    context: &mut Context,
) -> Result<()> {
    let (rows, width) = (layer.lines.len(), layer.columns.len());
    context.budget.points(rows * columns.len() / 2)?;
    context.budget.features(rows)?;
    let headings: Vec<_> = layer.columns.iter().map(|column| Heading::of(&column.name)).collect();
    let mut pairs = Vec::new();
    for pair in columns.chunks(2) {
        pairs.push(if pair[0] == pair[1] {
            context.budget.values(2 * rows)?;
            halve(layer, pair[0], &mut degrees, context)?
        } else {
            [pair[0], pair[1]]
        });
    }
    *mark = numbers::convert(layer, pairs.as_flattened(), *mark, degrees, context)?;

    let mut ends = Vec::new();
    for mut pair in pairs {
        let axis_of = |column: usize| {
            let texts = layer.columns[column].values.iter().filter(|cell| cell.number().is_none());
            texts.filter_map(|cell| Angle::parse(&cell.text())).find_map(|angle| angle.axis)
        };
        if pair.map(axis_of) == [Some(1), Some(0)]
            && pair.iter().all(|&k| k >= width || !headings[k].is_degrees())
        {
            pair.reverse();
        }
        let mut axes = [0, 1].map(|axis| Axis { axis, column: pair[axis], ..Axis::default() });
        if degrees && pair[0] < width {
            complete(&mut axes, layer, &headings, &mut context.notes)?;
        }
        let points = (0..rows).map(|row| point(layer, &axes, row, &mut degrees));
        ends.push(points.collect::<Result<Vec<_>>>()?);
    }
    let shape = |row: usize| -> Option<Geometry> {
        let start = ends[0][row]?;
        ends.get(1)
            .map_or(Some(Point(start).into()), |end| Some(Line::new(start, end[row]?).into()))
    };
    layer.geometries = (0..rows).map(shape).collect();
    layer.columns.truncate(width);
    layer.has_coordinate_columns = true;
    layer.crs = if degrees { CrsClaim::ColumnNames } else { CrsClaim::None };
    Ok(())
}

/// Adds a column for each half of one that holds both coordinates, and returns them as x and y.
fn halve(
    layer: &mut Layer,
    column: usize,
    degrees: &mut bool,
    context: &mut Context,
) -> Result<[usize; 2]> {
    let source = &layer.columns[column];
    let mut halves = [Vec::new(), Vec::new()];
    for (row, cell) in source.values.iter().enumerate() {
        let text = cell.text();
        let both = angles::split(&text).or(is_missing(cell).then_some(["", ""]));
        let what = "which is not two coordinates; correct it or remove the row";
        let both = both.ok_or_else(|| fault(layer, column, row, what))?;
        (0..2).for_each(|half| halves[half].push(Value::Text(both[half].into())));
    }
    let angles = |half: usize| halves[half].iter().filter_map(|cell| Angle::parse(&cell.text()));
    let within = |half, limit: f64| angles(half).all(|angle| angle.degrees.abs() <= limit);
    let name = source.name.clone();
    let is_chosen = context.reader.coordinates.as_ref().is_some_and(|[x, y]| x == y);
    let has_y_first = match (angles(0).find_map(|angle| angle.axis), heading::has_y_first(&name)) {
        (Some(axis), _) => axis == 1,
        (None, Some(has_y_first)) => has_y_first,
        (None, None) if is_chosen => false,
        (None, None) => {
            // Maps show the latitude first, but a JSON array has the order of GeoJSON.
            let is_array = source.values.iter().any(|cell| cell.text().starts_with('['));
            let is_latitude = |half: usize| within(half, 90.0) && within(1 - half, 360.0);
            let has_y_first = is_latitude(0) && !(is_array && is_latitude(1));
            *degrees = is_latitude(0) || is_latitude(1);
            let order = match (*degrees, has_y_first) {
                (false, _) => "x, y",
                (true, false) => "longitude, latitude",
                (true, true) => "latitude, longitude",
            };
            context.notes.warn(format_args!(
                "{name:?} is read as {order}; to settle it, call the column lat_lon, lon_lat or x_y"
            ));
            has_y_first
        }
    };
    let first = layer.columns.len();
    layer.columns.extend(halves.map(|half| Column::new(&name, half)));
    Ok(if has_y_first { [first + 1, first] } else { [first, first + 1] })
}

/// Where one coordinate stands.
#[derive(Default)]
struct Axis {
    axis: usize,
    column: usize,
    /// The columns of minutes and then of seconds.
    fractions: Vec<usize>,
    letter: Option<usize>,
    /// Whether the header says west or south.
    is_negative: bool,
}

/// Finds what the header and other columns add to two columns of degrees.
fn complete(
    axes: &mut [Axis; 2],
    layer: &Layer,
    headings: &[Heading],
    notes: &mut Notes,
) -> Result<()> {
    let numbers = |column: usize| layer.columns[column].values.iter().filter_map(Value::number);
    let named = |axis: &Axis, part| {
        let completes = |name: &Heading| name.completes(&headings[axis.column], headings);
        headings.iter().position(|name| name.part() == Some(part) && completes(name))
    };
    let next = |axis: &Axis| axis.fractions.last().unwrap_or(&axis.column) + 1;
    // A column that has only its place to go by counts if both axes have one.
    for (count, part) in [Part::Minutes, Part::Seconds].into_iter().enumerate() {
        let is_next = |axis: &Axis| headings.get(next(axis)).is_some_and(|name| name.is_bare(part));
        let are_next = axes.iter().all(is_next);
        for axis in axes.iter_mut().filter(|axis| axis.fractions.len() == count) {
            axis.fractions.extend(named(axis, part).or(are_next.then_some(next(axis))));
        }
    }
    let has_letters = |axis: &Axis, column: usize| {
        let cells = layer.columns.get(column).into_iter().flat_map(|column| &column.values);
        let mut sides =
            cells.filter(|cell| !is_missing(cell)).map(|cell| hemisphere(cell.text().trim()));
        sides.next().flatten().is_some_and(|side| side.0 == axis.axis)
    };
    let are_next = axes.iter().all(|axis| has_letters(axis, next(axis)));
    for axis in axes {
        let (name, heading) = (&layer.columns[axis.column].name, &headings[axis.column]);
        let is_apart = |k: &usize| {
            heading::is_among(["ew we", "ns"][axis.axis], &headings[*k].plain)
                || (headings[*k].plain.starts_with("hemi") && has_letters(axis, *k))
        };
        let letter = named(axis, Part::Letter).or((0..headings.len()).find(is_apart));
        axis.letter = letter.or(are_next.then_some(next(axis)));
        let has_fraction = numbers(axis.column).any(|number| number.fract() != 0.0);
        if has_fraction && !axis.fractions.is_empty() {
            let minutes = &layer.columns[axis.fractions[0]].name;
            notes.warn(format_args!("{minutes:?} is not added to {name:?}, which has fractions"));
            axis.fractions.clear();
        } else if heading.has_minutes_inside() && numbers(axis.column).next().is_some() {
            notes.warn(format_args!(
                "{name:?} is read as decimal degrees; write minutes as 50 30.5"
            ));
        }
        if heading.has("o") && axis.axis == 0 {
            return Err(Error::new(format!("the O of {name:?} may be east or west; write E or W")));
        }
        axis.is_negative = heading.is_negative(axis.axis) && axis.letter.is_none();
        if axis.is_negative && numbers(axis.column).any(|number| number < 0.0) {
            let side = ["west", "south"][axis.axis];
            if numbers(axis.column).any(|number| number > 0.0) {
                let fault = format!("{name:?} counts {side}, but has values of both signs");
                return Err(Error::new(
                    fault + "; make them negative for that side, and rename it",
                ));
            }
            notes.warn(format_args!("the negative values of {name:?} are read as {side}"));
        }
    }
    Ok(())
}

/// `degrees` is set once a cell shows that it holds such.
fn point(layer: &Layer, axes: &[Axis; 2], row: usize, degrees: &mut bool) -> Result<Option<Coord>> {
    let cell = |axis: &Axis| &layer.columns[axis.column].values[row];
    match axes.iter().find(|axis| is_missing(cell(axis))) {
        None => {}
        // One empty cell is more often a row that has slipped than a point that is unknown.
        Some(empty) if is_blank(cell(empty)) && !axes.iter().all(|axis| is_missing(cell(axis))) => {
            let name = &layer.columns[empty.column].name;
            let fault = format!("it has no value for {name:?}; fill it in or remove the row");
            return Err(Error::new(fault).within(layer.place_of(row)));
        }
        Some(_) => return Ok(None),
    }
    Ok(Some(Coord {
        x: axes[0].value(layer, row, degrees)?,
        y: axes[1].value(layer, row, degrees)?,
    }))
}

impl Axis {
    fn value(&self, layer: &Layer, row: usize, degrees: &mut bool) -> Result<f64> {
        let cell = |column: usize| &layer.columns[column].values[row];
        let bad = |column, what: &str| fault(layer, column, row, &format!("which is {what}"));
        let (mut value, has_letter) = match cell(self.column).number() {
            Some(number) => (number, false),
            None => {
                let angle = Angle::parse(&cell(self.column).text());
                let what =
                    "not a finite decimal number, nor an angle such as 50°30'15\"N; correct it";
                let angle = angle.filter(|angle| angle.is_marked || *degrees);
                let angle = angle.ok_or_else(|| bad(self.column, what))?;
                if angle.axis.is_some_and(|axis| axis != self.axis) {
                    return Err(bad(self.column, "of the other axis; swap the two values"));
                }
                // Eastings and northings are written with letters too.
                *degrees |= angle.degrees.abs() <= 360.0;
                (angle.degrees, angle.axis.is_some())
            }
        };
        for (&column, per_degree) in self.fractions.iter().zip([60.0, 3600.0]) {
            let text = cell(column)
                .text()
                .trim()
                .trim_end_matches(['\'', '"', '′', '″'])
                .replace(',', ".");
            let part =
                text.parse().ok().or((is_blank(cell(column)) && per_degree > 60.0).then_some(0.0));
            let part = part.filter(|part| (0.0..=60.0).contains(part));
            let part: f64 = part.ok_or_else(|| bad(column, "not from 0 to 60; correct it"))?;
            value += (part / per_degree).copysign(value);
        }
        if let Some(column) = self.letter {
            let side = hemisphere(cell(column).text().trim()).filter(|side| side.0 == self.axis);
            let what = ["not E or W; correct it", "not N or S; correct it"][self.axis];
            match side.ok_or_else(|| bad(column, what))? {
                (_, true) => value = -value.abs(),
                (_, false) if value < 0.0 => {
                    return Err(bad(column, "against the sign; correct one"));
                }
                _ => {}
            }
        } else if self.is_negative && !has_letter {
            value = -value.abs();
        }
        Ok(value)
    }
}
