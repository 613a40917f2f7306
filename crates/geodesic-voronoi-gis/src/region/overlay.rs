//! Unions and repairs, on a grid as fine as the coordinates themselves.

use std::collections::HashMap;

use geo_types::{Coord, LineString, MultiPolygon, Polygon, Rect};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use crate::shape::{Extent, rings};

type Contour = Vec<IntPoint<i64>>;

/// What the polygons cover. Each ring encloses whatever it winds around, and holes are taken from
/// their own polygon only, so crossings, spikes and overlapping holes all have a meaning.
pub(crate) struct Union {
    grid: Grid,
    shapes: Vec<Vec<Contour>>,
}

impl Union {
    pub fn of(polygons: &[&Polygon]) -> Self {
        let mut grid = Grid::around(polygons.iter().copied());
        let mut parts = Vec::new();
        for polygon in polygons {
            let mut filled =
                |ring| overlay(&[grid.contour(ring)], &[], OverlayRule::Subject).concat();
            let shell = filled(polygon.exterior());
            let holes: Vec<_> = polygon.interiors().iter().flat_map(filled).collect();
            parts.extend(overlay(&shell, &holes, OverlayRule::Difference).concat());
        }
        Self { shapes: overlay(&parts, &[], OverlayRule::Subject), grid }
    }

    /// What lies within an odd number of rings. Where the sides of a gap have crossed, that leaves
    /// a gap still.
    pub fn by_parity(shape: &MultiPolygon) -> Self {
        let mut grid = Grid::around(shape.iter());
        let contours = grid.contours(shape);
        Self { shapes: filled_by(&contours, &[], OverlayRule::Subject, FillRule::EvenOdd), grid }
    }

    /// With every input vertex exactly where it was.
    pub fn unmoved(&self) -> MultiPolygon {
        self.grid.polygons(&self.shapes)
    }

    /// With vertices on the grid, half a unit in the last place of the largest coordinate from
    /// where they were at most. This is valid even where `unmoved` crosses itself by that much.
    pub fn snapped(mut self) -> MultiPolygon {
        self.grid.originals.clear();
        self.unmoved()
    }
}

/// The part of a valid shape inside a window.
pub(crate) fn clip(shape: &MultiPolygon, window: Extent) -> MultiPolygon {
    let window = Rect::new(window.low, window.high).to_polygon();
    let mut grid = Grid::around(shape.iter().chain([&window]));
    let window = [grid.contour(window.exterior())];
    let subject = grid.contours(shape);
    // By parity, so that the rings may run either way.
    grid.polygons(&filled_by(&subject, &window, OverlayRule::Intersect, FillRule::EvenOdd))
}

fn overlay(subject: &[Contour], clip: &[Contour], rule: OverlayRule) -> Vec<Vec<Contour>> {
    filled_by(subject, clip, rule, FillRule::NonZero)
}

fn filled_by(
    subject: &[Contour],
    clip: &[Contour],
    rule: OverlayRule,
    fill: FillRule,
) -> Vec<Vec<Contour>> {
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::keep_all_points() };
    Overlay::from_subj_and_clip_custom(subject, clip, options, Default::default())
        .overlay(rule, fill)
}

struct Grid {
    /// A power of two, so that every grid point is an `f64`.
    step: f64,
    originals: HashMap<(i64, i64), Coord>,
}

impl Grid {
    fn around<'a>(polygons: impl Iterator<Item = &'a Polygon>) -> Self {
        let largest = Extent::of(polygons.flat_map(rings).flatten().copied()).largest();
        let exponent_bits = largest.max(1e-290).to_bits() & (0x7ff << 52);
        Self { step: f64::from_bits(exponent_bits) * f64::EPSILON, originals: HashMap::new() }
    }

    fn contours(&mut self, shape: &MultiPolygon) -> Vec<Contour> {
        let rings = shape.iter().flat_map(rings).filter(|ring| !ring.0.is_empty());
        rings.map(|ring| self.contour(ring)).collect()
    }

    fn contour(&mut self, ring: &LineString) -> Contour {
        let snap = |&point: &Coord| {
            let (x, y) = ((point.x / self.step).round(), (point.y / self.step).round());
            if (Coord { x, y }) * self.step != point {
                self.originals.entry((x as i64, y as i64)).or_insert(point);
            }
            IntPoint::new(x as i64, y as i64)
        };
        let mut contour: Contour = ring.0.iter().skip(1).map(snap).collect();
        contour.dedup();
        contour
    }

    fn polygons(&self, shapes: &[Vec<Contour>]) -> MultiPolygon {
        let point = |&IntPoint { x, y }: &IntPoint<i64>| {
            let on_grid = Coord { x: x as f64, y: y as f64 } * self.step;
            self.originals.get(&(x, y)).copied().unwrap_or(on_grid)
        };
        let polygon = |shape: &Vec<Contour>| {
            let mut rings = shape.iter().map(|contour| contour.iter().map(point).collect());
            Some(Polygon::new(rings.next()?, rings.collect()))
        };
        shapes.iter().filter_map(polygon).collect()
    }
}
