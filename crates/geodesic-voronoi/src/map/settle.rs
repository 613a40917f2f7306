//! Marks what only ties and rounding have made in a certified map. No edge or face is removed, and
//! each step is one pass, so nothing here can fail or repeat.
//!
//! Where four cells meet in a point, an engine sees two vertices a hair apart. Where a path grazes
//! two corners, it sees a subcell between two rays on one line.

use std::cmp::Reverse;
use std::collections::HashSet;

use rayon::prelude::*;

use super::{BATCH, Face, FaceKey, Map, MapVertex};
use crate::geometry::ends::nearest_point;
use crate::geometry::{Point, ROUNDING, Segment, ordered};
use crate::handle::{Arena, Handle, Unions, filled};
use crate::mesh::{Corner, Mesh, Side};

/// `wall_sides` gives the side along each wall.
pub(crate) fn settle(map: &mut Map, mesh: &Mesh, wall_sides: &Arena<Corner, Side>) {
    round_stops(map, mesh, wall_sides);
    weld(map);
    find_hosts(map);
    hand_over_flat_faces(map);
}

/// Rounds each *stop*, a vertex between the corners of a wall, away from whatever lies beside that
/// wall, so that a gap stays open however thin it is. That is inward, unless the inside is the gap.
fn round_stops(map: &mut Map, mesh: &Mesh, wall_sides: &Arena<Corner, Side>) {
    let moves = |wall: Corner| {
        let map = &*map;
        map.along_wall(wall).skip(1).filter_map(move |edge| {
            let line = Segment {
                from: map.point(wall.into()),
                to: map.point(mesh.next_corner(wall).into()),
            };
            let apex = map.point(mesh.apex(wall_sides[wall]).into());
            let (along, stop) = (line.to - line.from, map.origins[edge]);
            let is_gap = line.side_of(apex) <= ROUNDING * (along.x.abs() + along.y.abs());
            let line = if is_gap { Segment { from: line.to, to: line.from } } else { line };
            let point = line.keep_left(map.point(stop));
            (is_gap || point != map.point(stop)).then_some((stop, point, is_gap))
        })
    };
    let walls = (0..map.walls.len()).into_par_iter().with_min_len(BATCH).map(Corner::new);
    for (stop, point, is_gap) in walls.flat_map_iter(moves).collect::<Vec<_>>() {
        map.points[stop] = point;
        map.overhangs |= is_gap;
    }
}

/// Gives the ends of an edge that is shorter than the grain one point. Corners never move, and two
/// places on the boundary are joined only along a wall.
fn weld(map: &mut Map) {
    let is_near = |map: &Map, [a, b]: [MapVertex; 2]| {
        let gap = map.point(a) - map.point(b);
        gap.dot(gap) <= map.grain * map.grain
    };
    let short = map.faces.raw.par_iter().with_min_len(BATCH).flat_map_iter(|face| {
        let map = &*map;
        map.ring(face).filter(move |&(edge, ends)| {
            map.twins[edge].is_none_or(|twin| edge < twin) && is_near(map, ends)
        })
    });
    let short: Vec<_> = short.collect();
    if short.is_empty() {
        return;
    }
    let mut is_inner = filled::<MapVertex, _>(true, map.points.len());
    for (&vertex, _) in map.origins.iter().zip(&map.twins).filter(|&(_, &twin)| twin.is_none()) {
        is_inner[vertex] = false;
    }
    let mut welds = Unions::new(map.points.len());
    for &(edge, ends) in &short {
        let mut pair = ends.map(|end| welds.leader(end));
        pair.sort_unstable_by_key(|&vertex| (is_inner[vertex], vertex));
        let is_wall = map.twins[edge].is_none();
        let may_move = is_inner[pair[1]] || is_wall && map.corner_at(pair[1]).is_none();
        if may_move && is_near(map, pair) {
            welds.follow(pair[1], pair[0]);
        }
    }
    for vertex in short.into_iter().flat_map(|(_, ends)| ends) {
        map.points[vertex] = map.point(welds.leader(vertex));
    }
}

/// A face in which no path bends by more than the grain is shown as part of an earlier one.
fn find_hosts(map: &mut Map) {
    let goes_straight = |map: &Map, face: &Face, host: FaceKey, reach: f64| {
        let host = &map.faces[host];
        // Where two walls in line meet, the rule for ties leaves a parabola up to this wide.
        let reach = if host.is_round() { reach } else { 1024.0 * reach };
        face.edges().all(|edge| {
            let end = map.point(map.origins[edge]);
            let path = [host.foot(end).into(), end.into()];
            let gap = Point::from(nearest_point(path, face.anchor.into())) - face.anchor;
            gap.dot(gap) <= reach * reach
        })
    };
    let is_suspect = |&index: &FaceKey| {
        let face = &map.faces[index];
        face.previous.is_some_and(|previous| goes_straight(map, face, previous, 2.0 * map.grain))
    };
    let all = (0..map.faces.len()).into_par_iter().with_min_len(BATCH).map(FaceKey::new);
    let suspects: Vec<_> = all.filter(is_suspect).collect();
    let mut undecided: HashSet<_> = suspects.iter().copied().collect();
    let mut route = Vec::new();
    for mut index in suspects {
        while undecided.remove(&index)
            && let Some(previous) = map.faces[index].previous
        {
            route.push(index);
            index = previous;
        }
        while let Some(index) = route.pop() {
            let face = &map.faces[index];
            let host = map.before(face).unwrap_or(index);
            if goes_straight(map, face, host, map.grain) {
                map.faces[index].host = host;
            }
        }
    }
}

/// A tie can leave a site a face of no area: a point at a corner, or a stretch of a wall that is a
/// bisector. No polygon shows it, so it goes to a neighbour that is as near in all of it. One through
/// which other faces are reached stays, as part of their routes.
fn hand_over_flat_faces(map: &mut Map) {
    let is_flat = |&key: &FaceKey| {
        let mut points = map.ring(&map.faces[key]).map(|(_, [start, _])| map.point(start));
        let from = points.next().unwrap_or_default();
        let line = Segment { from, to: points.find(|&to| to != from).unwrap_or(from) };
        let is_straight = |edge| map.conic(edge).is_none_or(|arc| arc.halves().1 <= map.grain);
        points.all(|point| line.side_of(point) == 0.0) && map.faces[key].edges().all(is_straight)
    };
    let all = (0..map.faces.len()).into_par_iter().with_min_len(BATCH).map(FaceKey::new);
    let mut flat: Vec<_> = all.filter(is_flat).collect();
    if flat.is_empty() {
        return;
    }
    let mut children = filled::<FaceKey, _>(0_u32, map.faces.len());
    map.faces.iter().filter_map(|face| face.previous).for_each(|previous| children[previous] += 1);
    let is_flat: HashSet<_> = flat.iter().copied().collect();
    flat.sort_by_key(|&key| Reverse(ordered(map.faces[key].weight.high)));
    for key in flat {
        let face = map.faces[key];
        let ties = |heir: &Face| {
            let corners = face.edges().map(|edge| map.point(map.origins[edge]));
            corners.map(|at| face.lead_over(heir, at)).all(|lead| lead.abs() <= 8.0 * map.grain)
        };
        let beside = face.edges().filter_map(|edge| Some(map.across(edge)?.host));
        let mut heirs = beside.filter(|heir| children[key] == 0 && !is_flat.contains(heir));
        if let Some(heir) = heirs.find(|&heir| ties(&map.faces[heir])) {
            (map.faces[key].site, map.faces[key].host) = (map.faces[heir].site, heir);
            face.previous.inspect(|&previous| children[previous] -= 1);
        }
    }
}
