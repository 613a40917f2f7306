//! Gathers features that each bring their own attribute names.

use std::collections::HashMap;

use geo_types::Geometry;

use super::limits::{self, Budget};
use crate::{Column, Layer, Result, Value};

#[derive(Default)]
pub(super) struct Sparse {
    pub layer: Layer,
    columns: HashMap<String, usize>,
}

impl Sparse {
    pub fn push(
        &mut self,
        geometry: Option<Geometry>,
        attributes: Vec<(String, Value)>,
        budget: &mut Budget,
    ) -> Result<()> {
        let (row, columns) = (self.layer.geometries.len(), &mut self.layer.columns);
        budget.points(usize::from(geometry.is_none()))?;
        budget.values(columns.len())?;
        columns.iter_mut().for_each(|column| column.values.push(Value::Null));
        for (name, value) in attributes {
            let index = *self.columns.entry(name.clone()).or_insert(columns.len());
            if index == columns.len() {
                limits::columns(index + 1)?;
                budget.values(row + 1)?;
                columns.push(Column::new(name, vec![Value::Null; row + 1]));
            }
            columns[index].values[row] = value;
        }
        self.layer.geometries.push(geometry);
        Ok(())
    }
}
