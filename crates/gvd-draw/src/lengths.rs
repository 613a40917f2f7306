//! Numbers and lengths as a map writes them.

use geodesic_voronoi_gis::{Column, Value};

/// The unit in which all lengths of one picture are written.
#[derive(Clone, Debug)]
pub(crate) struct Lengths {
    unit: String,
    /// How many of the scene's units make one.
    size: f64,
}

impl Lengths {
    /// For a shape that is `across` of the scene's `unit` wide.
    pub fn new(unit: &str, across: f64) -> Self {
        let (unit, size) = match unit {
            "m" if across >= 1e4 => ("km", 1e3),
            "mm" if across >= 5e3 => ("m", 1e3),
            _ => (unit, 1.0),
        };
        Self { unit: unit.to_owned(), size }
    }

    /// A length that the user chose, in full.
    pub fn exact(&self, length: f64) -> String {
        self.with_unit(number(length / self.size, 12))
    }

    /// A length that was measured, with enough digits to show on which side of `limit` it is.
    pub fn rounded(&self, length: f64, limit: Option<f64>) -> String {
        let (length, limit) = (length / self.size, limit.map(|limit| limit / self.size));
        let tells = |&digits: &usize| {
            limit.is_none_or(|limit| (significant(length, digits) > limit) == (length > limit))
        };
        let least = if length.abs() < 1e3 { 3 } else { 4 };
        self.with_unit(number(length, (least..12).find(tells).unwrap_or(12)))
    }

    pub fn range(&self, [from, to]: [f64; 2]) -> String {
        match to.is_finite() {
            true => range(&number(from / self.size, 12), &self.exact(to)),
            false => format!("Over {}", self.exact(from)),
        }
    }

    /// A column of lengths, or of areas, in the picture's unit, which its name then tells.
    pub fn column(&self, name: &str, values: &[Value], is_area: bool) -> Column {
        let (size, power) = if is_area { (self.size * self.size, "²") } else { (self.size, "") };
        let unit = if self.unit.is_empty() { "" } else { &format!(" in {}{power}", self.unit) };
        Column::reals(&format!("{name}{unit}"), values.iter().map(|v| Some(v.number()? / size)))
    }

    fn with_unit(&self, number: String) -> String {
        format!("{number} {}", self.unit).trim_end().to_owned()
    }
}

/// A dash beside a minus would read as another.
pub(crate) fn range(from: &str, to: &str) -> String {
    format!("{from}{}{to}", if from.starts_with('−') { " to " } else { "–" })
}

/// With so many significant digits at most.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let short = significant(value, digits);
    let is_plain = short == 0.0 || (1e-4..1e12).contains(&short.abs());
    if is_plain { format!("{}", short + 0.0) } else { format!("{short:e}") }.replace('-', "−")
}

fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `most`.
pub(crate) fn round_below(most: f64) -> f64 {
    let text = format!("{most:e}");
    let digit = match text.as_bytes()[0] {
        b'5'..=b'9' => 5,
        b'2'..=b'4' => 2,
        _ => 1,
    };
    let power = text.split_once('e').map_or("0", |(_, power)| power);
    format!("{digit}e{power}").parse().unwrap_or(most)
}
