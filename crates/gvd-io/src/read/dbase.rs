//! The attribute table of a Shapefile.

use super::bytes::{Bytes, cut_off};
use super::context::Context;
use super::encoding::{Encoding, UTF8};
use super::text;
use crate::layer::Kind;
use crate::{Column, Error, Layer, Result, Value};

/// Adds the columns to `layer`, and removes the features that are marked as deleted.
pub(super) fn read(
    data: &[u8],
    page: Option<Encoding>,
    layer: &mut Layer,
    context: &mut Context,
) -> Result<()> {
    let mut bytes = Bytes::new(data);
    bytes.take(4)?;
    let (count, header_size, record_size) = (bytes.u32()?, bytes.u16()?, bytes.u16()?);
    let language = bytes.take(20)?[17];
    let fields = bytes.take(header_size.checked_sub(32).ok_or_else(cut_off)?)?;
    let fields: Vec<_> = fields.chunks_exact(32).take_while(|field| field[0] != b'\r').collect();
    if count != layer.geometries.len() {
        let shapes = layer.geometries.len();
        return Err(Error::new(format!(
            "it has {count} rows for {shapes} shapes; export them again"
        )));
    }
    let body = bytes.take(count * record_size.max(1))?;
    let records = body.chunks_exact(record_size.max(1));
    let mut marks = records.clone().map(|record| record[0]);
    layer.geometries.retain(|_| marks.next() != Some(b'*'));
    if !context.wants_attributes() {
        return Ok(());
    }

    context.budget.values(count * fields.len())?;
    context.budget.hold(body.len())?;
    let names =
        fields.iter().map(|field| field[..11].split(|&byte| byte == 0).next().unwrap_or(&[]));
    let encoding = context.reader.encoding.or(page).unwrap_or_else(|| {
        let sample = names.clone().chain([body]).collect::<Vec<_>>().join(&b' ');
        match code_page(language) {
            _ if std::str::from_utf8(&sample).is_ok() => UTF8,
            Some(encoding) => encoding,
            None => text::guess(&sample, false, &mut context.notes),
        }
    });
    let decode = |bytes| encoding.decode(bytes);
    let mut start = 1;
    for (field, name) in fields.iter().zip(names) {
        let (width, decimals) = (usize::from(field[16]), field[17]);
        let kind = match field[11] {
            b'N' | b'F' if decimals > 0 => Kind::Real,
            b'N' | b'F' if width < 10 => Kind::Int32,
            b'N' | b'F' => Kind::Int,
            b'L' => Kind::Bool,
            b'D' => Kind::Date,
            _ => Kind::Text,
        };
        if start + width > record_size {
            return Err(cut_off());
        }
        let kept = records.clone().filter(|record| record[0] != b'*');
        let values = kept.map(|record| value(kind, &decode(&record[start..start + width])));
        layer.columns.push(Column::new(decode(name).trim(), values).declared(Some(kind)));
        start += width;
    }
    Ok(())
}

fn value(kind: Kind, text: &str) -> Value {
    let text = text.trim_end_matches([' ', '\0']);
    let typed = match (kind, text.trim_start()) {
        (_, "") | (Kind::Bool, "?") | (Kind::Date, "00000000") => Some(Value::Null),
        (Kind::Text, _) => None,
        (Kind::Bool, flag) => Some(Value::Bool(matches!(flag, "T" | "t" | "Y" | "y"))),
        (Kind::Date, date) => (date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit()))
            .then(|| Value::Date(format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]).into())),
        (_, stars) if stars.starts_with('*') => Some(Value::Null),
        (Kind::Real, number) => number.parse::<f64>().ok().map(Value::from),
        (_, number) => number.parse().ok().map(Value::Int).or_else(|| Value::numeral(number)),
    };
    typed.unwrap_or_else(|| Value::Text(text.into()))
}

/// The code pages of dBase's language drivers.
fn code_page(language: u8) -> Option<Encoding> {
    Encoding::of_page(match language {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
        0x08 | 0x17 | 0x66 => 865,
        0x1c | 0x6c => 863,
        0x24 => 860,
        0x67 => 861,
        0x6a | 0x86 => 737,
        0x6b | 0x88 => 857,
        0x03 | 0x57..=0x59 => 1252,
        0x13 | 0x7b => 932,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x26 | 0x65 => 866,
        0x50 | 0x7c => 874,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
