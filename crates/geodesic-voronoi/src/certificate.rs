//! The test that every diagram passes before anyone sees it. It shares no logic with an engine, and
//! takes the engine's own faces, however small, before any are welded or drawn.
//!
//! 1. The faces tile the domain.
//! 2. Each is a fan of triangles around its anchor: no edge turns clockwise, at least one turns
//!    counterclockwise, and an anchor that is a corner is a vertex of the face.
//! 3. Each anchor is a site, or a corner that the face before it sees: a vertex of one of its
//!    triangles, or the end of a wall from its anchor. No site is, where it stands, farther than its
//!    own offset.
//! 4. The distance is continuous across every edge.
//!
//! Tiling needs no test for crossings. The inner edges cancel and the rest run once along the
//! boundary, so the winding numbers of all the triangles add up to the domain's, and by 2 none is
//! negative. So each triangle lies in the domain, and with 3 every claimed distance is the length of
//! a real path. By 1 and 4 it grows no faster than any path does, so no path is shorter.
//!
//! An anchor that is a wall of a site counts as a point far behind that wall. Its fan is one of
//! trapezoids: only edges on the wall itself run backward, and no vertex lies behind it. For 3, no
//! point of such a wall is farther than its offset. The distance is convex along an edge, so the
//! vertices tell.
//!
//! The turns of 2 and 3 have no tolerance. An edge that is too short or too nearly in line with its
//! anchor for `f64` is judged before rounding, and one that does not turn proves nothing. A site
//! that has a face therefore stands in it. Every other site is tested where it stands.

use std::cmp::Ordering;

use geo_types::Coord;
use rayon::prelude::*;

use crate::geometry::{Point, Segment};
use crate::handle::{Handle, filled};
use crate::map::{BATCH, Face, FaceKey, Map, MapEdge, MapVertex, Spread};
use crate::mesh::{Corner, Mesh};
use crate::start::Start;

pub(crate) type Verdict = Result<(), &'static str>;

/// How a half-edge turns around the anchor of its face, exactly.
pub(crate) type Turn<'a> = &'a (dyn Fn(MapEdge) -> Ordering + Sync);

/// The lengths, in the frame, below which things count as equal in one part.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    /// Edges shorter and slivers thinner than this are rounding, and are not shown.
    pub grain: f64,
    /// The error that the certificate allows: 1.2e-10 of the size, plus rounding.
    pub tolerance: f64,
    /// How far outside a site may lie.
    pub slack: f64,
}

impl Scales {
    pub fn of(mesh: &Mesh, slack: f64) -> Self {
        let extent = |coordinate: fn(&Coord) -> f64| {
            let values = mesh.corners.iter().map(coordinate);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let size = extent(|corner| corner.x).hypot(extent(|corner| corner.y));
        let grain = (size * 2f64.powi(-44)).max(4.0 * f64::EPSILON);
        Self { grain, slack, tolerance: size * 2f64.powi(-33) + 3.0 * slack }
    }
}

const CLOCKWISE: &str = "an edge runs clockwise around its anchor";
const LOST_CELL: &str = "a site has lost its cell";

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// All but [`check_idle_sites`].
pub(crate) fn check(
    map: &Map,
    mesh: &Mesh,
    starts: &[Start],
    scales: Scales,
    turn: Turn,
) -> Verdict {
    let first_fault = |check: &(dyn Fn(&Face) -> Verdict + Sync)| {
        let all = map.faces.raw.par_iter().with_min_len(BATCH);
        all.map(check).find_first(Result::is_err).unwrap_or(Ok(()))
    };
    let judge = Judge { map, mesh, starts, scales, turn };
    first_fault(&|face| judge.check_face(face))?;
    check_boundary(map, mesh, scales)?;
    first_fault(&|face| judge.check_anchor(face))?;
    judge.check_emitters()
}

struct Judge<'a> {
    map: &'a Map,
    mesh: &'a Mesh,
    starts: &'a [Start],
    scales: Scales,
    turn: Turn<'a>,
}

