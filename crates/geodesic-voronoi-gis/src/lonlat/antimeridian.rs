//! Makes longitudes continuous across the antimeridian, and cuts results there again.

use std::collections::HashMap;

use geo_types::{Coord, Geometry, LineString, MultiLineString};

use crate::shape::{Extent, Key, each_run, edit_runs, key};

/// How longitudes are renumbered.
#[derive(Debug)]
pub(super) struct Unwrapping {
    /// Every longitude is brought within 180 degrees of this one.
    pub centre: f64,
    /// Where the input's longitudes jump by 360, if that is inside the domain.
    seam: Option<f64>,
    /// Adding 360 rounds, so the vertices that it moved are remembered.
    originals: HashMap<Key, Coord>,
}

impl Unwrapping {
    /// `None` if the shapes reach every longitude. An edge takes the short way round.
    pub fn new(shapes: &[Geometry]) -> Option<Self> {
        let mut spans = Vec::new();
        for shape in shapes {
            each_run(shape, &mut |run| spans.extend(span(run)));
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut reach = spans.iter().map(|span| span.1).fold(f64::NEG_INFINITY, f64::max) - 360.0;
        let (mut gap, mut centre) = (0.0, 0.0);
        for (west, east) in spans {
            if west - reach > gap {
                (gap, centre) = (west - reach, (west + reach) / 2.0 + 180.0);
            }
            reach = reach.max(east);
        }
        let Extent { low, high } = Extent::around(shapes);
        let jumps = high.x - low.x > 360.0 - gap + 1e-6;
        let seam = jumps.then_some(if high.x > 180.0 + 1e-6 { 360.0 } else { 180.0 });
        let centre = near(centre, seam.unwrap_or((low.x + high.x) / 2.0));
        (gap > 1.0).then(|| Self { centre, seam, originals: HashMap::new() })
    }

    pub fn has_seam(&self) -> bool {
        self.seam.is_some()
    }

    pub fn unwrapped(&self, point: Coord) -> Coord {
        Coord { x: near(point.x, self.centre), y: point.y }
    }

    pub fn unwrap(&mut self, geometry: &mut Geometry) {
        edit_runs(geometry, &mut |run| {
            for point in run {
                let mut moved = self.unwrapped(*point);
                // World maps end at 179.99999999999994 or 180.00000000000006.
                moved.x = self.seam.filter(|seam| (moved.x - seam).abs() < 1e-9).unwrap_or(moved.x);
                if point.x < moved.x - 180.0 {
                    self.originals.insert(key(moved), *point);
                }
                *point = moved;
            }
        });
    }

    pub fn wrap_point(&self, point: Coord) -> Coord {
        if self.seam.is_some_and(|seam| point.x > seam) { self.shifted(point) } else { point }
    }

    fn shifted(&self, point: Coord) -> Coord {
        self.originals.get(&key(point)).copied().unwrap_or(Coord { x: point.x - 360.0, y: point.y })
    }

    /// Takes lines back to the input's longitudes. What crosses the seam is cut there, as RFC 7946 asks.
    pub fn wrap(&self, mut geometry: Geometry) -> Geometry {
        let Some(seam) = self.seam else { return geometry };
        let Extent { low, high } = Extent::around([&geometry]);
        if high.x <= seam {
            return geometry;
        }
        if low.x >= seam {
            self.shift(&mut geometry);
            return geometry;
        }
        edit_runs(&mut geometry, &mut |run| *run = with_crossings(run, seam));
        match geometry {
            Geometry::LineString(line) => self.cut_lines([line], seam).into(),
            Geometry::MultiLineString(lines) => self.cut_lines(lines, seam).into(),
            _ => {
                edit_runs(&mut geometry, &mut |run| {
                    run.iter_mut().for_each(|point| *point = self.wrap_point(*point));
                });
                geometry
            }
        }
    }

    /// The same for a ring. Each half is closed along the seam, where it may run over itself.
    pub fn wrap_ring(&self, ring: LineString) -> Vec<LineString> {
        let is_beyond = |seam: &f64| ring.coords().any(|point| point.x > *seam);
        let Some(seam) = self.seam.filter(is_beyond) else { return vec![ring] };
        let points = with_crossings(&ring.0, seam);
        let near = points.iter().filter(|point| point.x <= seam).copied();
        let beyond =
            points.iter().filter(|point| point.x >= seam).map(|&point| self.shifted(point));
        vec![near.collect(), beyond.collect()]
    }

    fn shift(&self, geometry: &mut Geometry) {
        edit_runs(geometry, &mut |run| run.iter_mut().for_each(|p| *p = self.shifted(*p)));
    }

    fn cut_lines(&self, lines: impl IntoIterator<Item = LineString>, seam: f64) -> MultiLineString {
        let mut pieces: Vec<LineString> = Vec::new();
        for line in lines {
            let mut side = None;
            for edge in line.lines() {
                let beyond = edge.start.x.max(edge.end.x) > seam;
                let [a, b] =
                    [edge.start, edge.end].map(|p| if beyond { self.shifted(p) } else { p });
                match pieces.last_mut() {
                    Some(piece) if side == Some(beyond) => piece.0.push(b),
                    _ => pieces.push(LineString(vec![a, b])),
                }
                side = Some(beyond);
            }
        }
        MultiLineString(pieces)
    }
}

/// The longitudes that a ring covers, with the western end between 0 and 360.
fn span(run: &[Coord]) -> Option<(f64, f64)> {
    let mut at = run.first()?.x;
    let (mut west, mut east) = (at, at);
    for pair in run.windows(2) {
        let step = pair[1].x - pair[0].x;
        // An edge from -180 to 180 is the side of a world map.
        at += if step.abs() == 360.0 { step } else { near(step, 0.0) };
        (west, east) = (west.min(at), east.max(at));
    }
    Some((west.rem_euclid(360.0), west.rem_euclid(360.0) + east - west))
}

fn near(longitude: f64, centre: f64) -> f64 {
    longitude + 360.0 * ((centre - longitude) / 360.0).round()
}

/// Adds a vertex wherever an edge crosses the seam: the same one from either direction.
fn with_crossings(run: &[Coord], seam: f64) -> Vec<Coord> {
    let mut out = Vec::from_iter(run.first().copied());
    for pair in run.windows(2) {
        let (a, b) = if pair[0].x < pair[1].x { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
        if a.x < seam && seam < b.x {
            out.push(Coord { x: seam, y: a.y + (b.y - a.y) * (seam - a.x) / (b.x - a.x) });
        }
        out.push(pair[1]);
    }
    out
}
