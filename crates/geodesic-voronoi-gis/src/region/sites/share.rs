//! What each region has of a site, and which region the site belongs to.

use geo_types::{Coord, Geometry};
use rayon::prelude::*;

use super::contact;
use super::flatten::Flattener;
use super::parts::Site;
use crate::region::plane::Region;
use crate::shape::vertices;
use crate::{Error, Result};

/// What one region has of one site.
pub(super) struct Share {
    /// For each part, its pieces near the domain.
    pub pieces: Vec<Vec<Geometry>>,
    /// For each part, a point of it in the domain.
    pub contacts: Vec<Option<Coord>>,
}

/// The regions that a site comes near, each with its share.
pub(super) type Near = Vec<(usize, Share)>;

impl Share {
    pub fn contact(&self) -> Option<Coord> {
        self.contacts.iter().find_map(|&at| at)
    }

    /// The pieces of the parts that meet the domain.
    pub fn inside(&self) -> Vec<Geometry> {
        let parts = self.pieces.iter().zip(&self.contacts).filter(|part| part.1.is_some());
        parts.flat_map(|part| part.0.clone()).collect()
    }
}

pub(super) fn shares(
    flattener: Flattener,
    sites: &[Site],
    row: &(dyn Fn(usize) -> String + Sync),
) -> Result<Vec<Share>> {
    let (rows, parts): (Vec<_>, Vec<_>) =
        sites.iter().flatten().map(|(k, part)| (*k, part)).unzip();
    let pieces = flattener.near(&parts, &|part, error: Error| error.within(row(rows[part])))?;
    let (region, domain) = (flattener.region, flattener.region.domain());
    let held = |pieces: &Vec<_>| pieces.iter().find_map(|piece| contact::held(domain, piece));
    let mut contacts: Vec<_> = pieces.par_iter().map(held).collect();
    if pieces.iter().zip(&contacts).any(|(pieces, at)| at.is_none() && !pieces.is_empty()) {
        let (boundary, rounding) = (region.boundary()?, region.rounding());
        let meet = |piece: &Geometry| {
            let gap = contact::gap(boundary, piece, rounding);
            gap.map(|[_, foot]| foot).or_else(|| contact::covered(boundary, piece))
        };
        let both = contacts.par_iter_mut().zip(&pieces);
        both.for_each(|(at, pieces)| *at = at.or_else(|| pieces.iter().find_map(meet)));
    }
    let mut parts = pieces.into_iter().zip(contacts);
    let share = |site: &Site| {
        let (pieces, contacts) = parts.by_ref().take(site.len()).unzip();
        Share { pieces, contacts }
    };
    Ok(sites.iter().map(share).collect())
}

/// Which of its shares a site keeps, and whether it loses something to another region by that.
pub(super) struct Home {
    pub share: usize,
    pub spans: bool,
}

/// Of several regions, the first that holds the most vertices and middles of edges.
pub(super) fn home(regions: &[Region], near: &Near) -> Option<Home> {
    let met: Vec<_> = (0..near.len()).filter(|&k| near[k].1.contact().is_some()).collect();
    if met.len() < 2 {
        return met.first().map(|&share| Home { share, spans: false });
    }
    let homes = met.into_iter().rev().map(|share| {
        let (region, Share { pieces, contacts }) = &near[share];
        let runs = pieces.iter().flatten().map(vertices);
        let with_middles = |run: Vec<Coord>| {
            let middles = run.windows(2).map(|ends| ends[0] / 2.0 + ends[1] / 2.0);
            middles.chain(run.iter().copied()).collect::<Vec<_>>()
        };
        let (held, lost): (Vec<_>, Vec<_>) =
            runs.flat_map(with_middles).partition(|&at| regions[*region].domain().contains(at));
        (held.len(), Home { share, spans: !lost.is_empty() || contacts.contains(&None) })
    });
    homes.max_by_key(|home| home.0).map(|home| home.1)
}
