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

use super::Start;
use crate::diagram::{Face, Map};
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Line, Point};

/// Fewer faces than this are not worth a second thread.
const BATCH: usize = 4096;

type Verdict = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

pub(crate) fn check(map: &Map, mesh: &Mesh, starts: &[Start], tolerance: f64) -> Verdict {
    let faces = (0..map.faces.len() as u32).into_par_iter().with_min_len(BATCH);
    faces.map(|face| check_subcell(map, face, tolerance)).find_first(Result::is_err).unwrap_or(Ok(()))?;
    check_boundary(map, mesh, tolerance)?;
    check_routes(map, mesh, tolerance)?;
    check_sites(map, mesh, starts, tolerance)
}

/// Conditions 2 and 4, and that each inner edge has a twin with the same ends.
fn check_subcell(map: &Map, index: u32, tolerance: f64) -> Verdict {
    let face = &map.faces[index as usize];
    require(face.edges().len() >= 3, "a subcell has no area")?;
    for edge in face.edges() {
        let (ends, twin) = (map.ends(edge), map.twins[edge as usize]);
        let [a, b] = ends.map(|vertex| map.point(vertex) - face.anchor);
        let area = a.cross(b);
        let is_seen = area >= 0.0 || area >= -tolerance * (a.length() + b.length());
        require(is_seen, "an edge runs clockwise around its anchor")?;
        if twin != NONE {
            let is_paired = map.twins[twin as usize] == edge && map.ends(twin) == [ends[1], ends[0]];
            require(is_paired, "two subcells disagree about their edge")?;
            // The twin tests the other end, and the arc between is the anchors' bisector.
            let other = map.face_of(twin);
            let jump = face.lead_over(other, map.point(ends[0]));
            require(jump.abs() <= tolerance, "the distance jumps across an edge")?;
        }
    }
    Ok(())
}

/// The edges without a twin run along the walls, each wall once and in order.
fn check_boundary(map: &Map, mesh: &Mesh, tolerance: f64) -> Verdict {
    let corner_count = mesh.corners.len() as u32;
    let mut unseen = map.twins.iter().filter(|&&twin| twin == NONE).count();
    for corner in 0..corner_count {
        let next_corner = mesh.next_corner(corner);
        let wall = Line::<f64> { from: mesh.corner(corner).into(), to: mesh.corner(next_corner).into() };
        let mut edge = map.walls[corner as usize];
        let is_wall = edge != NONE && map.twins[edge as usize] == NONE && map.ends(edge)[0] == corner;
        require(is_wall && map.point(corner) == wall.from, "a corner is missing")?;
        let mut position = 0.0;
        loop {
            unseen = unseen.checked_sub(1).ok_or("a wall is covered twice")?;
            let [_, end] = map.ends(edge);
            if end < corner_count {
                require(end == next_corner, "the boundary skips a corner")?;
                break;
            }
            let (point, before) = (map.point(end), position);
            position = wall.position(point);
            let is_on_wall = (wall.at(position) - point).length() <= tolerance;
            require(is_on_wall && before < position && position < 1.0, "the boundary leaves a wall")?;
            edge = map.next_on_boundary(edge, |_| true);
        }
    }
    require(unseen == 0, "the subcells leave a crack")
}

/// Each corner that is an anchor is reached through a subcell of its site, and by no circle.
fn check_routes(map: &Map, mesh: &Mesh, tolerance: f64) -> Verdict {
    // The corner of each subcell, as seen from the subcell before it.
    let mut is_reached = vec![false; map.faces.len()];
    let mut at_corner: Vec<(Point, u32)> = Vec::new();
    for corner in 0..mesh.corners.len() as u32 {
        at_corner.clear();
        let faces = map.around_corner(corner).map(|edge| map.faces_of[edge as usize]);
        at_corner.extend(faces.map(|face| (map.faces[face as usize].anchor, face)));
        for &(anchor, face) in &at_corner {
            let previous = map.faces[face as usize].previous;
            if anchor == map.point(corner) && at_corner.iter().any(|&(_, other)| other == previous) {
                is_reached[face as usize] = true;
            }
        }
    }
    for (face, is_reached) in map.faces.iter().zip(is_reached) {
        let Some(previous) = map.faces.get(face.previous as usize) else { continue };
        // A subcell whose thin neck was tidied away no longer touches its own corner.
        let touches = || {
            let vertices = previous.edges().map(|edge| map.ends(edge)[0]);
            vertices.filter(|&vertex| (vertex as usize) < mesh.corners.len()).any(|v| map.point(v) == face.anchor)
        };
        require(is_reached || touches(), "an anchor does not touch the subcell before it")?;
        let is_later = previous.weight < face.weight && previous.site == face.site;
        let matches = previous.lead_over(face, face.anchor).abs() <= tolerance;
        require(is_later && matches, "no path gives an anchor's distance")?;
    }
    Ok(())
}

/// Each route starts at a site with its offset, and each site without a subcell has lost.
fn check_sites(map: &Map, mesh: &Mesh, starts: &[Start], tolerance: f64) -> Verdict {
    let mut by_site: Vec<_> = starts.iter().map(|start| (start.site, start, 0)).collect();
    by_site.par_sort_by_key(|&(site, ..)| site);
    for face in map.faces.iter().filter(|face| face.previous == NONE) {
        let index = by_site.partition_point(|&(site, ..)| site < face.site);
        let (site, start, count) = by_site.get_mut(index).ok_or("a route starts at no site")?;
        let matches = face.anchor == start.at && face.weight == start.offset.into();
        require(*site == face.site && matches, "a route starts at no site")?;
        *count += 1;
    }
    for starts in by_site.chunk_by(|a, b| a.0 == b.0) {
        // A site on a barrier has several starts, and each must be looked up.
        if let [(_, _, 1..)] = starts {
            continue;
        }
        for &(site, start, _) in starts {
            let own = Face { anchor: start.at, weight: start.offset.into(), site, previous: NONE, ring: [0; 2] };
            let face = map.locate(mesh, start.location.triangle, start.at, tolerance / 8.0).ok_or("a site is in no subcell")?;
            let lead = own.lead_over(&map.faces[face as usize], start.at);
            require(lead <= tolerance, "a site has lost its cell")?;
        }
    }
    Ok(())
}
