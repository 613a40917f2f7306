//! The page to explore: the scene as JSON, with the script and style of `page/` around it.

use std::io::{self, BufWriter, Write};

use geo_types::{Coord, LineString};
use serde::Serialize;

use crate::colour::{GROUND, INK, OBSTACLE, PALETTE, PAPER, ROUTE, palette_indices};
use crate::frame::Frame;
use crate::scene::{Scene, rings};
use crate::svg::Escaped;

/// Coordinates are whole steps of a grid with this many along the longer side: 1 cm in 10,000 km.
const GRID: f64 = 1e9;

const SCRIPTS: [&str; 5] = [
    include_str!("page/shapes.js"),
    include_str!("page/view.js"),
    include_str!("page/paint.js"),
    include_str!("page/gestures.js"),
    include_str!("page/main.js"),
];

impl Scene {
    /// Writes one web page that needs no network. It pans and zooms, and for the point under the
    /// pointer it shows the site, the distance and the route, which it takes from the subcells.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_html(&self, out: impl Write) -> io::Result<()> {
        // In JSON a `<` can stand only inside a string. Without it, no text can end the element.
        let data = serde_json::to_string(&Data::of(self))?.replace('<', "\\u003c");
        let mut out = BufWriter::new(out);
        write!(
            out,
            include_str!("page/page.html"),
            title = Escaped(&self.title),
            style = include_str!("page/style.css"),
            data = data,
            script = SCRIPTS.join("\n"),
        )?;
        out.flush()
    }
}

/// Polylines, each as x, y, x, y, … with every point relative to the one before.
type Lines = Vec<Vec<i64>>;
/// A point on the grid, unless it is not finite.
type Spot = Option<[i64; 2]>;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    size: [f64; 2],
    /// The length of one grid step.
    step: f64,
    unit: &'a str,
    show_subcells: bool,
    palette: [String; PALETTE.len()],
    colours: serde_json::Value,
    shape: Vec<Lines>,
    obstacles: Vec<Lines>,
    walls: Vec<Lines>,
    routes: Vec<Lines>,
    contours: Vec<Lines>,
    cells: Vec<Lines>,
    subcells: Vec<Lines>,
    /// Position, label and index in the palette.
    sites: Vec<(Spot, &'a str, usize)>,
    /// For each subcell: anchor, anchor distance, site and previous subcell.
    anchors: Vec<(Spot, f64, usize, Option<usize>)>,
}

impl<'a> Data<'a> {
    fn of(scene: &'a Scene) -> Self {
        let frame = Frame::fitting(scene, GRID);
        let lines = |lines: &[LineString]| lines.iter().map(|l| encode(frame, [l])).collect();
        let (walls, obstacles) = scene.walls_and_obstacles();
        let sites = scene.sites.iter().zip(palette_indices(&scene.sites));
        let anchors = scene.subcells.iter();
        Self {
            size: [frame.size.x, frame.size.y],
            step: frame.side / GRID,
            unit: &scene.unit,
            show_subcells: scene.show_subcells,
            palette: PALETTE.map(|colour| colour.to_string()),
            colours: serde_json::json!({
                "paper": PAPER.to_string(),
                "ground": GROUND.to_string(),
                "obstacle": OBSTACLE.to_string(),
                "ink": INK.to_string(),
                "route": ROUTE.to_string(),
            }),
            shape: scene.shape.iter().map(|p| encode(frame, rings([p]))).collect(),
            obstacles: obstacles.iter().map(|p| encode(frame, rings([p]))).collect(),
            walls: lines(&walls),
            routes: lines(&scene.routes),
            contours: lines(&scene.contours),
            cells: scene.sites.iter().map(|site| encode(frame, rings(&site.cell))).collect(),
            subcells: scene.subcells.iter().map(|s| encode(frame, rings(&s.polygon))).collect(),
            sites: sites.map(|(s, colour)| (snap(frame, s.position), &*s.label, colour)).collect(),
            anchors: anchors
                .map(|s| (snap(frame, s.anchor), s.anchor_distance, s.site, s.previous))
                .collect(),
        }
    }
}

fn snap(frame: Frame, point: Coord) -> Spot {
    // A script's numbers are whole up to 2^53.
    let whole = |value: f64| value.round().clamp(-1e15, 1e15) as i64;
    frame.place(point).map(|Coord { x, y }| [whole(x), whole(y)])
}

fn encode<'a>(frame: Frame, lines: impl IntoIterator<Item = &'a LineString>) -> Lines {
    let steps = |line: &LineString| {
        let points = line.0.iter().filter_map(|&point| snap(frame, point));
        let steps = points.scan([0, 0], |last, [x, y]| {
            let [from_x, from_y] = std::mem::replace(last, [x, y]);
            Some([x - from_x, y - from_y])
        });
        steps.flatten().collect()
    };
    lines.into_iter().map(steps).collect()
}
