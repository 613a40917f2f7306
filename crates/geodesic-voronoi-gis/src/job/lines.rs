//! The tables of edges and contours.

use super::options::positive;
use super::{Monitor, Solution, TableOptions};
use crate::{Column, Layer, Result};

impl Solution {
    /// A row for each stretch of border: its line, `site_a`, `site_b` and `length`. It heeds
    /// `tolerance`, and `label`, which adds `label_a` and `label_b`.
    ///
    /// # Errors
    /// As for [`cells`](Self::cells), and if the sites lack the column of labels.
    pub fn edges(&self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        monitor.progress.begin("drawing the edges", None)?;
        let (mut table, mut pairs, mut lengths) = (self.ground.table(), Vec::new(), Vec::new());
        for part in &self.parts {
            table.geometries.extend(self.outgoing(part, options)?.edges()?);
            pairs.extend(part.diagram.edges().map(|edge| edge.sites().map(|site| part.rows[site])));
            lengths.extend(part.diagram.edges().map(|edge| Some(edge.length())));
        }
        let side = |side: usize| pairs.iter().map(move |pair| Some(pair[side]));
        table.columns = vec![
            Column::indices("site_a", side(0)),
            Column::indices("site_b", side(1)),
            Column::reals("length", lengths),
        ];
        if let Some(labels) = options.labels(&self.sites.input, monitor)? {
            table.columns.push(labels.pick(side(0)).named("label_a"));
            table.columns.push(labels.pick(side(1)).named("label_b"));
        }
        Ok(table)
    }

    /// A row for each multiple of `step`: the lines at that `distance`. It heeds `tolerance`.
    ///
    /// # Errors
    /// As for [`cells`](Self::cells), and if the step is not above 0.
    pub fn contours(
        &self,
        step: f64,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        monitor.progress.begin("drawing the contours", None)?;
        let (mut table, mut distances) = (self.ground.table(), Vec::new());
        for part in &self.parts {
            for (distance, lines) in self.outgoing(part, options)?.contours(contour_step(step)?)? {
                distances.push(Some(distance));
                table.geometries.push(Some(lines));
            }
        }
        table.columns.push(Column::reals("distance", distances));
        Ok(table)
    }
}

/// `step`, if contours can be that far apart.
pub fn contour_step(step: f64) -> Result<f64> {
    positive("the step between contours", step)
}
