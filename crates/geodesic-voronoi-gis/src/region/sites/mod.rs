//! Lines, polygons and groups as sites: finds the region of each, and its shape in that plane.

mod along;
mod contact;
mod flatten;
mod graze;
mod parts;
mod share;

use geo_types::{Coord, Geometry};
pub(crate) use parts::{Check, Site};
use rayon::prelude::*;

use super::place::{Placed, Placer};
use super::plane::Region;
use crate::message::listed;
use crate::shape::vertices;
use crate::{Notes, Result};
use contact::{Gap, width};
use flatten::{Flattener, collection};
use share::{Home, Near, Share, home, shares};

/// For each site, its place and its shape in the plane there, or `None` if it is skipped.
pub(crate) type Sited = Vec<Option<(Placed, Geometry)>>;

impl Placer<'_> {
    /// Places sites as [`place`](Self::place) does points. One is outside if none of its parts
    /// meets a domain. `row` names a row in messages.
    pub(crate) fn place_sites(
        &self,
        regions: &[Region],
        sites: &[Site],
        row: &(dyn Fn(usize) -> String + Sync),
        notes: &mut Notes,
    ) -> Result<Sited> {
        let start = |site: &Site| site.first().and_then(|part| vertices(&part.1).first().copied());
        let nowhere = Coord { x: f64::NAN, y: f64::NAN };
        let starts: Vec<_> = sites.iter().map(|site| start(site).unwrap_or(nowhere)).collect();
        let transform = &self.transform(regions, &starts, notes)?;
        let flattener = |k: usize| Flattener { region: &regions[k], own: self.crs, transform };

        let mut near: Vec<Near> = sites.iter().map(|_| Vec::new()).collect();
        for region in 0..regions.len() {
            for (near, share) in near.iter_mut().zip(shares(flattener(region), sites, row)?) {
                near.extend(share.pieces.iter().any(|p| !p.is_empty()).then_some((region, share)));
            }
        }
        let homes: Vec<_> = near.par_iter().map(|near| home(regions, near)).collect();
        self.warn_of_losses(sites, (&near, &homes), row, notes);
        let placed = |(near, home): (&Near, &Option<Home>)| {
            let (region, share) = &near[home.as_ref()?.share];
            Some(Placed { region: *region, at: share.contact()?, snap_distance: 0.0 })
        };
        let placed: Vec<_> = near.iter().zip(&homes).map(placed).collect();

        let has_gap = |index: usize| homes[index].is_none() && !sites[index].is_empty();
        if (0..sites.len()).any(has_gap) {
            regions.iter().try_for_each(|region| region.boundary().map(drop))?;
        }
        let approach = |index: usize| {
            let gaps = (0..regions.len()).filter_map(|region| {
                let share = near[index].iter().find(|near| near.0 == region).map(|near| &near.1);
                let (pieces, gap) = approach(flattener(region), &sites[index], share)?;
                let snap_distance = regions[region].distance(gap);
                Some((Placed { region, at: gap[1], snap_distance }, pieces, gap))
            });
            let gaps = gaps.filter(|gap| gap.0.snap_distance.is_finite());
            gaps.min_by(|a, b| a.0.snap_distance.total_cmp(&b.0.snap_distance))
        };
        let foot = |index| approach(index).map(|found| found.0);
        let placed = self.decide(regions, (&starts, transform), placed, &foot, notes)?;
        let shape = |(index, placed): (usize, Option<Placed>)| {
            let placed = placed?;
            if let Some(home) = &homes[index] {
                return Some((placed, simplest(near[index][home.share].1.inside())));
            }
            let (_, pieces, gap) = approach(index)?;
            Some((placed, flattener(placed.region).snapped(collection(pieces), gap)))
        };
        let mut sited = placed.into_par_iter().enumerate().map(shape).collect();
        self.lay_grazing(regions, &mut sited, notes)?;
        Ok(sited)
    }

    /// Tells of rows that add nothing to their groups, and of sites that span features.
    fn warn_of_losses(
        &self,
        sites: &[Site],
        (near, homes): (&[Near], &[Option<Home>]),
        row: &dyn Fn(usize) -> String,
        notes: &mut Notes,
    ) {
        let (mut idle, mut spanning) = (Vec::new(), Vec::new());
        for (index, home) in homes.iter().enumerate() {
            let Some(home) = home else { continue };
            let contacts = &near[index][home.share].1.contacts;
            let parts: Vec<_> = sites[index].iter().map(|part| part.0).zip(contacts).collect();
            let rows = parts.chunk_by(|a, b| a.0 == b.0);
            idle.extend(rows.filter(|row| row.iter().all(|p| p.1.is_none())).map(|row| row[0].0));
            spanning.extend(home.spans.then_some(index));
        }
        if !idle.is_empty() {
            let rows = listed(idle.into_iter().map(row));
            notes.warn(format_args!("outside the domain, and cut off from their groups: {rows}"));
        }
        if !spanning.is_empty() {
            notes.warn(format_args!(
                "a site counts only in the feature that holds most of it, and these reach others \
                 too: {}; to count them in each, cut them at the borders",
                listed(spanning.into_iter().map(|index| self.name(index)))
            ));
        }
    }
}

/// The pieces of a site that is outside, and its smallest gap to the domain.
fn approach(
    flattener: Flattener,
    site: &Site,
    share: Option<&Share>,
) -> Option<(Vec<Geometry>, Gap)> {
    let pieces = site.iter().enumerate().flat_map(|(index, (_, part))| {
        let near = share.map(|share| &share.pieces[index]).filter(|near| !near.is_empty());
        near.cloned().unwrap_or_else(|| flattener.far(part))
    });
    let (pieces, region): (Vec<_>, _) = (pieces.collect(), flattener.region);
    let of_vertices = pieces.iter().filter_map(|p| contact::gap_of_vertices(region.domain(), p));
    let (first, boundary) = (contact::narrowest(of_vertices)?, region.boundary().ok()?);
    let of_edges = pieces.iter().filter_map(|piece| contact::gap(boundary, piece, width(first)));
    // Only the chord of a far edge can meet the domain, and its course does not.
    let of_edges = of_edges.filter(|&gap| width(gap) > region.rounding());
    let gap = contact::narrowest([first].into_iter().chain(of_edges))?;
    Some((pieces, gap))
}

fn simplest(mut pieces: Vec<Geometry>) -> Geometry {
    if pieces.len() == 1 { pieces.remove(0) } else { collection(pieces) }
}
