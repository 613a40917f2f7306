//! What lies within a distance in one subcell.
//!
//! There a line of equal distance is a circle around the anchor, or straight if that is a wall.
//! Where it crosses an edge is computed from the edge alone, so the subcells on both sides get the same point.

use std::f64::consts::TAU;

use crate::geometry::{Conic, Double, Point, Segment};
use crate::map::{Face, Map, MapEdge, Spread};

/// A stretch of the circle, counterclockwise. A straight one has an angle of zero.
pub(super) struct CircleArc {
    ends: [Point; 2],
    angle: f64,
}

/// The outline of what is within the level in a face.
pub(super) struct Clipped {
    /// Half-edges, each with the ends of its part that is within.
    pub parts: Vec<(MapEdge, [Point; 2])>,
    pub arcs: Vec<CircleArc>,
}

/// A distance, in one map.
pub(super) struct Level<'a> {
    map: &'a Map,
    distance: Double,
    /// A vertex this near to the level is on it, and a shallower dip below it is ignored.
    margin: f64,
}

impl<'a> Level<'a> {
    pub fn new(map: &'a Map, distance: f64) -> Self {
        Self { map, distance: distance.into(), margin: 64.0 * map.grain }
    }

    pub fn radius(&self, face: &Face) -> f64 {
        (self.distance - face.weight).high
    }

    /// How far the origin of a half-edge is beyond the level. All its half-edges agree.
    fn excess(&self, edge: MapEdge) -> f64 {
        let face = self.map.face_of(self.map.first_at_origin(edge));
        let point = self.map.point(self.map.origins[edge]);
        Some(face.reach(point) - self.radius(face)).filter(|x| x.abs() > self.margin).unwrap_or(0.0)
    }

