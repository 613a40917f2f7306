//! Shortest paths between the two points of each pair.

use geo_types::{Coord, Geometry, LineString};
use rayon::prelude::*;

use super::points::{NO_PATH, Points, Role, warn_of_unreachable};
use super::{Ground, Input, Monitor, TableOptions};
use crate::region::{Placed, Region};
use crate::{Column, Error, Layer, Result};

type Pair = Option<(Placed, Placed)>;

impl Ground {
    /// A row for each line of `pairs`: its attributes, and the `distance` between its ends, which
    /// is null if one is skipped or there is no path. With `paths` the geometry is the route.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use geodesic_voronoi_gis::{Input, Job, Monitor, TableOptions};
    ///
    /// let monitor = &mut Monitor::default();
    /// let room = Input::shapes([wkt!(POLYGON((0. 0., 9. 0., 9. 4., 4. 4., 4. 9., 0. 9.)))]);
    /// let ground = Job::new(room).prepare(&[], monitor)?;
    /// let pairs = Input::shapes([wkt!(LINESTRING(8. 1., 1. 8.))]);
    /// let table = ground.distances(pairs, &TableOptions::default().paths(true), monitor)?;
    /// assert_eq!(table.columns[0].values[0].number(), Some(10.0));
    /// assert_eq!(table.geometries[0], Some(wkt!(LINESTRING(8. 1., 4. 4., 1. 8.)).into()));
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a point is outside under [`Outside::Error`](crate::Outside::Error), or the work is
    /// cancelled.
    pub fn distances(
        &self,
        pairs: Input,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        let ends = self.place(pairs, Role::Pairs, monitor)?;
        let mut table = self.pair_table(&pairs_of(&ends), options, monitor)?;
        for end in 0..2 {
            let indices = (end..ends.placed.len()).step_by(2).map(Some);
            table
                .columns
                .extend(self.placement(&ends, indices, |name| format!("{name}{}", end + 1)));
        }
        table.adopt(ends.input.layer.columns, 0, &mut monitor.notes);
        Ok(table)
    }

    /// The same from each start to its end. A single start or end pairs with all on the other side.
    #[doc(hidden)]
    pub fn distances_between(
        &self,
        [starts, ends]: [Input; 2],
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        let count = match (starts.len(), ends.len()) {
            (1, count) | (count, 1) => count,
            (count, same) if count == same => count,
            (starts, ends) => {
                return Err(Error::new(format!(
                    "there are {starts} starts and {ends} ends; \
                     give as many of each, or one of either, or use matrix"
                )));
            }
        };
        let starts = self.place(starts, Role::Queries, monitor)?.placed;
        let ends = self.place(ends, Role::Queries, monitor)?.placed;
        let pairs = (0..count).map(|k| starts[k % starts.len()].zip(ends[k % ends.len()]));
        self.pair_table(&pairs.collect::<Vec<_>>(), options, monitor)
    }

    /// For pictures: the ends that are in the domain, and the routes.
    #[doc(hidden)]
    pub fn routes_in_plane(
        &self,
        pairs: Input,
        monitor: &mut Monitor,
    ) -> Result<(Vec<Coord>, Vec<LineString>)> {
        let ends = self.place(pairs, Role::Pairs, monitor)?;
        let route = |region: &Region, from, to| Ok(region.domain().path(from, to));
        let routes = self.measure(&pairs_of(&ends), monitor, route)?.into_iter().flatten();
        Ok((ends.placed.iter().flatten().map(|end| end.at).collect(), routes.collect()))
    }

    fn pair_table(
        &self,
        pairs: &[Pair],
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        let found = self.measure(pairs, monitor, |region, from, to| {
            let route = options.paths.then(|| region.domain().path(from, to)).flatten();
            let route: Option<Geometry> = route.map(|route| region.restore(route));
            Ok(region.domain().distance(from, to).map(|distance| (distance, route)))
        })?;
        let mut table = self.table();
        table.columns.push(Column::reals("distance", found.iter().map(|f| Some(f.as_ref()?.0))));
        if options.paths {
            table.geometries = found.into_iter().map(|found| found?.1).collect();
        }
        Ok(table)
    }

    fn measure<T: Send>(
        &self,
        pairs: &[Pair],
        monitor: &mut Monitor,
        read: impl Fn(&Region, Coord, Coord) -> Result<Option<T>> + Sync,
    ) -> Result<Vec<Option<T>>> {
        monitor.progress.begin("finding shortest paths", Some(pairs.len()))?;
        let found = pairs.par_iter().map(|pair| {
            monitor.progress.advance(1)?;
            let pair = pair.filter(|(from, to)| from.region == to.region);
            pair.map_or(Ok(None), |(from, to)| read(&self.regions[from.region], from.at, to.at))
        });
        let found: Vec<_> = found.collect::<Result<_>>()?;
        let unreached = pairs.iter().flatten().count() - found.iter().flatten().count();
        warn_of_unreachable(unreached, pairs.len(), NO_PATH, monitor);
        Ok(found)
    }
}

fn pairs_of(ends: &Points) -> Vec<Pair> {
    ends.placed.chunks_exact(2).map(|ends| ends[0].zip(ends[1])).collect()
}
