//! What lies within a distance: cells that are cut off there, and lines of equal distance.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

use geo_types::{LineString, MultiLineString, MultiPolygon};

use super::contacts::Contacts;
use super::level::{Clipped, Level};
use super::polygons::within_limit;
use super::{Diagram, Face, FaceId, Map, rings};
use crate::Error;
use crate::geometry::Point;

impl Diagram {
    /// The [`cell_polygons`](Self::cell_polygons), cut off along circular arcs at `max_distance`
    /// from their sites. Distances include the sites' offsets.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (4.0, 4.0)))?;
    /// let disc = &room.voronoi(&[(2.0, 1.5).into()])?.cell_polygons_within(1.0, 0.001)?[0].0[0];
    /// assert!(disc.exterior().coords().all(|p| ((p.x - 2.0).hypot(p.y - 1.5) - 1.0).abs() < 1e-9));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `max_distance` is NaN, and as for [`cell_polygons`](Self::cell_polygons).
    pub fn cell_polygons_within(
        &self,
        max_distance: f64,
        tolerance: f64,
    ) -> Result<Vec<MultiPolygon>, Error> {
        if max_distance.is_nan() {
            return Err(Error::MaxDistance);
        }
        let tolerance = self.affordable_tolerance(tolerance)?;
        let distance = (max_distance / self.scale()).clamp(-1e101, 1e101);
        let circles =
            self.subcells.iter().map(|&id| circle_points(self.face(id), distance, tolerance));
        within_limit(circles.sum())?;
        let contacts = self.contacts(|map, edge, stops| {
            let corners = map.ends(edge).map(|end| map.is_corner(end).then(|| map.point(end)));
            let ends = Level::new(map, distance).within(edge).into_iter().flatten();
            stops.extend(ends.filter(|&end| !corners.contains(&Some(end))));
        });
        Ok(self.map_cells(|cell| {
            let mut segments = Vec::new();
            for &id in self.faces_of_site(cell.site()) {
                self.outline_within(id, [distance, tolerance], &contacts, &mut segments);
            }
            self.polygons(rings::link(segments))
        }))
    }

    fn outline_within(
        &self,
        id: FaceId,
        [distance, tolerance]: [f64; 2],
        contacts: &Contacts,
        segments: &mut Vec<[Point; 2]>,
    ) {
        let (map, face) = self.face(id);
        let level = Level::new(map, distance);
        let Clipped { parts, arcs } = level.clip(face);
        let mut lines: Vec<_> =
            arcs.iter().map(|arc| level.flatten(face, arc, tolerance)).collect();
        for (edge, ends) in parts {
            if map.across(edge).is_none_or(|other| other.site != face.site) {
                let mut line = vec![ends[0]];
                map.flatten(edge, ends, tolerance, &mut line);
                line.extend(contacts.between(id.map as usize, edge, ends).unwrap_or_default());
                line.push(ends[1]);
                lines.push(line);
            }
        }
        segments.extend(lines.iter().flat_map(|line| {
            line.windows(2).map(|pair| [pair[0], pair[1]].map(|point| contacts.snapped(point)))
        }));
    }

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
        let work = self.subcells.iter().map(|&id| {
            let (count, face) = (levels(id).end as f64 - levels(id).start as f64, self.face(id));
            let middle = face.1.weight.high + count * spacing / 2.0;
            count * (face.1.edges().len() as f64 / 16.0 + circle_points(face, middle, tolerance))
        });
        within_limit(work.sum())?;
        let mut arcs = BTreeMap::<i64, Vec<Vec<Point>>>::new();
        for &id in &self.subcells {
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
fn circle_points((map, face): (&Map, &Face), distance: f64, tolerance: f64) -> f64 {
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
    let mut starts: HashMap<_, _> = lines.iter().map(|line| rings::key(line[0])).zip(0..).collect();
    for index in 0..lines.len() {
        while let Some(next) = lines[index].last().and_then(|&end| starts.remove(&rings::key(end)))
            && next != index
        {
            let rest = std::mem::take(&mut lines[next]);
            lines[index].extend(rest.into_iter().skip(1));
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}
