//! Reads one number, with either decimal mark.

use std::borrow::Cow;

use crate::Value;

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
    pub(super) fn normalise(self, text: &str) -> Option<Cow<'_, str>> {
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

    pub(super) fn number(self, cell: &Value) -> Option<f64> {
        if let Value::Text(text) = cell {
            self.normalise(text)?.parse().ok()
        } else {
            cell.number()
        }
    }
}
