//! What an engine leaves behind, and the part of it that is the diagram.

use super::Start;
use crate::counts::Counts;
use crate::domain::mesh::{Mesh, NONE};
use crate::geometry::{Anchor, Double, Point, Real};
use crate::subdivision::{HalfEdge, Kind, Subdivision};
use crate::sweep::{Inconsistent, Sweep};

/// The diagram among the pieces that were cut off from it.
pub(crate) struct Draft<T> {
    pub(super) points: Vec<Point<T>>,
    pub(super) anchors: Vec<Anchor<T>>,
    pub(super) edges: Subdivision,
    /// The first piece on each wall.
    walls: Vec<u32>,
    pub counts: Counts,
}

/// The diagram alone, in `f64` and on the true corners. Half-edges name their anchors by place.
pub(super) struct Graph {
    pub corner_count: u32,
    pub points: Vec<Point>,
    pub edges: Subdivision,
    /// The half-edges of the diagram. Those that have since been removed are `Dead`.
    pub live: Vec<u32>,
    /// For each vertex, whether it lies on a wall.
    pub on_boundary: Vec<bool>,
    /// For each place, the distance and parent that the engine found.
    pub places: Vec<Place>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub weight: Double,
    pub parent: u32,
}

impl<T: Real> Draft<T> {
    pub fn new(sweep: Sweep<T>, walls: impl Iterator<Item = u32>) -> Self {
        let walls = walls.map(|side| sweep.chains[side as usize]).collect();
        let Sweep { points, anchors, edges, counts, .. } = sweep;
        Self { points, anchors, edges, walls, counts }
    }

    pub(super) fn extract(
        mut self,
        mesh: &Mesh,
        starts: &[Start],
        grain: f64,
    ) -> Result<Graph, Inconsistent> {
        let mut live = self.flood()?;
        self.split_at_apexes(&mut live);
        let Self { points, anchors, mut edges, .. } = self;
        let corner_count = mesh.corners.len() as u32;
        // A perturbed 0 is not rounded away, as other values are.
        let flush =
            |value: T| Some(value.to_f64()).filter(|x| x.abs() > grain * 1e-4).unwrap_or(0.0);
        let mut points: Vec<_> =
            points.into_iter().map(|p| Point { x: flush(p.x), y: flush(p.y) }).collect();
        for (point, &corner) in points.iter_mut().zip(&mesh.corners) {
            *point = corner.into();
        }

        let sites = starts.iter().map(|start| Place { weight: start.offset.into(), parent: NONE });
        let corners =
            std::iter::repeat_n(Place { weight: Double::ZERO, parent: NONE }, mesh.corners.len());
        let mut places: Vec<_> = corners.chain(sites).collect();
        let mut labels = vec![NONE; anchors.len()];
        let mut on_boundary = vec![false; points.len()];
        for &edge in &live {
            let HalfEdge { anchor, origin, kind, .. } = &mut edges[edge];
            if *kind == Kind::Wall {
                on_boundary[*origin as usize] = true;
            }
            let label = &mut labels[*anchor as usize];
            if *label != NONE {
                *anchor = *label;
                continue;
            }
            let Anchor { weight, parent, place, .. } = anchors[*anchor as usize];
            // A site on a corner is that corner's anchor itself.
            let site =
                parent.checked_sub(corner_count).and_then(|index| starts.get(index as usize));
            let is_site =
                site.is_some_and(|site| (site.at - points[place as usize]).length() <= grain);
            *label = if is_site { parent } else { place };
            *anchor = *label;
            places[place as usize] = Place { weight, parent };
        }
        Ok(Graph { corner_count, points, edges, live, on_boundary, places })
    }

    /// The half-edges that can be reached from the walls, in the order in which they were made.
    /// That is the order of the sweep, which keeps neighbours close together in memory.
    fn flood(&mut self) -> Result<Vec<u32>, Inconsistent> {
        let edges = &mut self.edges;
        let mut seen = vec![false; edges.len()];
        let (mut found, mut waiting) = (vec![false; edges.len()], Vec::new());
        self.walls.iter().for_each(|&wall| found[wall as usize] = true);
        // Going through the arena in order spares the cache; only what was passed is stacked.
        for cursor in (0..edges.len() as u32).rev() {
            if found[cursor as usize] && !seen[cursor as usize] {
                waiting.push(cursor);
            }
            while let Some(first) = waiting.pop() {
                let mut edge = first;
                while !std::mem::replace(&mut seen[edge as usize], true) {
                    let HalfEdge { next, twin, kind, .. } = edges[edge];
                    match kind {
                        Kind::Wall => edges[edge].twin = NONE,
                        Kind::Arc | Kind::Ray if edges[twin].twin == edge => {
                            if edges[twin].origin != edges[next].origin {
                                return Err(Inconsistent("the halves of an edge end apart"));
                            }
                            if twin < cursor {
                                found[twin as usize] = true;
                            } else if !seen[twin as usize] {
                                waiting.push(twin);
                            }
                        }
                        _ => return Err(Inconsistent("a face was left unfinished")),
                    }
                    if edges[next].previous != edge {
                        return Err(Inconsistent("a face leads into a part that was cut off"));
                    }
                    edge = next;
                }
            }
        }
        let mut live = Vec::with_capacity(seen.iter().filter(|&&seen| seen).count());
        live.extend((0..).zip(seen).filter_map(|(edge, seen)| seen.then_some(edge)));
        Ok(live)
    }
}
