//! Checks the sites, finds their triangles, and sets duplicates aside.

use geo_types::Coord;
use rayon::prelude::*;

use crate::handle::{Arena, Handle, filled};
use crate::start::{Site, Start};
use crate::{Domain, Error};

/// For each site that is a duplicate, the one that stands in for it.
pub(super) type Duplicates = Arena<Site, Option<Site>>;

/// The starts in the order of their triangles.
pub(super) fn place(
    domain: &Domain,
    sites: &[Coord],
    offsets: Option<&[f64]>,
) -> Result<(Vec<Start>, Duplicates), Error> {
    if sites.is_empty() {
        return Err(Error::NoSites);
    }
    if let Some(site) = sites.iter().position(|site| !(site.x.is_finite() && site.y.is_finite())) {
        return Err(Error::SiteNotFinite { site });
    }
    let (frame, offset) = (domain.frame(), inward_offsets(domain, sites.len(), offsets)?);
    // Adding 0 turns -0 into 0.
    let points: Vec<_> = sites.iter().map(|&site| frame.inward(site) + Coord::zero()).collect();
    let mut located = domain.locate_all(&points, |site, locations| (site, locations, points[site]));
    let mut outside: Vec<_> =
        located.iter().filter(|found| found.1.is_empty()).map(|found| found.0).collect();
    if !outside.is_empty() {
        outside.sort_unstable();
        return Err(Error::SitesOutside { sites: outside });
    }
    let (mut starts, mut duplicates) = (Vec::with_capacity(sites.len()), filled(None, sites.len()));
    for same in located.chunk_by_mut(|a, b| a.2 == b.2) {
        same.sort_unstable_by(|a, b| offset(a.0).total_cmp(&offset(b.0)).then(a.0.cmp(&b.0)));
        let (site, ref locations, at) = same[0];
        let (at, offset, site) = (at.into(), offset(site), Site::new(site));
        starts.extend(locations.iter().map(|&location| Start {
            location,
            site,
            at,
            offset,
            wall: None,
        }));
        for &(duplicate, ..) in &same[1..] {
            duplicates[Site::new(duplicate)] = Some(site);
        }
    }
    drop((points, located));
    // The sort is stable, so sites that are close in a triangle stay close in memory.
    starts.par_sort_by_key(|start| start.location);
    starts.dedup_by_key(|start| (start.location, start.site));
    Ok((starts, duplicates))
}

/// The offset of each of `count` sites, in the frame.
pub(super) fn inward_offsets(
    domain: &Domain,
    count: usize,
    offsets: Option<&[f64]>,
) -> Result<impl Fn(usize) -> f64, Error> {
    if let Some(offsets) = offsets.filter(|offsets| offsets.len() != count) {
        return Err(Error::Offsets { offsets: offsets.len(), sites: count });
    }
    let scale = domain.frame().scale();
    let offset = move |site: usize| offsets.map_or(0.0, |offsets| offsets[site] / scale + 0.0);
    match (0..count).find(|&site| offset(site).is_nan() || offset(site).abs() > 1e100) {
        Some(site) => Err(Error::OffsetNotFinite { site }),
        None => Ok(offset),
    }
}
