//! The offset of each site, from one for each row.

use super::Monitor;
use super::options::Offsets;
use super::points::Points;
use crate::{Error, Result};

/// That of a skipped site may be anything.
pub(super) fn of_sites(offsets: &Offsets, sites: &Points, monitor: &Monitor) -> Result<Vec<f64>> {
    let members = sites.members.as_ref();
    let (input, count) =
        members.map_or((&sites.input, sites.placed.len()), |m| (&m.given, m.count));
    let blame =
        |row, fault: String| input.blame(Error::new(fault).within(input.place_of(row, "site")));
    let of_row: &dyn Fn(usize) -> Result<f64> = match offsets {
        Offsets::Given(given) if given.len() == count => &|row| Ok(given[row]),
        Offsets::Given(given) => {
            let (offsets, sites) = (given.len(), count);
            return Err(geodesic_voronoi::Error::Offsets { offsets, sites }.into());
        }
        Offsets::Column(name) => {
            let column = input.column(name, &monitor.spelling.name("offset"))?;
            &move |row| {
                let (name, value) = (&column.name, &column.values[row]);
                value.number().ok_or_else(|| {
                    let fault = format!("{name:?} is \"{:.40}\", not a number", value.text());
                    blame(row, fault + "; give a distance, or 0 for none")
                })
            }
        }
    };
    let of_site = |site: usize| {
        if sites.placed[site].is_none() {
            return Ok(0.0);
        }
        let alone = [site];
        let rows = members.map_or(&alone[..], |members| &members.rows[site]);
        let first = of_row(rows[0])?;
        for &row in &rows[1..] {
            let (own, other) = (of_row(row)?, input.place_of(rows[0], "site"));
            if own != first {
                let fault = format!("its offset is {own}, but {other} of its group has {first}");
                return Err(blame(row, fault + "; give a group one offset"));
            }
        }
        Ok(first)
    };
    (0..sites.placed.len()).map(of_site).collect()
}
