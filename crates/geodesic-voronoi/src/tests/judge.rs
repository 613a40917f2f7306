//! Holds a diagram against the oracle, and its polygons against the OGC's rules.

use geo::{Area, Distance, Euclidean, Length, Validation, Winding};
use geo_types::{Coord, Line, MultiPolygon, Point};

use super::inputs::Input;
use crate::Diagram;
use crate::geometry::predicates::{dot, orient};
use crate::paths::tests::oracle::{Oracle, View};

pub const CLOSE: f64 = 1e-8;
pub const TOLERANCE: f64 = 2e-3;

pub struct Judge<'a> {
    input: &'a Input,
    oracle: Oracle<'a>,
    sites: Vec<View>,
}

impl<'a> Judge<'a> {
    pub fn new(input: &'a Input) -> Self {
        let oracle = Oracle::new(&input.domain);
        Self { input, sites: input.sites.iter().map(|&site| oracle.view(site)).collect(), oracle }
    }

    pub fn via(&self, site: usize, point: Coord) -> Option<f64> {
        self.seen_via(site, &self.oracle.view(point))
    }

    fn seen_via(&self, site: usize, view: &View) -> Option<f64> {
        Some(self.input.offsets[site] + self.oracle.distance_between(&self.sites[site], view)?)
    }

    pub fn least(&self, point: Coord) -> Option<f64> {
        let view = self.oracle.view(point);
        (0..self.sites.len()).filter_map(|site| self.seen_via(site, &view)).min_by(f64::total_cmp)
    }

    pub fn check(&self, diagram: &Diagram) {
        let cells = diagram.cell_polygons(TOLERANCE).unwrap();
        for &point in &self.input.probes {
            let (found, expected) = (diagram.nearest(point), self.least(point));
            assert_eq!(found.is_some(), expected.is_some(), "reach of {point:?}");
            let (Some(found), Some(expected)) = (found, expected) else { continue };
            let (site, distance) = (found.site(), found.distance());
            assert!((distance - expected).abs() < CLOSE, "{distance} for {expected} at {point:?}");
            assert!((self.via(site, point).unwrap() - expected).abs() < CLOSE, "site of {point:?}");
            let route = Euclidean.length(&found.route()) + self.input.offsets[site];
            assert!((route - expected).abs() < CLOSE, "route from {point:?}");
            assert!(Euclidean.distance(&Point(point), &cells[site]) <= TOLERANCE + CLOSE);
        }
        for (cell, polygons) in diagram.cells().zip(&cells) {
            let perimeter: f64 = sides(polygons).map(|side| Euclidean.length(&side)).sum();
            assert!((cell.area() - polygons.signed_area()).abs() <= TOLERANCE * perimeter);
        }
        let unreached = diagram.unreached();
        let area = diagram.cells().map(|cell| cell.area()).sum::<f64>() + unreached.signed_area();
        assert!((area - self.input.domain.area()).abs() < CLOSE, "total area");
        assert_coverage(&[cells.clone(), vec![unreached]].concat());
        let subcells = diagram.subcell_polygons(TOLERANCE).unwrap();
        assert_coverage(&subcells);
        let drawn = |shapes: &[MultiPolygon]| shapes.iter().map(Area::signed_area).sum::<f64>();
        assert!((drawn(&subcells) - drawn(&cells)).abs() < CLOSE, "area of the subcells");
    }
}

pub fn sides(polygons: &MultiPolygon) -> impl Iterator<Item = Line> {
    let rings =
        polygons.iter().flat_map(|part| [part.exterior()].into_iter().chain(part.interiors()));
    rings.flat_map(|ring| ring.lines())
}

/// Each is valid, and no two sides meet but at their ends or along their whole length.
pub fn assert_coverage(all: &[MultiPolygon]) {
    for polygons in all {
        assert!(polygons.is_valid(), "{:?} in {polygons:?}", polygons.validation_errors());
        // The winding is exact, and the sum for a sliver's area is not.
        assert!(polygons.iter().all(|part| part.exterior().is_ccw()), "no area in {polygons:?}");
    }
    let mut sides: Vec<_> = all.iter().flat_map(sides).collect();
    sides.sort_by(|a, b| a.start.x.min(a.end.x).total_cmp(&b.start.x.min(b.end.x)));
    for (index, &Line { start: a, end: b }) in sides.iter().enumerate() {
        let near = sides[index + 1..]
            .iter()
            .take_while(|side| side.start.x.min(side.end.x) <= a.x.max(b.x));
        for &Line { start: c, end: d } in near {
            let splits = |p, q, r| orient(p, q, r) == 0.0 && dot(p - r, q - r) < 0.0;
            let crosses =
                orient(a, b, c) * orient(a, b, d) < 0.0 && orient(c, d, a) * orient(c, d, b) < 0.0;
            let touches = splits(a, b, c) || splits(a, b, d) || splits(c, d, a) || splits(c, d, b);
            assert!(!crosses && !touches && (a, b) != (c, d), "{a:?}-{b:?} meets {c:?}-{d:?}");
        }
    }
}
