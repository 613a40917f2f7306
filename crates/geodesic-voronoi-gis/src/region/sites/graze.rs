//! Lines that run along the boundary, but partly a hair outside it.
//!
//! A door in a slanted wall does so once its coordinates are rounded. Cutting off what is outside
//! would leave any part of it, or one point.

use geo_types::{Coord, Geometry, Line, LineString};
use rayon::prelude::*;

use super::Sited;
use super::along::Follower;
use super::contact;
use crate::message::{listed, rounded};
use crate::region::place::{Outside, Placer};
use crate::region::plane::Region;
use crate::region::sides::nearest_on;
use crate::shape::length;
use crate::{Crs, Notes, Result};

/// A line grazes the boundary if it keeps within this share of its own length,
const OF_LINE: f64 = 1e-2;
/// and this share of the domain's diagonal.
const OF_DOMAIN: f64 = 1e-3;
/// About this many edges of a line are asked whether they are outside.
const ASKED: usize = 64;

impl Placer<'_> {
    /// Lays such lines on the boundary if sites may be snapped, and warns of the rest.
    pub(super) fn lay_grazing(
        &self,
        regions: &[Region],
        sited: &mut Sited,
        notes: &mut Notes,
    ) -> Result<()> {
        let is_snapping = self.outside == Outside::Snap;
        let gaps = sited.par_iter_mut().map(|site| {
            let Some((placed, shape)) = site else { return Ok([None; 2]) };
            let region = &regions[placed.region];
            let parts = match shape {
                Geometry::GeometryCollection(all) => &mut all.0[..],
                one => std::slice::from_mut(one),
            };
            let (shift, mut laid, mut left) = (placed.snap_distance, None, None);
            for part in parts {
                let Geometry::LineString(line) = part else { continue };
                let Some(gap) = grazing(region, line)? else { continue };
                let lying = is_snapping.then(|| lay(region, line, gap)).transpose()?;
                let is_allowed =
                    |&(_, moved): &_| self.max_snap.is_none_or(|most| shift + moved <= most);
                let Some((lying, gap)) = lying.filter(is_allowed) else {
                    left = Some(gap.max(left.unwrap_or(0.0)));
                    continue;
                };
                *line = lying;
                left = grazing(region, line)?.into_iter().chain(left).reduce(f64::max);
                laid = Some(gap.max(laid.unwrap_or(0.0)));
                placed.at = contact::held(region.domain(), part).unwrap_or(placed.at);
            }
            placed.snap_distance += laid.unwrap_or(0.0);
            Ok([laid, left])
        });
        let gaps: Vec<_> = gaps.collect::<Result<_>>()?;

        let is_geographic = regions.first().and_then(Region::crs).is_some_and(Crs::is_geographic);
        let unit = if is_geographic { " m" } else { "" };
        let [laid, left] = [0, 1].map(|k| {
            let each = gaps.iter().enumerate().filter_map(|(site, gaps)| {
                let gap = rounded(gaps[k]?);
                Some(format!("{} by {gap}{unit}", self.name(site)))
            });
            Some(listed(each)).filter(|list| !list.is_empty())
        });
        if let Some(laid) = laid {
            notes.note(format_args!("laid lines on the boundary, from which they strayed: {laid}"));
        }
        if let Some(left) = left {
            let advice = match is_snapping {
                true => "draw them on it, or across it".to_owned(),
                false => {
                    format!("to lay them on it, pass {}", self.spelling.option("outside", "snap"))
                }
            };
            notes.warn(format_args!(
                "lines run along the boundary but stray from it, and count only where they are \
                 inside: {left}; {advice}"
            ));
        }
        Ok(())
    }
}

/// A line that strays by `gap`, laid on the boundary, and how far that has moved it.
fn lay(region: &Region, line: &LineString, gap: f64) -> Result<(LineString, f64)> {
    let run = Vec::from_iter(line.0.iter().map(|&at| region.pair(at)));
    // A vertex that has slid along a wall is farther from its corner than from the wall.
    let follower = Follower { region, walls: region.boundary()?, blur: 2.0 * gap };
    // Each edge is measured against itself, since a line may double back.
    let moves = line.lines().zip(run.windows(2)).flat_map(|(edge, ends)| {
        let moved = move |at: Coord| length(nearest_on([edge.start, edge.end], at) - at);
        follower.follow(ends).into_iter().map(moved)
    });
    Ok((LineString(follower.follow(&run)), moves.fold(gap, f64::max)))
}

/// How far a line strays from the boundary, if it grazes it.
fn grazing(region: &Region, line: &LineString) -> Result<Option<f64>> {
    let size: f64 = line.lines().map(|edge| length(edge.delta())).sum();
    let (reach, domain) = ((OF_LINE * size).min(OF_DOMAIN * region.diagonal()), region.domain());
    // Not its very ends, since a door may be a hair longer than its wall.
    let probes = |edge: Line| [0.01, 0.99].map(|share| edge.start + edge.delta() * share);
    let asked = line.lines().step_by(1 + line.0.len() / ASKED).flat_map(probes);
    let outside = asked.filter(|&at| !domain.contains(at));
    let farthest = outside.map(|at| length(domain.closest_point(at) - at)).fold(0.0, f64::max);
    if farthest <= region.rounding() || farthest > reach {
        return Ok(None);
    }
    let boundary = region.boundary()?;
    let gap = |at: Coord| {
        let gaps = boundary.near([at; 2], reach).map(|side| length(nearest_on(side, at) - at));
        gaps.reduce(f64::min).filter(|&gap| gap <= reach)
    };
    let mut all =
        line.0.iter().copied().chain(line.lines().map(|edge| edge.start + edge.delta() / 2.0));
    Ok(all.try_fold(farthest, |widest, at| Some(widest.max(gap(at)?))))
}
