//! How much one file may hold. Each limit is checked before the memory is taken.

use std::io::{self, Read, Write};

use geo_types::Geometry;

use crate::{Error, ErrorKind, Result, Value};

const POINTS: usize = 30_000_000;
const VALUES: usize = 100_000_000;
pub(super) const COLUMNS: usize = 10_000;
const DEPTH: usize = 64;
pub(super) const UNPACKED_BYTES: u64 = 2 << 30;

/// What a file has used so far.
#[derive(Default)]
pub(super) struct Budget {
    points: usize,
    values: usize,
    /// The bytes of features and attributes, and how many of them there was last room for.
    held: usize,
    cleared: usize,
}

impl Budget {
    /// Pays for vertices. An empty ring, part or feature pays as one.
    #[inline]
    pub fn points(&mut self, count: usize) -> Result<()> {
        self.points = self.points.saturating_add(count);
        if self.points > POINTS {
            Err(past("30 million points", "simplify or split it"))
        } else {
            Ok(())
        }
    }

    /// Pays for the memory of features, which a file can hold in far fewer bytes.
    pub fn features(&mut self, count: usize) -> Result<()> {
        self.hold(count.saturating_mul(size_of::<(Geometry, usize)>()))
    }

    /// Pays for cells of a table, filled or not.
    pub fn values(&mut self, count: usize) -> Result<()> {
        self.values = self.values.saturating_add(count);
        table(1, self.values)?;
        self.hold(count * size_of::<Value>())
    }

    /// Pays for the text in a cell.
    pub fn content(&mut self, value: &Value) -> Result<()> {
        const PER_ALLOCATION: usize = 24;
        match value {
            Value::Null | Value::Bool(_) | Value::Int(_) | Value::Real(_) => Ok(()),
            Value::Bytes(bytes) => self.hold(bytes.len() + PER_ALLOCATION),
            text => self.hold(text.text().len() + PER_ALLOCATION),
        }
    }

    /// Pays for memory. A failed allocation would abort the process, so as the sum grows, this asks
    /// for twice as much and gives it back untouched: vectors double, and results copy attributes.
    pub fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held = self.held.saturating_add(bytes);
        if self.held > self.cleared.max(16 << 20) {
            let (mut trial, wanted) = (Vec::<u8>::new(), self.held.saturating_mul(2));
            if trial.try_reserve_exact(wanted).is_err() {
                let limit = format!("the memory at hand, which lacks {} MB", wanted >> 20);
                return Err(past(&limit, "drop columns and stray cells, or split it"));
            }
            std::hint::black_box(trial);
            self.cleared = self.held + self.held / 8;
        }
        Ok(())
    }
}

/// Refuses a table by its size, however few of its cells are filled.
pub(super) fn table(rows: usize, columns: usize) -> Result<()> {
    Budget::default().points(rows)?;
    let fault = || past("100 million attribute values", "drop columns or split it");
    if rows.saturating_mul(columns) > VALUES { Err(fault()) } else { Ok(()) }
}

pub(super) fn columns(count: usize) -> Result<()> {
    if count > COLUMNS { Err(past("10,000 columns", "drop some")) } else { Ok(()) }
}

/// The depth one level further in.
pub(super) fn deeper(depth: usize) -> Result<usize> {
    if depth >= DEPTH { Err(past("64 levels of nesting", "flatten it")) } else { Ok(depth + 1) }
}

pub(super) fn too_many_bytes() -> Error {
    past("2 GiB in an archive or a pipe", "save its content as a plain file")
}

/// Copies a stream, and takes its size from `left`.
pub(super) fn copy(from: impl Read, to: &mut impl Write, left: &mut u64) -> Result<()> {
    let copied = io::copy(&mut from.take(*left + 1), to)?;
    *left = left.checked_sub(copied).ok_or_else(too_many_bytes)?;
    Ok(())
}

pub(super) fn past(limit: &str, advice: &str) -> Error {
    Error::of(ErrorKind::Limit, format!("it is past the limit of {limit}; {advice}"))
}
