//! Barriers of any extent. Each is cut down to the surroundings of the domain in its own
//! coordinates, and only then checked and transformed, so that nothing far away can fail a job.

mod carry;
mod longitudes;
mod touch;
mod trim;

use std::collections::BTreeSet;

use geo_types::{Coord, Geometry, GeometryCollection, LineString, MultiPolygon, Polygon};
use geodesic_voronoi::{Domain, DomainError};
use rayon::prelude::*;

use super::finite::require_finite;
use super::overlay::{Union, clip};
use super::twins::doubled_sides;
use super::weld::weld;
use crate::message::{listed, position};
use crate::shape::{Extent, areas, lines, rings};
use crate::{Crs, Error, ErrorKind, Note, Notes, Result, Spelling};
use carry::Carrier;
use touch::Outline;

/// All barriers as they were given, and what has been found out about them.
pub(super) struct Barriers<'a> {
    /// For each barrier its lines, polygons and points, each with its extent.
    parts: Vec<Vec<(Geometry, Extent)>>,
    /// Their coordinate system, if it is not the domain's.
    own: Option<&'a Crs>,
    target: Option<&'a Crs>,
    repair: bool,
    spelling: Spelling,
    any_touches: bool,
    repaired: BTreeSet<usize>,
    warnings: BTreeSet<String>,
    doubt: Option<Note>,
}

/// What is left of one barrier.
#[derive(Default)]
struct Kept {
    parts: Vec<Geometry>,
    is_repaired: bool,
    doubt: Option<Coord>,
}

/// The surroundings of one domain.
struct Surroundings {
    outline: Outline,
    /// In the barriers' coordinates.
    windows: Vec<Extent>,
    carrier: Option<Carrier>,
}

