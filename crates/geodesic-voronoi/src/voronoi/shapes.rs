//! From sites of any kind to starts and footprints.

use std::f64::consts::{FRAC_PI_2, TAU};

use geo_types::Geometry;

use super::sites::{self, Duplicates};
use crate::domain::{Claims, Part, PartClaims, Wall};
use crate::geometry::Point;
use crate::geometry::ends::{nearest_point, span};
use crate::geometry::predicates::orient;
use crate::handle::{Arena, Handle, filled};
use crate::mesh::{Corner, Mesh};
use crate::start::{Site, Start};
use crate::{Domain, DomainError, Engine, Error, Options};

/// The sites, as the engines get them.
pub(super) struct Placed {
    /// With the lines and polygons as walls.
    pub domain: Domain,
    /// Part by part.
    pub starts: Vec<Start>,
    /// The parts that lie inside a site, each with that site and its offset.
    pub footprints: Vec<(Part, (Site, f64))>,
    pub duplicates: Duplicates,
}

pub(super) fn place(
    given: &Domain,
    sites: &[Geometry],
    options: &Options,
) -> Result<Placed, Error> {
    if sites.is_empty() {
        return Err(Error::NoSites);
    }
    let offset = sites::inward_offsets(given, sites.len(), options.offsets.as_deref())?;
    let (mut order, mut ranks): (Vec<_>, _) = ((0..sites.len()).collect(), vec![0; sites.len()]);
    order.sort_by(|&a, &b| offset(a).total_cmp(&offset(b)));
    order.into_iter().enumerate().for_each(|(rank, site)| ranks[site] = rank);
    let (domain, mut claims) = given.with_sites(sites, &ranks).map_err(of_site)?;
    let (mut starts, duplicates) = place_points([given, &domain], &mut claims, options)?;
    if options.engine == Engine::Sweep && !claims.parts.is_empty() {
        return Err(Error::SweepTakesPointsOnly);
    }
    let (mut parts, mut footprints) = (claims.parts, Vec::new());
    if !parts.is_empty() {
        starts.retain(|start| stands_free(&domain, &mut parts, &offset, start));
    }
    for (part, held) in parts.iter_enumerated() {
        if let Some(site) = held.footprint {
            footprints.push((part, (Site::new(site), offset(site))));
            continue;
        }
        let mesh = &domain.parts()[part];
        for corner in mesh.corners.keys() {
            let (location, at) = (domain.beside(Wall { part, corner }), mesh.corner(corner).into());
            let start = |site, wall| Start {
                location,
                site: Site::new(site),
                at,
                offset: offset(site),
                wall,
            };
            let point =
                held.corners[corner].filter(|&site| adds_area(mesh, held, corner, site, &offset));
            starts.extend(point.map(|site| start(site, None)));
            starts.extend(held.walls[corner].map(|site| start(site, Some(corner))));
        }
    }
    starts.sort_by_key(|start| (start.location.part, start.wall.is_some(), start.location));
    Ok(Placed { domain, starts, footprints, duplicates })
}

fn of_site(fault: DomainError) -> Error {
    match fault {
        DomainError::BarrierNotFinite { barrier } => Error::SiteNotFinite { site: barrier },
        DomainError::BarrierTooFar { barrier, .. } => Error::SiteTooFar { site: barrier },
        DomainError::InvalidBarrier { barrier, fault } => {
            Error::InvalidSite { site: barrier, fault }
        }
        fault => Error::Overlay { fault: Box::new(fault) },
    }
}

/// The starts of the points that lie inside. Only a site of one point can be a duplicate.
fn place_points(
    [given, domain]: [&Domain; 2],
    claims: &mut Claims,
    options: &Options,
) -> Result<(Vec<Start>, Duplicates), Error> {
    let Claims { points, touches, .. } = claims;
    if let Some(&(site, _)) = points.iter().find(|(_, at)| !(at.x.is_finite() && at.y.is_finite()))
    {
        return Err(Error::SiteNotFinite { site });
    }
    points.retain(|&(site, at)| {
        let is_inside = domain.contains(at);
        touches[site] |= !is_inside && given.contains(at);
        is_inside
    });
    let mut counts = vec![0_usize; touches.len()];
    points.iter().for_each(|&(site, _)| counts[site] += 1);
    let outside: Vec<_> =
        (0..counts.len()).filter(|&site| counts[site] == 0 && !touches[site]).collect();
    if !outside.is_empty() {
        return Err(Error::SitesOutside { sites: outside });
    }
    let mut duplicates = filled(None, counts.len());
    if points.is_empty() {
        return Ok((Vec::new(), duplicates));
    }
    let (owners, places): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let offsets = options
        .offsets
        .as_ref()
        .map(|all| owners.iter().map(|&site| all[site]).collect::<Vec<_>>());
    let (mut starts, same) = sites::place(domain, &places, offsets.as_deref())?;
    let owner = |point: Site| Site::new(owners[point.index()]);
    starts.iter_mut().for_each(|start| start.site = owner(start.site));
    for (&site, same) in
        owners.iter().zip(same).filter(|&(&site, _)| counts[site] == 1 && !touches[site])
    {
        duplicates[Site::new(site)] = same.map(owner);
    }
    Ok((starts, duplicates))
}

/// Whether a point needs a start of its own. One in a footprint has no way out, one on a corner
/// claims that, and one on the wall of a site that is no later would win no area.
fn stands_free(
    domain: &Domain,
    parts: &mut Arena<Part, PartClaims>,
    offset: &impl Fn(usize) -> f64,
    start: &Start,
) -> bool {
    let (mesh, held) = (&domain.parts()[start.location.part], &mut parts[start.location.part]);
    let (sides, site, at) = (start.location.triangle.sides(), start.site.index(), start.at.into());
    let is_at = |point| span(point, at) <= domain.slack();
    let mut corners = sides.into_iter().map(|side| mesh.origin(side));
    if let Some(corner) =
        corners.find(|&corner| held.corners[corner].is_some() && is_at(mesh.corner(corner)))
    {
        let rivals = held.corners[corner].into_iter().chain([site]);
        held.corners[corner] =
            rivals.min_by(|&a, &b| offset(a).total_cmp(&offset(b)).then(a.cmp(&b)));
        return false;
    }
    let is_on_earlier_wall = |side| {
        mesh.twin(side).is_none()
            && held.walls[mesh.origin(side)].is_some_and(|other| offset(other) <= start.offset)
            && is_at(nearest_point(mesh.ends(side).map(|end| mesh.corner(end)), at))
    };
    held.footprint.is_none() && !sides.into_iter().any(is_on_earlier_wall)
}

/// Whether the first `site` at a corner wins any area there that its own walls do not. The two
/// walls of the corner each keep a right angle, unless they start later.
fn adds_area(
    mesh: &Mesh,
    held: &PartClaims,
    corner: Corner,
    site: usize,
    offset: &impl Fn(usize) -> f64,
) -> bool {
    let before = mesh.previous_corner(corner);
    let rivals = [held.walls[before], held.walls[corner]];
    if rivals.contains(&Some(site)) {
        return false;
    }
    let as_early =
        rivals.into_iter().flatten().filter(|&rival| offset(rival) == offset(site)).count();
    let [a, b, c] = [before, corner, mesh.next_corner(corner)].map(|corner| mesh.corner(corner));
    let [back, onward] = [a - b, c - b].map(Point::from);
    let between = onward.cross(back).abs().atan2(onward.dot(back));
    let angle = if orient(a, b, c) > 0.0 { between } else { TAU - between };
    as_early == 0 || angle > FRAC_PI_2 * as_early as f64 + 1e-9
}
