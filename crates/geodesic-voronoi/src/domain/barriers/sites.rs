//! Lays the lines and polygons among the sites over a shape, and says what each of them touches.
//!
//! Their edges become walls as those of barriers do, but nothing is cut out. So a polygon's
//! footprint is one or more parts, and a door is a wall that was there already.

use std::collections::HashMap;

use geo_types::{Coord, Geometry};

use super::arrange::{Arrangement, boundary};
use super::edge::{Claim, sum_up};
use super::read::Points;
use super::{clip, read};
use crate::domain::error::DomainError;
use crate::domain::parts::{Part, Parts};
use crate::geometry::Frame;
use crate::handle::Arena;
use crate::mesh::{Corner, Mesh};
use crate::triangulation::Label;

/// What the sites hold. Of several that hold one thing, each entry has the first in rank.
#[derive(Default)]
pub(crate) struct Claims {
    /// The points among the sites, each with its site, as they were given.
    pub points: Points,
    /// For each site, whether a line or a polygon of it touches the shape, if only at a hairline
    /// that has closed up.
    pub touches: Vec<bool>,
    /// There are none if all sites are points.
    pub parts: Arena<Part, PartClaims>,
}

pub(crate) struct PartClaims {
    pub footprint: Option<usize>,
    pub walls: Arena<Corner, Option<usize>>,
    pub corners: Arena<Corner, Option<usize>>,
}

/// The new parts, unless no site has an edge. Errors speak of barriers.
pub(in crate::domain) fn lay_over(
    shape: &Parts,
    frame: Frame,
    sites: &[Geometry],
    ranks: &[usize],
) -> Result<(Option<Parts>, Claims), DomainError> {
    let (added, points) = read::sites(sites, clip::window_around(shape), frame)?;
    let mut claims = Claims { points, touches: vec![false; sites.len()], parts: Arena::new() };
    if added.is_empty() {
        return Ok((None, claims));
    }
    // A region's state is the last of the steps by which it was reached.
    let mut steps = Vec::new();
    let step = |before: Option<usize>, label: Label| {
        steps.push((before, label));
        Some(steps.len() - 1)
    };
    let mut arrangement = Arrangement::new(boundary(shape), added, frame, step)?;
    let covers = covers(&arrangement, &steps);
    let footprints: Vec<_> = arrangement.open().map(|region| &covers[&region.state.1]).collect();
    let edges = std::mem::take(&mut arrangement.edges);
    let parts = arrangement.into_parts()?;

    // Each end of each edge of a site, with its other end.
    let mut spokes: Vec<_> = (edges.iter().filter(|edge| !edge.claims.is_empty()))
        .flat_map(|edge| {
            [[0, 1], [1, 0]].map(|ends| (ends.map(|k| key(edge.ends[k])), &edge.claims[..]))
        })
        .collect();
    spokes.sort_unstable_by_key(|spoke| spoke.0);
    let around = |vertex: [u64; 2]| {
        let rest = &spokes[spokes.partition_point(|spoke| spoke.0[0] < vertex)..];
        rest.iter().take_while(move |spoke| spoke.0[0] == vertex)
    };
    let shore = edges.iter().filter(|edge| edge.is_boundary).flat_map(|edge| edge.ends);
    let beside_shore = steps.iter().filter(|(_, label)| edges[label.edge()].is_boundary);
    let touching = shore.flat_map(|end| around(key(end))).flat_map(|spoke| spoke.1);
    for claim in touching.chain(beside_shore.flat_map(|(region, _)| &covers[region])) {
        claims.touches[claim.site] = true;
    }
    let mut first = |all: &mut dyn Iterator<Item = &Claim>| {
        let sites = all.map(|claim| claim.site).inspect(|&site| claims.touches[site] = true);
        sites.min_by_key(|&site| ranks[site])
    };
    let of_part = |(mesh, footprint): (&Mesh, &Vec<Claim>)| {
        let (mut walls, mut corners) = (Arena::new(), Arena::new());
        for [from, to] in mesh.rings().flat_map(clip::ring_edges).map(|ends| ends.map(key)) {
            corners.push(first(&mut around(from).flat_map(|spoke| spoke.1)));
            let along = around(from).filter(|spoke| spoke.0[1] == to);
            walls.push(first(&mut along.flat_map(|spoke| spoke.1)));
        }
        PartClaims { footprint: first(&mut footprint.iter()), walls, corners }
    };
    claims.parts = parts.meshes.iter().zip(footprints).map(of_part).collect();
    Ok((Some(parts), claims))
}

/// The sites that cover each region, by its state.
fn covers(
    arrangement: &Arrangement<Option<usize>>,
    steps: &[(Option<usize>, Label)],
) -> HashMap<Option<usize>, Vec<Claim>> {
    let mut covers = HashMap::from([(None, Vec::new())]);
    for step in arrangement.regions.iter().filter_map(|region| region.state.1) {
        let (before, label) = steps[step];
        let sign = if label.is_forward() { 1 } else { -1 };
        let crossed = arrangement.edges[label.edge()].claims.iter();
        let mut cover: Vec<_> =
            crossed.map(|&claim| Claim { cover: sign * claim.cover, ..claim }).collect();
        cover.extend(&covers[&before]);
        sum_up(&mut cover);
        cover.retain(|claim| claim.cover != 0);
        covers.insert(Some(step), cover);
    }
    covers
}

fn key(point: Coord) -> [u64; 2] {
    [point.x, point.y].map(|value| (value + 0.0).to_bits())
}
