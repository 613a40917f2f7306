//! From shapes as they come to a checked domain.

use geo_types::{Geometry, MultiPolygon};
use geodesic_voronoi::{Domain, DomainError};
use rayon::prelude::*;

use super::draft::{Draft, merged};
use super::overlay::Union;
use super::{Region, weld::weld};
use crate::lonlat::Chart;
use crate::message::{position, rounded};
use crate::shape::{Extent, areas, each_run, is_finite};
use crate::{Crs, Error, ErrorKind, Notes, Result, Spelling};

/// Builds a [`Region`].
///
/// ```
/// use geo_types::wkt;
/// use geodesic_voronoi_gis::internal::RegionOptions;
/// use geodesic_voronoi_gis::Notes;
///
/// let mut notes = Notes::default();
/// let rooms = [wkt!(POLYGON((0. 0., 2. 0., 2. 2., 0. 2.))), wkt!(POLYGON((2. 0., 3. 0., 2. 1.)))];
/// let floor = RegionOptions::default().build(rooms.map(Into::into).into(), &mut notes)?;
/// assert_eq!(floor.domain().area(), 4.5);
///
/// let bow_tie = vec![wkt!(POLYGON((0. 0., 2. 2., 2. 0., 0. 2.))).into()];
/// assert!(RegionOptions::default().build(bow_tie.clone(), &mut notes).is_err());
/// let mended = RegionOptions::default().repair(true).build(bow_tie, &mut notes)?;
/// assert_eq!(mended.domain().area(), 2.0);
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct RegionOptions {
    crs: Option<Crs>,
    barriers: Vec<Geometry>,
    repair: bool,
    keep_outline: bool,
    spelling: Spelling,
}

impl RegionOptions {
    /// The coordinate system of the shapes and barriers. `None`, the default, is a plain plane.
    #[must_use]
    pub fn crs(self, crs: Option<Crs>) -> Self {
        Self { crs, ..self }
    }

    /// Lines are walls of no width, and polygons are cut out.
    #[must_use]
    pub fn barriers(self, barriers: Vec<Geometry>) -> Self {
        Self { barriers, ..self }
    }

    /// Whether an invalid polygon is mended, not refused.
    #[must_use]
    pub fn repair(self, repair: bool) -> Self {
        Self { repair, ..self }
    }

    /// Whether the region keeps its [`outline`](Region::outline), for pictures.
    #[must_use]
    pub fn keep_outline(self, keep_outline: bool) -> Self {
        Self { keep_outline, ..self }
    }

    /// How messages name options.
    #[must_use]
    pub fn spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// One region from the polygons in all of `shapes`, dissolved where they touch or overlap.
    ///
    /// # Errors
    /// If there is no polygon, one is invalid and is not to be repaired, or the domain is in
    /// longitude and latitude and too large for a plane.
    pub fn build(&self, shapes: Vec<Geometry>, notes: &mut Notes) -> Result<Region> {
        let region = self.assemble(shapes, &self.checked_barriers(notes)?, notes)?;
        report_distortion(std::slice::from_ref(&region), notes);
        Ok(region)
    }

