//! The still picture as PNG.

use std::io::{self, Write};

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

use crate::colour::{Colour, PAPER};
use crate::figure::{Figure, Form, Pen};
use crate::scene::Scene;

/// Twice the SVG's size is sharp on dense screens, and 300 dots an inch across a printed page.
const ZOOM: u32 = 2;

impl Scene {
    /// Writes a PNG on white, whose longer side is 2000 pixels.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_png(&self, mut out: impl Write) -> io::Result<()> {
        let figure = Figure::of(self);
        let mut image = Pixmap::new(figure.width * ZOOM, figure.height * ZOOM)
            .ok_or_else(|| io::Error::other("the picture has no size"))?;
        image.fill(rgba(PAPER, 1.0));
        let zoom = Transform::from_scale(ZOOM as f32, ZOOM as f32);
        for layer in &figure.layers {
            let pen = layer.pen.map(|pen| (paint(pen.colour, pen.opacity), stroke(pen)));
            for mark in &layer.marks {
                let Some(path) = path(&mark.form) else { continue };
                if let Some(fill) = mark.fill {
                    image.fill_path(&path, &paint(fill, 1.0), FillRule::EvenOdd, zoom, None);
                }
                if let Some((paint, stroke)) = &pen {
                    image.stroke_path(&path, paint, stroke, zoom, None);
                }
            }
        }
        out.write_all(&image.encode_png().map_err(io::Error::other)?)
    }
}

fn path(form: &Form) -> Option<Path> {
    let mut path = PathBuilder::new();
    match form {
        Form::Dot { centre, radius } => {
            path.push_circle(centre.x as f32, centre.y as f32, *radius as f32);
        }
        Form::Lines(lines) => {
            for (start, rest) in lines.iter().filter_map(|line| line.split_first()) {
                path.move_to(start.x as f32, start.y as f32);
                rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
            }
        }
    }
    path.finish()
}

fn rgba(colour: Colour, opacity: f32) -> tiny_skia::Color {
    let [_, red, green, blue] = colour.0.to_be_bytes();
    let mut rgba = tiny_skia::Color::from_rgba8(red, green, blue, u8::MAX);
    rgba.set_alpha(opacity);
    rgba
}

fn paint(colour: Colour, opacity: f32) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(rgba(colour, opacity));
    paint
}

fn stroke(pen: Pen) -> Stroke {
    let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
    Stroke { width: pen.width as f32, line_cap, line_join, ..Stroke::default() }
}
