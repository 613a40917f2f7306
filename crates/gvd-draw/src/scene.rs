//! What a picture shows.

use geo_types::{Coord, Geometry, LineString, MultiPolygon, Polygon};

use crate::colour::{Colour, GROUND};
use crate::legend::Legend;

/// Everything in one picture. Any list may stay empty.
///
/// Coordinates are planar, with y upwards: project longitude and latitude first.
#[derive(Clone, Debug)]
pub struct Scene {
    /// The domain, which sets the picture's extent.
    pub shape: MultiPolygon,
    /// Walls (lines) and obstacles (polygons).
    pub barriers: Vec<Geometry>,
    /// The sites with their cells.
    pub sites: Vec<Site>,
    /// Whether a still picture names the sites. On the page this is only the first setting.
    pub show_names: bool,
    /// The page needs these to tell a point's distance and route.
    pub subcells: Vec<Subcell>,
    /// Whether the edges of subcells are drawn. On the page this is only the first setting.
    pub show_subcells: bool,
    /// Shortest paths, each with the words that stand at its start.
    pub routes: Vec<(LineString, String)>,
    /// Lines of equal distance, each with that distance.
    pub contours: Vec<(f64, LineString)>,
    /// The heading. It may be empty.
    pub title: String,
    /// What stands after a distance, such as `m`.
    pub unit: String,
    /// The colour of the domain where no cell covers it.
    pub(crate) ground: Colour,
    /// Areas that are painted over the cells.
    pub(crate) zones: Vec<(MultiPolygon, Colour)>,
    /// The distance beyond which the map raises an alarm.
    pub(crate) limit: Option<f64>,
    pub(crate) legend: Legend,
}

impl Scene {
    /// A scene with a domain and nothing in it.
    pub fn new(shape: impl Into<MultiPolygon>) -> Self {
        Self {
            shape: shape.into(),
            barriers: Vec::new(),
            sites: Vec::new(),
            show_names: true,
            subcells: Vec::new(),
            show_subcells: false,
            routes: Vec::new(),
            contours: Vec::new(),
            title: String::new(),
            unit: String::new(),
            ground: GROUND,
            zones: Vec::new(),
            limit: None,
            legend: Legend::default(),
        }
    }

    /// The colour of each site's cell.
    pub fn colours(&self) -> Vec<Colour> {
        self.sites.iter().map(|site| site.colour).collect()
    }

    /// The colour of what reaches no site.
    pub fn ground(&self) -> Colour {
        self.ground
    }

    /// The barriers, taken apart into walls and obstacles.
    pub(crate) fn walls_and_obstacles(&self) -> (Vec<LineString>, Vec<Polygon>) {
        let (mut walls, mut obstacles) = (Vec::new(), Vec::new());
        let mut pending: Vec<&Geometry> = self.barriers.iter().collect();
        while let Some(barrier) = pending.pop() {
            match barrier {
                Geometry::Point(_) | Geometry::MultiPoint(_) => {}
                Geometry::Line(line) => walls.push(line.into()),
                Geometry::LineString(line) => walls.push(line.clone()),
                Geometry::MultiLineString(lines) => walls.extend_from_slice(&lines.0),
                Geometry::Polygon(polygon) => obstacles.push(polygon.clone()),
                Geometry::MultiPolygon(polygons) => obstacles.extend_from_slice(&polygons.0),
                Geometry::Rect(rect) => obstacles.push(rect.to_polygon()),
                Geometry::Triangle(triangle) => obstacles.push(triangle.to_polygon()),
                Geometry::GeometryCollection(members) => pending.extend(members),
            }
        }
        (walls, obstacles)
    }
}

/// A site and its cell.
#[derive(Clone, Debug)]
pub struct Site {
    /// Where its name stands.
    pub(crate) position: Coord,
    /// Its points, line strings and polygons.
    pub(crate) parts: Vec<Geometry>,
    pub(crate) label: String,
    pub(crate) cell: MultiPolygon,
    pub(crate) colour: Colour,
}

impl Site {
    /// `label` is plain text. `cell` may be empty, and a site at NaN is not drawn.
    pub fn new(position: Coord, label: impl Into<String>, cell: impl Into<MultiPolygon>) -> Self {
        let parts = vec![Geometry::Point(position.into())];
        Self { position, parts, label: label.into(), cell: cell.into(), colour: GROUND }
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Coord> {
        self.parts.iter().filter_map(|p| if let Geometry::Point(p) = p { Some(p.0) } else { None })
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &LineString> {
        self.parts
            .iter()
            .filter_map(|p| if let Geometry::LineString(p) = p { Some(p) } else { None })
    }

    pub(crate) fn areas(&self) -> impl Iterator<Item = &Polygon> {
        self.parts.iter().filter_map(|p| if let Geometry::Polygon(p) = p { Some(p) } else { None })
    }
}

/// The part of a cell whose shortest paths all make their last bend at one anchor.
#[derive(Clone, Debug)]
pub struct Subcell {
    pub(crate) polygon: MultiPolygon,
    pub(crate) site: usize,
    /// A point, both ends of a wall, or nothing for the footprint of a site.
    pub(crate) anchor: Vec<Coord>,
    pub(crate) anchor_distance: f64,
    pub(crate) previous: Option<usize>,
}

impl Subcell {
    /// `site` indexes [`Scene::sites`]. `previous` indexes [`Scene::subcells`]: it is the subcell
    /// through which the anchor is reached, and `None` if the anchor is the site.
    pub fn new(
        polygon: impl Into<MultiPolygon>,
        site: usize,
        anchor: Coord,
        anchor_distance: f64,
        previous: Option<usize>,
    ) -> Self {
        Self { polygon: polygon.into(), site, anchor: vec![anchor], anchor_distance, previous }
    }
}

/// Every ring of some polygons.
pub(crate) fn rings<'a>(
    polygons: impl IntoIterator<Item = &'a Polygon>,
) -> impl Iterator<Item = &'a LineString> {
    polygons.into_iter().flat_map(|p| std::iter::once(p.exterior()).chain(p.interiors()))
}
