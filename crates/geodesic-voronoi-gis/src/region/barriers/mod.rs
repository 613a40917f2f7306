//! Barriers of any extent. Each is cut down to the surroundings of the domain in its own
//! coordinates, and only then checked and transformed, so that nothing far away can fail a job.

mod touch;

use std::collections::BTreeSet;

use geo_types::{Coord, Geometry, GeometryCollection};
use geodesic_voronoi::Domain;
use rayon::prelude::*;

use super::finite::require_finite;
use super::overlay::Union;
use super::valid::{invalid, settle};
use super::weld::weld;
use super::window::{View, Window, trim};
use crate::message::{listed, position};
use crate::shape::{Extent, take_apart};
use crate::{Crs, Error, ErrorKind, Note, Notes, Result, Spelling};
use touch::Outline;

/// All barriers as they were given, and what has been found out about them.
pub(super) struct Barriers<'a> {
    /// For each barrier its lines, polygons and points, each with its extent.
    parts: Vec<Vec<(Extent, Geometry)>>,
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
    window: Window,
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
            let measured = |part: Geometry| (Extent::around([&part]), part);
            parts.push(take_apart(barrier).into_iter().map(measured).collect());
        }
        let (any_touches, repaired, warnings, doubt) = Default::default();
        Ok(Self { parts, own, target, repair, spelling, any_touches, repaired, warnings, doubt })
    }

    /// One geometry for each barrier, in the coordinates of `pieces`; or none if none comes near.
    pub fn around(&mut self, pieces: &[Geometry]) -> Result<Vec<Geometry>> {
        let extent = Extent::around(pieces);
        if self.parts.is_empty() || !extent.has_area() {
            return Ok(Vec::new());
        }
        let window = Window::around(extent, [self.own, self.target])?;
        let near = Surroundings { outline: Outline::new(pieces), window };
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
        if let Some(carrier) = &near.window.carrier {
            // Neighbours must divide the edge that they share alike.
            weld(&mut [], &mut barriers);
            for (index, barrier) in barriers.iter_mut().enumerate() {
                carrier.carry(barrier, &|_| false).map_err(|error| blame(index, error))?;
            }
            barriers.par_iter_mut().for_each(settle);
            let used = near.window.panes.iter().map(Extent::centre);
            self.doubt = self.doubt.take().or_else(|| carrier.there.doubt("barriers", used));
        }
        let mut parts = barriers.iter().flat_map(members).peekable();
        let is_any = parts.peek().is_some();
        self.any_touches = self.any_touches || parts.any(|part| near.outline.touches(part));
        Ok(if is_any { barriers } else { Vec::new() })
    }

    fn keep(&self, barrier: usize, near: &Surroundings) -> Result<Kept> {
        let (mut kept, mut polygons, mut outcome) = (Kept::default(), 0, Ok(()));
        for (extent, part) in &self.parts[barrier] {
            let doubt = near.window.views((part, *extent), &mut |part, view| {
                let count = kept.parts.len();
                outcome =
                    outcome.clone().and_then(|()| self.cut(part, polygons, view, near, &mut kept));
                kept.parts.len() > count
            });
            kept.doubt = kept.doubt.or(doubt);
            polygons += usize::from(matches!(part, Geometry::Polygon(_)));
        }
        outcome.map(|()| kept)
    }

    /// Adds what `part` has in the view. `number` counts the barrier's polygons before it.
    fn cut(
        &self,
        part: &Geometry,
        number: usize,
        view: View,
        near: &Surroundings,
        kept: &mut Kept,
    ) -> Result<()> {
        let window = view.extent;
        let polygon = match part {
            Geometry::Polygon(polygon) => trim::polygon(polygon, window),
            Geometry::LineString(line) => {
                kept.parts.extend(view.of_line(&line.0));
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
            let mut probe = view.placed(polygon.clone().into());
            let carrier = near.window.carrier.as_ref();
            let is_lost = carrier.is_some_and(|c| c.carry(&mut probe, &|_| false).is_err());
            if !is_lost && !near.outline.touches(&probe) {
                return Ok(());
            }
            if !self.repair {
                return Err(invalid(polygon, number, self.spelling));
            }
            kept.is_repaired = true;
        }
        let shape = if fault.is_some() { Union::of(&[&polygon]).unmoved() } else { polygon.into() };
        kept.parts.extend(view.of_area(shape, fault.is_none()));
        Ok(())
    }

    /// Tells what was found about all domains together.
    pub fn report(self, notes: &mut Notes) {
        if !self.repaired.is_empty() {
            let plural = if self.repaired.len() > 1 { "s" } else { "" };
            notes.warn(format_args!("repaired barrier{plural} {}", listed(self.repaired)));
        }
        self.doubt.into_iter().for_each(|doubt| notes.once(doubt));
        self.warnings.iter().take(3).for_each(|warning| notes.warn(warning));
        let Extent { low, high } = Extent::around(self.parts.iter().flatten().map(|part| &part.1));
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

fn members(barrier: &Geometry) -> &[Geometry] {
    if let Geometry::GeometryCollection(parts) = barrier { &parts.0 } else { &[] }
}

fn blame(index: usize, error: Error) -> Error {
    Error::of(ErrorKind::Barrier, format!("barrier {index}: {error}"))
}
