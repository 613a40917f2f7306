//! How much one file may hold. Each limit is checked before the memory is taken.

use std::io::{self, Read, Write};

use crate::{Error, ErrorKind, Result};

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

    pub fn values(&mut self, count: usize) -> Result<()> {
        self.values = self.values.saturating_add(count);
        let fault = || past("100 million attribute values", "drop columns or split it");
        if self.values > VALUES { Err(fault()) } else { Ok(()) }
    }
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