    /// A region for each shape that has a polygon. One too large for a plane is left out, with a
    /// warning.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_each(&self, shapes: Vec<Geometry>, notes: &mut Notes) -> Result<Vec<Region>> {
        let (mut regions, barriers) = (Vec::new(), self.checked_barriers(notes)?);
        for (feature, shape) in shapes.into_iter().enumerate() {
            let pieces: Vec<_> = areas(shape).into_iter().map(Geometry::from).collect();
            if pieces.is_empty() {
                continue;
            }
            let whole = Geometry::GeometryCollection(pieces.into());
            match self.assemble(vec![whole], &barriers, notes) {
                Ok(region) => regions.push(Region { feature: Some(feature), ..region }),
                Err(error) if error.kind() == ErrorKind::Limit => {
                    notes.warn(format_args!("feature {feature} is left out: {error}"));
                }
                Err(error) => return Err(error.within(format_args!("feature {feature}"))),
            }
        }
        if regions.is_empty() {
            return Err(Error::of(ErrorKind::Shape, DomainError::Empty));
        }
        report_distortion(&regions, notes);
        Ok(regions)
    }

    /// Barrier polygons are judged here, so that a fault is shown in the input's coordinates.
    fn checked_barriers(&self, notes: &mut Notes) -> Result<Vec<Geometry>> {
        let mut barriers = self.barriers.clone();
        for (index, barrier) in barriers.iter_mut().enumerate() {
            let blame =
                |error: Error| Error::of(ErrorKind::Barrier, format!("barrier {index}: {error}"));
            require_finite(barrier).map_err(blame)?;
            let mut pending = vec![barrier];
            while let Some(part) = pending.pop() {
                if let Geometry::GeometryCollection(parts) = part {
                    pending.extend(parts);
                    continue;
                }
                let shape = merged(vec![part.clone()]);
                match shape.iter().find_map(|polygon| Domain::new(polygon.clone()).err()) {
                    Some(_) if self.repair => {
                        notes.warn(format_args!("repaired barrier {index}"));
                        *part = Union::of(&Vec::from_iter(&shape)).snapped().into();
                    }
                    Some(fault) => return Err(blame(self.invalid(&fault, None))),
                    None => {}
                }
            }
        }
        Ok(barriers)
    }

    fn assemble(
        &self,
        shapes: Vec<Geometry>,
        barriers: &[Geometry],
        notes: &mut Notes,
    ) -> Result<Region> {
        let several = shapes.len() > 1;
        let (mut features, mut pieces) = (Vec::new(), Vec::new());
        for (feature, shape) in shapes.into_iter().enumerate() {
            for piece in areas(shape) {
                features.push(several.then_some(feature));
                pieces.push(Geometry::from(piece));
            }
        }
        if pieces.is_empty() {
            return Err(Error::of(ErrorKind::Shape, DomainError::Empty));
        }
        pieces.iter().try_for_each(require_finite)?;
        let outline = self.keep_outline.then(|| MultiPolygon(Vec::new()));
        let mut draft = Draft { barriers: barriers.to_vec(), chart: None, pieces, outline };
        if let Some(crs) = self.crs.as_ref().filter(|crs| crs.is_geographic()) {
            draft.project(crs)?;
            if draft.chart.as_ref().is_some_and(Chart::crosses_antimeridian) {
                notes.note("the domain is taken to cross the antimeridian");
            }
        } else if draft.pieces.len() > 1 {
            weld(&mut draft.pieces, &mut []);
        }
        let domain = if draft.pieces.len() == 1 && draft.chart.is_none() && !self.repair {
            // Nothing will be tried after this, so no copy is kept.
            let shape = merged(std::mem::take(&mut draft.pieces));
            draft.triangulate(shape).map_err(|fault| self.invalid(&fault, features[0]))?
        } else {
            match draft.attempt(merged(draft.pieces.clone())) {
                Ok(domain) => domain,
                Err(_) => self.mend(&mut draft, &features, notes)?,
            }
        };
        let outline = draft.outline.map(|outline| (outline, draft.barriers));
        Ok(Region { domain, crs: self.crs.clone(), chart: draft.chart, feature: None, outline })
    }

    /// Dissolves the pieces, if each is valid or may be repaired.
    fn mend(
        &self,
        draft: &mut Draft,
        features: &[Option<usize>],
        notes: &mut Notes,
    ) -> Result<Domain> {
        let cut = draft.chart.as_ref().is_some_and(Chart::crosses_antimeridian);
        let check = |piece: &Geometry| {
            let shape = merged(vec![piece.clone()]);
            // The halves of a shape that was cut at the antimeridian now share an edge.
            if cut {
                return shape.into_iter().find_map(|polygon| Domain::new(polygon).err());
            }
            Domain::new(shape).err()
        };
        let faults: Vec<_> = draft.pieces.par_iter().map(check).collect();
        let (mut before, mut after, mut repaired) = (0.0, 0.0, 0);
        for (index, fault) in faults.iter().enumerate() {
            let Some(fault) = fault else { continue };
            if !self.repair {
                return Err(self.invalid(fault, features[index]));
            }
            let shape = merged(vec![draft.pieces[index].clone()]);
            after += draft.area(Union::of(&Vec::from_iter(&shape)).unmoved());
            before += draft.area(shape);
            repaired += 1;
        }
        if repaired > 0 {
            let unit = if draft.chart.is_some() { " m²" } else { "" };
            notes.warn(format_args!(
                "repaired {repaired} invalid shape{}: the area changed by {}{unit}, from {} to {}",
                if repaired == 1 { "" } else { "s" },
                rounded(after - before),
                rounded(before),
                rounded(after),
            ));
        }
        if draft.pieces.len() > 1 {
            notes.note(format_args!("dissolved {} shapes into one region", draft.pieces.len()));
        }
        weld(&mut draft.pieces, &mut []);
        let shape = merged(std::mem::take(&mut draft.pieces));
        let union = Union::of(&Vec::from_iter(&shape));
        let domain = draft.attempt(union.unmoved()).or_else(|_| {
            // Edges that nearly touch may cross once they are unsnapped or projected.
            let flat = draft.flattened(union.unmoved());
            draft.triangulate(Union::of(&Vec::from_iter(&flat)).snapped())
        });
        domain.map_err(|fault| match fault {
            DomainError::Empty => {
                Error::of(ErrorKind::Shape, "the shape has no area, even repaired")
            }
            fault if is_of_barriers(&fault) => Error::of(ErrorKind::Barrier, fault),
            fault => Error::of(ErrorKind::Shape, fault),
        })
    }

    fn invalid(&self, fault: &DomainError, feature: Option<usize>) -> Error {
        if is_of_barriers(fault) {
            return Error::of(ErrorKind::Barrier, fault);
        }
        let error = match fault.place() {
            Some(_) => format!("{fault}, or pass {}", self.spelling.switch("repair")),
            None => fault.to_string(),
        };
        let error = Error::of(ErrorKind::Shape, error);
        feature.map_or(error.clone(), |feature| error.within(format_args!("feature {feature}")))
    }
}

