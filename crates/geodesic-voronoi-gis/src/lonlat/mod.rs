//! Takes a domain in longitude and latitude to a plane in metres, and results back.

mod antimeridian;
mod faces;
mod projection;
mod sides;

use std::collections::HashMap;

use geo_types::{Coord, Geometry};
use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::message::{position, rounded};
use crate::shape::{Extent, Key, each_run, edit_runs, key, length, replace_runs};
use crate::{Crs, Error, ErrorKind, Result};
use antimeridian::Unwrapping;
use projection::Projection;
pub(crate) use sides::{BLUR, Pair, in_order};

/// Past this scale error a plane no longer stands for the ellipsoid.
const LARGEST_SCALE_ERROR: f64 = 0.1;

#[derive(Debug)]
pub(crate) struct Chart {
    unwrapping: Unwrapping,
    projection: Projection,
    ellipsoid: Geodesic,
    /// The input vertex behind each point of the plane, so that it comes back unchanged.
    originals: HashMap<Key, Coord>,
    /// An edge is straight in degrees (RFC 7946), so it bends in the plane. It is divided until
    /// its pieces stray by no more than this many metres.
    pub bend: f64,
    pub scale_error: f64,
    /// In degrees, with longitudes that are continuous.
    pub extent: Extent,
}

impl Chart {
    /// Fits a plane to the shapes, and makes their longitudes continuous.
    pub fn fit(crs: &Crs, shapes: &mut [Geometry]) -> Result<Self> {
        if crs.is_in_grads() {
            let fault = format!("{crs} does not count its angles in degrees");
            return Err(Error::of(ErrorKind::Crs, fault + "; save the domain in one that does"));
        }
        let extent = Extent::around(&*shapes);
        if !extent.fits_degrees() {
            let (low, high) = (position(extent.low), position(extent.high));
            let fault = format!("its coordinates, {low} to {high}, cannot be degrees of {crs}");
            return Err(Error::of(ErrorKind::Crs, fault + "; check their order and their system"));
        }
        let too_large = |why: &str| {
            let advice = "cut out the part that you need";
            Error::of(
                ErrorKind::Limit,
                format!("the domain is too large for one plane: {why}; {advice}"),
            )
        };
        let mut unwrapping = Unwrapping::new(shapes).ok_or_else(|| {
            too_large("it reaches every longitude (round a pole, give it in a polar projection)")
        })?;
        shapes.iter_mut().for_each(|shape| unwrapping.unwrap(shape));

        let outline = outline(shapes);
        let centre = Coord { x: unwrapping.centre, y: (extent.low.y + extent.high.y) / 2.0 };
        let (radius, flattening) = crs.ellipsoid();
        let projection = Projection::fit((radius, flattening), centre, &outline);
        let scale_error = projection.scale_error(&outline);
        if scale_error.is_nan() || scale_error > LARGEST_SCALE_ERROR {
            let percent = rounded((100.0 * scale_error).round());
            return Err(too_large(&format!("distances would be off by up to {percent}%")));
        }
        let plane = Extent::of(outline.iter().map(|&point| projection.forward(point)));
        // A degree resolves 3 nm at best.
        let bend = (1e-6 * length(plane.high - plane.low)).max(1e-7);
        let ellipsoid = Geodesic::new(radius, flattening);
        let (originals, extent) = (HashMap::new(), Extent::of(outline));
        Ok(Self { unwrapping, projection, ellipsoid, originals, bend, scale_error, extent })
    }

    pub fn crosses_antimeridian(&self) -> bool {
        self.unwrapping.has_seam()
    }

    /// Projects geometries that have been unwrapped, and remembers their vertices.
    pub fn flatten(&mut self, geometries: &mut [Geometry]) {
        let runs = self.paired(geometries);
        self.originals.extend(runs.iter().flatten().map(|&(degrees, at)| (key(at), degrees)));
        replace_runs(geometries, runs.iter().map(|run| run.iter().map(|pair| pair.1).collect()));
    }

    /// The rings and lines of geometries that have been unwrapped, divided to keep their course.
    pub fn paired(&self, geometries: &[Geometry]) -> Vec<Vec<Pair>> {
        let (pair, mut runs) = (|at| (at, self.projection.forward(at)), Vec::new());
        for geometry in geometries {
            each_run(geometry, &mut |run| {
                let middle = |(a, _), (b, _)| pair((a + b) / 2.0);
                runs.push(self.divided(run.iter().copied().map(pair), self.bend, &middle));
            });
        }
        sides::keep(&mut runs, &self.projection, self.bend);
        runs
    }

