//! Which rows make which site. A multipoint is a site for each point, and a group is one in all.

use std::collections::HashMap;

use geo_types::Geometry;

use super::{Input, Monitor};
use crate::message::listed;
use crate::region::Site;
use crate::{Result, Value};

/// The rows behind each site.
#[derive(Debug)]
pub(super) struct Members {
    /// The input as it came, without its geometry.
    pub given: Input,
    pub count: usize,
    /// For each site its rows, ascending. There is at least one.
    pub rows: Vec<Vec<usize>>,
}

/// Makes sites of the `parts` of each row, in the order of their first rows.
pub(super) fn gather(
    given: Input,
    parts: Vec<Vec<Geometry>>,
    monitor: &mut Monitor,
) -> Result<(Members, Vec<Site>)> {
    let option = monitor.spelling.name("group");
    let column = given.group.as_ref().map(|name| given.column(name, &option)).transpose()?;
    let (mut rows, mut sites): (Vec<Vec<usize>>, Vec<Site>) = Default::default();
    let (count, mut known, mut alone) = (parts.len(), HashMap::new(), Vec::new());
    for (row, parts) in parts.into_iter().enumerate() {
        let is_multipoint =
            parts.len() > 1 && parts.iter().all(|p| matches!(p, Geometry::Point(_)));
        let parts = parts.into_iter().map(|part| (row, part));
        let value = column.map(|column| column.values[row].text()).filter(|text| !text.is_empty());
        alone.extend((column.is_some() && value.is_none()).then_some(row));
        if value.is_none() && is_multipoint {
            sites.extend(parts.map(|part| vec![part]));
            rows.resize(sites.len(), vec![row]);
            continue;
        }
        let site = value.map_or(sites.len(), |value| *known.entry(value).or_insert(sites.len()));
        if site == sites.len() {
            sites.push(Vec::new());
            rows.push(Vec::new());
        }
        sites[site].extend(parts);
        rows[site].push(row);
    }
    if let Some(column) = column.filter(|_| !alone.is_empty()) {
        let alone = listed(alone.into_iter().map(|row| given.place_of(row, "site")));
        let text =
            format!("rows with no {:?} are in no group, and stay apart: {alone}", column.name);
        monitor.notes.warn(given.about(text));
    }
    Ok((Members { given, count, rows }, sites))
}

impl Members {
    /// The input with a row for each site, which is its first.
    pub fn input(&self, monitor: &mut Monitor) -> Input {
        let differs = |values: &[Value]| {
            self.rows.iter().any(|rows| rows.iter().any(|&row| values[row] != values[rows[0]]))
        };
        let mixed = self.given.layer.columns.iter().filter(|column| differs(&column.values));
        let mixed: Vec<_> = mixed.map(|column| format!("{:?}", column.name)).collect();
        if !mixed.is_empty() {
            let text = format!("a group has the values of its first row in {}", listed(mixed));
            monitor.notes.note(self.given.about(text));
        }
        self.given.pick(self.rows.iter().map(|rows| rows[0]).collect())
    }
}
