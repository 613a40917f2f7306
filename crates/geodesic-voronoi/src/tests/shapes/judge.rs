//! The distance to lines and polygons by brute force, in a domain that has them as barriers.

use std::f64::consts::TAU;

use geo::{CoordsIter, Distance, Euclidean};
use geo_types::{Coord, Geometry, Point};

use super::inputs::Input;
use crate::paths::tests::oracle::Oracle;
use crate::{Domain, DomainError};

const TOUCHING: f64 = 1e-12;

fn members(site: &Geometry) -> Vec<&Geometry> {
    match site {
        Geometry::GeometryCollection(all) => all.iter().flat_map(members).collect(),
        one => vec![one],
    }
}

fn as_point(member: &Geometry) -> Option<Coord> {
    match member {
        Geometry::Point(point) => Some(point.0),
        Geometry::LineString(line) => {
            Some(line[0]).filter(|first| line.coords().all(|at| at == first))
        }
        _ => None,
    }
}

pub fn gap(site: &Geometry, point: Coord) -> f64 {
    let gaps = members(site).into_iter().map(|member| Euclidean.distance(member, &Point(point)));
    gaps.fold(f64::INFINITY, f64::min)
}

/// A point in each sector between the edges that pass through `probe`, and some more.
fn beside(input: &Input, probe: Coord) -> Vec<Coord> {
    let shapes = input.sites.iter().chain(&input.barriers).flat_map(CoordsIter::coords_iter);
    let arms = shapes.chain(input.shape.coords_iter()).map(|vertex| vertex - probe);
    let mut angles: Vec<_> =
        arms.map(|arm| arm.y.atan2(arm.x)).chain([-TAU / 2.0, 0.0, TAU / 2.0]).collect();
    angles.sort_by(f64::total_cmp);
    let middles = angles
        .windows(2)
        .filter(|pair| pair[1] - pair[0] > 1e-3)
        .map(|pair| pair[0].midpoint(pair[1]));
    middles.map(|angle| probe + Coord { x: angle.cos(), y: angle.sin() } * 1e-8).collect()
}

/// For each site, its distance to each probe, which is infinite if there is no path.
pub fn distances(input: &Input, given: &Domain, probes: &[Coord]) -> Vec<Vec<f64>> {
    let extended = input.sites.iter().flat_map(members).filter(|&one| as_point(one).is_none());
    let barriers: Vec<_> = input.barriers.iter().chain(extended).cloned().collect();
    let open = match Domain::with_barriers(input.shape.clone(), &barriers) {
        Err(DomainError::Covered) => None,
        open => Some(open.unwrap()),
    };
    let mut all = vec![vec![f64::INFINITY; probes.len()]; input.sites.len()];
    if let Some(open) = &open {
        let oracle = Oracle::new(open);
        let views: Vec<_> = probes.iter().map(|&probe| oracle.view(probe)).collect();
        for (site, row) in input.sites.iter().zip(&mut all) {
            let is_on_edge = |at| {
                members(site)
                    .into_iter()
                    .any(|one| as_point(one).is_none() && gap(one, at) <= TOUCHING)
            };
            *row = oracle.distances_from_walls(is_on_edge, &views);
            for point in
                members(site).into_iter().filter_map(as_point).filter(|&at| open.contains(at))
            {
                let start = oracle.view(point);
                for (least, view) in row.iter_mut().zip(&views) {
                    *least =
                        least.min(oracle.distance_between(&start, view).unwrap_or(f64::INFINITY));
                }
            }
            let shut = row.iter_mut().zip(probes).filter(|&(_, &probe)| !open.contains(probe));
            shut.for_each(|(least, _)| *least = f64::INFINITY);
        }
    }
    for ((site, row), offset) in input.sites.iter().zip(&mut all).zip(&input.offsets) {
        for (least, &probe) in row.iter_mut().zip(probes) {
            // On an outline, a polygon counts only if it has area in the domain there.
            let covers = |one: &Geometry| {
                matches!(one, Geometry::Polygon(_))
                    && gap(one, probe) <= TOUCHING
                    && beside(input, probe)
                        .iter()
                        .any(|&at| gap(one, at) == 0.0 && given.contains(at))
            };
            *least = offset + if members(site).into_iter().any(covers) { 0.0 } else { *least };
        }
    }
    all
}