    /// The point of an edge in degrees that is nearest to another.
    pub fn foot(&self, [a, b]: [Coord; 2], point: Coord) -> Pair {
        let narrowed = |step: Coord| Coord { x: step.x * point.y.to_radians().cos(), ..step };
        let (along, arm) = (narrowed(b - a), narrowed(point - a));
        let share = (along.x * arm.x + along.y * arm.y) / (along.x * along.x + along.y * along.y);
        let foot = if share > 0.0 { a + (b - a) * share.min(1.0) } else { a };
        (foot, self.projection.forward(foot))
    }

    pub fn forward(&self, point: Coord) -> Coord {
        self.projection.forward(self.unwrapping.unwrapped(point))
    }

    /// The same for the centres of pixels, in rows of `columns`.
    pub fn forward_rows(&self, points: &[Coord], columns: usize) -> Vec<Coord> {
        let unwrapped = points.iter().map(|&point| self.unwrapping.unwrapped(point));
        self.projection.forward_rows(unwrapped, columns)
    }

    /// The metres in a degree of longitude and in one of latitude.
    pub fn degree_at(&self, latitude: f64) -> Coord {
        let (Geodesic { a, f, .. }, (sin, cos)) = (self.ellipsoid, latitude.to_radians().sin_cos());
        let (squared, radius) = (f * (2.0 - f), a.to_radians());
        let root = (1.0 - squared * sin * sin).sqrt();
        Coord { x: radius * cos / root, y: radius * (1.0 - squared) / root.powi(3) }
    }

    pub fn restore_point(&self, point: Coord) -> Coord {
        self.unwrapping.wrap_point(self.inverse(point))
    }

    pub fn restore(&self, mut geometry: Geometry) -> Geometry {
        edit_runs(&mut geometry, &mut |run| {
            *run = self.restore_run(run).into_iter().map(|(degrees, _)| degrees).collect();
        });
        self.unwrapping.wrap(geometry)
    }

    fn restore_run(&self, run: &[Coord]) -> Vec<Pair> {
        let pairs = run.iter().map(|&plane| (self.inverse(plane), plane));
        // With twice the allowance, the domain's own edges are not divided again.
        self.divided(pairs, 2.0 * self.bend, &|(_, a), (_, b)| {
            (self.projection.inverse((a + b) / 2.0), (a + b) / 2.0)
        })
    }

    /// Metres between two points in degrees, along the ellipsoid.
    pub fn distance(&self, a: Coord, b: Coord) -> f64 {
        self.ellipsoid.inverse(a.y, a.x, b.y, b.x)
    }

    /// To continuous longitudes.
    pub fn inverse(&self, point: Coord) -> Coord {
        self.originals.get(&key(point)).copied().unwrap_or_else(|| self.projection.inverse(point))
    }

    /// Halves edges until straight in degrees and straight in the plane agree within `allowed`.
    /// Both directions of an edge get the same points, so neighbours still share them.
    fn divided(
        &self,
        run: impl Iterator<Item = Pair>,
        allowed: f64,
        middle: &dyn Fn(Pair, Pair) -> Pair,
    ) -> Vec<Pair> {
        let mut out: Vec<Pair> = Vec::new();
        let mut ahead = Vec::new();
        for next in run {
            ahead.push((next, 0));
            while let Some((b, depth)) = ahead.pop() {
                match out.last() {
                    Some(&a) if depth < 16 && self.strays(a, b, allowed) => {
                        ahead.extend([(b, depth + 1), (middle(a, b), depth + 1)]);
                    }
                    _ => out.push(b),
                }
            }
        }
        out
    }

    fn strays(&self, a: Pair, b: Pair, allowed: f64) -> bool {
        // A line that is straight in degrees curves by about 2 / cos(latitude) per Earth radius at
        // most, which clears most edges without a projection.
        let (chord, latitude) = (length(b.1 - a.1), a.0.y.abs().max(b.0.y.abs()));
        if chord * chord < allowed * self.ellipsoid.a * latitude.to_radians().cos() {
            return false;
        }
        // The quarters, since an edge that crosses the equator bends both ways.
        [(a, b), (b, a)].into_iter().any(|(a, b)| {
            let (along, off) = (b.1 - a.1, self.projection.forward(a.0 * 0.75 + b.0 * 0.25) - a.1);
            (along.x * off.y - along.y * off.x).abs() > 0.7 * allowed * chord
        })
    }
}

/// All vertices, and points along the longer edges.
fn outline(shapes: &[Geometry]) -> Vec<Coord> {
    let extent = Extent::around(shapes);
    let step = length(extent.high - extent.low) / 32.0;
    let mut outline = Vec::new();
    for shape in shapes {
        each_run(shape, &mut |run| {
            for (&a, &b) in run.iter().zip(run.iter().cycle().skip(1)) {
                let pieces = (length(b - a) / step).ceil().max(1.0);
                outline.extend((0..pieces as u32).map(|k| a + (b - a) * (f64::from(k) / pieces)));
            }
        });
    }
    outline
}
