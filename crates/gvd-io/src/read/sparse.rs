//! Gathers features that each bring their own attribute names.

use std::collections::HashMap;

use geo_types::Geometry;

use super::limits::{self, Budget};
use crate::{Column, Layer, Result, Value};

/// Holds only the values that are given, until the size of the whole table is known.
#[derive(Default)]
pub(super) struct Sparse {
    pub layer: Layer,
    /// The columns of each name: several, if one feature gives a name more than once.
    by_name: HashMap<String, Vec<usize>>,
    /// For each column its values, with their rows.
    given: Vec<Vec<(usize, Value)>>,
}

impl Sparse {
    pub fn push(
        &mut self,
        geometry: Option<Geometry>,
        attributes: Vec<(String, Value)>,
        budget: &mut Budget,
    ) -> Result<()> {
        let row = self.layer.geometries.len();
        budget.points(usize::from(geometry.is_none()))?;
        budget.features(1)?;
        for (name, value) in attributes {
            let namesakes = self.by_name.entry(name.clone()).or_default();
            let is_full = |&column: &usize| self.given[column].last().is_some_and(|v| v.0 == row);
            let position = namesakes.partition_point(is_full);
            if position == namesakes.len() {
                limits::columns(self.given.len() + 1)?;
                namesakes.push(self.given.len());
                self.given.push(Vec::new());
                self.layer.columns.push(Column::new(name, []));
            }
            budget.hold(size_of::<(usize, Value)>())?;
            budget.content(&value)?;
            self.given[namesakes[position]].push((row, value));
        }
        self.layer.geometries.push(geometry);
        limits::table(row + 1, self.given.len())
    }

    pub fn finish(mut self, budget: &mut Budget) -> Result<Layer> {
        let rows = self.layer.geometries.len();
        let given: usize = self.given.iter().map(Vec::len).sum();
        budget.values(rows * self.given.len() - given)?;
        for (column, given) in self.layer.columns.iter_mut().zip(self.given) {
            column.values = vec![Value::Null; rows];
            given.into_iter().for_each(|(row, value)| column.values[row] = value);
        }
        Ok(self.layer)
    }
}
