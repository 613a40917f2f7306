//! What a still picture is made of. All is measured in its own points, with y downwards.

use geo_types::Coord;

use crate::colour::Colour;

pub(crate) struct Layer {
    pub name: &'static str,
    pub pen: Option<Pen>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub opacity: f32,
}

pub(crate) struct Mark {
    pub form: Form,
    pub fill: Option<Colour>,
    /// In place of the layer's.
    pub pen: Option<Pen>,
    /// What a viewer shows under the pointer.
    pub tooltip: String,
}

pub(crate) enum Form {
    /// Polylines. Closed ones are filled by the even-odd rule.
    Lines(Vec<Vec<Coord>>),
    Dot {
        centre: Coord,
        radius: f64,
    },
    Text(Text),
}

pub(crate) struct Text {
    pub words: String,
    pub size: f64,
    /// Halfway up the digits.
    pub at: Coord,
    /// Whether `at` is its middle, and not its start.
    pub is_centred: bool,
    /// Clockwise, in degrees.
    pub angle: f64,
}

impl Pen {
    pub fn new(colour: Colour, width: f64) -> Option<Self> {
        Some(Self { colour, width, opacity: 1.0 })
    }

    pub fn faint(colour: Colour, width: f64, opacity: f32) -> Option<Self> {
        Some(Self { colour, width, opacity })
    }
}

impl Mark {
    pub fn new(form: Form, fill: Option<Colour>) -> Self {
        Self { form, fill, pen: None, tooltip: String::new() }
    }

    /// Level, and starting `at`.
    pub fn text(words: String, size: f64, at: Coord, colour: Colour) -> Self {
        Self::new(Form::Text(Text { words, size, at, is_centred: false, angle: 0.0 }), Some(colour))
    }

    pub fn rectangle(corner: Coord, [width, height]: [f64; 2], fill: Option<Colour>) -> Self {
        let steps = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height), (0.0, 0.0)];
        Self::new(Form::Lines(vec![steps.map(|step| corner + step.into()).into()]), fill)
    }

    /// Whether its fill would cover a point.
    pub fn covers(&self, at: Coord) -> bool {
        let edges = self.lines().iter().flat_map(|ring| ring.windows(2)).map(|e| (e[0], e[1]));
        let level = edges.filter(|(a, b)| (a.y > at.y) != (b.y > at.y));
        level.filter(|(a, b)| a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x) > at.x).count() % 2
            == 1
    }

    pub fn lines(&self) -> &[Vec<Coord>] {
        if let Form::Lines(lines) = &self.form { lines } else { &[] }
    }
}
