//! Decodes every text format, in one place.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::context::Context;
use super::encoding::{Encoding, UTF8};
use crate::{Error, Notes, Result};

const BLOCK: usize = 1 << 16;

/// A text file whose encoding is known.
pub(super) struct Text {
    pub path: PathBuf,
    /// `None` for sound UTF-8, which needs no decoding.
    encoding: Option<Encoding>,
}

impl Text {
    pub const HEAD: usize = 4 * BLOCK;

    pub fn new(path: &Path, context: &mut Context) -> Result<Self> {
        let mut start = Vec::new();
        File::open(path)?.take(256).read_to_end(&mut start)?;
        let zeros = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let mut has_faults = false;
        let encoding = match encoding_rs::Encoding::for_bom(&start) {
            _ if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") => {
                return Err(Error::new("it is in UTF-32; save it as UTF-8"));
            }
            Some((encoding, _)) if encoding != UTF_8 => Encoding::Web(encoding),
            None if zeros(1) > start.len() / 8 + 2 * zeros(0) => Encoding::Web(UTF_16LE),
            None if zeros(0) > start.len() / 8 + 2 * zeros(1) => Encoding::Web(UTF_16BE),
            _ if start.contains(&0) => UTF8,
            mark => match first_fault(path)? {
                None => UTF8,
                Some(block) => {
                    has_faults = true;
                    let named = context.reader.encoding.or_else(|| declared(&start));
                    match named.filter(|_| mark.is_none()) {
                        Some(encoding) => encoding,
                        None => guess(&block, mark.is_some(), &mut context.notes),
                    }
                }
            },
        };
        let encoding = Some(encoding).filter(|&encoding| encoding != UTF8 || has_faults);
        Ok(Self { path: path.to_owned(), encoding })
    }

    /// The text as UTF-8, with `\n` for every line end.
    pub fn open(&self) -> Result<impl Read + use<>> {
        let inner = Encoding::stream(self.encoding, File::open(&self.path)?);
        Ok(LineEnds { inner, after_return: false })
    }

    /// Enough of the start to tell the format and a table's layout.
    pub fn head(&self) -> Result<String> {
        let mut head = Vec::new();
        self.open()?.take(Self::HEAD as u64).read_to_end(&mut head)?;
        Ok(String::from_utf8_lossy(&head).into_owned())
    }
}

/// The likeliest encoding of text that is not sound UTF-8, with a warning.
pub(super) fn guess(sample: &[u8], is_marked_utf8: bool, notes: &mut Notes) -> Encoding {
    // In a legacy encoding, few of the letters beyond ASCII are valid UTF-8 by chance.
    let letters = sample.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let faults = sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    if is_marked_utf8 || letters.filter(|letter| !letter.is_ascii()).count() > 2 * faults {
        notes.warn("it is UTF-8 with stray bytes, which are read as \u{fffd}");
        return UTF8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    notes.warn(format_args!(
        "its text is not UTF-8, and is read as {}; if letters come out wrong, pass --encoding",
        encoding.name()
    ));
    Encoding::Web(encoding)
}

/// The encoding that an XML declaration or the header of a drawing names.
fn declared(start: &[u8]) -> Option<Encoding> {
    let start = String::from_utf8_lossy(start);
    if let Some((_, rest)) = start.split_once("$DWGCODEPAGE") {
        return Encoding::named(rest.split_whitespace().nth(1)?);
    }
    let rest = start.trim_start().strip_prefix("<?xml")?.split_once("encoding")?.1;
    let is_unicode = |encoding| [UTF_8, UTF_16LE, UTF_16BE].map(Encoding::Web).contains(&encoding);
    Encoding::named(rest.split(['"', '\'']).nth(1)?).filter(|&encoding| !is_unicode(encoding))
}

/// The first block that is not UTF-8, from the start of a line in it.
fn first_fault(path: &Path) -> Result<Option<Vec<u8>>> {
    let (mut file, mut decoder) = (File::open(path)?, UTF_8.new_decoder_without_bom_handling());
    let (mut block, mut sink, mut first) = (Vec::new(), vec![0; 3 * BLOCK + 16], true);
    loop {
        block.clear();
        let last = file.by_ref().take(BLOCK as u64).read_to_end(&mut block)? < BLOCK;
        let (result, read, _) = decoder.decode_to_utf8_without_replacement(&block, &mut sink, last);
        if result != DecoderResult::InputEmpty {
            let line = block[..read].iter().position(|&byte| byte == b'\n').filter(|_| !first);
            return Ok(Some(block.split_off(line.unwrap_or(0))));
        }
        if last {
            return Ok(None);
        }
        first = false;
    }
}

struct LineEnds<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.inner.read(buffer)?;
            if count == 0 || !(self.after_return || buffer[..count].contains(&b'\r')) {
                return Ok(count);
            }
            let mut kept = 0;
            for index in 0..count {
                let byte = buffer[index];
                if !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
