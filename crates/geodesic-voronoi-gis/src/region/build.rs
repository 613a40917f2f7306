//! From shapes as they come to a checked domain.

use geo_types::Geometry;
use geodesic_voronoi::{Domain, DomainError};
use rayon::prelude::*;

use super::barriers::Barriers;
use super::draft::{Draft, merged};
use super::finite::require_finite;
use super::overlay::Union;
use super::plane::Region;
use super::weld::weld;
use super::{cracks, distortion};
use crate::lonlat::Chart;
use crate::message::rounded;
use crate::shape::areas;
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
    barriers_crs: Option<Crs>,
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

    /// The coordinate system of the barriers, if it is not that of the shapes.
    #[must_use]
    pub fn barriers_crs(self, barriers_crs: Option<Crs>) -> Self {
        Self { barriers_crs, ..self }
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
        let mut barriers = self.all_barriers()?;
        let region = self.assemble(shapes, &mut barriers, notes)?;
        barriers.report(notes);
        distortion::report(std::slice::from_ref(&region), notes);
        Ok(region)
    }

    /// A region for each shape that has a polygon. One too large for a plane is left out, with a
    /// warning.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_each(&self, shapes: Vec<Geometry>, notes: &mut Notes) -> Result<Vec<Region>> {
        let (mut regions, mut barriers) = (Vec::new(), self.all_barriers()?);
        for (feature, shape) in shapes.into_iter().enumerate() {
            let pieces: Vec<_> = areas(shape).into_iter().map(Geometry::from).collect();
            if pieces.is_empty() {
                continue;
            }
            let whole = Geometry::GeometryCollection(pieces.into());
            match self.assemble(vec![whole], &mut barriers, notes) {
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
        barriers.report(notes);
        distortion::report(&regions, notes);
        Ok(regions)
    }

    fn all_barriers(&self) -> Result<Barriers<'_>> {
        let systems = [self.barriers_crs.as_ref(), self.crs.as_ref()];
        Barriers::new(&self.barriers, systems, self.repair, self.spelling)
    }

    fn assemble(
        &self,
        shapes: Vec<Geometry>,
        barriers: &mut Barriers,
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
        let degrees = self.crs.as_ref().filter(|crs| crs.is_geographic());
        let chart = degrees.map(|crs| Chart::fit(crs, &mut pieces)).transpose()?;
        if chart.as_ref().is_some_and(Chart::crosses_antimeridian) {
            notes.note("the domain is taken to cross the antimeridian");
        }
        let barriers = barriers.around(&pieces)?;
        // Welding can make a valid piece invalid, so each is judged as it came.
        let is_welded = pieces.len() > 1 || degrees.is_some() && !barriers.is_empty();
        let given = is_welded.then(|| pieces.clone());
        // Sites that are transformed or projected need the walls, to stay on them.
        let mut draft =
            Draft::new(pieces, barriers, chart, self.keep_outline || self.crs.is_some());
        let closed = (draft.pieces.len() > 1).then(|| cracks::closed(&draft.pieces)).flatten();
        let cracks = "cracks between features, no wider than the rounding of their corners";
        match closed {
            Some(closed) if self.repair => {
                notes.warn(format_args!("closed {cracks}"));
                draft.pieces = closed;
            }
            Some(_) => notes.warn(format_args!(
                "there are {cracks}, and no path crosses them; to close them, pass {}",
                self.spelling.switch("repair")
            )),
            None => {}
        }
        let domain = if draft.pieces.len() == 1 && draft.chart.is_none() && !self.repair {
            // Nothing will be tried after this, so no copy is kept.
            let shape = merged(std::mem::take(&mut draft.pieces));
            draft.attempt(shape).map_err(|fault| self.invalid(&fault, features[0]))?
        } else {
            match draft.attempt(merged(draft.pieces.clone())) {
                Ok(domain) => domain,
                Err(_) => self.mend(&mut draft, given, &features, notes)?,
            }
        };
        let outline = draft.outline.map(|outline| (outline, draft.barriers));
        let (crs, chart, [walls, boundary]) = (self.crs.clone(), draft.chart, Default::default());
        Ok(Region { domain, crs, chart, feature: None, outline, walls, boundary })
    }

    /// Dissolves the pieces, if each is valid or may be repaired.
    fn mend(
        &self,
        draft: &mut Draft,
        given: Option<Vec<Geometry>>,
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
        let faults: Vec<_> =
            given.as_ref().unwrap_or(&draft.pieces).par_iter().map(check).collect();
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
        // A union in degrees would close gaps that are thinner than its grid.
        let is_whole = draft.chart.is_some()
            && (draft.pieces.len(), repaired) == (1, 0)
            && (!cut || Domain::new(merged(draft.pieces.clone())).is_ok());
        if !is_whole {
            weld(&mut draft.pieces, &mut []);
        }
        let shape = merged(std::mem::take(&mut draft.pieces));
        let shape = if is_whole { shape } else { Union::of(&Vec::from_iter(&shape)).unmoved() };
        let domain = draft.finish(shape);
        if draft.chart.as_ref().is_some_and(|chart| draft.lost > 16.0 * chart.bend) {
            notes.warn(format_args!(
                "{} m of hairline slivers did not survive the projection, so no path runs along \
                 them; to keep them, give the domain in projected coordinates",
                rounded(draft.lost)
            ));
        }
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
