//! A still picture as a stack of layers, in pixels. SVG and PNG both draw this.

use geo_types::{Coord, LineString, coord};

use crate::colour::{Colour, GROUND, INK, OBSTACLE, PAPER, ROUTE};
use crate::frame::Frame;
use crate::scene::{Scene, rings};

/// The shape's longer side.
const SPAN: f64 = 960.0;
const MARGIN: f64 = 20.0;
/// A vertex this near to the last one is dropped: it would not show at ten times the size.
const FINEST: f64 = 0.05;

pub(crate) struct Figure<'a> {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// From the bottom up.
    pub(crate) layers: Vec<Layer<'a>>,
}

pub(crate) struct Layer<'a> {
    pub(crate) name: &'static str,
    pub(crate) pen: Option<Pen>,
    pub(crate) marks: Vec<Mark<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    pub(crate) opacity: f32,
}

pub(crate) struct Mark<'a> {
    pub(crate) form: Form,
    pub(crate) fill: Option<Colour>,
    pub(crate) label: &'a str,
}

pub(crate) enum Form {
    /// Polylines. Closed ones are filled by the even-odd rule.
    Lines(Vec<Vec<Coord>>),
    Dot {
        centre: Coord,
        radius: f64,
    },
}

impl<'a> Figure<'a> {
    pub(crate) fn of(scene: &'a Scene) -> Self {
        let frame = Frame::fitting(scene, SPAN);
        // Ink thins out as cells get small, so that it never hides their colour.
        let weight = (12.0 / (scene.sites.len() as f64).sqrt()).clamp(0.1, 1.0);
        let pen = |colour, width, opacity| Some(Pen { colour, width, opacity });
        let layer = |name, pen, marks| Layer { name, pen, marks };
        let lines = |lines: &[LineString]| lines.iter().map(|l| trace(frame, [l], None)).collect();

        let cells = scene.sites.iter().zip(scene.colours()).map(|(site, colour)| Mark {
            label: &site.label,
            ..trace(frame, rings(&site.cell), Some(colour))
        });
        let subcells = scene.subcells.iter().filter(|_| scene.show_subcells);
        let subcells = subcells.map(|subcell| trace(frame, rings(&subcell.polygon), None));
        let (walls, obstacles) = scene.walls_and_obstacles();
        let obstacles = obstacles.iter().map(|p| trace(frame, rings([p]), Some(OBSTACLE)));
        let dots = scene.sites.iter().filter_map(|site| {
            let form = Form::Dot { centre: place(frame, site.position)?, radius: 4.5 * weight };
            Some(Mark { form, fill: Some(INK), label: &site.label })
        });
        let shape = |fill| vec![trace(frame, rings(&scene.shape), fill)];

        let mut layers = vec![
            layer("ground", None, shape(Some(GROUND))),
            layer("cells", pen(INK, 0.9 * weight, 1.0), cells.collect()),
            layer("subcells", pen(INK, 0.5 * weight, 0.3), subcells.collect()),
            layer("contours", pen(PAPER, 1.0, 0.85), lines(&scene.contours)),
            layer("shore", pen(INK, 1.1 * weight.max(0.4), 1.0), shape(None)),
            layer("obstacles", pen(INK, 1.1, 1.0), obstacles.collect()),
            layer("walls", pen(INK, 2.5, 1.0), lines(&walls)),
            layer("routes", pen(ROUTE, 1.6, 1.0), lines(&scene.routes)),
            layer("sites", pen(PAPER, 1.2 * weight, 1.0), dots.collect()),
        ];
        for layer in &mut layers {
            layer.marks.retain(|mark| !matches!(&mark.form, Form::Lines(all) if all.is_empty()));
        }
        layers.retain(|layer| !layer.marks.is_empty());
        let [width, height] =
            [frame.size.x, frame.size.y].map(|s| (s + 2.0 * MARGIN).ceil() as u32);
        Self { width, height, layers }
    }
}

fn place(frame: Frame, point: Coord) -> Option<Coord> {
    Some(frame.place(point)? + coord! { x: MARGIN, y: MARGIN })
}

fn trace<'a>(
    frame: Frame,
    lines: impl IntoIterator<Item = &'a LineString>,
    fill: Option<Colour>,
) -> Mark<'static> {
    let thinned = lines.into_iter().filter_map(|line| {
        let mut points: Vec<_> = line.0.iter().filter_map(|&p| place(frame, p)).collect();
        let end = points.pop()?;
        points.dedup_by(|p, kept| (p.x - kept.x).abs().max((p.y - kept.y).abs()) < FINEST);
        points.push(end);
        (points.len() > 2 || points[0] != end).then_some(points)
    });
    Mark { form: Form::Lines(thinned.collect()), fill, label: "" }
}
