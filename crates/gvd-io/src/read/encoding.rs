//! Text encodings: those of the web, and the code pages of DOS, which old Shapefiles still use.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encoding {
    Web(&'static encoding_rs::Encoding),
    /// By the number of its code page.
    Dos(u16),
}

impl Encoding {
    /// By its WHATWG label or its code page.
    pub fn named(label: &str) -> Option<Self> {
        let label = label.trim().trim_start_matches('\u{feff}').to_ascii_lowercase();
        let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
        let by_label = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web)
        };
        let by_number = || match number.strip_prefix("8859") {
            Some(part) => by_label(&format!("iso-8859-{}", part.trim_start_matches(['-', '_']))),
            None => Self::of_page(number.parse().ok()?),
        };
        by_label(&label).or_else(by_number).or_else(|| by_label(&label.replace(['-', '_'], "")))
    }

    pub fn of_page(page: u16) -> Option<Self> {
        let dos = || DECODING_TABLE_CP_MAP.contains_key(&page).then_some(Self::Dos(page));
        codepage::to_encoding_no_replacement(page).map(Self::Web).or_else(dos)
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(page) => DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes).into(),
        }
    }

    /// A stream as UTF-8, without a byte order mark. `None` stands for sound UTF-8.
    pub fn stream(encoding: Option<Self>, source: impl Read + 'static) -> Box<dyn Read> {
        let web = match encoding {
            Some(encoding @ Self::Dos(_)) => {
                return Box::new(SingleBytes { source, encoding, block: Cursor::default() });
            }
            Some(Self::Web(encoding)) => Some(encoding),
            None => None,
        };
        let mut decoder = DecodeReaderBytesBuilder::new();
        Box::new(decoder.encoding(web).utf8_passthru(web.is_none()).strip_bom(true).build(source))
    }
}

pub(super) const UTF8: Encoding = Encoding::Web(UTF_8);

/// Decodes block by block, which is safe where each byte is one letter.
struct SingleBytes<R> {
    source: R,
    encoding: Encoding,
    block: Cursor<String>,
}

impl<R: Read> Read for SingleBytes<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            let count = self.source.read(buffer)?;
            self.block = Cursor::new(self.encoding.decode(&buffer[..count]).into_owned());
        }
        self.block.read(buffer)
    }
}
