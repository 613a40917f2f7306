//! Lays the engine's faces out ring by ring, and finds the route to each anchor among them.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{BATCH, Face, FaceKey, Map, MapEdge, MapVertex, Spread};
use crate::error::Inconsistent;
use crate::geometry::{Double, Point, join_if};
use crate::handle::{Arena, Handle};
use crate::mesh::{Corner, Mesh};
use crate::metric::{Anchor, Metric, Vertex};
use crate::start::Start;
use crate::sweep::{Finished, HalfEdge, Rings};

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
    Finished { metric, records, rings, .. }: Finished<'a>,
    mesh: &Mesh,
    starts: &[Start],
    grain: f64,
) -> Result<(Map, Originals<'a>), Inconsistent> {
    let (place, face_count) = (rings.places(records.len()), rings.starts.len() - 1);
    let half_edge = |&edge: &HalfEdge| {
        let record = &records[edge];
        let twin = record.partner.filter(|_| record.kind.has_twin()).and_then(&place);
        (record.origin, twin.map(MapEdge::new))
    };
    let (origins, twins): (Vec<_>, Vec<_>) =
        rings.edges.par_iter().with_min_len(4 * BATCH).map(half_edge).unzip();
    let all_faces = || (0..face_count).into_par_iter().with_min_len(BATCH);
    let anchor = |face: usize| records[rings.edges[rings.face(face).start]].anchor;
    let anchors: Arena<FaceKey, _> = all_faces().map(anchor).collect::<Vec<_>>().into();
    let Rings { edges, starts: firsts } = rings;
    drop((records, edges, place));

    let corners = mesh.corners.len();
    let face = |index: usize| {
        let (key, place) = (FaceKey::new(index), metric.place_of(anchors.raw[index]));
        // The face of a corner gets its site and its weight once it is measured.
        let Start { site, at, offset, wall, .. } = match place.index().checked_sub(corners) {
            Some(start) => starts[start],
            None => Start { at: mesh.corners.raw[place.index()].into(), wall: None, ..starts[0] },
        };
        Face {
            ring: [index, index + 1].map(|index| MapEdge::new(firsts[index] as usize)),
            anchor: at,
            spread: Spread::of(mesh, wall),
            weight: offset.into(),
            site,
            place,
            previous: None,
            host: key,
        }
    };
    let lay_out = || {
        let mut faces_of = Arena::with_capacity(twins.len());
        for (index, &end) in firsts[1..].iter().enumerate() {
            faces_of.resize(end as usize, FaceKey::new(index));
        }
        (all_faces().map(face).collect::<Vec<_>>().into(), faces_of)
    };
    let number = || Numbered::new(origins, &twins, corners, &metric);
    let (Numbered { origins, walls, vertices }, (faces, faces_of)) =
        join_if(twins.len() > 4 * BATCH, number, lay_out);
    let walls = walls.ok_or(Inconsistent("a corner is missing"))?;
    let mut map =
        Map { faces, origins, twins: twins.into(), faces_of, walls, grain, ..Map::default() };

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

/// The vertices that the diagram uses, numbered as they first occur.
struct Numbered {
    origins: Arena<MapEdge, MapVertex>,
    /// The half-edge along the wall from each corner, unless one is missing.
    walls: Option<Arena<Corner, MapEdge>>,
    /// Those after the corners.
    vertices: Vec<Vertex>,
}

impl Numbered {
    fn new(
        origins: Vec<Vertex>,
        twins: &[Option<MapEdge>],
        corners: usize,
        metric: &Metric,
    ) -> Self {
        let (mut walls, mut vertices) =
            (vec![None; corners], Vec::with_capacity(origins.len() / 3));
        let mut numbers = vec![None; metric.first_made().index() + metric.made_count() - corners];
        let number = |(edge, origin): (usize, Vertex)| match origin.index().checked_sub(corners) {
            Some(made) => *numbers[made].get_or_insert_with(|| {
                vertices.push(origin);
                MapVertex::new(corners + vertices.len() - 1)
            }),
            None => {
                if twins[edge].is_none() {
                    walls[origin.index()] = Some(MapEdge::new(edge));
                }
                MapVertex::new(origin.index())
            }
        };
        let origins = origins.into_iter().enumerate().map(number).collect::<Vec<_>>().into();
        Self { origins, walls: walls.into_iter().collect(), vertices }
    }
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
