//! Takes polygons that tile a domain back to degrees, so that they stay valid.
//!
//! A chord that is straight in degrees strays a little from the one in the plane, which turns a
//! thinner sliver inside out. So where a vertex would change sides of an edge, that edge gains a
//! vertex opposite it, in both polygons that share it. That keeps slivers. What is too thin for
//! degrees is then mended, and all is tested, as it was in the plane.

use std::collections::HashMap;

use geo_types::{Coord, Geometry, LineString, MultiPolygon, Polygon};
use geodesic_voronoi::mend_coverage;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Chart;
use super::sides::{Pair, ROUNDS, in_order};
use crate::Result;
use crate::corridor::Corridor;
use crate::shape::{Key, key, length, rings};

/// In metres. Degrees cannot hold a much shorter edge.
const SHORTEST: f64 = 1e-6;

struct Face {
    rings: Vec<Vec<Pair>>,
    is_checked: bool,
}

impl Chart {
    pub fn restore_coverage(
        &self,
        shapes: Vec<MultiPolygon>,
        lines: Vec<LineString>,
    ) -> Result<(Vec<MultiPolygon>, Vec<Geometry>)> {
        let face = |runs: &mut dyn Iterator<Item = &LineString>| Face {
            rings: runs.map(|run| self.restore_run(&run.0)).collect(),
            is_checked: false,
        };
        let faces = shapes.into_par_iter().map(|shape| face(&mut shape.iter().flat_map(rings)));
        let mut faces: Vec<_> = faces.collect();
        let mut lines: Vec<_> =
            lines.par_iter().map(|line| face(&mut [line].into_iter())).collect();
        for _ in 0..ROUNDS {
            let unchecked = faces.par_iter().filter(|face| !face.is_checked);
            let found: Vec<_> = unchecked.flat_map_iter(|face| self.flips(face)).collect();
            if found.is_empty() {
                break;
            }
            let mut cuts: HashMap<_, Vec<f64>> = HashMap::new();
            found.into_iter().for_each(|(edge, share)| cuts.entry(edge).or_default().push(share));
            cuts.values_mut().for_each(|shares| shares.sort_by(f64::total_cmp));
            faces.par_iter_mut().chain(&mut lines).for_each(|face| self.cut(face, &cuts));
        }
        let latitudes = faces.iter().flat_map(|face| face.rings.iter().flatten());
        let latitude = latitudes.map(|(degrees, _)| degrees.y.abs()).fold(0.0, f64::max);
        let reach = (self.bend / self.ellipsoid.a / latitude.to_radians().cos()).to_degrees();
        let runs = |face: Face| {
            face.rings.into_iter().map(|ring| ring.into_iter().map(|pair| pair.0).collect())
        };
        let shape = |face: Face| {
            let rings = runs(face).flat_map(|ring| self.unwrapping.wrap_ring(ring));
            rings.map(|ring| Polygon::new(ring, Vec::new())).collect()
        };
        let line = |face: Face| {
            let mut points: Vec<_> = runs(face).flat_map(|run: LineString| run.0).collect();
            points.dedup();
            self.unwrapping.wrap(LineString(points).into())
        };
        let shapes = mend_coverage(faces.into_par_iter().map(shape).collect(), reach)?;
        Ok((shapes, lines.into_par_iter().map(line).collect()))
    }

    /// Each edge that a vertex changes sides of, and how far along it that vertex is.
    fn flips(&self, face: &Face) -> Vec<([Key; 2], f64)> {
        let vertices = face.rings.iter().flat_map(|ring| ring.iter().skip(1));
        let vertices = vertices.map(|&(degrees, at)| GeomWithData::new([at.x, at.y], degrees));
        let (vertices, reach) = (RTree::bulk_load(vertices.collect()), 3.0 * self.bend);
        let cross = |a: Coord, b: Coord| a.x * b.y - a.y * b.x;
        let mut flips = Vec::new();
        for edge in face.rings.iter().flat_map(|ring| ring.windows(2)) {
            let [a, b] = in_order(edge);
            let (along, corridor) = (b.1 - a.1, Corridor::new([a.1, b.1], reach));
            let size = length(along);
            for vertex in vertices.locate_with_selection_function(corridor) {
                let arm = Coord::from(*vertex.geom()) - a.1;
                let (ahead, aside) =
                    ((arm.x * along.x + arm.y * along.y) / size, cross(along, arm) / size);
                if (SHORTEST..size - SHORTEST).contains(&ahead)
                    && aside.abs() < reach
                    && aside * cross(b.0 - a.0, vertex.data - a.0) <= 0.0
                {
                    flips.push(([key(a.1), key(b.1)], ahead / size));
                }
            }
        }
        flips
    }

    fn cut(&self, face: &mut Face, cuts: &HashMap<[Key; 2], Vec<f64>>) {
        face.is_checked = true;
        for ring in &mut face.rings {
            let mut longer = Vec::from_iter(ring.first().copied());
            for edge in ring.windows(2) {
                let [a, b] = in_order(edge).map(|(_, plane)| plane);
                let shares = cuts.get(&[key(a), key(b)]).into_iter().flatten();
                let mut points: Vec<_> = shares.map(|&share| a + (b - a) * share).collect();
                points.dedup_by(|next, last| length(*next - *last) < SHORTEST);
                if a != edge[0].1 {
                    points.reverse();
                }
                longer.extend(points.into_iter().map(|at| (self.projection.inverse(at), at)));
                longer.push(edge[1]);
            }
            face.is_checked &= longer.len() == ring.len();
            *ring = longer;
        }
    }
}
