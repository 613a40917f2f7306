//! Walks over geometries.

#![allow(missing_docs, reason = "public only through `internal`")]

use geo_types::{Coord, Geometry, LineString, MultiPolygon, Polygon};

/// A coordinate as a map key. Both zeros are one key.
pub(crate) type Key = [u64; 2];

pub(crate) fn key(point: Coord) -> Key {
    [point.x + 0.0, point.y + 0.0].map(f64::to_bits)
}

pub fn is_finite(point: Coord) -> bool {
    point.x.is_finite() && point.y.is_finite()
}

pub fn length(vector: Coord) -> f64 {
    vector.x.hypot(vector.y)
}

pub fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    std::iter::once(polygon.exterior()).chain(polygon.interiors())
}

/// Positive for a counterclockwise ring.
pub fn signed_area(ring: &LineString) -> f64 {
    let Some(&origin) = ring.0.first() else { return 0.0 };
    let arms = ring.lines().map(|edge| (edge.start - origin, edge.end - origin));
    arms.map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>() / 2.0
}

/// Shows `visit` each ring and line, and each point as a run of one.
pub fn each_run(geometry: &Geometry, visit: &mut dyn FnMut(&[Coord])) {
    match geometry {
        Geometry::Point(point) => visit(&[point.0]),
        Geometry::MultiPoint(points) => points.iter().for_each(|point| visit(&[point.0])),
        Geometry::Line(line) => visit(&[line.start, line.end]),
        Geometry::LineString(line) => visit(&line.0),
        Geometry::MultiLineString(lines) => lines.iter().for_each(|line| visit(&line.0)),
        Geometry::Polygon(polygon) => rings(polygon).for_each(|ring| visit(&ring.0)),
        Geometry::MultiPolygon(all) => all.iter().flat_map(rings).for_each(|ring| visit(&ring.0)),
        Geometry::GeometryCollection(all) => all.iter().for_each(|part| each_run(part, visit)),
        Geometry::Rect(rect) => visit(&rect.to_polygon().exterior().0),
        Geometry::Triangle(triangle) => visit(&triangle.to_polygon().exterior().0),
    }
}

/// Lets `edit` change each ring and line, and each point as a run of one.
pub fn edit_runs(geometry: &mut Geometry, edit: &mut dyn FnMut(&mut Vec<Coord>)) {
    let mut edit_point = |point: &mut geo_types::Point| {
        let mut run = vec![point.0];
        edit(&mut run);
        point.0 = run[0];
    };
    match geometry {
        Geometry::Point(point) => return edit_point(point),
        Geometry::MultiPoint(points) => return points.iter_mut().for_each(edit_point),
        Geometry::Line(line) => *geometry = LineString::from(*line).into(),
        Geometry::Rect(rect) => *geometry = rect.to_polygon().into(),
        Geometry::Triangle(triangle) => *geometry = triangle.to_polygon().into(),
        _ => {}
    }
    match geometry {
        Geometry::LineString(line) => edit(&mut line.0),
        Geometry::MultiLineString(lines) => lines.iter_mut().for_each(|line| edit(&mut line.0)),
        Geometry::Polygon(polygon) => edit_rings(polygon, edit),
        Geometry::MultiPolygon(all) => all.iter_mut().for_each(|one| edit_rings(one, edit)),
        Geometry::GeometryCollection(all) => all.iter_mut().for_each(|one| edit_runs(one, edit)),
        _ => {}
    }
}

/// Gives the rings, lines and points new vertices, in the order of [`each_run`].
pub(crate) fn replace_runs(
    geometries: &mut [Geometry],
    runs: impl IntoIterator<Item = Vec<Coord>>,
) {
    let mut runs = runs.into_iter();
    for geometry in geometries {
        edit_runs(geometry, &mut |run| *run = runs.next().unwrap_or_default());
    }
}

pub(crate) fn vertices(geometry: &Geometry) -> Vec<Coord> {
    let mut all = Vec::new();
    each_run(geometry, &mut |run| all.extend(run));
    all
}

pub(crate) fn edit_rings(polygon: &mut Polygon, edit: &mut dyn FnMut(&mut Vec<Coord>)) {
    polygon.exterior_mut(|ring| edit(&mut ring.0));
    polygon.interiors_mut(|holes| holes.iter_mut().for_each(|ring| edit(&mut ring.0)));
}

/// The polygons and multipolygons of a geometry, out of their collections.
pub(crate) fn areas(geometry: Geometry) -> Vec<MultiPolygon> {
    let mut all: MultiPolygon = match geometry {
        Geometry::Polygon(polygon) => polygon.into(),
        Geometry::MultiPolygon(all) => all,
        Geometry::Rect(rect) => rect.to_polygon().into(),
        Geometry::Triangle(triangle) => triangle.to_polygon().into(),
        Geometry::GeometryCollection(all) => return all.into_iter().flat_map(areas).collect(),
        _ => return Vec::new(),
    };
    all.0.retain(|polygon| rings(polygon).any(|ring| !ring.0.is_empty()));
    if all.0.is_empty() { Vec::new() } else { vec![all] }
}

