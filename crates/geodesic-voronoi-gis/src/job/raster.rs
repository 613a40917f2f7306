//! Rasters: what `nearest` gives at the centre of each pixel, tile by tile.

use geo_types::Coord;
use geodesic_voronoi::Rasteriser;
use rayon::prelude::*;

use super::options::positive;
use super::{Ground, Input, Monitor, Part, Solution, TableOptions};
use crate::grid::grouped;
use crate::region::Region;
use crate::shape::Extent;
use crate::{CrsClaim, Error, ErrorKind, Grid, Result, Transform, rounded};

/// The side of a tile, in pixels.
pub const TILE: usize = 256;

/// A raster in memory may take this many bytes.
const MOST_BYTES: usize = 8_000_000_000;

/// The site and the distance.
pub type Pixel = Option<(usize, f64)>;

/// A square of a raster, less what lies beyond its last row and column.
pub struct Tile {
    /// Its first column and row in the raster.
    pub start: [usize; 2],
    /// Its width.
    pub columns: usize,
    /// Row by row.
    pub pixels: Vec<Pixel>,
}

/// What fills the pixels of one region.
struct Painter<'a> {
    region: &'a Region,
    /// In the domain's coordinates, with room for the slack of degrees.
    extent: Extent,
    sites: Option<(&'a Part, Rasteriser<'a>)>,
    /// Whether some of it reaches no site.
    has_gaps: bool,
}

impl Ground {
    /// The grid of square pixels that covers the domain, north up and in its coordinates. For
    /// longitude and latitude, `pixel` is in metres at the domain's centre.
    /// [`Solution::raster`] has an example.
    ///
    /// # Errors
    /// If the size is not above 0, is larger than the domain, or gives over 20 billion pixels.
    pub fn grid(&self, pixel: f64) -> Result<Grid> {
        let (pixel, first) = (positive("the size of a pixel", pixel)?, extent(&self.regions[0]));
        let corners = self.regions.iter().flat_map(|region| {
            let Extent { low, high } = beside(region, extent(region), first);
            [low, high]
        });
        let all = Extent::of(corners);
        let chart = self.regions[0].chart();
        let unit = chart.map_or((1.0, 1.0).into(), |chart| chart.degree_at(all.centre().y));
        let step = Coord { x: pixel / unit.x, y: pixel / unit.y };
        let size = all.high - all.low;
        let across = (size.x * unit.x).max(size.y * unit.y);
        let name = self.unit().map_or(String::new(), |unit| format!(" {unit}"));
        let advice = |way: &str| {
            format!(
                "give a {way} pixel than {pixel}{name} for a domain {}{name} across",
                rounded(across)
            )
        };
        if pixel > across {
            return Err(Error::new(format!("1 pixel would hold it all; {}", advice("smaller"))));
        }
        Grid::covering(all, step, self.crs().cloned(), &advice("larger"))
    }

    /// The way from a grid's coordinates to the domain's. `name` is the grid's, for messages.
    #[doc(hidden)]
    pub fn transform_from(
        &self,
        grid: &Grid,
        name: &str,
        monitor: &mut Monitor,
    ) -> Result<Transform> {
        let claim = grid.crs().cloned().map_or(CrsClaim::None, CrsClaim::Stated);
        let input = Input::points(Vec::<Coord>::new()).claiming(claim);
        let own = self.system.of_other(name, &input, monitor)?;
        let Some((from, to)) = own.as_ref().zip(self.crs()) else {
            return Ok(Transform::identity());
        };
        let (transform, [columns, rows]) = (Transform::new(from, to)?, grid.size());
        let sample = (0..64).map(|k| grid.centre(columns * (k % 8) / 8, rows * (k / 8) / 8));
        transform.doubt("pixels", sample).into_iter().for_each(|doubt| monitor.notes.once(doubt));
        Ok(transform)
    }
}

impl Solution {
    /// What `read` makes of each pixel, row by row. It gets the site and the distance that
    /// [`nearest`](Self::nearest) gives at the pixel's centre, or `None` where that is outside,
    /// unreached, or beyond the `max_distance` of the options.
    ///
    /// ```
    /// use geo_types::wkt;
    /// use geodesic_voronoi_gis::{Input, Job, Monitor};
    ///
    /// let monitor = &mut Monitor::default();
    /// let ell = Input::shapes([wkt!(POLYGON((0. 0., 2. 0., 2. 1., 1. 1., 1. 2., 0. 2.)))]);
    /// let ground = Job::new(ell).prepare(&[], monitor)?;
    /// let solution = ground.voronoi(Input::points([(0.5, 0.5)]), &Default::default(), monitor)?;
    /// let distance = |pixel: Option<(usize, f64)>| pixel.map_or(-1.0, |(_, distance)| distance);
    /// let raster = solution.raster(&ground.grid(1.0)?, &Default::default(), monitor, distance)?;
    /// assert_eq!(raster, [1.0, -1.0, 0.0, 1.0]);
    /// # Ok::<(), geodesic_voronoi_gis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the values would take over 8 GB, the grid's coordinate system does not go with the
    /// domain's, or the work is cancelled.
    pub fn raster<T: Clone + Send>(
        &self,
        grid: &Grid,
        options: &TableOptions,
        monitor: &mut Monitor,
        read: impl Fn(Option<(usize, f64)>) -> T + Sync,
    ) -> Result<Vec<T>> {
        let ([columns, rows], mut values) = (grid.size(), Vec::new());
        let count = columns.saturating_mul(rows);
        if count.saturating_mul(size_of::<T>()) > MOST_BYTES
            || values.try_reserve_exact(count).is_err()
        {
            let fault = format!(
                "{} pixels are too many to hold in memory; give larger ones, or write them to a \
                 file with gvd raster",
                grouped(count as f64)
            );
            return Err(Error::of(ErrorKind::Limit, fault));
        }
        let transform = self.ground.transform_from(grid, "the grid", monitor)?;
        values.resize(count, read(None));
        let convert = |tile: Tile| {
            (tile.start, tile.columns, tile.pixels.into_iter().map(&read).collect::<Vec<_>>())
        };
        self.tiles((grid, &transform), options, monitor, convert, |([left, top], width, tile)| {
            for (row, line) in (top..).zip(tile.chunks(width)) {
                values[row * columns + left..][..width].clone_from_slice(line);
            }
            Ok(())
        })?;
        Ok(values)
    }

