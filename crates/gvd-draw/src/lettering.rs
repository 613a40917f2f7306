//! Finds room for the words on a map, so that none covers another or a site.
//!
//! The map is ruled into small squares. Words take the squares under them, and prefer those that
//! have no ink.

use geo_types::{Coord, Rect, coord};
use geodesic_voronoi_gis::internal::shape::length;

use crate::colour::{Colour, INK};
use crate::font;
use crate::marks::{Form, Mark, Text};

const SQUARE: f64 = 2.0;
const NAME: f64 = 13.0;
const VALUE: f64 = 10.5;
const LONGEST_NAME: f64 = 220.0;

/// A contour repeats its value no sooner than this.
const SPACING: f64 = 300.0;

/// Where a name may stand around its dot, the best first.
const SIDES: [(f64, f64); 8] =
    [(1., 0.), (-1., 0.), (0., -1.), (0., 1.), (1., -1.), (1., 1.), (-1., -1.), (-1., 1.)];

/// In place of the ink of a square.
const TAKEN: u8 = u8::MAX;

pub(crate) struct Lettering {
    room: Rect,
    columns: usize,
    ink: Vec<u8>,
}

impl Lettering {
    pub fn new(room: Rect) -> Self {
        let [columns, rows] = [room.width(), room.height()].map(|side| (side / SQUARE) as usize);
        Self { room, columns, ink: vec![0; columns * rows] }
    }

    fn square(&self, point: Coord) -> Option<usize> {
        let Coord { x, y } = (point - self.room.min()) / SQUARE;
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.columns as f64;
        let index = (y as usize).saturating_mul(self.columns).saturating_add(x as usize);
        (is_inside && index < self.ink.len()).then_some(index)
    }

    /// Makes words keep off these lines where they can, the more so the greater their `weight`.
    pub fn avoid(&mut self, marks: &[Mark], weight: u8) {
        for pair in marks.iter().flat_map(Mark::lines).flat_map(|line| line.windows(2)) {
            // A barrier may run on far beyond the map.
            let steps = (length(pair[1] - pair[0]) / SQUARE).ceil().clamp(1.0, 4096.0);
            for step in 0..=steps as u32 {
                let point = pair[0] + (pair[1] - pair[0]) * (f64::from(step) / steps);
                if let Some(index) = self.square(point) {
                    self.ink[index] = self.ink[index].max(weight);
                }
            }
        }
    }

    /// Keeps all words off a dot.
    pub fn reserve(&mut self, centre: Coord, radius: f64) {
        self.take(&points_of(centre, (1.0, 0.0).into(), [2.0 * radius; 2]));
    }

    fn take(&mut self, points: &[Coord]) {
        for &point in points {
            if let Some(index) = self.square(point) {
                self.ink[index] = TAKEN;
            }
        }
    }

    /// How much ink lies under the points, unless one is taken or off the map.
    fn cost(&self, points: &[Coord]) -> Option<u32> {
        let ink = |&point: &Coord| Some(self.ink[self.square(point)?]).filter(|&ink| ink != TAKEN);
        points.iter().map(|point| ink(point).map(u32::from)).sum()
    }

    /// Writes a name beside a dot, if there is room.
    pub fn name(
        &mut self,
        words: &str,
        (dot, radius): (Coord, f64),
        colour: Colour,
    ) -> Option<Mark> {
        let words = font::fitted(words, NAME, LONGEST_NAME);
        let size @ [width, height] = [font::width(&words, NAME) + 2.0, NAME + 2.0];
        let gap = radius + 1.5 * SQUARE;
        let place = |(rank, (x, y)): (u32, (f64, f64))| {
            let mut middle =
                dot + coord! { x: x * (gap + width / 2.0), y: y * (gap + height / 2.0) };
            // Above or below its dot, a name may slide away from the edge of the picture.
            if x == 0.0 {
                let inset = width / 2.0 + SQUARE;
                middle.x = middle.x.min(self.room.max().x - inset).max(self.room.min().x + inset);
            }
            let points = points_of(middle, (1.0, 0.0).into(), size);
            Some((self.cost(&points)? + 3 * rank, middle, points))
        };
        let (_, at, points) = (0..).zip(SIDES).filter_map(place).min_by_key(|place| place.0)?;
        self.take(&points);
        let text = Text { words, size: NAME, at, is_centred: true, angle: 0.0 };
        Some(Mark::new(Form::Text(text), Some(colour)))
    }

