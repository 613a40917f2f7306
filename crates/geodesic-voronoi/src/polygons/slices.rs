//! Cuts a subcell into slices between distances.
//!
//! A slice is what lies within its upper limit, less what lies within its lower one. So its outline
//! is the upper circle, the lower circle backward, and the stretches of edges between the two. Each
//! circle and each stretch is flattened the same way for the slices on both its sides.

use std::f64::consts::TAU;
use std::ops::Range;

use super::barriers::Barriers;
use super::level::{Clipped, Level};
use crate::Error;
use crate::diagram::{Diagram, FaceId};
use crate::geometry::Point;
use crate::map::{Face, Map, MapEdge, Spread};

/// The most points that flattening may add in one call: 800 MB of coordinates.
const POINT_LIMIT: usize = 50_000_000;

/// Distances in the frame, ascending. Slice `k` lies between limits `k` and `k + 1`.
pub(super) struct Limits {
    values: Vec<f64>,
    /// Far more than the faces around a vertex disagree on its distance.
    doubt: f64,
}

/// The part of one face between two limits.
pub(super) struct Slice {
    pub index: usize,
    pub sides: Vec<[Point; 2]>,
    pub area: f64,
}

/// What lies within one limit.
#[derive(Default)]
struct Disc {
    parts: Vec<(MapEdge, [Point; 2])>,
    circle: Vec<Vec<Point>>,
    area: f64,
}

impl Limits {
    /// From ascending distances as the user gives them.
    pub fn new(diagram: &Diagram, distances: &[f64]) -> Self {
        let inward = |distance: &f64| (distance / diagram.scale()).clamp(-1e101, 1e101);
        let doubt = 1e6 * diagram.grain() + 4.0 * diagram.domain.slack();
        let mut values: Vec<_> = distances.iter().map(inward).collect();
        // Limits that only rounding parts would leave a ribbon one digit wide.
        let least = 256.0 * diagram.grain();
        for index in 1..values.len() {
            if values[index] - values[index - 1] < least {
                values[index] = values[index - 1];
            }
        }
        Self { values, doubt }
    }

    pub fn value(&self, index: usize) -> f64 {
        self.values[index]
    }

    /// The limits that may cut a face, and the next, which holds it all.
    pub fn across(&self, map: &Map, face: &Face) -> Range<usize> {
        let below = |radius: f64| {
            self.values.partition_point(|&limit| Level::new(map, limit).radius(face) < radius)
        };
        let beyond = below(map.farthest_from_anchor(face) + self.doubt);
        below(-self.doubt)..self.values.len().min(beyond + 1)
    }

    /// Refuses circles that would take too many points, at so many `copies` of each.
    pub fn afford(&self, diagram: &Diagram, tolerance: f64, copies: f64) -> Result<(), Error> {
        let mut points = 0.0;
        for (map, face) in diagram.faces.iter().map(|&id| diagram.face(id)) {
            for (count, limit) in self.across(map, face).enumerate() {
                points += copies * circle_points((map, face), self.values[limit], tolerance);
                // Each further limit takes another pass over the edges.
                points += count.min(1) as f64 * face.edges().len() as f64 / 16.0;
                within_limit(points)?;
            }
        }
        Ok(())
    }

    /// Makes both sides of each barrier stop wherever a slice does.
    pub fn barriers(&self, diagram: &Diagram) -> Barriers {
        diagram.barriers(|map, edge, stops| {
            let (face, ends) = (map.face_of(edge), map.end_points(edge));
            let first = self.values.partition_point(|&limit| limit < face.weight.high - self.doubt);
            for &limit in &self.values[first.saturating_sub(1)..] {
                let part = Level::new(map, limit).within(edge);
                stops.extend(part.into_iter().flatten());
                if part == Some(ends) {
                    break;
                }
            }
        })
    }

    /// The slice of a footprint. One at a limit goes with what lies around it, if that is drawn.
    fn slice_at(&self, distance: f64) -> Option<usize> {
        let (last, lower) = self.values.split_last()?;
        let index = lower.partition_point(|&limit| limit <= distance).checked_sub(1);
        index.filter(|_| distance <= *last)
    }

