//! Where a point, line or polygon in the plane meets the domain, or comes nearest to it.

use geo_types::{Coord, Geometry, LineString, Polygon};
use geodesic_voronoi::Domain;

use crate::region::sides::{Sides, nearest_on};
use crate::shape::{Extent, length, rings, vertices};

/// A point of a site, and the nearest one of the domain.
pub(super) type Gap = [Coord; 2];

pub(super) fn width([from, to]: Gap) -> f64 {
    length(to - from)
}

/// The middle of the part or else a vertex, if the domain holds one. That settles nearly all parts.
pub(super) fn held(domain: &Domain, part: &Geometry) -> Option<Coord> {
    middle(part).into_iter().chain(vertices(part)).find(|&at| domain.contains(at))
}

/// The smallest gap between any vertex and the domain.
pub(super) fn gap_of_vertices(domain: &Domain, part: &Geometry) -> Option<Gap> {
    narrowest(vertices(part).into_iter().map(|at| [at, domain.closest_point(at)]))
}

/// The smallest gap between a line or polygon and the boundary, if that is no wider than `most`.
pub(super) fn gap(boundary: &Sides, part: &Geometry, most: f64) -> Option<Gap> {
    let runs = match part {
        Geometry::LineString(line) => vec![line],
        Geometry::Polygon(polygon) => rings(polygon).collect(),
        _ => return None,
    };
    let edges = runs.into_iter().flat_map(LineString::lines).map(|edge| [edge.start, edge.end]);
    let gaps =
        edges.flat_map(|edge| boundary.near(edge, most).filter_map(move |s| between(edge, s)));
    narrowest(gaps).filter(|&gap| width(gap) <= most)
}

/// A vertex of the boundary within a polygon whose rings do not meet the domain.
pub(super) fn covered(boundary: &Sides, part: &Geometry) -> Option<Coord> {
    let (Geometry::Polygon(polygon), extent) = (part, Extent::around([part])) else { return None };
    let is_within = |at: &Coord| crossings(polygon, at.y).filter(|&x| x > at.x).count() % 2 == 1;
    boundary.starts.iter().copied().filter(|&at| extent.contains(at)).find(is_within)
}

pub(super) fn narrowest(gaps: impl IntoIterator<Item = Gap>) -> Option<Gap> {
    let gaps = gaps.into_iter().filter(|&gap| width(gap).is_finite());
    gaps.min_by(|&a, &b| width(a).total_cmp(&width(b)))
}

fn between(edge @ [a, b]: [Coord; 2], side @ [c, d]: [Coord; 2]) -> Option<Gap> {
    let aside = |[from, to]: [Coord; 2], at: Coord| {
        let (along, arm) = ((to - from) / length(to - from), at - from);
        along.x * arm.y - along.y * arm.x
    };
    let parts = |[p, q]: [f64; 2]| p.min(q) < 0.0 && p.max(q) > 0.0;
    let [first, second] = side.map(|end| aside(edge, end));
    if parts([first, second]) && parts(edge.map(|end| aside(side, end))) {
        // Edges on one line can pass this test by rounding, so the gap is still measured.
        let crossing = c + (d - c) * (first / (first - second));
        return Some([nearest_on(edge, crossing), crossing]);
    }
    let of_edge = [a, b].map(|end| [end, nearest_on(side, end)]);
    narrowest(of_edge.into_iter().chain(side.map(|end| [nearest_on(edge, end), end])))
}

/// Halfway along a line, or within a polygon where it is widest at half its height.
fn middle(part: &Geometry) -> Option<Coord> {
    match part {
        Geometry::LineString(line) => {
            let mut left = line.lines().map(|edge| length(edge.delta())).sum::<f64>() / 2.0;
            line.lines().find_map(|edge| {
                let size = length(edge.delta());
                left -= size;
                (left < 0.0).then(|| edge.end + edge.delta() * (left / size))
            })
        }
        Geometry::Polygon(polygon) => {
            let y = Extent::around([part]).centre().y;
            let mut xs: Vec<_> = crossings(polygon, y).collect();
            xs.sort_by(f64::total_cmp);
            let widest = xs.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            widest.map(|ends| Coord { x: ends[0] / 2.0 + ends[1] / 2.0, y })
        }
        _ => None,
    }
}

fn crossings(polygon: &Polygon, y: f64) -> impl Iterator<Item = f64> {
    let edges = rings(polygon).flat_map(LineString::lines);
    let edges = edges.filter(move |edge| (edge.start.y > y) != (edge.end.y > y));
    edges.map(move |edge| edge.start.x + (y - edge.start.y) / edge.dy() * edge.dx())
}
