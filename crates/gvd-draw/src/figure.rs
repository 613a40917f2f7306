//! A still picture as a stack of layers. SVG, PNG and PDF all show this.

use geo_types::{Coord, LineString, Rect, coord};

use crate::colour::{CONTOUR, Colour, INK, OBSTACLE, PAPER, ROUTE, SITE_LINE};
use crate::frame::Frame;
use crate::lettering::Lettering;
use crate::margin::{self, Footer};
use crate::marks::{Form, Layer, Mark, Pen};
use crate::scene::{Scene, Site, rings};
use crate::size::{Sheet, Size};

/// Room around the shape, for the names of sites on its edge.
const PADDING: f64 = 26.0;
/// A vertex this near to the last one is dropped: it would not show at ten times the size.
const FINEST: f64 = 0.05;
/// The radius of a site that is a point, where there are few.
const DOT: f64 = 4.5;
/// A map whose height is left open is at most this many times as high as wide.
const TALLEST: f64 = 1.2;

pub(crate) struct Figure {
    pub title: String,
    pub sheet: Sheet,
    pub height: f64,
    /// Where the map is cut off.
    pub room: Rect,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    /// How many names found no room.
    pub unnamed: usize,
}

/// Takes the scene's coordinates to the picture's.
#[derive(Clone, Copy)]
struct Tracer {
    frame: Frame,
    corner: Coord,
}

impl Figure {
    pub fn of(scene: &Scene, size: Size) -> Self {
        let shares = Frame::fitting(scene, 1.0).size;
        let sheet = size.sheet(shares.x > shares.y);
        let (border, width) = (sheet.border, sheet.width - 2.0 * sheet.border);
        let (title, above) = margin::title(&scene.title, (border, border).into(), width);
        let footer = Footer::new(&scene.legend, width);
        let around = 2.0 * (border + PADDING) + above + footer.height();
        let most_high = sheet.height.map_or(TALLEST * width, |height| height - around).max(20.0);
        // A shape of no extent has no shares.
        let span = ((width - 2.0 * PADDING) / shares.x).min(most_high / shares.y).min(1e4);
        let frame = Frame::fitting(scene, span);
        let height = sheet.height.unwrap_or(around + frame.size.y);
        let foot = coord! { x: border, y: (height - border - footer.height()).max(border + above) };
        let room = Rect::new((border, border + above), (border + width, foot.y));
        let tracer = Tracer { frame, corner: room.center() - frame.size / 2.0 };

        let mut layers = tracer.map(scene);
        let (words, unnamed) = tracer.words(scene, &mut layers, room);
        layers.extend(words);
        let scale = footer.scale(foot, frame.side / span, &scene.lengths());
        for (name, marks) in [("title", title), ("legend", footer.legend(foot)), ("scale", scale)] {
            layers.push(Layer { name, pen: None, marks });
        }
        for layer in &mut layers {
            layer.marks.retain(|mark| !matches!(&mark.form, Form::Lines(all) if all.is_empty()));
        }
        layers.retain(|layer| !layer.marks.is_empty());
        Self { title: scene.title.clone(), sheet, height, room, layers, unnamed }
    }

    /// All that it writes.
    pub fn letters(&self) -> impl Iterator<Item = char> {
        let marks = self.layers.iter().flat_map(|layer| &layer.marks);
        marks.flat_map(|mark| {
            if let Form::Text(text) = &mark.form { &text.words } else { "" }.chars()
        })
    }
}

/// Ink thins out as its marks get many, so that it never hides the colours.
fn weight(count: usize) -> f64 {
    (12.0 / (count as f64).sqrt()).clamp(0.1, 1.0)
}

impl Tracer {
    fn place(self, point: Coord) -> Option<Coord> {
        Some(self.frame.place(point)? + self.corner)
    }

