//! Checks the sites, finds their triangles, and sets duplicates aside.

use geo_types::Coord;
use rayon::prelude::*;

use crate::domain::Location;
use crate::domain::mesh::NONE;
use crate::geometry::Point;
use crate::{Domain, Error};

/// A site in one triangle, in the frame. A site on a barrier has one start on each side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub location: Location,
    pub site: u32,
    pub at: Point,
    pub offset: f64,
}

/// The starts in the order of their triangles, and for each site the one that stands in for it,
/// or `NONE`.
pub(super) fn place(
    domain: &Domain,
    sites: &[Coord],
    offsets: Option<&[f64]>,
) -> Result<(Vec<Start>, Vec<u32>), Error> {
    if sites.is_empty() {
        return Err(Error::NoSites);
    }
    if let Some(site) = sites.iter().position(|site| !(site.x.is_finite() && site.y.is_finite())) {
        return Err(Error::SiteNotFinite { site });
    }
    if let Some(offsets) = offsets.filter(|offsets| offsets.len() != sites.len()) {
        return Err(Error::Offsets { offsets: offsets.len(), sites: sites.len() });
    }
    let frame = domain.frame();
    let offset = |site: usize| offsets.map_or(0.0, |offsets| offsets[site] / frame.scale() + 0.0);
    if let Some(site) =
        (0..sites.len()).find(|&site| offset(site).is_nan() || offset(site).abs() > 1e100)
    {
        return Err(Error::OffsetNotFinite { site });
    }
    let points: Vec<_> = sites.iter().map(|&site| frame.inward(site)).collect();
    let (mut starts, mut outside) = (Vec::with_capacity(sites.len()), Vec::new());
    for (site, locations) in domain.locate_all(&points).iter().enumerate() {
        // Adding 0 turns -0 into 0.
        let at = Point { x: points[site].x + 0.0, y: points[site].y + 0.0 };
        let start = |&location| Start { location, site: site as u32, at, offset: offset(site) };
        starts.extend(locations.iter().map(start));
        if locations.is_empty() {
            outside.push(site);
        }
    }
    if !outside.is_empty() {
        return Err(Error::SitesOutside { sites: outside });
    }
    starts.par_sort_unstable_by(|a, b| {
        (a.location.cmp(&b.location))
            .then_with(|| a.at.x.total_cmp(&b.at.x).then(a.at.y.total_cmp(&b.at.y)))
            .then_with(|| a.offset.total_cmp(&b.offset).then(a.site.cmp(&b.site)))
    });
    let mut duplicates = vec![NONE; sites.len()];
    starts.dedup_by(|later, first| {
        let same = later.location == first.location && later.at == first.at;
        if same && later.site != first.site {
            duplicates[later.site as usize] = first.site;
        }
        same
    });
    Ok((starts, duplicates))
}
