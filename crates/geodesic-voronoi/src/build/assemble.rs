//! Lays a tidy graph out ring by ring, and finds the route to each anchor in it.

use rayon::prelude::*;

use super::draft::{Graph, Place};
use super::{BATCH, Scales, Start};
use crate::diagram::{Face, Map};
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Double, Line, Point};
use crate::subdivision::Kind;
use crate::sweep::Inconsistent;

pub(super) fn assemble(
    graph: Graph,
    mesh: &Mesh,
    starts: &[Start],
    scales: Scales,
) -> Result<Map, Inconsistent> {
    let Graph { corner_count, points, mut edges, live, places, .. } = graph;
    let mut map = Map::with_capacity(live.len(), scales.grain);
    map.points.extend(&points[..corner_count as usize]);
    map.walls = vec![NONE; corner_count as usize];
    map.points.reserve(live.len() / 3);
    let mut numbers = vec![NONE; points.len() - corner_count as usize];
    for &first in &live {
        if edges[first].kind == Kind::Dead {
            continue;
        }
        let (place, start, mut edge) = (edges[first].anchor, map.origins.len() as u32, first);
        while edges[edge].kind != Kind::Dead {
            let half = &mut edges[edge];
            let mut vertex = half.origin;
            if let Some(index) = vertex.checked_sub(corner_count) {
                if numbers[index as usize] == NONE {
                    numbers[index as usize] = map.points.len() as u32;
                    map.points.push(points[vertex as usize]);
                }
                vertex = numbers[index as usize];
            } else if half.twin == NONE {
                map.walls[vertex as usize] = map.origins.len() as u32;
            }
            // From here on, `previous` holds the half-edge's new number.
            (half.kind, half.previous, edge) = (Kind::Dead, map.origins.len() as u32, half.next);
            map.origins.push(vertex);
            map.twins.push(half.twin);
            map.faces_of.push(map.faces.len() as u32);
        }
        let (site, anchor) = match place.checked_sub(corner_count) {
            Some(index) => (starts[index as usize].site, starts[index as usize].at),
            None => (NONE, points[place as usize]),
        };
        let (weight, ring) = (places[place as usize].weight, [start, map.origins.len() as u32]);
        map.faces.push(Face { ring, anchor, weight, site, place, previous: NONE });
    }
    let twins = map.twins.par_iter_mut().with_min_len(BATCH);
    twins.filter(|twin| **twin != NONE).for_each(|twin| *twin = edges[*twin].previous);
    drop((edges, points, live));
    let is_paired = |(edge, &twin): (usize, &u32)| {
        twin == NONE || map.twins.get(twin as usize) == Some(&(edge as u32))
    };
    if !map.twins.par_iter().enumerate().with_min_len(BATCH).all(is_paired) {
        return Err(Inconsistent("an edge has lost its other half"));
    }
    if map.walls.contains(&NONE) {
        return Err(Inconsistent("a corner is missing"));
    }
    straighten_walls(&mut map, mesh);
    close_necks(&mut map);

    let faces = map.faces.par_iter().with_min_len(BATCH);
    let previous: Vec<_> =
        faces.map(|face| previous_face(&map, face, &places, scales.tolerance)).collect();
    for (face, previous) in map.faces.iter_mut().zip(previous) {
        face.previous = previous.ok_or(Inconsistent("no path reaches an anchor"))?;
    }
    measure(&mut map.faces);
    Ok(map)
}

/// The face through which an anchor is reached; `NONE` for a site.
fn previous_face(map: &Map, face: &Face, places: &[Place], tolerance: f64) -> Option<u32> {
    let Face { anchor, weight, place, .. } = *face;
    if !map.is_corner(place) {
        return Some(NONE);
    }
    let parent = places[place as usize].parent;
    // A tied corner may have lost its parent's face as a sliver. Then its rival takes it.
    let error = |&other: &u32| {
        let other = &map.faces[other as usize];
        let error = ((other.weight - weight).high + (anchor - other.anchor).length()).abs();
        if other.place == parent && error <= tolerance { -1.0 } else { error }
    };
    let earlier = |&other: &u32| {
        map.faces[other as usize].place != place && map.faces[other as usize].weight < weight
    };
    let around = map.around_corner(place).map(|edge| map.faces_of[edge as usize]);
    around.filter(earlier).min_by(|a, b| error(a).total_cmp(&error(b)))
}

/// Puts the vertices that perturbation or tidying left beside a wall back on it.
fn straighten_walls(map: &mut Map, mesh: &Mesh) {
    let mut stops = Vec::new();
    for wall in 0..map.walls.len() as u32 {
        stops.extend(
            map.along_wall(wall)
                .take(map.points.len())
                .skip(1)
                .map(|edge| map.origins[edge as usize]),
        );
        for stop in stops.drain(..) {
            let line = Line::<f64> {
                from: map.point(wall),
                to: mesh.corner(mesh.next_corner(wall)).into(),
            };
            let point = &mut map.points[stop as usize];
            let along = line.to - line.from;
            let offset = along.turned() * (line.height(*point) / along.dot(along));
            if (f64::EPSILON..=4.0 * map.grain).contains(&offset.length()) {
                *point = *point - offset;
            }
        }
    }
}

/// A site on a corner that ties with the paths around it takes a wedge with its tip there, and
/// leaves their face a neck of no width. The tip is put on the corner itself.
fn close_necks(map: &mut Map) {
    let neck = |face: &Face| {
        let is_near = |&vertex: &u32| {
            let offset = map.point(vertex) - face.anchor;
            offset.dot(offset) <= map.grain * map.grain
        };
        let near = face.edges().map(|edge| map.origins[edge as usize]).filter(is_near);
        near.clone().nth(1).map(|_| near.collect::<Vec<_>>())
    };
    let faces = map.faces.par_iter().with_min_len(BATCH).filter(|face| face.edges().len() > 4);
    let necks: Vec<_> = faces.filter_map(neck).collect();
    for near in necks {
        if let Some(&corner) = near.iter().find(|&&vertex| map.is_corner(vertex)) {
            for tip in near.into_iter().filter(|&vertex| vertex as usize >= map.walls.len()) {
                map.points[tip as usize] = map.points[corner as usize];
            }
            map.necks.push(corner);
        }
    }
}

/// Gives each face the site and the length of its route through the true corners.
fn measure(faces: &mut [Face]) {
    let mut route = Vec::new();
    for mut face in 0..faces.len() {
        while faces[face].site == NONE {
            route.push(face);
            face = faces[face].previous as usize;
        }
        while let Some(next) = route.pop() {
            let step: Point = faces[next].anchor - faces[face].anchor;
            faces[next].weight = faces[face].weight + Double::from(step.length());
            faces[next].site = faces[face].site;
            face = next;
        }
    }
}
