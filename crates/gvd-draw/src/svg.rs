//! The still picture as SVG, with a named group for each layer.

use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, Write};

use geo_types::Coord;

use crate::figure::{Figure, Form, Mark, Pen};
use crate::scene::Scene;

impl Scene {
    /// Writes an SVG whose longer side is 1000 pixels. Labels show as tooltips.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let Figure { width, height, layers } = Figure::of(self);
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" "#)?;
        write!(out, r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}" "#)?;
        write!(out, r#"fill="none" fill-rule="evenodd" "#)?;
        writeln!(out, r#"stroke-linejoin="round" stroke-linecap="round">"#)?;
        writeln!(out, "<title>{}</title>", Escaped(&self.title))?;
        for layer in layers {
            write!(out, r#"<g id="{}""#, layer.name)?;
            if let Some(Pen { colour, width, opacity }) = layer.pen {
                write!(out, r#" stroke="{colour}" stroke-width="{}""#, round(width))?;
                write!(out, r#" stroke-opacity="{opacity}""#)?;
            }
            writeln!(out, ">")?;
            for mark in &layer.marks {
                write_mark(&mut out, mark)?;
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")?;
        out.flush()
    }
}

fn write_mark(out: &mut impl Write, mark: &Mark) -> io::Result<()> {
    let element = match &mark.form {
        Form::Dot { centre, radius } => {
            let [x, y, r] = [centre.x, centre.y, *radius].map(round);
            write!(out, r#"<circle cx="{x}" cy="{y}" r="{r}""#)?;
            "circle"
        }
        Form::Lines(lines) => {
            write!(out, r#"<path d=""#)?;
            for line in lines {
                for (index, &Coord { x, y }) in line.iter().enumerate() {
                    write!(out, "{}{},{}", if index == 0 { 'M' } else { ' ' }, round(x), round(y))?;
                }
            }
            write!(out, r#"""#)?;
            "path"
        }
    };
    if let Some(fill) = mark.fill {
        write!(out, r#" fill="{fill}""#)?;
    }
    match mark.label {
        "" => writeln!(out, "/>"),
        label => writeln!(out, "><title>{}</title></{element}>", Escaped(label)),
    }
}

fn round(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

/// Text as the content of an XML or HTML element.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '\t' | '\n' | '\r' => f.write_char(letter),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(letter),
        })
    }
}
