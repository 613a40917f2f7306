//! Vertices that differ only by rounding, and the sides that coincide once they are merged.

use std::collections::HashMap;

use geo_types::{Coord, Geometry, LineString, Polygon};

use crate::shape::{edit_runs, key, length, rings};

/// A vertex that stays: its number, that of its geometry, and its place.
type First = (usize, usize, Coord);

/// Moves each vertex to the first one within `reach`, and tells whether any has moved. Two of one
/// geometry stay apart, unless `within_one`.
pub(super) fn merge(geometries: &mut [Geometry], reach: f64, within_one: bool) -> bool {
    let square = |value: f64| (value / (8.0 * reach)).floor() as i64;
    let mut firsts: HashMap<_, Vec<First>> = HashMap::new();
    let (mut numbers, mut has_moved) = (0.., false);
    for (owner, geometry) in geometries.iter_mut().enumerate() {
        edit_runs(geometry, &mut |run| {
            for point in run {
                let [xs, ys] = [point.x, point.y].map(|v| square(v - reach)..=square(v + reach));
                let squares = xs.flat_map(|x| ys.clone().map(move |y| (x, y)));
                let near = squares.filter_map(|square| firsts.get(&square)).flatten();
                let twins = near.filter(|&&(_, other, at)| {
                    at == *point || (within_one || other != owner) && length(at - *point) <= reach
                });
                if let Some(&(.., at)) =
                    twins.min_by_key(|&&(number, _, at)| (at != *point, number))
                {
                    has_moved |= at != *point;
                    *point = at;
                } else {
                    let first = (numbers.next().unwrap_or_default(), owner, *point);
                    firsts.entry((square(point.x), square(point.y))).or_default().push(first);
                }
            }
        });
    }
    has_moved
}

/// The sides along which the rings run twice. Each is what is left of a gap or of a sliver.
pub(super) fn doubled_sides(polygons: &[Polygon]) -> Vec<LineString> {
    let sides = polygons.iter().flat_map(rings).flat_map(LineString::lines);
    let ends = sides.filter(|side| side.start != side.end).map(|side| [side.start, side.end]);
    let mut ends: Vec<_> =
        ends.map(|[a, b]| if key(a) < key(b) { [a, b] } else { [b, a] }).collect();
    ends.sort_by_key(|ends| ends.map(key));
    let doubled = ends.chunk_by(|a, b| a == b).filter(|same| same.len() > 1);
    doubled.map(|same| LineString(same[0].into())).collect()
}
