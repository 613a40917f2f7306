//! Marks what only ties and rounding have made in a certified map. No edge or face is removed, and
//! each step is one pass, so nothing here can fail or repeat.
//!
//! Where four cells meet in a point, an engine sees two vertices a hair apart. Where a path grazes
//! two corners, it sees a subcell between two rays on one line.

use std::collections::HashSet;

use rayon::prelude::*;

use super::BATCH;
use crate::diagram::{Face, Map};
use crate::domain::ROUNDING;
use crate::domain::mesh::{Mesh, NONE, previous_side};
use crate::domain::segment::nearest_point;
use crate::geometry::{Point, Segment};

/// `wall_sides` gives the side along each wall.
pub(super) fn settle(map: &mut Map, mesh: &Mesh, wall_sides: &[u32]) {
    round_stops(map, mesh, wall_sides);
    weld(map);
    find_hosts(map);
}

/// Rounds each *stop*, a vertex between the corners of a wall, away from whatever lies beside that
/// wall, so that a gap stays open however thin it is. That is inward, unless the inside is the gap.
fn round_stops(map: &mut Map, mesh: &Mesh, wall_sides: &[u32]) {
    let moves = |wall: u32| {
        let map = &*map;
        map.along_wall(wall).skip(1).filter_map(move |edge| {
            let line = Segment { from: map.point(wall), to: map.point(mesh.next_corner(wall)) };
            let apex = map.point(mesh.origin(previous_side(wall_sides[wall as usize])));
            let (along, stop) = (line.to - line.from, map.origins[edge as usize]);
            let is_gap = line.side_of(apex) <= ROUNDING * (along.x.abs() + along.y.abs());
            let line = if is_gap { Segment { from: line.to, to: line.from } } else { line };
            let point = line.keep_left(map.point(stop));
            (is_gap || point != map.point(stop)).then_some((stop, point, is_gap))
        })
    };
    let walls = (0..map.walls.len() as u32).into_par_iter().with_min_len(BATCH);
    for (stop, point, is_gap) in walls.flat_map_iter(moves).collect::<Vec<_>>() {
        map.points[stop as usize] = point;
        map.overhangs |= is_gap;
    }
}

/// Gives the ends of an edge that is shorter than the grain one point. Corners never move, and two
/// places on the boundary are joined only along a wall.
fn weld(map: &mut Map) {
    let is_near = |map: &Map, [a, b]: [u32; 2]| {
        let gap = map.point(a) - map.point(b);
        gap.dot(gap) <= map.grain * map.grain
    };
    let short = map.faces.par_iter().with_min_len(BATCH).flat_map_iter(|face| {
        let map = &*map;
        map.ring(face)
            .filter(move |&(edge, ends)| edge < map.twins[edge as usize] && is_near(map, ends))
    });
    let short: Vec<_> = short.collect();
    if short.is_empty() {
        return;
    }
    let mut is_inner = vec![true; map.points.len()];
    for (&vertex, _) in map.origins.iter().zip(&map.twins).filter(|&(_, &twin)| twin == NONE) {
        is_inner[vertex as usize] = false;
    }
    let mut leaders: Vec<u32> = (0..map.points.len() as u32).collect();
    let leader = |leaders: &mut [u32], mut vertex: u32| {
        while leaders[vertex as usize] != vertex {
            leaders[vertex as usize] = leaders[leaders[vertex as usize] as usize];
            vertex = leaders[vertex as usize];
        }
        vertex
    };
    for &(edge, ends) in &short {
        let mut pair = ends.map(|end| leader(&mut leaders, end));
        pair.sort_unstable_by_key(|&vertex| (is_inner[vertex as usize], vertex));
        let is_wall = map.twins[edge as usize] == NONE;
        let may_move = is_inner[pair[1] as usize] || is_wall && !map.is_corner(pair[1]);
        if may_move && is_near(map, pair) {
            leaders[pair[1] as usize] = pair[0];
        }
    }
    for vertex in short.into_iter().flat_map(|(_, ends)| ends) {
        map.points[vertex as usize] = map.point(leader(&mut leaders, vertex));
    }
}

/// A face in which no path bends by more than the grain is shown as part of an earlier one.
fn find_hosts(map: &mut Map) {
    let goes_straight = |map: &Map, face: &Face, host: u32, reach: f64| {
        let eye = map.faces[host as usize].anchor.into();
        face.edges().all(|edge| {
            let end = map.point(map.origins[edge as usize]).into();
            let gap = Point::from(nearest_point([eye, end], face.anchor.into())) - face.anchor;
            gap.dot(gap) <= reach * reach
        })
    };
    let is_suspect = |&index: &u32| {
        let face = &map.faces[index as usize];
        face.previous != NONE && goes_straight(map, face, face.previous, 2.0 * map.grain)
    };
    let all = (0..map.faces.len() as u32).into_par_iter().with_min_len(BATCH);
    let suspects: Vec<_> = all.filter(is_suspect).collect();
    let mut undecided: HashSet<_> = suspects.iter().copied().collect();
    let mut route = Vec::new();
    for mut index in suspects {
        while undecided.remove(&index) {
            route.push(index);
            index = map.faces[index as usize].previous;
        }
        while let Some(index) = route.pop() {
            let face = &map.faces[index as usize];
            let host = map.faces[face.previous as usize].host;
            if goes_straight(map, face, host, map.grain) {
                map.faces[index as usize].host = host;
            }
        }
    }
}