    /// The ends of the part of a half-edge that is within the level.
    pub fn within(&self, edge: MapEdge) -> Option<[Point; 2]> {
        let (map, twin) = (self.map, self.map.twins[edge]);
        if let Some(twin) = twin.filter(|&twin| twin < edge) {
            return self.within(twin).map(|[start, end]| [end, start]);
        }
        let (ends, excess) =
            (map.end_points(edge), [edge, map.next(edge)].map(|half| self.excess(half)));
        if excess.iter().all(|&excess| excess <= 0.0) {
            return Some(ends);
        } else if ends[0] == ends[1] {
            return None;
        }
        let (face, chord) = (map.face_of(edge), Segment { from: ends[0], to: ends[1] });
        if let Some(straight) =
            [Some(face), map.across(edge)].into_iter().flatten().find(|face| !face.is_round())
        {
            return self.within_beside_wall(edge, straight, excess);
        }
        let radius = self.radius(face);
        let bent = map.conic(edge).filter(|conic| conic.halves().1 > map.grain);
        // The two crossings of the whole curve, and how far it dips below the level between them.
        let (middle, half, dip) = match bent.and(map.across(edge)) {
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
        (is_inside || dip > self.margin && passes_middle == [true; 2]).then_some(())?;
        Some([0, 1].map(|k| match middle + half * [-1.0, 1.0][k] {
            _ if excess[k] <= 0.0 => ends[k],
            stop if twin.is_none() => {
                chord.keep_left(chord.at(chord.position(stop).clamp(0.0, 1.0)))
            }
            crossing => crossing,
        }))
    }

    /// The same for an edge of a `face` whose anchor is a wall. Along it the distance is monotone,
    /// and quadratic in the share of the way.
    fn within_beside_wall(
        &self,
        edge: MapEdge,
        face: &Face,
        excess: [f64; 2],
    ) -> Option<[Point; 2]> {
        let inner = excess.iter().position(|&excess| excess < 0.0)?;
        let mut ends @ [from, to] = self.map.end_points(edge);
        let arc = self.map.conic(edge).unwrap_or(Conic::straight(ends));
        let sag = (face.reach(from) + face.reach(to)) / 2.0 - face.reach(arc.point_at(0.5));
        let (square, depth) = (4.0 * sag.max(0.0), -excess[inner]);
        let linear = excess[1 - inner] + depth - square;
        let share = 2.0 * depth / (linear + (linear * linear + 4.0 * square * depth).sqrt());
        let crossing = arc.point_at([share, 1.0 - share][inner].clamp(0.0, 1.0));
        ends[1 - inner] = match self.map.twins[edge] {
            Some(_) => crossing,
            None => Segment { from, to }.keep_left(crossing),
        };
        Some(ends)
    }

    /// Joins the `parts` of a face that is not round by straight lines.
    fn clip_straight(&self, face: &Face, parts: Vec<(MapEdge, [Point; 2])>) -> Clipped {
        let is_shared = |&(edge, [from, to]): &(MapEdge, [Point; 2])| {
            from != to && self.map.twins[edge].is_some()
        };
        let is_bare_wall = self.radius(face) <= self.margin && !parts.iter().any(is_shared);
        if face.spread != Spread::Flat && is_bare_wall {
            return Clipped { parts: Vec::new(), arcs: Vec::new() };
        }
        // The line passes through a vertex that only touches it.
        let mut rest = parts.iter().peekable();
        let stretch = |edge: MapEdge| match rest.next_if(|part| part.0 == edge) {
            Some(part) => Some(part.1),
            None => (self.excess(edge) == 0.0).then(|| [self.map.end_points(edge)[0]; 2]),
        };
        let stretches: Vec<_> = face.edges().filter_map(stretch).collect();
        let gaps = stretches.iter().zip(stretches.iter().cycle().skip(1));
        let gaps = gaps.map(|(one, next)| [one[1], next[0]]).filter(|[from, to]| from != to);
        let arcs = gaps.map(|ends| CircleArc { ends, angle: 0.0 }).collect();
        Clipped { parts, arcs }
    }

    pub fn clip(&self, face: &Face) -> Clipped {
        let radius = self.radius(face);
        let parts: Vec<_> =
            face.edges().filter_map(|edge| Some((edge, self.within(edge)?))).collect();
        if !face.is_round() {
            return self.clip_straight(face, parts);
        }
        let subtended = |from: Point, to: Point| {
            let [from, to] = [from, to].map(|point| point - face.anchor);
            // Adding 0 turns -0 into 0, so that nothing is subtended at the anchor itself.
            from.cross(to).atan2(from.dot(to) + 0.0)
        };
        let mut arcs = Vec::new();
        if parts.is_empty() && face.previous.is_none() && radius > 4.0 * self.margin {
            let east = face.anchor + Point { x: radius - 2.0 * self.margin, y: 0.0 };
            arcs.push(CircleArc { ends: [east; 2], angle: TAU });
        }
        for (&(edge, [_, exit]), &(later, [entry, _])) in
            parts.iter().zip(parts.iter().cycle().skip(1))
        {
            // Summing the edges in between tells a thin wedge from a whole turn.
            let (mut angle, mut from, mut next) = (0.0, exit, edge);
            loop {
                next = self.map.next(next);
                let vertex = self.map.end_points(next)[0];
                angle += subtended(std::mem::replace(&mut from, vertex), vertex);
                if next == later {
                    break;
                }
            }
            angle += subtended(from, entry);
            if exit != entry || angle > TAU / 2.0 {
                arcs.push(CircleArc { ends: [exit, entry], angle });
            }
        }
        Clipped { parts, arcs }
    }

    /// The chords of an arc, with both its ends. Inner vertices keep off the dips that were ignored.
    pub fn flatten(&self, face: &Face, arc: &CircleArc, tolerance: f64) -> Vec<Point> {
        let (radius, [from, to]) = (self.radius(face), arc.ends);
        let (step, start) =
            ((8.0 * tolerance / radius).sqrt().min(TAU / 8.0), (from - face.anchor).unit());
        // A circle within the margin of its centre has no direction to speak of.
        let count = if radius > 4.0 * self.margin { (arc.angle / step).ceil() } else { 1.0 };
        let inner = (1..count as usize).map(|index| {
            let (sin, cos) = (arc.angle * index as f64 / count).sin_cos();
            face.anchor + (start * cos + start.turned() * sin) * (radius - 2.0 * self.margin)
        });
        std::iter::once(from).chain(inner).chain([to]).collect()
    }

    /// The exact area of a face that is within the level.
    pub fn area(&self, face: &Face) -> f64 {
        self.area_of(face, &self.clip(face))
    }

    pub fn area_of(&self, face: &Face, Clipped { parts, arcs }: &Clipped) -> f64 {
        let under_edges = parts.iter().map(|&(edge, ends)| {
            let conic = self.map.curved(edge).and_then(|faces| Face::conic(faces, ends));
            (ends[0] - face.anchor).cross(ends[1] - face.anchor) / 2.0
                + conic.map_or(0.0, |conic| conic.bulge())
        });
        let sectors = arcs.iter().map(|&CircleArc { ends: [from, to], angle }| match face.spread {
            Spread::Round => angle * self.radius(face).powi(2) / 2.0,
            _ => (from - face.anchor).cross(to - face.anchor) / 2.0,
        });
        under_edges.chain(sectors).fold(0.0, |sum, area| sum + area)
    }
}
