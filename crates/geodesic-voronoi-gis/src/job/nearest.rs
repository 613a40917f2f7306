//! Each point's nearest site.

use geo_types::{Geometry, LineString};
use geodesic_voronoi::Nearest;
use rayon::prelude::*;

use super::points::{Points, Role, warn_of_unreachable};
use super::{Input, Monitor, Solution, TableOptions};
use crate::{Column, Layer, Result, Transform};

/// Points between two looks at the progress.
const BATCH: usize = 1 << 18;

impl Solution {
    /// A row for each point: its attributes, `site` and `distance`, which are null if it is skipped
    /// or reaches no site. The geometry is the point, or with `paths` its route. It also heeds
    /// `label`, which adds the site's as `label`.
    ///
    /// # Errors
    /// If a point is outside under [`Outside::Error`](crate::Outside::Error), the sites lack the
    /// column of labels, or the work is cancelled.
    pub fn nearest(
        &self,
        points: Input,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        let labels = options.labels(&self.sites.input, monitor)?;
        let mut points = self.ground.place(points, Role::Queries, monitor)?;
        let mut table = self.ground.table();
        let found = if options.paths {
            let answers = self.answer(&points, monitor, |row, found, region| {
                let route = self.ground.regions[region].restore(found.route());
                Ok(((row, found.distance()), route))
            })?;
            let found;
            (found, table.geometries) = answers.into_iter().map(Option::unzip).unzip();
            found
        } else {
            table.geometries = self.in_our_system(&mut points)?;
            self.answer(&points, monitor, |row, found, _| Ok((row, found.distance())))?
        };
        let rows = || found.iter().map(|&found| Some(found?.0));
        table.columns.push(Column::indices("site", rows()));
        table.columns.push(Column::reals("distance", found.iter().map(|&found| Some(found?.1))));
        table.columns.extend(labels.map(|labels| labels.pick(rows()).named("label")));
        let all = (0..points.placed.len()).map(Some);
        table.columns.extend(self.ground.placement(&points, all, str::to_owned));
        table.adopt(points.input.layer.columns, 0, &mut monitor.notes);
        Ok(table)
    }

    /// The `site` and `distance` of [`nearest`](Self::nearest) alone.
    #[doc(hidden)]
    pub fn nearest_sites(
        &self,
        points: Input,
        monitor: &mut Monitor,
    ) -> Result<Vec<Option<(usize, f64)>>> {
        let points = self.ground.place(points, Role::Queries, monitor)?;
        self.answer(&points, monitor, |row, found, _| Ok((row, found.distance())))
    }

    /// For pictures: each route, with the name of its point, which may be empty, and its distance.
    #[doc(hidden)]
    pub fn routes_in_plane(
        &self,
        points: Input,
        monitor: &mut Monitor,
    ) -> Result<Vec<(LineString, String, f64)>> {
        let points = self.ground.place(points, Role::Queries, monitor)?;
        let routes =
            self.answer(&points, monitor, |_, found, _| Ok((found.route(), found.distance())))?;
        let names = points.input.names();
        let named = routes.into_iter().enumerate().filter_map(|(row, found)| {
            let ((route, distance), name) = (found?, names.map(|names| names.values[row].text()));
            Some((route, name.unwrap_or_default().into(), distance))
        });
        Ok(named.collect())
    }

    /// `read` gets the site's index in the input, the answer, and the region's index.
    fn answer<T: Send>(
        &self,
        points: &Points,
        monitor: &mut Monitor,
        read: impl Fn(usize, &Nearest, usize) -> Result<T> + Sync,
    ) -> Result<Vec<Option<T>>> {
        let progress = &monitor.progress;
        progress.begin("finding nearest sites", Some(points.inside()))?;
        let mut answers: Vec<_> = points.placed.iter().map(|_| None).collect();
        let groups = points.by_region(self.ground.regions.len());
        for part in &self.parts {
            let (indices, places) = &groups[part.region];
            for (indices, places) in indices.chunks(BATCH).zip(places.chunks(BATCH)) {
                let found = part.diagram.nearest_all(places);
                let found = found.par_iter().with_min_len(256).map(|found| {
                    let found = found.as_ref().filter(|_| !progress.is_cancelled())?;
                    Some(read(part.rows[found.site()], found, part.region))
                });
                for (&index, found) in indices.iter().zip(found.collect::<Vec<_>>()) {
                    answers[index] = found.transpose()?;
                }
                progress.advance(places.len())?;
            }
        }
        let unreached = points.inside() - answers.iter().flatten().count();
        warn_of_unreachable(unreached, answers.len(), "points reach no site", monitor);
        Ok(answers)
    }

    fn in_our_system(&self, points: &mut Points) -> Result<Vec<Option<Geometry>>> {
        let mut geometries = points.input.take_geometries();
        if let Some((from, to)) = points.crs.as_ref().zip(self.ground.crs()) {
            let transform = Transform::new(from, to)?;
            geometries.par_iter_mut().for_each(|point| {
                point.take_if(|point| transform.geometry(point).is_err());
            });
        }
        Ok(geometries)
    }
}