fn is_of_barriers(fault: &DomainError) -> bool {
    use DomainError::{BarrierIsPoint, BarrierTooFar, Covered, InvalidBarrier, Tangled};
    matches!(
        fault,
        BarrierIsPoint { .. }
            | BarrierTooFar { .. }
            | Covered
            | InvalidBarrier { .. }
            | Tangled { .. }
    )
}

fn require_finite(geometry: &Geometry) -> Result<()> {
    let mut bad = None;
    each_run(geometry, &mut |run| bad = bad.or(run.iter().copied().find(|&p| !is_finite(p))));
    bad.map_or(Ok(()), |point| {
        let fault = "is not a pair of finite numbers; correct or remove it";
        Err(Error::of(ErrorKind::Shape, format!("the vertex {} {fault}", position(point))))
    })
}

fn report_distortion(regions: &[Region], notes: &mut Notes) {
    let Some(crs) = regions[0].crs() else { return };
    let extent = Extent::of(regions.iter().flat_map(|r| [r.extent().low, r.extent().high]));
    if let Some(error) = regions.iter().filter_map(Region::scale_error).reduce(f64::max) {
        // Rounded up, so that it stays a bound.
        let percent = rounded(100.1 * error.max(1e-9));
        let text = format!(
            "longitude and latitude are worked in a local projection, in metres; \
             its largest scale error is {percent}%"
        );
        if error > 0.005 { notes.warn(text) } else { notes.note(text) }
    } else if let Some(stretch) = crs.web_mercator_stretch(extent.high.y.max(-extent.low.y)) {
        notes.warn(format_args!(
            "Web Mercator makes distances here up to {} times too long; \
             for true metres, give the domain in longitude and latitude",
            rounded(stretch)
        ));
    } else if crs.is_opaque() {
        notes
            .warn(format_args!("{crs} is not in the built-in table, and is taken to be projected"));
    }
}
