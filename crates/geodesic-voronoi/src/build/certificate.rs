//! The test that every diagram passes before anyone sees it. It shares no logic with an engine.
//!
//! 1. The subcells tile the domain.
//! 2. Each is star-shaped around its anchor.
//! 3. Each anchor is a site, or a corner reached through a subcell that touches it; and no site is,
//!    where it stands, farther than its own offset.
//! 4. The distance is continuous across every edge.
//!
//! By 2 and 3 every claimed distance is the length of a real path. By 1 and 4 it grows no faster
//! than any path does, so no path is shorter. Tiling needs no test for crossings: the inner edges
//! cancel and the rest run once along the boundary, so the subcells' winding numbers add up to the
//! domain's, and by 2 none is negative.

use rayon::prelude::*;

use super::{BATCH, Scales, Start};
use crate::diagram::{Face, Map};
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::Line;

type Verdict = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub(crate) fn check(map: &Map, mesh: &Mesh, starts: &[Start], scales: Scales) -> Verdict {
    let first_fault = |count: usize, check: &(dyn Fn(u32) -> Verdict + Sync)| {
        let all = (0..count as u32).into_par_iter().with_min_len(BATCH);
        all.map(check).find_first(Result::is_err).unwrap_or(Ok(()))
    };
    first_fault(map.faces.len(), &|face| check_subcell(map, face, scales))?;
    check_boundary(map, mesh, scales.tolerance)?;
    first_fault(map.faces.len(), &|face| check_anchor(map, face, starts, scales.tolerance))?;
    check_idle_sites(map, mesh, starts, scales)
}

/// Conditions 2 and 4, and that each inner edge has a twin with the same ends.
fn check_subcell(map: &Map, index: u32, scales: Scales) -> Verdict {
    let face = &map.faces[index as usize];
    // Far below the tolerance on distances, since a sliver that is turned over is no valid polygon.
    let overhang = 2.0 * scales.grain + if face.previous == NONE { scales.slack } else { 0.0 };
    require(face.edges().len() >= 3, "a subcell has no area")?;
    for (edge, ends) in map.ring(face) {
        let twin = map.twins[edge as usize];
        let [a, b] = ends.map(|vertex| map.point(vertex) - face.anchor);
        let area = a.cross(b);
        let is_seen = area >= 0.0 || area >= -overhang * (a.length() + b.length());
        require(is_seen, "an edge runs clockwise around its anchor")?;
        if twin != NONE {
            let is_paired =
                map.twins[twin as usize] == edge && map.ends(twin) == [ends[1], ends[0]];
            require(is_paired, "two subcells disagree about their edge")?;
            // The twin tests the other end, and the arc between is the anchors' bisector.
            let other = map.face_of(twin);
            let jump = face.lead_over(other, map.point(ends[0]));
            require(jump.abs() <= scales.tolerance, "the distance jumps across an edge")?;
        }
    }
    Ok(())
}

/// The edges without a twin run along the walls, each wall once and in order.
fn check_boundary(map: &Map, mesh: &Mesh, tolerance: f64) -> Verdict {
    let corners = (0..mesh.corners.len() as u32).into_par_iter().with_min_len(BATCH);
    let counts = corners.map(|corner| check_wall(map, mesh, corner, tolerance));
    // This keeps the first fault, however the work is split.
    let on_walls = counts.reduce(|| Ok(0), |first, second| Ok(first? + second?))?;
    let unpaired = map.twins.iter().filter(|&&twin| twin == NONE).count();
    require(on_walls <= unpaired, "a wall is covered twice")?;
    require(on_walls == unpaired, "the subcells leave a crack")
}

/// Returns the number of edges along the wall that starts at `corner`.
fn check_wall(map: &Map, mesh: &Mesh, corner: u32, tolerance: f64) -> Result<usize, &'static str> {
    let next_corner = mesh.next_corner(corner);
    let wall =
        Line::<f64> { from: mesh.corner(corner).into(), to: mesh.corner(next_corner).into() };
    let mut edge = map.walls[corner as usize];
    let is_wall = edge != NONE && map.twins[edge as usize] == NONE && map.ends(edge)[0] == corner;
    require(is_wall && map.point(corner) == wall.from, "a corner is missing")?;
    let (mut position, mut count) = (0.0, 1);
    loop {
        let [_, end] = map.ends(edge);
        if (end as usize) < mesh.corners.len() {
            return require(end == next_corner, "the boundary skips a corner").map(|()| count);
        }
        let (point, before) = (map.point(end), position);
        position = wall.position(point);
        let is_on_wall = (wall.at(position) - point).length() <= tolerance;
        require(is_on_wall && before < position && position < 1.0, "the boundary leaves a wall")?;
        (edge, count) = (map.next_on_boundary(edge, |_| true), count + 1);
    }
}

/// An anchor is a site with its offset, or a corner that an earlier subcell of that site touches.
fn check_anchor(map: &Map, index: u32, starts: &[Start], tolerance: f64) -> Verdict {
    let face = &map.faces[index as usize];
    let Some(previous) = map.faces.get(face.previous as usize) else {
        let start =
            (face.place as usize).checked_sub(map.walls.len()).and_then(|index| starts.get(index));
        let matches = |start: &Start| {
            (start.site, start.at, start.offset.into()) == (face.site, face.anchor, face.weight)
        };
        return require(start.is_some_and(matches), "a route starts at no site");
    };
    let touches = map.is_corner(face.place)
        && map.point(face.place) == face.anchor
        && map.around_corner(face.place).any(|edge| map.faces_of[edge as usize] == face.previous);
    require(touches, "an anchor does not touch the subcell before it")?;
    let is_later = previous.weight < face.weight && previous.site == face.site;
    let matches = previous.lead_over(face, face.anchor).abs() <= tolerance;
    require(is_later && matches, "no path gives an anchor's distance")
}

/// Each site without a subcell is reached no later than it starts.
fn check_idle_sites(map: &Map, mesh: &Mesh, starts: &[Start], scales: Scales) -> Verdict {
    let mut is_idle = vec![true; starts.len()];
    for face in map.faces.iter().filter(|face| face.previous == NONE) {
        is_idle[face.place as usize - map.walls.len()] = false;
    }
    for (start, _) in starts.iter().zip(is_idle).filter(|&(_, is_idle)| is_idle) {
        let face = map.locate(mesh, start.location.triangle, start.at, scales.slack);
        let Face { anchor, weight, .. } =
            map.faces[face.ok_or("a site is in no subcell")? as usize];
        let lateness = (weight - start.offset.into()).high + (start.at - anchor).length();
        require(lateness <= scales.tolerance, "a site has lost its cell")?;
    }
    Ok(())
}