impl Judge<'_> {
    /// Vertices are within half a grain of their true places, and sites within the slack.
    #[inline]
    fn turn(&self, face: &Face, edge: MapEdge, ends: [MapVertex; 2]) -> Ordering {
        if self.map.corner_of(face).is_some_and(|corner| ends.contains(&corner.into())) {
            return Ordering::Equal;
        }
        if let Some([from, to]) = self.map.wall_of(face) {
            // The rule for ties turns a wall by up to 2^-78 over its length.
            let [a, b] = ends.map(|vertex| self.map.point(vertex));
            let tilt = 2f64.powi(-78) * (b - a).length() / (to - from).length();
            return match face.turn(a, b) {
                step if step.abs() > 4.0 * self.scales.grain + tilt => step.total_cmp(&0.0),
                _ => (self.turn)(edge),
            };
        }
        let [a, b] = ends.map(|vertex| self.map.point(vertex) - face.anchor);
        let blur =
            2.0 * self.scales.grain + if face.previous.is_none() { self.scales.slack } else { 0.0 };
        let size = |arm: Point| arm.x.abs() + arm.y.abs();
        match a.cross(b) {
            area if area.abs() > blur * (size(a) + size(b) + blur) => area.total_cmp(&0.0),
            _ => (self.turn)(edge),
        }
    }

    /// Conditions 2 and 4, and that each inner edge has a twin with the same ends.
    fn check_face(&self, face: &Face) -> Verdict {
        let (map, mut has_area) = (self.map, false);
        let corner = map.corner_of(face).map(MapVertex::from);
        let mut holds_anchor = corner.is_none();
        for (edge, ends) in map.ring(face) {
            let (twin, turn) = (map.twins[edge], self.turn(face, edge, ends));
            // `check_emitters` judges the walls of a face whose anchor is one.
            require(turn.is_ge() || twin.is_none() && !face.is_round(), CLOCKWISE)?;
            let is_ahead =
                face.is_round() || face.reach(map.point(ends[0])) >= -2.0 * self.scales.grain;
            require(is_ahead, "a subcell lies behind its wall")?;
            has_area |= turn.is_gt();
            holds_anchor |= Some(ends[0]) == corner;
            if let Some(twin) = twin {
                let is_paired =
                    map.twins[twin] == Some(edge) && map.ends(twin) == [ends[1], ends[0]];
                require(is_paired, "two subcells disagree about their edge")?;
                // The twin tests the other end, and the arc between is the anchors' bisector.
                let jump = face.lead_over(map.face_of(twin), map.point(ends[0]));
                require(jump.abs() <= self.scales.tolerance, "the distance jumps across an edge")?;
            }
        }
        require(has_area && holds_anchor, "a subcell does not contain its anchor")
    }

    /// An anchor is a site with its offset, or a corner that an earlier face of that site sees.
    fn check_anchor(&self, face: &Face) -> Verdict {
        let map = self.map;
        let Some(previous) = face.previous.map(|key| &map.faces[key]) else {
            let matches = |start: &Start| {
                (start.site, start.at, start.offset.into()) == (face.site, face.anchor, face.weight)
                    && face.spread == Spread::of(self.mesh, start.wall)
            };
            let start = map.start_of(face).and_then(|index| self.starts.get(index));
            return require(start.is_some_and(matches), "a route starts at no site");
        };
        let is_seen = |corner: Corner| {
            let turns = |edge: MapEdge| self.turn(previous, edge, map.ends(edge)).is_gt();
            let neighbours = [self.mesh.previous_corner(corner), self.mesh.next_corner(corner)];
            let along_wall = map.corner_of(previous).is_some_and(|from| neighbours.contains(&from))
                || self
                    .wall_of(previous)
                    .is_some_and(|wall| [corner, neighbours[0]].contains(&wall));
            let mut in_previous =
                map.around_corner(corner).filter(|&edge| Some(map.faces_of[edge]) == face.previous);
            in_previous.any(|leaving| along_wall || turns(leaving) || turns(map.previous(leaving)))
        };
        let corner = map.corner_of(face).filter(|&corner| map.point(corner.into()) == face.anchor);
        let touches = face.is_round() && corner.is_some_and(is_seen);
        require(touches, "an anchor is not seen from the subcell before it")?;
        // A step may be too short to add to the distance, but no route may run in a circle.
        let route = std::iter::successors(Some(previous), |step| map.faces.get(step.previous?));
        let is_later = previous.weight <= face.weight
            && route
                .take(map.faces.len())
                .any(|step| step.weight < face.weight || step.previous.is_none());
        let matches = previous.lead_over(face, face.anchor).abs() <= self.scales.tolerance;
        require(
            is_later && previous.site == face.site && matches,
            "no path gives an anchor's distance",
        )
    }

    /// The wall that is the anchor of a face.
    fn wall_of(&self, face: &Face) -> Option<Corner> {
        self.starts.get(self.map.start_of(face)?)?.wall
    }

    /// What conditions 2 and 3 ask of the edges on walls, if some walls are sites.
    fn check_emitters(&self) -> Verdict {
        let map = self.map;
        let emitters = &self.starts[self.starts.partition_point(|start| start.wall.is_none())..];
        if emitters.is_empty() {
            return Ok(());
        }
        let mut offsets = filled::<Corner, _>(None, map.walls.len());
        for start in emitters {
            start.wall.inspect(|&wall| offsets[wall] = Some(start.offset));
        }
        let check = |wall: Corner| {
            map.along_wall(wall).try_for_each(|edge| {
                let face = map.face_of(edge);
                let may_run_back = self.wall_of(face).is_none_or(|own| own == wall);
                require(may_run_back || self.turn(face, edge, map.ends(edge)).is_ge(), CLOCKWISE)?;
                let is_in_time = |offset: f64| {
                    let lateness = |end| (face.weight - offset.into()).high + face.reach(end);
                    map.end_points(edge)
                        .into_iter()
                        .all(|end| lateness(end) <= self.scales.tolerance)
                };
                require(offsets[wall].is_none_or(is_in_time), LOST_CELL)
            })
        };
        let walls = (0..map.walls.len()).into_par_iter().with_min_len(BATCH).map(Corner::new);
        walls.map(check).find_first(Result::is_err).unwrap_or(Ok(()))
    }
}

