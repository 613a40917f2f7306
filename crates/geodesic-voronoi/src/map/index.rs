//! Point location in a map, in O(log² n) time from linear space.
//!
//! The first step finds the chord just below the point, and so its face among the chords. The
//! second looks at the one arc of that face that could bulge over the point.

use rayon::prelude::*;

use super::{Face, FaceKey, Map, MapEdge};
use crate::coverage::{self, Tested};
use crate::geometry::{Double, Interval, IntervalTree, Point, ROUNDING, Segment, ordered};
use crate::handle::Handle;
use crate::mesh::{Corner, Mesh, Triangle};

/// So many edges of a wall are walked, and the rest are searched.
const SHORT_WALL: usize = 16;

#[derive(Clone)]
pub(crate) struct Index {
    chords: IntervalTree<Chord>,
    /// The arcs that bulge into a face, by face and by the direction in which they start.
    dents: Vec<(FaceKey, f64, MapEdge)>,
}

/// An edge that is not upright, from left to right. `above` is the face above it.
#[derive(Clone, Copy)]
struct Chord {
    line: Segment,
    above: FaceKey,
}

impl Interval for Chord {
    fn extent(&self) -> [f64; 2] {
        [self.line.from.x, self.line.to.x]
    }
}

impl Chord {
    fn height_at(&self, x: f64) -> Double {
        let [from, to] = [self.line.from, self.line.to].map(Point::doubled);
        from.y + (to.y - from.y) * ((Double::from(x) - from.x) / (to.x - from.x))
    }

    /// Whether this chord is the upper one, given that both span some x and they do not cross.
    fn is_above(&self, other: &Self) -> bool {
        let side = |base: &Segment, line: &Segment| match base.side_of(line.from) {
            0.0 => base.side_of(line.to),
            side => side,
        };
        if self.line.from.x >= other.line.from.x {
            side(&other.line, &self.line) > 0.0
        } else {
            side(&self.line, &other.line) < 0.0
        }
    }
}

impl Index {
    fn new(map: &Map) -> Self {
        let (mut chords, mut dents) = (Vec::new(), Vec::new());
        // The search needs chords that do not cross, which those of slivers do once rounded.
        let outline = |face: &Face| {
            Tested::new(vec![map.ring(face).map(|(_, [start, _])| map.point(start)).collect()])
        };
        let outlines = map.faces.raw.par_iter().with_min_len(1024).map(outline).collect();
        let shapes = coverage::round(outlines, map.overhangs).map_or(Vec::new(), |mended| mended.0);
        for (above, shape) in (0..).map(FaceKey::new).zip(shapes) {
            let floors = shape.rings().flat_map(coverage::sides).filter(|[from, to]| from.x < to.x);
            chords.extend(floors.map(|[from, to]| Chord { line: Segment { from, to }, above }));
        }
        for edge in map.origins.keys() {
            let ([from, _], face) = (map.end_points(edge), map.face_of(edge));
            if map.conic(edge).is_some_and(|arc| arc.bulge() < 0.0 && arc.halves().1 > map.grain) {
                dents.push((map.faces_of[edge], face.bearing(from), edge));
            }
        }
        dents.par_sort_unstable_by_key(|&(face, bearing, edge)| (face, ordered(bearing), edge));
        let chords = IntervalTree::new(chords, |chords, x| {
            chords.sort_by_cached_key(|chord| {
                let (Double { high, low }, along) =
                    (chord.height_at(x), chord.line.to - chord.line.from);
                [high, low, along.y / along.x].map(ordered)
            });
        });
        Self { chords, dents }
    }

    /// The highest chord that passes below `point` or through it.
    fn below(&self, point: Point) -> Option<&Chord> {
        let mut best: Option<&Chord> = None;
        let is_above = |Chord { line, .. }: &Chord| {
            (line.from.x..line.to.x).contains(&point.x).then(|| line.side_of(point) < 0.0)
        };
        self.chords.below(point.x, is_above, |chord| {
            if best.is_none_or(|best| chord.is_above(best)) {
                best = Some(chord);
            }
        });
        best
    }

