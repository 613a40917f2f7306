//! Brings the parts of sites into the plane of one region.

use geo_types::{Coord, Geometry, GeometryCollection, LineString, Point};
use rayon::prelude::*;

use super::along::Follower;
use super::contact::{self, Gap};
use crate::lonlat::{BLUR, Pair};
use crate::region::plane::Region;
use crate::region::valid::settle;
use crate::region::weld::weld;
use crate::region::window::Window;
use crate::shape::{Extent, each_run, edit_runs, is_finite, replace_runs, take_apart, vertices};
use crate::{Crs, Error, Result, Transform};

/// A transformed site lies on a wall if it is within this share of the domain's diagonal. That is
/// how well edges keep their course.
const TRANSFORMED: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Flattener<'a> {
    pub region: &'a Region,
    /// The sites' system, if it is not the region's.
    pub own: Option<&'a Crs>,
    pub transform: &'a Transform,
}

impl Flattener<'_> {
    /// For each part, what it has near the domain. Of points, only those in the domain stay.
    /// `blame` names the part of an error.
    pub fn near(
        self,
        parts: &[&Geometry],
        blame: &(dyn Fn(usize, Error) -> Error + Sync),
    ) -> Result<Vec<Vec<Geometry>>> {
        let mut pieces = if self.own.is_some() || self.region.chart.is_some() {
            self.projected(parts, blame)?
        } else {
            let window = self.region.extent().padded(1.0 / 8.0);
            let is_near = |part: &&Geometry| Extent::around([*part]).meets(window);
            parts
                .iter()
                .map(|&part| Some(part).filter(is_near).into_iter().cloned().collect())
                .collect()
        };
        pieces.par_iter_mut().zip(parts).for_each(|(pieces, part)| {
            if let Geometry::Point(point) = part {
                let at = self.transform.point(point.0).and_then(|at| self.region.admit(at));
                *pieces = Vec::from_iter(at.map(|at| Point(at).into()));
            }
        });
        Ok(pieces)
    }

    /// A part that has nothing near the domain. It can only be snapped, and then touches the domain
    /// with its outline, so that will do; and a far polygon need not be valid in this plane.
    pub fn far(self, part: &Geometry) -> Vec<Geometry> {
        if self.own.is_none() && self.region.chart.is_none() {
            return vec![part.clone()];
        }
        let project = |&at: &Coord| Some(self.region.project(self.transform.point(at)?));
        let mut pieces = Vec::new();
        each_run(part, &mut |run| {
            let run: Vec<_> = run.iter().filter_map(project).filter(|&at| is_finite(at)).collect();
            pieces.extend(match run[..] {
                [] => None,
                [at] => Some(Point(at).into()),
                _ => Some(LineString(run).into()),
            });
        });
        pieces
    }

    /// Closes the gap. A door that was parallel to a wall in its own coordinates then lies along it.
    pub fn snapped(self, mut site: Geometry, [from, to]: Gap) -> Geometry {
        let shift = |at: Coord| if at == from { to } else { at + (to - from) };
        edit_runs(&mut site, &mut |run| run.iter_mut().for_each(|at| *at = shift(*at)));
        if self.own.is_some() || self.region.chart.is_some() {
            let follower = self.follower(self.blur().max(3.0 * self.region.bend()));
            edit_runs(&mut site, &mut |run| {
                *run = follower.follow(&Vec::from_iter(run.iter().map(|&at| self.region.pair(at))));
            });
        }
        let mut pieces = settled(site);
        // Rounding must not leave it outside again.
        if pieces.iter().all(|piece| contact::held(self.region.domain(), piece).is_none()) {
            pieces.push(Point(to).into());
        }
        collection(pieces)
    }

    fn projected(
        self,
        parts: &[&Geometry],
        blame: &(dyn Fn(usize, Error) -> Error + Sync),
    ) -> Result<Vec<Vec<Geometry>>> {
        let (region, follower) = (self.region, self.follower(self.blur()));
        let extent = region.chart.as_ref().map_or(region.extent(), |chart| chart.extent);
        let window = Window::around(extent, [self.own, region.crs()])?;
        let mut cut: Vec<_> = parts.par_iter().map(|part| collection(window.cut(part))).collect();
        if let Some(carrier) = &window.carrier {
            // Neighbours must divide the edge that they share alike.
            weld(&mut [], &mut cut);
            for (index, part) in cut.iter_mut().enumerate() {
                // A door is straight where its wall is, whatever system it was saved in.
                let carried = carrier.carry(part, &|edge| follower.is_on_walls(edge));
                carried.map_err(|error| blame(index, error))?;
            }
        }
        let runs = region.chart.as_ref().map_or_else(|| unprojected(&cut), |c| c.paired(&cut));
        let runs: Vec<_> = runs.par_iter().map(|run| follower.follow(run)).collect();
        replace_runs(&mut cut, runs);
        Ok(cut.into_par_iter().map(settled).collect())
    }

    fn blur(self) -> f64 {
        if self.own.is_some() { (TRANSFORMED * self.region.diagonal()).max(BLUR) } else { BLUR }
    }

    fn follower(&self, blur: f64) -> Follower<'_> {
        Follower { region: self.region, walls: self.region.walls(), blur }
    }
}

pub(super) fn collection(pieces: Vec<Geometry>) -> Geometry {
    Geometry::GeometryCollection(GeometryCollection(pieces))
}

fn unprojected(parts: &[Geometry]) -> Vec<Vec<Pair>> {
    let mut runs = Vec::new();
    for part in parts {
        each_run(part, &mut |run| runs.push(run.iter().map(|&at| (at, at)).collect()));
    }
    runs
}

/// The valid pieces of a collection. A polygon that has shrunk to nothing is a point.
fn settled(mut pieces: Geometry) -> Vec<Geometry> {
    let first = vertices(&pieces).first().map(|&at| Point(at).into());
    settle(&mut pieces);
    Some(take_apart(&pieces)).filter(|left| !left.is_empty()).unwrap_or(Vec::from_iter(first))
}
