//! The diagram of each region, answering in the numbers of all sites that were given.

use std::collections::BTreeMap;

use geo_types::{Coord, Geometry};
use geodesic_voronoi::{Cell, Diagram, Options};

use super::options::positive;
use super::points::{Points, Role};
use super::{DiagramOptions, Ground, Input, Monitor, TableOptions, offsets};
use crate::message::Spelling;
use crate::outgoing::Outgoing;
use crate::region::Placed;
use crate::shape::take_apart;
use crate::{Column, Error, ErrorKind, Result, rounded};

/// Which site each point of a [`Ground`] reaches first. A site goes by its index in the input, even
/// if others before it were skipped.
#[derive(Debug)]
pub struct Solution {
    pub(super) ground: Ground,
    pub(super) sites: Points,
    pub(super) parts: Vec<Part>,
    pub(super) keep_unreached: bool,
}

/// The diagram of one region.
#[derive(Debug)]
pub struct Part {
    pub(super) region: usize,
    /// In the region's plane.
    pub diagram: Diagram,
    /// For each of the diagram's sites, its index in the input.
    pub rows: Vec<usize>,
}

impl Ground {
    /// Builds the certified diagram of `sites`: points, lines and polygons, of which what lies
    /// outside is cut off. The [crate's example](crate) shows it.
    ///
    /// # Errors
    /// If there are no sites or none is in the domain, one is outside and is not to be skipped or
    /// snapped, a polygon is invalid and is not to be repaired, an offset is no number, or the work
    /// is cancelled.
    pub fn voronoi(
        &self,
        sites: Input,
        options: &DiagramOptions,
        monitor: &mut Monitor,
    ) -> Result<Solution> {
        if sites.is_empty() {
            return Err(sites.blame(geodesic_voronoi::Error::NoSites.into()));
        }
        let solution = self.solve(sites, options, monitor)?;
        if solution.parts.is_empty() {
            let snap = monitor.spelling.option("outside", "snap");
            let fault = format!("no site is in the domain; check them, or pass {snap}");
            return Err(solution.sites.input.blame(Error::of(ErrorKind::Outside, fault)));
        }
        Ok(solution)
    }

    /// The same, but there may be no site at all.
    pub(super) fn solve(
        &self,
        sites: Input,
        options: &DiagramOptions,
        monitor: &mut Monitor,
    ) -> Result<Solution> {
        let sites = self.place_sites(sites, Role::Sites, monitor)?;
        let offsets =
            options.offsets.as_ref().map(|o| offsets::of_sites(o, &sites, monitor)).transpose()?;
        let mut parts = Vec::new();
        for (region, (rows, places)) in sites.by_region(self.regions.len()).into_iter().enumerate()
        {
            if rows.is_empty() {
                continue;
            }
            let mut how =
                Options::default().engine(options.engine).progress(monitor.progress.clone());
            if let Some(offsets) = &offsets {
                how = how.offsets(rows.iter().map(|&row| offsets[row]).collect());
            }
            let domain = self.regions[region].domain();
            let diagram = if sites.shapes.is_empty() {
                domain.voronoi_with(&places, &how)
            } else {
                let shapes = rows.iter().filter_map(|&row| sites.shapes[row].clone());
                domain.voronoi_of(&Vec::from_iter(shapes), &how)
            };
            let diagram = diagram
                .map_err(|error| self.explain(error, (&sites.input, &rows), monitor.spelling))?;
            parts.push(Part { region, diagram, rows });
        }
        let keep_unreached = options.keep_unreached;
        let solution = Solution { ground: self.clone(), sites, parts, keep_unreached };
        solution.warn_of_duplicates(monitor);
        if !keep_unreached && !solution.parts.is_empty() {
            solution.warn_of_unreached(monitor);
        }
        Ok(solution)
    }

