//! Zones of distance as polygons.

use std::collections::BTreeMap;

use geo_types::MultiPolygon;
use rayon::prelude::*;

use super::outlines::unreached;
use super::slices::{Limits, ascending};
use crate::Error;
use crate::coverage::{self, Promise, Rings, Tested, link};
use crate::diagram::Diagram;
use crate::geometry::Point;
use crate::handle::Handle;
use crate::map::Face;

/// What lies between two distances. [`Diagram::bands`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Band {
    /// The site in whose cell it lies, unless the sites are merged.
    pub site: Option<usize>,
    /// The two distances.
    pub limits: [f64; 2],
    /// From the exact arcs.
    pub area: f64,
    /// It may be empty if the band is thinner than the tolerance.
    pub shape: MultiPolygon,
}

/// The sides and the area of each band, by the index of its lower limit.
type Outlines = BTreeMap<usize, (Vec<[Point; 2]>, f64)>;

impl Diagram {
    /// Each cell's part between each of `limits` and the next, by site and then by distance, and
    /// the parts of the domain that hold no site. Together they are tested as by
    /// [`draw`](Self::draw). The limits may be infinite. Bands that hold nothing are left out.
    ///
    /// ```
    /// use geodesic_voronoi::Domain;
    /// use geo_types::Rect;
    ///
    /// let room = Domain::new(Rect::new((0.0, 0.0), (8.0, 3.0)))?;
    /// let diagram = room.voronoi(&[(0.0, 0.0).into(), (8.0, 0.0).into()])?;
    /// let (bands, _) = diagram.bands(&[0.0, 2.0, f64::INFINITY], 0.001)?;
    /// assert_eq!((bands.len(), bands[2].site, bands[2].limits), (4, Some(1), [0.0, 2.0]));
    /// assert!((bands[2].area - std::f64::consts::PI).abs() < 1e-12);
    ///
    /// let (bands, _) = diagram.merged_bands(&[0.0, 2.0, f64::INFINITY], 0.001)?;
    /// assert_eq!((bands.len(), bands[0].shape.0.len(), bands[1].shape.0.len()), (2, 2, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is NaN, and as for [`draw`](Self::draw).
    pub fn bands(
        &self,
        limits: &[f64],
        tolerance: f64,
    ) -> Result<(Vec<Band>, MultiPolygon), Error> {
        self.draw_bands(limits, tolerance, false)
    }

    /// The same as [`bands`](Self::bands), which has an example, with one band for all sites.
    ///
    /// # Errors
    /// As for [`bands`](Self::bands).
    pub fn merged_bands(
        &self,
        limits: &[f64],
        tolerance: f64,
    ) -> Result<(Vec<Band>, MultiPolygon), Error> {
        self.draw_bands(limits, tolerance, true)
    }

    fn draw_bands(
        &self,
        distances: &[f64],
        tolerance: f64,
        merged: bool,
    ) -> Result<(Vec<Band>, MultiPolygon), Error> {
        let (distances, tolerance) = (ascending(distances)?, self.affordable_tolerance(tolerance)?);
        let limits = Limits::new(self, &distances);
        // Two bands hold each circle.
        limits.afford(self, tolerance, 2.0)?;
        let barriers = limits.barriers(self);
        let mut cells = self.map_cells(|cell| {
            let (site, mut outlines) = (cell.site(), Outlines::new());
            let joined = |other: &Face| merged || other.site.index() == site;
            for &id in self.faces_of_site(site) {
                for slice in limits.slices((self, id), (tolerance, &barriers), joined) {
                    gather(&mut outlines, slice.index, (slice.sides, slice.area));
                }
            }
            (Some(site), outlines)
        });
        if merged {
            let mut all = Outlines::new();
            let each = cells.into_iter().flat_map(|(_, outlines)| outlines);
            each.for_each(|(index, outline)| gather(&mut all, index, outline));
            cells = vec![(None, all)];
        }
        let (names, outlines): (Vec<_>, Vec<_>) = cells
            .into_iter()
            .flat_map(|(site, all)| all.into_iter().map(move |(k, outline)| ((site, k), outline)))
            .unzip();

        // Circles keep up to 256 grains inside their distance.
        let inset = 256.0 * self.grain();
        let test = |rings: Rings, area: f64| {
            let promise = Promise::new(area, &rings, tolerance + inset);
            (Tested::new(rings), promise)
        };
        let (mut tested, mut promises): (Vec<_>, Vec<_>) =
            outlines.into_par_iter().map(|(sides, area)| test(link(&sides), area)).unzip();
        let rest = unreached(self, &barriers);
        let area = rest.iter().map(coverage::area).sum();
        let (rest, promise) = test(rest, area);
        tested.push(rest);
        promises.push(promise);
        let (shapes, _) = coverage::round(tested, true)?;
        let mut shapes = coverage::deliver(shapes, &promises, self.domain.frame())?;
        let rest = shapes.pop().unwrap_or(MultiPolygon::empty());

        let bands =
            names.into_iter().zip(shapes).zip(promises).map(|(((site, k), shape), exact)| {
                let area = exact.area.max(0.0) * self.scale() * self.scale();
                Band { site, limits: [distances[k], distances[k + 1]], area, shape }
            });
        let noise = inset * self.scale() * self.default_tolerance() * 1e6;
        Ok((bands.filter(|band| !band.shape.0.is_empty() || band.area > noise).collect(), rest))
    }
}

fn gather(outlines: &mut Outlines, index: usize, (sides, area): (Vec<[Point; 2]>, f64)) {
    let outline = outlines.entry(index).or_default();
    outline.0.extend(sides);
    outline.1 += area;
}
