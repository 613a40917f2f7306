//! Checks the header of each page of a Parquet file, since `parquet` allocates whatever it claims.

use std::fs::File;
use std::io::{BufRead, BufReader};

use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{ChunkReader, Length};

use super::bytes::Bytes;
use super::limits::Budget;

/// The library opens a stream at the start of each page.
pub(super) struct Checked(pub File);

impl Length for Checked {
    fn len(&self) -> u64 {
        self.0.len()
    }
}

impl ChunkReader for Checked {
    type T = BufReader<File>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        let mut stream = self.0.get_read(start)?;
        // The last eight bytes give the length of the footer.
        let need = need(stream.fill_buf()?).filter(|_| start.saturating_add(8) < self.len());
        match Budget::default().hold(need.unwrap_or(0)) {
            Ok(()) => Ok(stream),
            Err(_) => Err(ParquetError::General(format!("the page at byte {start} is too large"))),
        }
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<bytes::Bytes> {
        if start.saturating_add(length as u64) > self.len() {
            return Err(ParquetError::General("it is cut off".into()));
        }
        self.0.get_bytes(start, length)
    }
}

/// The bytes that a page takes when it is unpacked. Its header is in Thrift's compact form: the
/// kind, two sizes, perhaps a checksum, and then a structure that starts with the count of values.
fn need(header: &[u8]) -> Option<usize> {
    const NEXT_NUMBER: u8 = 0x15;
    const DICTIONARY: usize = 2;
    let number = |bytes: &mut Bytes| {
        bytes.rest = bytes.rest.strip_prefix(&[NEXT_NUMBER])?;
        let digits =
            bytes.take(bytes.rest.iter().take(9).position(|&byte| byte < 0x80)? + 1).ok()?;
        // The lowest bit is the sign.
        Some(digits.iter().rev().fold(0, |sum, &byte| sum << 7 | usize::from(byte & 0x7f)) >> 1)
    };
    let bytes = &mut Bytes::new(header);
    let [kind, size, _packed, _checksum] = [(); 4].map(|()| number(bytes));
    let entries = bytes.u8().ok().and_then(|_| number(bytes)).filter(|_| kind == Some(DICTIONARY));
    // An entry takes a bit at least, so more of them are a lie.
    let (size, entries) = (size?, entries.unwrap_or(0));
    let room = if entries / 8 > size { usize::MAX } else { size_of::<bytes::Bytes>() };
    Some(entries.saturating_mul(room).saturating_add(size))
}
