//! The distance from every point to every other.

use geo_types::Geometry;
use geodesic_voronoi::Options;
use rayon::prelude::*;

use super::points::{NO_PATH, Points, Role, warn_of_unreachable};
use super::{Ground, Input, Monitor, TableOptions};
use crate::{Column, Error, ErrorKind, Layer, Result};

/// In millions of distances, which take some 4 GB in either form.
const MOST_IN_A_TABLE: usize = 50;
const MOST_AS_NUMBERS: usize = 500;

impl Ground {
    /// A row for each pair, with `from`, `to` and `distance`; or with `wide`, a row for each start
    /// and a column for each end. Points go by their index, or by `label`. Without `ends`, the
    /// starts are the ends too and the distances are exactly symmetric. `ends` may be all
    /// that sites may: lines, polygons and groups too.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use geodesic_voronoi_gis::{Input, Job, Monitor, TableOptions};
    ///
    /// let monitor = &mut Monitor::default();
    /// let job = Job::new(Input::shapes([wkt!(POLYGON((0. 0., 8. 0., 8. 4., 0. 4.)))]));
    /// let wall = Input::shapes([wkt!(LINESTRING(4. 0., 4. 3.))]);
    /// let ground = job.barriers(wall).prepare(&[], monitor)?;
    /// let corners = Input::points([(0.0, 0.0), (8.0, 0.0)]);
    /// let table = ground.matrix(corners, None, &TableOptions::default().wide(true), monitor)?;
    /// assert_eq!(table.column("1").unwrap().values[0].number(), Some(10.0));
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`distances`](Self::distances), and past 50 million distances.
    pub fn matrix(
        &self,
        starts: Input,
        ends: Option<Input>,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        let (from, ends) = self.place_sides(starts, ends, MOST_IN_A_TABLE, monitor)?;
        let to = ends.as_ref().unwrap_or(&from);
        let labels = |points: &Points| -> Result<_> {
            let indices = || Column::indices("", (0..points.placed.len()).map(Some));
            Ok(options.labels(&points.input, monitor)?.map_or_else(indices, Column::clone))
        };
        let (rows, columns) = (labels(&from)?, labels(to)?);
        let values = self.all_distances(&from, ends.as_ref(), monitor)?;
        let (height, width) = (from.placed.len(), to.placed.len());

        let mut table = Layer::new("", None);
        if options.wide {
            table.columns.push(rows.named("from"));
            let column = |end: usize| {
                let distances = (0..height).map(|start| Some(values[start * width + end]));
                Column::reals(&columns.values[end].text(), distances)
            };
            table.adopt((0..width).map(column).collect(), 1, &mut monitor.notes);
        } else {
            let starts = (0..values.len()).map(|k| Some(k / width));
            let ends = (0..values.len()).map(|k| Some(k % width));
            table.columns = vec![
                rows.pick(starts.clone()).named("from"),
                columns.pick(ends.clone()).named("to"),
                Column::reals("distance", values.iter().copied().map(Some)),
            ];
            table.columns.extend(self.placement(&from, starts, |name| format!("from_{name}")));
            table.columns.extend(self.placement(to, ends, |name| format!("to_{name}")));
        }
        Ok(table)
    }

    /// The distances of [`matrix`](Self::matrix) alone, row by row, with NaN for none, and
    /// the length of a row.
    #[doc(hidden)]
    pub fn matrix_values(
        &self,
        starts: Input,
        ends: Option<Input>,
        monitor: &mut Monitor,
    ) -> Result<(Vec<f64>, usize)> {
        let (from, to) = self.place_sides(starts, ends, MOST_AS_NUMBERS, monitor)?;
        Ok((self.all_distances(&from, to.as_ref(), monitor)?, to.unwrap_or(from).placed.len()))
    }

    fn place_sides(
        &self,
        starts: Input,
        ends: Option<Input>,
        millions: usize,
        monitor: &mut Monitor,
    ) -> Result<(Points, Option<Points>)> {
        let (height, width) = (starts.len(), ends.as_ref().unwrap_or(&starts).len());
        if height.saturating_mul(width) > millions * 1_000_000 {
            let fault = format!(
                "{height} by {width} distances are past the limit of {millions} million; \
                 ask for the matrix in parts, or use nearest"
            );
            return Err(starts.blame(Error::of(ErrorKind::Limit, fault)));
        }
        let starts = self.place(starts, Role::Starts, monitor)?;
        Ok((starts, ends.map(|ends| self.place_sites(ends, Role::Queries, monitor)).transpose()?))
    }

    fn all_distances(
        &self,
        from: &Points,
        ends: Option<&Points>,
        monitor: &mut Monitor,
    ) -> Result<Vec<f64>> {
        let to = ends.unwrap_or(from);
        let (height, width) = (from.placed.len(), to.placed.len());
        // The work grows with the number of starts, and a path is as long either way.
        let mut values = if width < height || !to.shapes.is_empty() {
            let turned = self.rows(to, from, monitor)?;
            (0..height * width).map(|k| turned[k % width * height + k / width]).collect()
        } else {
            self.rows(from, to, monitor)?
        };
        if ends.is_none() {
            // The two directions may differ by rounding, and clustering tools insist on symmetry.
            for (row, column) in (0..height).flat_map(|row| (0..row).map(move |k| (row, k))) {
                values[row * width + column] = values[column * width + row];
            }
        }
        let found = values.iter().filter(|value| !value.is_nan()).count();
        warn_of_unreachable(from.inside() * to.inside() - found, values.len(), NO_PATH, monitor);
        Ok(values)
    }

    fn rows(&self, from: &Points, to: &Points, monitor: &Monitor) -> Result<Vec<f64>> {
        monitor.progress.begin("measuring from each point", Some(from.placed.len()))?;
        let groups = to.by_region(self.regions.len());
        let mut values = vec![f64::NAN; from.placed.len() * to.placed.len()];
        let rows = values.par_chunks_mut(to.placed.len().max(1)).zip(&from.placed).enumerate();
        rows.try_for_each(|(index, (row, start))| {
            monitor.progress.advance(1)?;
            let Some(start) = start else { return Ok(()) };
            let (indices, places) = &groups[start.region];
            let domain = self.regions[start.region].domain();
            let distances = match from.shapes.get(index).and_then(Option::as_ref) {
                None | Some(Geometry::Point(_)) => domain.distances(start.at, places)?,
                Some(shape) => {
                    let how = Options::default().progress(monitor.progress.nested());
                    let diagram = domain.voronoi_of(std::slice::from_ref(shape), &how);
                    let explain = |e| self.explain(e, (&from.input, &[index]), monitor.spelling);
                    let diagram = diagram.map_err(explain)?;
                    diagram
                        .nearest_all(places)
                        .iter()
                        .map(|at| Some(at.as_ref()?.distance()))
                        .collect()
                }
            };
            indices.iter().zip(distances).for_each(|(&k, d)| row[k] = d.unwrap_or(f64::NAN));
            Ok::<_, Error>(())
        })?;
        Ok(values)
    }
}
