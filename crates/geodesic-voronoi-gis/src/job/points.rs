//! An input of points, with the place of each in the regions.

use geo_types::Coord;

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
}

impl Ground {
    pub(super) fn place(&self, input: Input, role: Role, monitor: &mut Monitor) -> Result<Points> {
        monitor.progress.begin("placing points", None)?;
        input.require_whole_columns()?;
        let (spelling, is_sites) = (monitor.spelling, role == Role::Sites);
        let outside =
            input.outside.unwrap_or(if is_sites { Outside::Error } else { Outside::Skip });
        if input.max_snap.is_some_and(|max| max.is_nan() || max < 0.0 || outside != Outside::Snap) {
            let (name, snap) = (spelling.name("max-snap"), spelling.option("outside", "snap"));
            return Err(Error::new(format!("{name} must be at least 0, and needs {snap}")));
        }
        let noun = if is_sites { "site" } else { "point" };
        let crs_option = match (role, spelling) {
            (Role::Sites, _) | (Role::Starts, Spelling::Flags) => "sites-crs",
            _ => "points-crs",
        };
        let unnamed = if is_sites { "the set of sites" } else { "the set of points" };
        let crs = self.system.of_other(input.name_or(unnamed), &input, monitor)?;

        let is_pairs = role == Role::Pairs;
        let label = |index: usize| input.place_of(if is_pairs { index / 2 } else { index }, noun);
        let placer = Placer::default().crs(crs.as_ref()).outside(outside).max_snap(input.max_snap);
        let placer = placer.noun(noun, crs_option).label(&label).spelling(spelling);
        let placed = placer.place(&self.regions, &input.coordinates(is_pairs), &mut monitor.notes);
        Ok(Points { placed: placed.map_err(|error| input.blame(error))?, input, crs })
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
