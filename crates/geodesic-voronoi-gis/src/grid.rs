//! Where the pixels of a raster lie.

use geo_types::Coord;

use crate::shape::Extent;
use crate::{Crs, Error, ErrorKind, Result};

/// More pixels than this would take hours, and are a slip in the size or its unit.
const MOST_PIXELS: f64 = 2e10;

/// Nor can GIS programs open a much longer side.
const LONGEST_SIDE: f64 = 16_777_216.0;

/// The pixels of a raster, row by row. [`Ground::grid`](crate::Ground::grid) makes one that covers
/// a domain.
///
/// ```
/// use geodesic_voronoi_gis::Grid;
///
/// // 10 m pixels, from the north-west corner at (500, 900).
/// let grid = Grid::new([30, 20], [10.0, 0.0, 500.0, 0.0, -10.0, 900.0], None)?;
/// assert_eq!(grid.centre(2, 0), (525.0, 895.0).into());
/// assert!(Grid::new([900_000, 900_000], grid.transform(), None).is_err());
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    size: [usize; 2],
    transform: [f64; 6],
    crs: Option<Crs>,
}

impl Grid {
    /// `size` is the number of columns and of rows. With `transform` as `[a, b, c, d, e, f]`, the
    /// first corner of a pixel is at `(a column + b row + c, d column + e row + f)`, as in
    /// rasterio. A grid without a `crs` is in that of the domain.
    ///
    /// # Errors
    /// If there is no pixel, over 20 billion, or the pixels have no area.
    pub fn new(size: [usize; 2], transform: [f64; 6], crs: Option<Crs>) -> Result<Self> {
        require_sane(size.map(|side| side as f64), "give a coarser grid")?;
        let [a, b, _, d, e, _] = transform;
        if size.contains(&0) || !transform.iter().all(|n| n.is_finite()) || a * e == b * d {
            let [columns, rows] = size;
            return Err(Error::new(format!(
                "{columns} by {rows} pixels with the transform {transform:?} cover no area; \
                 give a grid that has a place and a pixel size"
            )));
        }
        Ok(Self { size, transform, crs })
    }

    /// North up, with the sides of its pixels on the multiples of `step`, so that grids of one
    /// pixel size fit together. `advice` is the way out if they are too many.
    pub(crate) fn covering(
        Extent { low, high }: Extent,
        step: Coord,
        crs: Option<Crs>,
        advice: &str,
    ) -> Result<Self> {
        let (west, north) = ((low.x / step.x).floor(), (high.y / step.y).ceil());
        let size = [(high.x / step.x).ceil() - west, north - (low.y / step.y).floor()];
        let size = size.map(|side| if side.is_nan() { f64::INFINITY } else { side.max(1.0) });
        require_sane(size, advice)?;
        let transform = [step.x, 0.0, west * step.x + 0.0, 0.0, -step.y, north * step.y + 0.0];
        Self::new(size.map(|side| side as usize), transform, crs)
    }

    /// The number of columns and of rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// As [`new`](Self::new) takes it.
    pub fn transform(&self) -> [f64; 6] {
        self.transform
    }

    /// The coordinate system, if it names one.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// The middle of a pixel.
    pub fn centre(&self, column: usize, row: usize) -> Coord {
        let ([a, b, c, d, e, f], x, y) = (self.transform, column as f64 + 0.5, row as f64 + 0.5);
        Coord { x: x * a + y * b + c, y: x * d + y * e + f }
    }
}

fn require_sane([columns, rows]: [f64; 2], advice: &str) -> Result<()> {
    let limit = match columns * rows {
        pixels if pixels > MOST_PIXELS => grouped(MOST_PIXELS),
        _ if columns.max(rows) > LONGEST_SIDE => grouped(LONGEST_SIDE) + " on a side",
        _ => return Ok(()),
    };
    let [pixels, columns, rows] = [columns * rows, columns, rows].map(grouped);
    let fault = format!(
        "the raster would have {pixels} pixels ({columns} by {rows}), and the most is {limit}"
    );
    Err(Error::of(ErrorKind::Limit, format!("{fault}; {advice}")))
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: f64) -> String {
    if count >= 1e15 {
        return format!("{count:.1e}");
    }
    let mut text = format!("{count:.0}");
    (1..text.len()).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}
