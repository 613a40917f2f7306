//! Hands the `dxf` crate only what has a shape.
//!
//! The crate drops in silence both the kinds that it does not know and entities with a bad number,
//! and fails on oddities in sections that do not matter here.

use std::fmt::Write;

use dxf::Drawing;
use dxf::entities::Entity;

use super::pairs::Pair;
use crate::read::context::Context;
use crate::{Error, Result};

const READ: [&str; 15] = [
    "BLOCK",
    "ENDBLK",
    "INSERT",
    "SEQEND",
    "POINT",
    "LINE",
    "LWPOLYLINE",
    "POLYLINE",
    "VERTEX",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "SPLINE",
    "SOLID",
    "TRACE",
];

const ANNOTATIONS: &str = "TEXT MTEXT RTEXT ATTRIB ATTDEF DIMENSION ARC_DIMENSION LEADER MLEADER
    MULTILEADER TOLERANCE ACAD_TABLE IMAGE PDFUNDERLAY OLE2FRAME WIPEOUT VIEWPORT XLINE RAY LIGHT";

/// An entity of any other kind comes out as a text that names the kind, so that it can be counted.
pub(super) fn load(
    mut pairs: impl Iterator<Item = Result<Pair>>,
    context: &mut Context,
) -> Result<Drawing> {
    let budget = &mut context.budget;
    let (mut kept, mut section, mut name) = (String::new(), String::new(), String::new());
    loop {
        let pair = pairs.next().ok_or_else(|| Error::new("it is cut off; export it again"))??;
        let (code, value) = (pair.code, pair.value.trim_end_matches('\x1a'));
        if matches!(code, 0 | 9) {
            value.clone_into(&mut name);
        }
        let has_shapes = matches!(section.as_str(), "BLOCKS" | "ENTITIES");
        let is_read = READ.contains(&name.as_str());
        let is_counted = || !ANNOTATIONS.split_whitespace().any(|kind| kind == name);
        let keeps = match (code, name.as_str()) {
            (_, "EOF") => break,
            (2, "SECTION") => {
                value.clone_into(&mut section);
                true
            }
            (0, "SECTION" | "ENDSEC") | (9 | 70, "$INSUNITS") => true,
            (_, "SECTION" | "ENDSEC") => false,
            _ if !has_shapes => false,
            (0, _) if !is_read && is_counted() => {
                kept.push_str("0\nTEXT\n");
                budget.hold(size_of::<Entity>())?;
                let _ = writeln!(kept, "1\n{value}");
                false
            }
            (8 | 60 | 67, _) if !is_read => is_counted(),
            (10..=59 | 210..=230, _) if is_read => {
                value
                    .parse()
                    .ok()
                    .filter(|n: &f64| n.is_finite())
                    .ok_or_else(|| pair.not_a_number())?;
                true
            }
            (60 | 66 | 67 | 70..=74, _) if is_read => {
                value.parse::<i16>().map(|_| true).map_err(|_| pair.not_a_number())?
            }
            (0 | 2 | 8, _) => is_read,
            _ => false,
        };
        if keeps {
            budget.hold(2 * value.len() + if code == 0 { size_of::<Entity>() } else { 16 })?;
            let _ = writeln!(kept, "{code}\n{value}");
        }
    }
    // Only in this code page does the crate resolve escapes such as `\U+00FC`.
    let encoding = if kept.is_ascii() { encoding_rs::WINDOWS_1252 } else { encoding_rs::UTF_8 };
    Drawing::load_with_encoding(&mut (kept + "0\nEOF\n").as_bytes(), encoding)
        .map_err(|error| Error::new(format!("it cannot be read ({error}); export it again as DXF")))
}
