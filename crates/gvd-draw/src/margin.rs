//! What stands around the map: the title above, and the legend and the scale bar below.

use geo_types::{Coord, coord};

use crate::colour::{INK, PAPER};
use crate::font;
use crate::legend::{Entry, Legend, Symbol};
use crate::lengths::{Lengths, round_below};
use crate::marks::{Form, Mark, Pen};

const TITLE: f64 = 19.0;
const TEXT: f64 = 12.5;
pub(crate) const ROW: f64 = 21.0;
const GAP: f64 = 16.0;

/// The most room that the scale bar takes, with its length written after it.
const SCALE: f64 = 190.0;

/// The title from `corner` down, and its height.
pub(crate) fn title(text: &str, corner: Coord, width: f64) -> (Vec<Mark>, f64) {
    let (lines, leading) = (font::wrapped(text, TITLE, width, 3), 1.35 * TITLE);
    let height = lines.len() as f64 * leading;
    let line = |(index, words)| {
        Mark::text(words, TITLE, corner + coord! { x: 0.0, y: (index as f64 + 0.5) * leading }, INK)
    };
    (lines.into_iter().enumerate().map(line).collect(), height)
}

/// The legend's entries, set in rows like words. The scale bar has the end of the last row.
pub(crate) struct Footer<'a> {
    /// Each with its row and where it starts in it.
    items: Vec<(usize, f64, Option<&'a Symbol>, String)>,
    rows: usize,
    width: f64,
}

impl<'a> Footer<'a> {
    pub fn new(legend: &'a Legend, width: f64) -> Self {
        let (mut items, mut row, mut x) = (Vec::new(), 0, 0.0);
        let entry = |(symbol, words): &'a Entry| (Some(symbol), words);
        let heading = Some((None, &legend.heading)).filter(|_| !legend.heading.is_empty());
        let classes: Vec<_> = heading.into_iter().chain(legend.classes.iter().map(entry)).collect();
        for group in [classes, legend.others.iter().map(entry).collect()] {
            for (index, (symbol, words)) in group.into_iter().enumerate() {
                let indent = symbol.map_or(0.0, |symbol| symbol.width() + 6.0);
                let words = font::fitted(words, TEXT, (width - indent).min(320.0));
                let length = indent + font::width(&words, TEXT);
                if x > 0.0 && (index == 0 || x + length > width) {
                    (row, x) = (row + 1, 0.0);
                }
                items.push((row, x, symbol, words));
                x += length + GAP;
            }
        }
        Self { items, rows: row + 1 + usize::from(x > 0.0 && x + SCALE > width), width }
    }

    pub fn height(&self) -> f64 {
        self.rows as f64 * ROW
    }

    pub fn legend(&self, corner: Coord) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (row, x, symbol, words) in &self.items {
            let mut at = corner + coord! { x: *x, y: (*row as f64 + 0.5) * ROW };
            if let Some(symbol) = symbol {
                marks.extend(sample(symbol, at));
                at.x += symbol.width() + 6.0;
            }
            marks.push(Mark::text(words.clone(), TEXT, at, INK));
        }
        marks
    }

    /// A bar of a round length. One point of the picture is `point` long in the scene.
    pub fn scale(&self, corner: Coord, point: f64, lengths: &Lengths) -> Vec<Mark> {
        let length = round_below(120.0 * point);
        let (words, bar) =
            (font::fitted(&lengths.exact(length), TEXT, SCALE - 126.0), length / point);
        let start = self.width - font::width(&words, TEXT);
        let at = corner + coord! { x: start, y: self.height() - ROW / 2.0 };
        let half = |k: f64, fill| Mark {
            pen: Pen::new(INK, 0.8),
            ..Mark::rectangle(
                at - coord! { x: 6.0 + k * bar, y: 2.5 },
                [bar / 2.0, 5.0],
                Some(fill),
            )
        };
        vec![half(1.0, INK), half(0.5, PAPER), Mark::text(words, TEXT, at, INK)]
    }
}

/// `at` is the middle of its left side.
fn sample(symbol: &Symbol, at: Coord) -> Vec<Mark> {
    let (width, right) = (symbol.width(), |x: f64| at + coord! { x: x, y: 0.0 });
    match symbol {
        &Symbol::Dot(colour) => {
            vec![Mark::new(Form::Dot { centre: right(width / 2.0), radius: 4.0 }, Some(colour))]
        }
        &Symbol::Line(colour, weight) => {
            let line = Mark::new(Form::Lines(vec![vec![at, right(width)]]), None);
            vec![Mark { pen: Pen::new(colour, weight), ..line }]
        }
        Symbol::Area(colours) => {
            // Each reaches to the end, so that no seam shows between them.
            let from = |x: f64, fill| {
                Mark::rectangle(right(x) - coord! { x: 0.0, y: 6.5 }, [width - x, 13.0], fill)
            };
            let start = |index: usize| width * index as f64 / colours.len() as f64;
            let fills = colours.iter().enumerate().map(|(k, &fill)| from(start(k), Some(fill)));
            fills.chain([Mark { pen: Pen::new(INK, 0.6), ..from(0.0, None) }]).collect()
        }
    }
}