    /// The slices of a face. Their outlines leave out the edges towards faces that are `joined`.
    pub fn slices(
        &self,
        (diagram, id): (&Diagram, FaceId),
        (tolerance, barriers): (f64, &Barriers),
        joined: impl Fn(&Face) -> bool,
    ) -> Vec<Slice> {
        let (map, face) = diagram.face(id);
        let stretch = |edge: MapEdge, ends: [Point; 2]| {
            let mut line = vec![ends[0]];
            map.flatten(edge, ends, tolerance, &mut line);
            line.extend(barriers.between(id.map, edge, ends));
            line.push(ends[1]);
            line
        };
        if face.spread == Spread::Flat {
            let outer = face.edges().filter(|&edge| !map.across(edge).is_some_and(&joined));
            let parts = outer.map(|edge| (edge, map.end_points(edge))).collect();
            let sides = Disc { parts, ..Disc::default() }.less(&Disc::default(), stretch);
            let index = self.slice_at(face.weight.high);
            return Vec::from_iter(index.map(|index| Slice { index, sides, area: map.area(face) }));
        }
        let (mut slices, mut inner) = (Vec::new(), Disc::default());
        for limit in self.across(map, face) {
            let level = Level::new(map, self.values[limit]);
            let clipped = level.clip(face);
            let area = level.area_of(face, &clipped);
            let Clipped { mut parts, arcs } = clipped;
            parts.retain(|&(edge, _)| !map.across(edge).is_some_and(&joined));
            let circle = arcs.iter().map(|arc| level.flatten(face, arc, tolerance)).collect();
            let outer = Disc { parts, circle, area };
            if let Some(index) = limit.checked_sub(1) {
                let sides = outer.less(&inner, stretch);
                slices.push(Slice { index, sides, area: outer.area - inner.area });
            }
            inner = outer;
        }
        slices
    }
}

impl Disc {
    /// The outline of this without `inner`. `stretch` flattens a part of an edge.
    fn less(
        &self,
        inner: &Self,
        stretch: impl Fn(MapEdge, [Point; 2]) -> Vec<Point>,
    ) -> Vec<[Point; 2]> {
        let mut sides = Vec::new();
        let mut add = |line: &[Point], [from, to]: [usize; 2]| {
            sides.extend(line.windows(2).map(|pair| [pair[from], pair[to]]));
        };
        let (forward, backward) = ([0, 1], [1, 0]);
        self.circle.iter().for_each(|line| add(line, forward));
        inner.circle.iter().for_each(|line| add(line, backward));
        for &(edge, [start, end]) in &self.parts {
            let stretches = match inner.part(edge) {
                Some([entry, exit]) => [[start, entry], [exit, end]],
                None => [[start, end], [end; 2]],
            };
            for ends in stretches.into_iter().filter(|[from, to]| from != to) {
                add(&stretch(edge, ends), forward);
            }
        }
        // Rounding may put an edge within one limit and not the next. The outline must still close.
        for &(edge, ends) in inner.parts.iter().filter(|(edge, _)| self.part(*edge).is_none()) {
            add(&stretch(edge, ends), backward);
        }
        sides
    }

    fn part(&self, edge: MapEdge) -> Option<[Point; 2]> {
        let found = self.parts.binary_search_by_key(&edge, |part| part.0);
        found.ok().map(|index| self.parts[index].1)
    }
}

pub(super) fn within_limit(points: f64) -> Result<(), Error> {
    if points <= POINT_LIMIT as f64 {
        Ok(())
    } else {
        Err(Error::TooManyPoints { limit: POINT_LIMIT })
    }
}

/// At least as many points as the circle at `distance` takes in a face.
pub(super) fn circle_points((map, face): (&Map, &Face), distance: f64, tolerance: f64) -> f64 {
    let radius = distance - face.weight.high;
    if radius <= 0.0 || radius > map.farthest_from_anchor(face) {
        return 0.0;
    }
    if !face.is_round() {
        return face.edges().len() as f64;
    }
    let angles = face.edges().map(|edge| {
        let [from, to] = map.end_points(edge).map(|point| point - face.anchor);
        from.cross(to).abs().atan2(from.dot(to).abs()).max(0.0)
    });
    2.0 + angles.sum::<f64>().min(TAU) * (radius / (8.0 * tolerance)).sqrt()
}

/// In order, and each once.
pub(super) fn ascending(distances: &[f64]) -> Result<Vec<f64>, Error> {
    if distances.iter().any(|distance| distance.is_nan()) {
        return Err(Error::MaxDistance);
    }
    let mut sorted = distances.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup();
    Ok(sorted)
}