/// The lines of a geometry, out of their collections.
pub(crate) fn lines(geometry: &Geometry) -> Vec<LineString> {
    match geometry {
        Geometry::Line(line) => vec![line.into()],
        Geometry::LineString(line) => vec![line.clone()],
        Geometry::MultiLineString(all) => all.0.clone(),
        Geometry::GeometryCollection(all) => all.iter().flat_map(lines).collect(),
        _ => Vec::new(),
    }
}

/// Into points, line strings and polygons.
pub fn take_apart(geometry: &Geometry) -> Vec<Geometry> {
    match geometry {
        Geometry::GeometryCollection(all) => all.iter().flat_map(take_apart).collect(),
        Geometry::Point(_) => vec![geometry.clone()],
        Geometry::MultiPoint(all) => all.iter().map(|&point| point.into()).collect(),
        Geometry::Line(_) | Geometry::LineString(_) | Geometry::MultiLineString(_) => {
            lines(geometry).into_iter().map(Into::into).collect()
        }
        _ => areas(geometry.clone()).into_iter().flatten().map(Into::into).collect(),
    }
}

/// The lowest and highest coordinates. They are infinite, the wrong way round, for no points.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub low: Coord,
    pub high: Coord,
}

impl Extent {
    pub fn of(points: impl IntoIterator<Item = Coord>) -> Self {
        let low = Coord { x: f64::INFINITY, y: f64::INFINITY };
        let mut extent = Self { low, high: -low };
        points.into_iter().for_each(|point| extent.add(point));
        extent
    }

    pub fn around<'a>(geometries: impl IntoIterator<Item = &'a Geometry>) -> Self {
        let mut extent = Self::of([]);
        for geometry in geometries {
            each_run(geometry, &mut |run| run.iter().for_each(|&point| extent.add(point)));
        }
        extent
    }

    pub fn add(&mut self, point: Coord) {
        self.low = Coord { x: self.low.x.min(point.x), y: self.low.y.min(point.y) };
        self.high = Coord { x: self.high.x.max(point.x), y: self.high.y.max(point.y) };
    }

    pub(crate) fn centre(&self) -> Coord {
        self.low / 2.0 + self.high / 2.0
    }

    /// A power of two near its size. Coordinates that are divided by it can be multiplied.
    pub(crate) fn unit(&self) -> f64 {
        length(self.high - self.low).clamp(1e-290, 1e290).log2().floor().exp2()
    }

    pub(crate) fn has_area(&self) -> bool {
        self.low.x < self.high.x && self.low.y < self.high.y
    }

    pub(crate) fn contains(&self, point: Coord) -> bool {
        self.meets(Self { low: point, high: point })
    }

    pub(crate) fn meets(&self, other: Self) -> bool {
        (self.low.x <= other.high.x && other.low.x <= self.high.x)
            && (self.low.y <= other.high.y && other.low.y <= self.high.y)
    }

    /// Wider on every side by a share of its size.
    pub(crate) fn padded(&self, share: f64) -> Self {
        let margin = self.high * share - self.low * share;
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub(crate) fn shifted(&self, x: f64) -> Self {
        Self { low: self.low + Coord { x, y: 0.0 }, high: self.high + Coord { x, y: 0.0 } }
    }

    /// The corners of `steps` by `steps` equal cells.
    pub(crate) fn grid(self, steps: u32) -> impl Iterator<Item = Coord> {
        let step = (self.high - self.low) / f64::from(steps);
        let at =
            move |i, j| self.low + Coord { x: f64::from(i) * step.x, y: f64::from(j) * step.y };
        (0..=steps).flat_map(move |i| (0..=steps).map(move |j| at(i, j)))
    }

    pub fn largest(&self) -> f64 {
        self.high.x.max(self.high.y).max(-self.low.x).max(-self.low.y)
    }

    pub fn distance(&self, point: Coord) -> f64 {
        let (below, above) = (self.low - point, point - self.high);
        below.x.max(above.x).max(0.0).hypot(below.y.max(above.y).max(0.0))
    }

    /// Whether these could be longitudes (from -180 or from 0) and latitudes, give or take the
    /// rounding that published world maps have.
    pub fn fits_degrees(&self) -> bool {
        const SLACK: f64 = 1e-6;
        self.low.x >= -360.0
            && self.high.x <= 360.0
            && self.high.x - self.low.x <= 360.0 + SLACK
            && self.low.y >= -90.0 - SLACK
            && self.high.y <= 90.0 + SLACK
    }
}
