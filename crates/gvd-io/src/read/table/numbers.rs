//! Numbers as people type them: with a decimal comma, or with their digits in groups.

use std::collections::HashMap;

use super::row::is_blank;
use crate::layer::Kind;
use crate::read::context::Context;
use crate::read::decimal::Decimal;
use crate::{Column, Error, Layer, Result, Value};

pub(super) fn is_number(cell: &Value) -> bool {
    Decimal::Point.number(cell).or_else(|| Decimal::Comma.number(cell)).is_some()
}

/// A table's decimal mark: the one that goes with its separator, until its numbers prove one.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub decimal: Decimal,
    pub is_proven: bool,
}

/// An error that quotes a cell.
pub(super) fn fault(layer: &Layer, column: usize, row: usize, what: &str) -> Error {
    let Column { name, values, .. } = &layer.columns[column];
    Error::new(format!("{name:?} is \"{:.40}\", {what}", values[row].text().trim()))
        .within(layer.place_of(row))
}

/// Turns the texts in these columns that are numbers into such, by the one decimal mark that suits
/// them all.
pub(super) fn convert(
    layer: &mut Layer,
    columns: &[usize],
    usual: Mark,
    are_degrees: bool,
    context: &mut Context,
) -> Result<Mark> {
    let mark = settle(layer, columns, usual, are_degrees, context)?;
    for &column in columns {
        for cell in &mut layer.columns[column].values {
            let Value::Text(text) = cell else { continue };
            if let Some(text) = mark.decimal.normalise(text) {
                *cell = Value::numeral(&text)
                    .or(text.parse().ok().map(Value::Real))
                    .unwrap_or_default();
            } else if is_blank(cell) {
                *cell = Value::Null;
            }
        }
    }
    Ok(mark)
}

fn settle(
    layer: &Layer,
    columns: &[usize],
    usual: Mark,
    are_degrees: bool,
    context: &mut Context,
) -> Result<Mark> {
    use Decimal::{Comma, Point};
    // The first cells that only a point explains, that only a comma does, and that both do, unalike.
    let (mut with_point, mut with_comma, mut doubtful) = (None, None, None);
    for row in 0..layer.lines.len() {
        for &column in columns {
            let cell @ Value::Text(_) = &layer.columns[column].values[row] else { continue };
            let first = match [Point, Comma].map(|mark| mark.number(cell)) {
                [a, b] if a == b => continue,
                // No angle has thousands.
                [Some(a), Some(b)]
                    if are_degrees
                        && context.reader.decimal.is_none()
                        && a.abs().min(b.abs()) <= 360.0 =>
                {
                    if a.abs() < b.abs() {
                        &mut with_point
                    } else {
                        &mut with_comma
                    }
                }
                [_, None] => &mut with_point,
                [None, _] => &mut with_comma,
                _ => &mut doubtful,
            };
            first.get_or_insert((row, column));
        }
    }
    let at = |(row, column), what| fault(layer, column, row, what);
    let decimal = match (context.reader.decimal, with_point, with_comma, doubtful) {
        (_, Some(a), Some(b), _) => {
            return Err(at(
                a.max(b),
                "but other values have another decimal mark; use one throughout",
            ));
        }
        (Some(Comma), Some(cell), ..) | (Some(Point), _, Some(cell), _) => {
            return Err(at(
                cell,
                "which has another decimal mark than --decimal names; correct one",
            ));
        }
        (Some(named), ..) => named,
        (None, Some(_), ..) => Point,
        (None, _, Some(_), _) => Comma,
        (None, .., Some(cell @ (row, column))) if !usual.is_proven => {
            match (usual.decimal, layer.columns[column].values[row].text().contains(',')) {
                (Point, true) => {
                    let what = "which may have a decimal comma or thousands; pass --decimal comma or --decimal point";
                    return Err(at(cell, what));
                }
                (Comma, false) => {
                    let what = "which is read with a decimal point; if that marks thousands, pass --decimal comma";
                    context.notes.warn(at(cell, what));
                    Point
                }
                (decimal, _) => decimal,
            }
        }
        _ => return Ok(usual),
    };
    Ok(Mark { decimal, is_proven: true })
}

/// Makes a column of text numeric if all of it is, and none of it looks like a code: `007`, `12E3`
/// and `1.10` beside `1.1` stay text.
pub(super) fn infer(column: &mut Column, decimal: Decimal) {
    let number = |cell: &Value| match cell {
        _ if is_blank(cell) => Some(Value::Null),
        // Where the mark is a comma, the point of `1.200` may well stand for thousands.
        Value::Text(text) if decimal == Decimal::Comma && text.contains('.') => {
            Value::numeral(text.trim()).filter(|_| decimal.normalise(text).is_none())
        }
        Value::Text(text) if decimal == Decimal::Comma => {
            Value::numeral(&text.trim().replace(',', "."))
        }
        Value::Text(text) => Value::numeral(text.trim()),
        _ => None,
    };
    let Some(values) = column.values.iter().map(number).collect::<Option<Vec<_>>>() else { return };
    let numeric = Column::new("", values);
    let numerals = numeric.values.iter().filter(|value| matches!(value, Value::Numeral(_)));
    let mut odd = numerals.filter(|value| !is_usual(&value.text())).peekable();
    let is_odd = odd.peek().is_some();
    if numeric.kind() == Kind::Text
        || odd.any(|value| value.text().contains(['e', 'E']))
        || (is_odd && has_two_spellings(&numeric.values))
    {
        return;
    }
    // Text formats write a numeral as it is, and the others would lose the zero of `1.50`.
    (column.values, column.declared) = (numeric.values, is_odd.then_some(Kind::Text));
}

/// Whether a program that has only the number would write it so.
fn is_usual(numeral: &str) -> bool {
    match numeral.split_once(['e', 'E']) {
        Some((digits, exponent)) => {
            exponent.starts_with(['+', '-'])
                && digits
                    .trim_start_matches('-')
                    .split('.')
                    .next()
                    .is_some_and(|whole| whole.len() == 1)
        }
        None => {
            let shortest = numeral.parse::<f64>().map(|number| number.to_string());
            shortest.is_ok_and(|shortest| shortest == numeral.trim_end_matches(".0"))
        }
    }
}

fn has_two_spellings(values: &[Value]) -> bool {
    let mut spellings = HashMap::new();
    values.iter().any(|value| {
        value
            .number()
            .is_some_and(|number| *spellings.entry(number.to_bits()).or_insert(value) != value)
    })
}
