//! The font that every still picture carries, and the width of a text in it.

use std::sync::LazyLock;

use ttf_parser::Face;

pub(crate) const FAMILY: &str = "Open Sans";
pub(crate) const FILE: &[u8] = include_bytes!("../font/OpenSans.ttf");

static FACE: LazyLock<Option<Face>> = LazyLock::new(|| Face::parse(FILE, 0).ok());

/// As a share of the font's size.
fn advance(letter: char) -> Option<f64> {
    let face = FACE.as_ref()?;
    Some(
        f64::from(face.glyph_hor_advance(face.glyph_index(letter)?)?)
            / f64::from(face.units_per_em()),
    )
}

pub(crate) fn lacks(letter: char) -> bool {
    advance(letter).is_none()
}

/// A letter from another font is taken to be square, as Chinese ones are.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| advance(letter).unwrap_or(1.0)).sum::<f64>() * size
}

/// The words of `text`, whatever stands between them.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || letter.is_control())
        .filter(|w| !w.is_empty())
}

/// `text` on one line, ending in an ellipsis if it would be wider than `room`.
pub(crate) fn fitted(text: &str, size: f64, room: f64) -> String {
    let line = words(text).collect::<Vec<_>>().join(" ");
    if width(&line, size) <= room {
        return line;
    }
    let mut left = room - width("…", size);
    let fits = |letter: &char| {
        left -= advance(*letter).unwrap_or(1.0) * size;
        left >= 0.0
    };
    line.chars().take_while(fits).chain(['…']).collect()
}

/// `text` on so many lines at `most`.
pub(crate) fn wrapped(text: &str, size: f64, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words(text) {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line) if is_last || width(&format!("{line} {word}"), size) <= room => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| fitted(line, size, room)).collect()
}