    /// The same in bounded memory. All cores fill tiles and `convert` them, and `take` gets them
    /// row by row.
    #[doc(hidden)]
    pub fn tiles<T: Send>(
        &self,
        (grid, transform): (&Grid, &Transform),
        options: &TableOptions,
        monitor: &mut Monitor,
        convert: impl Fn(Tile) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let ([columns, rows], limit) = (grid.size(), options.limit()?.unwrap_or(f64::INFINITY));
        let progress = &monitor.progress;
        progress.begin("filling the pixels", Some(columns.saturating_mul(rows)))?;
        let painter =
            |(region, part): (usize, Option<_>)| Painter::new(&self.ground.regions[region], part);
        let painters: Vec<_> = self.by_region().map(painter).collect();
        let across = columns.div_ceil(TILE);
        let tile = |index: usize| -> Result<_> {
            let start @ [left, top] = [index % across * TILE, index / across * TILE];
            let (width, height) = (TILE.min(columns - left), TILE.min(rows - top));
            let mut centres = Vec::with_capacity(width * height);
            for row in top..top + height {
                centres.extend((left..left + width).map(|column| {
                    transform.point(grid.centre(column, row)).unwrap_or((f64::NAN, f64::NAN).into())
                }));
            }
            let mut pixels = paint(&painters, &centres, width);
            pixels.iter_mut().for_each(|pixel| _ = pixel.take_if(|found| found.1 > limit));
            progress.advance(pixels.len())?;
            let has_value = pixels.iter().any(Option::is_some);
            Ok((has_value, convert(Tile { start, columns: width, pixels })))
        };
        let (count, batch) = (across * rows.div_ceil(TILE), 16 * rayon::current_num_threads());
        let mut is_empty = true;
        for first in (0..count).step_by(batch) {
            let tiles = (first..count.min(first + batch)).into_par_iter().with_max_len(1).map(tile);
            for (has_value, tile) in tiles.collect::<Result<Vec<_>>>()? {
                is_empty &= !has_value;
                take(tile)?;
            }
        }
        if is_empty {
            monitor.notes.warn(
                "no pixel has a value; check the grid's place, its coordinate system and the size \
                 of its pixels",
            );
        }
        Ok(())
    }
}

impl<'a> Painter<'a> {
    fn new(region: &'a Region, part: Option<&'a Part>) -> Self {
        let has_gaps = part.is_none_or(|part| part.diagram.unreached_area() > 0.0);
        let sites = part.map(|part| (part, part.diagram.rasteriser()));
        Self { region, extent: extent(region).padded(0.01), sites, has_gaps }
    }

    fn fill(&self, centres: &[Coord], columns: usize) -> Option<Vec<Pixel>> {
        let (part, rasteriser) = self.sites.as_ref()?;
        let mut pixels = match self.region.chart() {
            Some(chart) => {
                rasteriser.fill(&chart.forward_rows(centres, columns), columns, chart.bend)
            }
            None => rasteriser.fill(centres, columns, 0.0),
        };
        pixels.iter_mut().flatten().for_each(|(site, _)| *site = part.rows[*site]);
        Some(pixels)
    }
}

/// As with points, a pixel belongs to the first region that holds it.
fn paint(painters: &[Painter], centres: &[Coord], columns: usize) -> Vec<Pixel> {
    let tile = Extent::of(centres.iter().copied());
    let meets = |painter: &&Painter| beside(painter.region, painter.extent, tile).meets(tile);
    let near: Vec<_> = painters.iter().filter(meets).collect();
    let mut all: Option<Vec<Pixel>> = None;
    for (index, painter) in near.iter().enumerate() {
        let Some(mut pixels) = painter.fill(centres, columns) else { continue };
        for earlier in near[..index].iter().filter(|earlier| earlier.has_gaps) {
            for (pixel, &centre) in pixels.iter_mut().zip(centres) {
                pixel.take_if(|_| earlier.region.admit(centre).is_some());
            }
        }
        match &mut all {
            Some(all) => all.iter_mut().zip(pixels).for_each(|(old, new)| *old = old.or(new)),
            None => all = Some(pixels),
        }
    }
    all.unwrap_or_else(|| vec![None; centres.len()])
}

/// In the domain's coordinates. Longitudes run on past the antimeridian.
fn extent(region: &Region) -> Extent {
    let bounds = region.domain().bounds();
    region.chart().map_or(Extent { low: bounds.min(), high: bounds.max() }, |chart| chart.extent)
}

/// `extent`, moved by the whole turns of longitude that bring it nearest to `other`.
fn beside(region: &Region, extent: Extent, other: Extent) -> Extent {
    let turns = ((other.centre().x - extent.centre().x) / 360.0).round();
    if region.chart().is_some() { extent.shifted(360.0 * turns) } else { extent }
}
