//! Numbers as people type them: with a decimal comma, or with their digits in groups.

use std::borrow::Cow;

use super::is_blank;
use crate::layer::Kind;
use crate::read::Context;
use crate::{Column, Error, Layer, Result, Value};

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    /// The number in Rust's syntax, if `text` is one with this mark.
    fn normalise(self, text: &str) -> Option<Cow<'_, str>> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let is_finite = |text: &str| text.parse::<f64>().is_ok_and(f64::is_finite);
        let text = text.trim().trim_end_matches('°');
        if (self == Self::Point || !text.contains('.')) && is_finite(text) {
            return Some(text.into());
        }
        let text = text.replace('\u{2212}', "-");
        let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
        let groups: Vec<_> = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        let lead = groups[0].trim_start_matches(['-', '+']);
        let is_grouped = (1..=3).contains(&lead.len())
            && !lead.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        let plain = groups.concat() + if fraction.is_empty() { "" } else { "." } + fraction;
        ((groups.len() == 1 || is_grouped) && is_finite(&plain)).then_some(plain.into())
    }

    fn number(self, cell: &Value) -> Option<f64> {
        if let Value::Text(text) = cell {
            self.normalise(text)?.parse().ok()
        } else {
            cell.number()
        }
    }
}

pub(super) fn is_number(cell: &Value) -> bool {
    Decimal::Point.number(cell).or_else(|| Decimal::Comma.number(cell)).is_some()
}

/// Turns the coordinate columns into numbers, by the one decimal mark that suits them all, and
/// returns it. `usual` is the mark that goes with the table's separator.
pub(super) fn convert(
    layer: &mut Layer,
    columns: &[usize],
    usual: Decimal,
    context: &mut Context,
) -> Result<Decimal> {
    let cells = || {
        let all = (0..layer.lines.len()).flat_map(|row| columns.iter().map(move |&k| (row, k)));
        all.map(|(row, k)| (row, &layer.columns[k].name, &layer.columns[k].values[row]))
            .filter(|cell| !is_blank(cell.2))
    };
    let fault = |(row, name, cell): (usize, &String, &Value), what: &str| {
        Error::new(format!("{name:?} is \"{:.40}\", {what}", cell.text().trim()))
            .within(layer.place_of(row))
    };
    let misfit = |mark: Decimal| cells().find(|cell| mark.number(cell.2).is_none());
    let decimal = match (context.reader.decimal, misfit(Decimal::Point), misfit(Decimal::Comma)) {
        (Some(Decimal::Point) | None, None, Some(_)) | (Some(Decimal::Point), None, None) => {
            Decimal::Point
        }
        (Some(Decimal::Comma) | None, Some(_), None) | (Some(Decimal::Comma), None, None) => {
            Decimal::Comma
        }
        (None, None, None) => {
            match cells()
                .find(|cell| Decimal::Point.number(cell.2) != Decimal::Comma.number(cell.2))
            {
                Some(cell) if cell.2.text().contains(',') && usual == Decimal::Point => {
                    let what = "which may have a decimal comma or thousands; pass --decimal comma or --decimal point";
                    return Err(fault(cell, what));
                }
                Some(cell) if cell.2.text().contains('.') && usual == Decimal::Comma => {
                    let what = "which is read with a decimal point; if that marks thousands, pass --decimal comma";
                    context.notes.warn(fault(cell, what));
                    Decimal::Point
                }
                _ => usual,
            }
        }
        (_, Some(a), Some(b)) if is_number(a.2) && is_number(b.2) => {
            let later = if a.0 > b.0 { a } else { b };
            return Err(fault(
                later,
                "but other values have another decimal mark; use one throughout",
            ));
        }
        (_, a, b) => {
            let mut misfits = cells().filter(|cell| !is_number(cell.2)).chain(a).chain(b);
            let what = "which is not a finite decimal number; correct it or remove the row";
            return Err(misfits.next().map_or_else(|| Error::new(what), |cell| fault(cell, what)));
        }
    };
    for &column in columns {
        for cell in &mut layer.columns[column].values {
            if let Value::Text(text) = cell {
                let number =
                    |text: Cow<str>| Value::numeral(&text).or(text.parse().ok().map(Value::Real));
                *cell = decimal.normalise(text).and_then(number).unwrap_or_default();
            }
        }
    }
    Ok(decimal)
}

/// Makes a column of text numeric if all of it is, and no value would change: `007` stays text.
pub(super) fn infer(column: &mut Column, decimal: Decimal) {
    let number = |cell: &Value| match cell {
        _ if is_blank(cell) => Some(Value::Null),
        Value::Text(text) if decimal == Decimal::Comma => {
            Value::numeral(&text.trim().replace(',', "."))
        }
        Value::Text(text) => Value::numeral(text.trim()),
        _ => None,
    };
    if let Some(values) = column.values.iter().map(number).collect::<Option<Vec<_>>>() {
        let numeric = Column::new("", values);
        if numeric.kind() != Kind::Text {
            column.values = numeric.values;
        }
    }
}
