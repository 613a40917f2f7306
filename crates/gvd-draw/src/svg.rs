//! The still picture as SVG, with a named group for each layer.

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use geo_types::Coord;

use crate::colour::PAPER;
use crate::escape::Escaped;
use crate::figure::Figure;
use crate::font::{FAMILY, FILE};
use crate::marks::{Form, Layer, Mark, Pen, Text};

/// In a layer with more marks, so many share an element: readers of SVG stop at a million.
const MOST_ELEMENTS: usize = 5000;

/// Barriers and sites may reach beyond the shape, and are cut off at the map's edge.
const CLIPPED: [&str; 4] = ["walls", "obstacles", "footprints", "site-lines"];

impl Figure {
    pub fn svg(&self) -> String {
        let mut svg = String::new();
        // A string takes all that is written to it.
        let _ = self.write_svg(&mut svg);
        svg
    }

    fn write_svg(&self, out: &mut String) -> Result {
        let (width, height) = (round(self.sheet.width), round(self.height));
        let [wide, high] =
            [self.sheet.width, self.height].map(|side| round(side * self.sheet.zoom));
        let unit = if self.sheet.is_in_mm { "mm" } else { "" };
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}{unit}" "#)?;
        write!(out, r#"height="{high}{unit}" viewBox="0 0 {width} {height}" fill="none" "#)?;
        write!(out, r#"fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round" "#)?;
        writeln!(out, r#"font-family="'{FAMILY}', sans-serif">"#)?;
        writeln!(out, "<title>{}</title>", Escaped(&self.title))?;
        let font = format!("url(data:font/ttf;base64,{})", STANDARD.encode(FILE));
        writeln!(out, "<style>@font-face {{ font-family: '{FAMILY}'; src: {font}; }}</style>")?;
        let (corner, room) = (self.room.min(), self.room);
        let [x, y, across, down] = [corner.x, corner.y, room.width(), room.height()].map(round);
        write!(out, r#"<clipPath id="room"><rect x="{x}" y="{y}" "#)?;
        writeln!(out, r#"width="{across}" height="{down}"/></clipPath>"#)?;
        writeln!(out, r#"<rect id="paper" width="{width}" height="{height}" fill="{PAPER}"/>"#)?;
        self.layers.iter().try_for_each(|layer| write_layer(out, layer))?;
        writeln!(out, "</svg>")
    }
}

fn write_layer(out: &mut String, Layer { name, pen, marks }: &Layer) -> Result {
    write!(out, r#"<g id="{name}""#)?;
    write_pen(out, *pen)?;
    if CLIPPED.contains(name) {
        write!(out, r#" clip-path="url(#room)""#)?;
    }
    writeln!(out, ">")?;
    // These may overlap, and in one path they would cancel.
    let is_crowd = marks.len() > MOST_ELEMENTS && !["obstacles", "footprints"].contains(name);
    let mut crowds = BTreeMap::<_, Vec<_>>::new();
    for mark in marks {
        match mark.form {
            Form::Lines(_) | Form::Dot { .. } if is_crowd => {
                crowds.entry(mark.fill).or_default().push(mark)
            }
            _ => write_mark(out, mark)?,
        }
    }
    for crowd in crowds.values().flat_map(|crowd| crowd.chunks(MOST_ELEMENTS)) {
        let is_dots = matches!(crowd[0].form, Form::Dot { .. });
        write!(out, r#"<path {}d=""#, if is_dots { r#"fill-rule="nonzero" "# } else { "" })?;
        crowd.iter().try_for_each(|mark| write_path(out, &mark.form))?;
        write!(out, r#"""#)?;
        crowd[0].fill.iter().try_for_each(|fill| write!(out, r#" fill="{fill}""#))?;
        writeln!(out, "/>")?;
    }
    writeln!(out, "</g>")
}

fn write_pen(out: &mut String, pen: Option<Pen>) -> Result {
    let Some(Pen { colour, width, opacity }) = pen else { return Ok(()) };
    write!(out, r#" stroke="{colour}" stroke-width="{}" stroke-opacity="{opacity}""#, round(width))
}

fn write_mark(out: &mut String, mark: &Mark) -> Result {
    let element = match &mark.form {
        Form::Dot { centre, radius } => {
            let [x, y, r] = [centre.x, centre.y, *radius].map(round);
            write!(out, r#"<circle cx="{x}" cy="{y}" r="{r}""#)?;
            "circle"
        }
        Form::Lines(_) => {
            write!(out, r#"<path d=""#)?;
            write_path(out, &mark.form)?;
            write!(out, r#"""#)?;
            "path"
        }
        Form::Text(text) => {
            start_text(out, text)?;
            "text"
        }
    };
    mark.fill.iter().try_for_each(|fill| write!(out, r#" fill="{fill}""#))?;
    write_pen(out, mark.pen)?;
    match (&mark.form, mark.tooltip.as_str()) {
        (Form::Text(text), _) => writeln!(out, ">{}</text>", Escaped(&text.words)),
        (_, "") => writeln!(out, "/>"),
        (_, tooltip) => writeln!(out, "><title>{}</title></{element}>", Escaped(tooltip)),
    }
}

fn start_text(out: &mut String, &Text { size, at, is_centred, angle, .. }: &Text) -> Result {
    // Half the height of a digit. Not every viewer knows `dominant-baseline`.
    let [x, y, baseline] = [at.x, at.y, at.y + 0.357 * size].map(round);
    write!(out, r#"<text x="{x}" y="{baseline}" font-size="{size}" paint-order="stroke""#)?;
    if is_centred {
        write!(out, r#" text-anchor="middle""#)?;
    }
    if angle != 0.0 {
        write!(out, r#" transform="rotate({} {x} {y})""#, round(angle))?;
    }
    Ok(())
}

fn write_path(out: &mut String, form: &Form) -> Result {
    match form {
        Form::Lines(lines) => {
            for (index, &Coord { x, y }) in lines.iter().flat_map(|line| line.iter().enumerate()) {
                write!(out, "{}{},{}", if index == 0 { 'M' } else { ' ' }, round(x), round(y))?;
            }
            Ok(())
        }
        Form::Dot { centre, radius } => {
            let [x, y, r] = [centre.x - radius, centre.y, *radius].map(round);
            write!(out, "M{x},{y}a{r},{r} 0 1 0 {0},0a{r},{r} 0 1 0 -{0},0", 2.0 * r)
        }
        Form::Text(_) => Ok(()),
    }
}

fn round(points: f64) -> f64 {
    (points * 100.0).round() / 100.0
}
