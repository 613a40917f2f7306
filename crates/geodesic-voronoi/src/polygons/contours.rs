//! Lines of equal distance.

use std::collections::{BTreeMap, HashMap};

use geo_types::{LineString, MultiLineString};

use super::level::Level;
use super::slices::{Limits, ascending, circle_points, within_limit};
use crate::Error;
use crate::diagram::{Diagram, FaceId};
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
        let circles = |id| levels(id).map(|level| (level, level as f64 * spacing));
        Ok(self
            .level_lines(circles, tolerance)
            .map(|(k, lines)| (k as f64 * step, lines))
            .collect())
    }

    /// The same as [`contours`](Self::contours), at those of `distances` that occur.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 3.0)))?;
    /// let contours = room.voronoi(&[(0.0, 0.0).into()])?.contours_at(&[9.0, 4.5], 0.001)?;
    /// assert_eq!((contours.len(), contours[0].0), (1, 4.5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a distance is NaN, and as for [`contours`](Self::contours).
    pub fn contours_at(
        &self,
        distances: &[f64],
        tolerance: f64,
    ) -> Result<Vec<(f64, MultiLineString)>, Error> {
        let (distances, tolerance) = (ascending(distances)?, self.inward_tolerance(tolerance)?);
        let limits = &Limits::new(self, &distances);
        limits.afford(self, tolerance, 1.0)?;
        let circles = |id| {
            let (map, face) = self.face(id);
            limits.across(map, face).map(|index| (index, limits.value(index)))
        };
        Ok(self.level_lines(circles, tolerance).map(|(k, lines)| (distances[k], lines)).collect())
    }

    /// `circles` gives the levels that may cross a face, each as a key and a distance in the frame.
    fn level_lines<K: Ord, C: Iterator<Item = (K, f64)>>(
        &self,
        circles: impl Fn(FaceId) -> C,
        tolerance: f64,
    ) -> impl Iterator<Item = (K, MultiLineString)> {
        let mut arcs = BTreeMap::<K, Vec<Vec<Point>>>::new();
        for &id in &self.faces {
            let (map, face) = self.face(id);
            for (key, distance) in circles(id) {
                let circle = Level::new(map, distance);
                let found = circle.clip(face).arcs;
                if !found.is_empty() {
                    let lines = found.iter().map(|arc| circle.flatten(face, arc, tolerance));
                    arcs.entry(key).or_default().extend(lines);
                }
            }
        }
        let line = |points: Vec<Point>| {
            points.into_iter().map(|point| self.outward(point)).collect::<LineString>()
        };
        arcs.into_iter().map(move |(key, arcs)| (key, chain(arcs).into_iter().map(line).collect()))
    }
}

/// Joins lines where one ends and another starts.
fn chain(mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut starts: HashMap<_, _> = lines.iter().map(|line| line[0].key()).zip(0..).collect();
    for index in 0..lines.len() {
        while let Some(next) = lines[index].last().and_then(|&end| starts.remove(&end.key()))
            && next != index
        {
            let rest = std::mem::take(&mut lines[next]);
            lines[index].extend(rest.into_iter().skip(1));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}
