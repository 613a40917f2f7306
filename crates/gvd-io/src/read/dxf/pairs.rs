//! The pairs of a code and a value that a drawing consists of, from its text or its binary form.

use std::io::{BufRead, BufReader, Read};

use dxf::ExpectedType;

use crate::read::bytes::{Bytes, cut_off};
use crate::read::encoding::Encoding;
use crate::{Error, Result};

pub(in crate::read) const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

pub(super) struct Pair {
    pub code: u16,
    pub value: String,
    /// Such as `("line", 7)`.
    place: (&'static str, usize),
}

impl Pair {
    pub fn not_a_number(&self) -> Error {
        let Self { value, place: (unit, count), .. } = self;
        Error::new(format!("{unit} {count}: \"{value:.40}\" is not a number; export it again"))
    }
}

pub(super) fn of_text(source: impl Read) -> impl Iterator<Item = Result<Pair>> {
    let mut lines = BufReader::new(source).lines().zip(1..);
    std::iter::from_fn(move || {
        // A value may be empty, but no code is.
        let code =
            lines.find(|(line, _)| !line.as_ref().is_ok_and(|text| text.trim().is_empty()))?;
        let value = lines.next()?;
        let pair = |(text, line): (std::io::Result<String>, usize), code| -> Result<Pair> {
            Ok(Pair { code, value: text?.trim().to_owned(), place: ("line", line) })
        };
        let code = pair(code, 0).and_then(|c| c.value.parse().map_err(|_| c.not_a_number()));
        Some(code.and_then(|code| pair(value, code)))
    })
}

/// Texts that are not UTF-8 are taken to be in `encoding`, or else in the usual code page.
pub(super) fn of_binary(
    data: &[u8],
    encoding: Option<Encoding>,
) -> impl Iterator<Item = Result<Pair>> {
    let mut bytes = Bytes::new(data.get(SENTINEL.len()..).unwrap_or_default());
    // Up to release 12 a code takes one byte. The first is 0.
    let has_long_codes = bytes.rest.starts_with(&[0, 0]);
    let encoding = encoding.unwrap_or(Encoding::Web(encoding_rs::WINDOWS_1252));
    std::iter::repeat_with(move || {
        let place = ("byte", data.len() - bytes.rest.len());
        let short = if has_long_codes { 255 } else { bytes.u8()? };
        let code = if short == 255 { bytes.u16()? as u16 } else { short.into() };
        let value = match ExpectedType::new(code.into()).ok_or_else(cut_off)? {
            ExpectedType::Boolean => bytes.u8()?.to_string(),
            ExpectedType::Short => i16::from_le_bytes(bytes.array()?).to_string(),
            ExpectedType::Integer => i32::from_le_bytes(bytes.array()?).to_string(),
            ExpectedType::Long => i64::from_le_bytes(bytes.array()?).to_string(),
            ExpectedType::Double => format!("{:?}", bytes.f64()?),
            ExpectedType::Str if code != 1004 => {
                let size = bytes.rest.iter().position(|&byte| byte == 0).ok_or_else(cut_off)?;
                let text = &bytes.take(size + 1)?[..size];
                let text = str::from_utf8(text).map_or_else(|_| encoding.decode(text), Into::into);
                text.replace(['\n', '\r'], " ")
            }
            ExpectedType::Str | ExpectedType::Binary => {
                let size = bytes.u8()?;
                bytes.take(size.into()).map(|_| String::new())?
            }
        };
        Ok(Pair { code, value, place })
    })
}