    pub(super) fn explain(
        &self,
        error: geodesic_voronoi::Error,
        (sites, rows): (&Input, &[usize]),
        spelling: Spelling,
    ) -> Error {
        use geodesic_voronoi::Error::{
            InvalidSite, OffsetNotFinite, SitesOutside, SweepNeedsSimplePolygon,
            SweepTakesNoOffsets, SweepTakesPointsOnly,
        };
        self.blame(match error {
            SweepNeedsSimplePolygon | SweepTakesNoOffsets | SweepTakesPointsOnly => {
                Error::new(format!("{error} ({})", spelling.option("engine", "auto")))
            }
            OffsetNotFinite { site } => OffsetNotFinite { site: rows[site] }.into(),
            SitesOutside { sites } => {
                SitesOutside { sites: sites.iter().map(|&k| rows[k]).collect() }.into()
            }
            InvalidSite { site, fault, .. } => {
                let place = sites.place_of(rows[site], "site");
                return sites.blame(Error::of(ErrorKind::Shape, fault).within(place));
            }
            error => error.into(),
        })
    }
}

impl Solution {
    /// The domain.
    pub fn ground(&self) -> &Ground {
        &self.ground
    }

    /// Where each site stands after snapping, in the domain's coordinates; `None` if it is skipped.
    /// Of a line, a polygon or a group, this is one of its points.
    pub fn sites(&self) -> Vec<Option<Coord>> {
        let restore = |site: Placed| self.ground.regions[site.region].restore_point(site.at);
        self.sites.placed.iter().map(|site| site.map(restore)).collect()
    }

