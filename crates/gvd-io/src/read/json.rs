//! JSON values from a stream. Numbers keep their spelling, and no tree is built.

use std::io::Read;

use super::limits::deeper;
use super::scanner::Scanner;
use crate::write::json_string;
use crate::{Result, Value};

impl<R: Read> Scanner<R> {
    /// Takes an opening bracket, and tells whether anything stands before `close`.
    pub fn opens(&mut self, open: u8, close: u8) -> Result<bool> {
        self.expect(open)?;
        Ok(!self.eat(close)?)
    }

    /// Takes a member's name and its colon.
    pub fn key(&mut self) -> Result<String> {
        let key = self.string()?;
        self.expect(b':')?;
        Ok(key)
    }

    pub fn null(&mut self) -> Result<bool> {
        Ok(self.token()? == "null" && !self.word()?.is_empty())
    }

    pub fn string(&mut self) -> Result<String> {
        self.expect(b'"')?;
        let (mut text, mut units) = (Vec::new(), Vec::new());
        loop {
            let (mut byte, mut escaped) = (self.byte()?, false);
            if byte == Some(b'\\') {
                (byte, escaped) = (self.byte()?, true);
                if byte == Some(b'u') {
                    units.push(self.code_unit()?);
                    continue;
                }
            }
            if !units.is_empty() {
                text.extend(String::from_utf16_lossy(&std::mem::take(&mut units)).bytes());
            }
            text.push(match (byte, escaped) {
                (None, _) => return Err(self.expected("`\"`")),
                (Some(b'"'), false) => return Ok(String::from_utf8_lossy(&text).into_owned()),
                (Some(byte), false) | (Some(byte @ (b'"' | b'\\' | b'/')), true) => byte,
                (Some(b'n'), true) => b'\n',
                (Some(b't'), true) => b'\t',
                (Some(b'r'), true) => b'\r',
                (Some(b'b'), true) => 8,
                (Some(b'f'), true) => 12,
                _ => return Err(self.fault("this escape is not JSON; write a backslash as \\\\")),
            });
        }
    }

    fn code_unit(&mut self) -> Result<u16> {
        (0..4).try_fold(0, |unit, _| {
            let digit = self.byte()?.and_then(|byte| char::from(byte).to_digit(16));
            Ok(unit * 16 + digit.ok_or_else(|| self.expected("four hexadecimal digits"))? as u16)
        })
    }

    pub fn value(&mut self, depth: usize) -> Result<Value> {
        let (open, close) = match self.peek()? {
            Some(b'"') => return Ok(Value::Text(self.string()?.into())),
            Some(b'[') => (b'[', b']'),
            Some(b'{') => (b'{', b'}'),
            _ => return self.literal(),
        };
        let (depth, mut json) = (deeper(depth)?, vec![open]);
        let mut more = self.opens(open, close)?;
        while more {
            if open == b'{' {
                json_string(&mut json, &self.key()?)?;
                json.push(b':');
            }
            match self.value(depth)? {
                Value::Null => json.extend(b"null"),
                Value::Text(text) => json_string(&mut json, &text)?,
                other => json.extend(other.text().bytes()),
            }
            more = self.more(close)?;
            json.extend(more.then_some(b','));
        }
        json.push(close);
        Ok(Value::Json(String::from_utf8_lossy(&json).into()))
    }

    fn literal(&mut self) -> Result<Value> {
        let value = match self.token()? {
            // Python writes the last three for missing numbers.
            "null" | "NaN" | "Infinity" | "-Infinity" => Some(Value::Null),
            "true" => Some(Value::Bool(true)),
            "false" => Some(Value::Bool(false)),
            token => Value::numeral(token),
        };
        let value = value.ok_or_else(|| self.expected("a JSON value"))?;
        self.word()?;
        Ok(value)
    }
}
