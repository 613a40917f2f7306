//! The tables of edges, contours and longest walks.

use super::cells::with_attributes;
use super::{Levels, Monitor, Solution, TableOptions};
use crate::shape::length;
use crate::{Column, Layer, Result, Value};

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
            let edges: Vec<_> = part.diagram.edges().collect();
            table.geometries.extend(self.outgoing(part, options)?.edges(&edges)?);
            pairs.extend(edges.iter().map(|edge| edge.sites().map(|site| part.rows[site])));
            lengths.extend(edges.iter().map(|edge| Some(edge.length())));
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

    /// A row for each of the `levels` that occurs: the lines at that `distance`. A number is taken
    /// for a step. It heeds `tolerance` and `max_distance`.
    ///
    /// # Errors
    /// As for [`bands`](Self::bands).
    pub fn contours(
        &self,
        levels: impl Into<Levels>,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        monitor.progress.begin("drawing the contours", None)?;
        let levels = self.contour_levels(&levels.into(), options)?;
        let (mut table, mut rows) = (self.ground.table(), Vec::new());
        for part in &self.parts {
            for (distance, lines) in self.outgoing(part, options)?.contours(&levels)? {
                rows.push((Some(distance), Some(part.region)));
                table.geometries.push(Some(lines));
            }
        }
        table.columns.push(Column::reals("distance", rows.iter().map(|row| row.0)));
        table.columns.extend(self.ground.features(rows.iter().map(|row| row.1), "domain"));
        Ok(table)
    }

    /// The distances that have a contour.
    #[doc(hidden)]
    pub fn contour_levels(&self, levels: &Levels, options: &TableOptions) -> Result<Vec<f64>> {
        levels.lines(self.distance_range(), options.limit()?)
    }

    /// A row for each site: the route to it from the farthest point of its cell, `site`, the
    /// route's `length`, its `distance`, which has the site's offset in it, and the site's
    /// attributes. With `max_distance`, `over_limit` tells whether the distance is beyond that.
    ///
    /// ```
    /// use geo_types::Rect;
    /// use geodesic_voronoi_gis::{Input, Job, Monitor};
    ///
    /// let monitor = &mut Monitor::default();
    /// let room = Job::new(Input::shapes([Rect::new((0.0, 0.0), (4.0, 3.0))])).prepare(&[], monitor)?;
    /// let solution = room.voronoi(Input::points([(0.0, 0.0)]), &Default::default(), monitor)?;
    /// let walks = solution.longest_walks(&Default::default(), monitor)?;
    /// assert_eq!(walks.column("length").unwrap().values[0].number(), Some(5.0));
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn longest_walks(&self, options: &TableOptions, monitor: &mut Monitor) -> Result<Layer> {
        monitor.progress.begin("finding the longest walks", None)?;
        let walks = self.of_cells(|part, cell| {
            let walk = part.diagram.longest_walk(cell.site())?;
            let length = walk.lines().map(|leg| length(leg.delta())).sum::<f64>();
            Some(((length, cell.farthest()?.1), self.ground.regions[part.region].restore(walk)))
        });
        let (measures, geometries): (Vec<_>, Vec<_>) =
            walks.into_iter().map(|walk| walk.flatten().unzip()).unzip();
        let mut table = Layer { geometries, ..self.ground.table() };
        let sites = (0..measures.len()).map(Some);
        let distances = measures.iter().map(|&measures| Some(measures?.1));
        table.columns = vec![
            Column::indices("site", sites.clone()),
            Column::reals("length", measures.iter().map(|&measures| Some(measures?.0))),
            Column::reals("distance", distances.clone()),
        ];
        if let Some(limit) = options.limit()? {
            let is_over =
                |far: Option<f64>| far.map_or(Value::Null, |far| Value::Bool(far > limit));
            table.columns.push(Column::new("over_limit", distances.map(is_over)));
        }
        table.columns.extend(self.ground.placement(&self.sites, sites, str::to_owned));
        Ok(with_attributes(table, self.sites.input.layer.columns.clone(), monitor))
    }
}
