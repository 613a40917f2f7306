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

/// A name tries about this many places along a line or polygon.
const STOPS: usize = 32;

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
        self.write(words, colour, |this, size| this.beside(dot, radius, size).collect(), |_| 0)
    }

    /// Writes the name of a line or polygon: on its `middle` if it fits there, or else beside its
    /// `outlines`, as near to the middle as may be. `fine` adds to the cost of a place.
    pub fn name_shape(
        &mut self,
        words: &str,
        (middle, radius): (Coord, f64),
        outlines: &[Vec<Coord>],
        fine: impl Fn(Coord) -> u32,
    ) -> Option<Mark> {
        let mut stops: Vec<_> = outlines.iter().flat_map(|line| evenly_spaced(line)).collect();
        stops = stops.iter().copied().step_by(4.max(stops.len() / STOPS)).collect();
        stops.retain(|&stop| self.square(stop).is_some());
        stops.sort_by(|&a, &b| length(a - middle).total_cmp(&length(b - middle)));
        let places = |this: &Self, size| {
            let beside = (0..).zip([middle].into_iter().chain(stops)).flat_map(|(rank, stop)| {
                this.beside(stop, radius, size).map(move |(cost, at)| (cost / 3 + rank / 4, at))
            });
            [(0, middle)].into_iter().chain(beside).collect()
        };
        self.write(words, INK, places, fine)
    }

    /// The middles of a name of some size around a dot, each with a cost for its side.
    fn beside(
        &self,
        dot: Coord,
        radius: f64,
        [width, height]: [f64; 2],
    ) -> impl Iterator<Item = (u32, Coord)> {
        let gap = radius + 1.5 * SQUARE;
        (0..).zip(SIDES).map(move |(rank, (x, y))| {
            let mut middle =
                dot + coord! { x: x * (gap + width / 2.0), y: y * (gap + height / 2.0) };
            // Above or below its dot, a name may slide away from the edge of the picture.
            if x == 0.0 {
                let inset = width / 2.0 + SQUARE;
                middle.x = middle.x.min(self.room.max().x - inset).max(self.room.min().x + inset);
            }
            (3 * rank, middle)
        })
    }

    /// Takes the place whose own cost, ink and `fine` add up to the least.
    fn write(
        &mut self,
        words: &str,
        colour: Colour,
        places: impl FnOnce(&Self, [f64; 2]) -> Vec<(u32, Coord)>,
        fine: impl Fn(Coord) -> u32,
    ) -> Option<Mark> {
        let words = font::fitted(words, NAME, LONGEST_NAME);
        let size = [font::width(&words, NAME) + 2.0, NAME + 2.0];
        let under = |at| points_of(at, (1.0, 0.0).into(), size);
        let (mut least, mut best) = (u32::MAX, None);
        for (cost, at) in places(self, size) {
            // Each term takes longer to find than the last.
            let cost = Some(cost).filter(|&cost| cost < least);
            let cost = cost.and_then(|cost| Some(cost + self.cost(&under(at))?));
            let cost = cost.filter(|&cost| cost < least).map(|cost| cost + fine(at));
            if let Some(cost) = cost.filter(|&cost| cost < least) {
                (least, best) = (cost, Some(at));
            }
        }
        let at = best?;
        self.take(&under(at));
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