impl<'a> Barriers<'a> {
    pub fn new(
        barriers: &[Geometry],
        [own, target]: [Option<&'a Crs>; 2],
        repair: bool,
        spelling: Spelling,
    ) -> Result<Self> {
        let mut parts = Vec::new();
        for (index, barrier) in barriers.iter().enumerate() {
            require_finite(barrier).map_err(|error| blame(index, error))?;
            let mut own = Vec::new();
            take_apart(barrier, &mut own);
            parts.push(own);
        }
        let (any_touches, repaired, warnings, doubt) = Default::default();
        Ok(Self { parts, own, target, repair, spelling, any_touches, repaired, warnings, doubt })
    }

    /// One geometry for each barrier, in the coordinates of `pieces`; or none if none comes near.
    pub fn around(&mut self, pieces: &[Geometry]) -> Result<Vec<Geometry>> {
        let mut window = Extent::around(pieces).padded(1.0 / 8.0);
        if self.parts.is_empty() || !window.has_area() {
            return Ok(Vec::new());
        }
        if self.target.is_some_and(Crs::is_geographic) {
            let reach = (window.high.x - window.low.x).min(359.5) / 2.0;
            let corner = |x: f64, y: f64| (window.centre().x + x, y.clamp(-90.0, 90.0)).into();
            window = Extent::of([corner(-reach, window.low.y), corner(reach, window.high.y)]);
        }
        let (carrier, windows) = match self.own.zip(self.target) {
            Some((from, to)) => Carrier::new(from, to, window).map(|(c, all)| (Some(c), all))?,
            None => (None, vec![window]),
        };
        let near = Surroundings { outline: Outline::new(pieces), windows, carrier };
        let indices = (0..self.parts.len()).into_par_iter();
        let kept: Vec<_> = indices.map(|k| self.keep(k, &near).map_err(|e| blame(k, e))).collect();
        let mut barriers = Vec::new();
        for (index, kept) in kept.into_iter().enumerate() {
            let kept = kept?;
            self.repaired.extend(kept.is_repaired.then_some(index));
            self.warnings.extend(kept.doubt.map(|at| {
                format!(
                    "barrier {index}: the edge from {} is taken the long way round the globe, as \
                     a GIS draws it; if it is to cross the antimeridian, cut it there",
                    position(at)
                )
            }));
            barriers.push(Geometry::GeometryCollection(GeometryCollection(kept.parts)));
        }
        if let Some(carrier) = &near.carrier {
            // Neighbours must divide the edge that they share alike.
            weld(&mut [], &mut barriers);
            for (index, barrier) in barriers.iter_mut().enumerate() {
                carrier.carry(barrier).map_err(|error| blame(index, error))?;
            }
            barriers.par_iter_mut().for_each(settle);
            let used = near.windows.iter().map(Extent::centre);
            self.doubt = self.doubt.take().or_else(|| carrier.there.doubt("barriers", used));
        }
        let mut parts = barriers.iter().flat_map(members).peekable();
        let is_any = parts.peek().is_some();
        self.any_touches = self.any_touches || parts.any(|part| near.outline.touches(part));
        Ok(if is_any { barriers } else { Vec::new() })
    }

    fn keep(&self, barrier: usize, near: &Surroundings) -> Result<Kept> {
        let in_degrees = self.own.or(self.target).is_some_and(Crs::is_geographic);
        let (mut kept, mut polygons) = (Kept::default(), 0);
        for (part, extent) in &self.parts[barrier] {
            for &window in &near.windows {
                if !in_degrees && extent.meets(window) {
                    self.cut(part, polygons, (window, 0.0), near, &mut kept)?;
                } else if in_degrees
                    && extent.low.y <= window.high.y
                    && extent.high.y >= window.low.y
                {
                    let (reading, count) = (longitudes::read(part, window), kept.parts.len());
                    for shift in longitudes::shifts(Extent::around([&*reading.part]), window) {
                        self.cut(&reading.part, polygons, (window, shift), near, &mut kept)?;
                    }
                    kept.doubt = kept.doubt.or(reading.doubt.filter(|_| kept.parts.len() > count));
                }
            }
            polygons += usize::from(matches!(part, Geometry::Polygon(_)));
        }
        Ok(kept)
    }

    /// Adds what `part` has in the window once `shift` is added to its longitudes. `number` counts
    /// the barrier's polygons before it.
    fn cut(
        &self,
        part: &Geometry,
        number: usize,
        (window, shift): (Extent, f64),
        near: &Surroundings,
        kept: &mut Kept,
    ) -> Result<()> {
        let window = window.shifted(-shift);
        let placed = |mut part: Geometry| {
            if self.own.or(self.target).is_some_and(Crs::is_geographic) {
                longitudes::shift(&mut part, shift);
            }
            part
        };
        let polygon = match part {
            Geometry::Polygon(polygon) => trim::polygon(polygon, window),
            Geometry::LineString(line) => {
                kept.parts
                    .extend(trim::line(&line.0, window).into_iter().map(|l| placed(l.into())));
                return Ok(());
            }
            _ => {
                let at = position(Extent::around([part]).low);
                let advice = "give a line or a polygon";
                return Err(Error::new(format!("the point at {at} blocks nothing; {advice}")));
            }
        };
        let Some(polygon) = polygon else { return Ok(()) };
        let fault = Domain::new(polygon.clone()).err();
        let is_near = fault.as_ref().is_some_and(|f| f.place().is_none_or(|p| window.contains(p)));
        if is_near {
            let mut probe = placed(polygon.clone().into());
            let is_lost = near.carrier.as_ref().is_some_and(|c| c.carry(&mut probe).is_err());
            if !is_lost && !near.outline.touches(&probe) {
                return Ok(());
            }
            if !self.repair {
                return Err(self.invalid(polygon, number));
            }
            kept.is_repaired = true;
        }
        let shape = if fault.is_some() { Union::of(&[&polygon]).unmoved() } else { polygon.into() };
        let is_whole = shape.iter().flat_map(rings).flatten().all(|&point| window.contains(point));
        let shape = if is_whole { shape } else { clip(&shape, window) };
        let mut rest = placed(Geometry::GeometryCollection(shape.into_iter().collect()));
        if fault.is_some() || !is_whole {
            settle(&mut rest);
        }
        kept.parts.extend(areas(rest).into_iter().flatten().map(Geometry::Polygon));
        Ok(())
    }

    fn invalid(&self, polygon: Polygon, number: usize) -> Error {
        // Empty polygons before it give it the number that it has in the barrier.
        let mut shape = vec![Polygon::new(LineString::empty(), Vec::new()); number];
        shape.push(polygon);
        let fault = Domain::new(MultiPolygon(shape)).err().unwrap_or(DomainError::Empty);
        Error::new(format!("{fault}, or pass {}", self.spelling.switch("repair")))
    }

    /// Tells what was found about all domains together.
    pub fn report(self, notes: &mut Notes) {
        if !self.repaired.is_empty() {
            let plural = if self.repaired.len() > 1 { "s" } else { "" };
            notes.warn(format_args!("repaired barrier{plural} {}", listed(self.repaired)));
        }
        self.doubt.into_iter().for_each(|doubt| notes.once(doubt));
        self.warnings.iter().take(3).for_each(|warning| notes.warn(warning));
        let Extent { low, high } = Extent::around(self.parts.iter().flatten().map(|part| &part.0));
        if !self.any_touches && low.x <= high.x {
            notes.warn(format_args!(
                "no barrier touches the domain, so they block nothing; they lie from {} to {}: \
                 check their coordinate system and the domain's",
                position(low),
                position(high),
            ));
        }
    }
}

/// Mends polygons that were valid until rounding or a projection made close edges cross.
pub(super) fn settle(barrier: &mut Geometry) {
    let Geometry::GeometryCollection(parts) = barrier else { return };
    for part in std::mem::take(&mut parts.0) {
        match part {
            Geometry::Polygon(polygon) if Domain::new(polygon.clone()).is_err() => {
                parts.0.extend(Union::of(&[&polygon]).snapped().into_iter().map(Geometry::from));
                // A spit that has lost its width still blocks.
                parts.0.extend(doubled_sides(&[polygon]).into_iter().map(Geometry::from));
            }
            part => parts.0.push(part),
        }
    }
}

fn members(barrier: &Geometry) -> &[Geometry] {
    if let Geometry::GeometryCollection(parts) = barrier { &parts.0 } else { &[] }
}

/// Into line strings, polygons and points.
fn take_apart(geometry: &Geometry, parts: &mut Vec<(Geometry, Extent)>) {
    let mut add = |part: Geometry| {
        let extent = Extent::around([&part]);
        parts.push((part, extent));
    };
    match geometry {
        Geometry::GeometryCollection(all) => all.iter().for_each(|one| take_apart(one, parts)),
        Geometry::Point(_) => add(geometry.clone()),
        Geometry::MultiPoint(all) => all.iter().for_each(|&point| add(point.into())),
        _ => {
            lines(geometry).into_iter().for_each(|line| add(line.into()));
            areas(geometry.clone()).into_iter().flatten().for_each(|polygon| add(polygon.into()));
        }
    }
}

fn blame(index: usize, error: Error) -> Error {
    Error::of(ErrorKind::Barrier, format!("barrier {index}: {error}"))
}