    /// For each site, the sites whose cells share an edge with its own.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let lists = self.of_cells(|part, cell| {
            cell.neighbours().into_iter().map(|site| part.rows[site]).collect()
        });
        lists.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The engines that ran, their retries, and the counts of their work.
    #[doc(hidden)]
    pub fn stats(&self) -> (String, u32, BTreeMap<&'static str, u64>) {
        let (mut engines, mut retries, mut counts) = (Vec::new(), 0, BTreeMap::new());
        for stats in self.parts.iter().map(|part| part.diagram.stats()) {
            engines.extend(stats.engine.split('+'));
            stats
                .counts
                .iter()
                .for_each(|&(name, count)| *counts.entry(name).or_default() += count);
            retries += stats.retries;
        }
        engines.sort_unstable_by(|a, b| b.cmp(a));
        engines.dedup();
        (engines.join("+"), retries, counts)
    }

    #[doc(hidden)]
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    #[doc(hidden)]
    pub fn placed(&self) -> &[Option<Placed>] {
        &self.sites.placed
    }

    /// For pictures: a site's points, lines and polygons in the plane.
    #[doc(hidden)]
    pub fn parts_of(&self, site: usize) -> Vec<Geometry> {
        match self.sites.shapes.get(site) {
            Some(shape) => shape.iter().flat_map(take_apart).collect(),
            None => {
                Vec::from_iter(self.sites.placed[site].map(|site| Geometry::Point(site.at.into())))
            }
        }
    }

    /// The first row of each site, unless each row is one point.
    #[doc(hidden)]
    pub fn first_rows(&self) -> Option<Vec<usize>> {
        Some(self.sites.members.as_ref()?.rows.iter().map(|rows| rows[0]).collect())
    }

    /// Whether any site has a line or a polygon.
    pub(super) fn has_walls(&self) -> bool {
        let mut parts = self.sites.shapes.iter().flatten().flat_map(take_apart);
        parts.any(|part| !matches!(part, Geometry::Point(_)))
    }

    /// The column that names the sites in a picture: the one asked for, or else their own names.
    #[doc(hidden)]
    pub fn names(&self, options: &TableOptions, monitor: &Monitor) -> Result<Option<&Column>> {
        let input = &self.sites.input;
        Ok(options.labels(input, monitor)?.or_else(|| input.names()))
    }

    /// A column of the sites, or else a measure of their cells. `option` is the one that named it.
    #[doc(hidden)]
    pub fn attribute(&self, name: &str, option: &str, monitor: &Monitor) -> Result<Column> {
        let own = self.sites.input.column(name, &monitor.spelling.name(option)).cloned();
        own.or_else(|error| self.measures().into_iter().find(|c| c.name == name).ok_or(error))
    }

    #[doc(hidden)]
    pub fn outgoing<'a>(&'a self, part: &'a Part, options: &TableOptions) -> Result<Outgoing<'a>> {
        let tolerance = options.tolerance.map(|given| positive("tolerance", given)).transpose()?;
        let tolerance = tolerance.unwrap_or_else(|| part.diagram.default_tolerance());
        Ok(Outgoing {
            region: &self.ground.regions[part.region],
            diagram: &part.diagram,
            tolerance,
        })
    }

    /// A value for each site as given, from one for each site of each diagram.
    #[doc(hidden)]
    pub fn spread<T>(&self, values: impl IntoIterator<Item = Vec<T>>) -> Vec<Option<T>> {
        let mut all = Vec::new();
        for (part, values) in self.parts.iter().zip(values) {
            // The rows ascend, so with all of them the values can stay where they are.
            if part.rows.len() == self.sites.placed.len() && self.parts.len() == 1 {
                return values.into_iter().map(Some).collect();
            }
            all.resize_with(self.sites.placed.len(), || None);
            part.rows.iter().zip(values).for_each(|(&row, value)| all[row] = Some(value));
        }
        all.resize_with(self.sites.placed.len(), || None);
        all
    }

    #[doc(hidden)]
    pub fn of_cells<T: Send>(
        &self,
        read: impl Fn(&Part, Cell<'_>) -> T + Sync + Send,
    ) -> Vec<Option<T>> {
        self.spread(self.parts.iter().map(|part| part.diagram.map_cells(|cell| read(part, cell))))
    }

    /// For each region, its diagram if it has a site.
    pub(super) fn by_region(&self) -> impl Iterator<Item = (usize, Option<&Part>)> {
        let mut parts = self.parts.iter().peekable();
        (0..self.ground.regions.len()).map(move |k| (k, parts.next_if(|part| part.region == k)))
    }

    #[doc(hidden)]
    pub fn unreached_area(&self) -> f64 {
        let area = |(region, part): (usize, Option<&Part>)| match part {
            Some(part) => part.diagram.unreached_area(),
            None => self.ground.regions[region].domain().area(),
        };
        self.by_region().map(area).sum()
    }

    fn warn_of_unreached(&self, monitor: &mut Monitor) {
        let area = self.unreached_area();
        if area > 0.0 {
            let unit = if self.ground.scale_error().is_some() { " m²" } else { "" };
            let way = match monitor.spelling {
                Spelling::Flags => "gvd cells --keep-unreached",
                _ => "unreached()",
            };
            monitor.notes.warn(format_args!(
                "parts of the domain with an area of {}{unit} hold no site and are left out; \
                 {way} gives them",
                rounded(area)
            ));
        }
    }

    fn warn_of_duplicates(&self, monitor: &mut Monitor) {
        let mut pairs = self.parts.iter().flat_map(|Part { diagram, rows, .. }| {
            diagram.cells().filter_map(|cell| Some([rows[cell.duplicate_of()?], rows[cell.site()]]))
        });
        let (Some(pair), input) = (pairs.next(), &self.sites.input) else { return };
        let [first, again] = pair.map(|row| input.place_of(row, "site"));
        let of = if input.is_bare() { "of" } else { "of the site at" };
        let more = match pairs.count() {
            0 => String::new(),
            count => format!(", like {count} more"),
        };
        monitor.notes.warn(input.about(format_args!(
            "{again} is a duplicate {of} {first}: it is at the same place, and gets no cell{more}"
        )));
    }
}
