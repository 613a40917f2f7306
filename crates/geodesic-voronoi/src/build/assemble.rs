//! Lays the engine's faces out ring by ring, and finds the route to each anchor among them.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::apexes::split_at_apexes;
use super::flood::flood;
use super::{BATCH, Start};
use crate::diagram::{Face, Map};
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Double, Point};
use crate::metric::Metric;
use crate::subdivision::Kind;
use crate::sweep::{Draft, Inconsistent};

/// What the faces and vertices of a map are in the engine's metric.
pub(super) struct Originals<'a> {
    metric: Metric<'a>,
    anchors: Vec<u32>,
    /// Those after the corners.
    vertices: Vec<u32>,
}

impl Originals<'_> {
    /// How a half-edge turns around the anchor of its face, before any rounding.
    pub fn turn(&self, map: &Map, edge: u32) -> Ordering {
        let [a, b] = map.ends(edge).map(|vertex| {
            let made = (vertex as usize).checked_sub(map.walls.len());
            self.metric.spot(made.map_or(vertex, |index| self.vertices[index]))
        });
        let anchor = self.anchors[map.faces_of[edge as usize] as usize];
        self.metric.turn(&self.metric.spot_of(anchor), &a, &b)
    }
}

/// Every face and edge of the draft's diagram is kept, however small.
pub(super) fn assemble<'a>(
    mut draft: Draft<'a>,
    mesh: &Mesh,
    starts: &[Start],
    grain: f64,
) -> Result<(Map, Originals<'a>), Inconsistent> {
    let mut live = flood(&mut draft)?;
    split_at_apexes(&mut draft, &mut live);
    let (Draft { metric, mut edges, .. }, corner_count) = (draft, mesh.corners.len() as u32);
    let mut map = Map::with_capacity(live.len(), grain);
    map.walls = vec![NONE; corner_count as usize];
    let (mut anchors, mut vertices) = (Vec::new(), Vec::with_capacity(live.len() / 3));
    let mut numbers = vec![NONE; (metric.vertex_count() - corner_count) as usize];
    for &first in &live {
        if edges[first].kind == Kind::Dead {
            continue;
        }
        let (anchor, start, mut edge) = (edges[first].anchor, map.origins.len() as u32, first);
        let (index, place) = (map.faces.len() as u32, metric.anchor(anchor).place);
        while edges[edge].kind != Kind::Dead {
            let half = &mut edges[edge];
            let mut vertex = half.origin;
            if let Some(made) = vertex.checked_sub(corner_count) {
                if numbers[made as usize] == NONE {
                    numbers[made as usize] = corner_count + vertices.len() as u32;
                    vertices.push(vertex);
                }
                vertex = numbers[made as usize];
            } else if half.twin == NONE {
                map.walls[vertex as usize] = map.origins.len() as u32;
            }
            // From here on, `previous` holds the half-edge's new number.
            (half.kind, half.previous, edge) = (Kind::Dead, map.origins.len() as u32, half.next);
            map.origins.push(vertex);
            map.twins.push(half.twin);
            map.faces_of.push(index);
        }
        let (site, at, offset) = match place.checked_sub(corner_count).map(|k| &starts[k as usize])
        {
            Some(start) => (start.site, start.at, start.offset),
            None => (NONE, mesh.corner(place).into(), 0.0),
        };
        let (weight, ring) = (offset.into(), [start, map.origins.len() as u32]);
        map.faces.push(Face { ring, anchor: at, weight, site, place, previous: NONE, host: index });
        anchors.push(anchor);
    }
    let twins = map.twins.par_iter_mut().with_min_len(BATCH);
    twins.filter(|twin| **twin != NONE).for_each(|twin| *twin = edges[*twin].previous);
    drop((edges, live, numbers));
    let is_paired = |(edge, &twin): (usize, &u32)| {
        twin == NONE || map.twins.get(twin as usize) == Some(&(edge as u32))
    };
    if !map.twins.par_iter().enumerate().with_min_len(BATCH).all(is_paired) {
        return Err(Inconsistent("an edge has lost its other half"));
    }
    if map.walls.contains(&NONE) {
        return Err(Inconsistent("a corner is missing"));
    }
    map.points.reserve_exact(mesh.corners.len() + vertices.len());
    map.points.extend(mesh.corners.iter().map(|&corner| Point::from(corner)));
    let made = vertices.par_iter().with_min_len(BATCH);
    map.points.par_extend(made.map(|&vertex| metric.coordinates(vertex, grain / 4.0)));

    let previous = |(face, &anchor): (&Face, &u32)| match metric.anchor(anchor).parent {
        NONE => Some(NONE),
        parent => (map.around_corner(face.place).map(|edge| map.faces_of[edge as usize]))
            .find(|&other| map.faces[other as usize].place == metric.anchor(parent).place),
    };
    let previous: Vec<_> =
        map.faces.par_iter().zip(&anchors).with_min_len(BATCH).map(previous).collect();
    for (face, previous) in map.faces.iter_mut().zip(previous) {
        face.previous = previous.ok_or(Inconsistent("no path reaches an anchor"))?;
    }
    measure(&mut map.faces)?;
    Ok((map, Originals { metric, anchors, vertices }))
}

/// Gives each face the site and the length of its route through the true corners.
fn measure(faces: &mut [Face]) -> Result<(), Inconsistent> {
    let mut route = Vec::new();
    for mut face in 0..faces.len() {
        while faces[face].site == NONE {
            if route.len() == faces.len() {
                return Err(Inconsistent("a route runs in a circle"));
            }
            route.push(face);
            face = faces[face].previous as usize;
        }
        while let Some(next) = route.pop() {
            let step = (faces[next].anchor - faces[face].anchor).length();
            faces[next].weight = faces[face].weight + Double::from(step);
            faces[next].site = faces[face].site;
            face = next;
        }
    }
    Ok(())
}