/// The edges without a twin run along the walls, each wall once and in order.
fn check_boundary(map: &Map, mesh: &Mesh, scales: Scales) -> Verdict {
    let corners = (0..mesh.corners.len()).into_par_iter().with_min_len(BATCH).map(Corner::new);
    let counts = corners.map(|corner| check_wall(map, mesh, corner, scales.grain));
    // This keeps the first fault, however the work is split.
    let on_walls = counts.reduce(|| Ok(0), |first, second| Ok(first? + second?))?;
    let unpaired = map.twins.iter().filter(|twin| twin.is_none()).count();
    require(on_walls <= unpaired, "a wall is covered twice")?;
    require(on_walls == unpaired, "the subcells leave a crack")
}

/// Returns the number of edges along the wall that starts at `corner`.
fn check_wall(map: &Map, mesh: &Mesh, corner: Corner, grain: f64) -> Result<usize, &'static str> {
    let next_corner = mesh.next_corner(corner);
    let wall = Segment { from: mesh.corner(corner).into(), to: mesh.corner(next_corner).into() };
    let mut edge = map.walls[corner];
    let is_wall = map.twins[edge].is_none() && map.ends(edge)[0] == corner.into();
    require(is_wall && map.point(corner.into()) == wall.from, "a corner is missing")?;
    let (mut position, mut count) = (0.0, 1);
    loop {
        let [_, end] = map.ends(edge);
        if let Some(end) = map.corner_at(end) {
            return require(end == next_corner, "the boundary skips a corner").map(|()| count);
        }
        let (point, before) = (map.point(end), position);
        position = wall.position(point);
        let is_on_wall = (wall.at(position) - point).length() <= grain;
        // A step back would turn clockwise, unless rounding made it.
        let step_back = (before - position).max(position - 1.0) * (wall.to - wall.from).length();
        require(
            is_on_wall && step_back <= grain && count < map.origins.len(),
            "the boundary leaves a wall",
        )?;
        (edge, count) = (map.next_on_boundary(edge, |_| true), count + 1);
    }
}

/// Each point without a subcell is reached no later than it starts.
pub(crate) fn check_idle_sites(
    map: &Map,
    mesh: &Mesh,
    starts: &[Start],
    scales: Scales,
) -> Verdict {
    let mut own_faces = vec![None; starts.len()];
    for (key, face) in map.faces.iter_enumerated() {
        map.start_of(face).inspect(|&start| own_faces[start] = Some(key));
    }
    let is_idle =
        |(start, face): (&Start, &Option<FaceKey>)| face.is_none() && start.wall.is_none();
    let steps = 16 + 4 * map.faces.len().isqrt();
    // Starts that follow each other lie close together, so few need the index.
    let check = |(starts, own_faces): (&[Start], &[Option<FaceKey>])| {
        let mut near = own_faces.iter().find_map(|&face| face);
        for pair @ (start, &own) in starts.iter().zip(own_faces) {
            near = own.or(near);
            if is_idle(pair) {
                near = (near.and_then(|near| map.step_to(near, start.at, steps, scales.slack)))
                    .or_else(|| map.locate(mesh, start.location.triangle, start.at, scales.slack));
                let face = &map.faces[near.ok_or("a site is in no subcell")?];
                let lateness = (face.weight - start.offset.into()).high + face.reach(start.at);
                require(lateness <= scales.tolerance, LOST_CELL)?;
            }
        }
        Ok(())
    };
    starts.chunks(BATCH).zip(own_faces.chunks(BATCH)).try_for_each(check)
}
