//! What lies within a distance: cells that are cut off there, and lines of equal distance.
//!
//! In a subcell such a line is a circle around the anchor. Where it crosses an edge is computed
//! from the edge alone, so the subcells on both sides get the same point.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

use geo_types::{LineString, MultiLineString, MultiPolygon};

use super::contacts::Contacts;
use super::polygons::within_limit;
use super::{Diagram, Face, FaceId, Map, rings};
use crate::Error;
use crate::domain::mesh::NONE;
use crate::geometry::{Double, Line, Point};

/// A distance, in one map.
struct Level<'a> {
    map: &'a Map,
    distance: Double,
    /// A vertex this near to the level is on it, and a shallower dip below it is ignored.
    margin: f64,
}

impl<'a> Level<'a> {
    fn new(map: &'a Map, distance: f64) -> Self {
        Self { map, distance: distance.into(), margin: 64.0 * map.grain }
    }

    fn radius(&self, face: &Face) -> f64 {
        (self.distance - face.weight).high
    }

    /// How far the origin of a half-edge is beyond the level. All its half-edges agree.
    fn excess(&self, edge: u32) -> f64 {
        let face = self.map.face_of(self.map.first_at_origin(edge));
        let point = self.map.point(self.map.origins[edge as usize]);
        Some((point - face.anchor).length() - self.radius(face))
            .filter(|x| x.abs() > self.margin)
            .unwrap_or(0.0)
    }

    /// The ends of the part of a half-edge that is within the level.
    fn within(&self, edge: u32) -> Option<[Point; 2]> {
        let (map, twin) = (self.map, self.map.twins[edge as usize]);
        if twin < edge {
            return self.within(twin).map(|[start, end]| [end, start]);
        }
        let (ends, excess) =
            (map.end_points(edge), [edge, map.next(edge)].map(|half| self.excess(half)));
        if excess.iter().all(|&excess| excess <= 0.0) {
            return Some(ends);
        }
        let (face, chord) = (map.face_of(edge), Line { from: ends[0], to: ends[1] });
        let radius = self.radius(face);
        // The two crossings of the whole curve, and how far it dips below the level between them.
        let (middle, half, dip) = match map.conic(edge).and(map.across(edge)) {
            Some(other) => {
                let (gap, delay) = (other.anchor - face.anchor, (face.weight - other.weight).high);
                let span = gap.length();
                let dip = radius - (span - delay) / 2.0;
                let square = (span - delay) * (span + delay) * dip * (dip + span);
                let along = (span * span - delay * (2.0 * radius + delay)) / (2.0 * span * span);
                (
                    face.anchor + gap * along,
                    gap.turned() * (square.max(0.0).sqrt() / (span * span)),
                    dip,
                )
            }
            None => {
                let foot = chord.at(chord.position(face.anchor));
                let height = (foot - face.anchor).length();
                let half = ((radius - height) * (radius + height)).max(0.0).sqrt();
                (foot, (chord.to - chord.from).unit() * half, radius - height)
            }
        };
        let passes_middle = [0, 1].map(|k| (ends[k] - middle).dot(half) * [-1.0, 1.0][k] > 0.0);
        let is_inside = excess.iter().any(|&excess| excess < 0.0);
        let part =
            [0, 1].map(|k| if excess[k] <= 0.0 { ends[k] } else { middle + half * [-1.0, 1.0][k] });
        (is_inside || dip > self.margin && passes_middle == [true; 2]).then_some(part)
    }

    /// The parts of a face's edges that are within the level, and the arcs of the circle in it.
    fn clip(&self, face: &Face, tolerance: f64) -> (Vec<(u32, [Point; 2])>, Vec<Vec<Point>>) {
        let radius = self.radius(face);
        let parts: Vec<_> =
            face.edges().filter_map(|edge| Some((edge, self.within(edge)?))).collect();
        let angle = |[from, to]: [Point; 2]| {
            let [from, to] = [from, to].map(|point| point - face.anchor);
            from.cross(to).atan2(from.dot(to))
        };
        // Inner vertices keep off the dips that were ignored.
        let arc = |from: Point, to: Point, angle: f64| {
            let (step, start) =
                ((8.0 * tolerance / radius).sqrt().min(TAU / 8.0), (from - face.anchor).unit());
            let count = (angle / step).ceil().max(1.0);
            let inner = (1..count as usize).map(|index| {
                let (sin, cos) = (angle * index as f64 / count).sin_cos();
                face.anchor + (start * cos + start.turned() * sin) * (radius - 2.0 * self.margin)
            });
            std::iter::once(from).chain(inner).chain([to]).collect()
        };
        let mut arcs = Vec::new();
        if parts.is_empty() && face.previous == NONE && radius > 4.0 * self.margin {
            let east = face.anchor + Point { x: radius - 2.0 * self.margin, y: 0.0 };
            arcs.push(arc(east, east, TAU));
        }
        for (&(edge, [_, exit]), &(later, [entry, _])) in
            parts.iter().zip(parts.iter().cycle().skip(1))
        {
            if exit != entry {
                // Summing the edges in between tells a thin wedge from a whole turn.
                let (mut sum, mut from, mut next) = (0.0, exit, edge);
                loop {
                    next = self.map.next(next);
                    let vertex = self.map.end_points(next)[0];
                    sum += angle([std::mem::replace(&mut from, vertex), vertex]);
                    if next == later {
                        break;
                    }
                }
                arcs.push(arc(exit, entry, sum + angle([from, entry])));
            }
        }
        (parts, arcs)
    }
}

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
            return Err(Error::Tolerance { value: max_distance });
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
        Ok(self.for_each_cell(|faces| {
            let mut segments = Vec::new();
            for &id in faces {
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
        let (parts, mut lines) = Level::new(map, distance).clip(face, tolerance);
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
                let (_, found) = Level::new(map, level as f64 * spacing).clip(face, tolerance);
                if !found.is_empty() {
                    arcs.entry(level).or_default().extend(found);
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
