//! A row of cells, and what counts as an empty one.

use super::heading;
use crate::Value;

/// How many rows are searched for a header.
pub(super) const HEAD: usize = 100;

/// A row that is not empty.
#[derive(Clone)]
pub(super) struct Row {
    /// From 1, as a spreadsheet or an editor counts.
    pub number: usize,
    pub cells: Vec<Value>,
}

impl Row {
    pub fn new(number: usize, mut cells: Vec<Value>) -> Option<Self> {
        while cells.pop_if(|cell| is_blank(cell)).is_some() {}
        (!cells.is_empty()).then_some(Self { number, cells })
    }

    pub fn cell(&self, index: usize) -> &Value {
        self.cells.get(index).unwrap_or(&Value::Null)
    }

    pub fn is_comment(&self) -> bool {
        self.cells[0].text().trim_start().starts_with('#') && !is_missing(&self.cells[0])
    }
}

pub(super) fn is_blank(cell: &Value) -> bool {
    matches!(cell, Value::Null) || matches!(cell, Value::Text(text) if text.trim().is_empty())
}

/// Whether a cell is empty, or says in one of the usual ways that its value is unknown.
pub(super) fn is_missing(cell: &Value) -> bool {
    const WORDS: &str = "na n/a n.a. nan null none nil nd n.d. n/d k.a. missing unknown undefined
        nodata #n/a #na #nv #null! #n/d <na> <null> (null) \\n - -- --- – — ? .";
    let is_word = |text: &str| {
        text.len() < 12
            && !text.ends_with(|c: char| c.is_ascii_digit())
            && heading::is_among(WORDS, &text.to_lowercase().replace(' ', ""))
    };
    is_blank(cell) || matches!(cell, Value::Text(text) if is_word(text.trim()))
}
