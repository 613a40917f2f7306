//! The page to explore: the scene as JSON, with the script and style of `page/` around it.

use geo_types::{Coord, LineString};
use geodesic_voronoi_gis::{Error, Result};
use serde::Serialize;

use crate::colour::{CONTOUR, INK, OBSTACLE, PAPER, ROUTE, SITE_LINE};
use crate::escape::Escaped;
use crate::frame::Frame;
use crate::legend::{Entry, Legend, Symbol};
use crate::scene::{Scene, Site, rings};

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
    /// Under the pointer it shows the site, the distance and the route, from the subcells.
    pub(crate) fn html(&self) -> Result<String> {
        // In JSON a `<` can stand only inside a string. Without it, no text can end the element.
        let data = serde_json::to_string(&Data::of(self)).map_err(Error::new)?;
        Ok(format!(
            include_str!("page/page.html"),
            title = Escaped(if self.title.is_empty() { "Map" } else { &self.title }),
            style = include_str!("page/style.css"),
            legend = legend(&self.legend),
            data = data.replace('<', "\\u003c"),
            script = SCRIPTS.join("\n"),
        ))
    }
}

fn legend(Legend { heading, classes, others }: &Legend) -> String {
    let item = |(symbol, words): &Entry| {
        let (class, style) = match symbol {
            Symbol::Dot(colour) => ("dot", format!("background: {colour}")),
            Symbol::Line(colour, width) => {
                ("line", format!("background: {colour}; height: {width}px"))
            }
            Symbol::Area(colours) => {
                let stops = colours.iter().map(|colour| format!(", {colour}, {colour}"));
                let stops: String = stops.collect();
                ("area", format!("background: linear-gradient(to right{stops})"))
            }
        };
        let (width, words) = (symbol.width(), Escaped(words));
        format!(r#"<li><i class="{class}" style="{style}; width: {width}px"></i>{words}</li>"#)
    };
    let heading = (!heading.is_empty()).then(|| format!("<li><b>{}</b></li>", Escaped(heading)));
    heading.into_iter().chain(classes.iter().chain(others).map(item)).collect()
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
    show_names: bool,
    limit: Option<f64>,
    colours: serde_json::Value,
    shape: Vec<Lines>,
    obstacles: Vec<Lines>,
    walls: Vec<Lines>,
    routes: Vec<Lines>,
    contours: Vec<Lines>,
    cells: Vec<Lines>,
    subcells: Vec<Lines>,
    zones: Vec<Lines>,
    zone_colours: Vec<String>,
    /// The parts of the sites, by their kind.
    dots: Vec<Spot>,
    site_lines: Vec<Lines>,
    footprints: Vec<Lines>,
    footprint_colours: Vec<String>,
    /// Position, label and colour.
    sites: Vec<(Spot, &'a str, String)>,
    /// Where each route starts, and the words that stand there.
    starts: Vec<(Spot, &'a str)>,
    /// For each subcell: the ends of its anchor, anchor distance, site and previous subcell.
    anchors: Vec<(Vec<Spot>, f64, usize, Option<usize>)>,
}

impl<'a> Data<'a> {
    fn of(scene: &'a Scene) -> Self {
        let frame = Frame::fitting(scene, GRID);
        let (walls, obstacles) = scene.walls_and_obstacles();
        let sites = scene.sites.iter();
        let start = |line: &LineString| snap(frame, *line.0.first()?);
        let anchors = scene.subcells.iter();
        let spots = |points: &[Coord]| points.iter().map(|&at| snap(frame, at)).collect();
        let footprints = || sites.clone().flat_map(|s| s.areas().map(|area| (area, s.colour)));
        Self {
            size: [frame.size.x, frame.size.y],
            step: frame.side / GRID,
            unit: &scene.unit,
            show_subcells: scene.show_subcells,
            show_names: scene.show_names,
            limit: scene.limit,
            colours: serde_json::json!({
                "paper": PAPER.to_string(),
                "ground": scene.ground.to_string(),
                "contour": CONTOUR.to_string(),
                "obstacle": OBSTACLE.to_string(),
                "ink": INK.to_string(),
                "siteLine": SITE_LINE.to_string(),
                "route": ROUTE.to_string(),
            }),
            shape: scene.shape.iter().map(|p| encode(frame, rings([p]))).collect(),
            obstacles: obstacles.iter().map(|p| encode(frame, rings([p]))).collect(),
            walls: walls.iter().map(|wall| encode(frame, [wall])).collect(),
            routes: scene.routes.iter().map(|(line, _)| encode(frame, [line])).collect(),
            contours: scene.contours.iter().map(|(_, line)| encode(frame, [line])).collect(),
            zones: scene.zones.iter().map(|(zone, _)| encode(frame, rings(zone))).collect(),
            zone_colours: scene.zones.iter().map(|(_, colour)| colour.to_string()).collect(),
            starts: scene.routes.iter().map(|(line, words)| (start(line), &**words)).collect(),
            cells: scene.sites.iter().map(|site| encode(frame, rings(&site.cell))).collect(),
            subcells: scene.subcells.iter().map(|s| encode(frame, rings(&s.polygon))).collect(),
            dots: spots(&Vec::from_iter(sites.clone().flat_map(Site::points))),
            site_lines: sites.clone().flat_map(Site::lines).map(|l| encode(frame, [l])).collect(),
            footprints: footprints().map(|(area, _)| encode(frame, rings([area]))).collect(),
            footprint_colours: footprints().map(|(_, of)| of.shaded().to_string()).collect(),
            sites: sites
                .map(|s| (snap(frame, s.position), &*s.label, s.colour.to_string()))
                .collect(),
            anchors: anchors
                .map(|s| (spots(&s.anchor), s.anchor_distance, s.site, s.previous))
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
