//! The table of bands.

use super::cells::with_attributes;
use super::{Levels, Monitor, Solution, TableOptions};
use crate::{Column, Layer, Result};

struct Row {
    site: Option<usize>,
    region: Option<usize>,
    limits: Option<[f64; 2]>,
    area: f64,
}

impl Solution {
    /// A row for each site and band: its polygon, `site`, the band's limits `min_distance` and
    /// `max_distance`, `area` and the site's attributes. Together they are a coverage, like the
    /// cells. What lies beyond the last of some breaks is a band whose `max_distance` is null.
    ///
    /// It heeds `tolerance`, `max_distance`, where the last band ends, and `merge`, which gives one
    /// row for each band.
    ///
    /// ```
    /// use geo_types::Rect;
    /// use geodesic_voronoi_gis::{Input, Job, Levels, Monitor, TableOptions};
    ///
    /// let monitor = &mut Monitor::default();
    /// let room = Job::new(Input::shapes([Rect::new((0.0, 0.0), (4.0, 3.0))])).prepare(&[], monitor)?;
    /// let solution = room.voronoi(Input::points([(0.0, 0.0)]), &Default::default(), monitor)?;
    /// assert_eq!(solution.bands(Levels::Step(2.0), &TableOptions::default(), monitor)?.len(), 3);
    ///
    /// let bands = solution.bands(vec![2.0], &TableOptions::default().merge(true), monitor)?;
    /// let ends = bands.column("max_distance").unwrap().values.iter().map(|end| end.number());
    /// assert_eq!(ends.collect::<Vec<_>>(), [Some(2.0), None]);
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`cells`](Self::cells), and if the step is not above 0 or the breaks do not ascend.
    pub fn bands(
        &self,
        levels: impl Into<Levels>,
        options: &TableOptions,
        monitor: &mut Monitor,
    ) -> Result<Layer> {
        monitor.progress.begin("drawing the bands", None)?;
        let limits = self.band_limits(&levels.into(), options)?;
        let (mut rows, mut rest) = (Vec::new(), Vec::new());
        for part in &self.parts {
            let (bands, drawn) = self.outgoing(part, options)?.bands(&limits, options.merge)?;
            rows.extend(bands.into_iter().zip(drawn.faces).map(|(band, shape)| {
                let site = band.site.map(|site| part.rows[site]);
                let (region, limits) = (Some(part.region), Some(band.limits));
                (Row { site, region, limits, area: band.area }, shape)
            }));
            rest.extend(drawn.unreached);
            monitor.progress.advance(1)?;
        }
        rows.sort_by_key(|(row, _)| row.site);
        if let Some(rest) = self.kept_rest(rest, monitor)? {
            let area = self.unreached_area();
            rows.push((Row { site: None, region: None, limits: None, area }, Some(rest)));
        }
        let (rows, geometries): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let limit = |k: usize| {
            rows.iter().map(move |row| Some(row.limits?[k]).filter(|limit| limit.is_finite()))
        };
        let mut table = Layer { geometries, ..self.ground.table() };
        table.columns = vec![
            Column::reals("min_distance", limit(0)),
            Column::reals("max_distance", limit(1)),
            Column::reals("area", rows.iter().map(|row| Some(row.area))),
        ];
        if options.merge {
            table.columns.extend(self.ground.features(rows.iter().map(|row| row.region), "domain"));
            return Ok(table);
        }
        let sites = rows.iter().map(|row| row.site);
        table.columns.insert(0, Column::indices("site", sites.clone()));
        table.columns.extend(self.ground.placement(&self.sites, sites.clone(), str::to_owned));
        let attributes = self.sites.input.layer.columns.iter().map(|c| c.pick(sites.clone()));
        Ok(with_attributes(table, attributes.collect(), monitor))
    }

    /// The limits of the bands, from the first's lower one to the last's upper one.
    #[doc(hidden)]
    pub fn band_limits(&self, levels: &Levels, options: &TableOptions) -> Result<Vec<f64>> {
        levels.limits(self.distance_range(), options.limit()?)
    }

    /// The least and the greatest distance of any point.
    #[doc(hidden)]
    pub fn distance_range(&self) -> [f64; 2] {
        let subcells = self.parts.iter().flat_map(|part| part.diagram.subcells());
        let least = subcells.map(|subcell| subcell.anchor_distance()).reduce(f64::min);
        let farthest = self.of_cells(|_, cell| cell.farthest()).into_iter().flatten().flatten();
        [least, farthest.map(|(_, distance)| distance).reduce(f64::max)]
            .map(Option::unwrap_or_default)
    }
}
