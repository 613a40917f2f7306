//! Tokens from a stream of text, for WKT and JSON. Only one block is in memory at a time.

use std::io::Read;

use crate::{Error, Result};

/// No word or number is longer: the largest `f64` has 309 digits before its point.
const LONGEST_TOKEN: usize = 1200;

pub(super) struct Scanner<R> {
    source: R,
    block: Vec<u8>,
    at: usize,
    finished: bool,
    line: usize,
    /// The offsets in the stream of the block and of the current line.
    block_start: usize,
    line_start: usize,
}

impl<R: Read> Scanner<R> {
    pub fn new(source: R) -> Self {
        let block = Vec::new();
        Self { source, block, at: 0, finished: false, line: 1, block_start: 0, line_start: 0 }
    }

    /// What is ahead: a whole token at least.
    #[inline]
    fn ahead(&mut self) -> Result<&[u8]> {
        if self.block.len() - self.at < LONGEST_TOKEN && !self.finished {
            self.refill()?;
        }
        Ok(&self.block[self.at..])
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        const BLOCK: usize = 1 << 16;
        self.block.drain(..self.at);
        self.block_start += std::mem::take(&mut self.at);
        self.finished =
            self.source.by_ref().take(BLOCK as u64).read_to_end(&mut self.block)? < BLOCK;
        Ok(())
    }

    /// Takes the next byte, white space included.
    #[inline]
    pub fn byte(&mut self) -> Result<Option<u8>> {
        let byte = self.ahead()?.first().copied();
        self.at += usize::from(byte.is_some());
        if byte == Some(b'\n') {
            (self.line, self.line_start) = (self.line + 1, self.block_start + self.at);
        }
        Ok(byte)
    }

    /// The next byte after white space, which includes no-break spaces, the record separator of
    /// JSON sequences and the end mark of DOS.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.ahead()? {
                [b' ' | b'\t' | b'\n' | b'\r' | 0x1a | 0x1e, ..] => drop(self.byte()?),
                [0xc2, 0xa0, ..] => self.at += 2,
                [0xef, 0xbb, 0xbf, ..] => self.at += 3,
                rest => return Ok(rest.first().copied()),
            }
        }
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> Result<bool> {
        let found = self.peek()? == Some(byte);
        self.at += usize::from(found);
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte)? { Ok(()) } else { Err(self.expected(&format!("`{}`", byte as char))) }
    }

    /// After an item of a list: whether another follows before `close`.
    #[inline]
    pub fn more(&mut self, close: u8) -> Result<bool> {
        match self.peek()? {
            Some(byte) if byte == b',' || byte == close => {
                self.at += 1;
                Ok(byte == b',')
            }
            _ => Err(self.expected(&format!("`,` or `{}`", close as char))),
        }
    }

    /// The word or number ahead, without taking it. It is empty before punctuation.
    pub fn token(&mut self) -> Result<&str> {
        self.peek()?;
        let ahead = self.ahead()?;
        let size = ahead.iter().take(LONGEST_TOKEN).take_while(|&&byte| in_token(byte)).count();
        Ok(std::str::from_utf8(&ahead[..size]).unwrap_or_default())
    }

    /// Takes the word or number ahead.
    pub fn word(&mut self) -> Result<String> {
        let word = self.token()?.to_owned();
        self.at += word.len();
        Ok(word)
    }

    #[inline]
    pub fn coordinate(&mut self) -> Result<f64> {
        self.peek()?;
        let ahead = self.ahead()?;
        match fast_float2::parse_partial::<f64, _>(ahead) {
            Ok((value, size))
                if value.is_finite()
                    && size < LONGEST_TOKEN
                    && !ahead.get(size).is_some_and(|&next| in_token(next)) =>
            {
                self.at += size;
                Ok(value)
            }
            _ => Err(self.expected("a finite number")),
        }
    }

    #[cold]
    pub fn expected(&mut self, what: &str) -> Error {
        let ahead = self.ahead().unwrap_or_default();
        let found = String::from_utf8_lossy(&ahead[..ahead.len().min(20)]).into_owned();
        match found.lines().next() {
            Some(found) => self.fault(&format!("expected {what}, but found {found:?}; correct it")),
            None => {
                self.fault(&format!("expected {what}, but the text is cut off; export it again"))
            }
        }
    }

    pub fn fault(&self, text: &str) -> Error {
        let column = self.block_start + self.at - self.line_start + 1;
        Error::new(format!("line {}, column {column}: {text}", self.line))
    }
}

#[inline]
fn in_token(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'+')
}
