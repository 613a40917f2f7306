//! Degrees as people type them: `50°30′15″N`, `W 1 15.5`, `50:30:15`, and two in one cell.

use super::heading::{hemisphere, is_among};
use super::numbers;
use crate::Value;

/// What may follow the degrees, the minutes and the seconds.
const MARKS: [&str; 3] = ["° º ˚ * d deg", "' ′ ’ ‘ ´ ` m min", "\" ″ ” “ '' ′′ ’’ ´´ s sec"];

#[derive(Clone, Copy)]
pub(super) struct Angle {
    /// With its sign.
    pub degrees: f64,
    /// 0 if it has a letter for east or west, and 1 for north or south.
    pub axis: Option<usize>,
    /// Whether a letter or a degree sign tells it from other numbers in a row.
    pub is_marked: bool,
}

impl Angle {
    pub fn parse(text: &str) -> Option<Self> {
        let (text, side) = without_hemisphere(text.trim());
        let unsigned = text.trim_start_matches(['-', '\u{2212}', '–']);
        let has_minus = unsigned.len() < text.len();
        let mut rest = unsigned.trim_start_matches(['+', ' ']);
        let (mut degrees, mut is_marked) = (0.0, side.is_some());
        for (place, marks) in MARKS.iter().enumerate() {
            let is_numeric = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
            let (digits, after) =
                rest.split_at(rest.find(|c| !is_numeric(c)).unwrap_or(rest.len()));
            let (mark, after) = after.split_at(after.find(is_numeric).unwrap_or(after.len()));
            let (number, mark) = (digits.replace(',', ".").parse::<f64>().ok()?, mark.trim());
            let is_plain = mark.is_empty() || (matches!(mark, ":" | "-") && !after.is_empty());
            let fits =
                (place == 0 || number <= 60.0) && (after.is_empty() || number.fract() == 0.0);
            if !fits || !number.is_finite() || !(is_plain || is_among(marks, mark)) {
                return None;
            }
            is_marked |= !is_plain;
            degrees += number / [1.0, 60.0, 3600.0][place];
            rest = after;
            if rest.is_empty() {
                let is_negative = side.map_or(has_minus, |side| side.1);
                let degrees = if is_negative { -degrees } else { degrees };
                // `-1 W` says west twice, but `-1 E` contradicts itself.
                let axis = side.map(|side| side.0);
                return (is_negative || !has_minus).then_some(Self { degrees, axis, is_marked });
            }
        }
        None
    }
}

fn without_hemisphere(text: &str) -> (&str, Option<(usize, bool)>) {
    let is_letter = |c: char| c.is_alphabetic() && c != 'º';
    let (after, before) = (text.trim_start_matches(is_letter), text.trim_end_matches(is_letter));
    let (first, last) = (&text[..text.len() - after.len()], &text[before.len()..]);
    // In `50d30m15sN` the first letter at the end is the mark of the seconds.
    let mark = usize::from(last.starts_with('s') && before.contains('m') && last.len() <= 2);
    let (before, last) = text.split_at(before.len() + mark);
    match (hemisphere(first), hemisphere(last)) {
        (Some(side), _) => (after.trim_start(), Some(side)),
        (None, Some(side)) => (before.trim_end(), Some(side)),
        (None, None) => (text, None),
    }
}

/// Whether a cell could be one coordinate, whatever its column is called.
pub(super) fn is_coordinate(cell: &Value) -> bool {
    numbers::is_number(cell) || Angle::parse(&cell.text()).is_some_and(|angle| angle.is_marked)
}

/// The two coordinates in a text, if it can be cut into such in just one way.
pub(super) fn split(text: &str) -> Option<[&str; 2]> {
    let text = Some(text).filter(|text| text.len() < 200)?;
    let text = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let is_pair = |halves: &[&str; 2]| {
        let is_marked = |half: &&str| Angle::parse(half).is_some_and(|angle| angle.is_marked);
        halves.iter().all(|half| numbers::is_number(&Value::Text((*half).into())))
            || halves.iter().all(is_marked)
    };
    // The comma and the space come last, since they also stand within numbers.
    [";", "|", "/", ", ", " ", ","].iter().find_map(|separator| {
        let cuts = text.match_indices(separator);
        let cuts = cuts.map(|(at, _)| [text[..at].trim(), text[at + separator.len()..].trim()]);
        let mut pairs = cuts.filter(is_pair);
        let first = pairs.next()?;
        Some(pairs.all(|other| other == first).then_some(first))
    })?
}
