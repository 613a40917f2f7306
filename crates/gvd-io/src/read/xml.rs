//! Walks over the elements of an XML document.

use std::io::{BufReader, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::limits::deeper;
use crate::{Error, Result};

/// Elements are known by their names without a prefix.
pub(crate) trait Visitor {
    /// `path` names the elements around this one, the outermost first.
    fn open(&mut self, path: &[String], element: &str, tag: &BytesStart) -> Result<()>;

    /// `text` is what stands after the element's last child.
    fn close(&mut self, path: &[String], element: &str, text: String) -> Result<()>;
}

pub(crate) fn walk(source: impl Read, visitor: &mut impl Visitor) -> Result<()> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(source));
    xml.config_mut().expand_empty_elements = true;
    let (mut path, mut text, mut buffer) = (Vec::new(), String::new(), Vec::new());
    loop {
        buffer.clear();
        let at = xml.buffer_position();
        let here = |error: Error| error.within(format_args!("byte {at}"));
        let damaged =
            |what: &dyn ToString| here(Error::new(what.to_string() + "; export it again"));
        match xml.read_event_into(&mut buffer).map_err(|error| damaged(&error))? {
            Event::Start(tag) => {
                let element = tag.local_name().as_ref().to_owned();
                deeper(path.len())
                    .and_then(|_| visitor.open(&path, &element, &tag))
                    .map_err(here)?;
                path.push(element);
                text.clear();
            }
            Event::End(_) => {
                let element = path.pop().unwrap_or_default();
                visitor.close(&path, &element, std::mem::take(&mut text)).map_err(here)?;
            }
            Event::Text(part) => text.push_str(&part),
            Event::CData(part) => text.push_str(&part),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", &*name);
                let resolved = quick_xml::escape::unescape(&reference);
                text.push_str(resolved.as_deref().unwrap_or(&reference));
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err(damaged(&"the text is cut off")),
            _ => {}
        }
    }
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.try_get_attribute(name).ok()??;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// The name of the outermost element, from the start of a document.
pub(super) fn root(head: &str) -> Option<String> {
    let mut xml = quick_xml::Reader::from_str(head);
    loop {
        match xml.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().into()),
            Event::Eof => return None,
            _ => {}
        }
    }
}
