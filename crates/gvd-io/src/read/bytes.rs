//! Numbers from binary data. A count is believed only if the data is long enough for it.

use geo_types::Coord;

use super::limits::Budget;
use crate::{Error, Result};

pub(super) fn cut_off() -> Error {
    Error::new("the data is cut off or damaged; export it again")
}

pub(super) struct Bytes<'a> {
    pub rest: &'a [u8],
    pub big_endian: bool,
}

impl<'a> Bytes<'a> {
    pub fn new(rest: &'a [u8]) -> Self {
        Self { rest, big_endian: false }
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(cut_off)
    }

    /// The next `N` bytes, least significant first.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes: [u8; N] = self.take(N)?.try_into().map_err(|_| cut_off())?;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<usize> {
        self.array().map(u16::from_le_bytes).map(usize::from)
    }

    pub fn u32(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    pub fn f64(&mut self) -> Result<f64> {
        self.array().map(f64::from_le_bytes)
    }

    /// Points of `dimensions` numbers each, of which x and y are kept.
    pub fn points(
        &mut self,
        count: usize,
        dimensions: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Coord>> {
        if count > self.rest.len() / (8 * dimensions) {
            return Err(cut_off());
        }
        budget.points(count.max(1))?;
        budget.hold(count * size_of::<Coord>() + size_of::<Vec<Coord>>())?;
        let mut points = Vec::with_capacity(count);
        for _ in 0..count {
            points.push(Coord { x: self.f64()?, y: self.f64()? });
            self.take(8 * (dimensions - 2))?;
        }
        Ok(points)
    }
}