    /// Writes the value of a contour on it, where it runs straight and nothing else is drawn.
    /// Also gives what is left of the line, which would read as a dash between number and unit.
    pub fn values(&mut self, words: &str, line: &[Coord]) -> (Vec<Mark>, Vec<Vec<Coord>>) {
        let (stops, width) = (evenly_spaced(line), font::width(words, VALUE) + 4.0);
        let reach = (width / 2.0 / SQUARE).ceil() as usize;
        let places = stops.len().saturating_sub(2 * reach);
        let stretches = (places as f64 * SQUARE / SPACING).ceil() as usize;
        let (mut marks, mut cuts) = (Vec::new(), Vec::new());
        for stretch in 0..stretches {
            let [first, end] = [stretch, stretch + 1].map(|k| reach + k * places / stretches);
            let mut order: Vec<_> = (first..end).step_by(3).collect();
            order.sort_by_key(|index| index.abs_diff(first.midpoint(end)));
            let place = |index: usize| {
                let chord = stops[index + reach] - stops[index - reach];
                (length(chord) > 0.96 * 2.0 * reach as f64 * SQUARE).then_some(())?;
                // Values that are nearly upright all read from below.
                let along = chord / length(chord).copysign(chord.x - 0.2 * chord.y);
                let points = points_of(stops[index], along, [width, VALUE + 2.0]);
                (self.cost(&points)? == 0).then_some((index, along, points))
            };
            if let Some((index, along, points)) = order.into_iter().find_map(place) {
                self.take(&points);
                cuts.extend([index - reach, index + reach].map(|stop| stop as f64 * SQUARE));
                let (words, angle) = (words.to_owned(), along.y.atan2(along.x).to_degrees());
                let text = Text { words, size: VALUE, at: stops[index], is_centred: true, angle };
                marks.push(Mark::new(Form::Text(text), Some(INK)));
            }
        }
        (marks, cut(line, &cuts).into_iter().step_by(2).collect())
    }
}

/// The pieces of a line between some lengths along it, which ascend.
fn cut(line: &[Coord], cuts: &[f64]) -> Vec<Vec<Coord>> {
    let (mut pieces, mut piece) = (Vec::new(), Vec::from_iter(line.first().copied()));
    let (mut cuts, mut walked) = (cuts.iter().peekable(), 0.0);
    for pair in line.windows(2) {
        let leg = length(pair[1] - pair[0]);
        while let Some(at) = cuts.next_if(|&&at| at < walked + leg) {
            let point = pair[0] + (pair[1] - pair[0]) * ((at - walked) / leg);
            piece.push(point);
            pieces.push(std::mem::replace(&mut piece, vec![point]));
        }
        piece.push(pair[1]);
        walked += leg;
    }
    pieces.push(piece);
    pieces
}

/// Points all over a box, so close that no square under it is missed.
fn points_of(middle: Coord, along: Coord, size: [f64; 2]) -> Vec<Coord> {
    let offsets = |side: f64| {
        let steps = (side / (0.7 * SQUARE)).ceil().max(1.0);
        (0..=steps as u32).map(move |step| side * (f64::from(step) / steps - 0.5))
    };
    let across = coord! { x: -along.y, y: along.x };
    let row = |y: f64| offsets(size[0]).map(move |x| middle + along * x + across * y);
    offsets(size[1]).flat_map(row).collect()
}

/// Points one square apart along a line.
fn evenly_spaced(line: &[Coord]) -> Vec<Coord> {
    let (mut stops, mut ahead) = (Vec::new(), 0.0);
    for pair in line.windows(2) {
        let leg = length(pair[1] - pair[0]);
        while ahead < leg {
            stops.push(pair[0] + (pair[1] - pair[0]) * (ahead / leg));
            ahead += SQUARE;
        }
        ahead -= leg;
    }
    stops
}
