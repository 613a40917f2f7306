//! Lines of equal distance.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

use geo_types::{LineString, MultiLineString};

use super::level::Level;
use super::polygons::within_limit;
use super::{Diagram, Face, FaceId, Map};
use crate::Error;
use crate::coverage::key;
use crate::geometry::Point;

impl Diagram {
    /// The lines of equal distance at each multiple of `step`, with that distance, ascending.
    /// Nearer points lie on their left.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 3.0)))?;
    /// let contours = room.voronoi(&[(0.0, 0.0).into()])?.contours(2.0, 0.001)?;
    /// assert_eq!(contours.iter().map(|(distance, _)| *distance).collect::<Vec<_>>(), [2.0, 4.0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `step` or `tolerance` is not positive, or the lines would take over 50 million points.
    pub fn contours(
        &self,
        step: f64,
        tolerance: f64,
    ) -> Result<Vec<(f64, MultiLineString)>, Error> {
        let (spacing, tolerance) =
            (self.inward_tolerance(step)?, self.inward_tolerance(tolerance)?);
        let levels = |id: FaceId| {
            let (map, face) = self.face(id);
            let farthest = face.weight.high + map.farthest_from_anchor(face);
            (face.weight.high / spacing).floor() as i64..(farthest / spacing).ceil() as i64
        };
        let work = self.faces.iter().map(|&id| {
            let (count, face) = (levels(id).end as f64 - levels(id).start as f64, self.face(id));
            let middle = face.1.weight.high + count * spacing / 2.0;
            count * (face.1.edges().len() as f64 / 16.0 + circle_points(face, middle, tolerance))
        });
        within_limit(work.sum())?;
        let mut arcs = BTreeMap::<i64, Vec<Vec<Point>>>::new();
        for &id in &self.faces {
            let (map, face) = self.face(id);
            for level in levels(id) {
                let circle = Level::new(map, level as f64 * spacing);
                for arc in circle.clip(face).arcs {
                    arcs.entry(level).or_default().push(circle.flatten(face, &arc, tolerance));
                }
            }
        }
        let line = |points: Vec<Point>| {
            points.into_iter().map(|point| self.outward(point)).collect::<LineString>()
        };
        let lines = |arcs| chain(arcs).into_iter().map(line).collect();
        Ok(arcs.into_iter().map(|(level, arcs)| (level as f64 * step, lines(arcs))).collect())
    }
}

/// At least as many points as the circle at `distance` takes in a face.
pub(super) fn circle_points((map, face): (&Map, &Face), distance: f64, tolerance: f64) -> f64 {
    let radius = distance - face.weight.high;
    if radius <= 0.0 || radius > map.farthest_from_anchor(face) {
        return 0.0;
    }
    let angles = face.edges().map(|edge| {
        let [from, to] = map.end_points(edge).map(|point| point - face.anchor);
        from.cross(to).abs().atan2(from.dot(to).abs()).max(0.0)
    });
    2.0 + angles.sum::<f64>().min(TAU) * (radius / (8.0 * tolerance)).sqrt()
}

/// Joins lines where one ends and another starts.
fn chain(mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut starts: HashMap<_, _> = lines.iter().map(|line| key(line[0])).zip(0..).collect();
    for index in 0..lines.len() {
        while let Some(next) = lines[index].last().and_then(|&end| starts.remove(&key(end)))
            && next != index
        {
            let rest = std::mem::take(&mut lines[next]);
            lines[index].extend(rest.into_iter().skip(1));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}
