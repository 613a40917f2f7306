//! Takes the indentation out of an ODS workbook. `calamine` refuses it within a row, and reads it
//! as text within a cell.

use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

use quick_xml::events::Event;
use tempfile::NamedTempFile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::damage::damaged;
use crate::Result;

/// A copy that has text only within paragraphs.
pub(super) fn copy(path: &Path) -> Result<NamedTempFile> {
    let mut archive = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
    let file = NamedTempFile::new()?;
    let mut copy = ZipWriter::new(BufWriter::new(file.reopen()?));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for name in ["mimetype", "META-INF/manifest.xml"] {
        copy.raw_copy_file(archive.by_name(name).map_err(damaged)?).map_err(damaged)?;
    }
    copy.start_file("content.xml", stored).map_err(damaged)?;
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let mut reader = quick_xml::Reader::from_reader(content);
    let mut writer = quick_xml::Writer::new(BufWriter::new(&mut copy));
    let (mut buffer, mut paragraphs) = (Vec::new(), 0);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        match &event {
            Event::Eof => break,
            Event::Start(tag) if tag.local_name().as_ref() == "p" => paragraphs += 1,
            Event::End(tag) if tag.local_name().as_ref() == "p" => paragraphs -= 1,
            Event::Text(text) if paragraphs == 0 && text.trim().is_empty() => continue,
            Event::Comment(_) | Event::PI(_) => continue,
            _ => {}
        }
        writer.write_event(event)?;
    }
    writer.into_inner().flush()?;
    copy.finish().map_err(damaged)?.flush()?;
    Ok(file)
}
