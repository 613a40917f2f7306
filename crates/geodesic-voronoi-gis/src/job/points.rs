//! An input of points or sites, with the place of each in the regions.

use geo_types::{Coord, Geometry};

use super::groups::Members;
use super::{Ground, Input, Monitor};
use crate::message::Spelling;
use crate::region::{Placed, Placer};
use crate::{Column, Crs, Error, Outside, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Sites,
    /// The rows of a matrix.
    Starts,
    Queries,
    /// Two points to a feature.
    Pairs,
}

#[derive(Debug)]
pub(super) struct Points {
    pub input: Input,
    pub placed: Vec<Option<Placed>>,
    /// The system that they are in, if it is not the domain's.
    pub crs: Option<Crs>,
    /// For each site its shape in the plane. It is empty if each row is one point.
    pub shapes: Vec<Option<Geometry>>,
    /// The rows of each site, unless each row is one point.
    pub members: Option<Members>,
}

impl Role {
    fn noun(self) -> &'static str {
        if self == Self::Sites { "site" } else { "point" }
    }
}

impl Ground {
    pub(super) fn place(&self, input: Input, role: Role, monitor: &mut Monitor) -> Result<Points> {
        if input.group.is_some() {
            return Err(input.blame(Error::new("only sites can be grouped; leave out the group")));
        }
        let (placer, crs) = self.placer(&input, role, monitor)?;
        let (is_pairs, noun) = (role == Role::Pairs, role.noun());
        let label = |index: usize| input.place_of(if is_pairs { index / 2 } else { index }, noun);
        let placer = placer.crs(crs.as_ref()).label(&label);
        let placed = placer.place(&self.regions, &input.coordinates(is_pairs), &mut monitor.notes);
        let placed = placed.map_err(|error| input.blame(error))?;
        Ok(Points { placed, input, crs, shapes: Vec::new(), members: None })
    }

    /// What places an input as it asks, and its system if that is not the domain's.
    pub(super) fn placer(
        &self,
        input: &Input,
        role: Role,
        monitor: &mut Monitor,
    ) -> Result<(Placer<'static>, Option<Crs>)> {
        monitor.progress.begin("placing points", None)?;
        input.require_whole_columns()?;
        let (spelling, is_sites) = (monitor.spelling, role == Role::Sites);
        let outside =
            input.outside.unwrap_or(if is_sites { Outside::Error } else { Outside::Skip });
        if input.max_snap.is_some_and(|max| max.is_nan() || max < 0.0 || outside != Outside::Snap) {
            let (name, snap) = (spelling.name("max-snap"), spelling.option("outside", "snap"));
            return Err(Error::new(format!("{name} must be at least 0, and needs {snap}")));
        }
        let crs_option = match (role, spelling) {
            (Role::Sites, _) | (Role::Starts, Spelling::Flags) => "sites-crs",
            _ => "points-crs",
        };
        let unnamed = if is_sites { "the set of sites" } else { "the set of points" };
        let crs = self.system.of_other(input.name_or(unnamed), input, monitor)?;
        let placer = Placer::default().outside(outside).max_snap(input.max_snap);
        Ok((placer.noun(role.noun(), crs_option).spelling(spelling), crs))
    }

    /// The columns that tell how some of `points` were placed: `domain` where features are kept
    /// apart, and `snap_distance` where points may be snapped. `name` completes their names.
    pub(super) fn placement(
        &self,
        points: &Points,
        indices: impl Iterator<Item = Option<usize>> + Clone,
        name: impl Fn(&str) -> String,
    ) -> Vec<Column> {
        let placed = indices.map(|index| points.placed[index?]);
        let domain = self.features(placed.clone().map(|at| Some(at?.region)), &name("domain"));
        let snaps = points.input.outside == Some(Outside::Snap);
        let moves = placed.map(|placed| Some(placed?.snap_distance));
        domain
            .into_iter()
            .chain(snaps.then(|| Column::reals(&name("snap_distance"), moves)))
            .collect()
    }
}

impl Points {
    /// The indices and places of the points in each region.
    pub fn by_region(&self, regions: usize) -> Vec<(Vec<usize>, Vec<Coord>)> {
        let mut groups = vec![(Vec::new(), Vec::new()); regions];
        for (index, placed) in self.placed.iter().enumerate() {
            if let Some(placed) = placed {
                groups[placed.region].0.push(index);
                groups[placed.region].1.push(placed.at);
            }
        }
        groups
    }

    pub fn inside(&self) -> usize {
        self.placed.iter().flatten().count()
    }
}

/// Warns once of the answers that are missing although their points are in the domain.
pub(super) fn warn_of_unreachable(count: usize, all: usize, what: &str, monitor: &mut Monitor) {
    if count > 0 {
        monitor.notes.warn(format_args!("{count} of {all} {what}; their values are left empty"));
    }
}

pub(super) const NO_PATH: &str = "pairs have no path between them";
