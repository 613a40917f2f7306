//! Makes polygons of rings, for formats that do not say which hole belongs to which outer ring.

use geo_types::{Coord, LineString, MultiPolygon, Polygon};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::shape::{Extent, signed_area};

/// Outer rings run clockwise. Each hole goes to the smallest one around it, in whatever order they
/// were written, and a "hole" with none around it is an outer ring written the wrong way round.
pub(super) fn by_turn(rings: Vec<LineString>) -> MultiPolygon {
    let (mut shells, mut holes): (Vec<_>, Vec<_>) =
        rings.into_iter().partition(|ring| signed_area(ring) < 0.0);
    if shells.is_empty() {
        holes.sort_by_cached_key(|ring| std::cmp::Reverse(signed_area(ring).abs().to_bits()));
        shells.extend((!holes.is_empty()).then(|| holes.remove(0)));
    }
    let boxes = Boxes::of(&shells);
    let mut polygons: Vec<_> =
        shells.into_iter().map(|ring| Polygon::new(ring, Vec::new())).collect();
    for hole in holes.into_iter().filter(|hole| !hole.0.is_empty()) {
        let mut around = boxes.around(&hole);
        // The largest needs no test, which spares a sea one pass over its shore for each island.
        let largest = around.pop();
        let probe = hole.lines().next().map_or(hole.0[0], |edge| (edge.start + edge.end) / 2.0);
        let inner = around.into_iter().find(|shell| encloses(polygons[shell.1].exterior(), probe));
        match inner.or(largest) {
            Some((_, index)) => polygons[index].interiors_push(hole),
            None => polygons.push(Polygon::new(hole, Vec::new())),
        }
    }
    MultiPolygon(polygons)
}

/// The bounding boxes of rings, each with the ring's area and number.
struct Boxes(RTree<Bounded>);

type Bounded = GeomWithData<Rectangle<[f64; 2]>, (f64, usize)>;

impl Boxes {
    fn of(rings: &[LineString]) -> Self {
        let boxes = rings.iter().enumerate().map(|(index, ring)| {
            GeomWithData::new(Rectangle::from_aabb(bounds(ring)), (signed_area(ring).abs(), index))
        });
        Self(RTree::bulk_load(boxes.collect()))
    }

    /// The rings whose boxes hold that of `ring`, the smallest first.
    fn around(&self, ring: &LineString) -> Vec<(f64, usize)> {
        let own = bounds(ring);
        let around = (self.0.locate_all_at_point(&own.lower()))
            .filter(|shell| (0..2).all(|axis| shell.geom().upper()[axis] >= own.upper()[axis]));
        let mut around: Vec<_> = around.map(|shell| shell.data).collect();
        around.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        around
    }
}

pub(super) fn bounds(ring: &LineString) -> AABB<[f64; 2]> {
    let Extent { low, high } = Extent::of(ring.0.iter().copied());
    let [low, high] = [low, high].map(|p| [p.x, p.y].map(|value| value.clamp(-1e100, 1e100)));
    AABB::from_corners(low, high)
}

fn encloses(ring: &LineString, point: Coord) -> bool {
    ring.lines().filter(|&edge| is_crossed(edge, point)).count() % 2 == 1
}

/// Whether the ray from `point` towards greater x crosses the edge.
pub(super) fn is_crossed(edge: geo_types::Line, point: Coord) -> bool {
    (edge.start.y > point.y) != (edge.end.y > point.y)
        && point.x < edge.start.x + (point.y - edge.start.y) / edge.dy() * edge.dx()
}
