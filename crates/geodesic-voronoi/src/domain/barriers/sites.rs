//! Lays the lines and polygons among the sites over a shape, and says what each of them touches.
//!
//! Their edges become walls as those of barriers do, but nothing is cut out. So a polygon's
//! footprint is one or more parts, and a door is a wall that was there already.

use std::collections::HashMap;

use geo_types::{Coord, Geometry};

use super::arrange::{Arrangement, boundary};
use super::edge::{Claim, sum_up};
use super::read::Points;
use super::work::count;
use super::{clip, read};
use crate::domain::error::DomainError;
use crate::domain::parts::{Part, Parts};
use crate::geometry::{Frame, Point};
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

    let key = |point: Coord| Point::from(point).key();
    // Each end of each edge of a site, with its other end.
    let mut spokes: Vec<_> = (edges.iter().filter(|edge| !edge.claims.is_empty()))
        .flat_map(|edge| {
            [[0, 1], [1, 0]].map(|ends| (ends.map(|k| key(edge.ends[k])), &edge.claims[..]))
        })
        .collect();
    spokes.sort_unstable_by_key(|spoke| spoke.0);
    let first = |all: &mut dyn Iterator<Item = &Claim>| {
        all.inspect(|_| count(1)).map(|claim| claim.site).min_by_key(|&site| ranks[site])
    };
    // A vertex may have as many corners as spokes, so its spokes are read once for all of them.
    let mut hubs: Vec<_> = (spokes.chunk_by(|a, b| a.0[0] == b.0[0]))
        .map(|own| (own, first(&mut own.iter().flat_map(|spoke| spoke.1)), false))
        .collect();
    let mut reach = |vertex| {
        let hub = hubs.binary_search_by_key(&vertex, |hub| hub.0[0].0[0]).ok()?;
        let (_, holder, is_reached) = &mut hubs[hub];
        *is_reached = true;
        *holder
    };
    for end in edges.iter().filter(|edge| edge.is_boundary).flat_map(|edge| edge.ends) {
        reach(key(end));
    }
    let of_part = |(mesh, footprint): (&Mesh, &&Vec<Claim>)| {
        let (mut walls, mut corners) = (Arena::new(), Arena::new());
        for ends in mesh.rings().flat_map(clip::ring_edges).map(|ends| ends.map(key)) {
            corners.push(reach(ends[0]));
            let along = spokes.binary_search_by_key(&ends, |spoke| spoke.0).ok();
            walls.push(along.and_then(|spoke| first(&mut spokes[spoke].1.iter())));
        }
        PartClaims { footprint: first(&mut footprint.iter()), walls, corners }
    };
    claims.parts = parts.meshes.iter().zip(&footprints).map(of_part).collect();

    let reached = hubs.iter().filter(|hub| hub.2).flat_map(|hub| hub.0).flat_map(|spoke| spoke.1);
    let beside_shore = steps.iter().filter(|(_, label)| edges[label.edge()].is_boundary);
    let covering = beside_shore.map(|(region, _)| &covers[region]).chain(footprints).flatten();
    reached.chain(covering).for_each(|claim| claims.touches[claim.site] = true);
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

#[cfg(test)]
mod tests {
    use geo_types::{Line, Rect};

    use super::*;
    use crate::Domain;
    use crate::domain::barriers::work::WORK;
    use crate::domain::tests::shapes::turned;

    #[test]
    fn lines_from_one_point_take_little_work_and_the_first_holds_it() {
        let room = Domain::new(Rect::new((-2.0, -2.0), (2.0, 2.0))).unwrap();
        let [small, large] = [1000, 4000].map(|n| {
            let tip = |k: usize| turned((1.0, 0.0).into(), 6.0 * k as f64 / n as f64);
            let sites = Vec::from_iter((0..n).map(|k| Line::new(Coord::zero(), tip(k)).into()));
            WORK.set(0);
            let (domain, claims) = room.with_sites(&sites, &Vec::from_iter((0..n).rev())).unwrap();
            let corners = domain.parts().raw[0].corners.iter().zip(&claims.parts.raw[0].corners);
            let at_hub = corners.filter(|corner| *corner.0 == Coord::zero());
            assert_eq!(Vec::from_iter(at_hub.map(|corner| *corner.1)), vec![Some(n - 1); n]);
            assert_eq!(claims.touches, vec![true; n]);
            WORK.get()
        });
        assert!(large < 5 * small, "{small} tests, then {large}");
    }
}