    fn trace<'a>(
        self,
        lines: impl IntoIterator<Item = &'a LineString>,
        fill: Option<Colour>,
    ) -> Mark {
        let thinned = lines.into_iter().filter_map(|line| {
            let mut points: Vec<_> = line.0.iter().filter_map(|&p| self.place(p)).collect();
            let end = points.pop()?;
            points.dedup_by(|p, kept| (p.x - kept.x).abs().max((p.y - kept.y).abs()) < FINEST);
            points.push(end);
            (points.len() > 2 || points[0] != end).then_some(points)
        });
        Mark::new(Form::Lines(thinned.collect()), fill)
    }

    /// The dot that each site's name stands beside, and its radius.
    fn dots(self, scene: &Scene) -> impl Iterator<Item = Option<(Coord, f64)>> {
        let radius = DOT * weight(scene.sites.len());
        scene.sites.iter().map(move |site| Some((self.place(site.position)?, radius)))
    }

    /// The same for the start of each route.
    fn starts(self, scene: &Scene) -> impl Iterator<Item = Option<(Coord, f64)>> {
        let radius = 3.5 * weight(scene.routes.len());
        scene.routes.iter().map(move |(line, _)| Some((self.place(*line.0.first()?)?, radius)))
    }

    fn map(self, scene: &Scene) -> Vec<Layer> {
        let (ink, routing) = (weight(scene.sites.len()), weight(scene.routes.len()));
        let layer = |name, pen, marks| Layer { name, pen, marks };
        let dot = |(centre, radius), fill| Mark::new(Form::Dot { centre, radius }, Some(fill));
        let shape = |fill| vec![self.trace(rings(&scene.shape), fill)];
        let routes = || scene.routes.iter().map(|(line, _)| self.trace([line], None)).collect();

        let cells = scene.sites.iter().map(|site| Mark {
            tooltip: site.label.clone(),
            ..self.trace(rings(&site.cell), Some(site.colour))
        });
        let zones = scene.zones.iter().map(|(zone, fill)| self.trace(rings(zone), Some(*fill)));
        // Zones cover the borders of the cells, which are then drawn again.
        let borders = scene.sites.iter().filter(|_| !scene.zones.is_empty());
        let borders = borders.map(|site| self.trace(rings(&site.cell), None));
        let subcells = scene.subcells.iter().filter(|_| scene.show_subcells);
        let subcells = subcells.map(|subcell| self.trace(rings(&subcell.polygon), None));
        let contours = scene.contours.iter().map(|(_, line)| self.trace([line], None));
        let (walls, obstacles) = scene.walls_and_obstacles();
        let obstacles = obstacles.iter().map(|p| self.trace(rings([p]), Some(OBSTACLE)));
        let starts = self.starts(scene).flatten().map(|start| dot(start, PAPER));
        let (mut sites, mut lines, mut footprints) = (Vec::new(), Vec::new(), Vec::new());
        for site in &scene.sites {
            let named = |mark| Mark { tooltip: site.label.clone(), ..mark };
            let points = site.points().filter_map(|at| self.place(at));
            sites.extend(points.map(|at| named(dot((at, DOT * ink), INK))));
            lines.extend(site.lines().map(|line| named(self.trace([line], None))));
            let fill = Some(site.colour.shaded());
            footprints.extend(site.areas().map(|area| named(self.trace(rings([area]), fill))));
        }
        let border = Pen::new(INK, 0.7 * ink);
        vec![
            layer("ground", None, shape(Some(scene.ground))),
            layer("cells", border.filter(|_| scene.zones.is_empty()), cells.collect()),
            layer("zones", None, zones.collect()),
            layer("footprints", Pen::new(INK, 0.8 * ink), footprints),
            layer("borders", border, borders.collect()),
            layer("subcells", Pen::faint(INK, 0.4 * ink, 0.3), subcells.collect()),
            layer("contours", Pen::faint(CONTOUR, 0.6, 0.6), contours.collect()),
            layer("casing", Pen::faint(PAPER, 3.6 * routing, 0.9), routes()),
            layer("shore", Pen::new(INK, 0.8 * ink.max(0.4)), shape(None)),
            layer("obstacles", Pen::new(INK, 0.8), obstacles.collect()),
            layer(
                "walls",
                Pen::new(INK, 2.2),
                walls.iter().map(|w| self.trace([w], None)).collect(),
            ),
            layer("site-lines", Pen::new(SITE_LINE, 4.0 * ink.max(0.3)), lines),
            layer("routes", Pen::new(ROUTE, 2.0 * routing), routes()),
            layer("starts", Pen::new(ROUTE, 1.8 * routing), starts.collect()),
            layer("sites", Pen::new(PAPER, 1.2 * ink), sites),
        ]
    }

    /// In another's cell, the name of a line or polygon would mislead. Off the `ground`, that of a
    /// door or a shore hides nothing.
    fn name_shape(
        self,
        site: &Site,
        middle: (Coord, f64),
        ground: &Mark,
        lettering: &mut Lettering,
    ) -> Option<Mark> {
        let outlines = self.trace(site.lines().chain(rings(site.areas())), None);
        let cell = self.trace(rings(&site.cell), None);
        let at_home = if site.areas().next().is_some() { 0 } else { 12 };
        lettering.name_shape(&site.label, middle, outlines.lines(), |at| match at {
            _ if cell.covers(at) => at_home,
            _ if ground.covers(at) => 500,
            _ => 0,
        })
    }

    /// The words on the map, and how many names found no room. Contours part for their values.
    fn words(self, scene: &Scene, map: &mut [Layer], room: Rect) -> ([Layer; 2], usize) {
        let mut lettering = Lettering::new(room);
        for layer in &*map {
            match layer.name {
                "routes" => lettering.avoid(&layer.marks, 8),
                "walls" | "obstacles" | "site-lines" | "footprints" => {
                    lettering.avoid(&layer.marks, 2)
                }
                "cells" | "shore" => lettering.avoid(&layer.marks, 1),
                _ => {}
            }
        }
        let dots = self.dots(scene).zip(&scene.sites).filter(|(_, s)| s.areas().next().is_none());
        for (centre, radius) in dots.map(|(dot, _)| dot).chain(self.starts(scene)).flatten() {
            lettering.reserve(centre, radius);
        }
        let (mut names, mut values, mut unnamed) = (Vec::new(), Vec::new(), 0);
        let sites = self.dots(scene).zip(&scene.sites).filter(|_| scene.show_names);
        let sites = sites.map(|(dot, site)| (dot, &site.label, Some(site)));
        let routes =
            self.starts(scene).zip(&scene.routes).map(|(dot, route)| (dot, &route.1, None));
        let ground = self.trace(rings(&scene.shape), None);
        for (dot, words, site) in sites.chain(routes) {
            let Some(dot) = dot.filter(|_| !words.trim().is_empty()) else { continue };
            let name = match site {
                Some(site) if site.points().count() < site.parts.len() => {
                    self.name_shape(site, dot, &ground, &mut lettering)
                }
                Some(_) => lettering.name(words, dot, INK),
                None => lettering.name(words, dot, ROUTE),
            };
            unnamed += usize::from(name.is_none());
            names.extend(name);
        }
        let lengths = scene.lengths();
        let contours = map.iter_mut().filter(|layer| layer.name == "contours");
        for (mark, (distance, _)) in contours.flat_map(|l| &mut l.marks).zip(&scene.contours) {
            let mut pieces = Vec::new();
            for line in mark.lines() {
                let (marks, rest) = lettering.values(&lengths.exact(*distance), line);
                values.extend(marks);
                pieces.extend(rest);
            }
            mark.form = Form::Lines(pieces);
        }
        let halo = |name, width, marks| Layer { name, pen: Pen::faint(PAPER, width, 0.85), marks };
        ([halo("values", 2.5, values), halo("names", 3.2, names)], unnamed)
    }
}
