//! An input of sites, which may be points, lines, polygons and groups of those.

use rayon::prelude::*;

use super::groups::gather;
use super::points::{Points, Role};
use super::{Ground, Input, Monitor};
use crate::message::listed;
use crate::region::Check;
use crate::{Crs, Result};

impl Ground {
    pub(super) fn place_sites(
        &self,
        mut input: Input,
        role: Role,
        monitor: &mut Monitor,
    ) -> Result<Points> {
        if input.group.is_none() && input.is_of_points() {
            return self.place(input, role, monitor);
        }
        let (placer, crs) = self.placer(&input, role, monitor)?;
        let in_degrees = crs.as_ref().or(self.crs()).is_some_and(Crs::is_geographic);
        let check = Check { in_degrees, repair: self.repair, spelling: monitor.spelling };
        let checked: Vec<_> = input.take_shapes().par_iter().map(|row| check.parts(row)).collect();
        let (mut parts, mut repaired) = (Vec::new(), Vec::new());
        for (row, checked) in checked.into_iter().enumerate() {
            let place = || input.place_of(row, "site");
            let (own, is_repaired) = checked.map_err(|error| input.blame(error.within(place())))?;
            repaired.extend(is_repaired.then(place));
            parts.push(own);
        }
        if !repaired.is_empty() {
            monitor.notes.warn(input.about(format_args!("repaired {}", listed(repaired))));
        }

        let (members, sites) = gather(input, parts, monitor)?;
        let input = members.input(monitor);
        let label = |site: usize| input.place_of(site, "site");
        let row = |row: usize| members.given.place_of(row, "site");
        let placer = placer.crs(crs.as_ref()).label(&label);
        let sited = placer.place_sites(&self.regions, &sites, &row, &mut monitor.notes);
        let sited = sited.map_err(|error| input.blame(error))?;
        let (placed, shapes) = sited.into_iter().map(Option::unzip).unzip();
        Ok(Points { input, placed, crs, shapes, members: Some(members) })
    }
}
