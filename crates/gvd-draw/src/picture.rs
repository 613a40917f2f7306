//! A scene in each of its formats.

use geodesic_voronoi_gis::{Monitor, Notes, Result};

use crate::figure::Figure;
use crate::font;
use crate::scene::Scene;
use crate::size::Size;

/// The format of a picture. The [crate's example](crate) uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    /// With a named group for each layer.
    Svg,
    /// On white.
    Png,
    /// One page, whose text can be searched.
    Pdf,
    /// A page to explore, which needs no other file and no network.
    Html,
}

impl Picture {
    /// The format that a file name's ending stands for, given without its dot.
    pub fn from_ending(ending: &str) -> Option<Self> {
        Some(match ending.to_ascii_lowercase().as_str() {
            "svg" => Self::Svg,
            "png" => Self::Png,
            "pdf" => Self::Pdf,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }
}

impl Scene {
    /// The bytes of the picture's file. A page fills its window, whatever the `size`. The
    /// [crate's example](crate) shows it.
    ///
    /// # Errors
    /// If the picture is too large for its format.
    pub fn draw(
        &self,
        format: Picture,
        size: Option<Size>,
        monitor: &mut Monitor,
    ) -> Result<Vec<u8>> {
        let (option, notes) = (monitor.option("unit", "m"), &mut monitor.notes);
        if self.unit.is_empty() {
            notes.note(format_args!("the map's lengths have no unit; pass one, as in {option}"));
        }
        // Twice the SVG's size is sharp on dense screens, and 300 dots an inch across a page.
        let usual = Size::pixels(if format == Picture::Png { 2000.0 } else { 1000.0 });
        let mut figure = || self.figure(size.unwrap_or(usual), notes);
        match format {
            Picture::Svg => Ok(figure().svg().into_bytes()),
            Picture::Png => figure().png(),
            Picture::Pdf => figure().pdf(),
            Picture::Html => Ok(self.html()?.into_bytes()),
        }
    }

    fn figure(&self, size: Size, notes: &mut Notes) -> Figure {
        let figure = Figure::of(self, size);
        if figure.unnamed > 0 {
            notes.note(format_args!(
                "names that find no room are left out: {}; a larger paper size holds more",
                figure.unnamed
            ));
        }
        if let Some(letter) = figure.letters().find(|&letter| font::lacks(letter)) {
            notes.note(format_args!(
                "the built-in font lacks letters such as {letter:?}, which take one that is \
                 installed; check them"
            ));
        }
        figure
    }
}
