//! Lays the engine's faces out ring by ring, and finds the route to each anchor among them.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{BATCH, Face, FaceKey, Map, MapEdge, MapVertex, Spread};
use crate::error::Inconsistent;
use crate::geometry::{Double, Point};
use crate::handle::{Arena, Handle, filled};
use crate::mesh::{Corner, Mesh};
use crate::metric::{Anchor, Metric, Vertex};
use crate::start::Start;
use crate::sweep::{Finished, HalfEdge};

/// What the faces and vertices of a map are in the engine's metric.
pub(crate) struct Originals<'a> {
    metric: Metric<'a>,
    anchors: Arena<FaceKey, Anchor>,
    /// Those after the corners.
    vertices: Vec<Vertex>,
}

impl Originals<'_> {
    /// How a half-edge turns around the anchor of its face, before any rounding.
    pub fn turn(&self, map: &Map, edge: MapEdge) -> Ordering {
        let [a, b] = map.ends(edge).map(|vertex| {
            let made = || self.vertices[vertex.index() - map.walls.len()];
            self.metric.spot(map.corner_at(vertex).map_or_else(made, Vertex::from))
        });
        self.metric.turn(&self.metric.spot_of(self.anchors[map.faces_of[edge]]), &a, &b)
    }
}

/// Every face and edge of the engine's diagram is kept, however small.
pub(crate) fn assemble<'a>(
    Finished { metric, records, live, .. }: Finished<'a>,
    mesh: &Mesh,
    starts: &[Start],
    grain: f64,
) -> Result<(Map, Originals<'a>), Inconsistent> {
    let (mut map, corners) = (Map::with_capacity(live.len(), grain), mesh.corners.len());
    let (mut anchors, mut vertices) = (Arena::new(), Vec::with_capacity(live.len() / 3));
    let mut walls = filled::<Corner, _>(None, corners);
    let mut new_edges = filled::<HalfEdge, Option<MapEdge>>(None, records.len());
    let mut new_vertices = vec![None; metric.first_made().index() + metric.made_count() - corners];
    for first in live {
        if new_edges[first].is_some() {
            continue;
        }
        let (start, key, mut edge) = (map.origins.next_key(), map.faces.next_key(), first);
        while new_edges[edge].is_none() {
            let (record, new) = (records[edge], map.origins.next_key());
            let twin = record.partner.filter(|_| record.kind.has_twin());
            map.origins.push(match record.origin.index().checked_sub(corners) {
                Some(made) => *new_vertices[made].get_or_insert_with(|| {
                    vertices.push(record.origin);
                    MapVertex::new(corners + vertices.len() - 1)
                }),
                None => {
                    let corner = Corner::new(record.origin.index());
                    walls[corner] = twin.map_or(Some(new), |_| walls[corner]);
                    corner.into()
                }
            });
            let new_twin = twin.and_then(|twin| new_edges[twin]);
            new_twin.inspect(|&twin| map.twins[twin] = Some(new));
            map.twins.push(new_twin);
            map.faces_of.push(key);
            (new_edges[edge], edge) = (Some(new), record.next);
        }
        let (ring, place) =
            ([start, map.origins.next_key()], metric.place_of(records[first].anchor));
        // The face of a corner gets its site and its weight once it is measured.
        let Start { site, at, offset, wall, .. } = match place.index().checked_sub(corners) {
            Some(start) => starts[start],
            None => Start { at: mesh.corners.raw[place.index()].into(), wall: None, ..starts[0] },
        };
        map.faces.push(Face {
            ring,
            anchor: at,
            spread: Spread::of(mesh, wall),
            weight: offset.into(),
            site,
            place,
            previous: None,
            host: key,
        });
        anchors.push(records[first].anchor);
    }
    drop((records, new_edges, new_vertices));
    map.walls =
        walls.into_iter().collect::<Option<_>>().ok_or(Inconsistent("a corner is missing"))?;
    map.points.reserve_exact(corners + vertices.len());
    map.points.extend(mesh.corners.iter().map(|&corner| Point::from(corner)));
    let made = vertices.par_iter().with_min_len(BATCH);
    map.points.raw.par_extend(made.map(|&vertex| metric.coordinates(vertex, grain / 4.0)));

    let previous = |(face, &anchor): (&Face, &Anchor)| {
        let place = metric.place_of(metric.parent(anchor)?);
        let mut around = map.around_corner(map.corner_of(face)?).map(|edge| map.faces_of[edge]);
        around.find(|&other| map.faces[other].place == place)
    };
    let faces = map.faces.raw.par_iter().zip(&anchors.raw).with_min_len(BATCH);
    let previous: Vec<_> = faces.map(previous).collect();
    map.faces.iter_mut().zip(previous).for_each(|(face, previous)| face.previous = previous);
    measure(&mut map)?;
    Ok((map, Originals { metric, anchors, vertices }))
}

/// Gives each face the site and the length of its route through the true corners.
fn measure(map: &mut Map) -> Result<(), Inconsistent> {
    let mut is_known: Arena<FaceKey, _> =
        map.faces.iter().map(|face| map.corner_of(face).is_none()).collect();
    let (faces, mut route) = (&mut map.faces, Vec::new());
    for mut face in faces.keys() {
        while !is_known[face] {
            if route.len() == faces.len() {
                return Err(Inconsistent("a route runs in a circle"));
            }
            route.push(face);
            face = faces[face].previous.ok_or(Inconsistent("no path reaches an anchor"))?;
        }
        while let Some(next) = route.pop() {
            let step = match faces[face].spread {
                Spread::Straight { end, .. } if map.points[end] == faces[next].anchor => 0.0,
                _ => faces[face].reach(faces[next].anchor).max(0.0),
            };
            faces[next].weight = faces[face].weight + Double::from(step);
            (faces[next].site, is_known[next]) = (faces[face].site, true);
            face = next;
        }
    }
    Ok(())
}