    fn face(&self, map: &Map, point: Point) -> Option<FaceKey> {
        let key = self.below(point)?.above;
        let face = &map.faces[key];
        let dents = &self.dents[self.dents.partition_point(|dent| dent.0 < key)..];
        let dents = &dents[..dents.partition_point(|dent| dent.0 == key)];
        let bearing = face.bearing(point);
        let after = dents.partition_point(|dent| dent.1 <= bearing);
        let Some(&(.., edge)) = dents[..after].last().or(dents.last()) else { return Some(key) };
        let ([from, to], twin) = (map.end_points(edge), map.twins[edge]?);
        let is_under_arc = face.turn(from, point) >= 0.0
            && face.turn(point, to) >= 0.0
            && face.turn(from, to) > 0.0
            && map.face_of(twin).lead_over(face, point) > 0.0;
        Some(if is_under_arc { map.faces_of[twin] } else { key })
    }
}

impl Map {
    pub fn prepare_index(&self) -> &Index {
        if let Some(index) = self.index.get() {
            return index;
        }
        // Built outside the lock: a thread that waited in it could be handed its own job again.
        let index = Index::new(self);
        self.index.get_or_init(|| index)
    }

    /// The face of a point in `triangle`. On a wall, it is the face on that triangle's side.
    /// The point may lie outside by `slack`.
    pub fn locate(
        &self,
        mesh: &Mesh,
        triangle: Triangle,
        point: Point,
        slack: f64,
    ) -> Option<FaceKey> {
        let reach = 2.0 * slack.max(ROUNDING);
        // Vertices on walls are rounded, so a point on a wall may lie outside the chords.
        let Some((wall, line)) = wall_under(mesh, triangle, point, reach) else {
            return self.prepare_index().face(self, point);
        };
        let starts_before =
            |edge: MapEdge| line.position(self.end_points(edge)[0]) < line.position(point);
        let early = self
            .along_wall(wall)
            .take(SHORT_WALL)
            .take_while(|&edge| starts_before(edge))
            .enumerate()
            .last();
        let edge = match early {
            Some((index, edge)) if index + 1 == SHORT_WALL => {
                let all = self.long_walls.get_or_init(|| self.list_long_walls());
                let end = all
                    .partition_point(|&(of, edge)| of < wall || of == wall && starts_before(edge));
                all[..end].last().filter(|last| last.0 == wall).map_or(edge, |last| last.1)
            }
            _ => early.map_or(self.walls[wall], |(_, edge)| edge),
        };
        Some(self.faces_of[edge])
    }

    fn list_long_walls(&self) -> Vec<(Corner, MapEdge)> {
        let rest = |wall| self.along_wall(wall).skip(SHORT_WALL).map(move |edge| (wall, edge));
        self.walls.keys().flat_map(rest).collect()
    }
}

/// A wall within `reach` of a point in `triangle`, found across the diagonals that are as near.
fn wall_under(
    mesh: &Mesh,
    triangle: Triangle,
    point: Point,
    reach: f64,
) -> Option<(Corner, Segment)> {
    let (mut waiting, mut next) = (Vec::new(), Some(triangle.root_side()));
    for step in 0..mesh.triangle_count() {
        let entry = next?;
        for side in [entry, entry.next(), entry.previous()].into_iter().skip(step.min(1)) {
            let [from, to] = mesh.ends(side).map(|corner| mesh.corner(corner).into());
            let line = Segment { from, to };
            let offset = line.at(line.position(point).clamp(0.0, 1.0)) - point;
            if offset.dot(offset) <= reach * reach {
                match mesh.twin(side) {
                    None => return Some((mesh.origin(side), line)),
                    Some(twin) => waiting.push(twin),
                }
            }
        }
        next = waiting.pop();
    }
    None
}
