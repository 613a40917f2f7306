//! Brings sites and query points into the plane, and decides about those outside the domain.

use std::fmt::Write;

use geo_types::Coord;
use rayon::prelude::*;

use super::plane::Region;
use crate::message::{listed, position, rounded};
use crate::shape::is_finite;
use crate::{Crs, Error, ErrorKind, Notes, Result, Spelling, Transform};

/// What becomes of a point outside the domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outside {
    /// It is an error.
    #[default]
    Error,
    /// It gets no place, and one warning counts all such points.
    Skip,
    /// It moves to the nearest point of the domain.
    Snap,
}

/// Where a point stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// The index of the first region that holds it.
    pub region: usize,
    /// Its place in that region's plane.
    pub at: Coord,
    /// How far it was moved: 0 unless it was snapped.
    pub snap_distance: f64,
}

/// Places points in regions.
///
/// ```
/// use geo_types::wkt;
/// use geodesic_voronoi_gis::internal::{Placer, RegionOptions};
/// use geodesic_voronoi_gis::{Notes, Outside};
///
/// let mut notes = Notes::default();
/// let room = wkt!(POLYGON((0. 0., 4. 0., 4. 4., 0. 4.)));
/// let regions = [RegionOptions::default().build(vec![room.into()], &mut notes)?];
/// let points = [(1.0, 1.0).into(), (7.0, 1.0).into()];
/// assert!(Placer::default().place(&regions, &points, &mut notes).is_err());
///
/// let placed = Placer::default().outside(Outside::Snap).place(&regions, &points, &mut notes)?;
/// assert_eq!(placed[1].map(|p| (p.at, p.snap_distance)), Some(((4.0, 1.0).into(), 3.0)));
/// # Ok::<(), geodesic_voronoi_gis::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Placer<'a> {
    pub(super) crs: Option<&'a Crs>,
    pub(super) outside: Outside,
    pub(super) max_snap: Option<f64>,
    noun: &'a str,
    crs_option: &'a str,
    label: Option<&'a (dyn Fn(usize) -> String + Sync)>,
    pub(super) spelling: Spelling,
}

impl Default for Placer<'_> {
    fn default() -> Self {
        let (outside, spelling) = Default::default();
        let (noun, crs_option) = ("site", "sites-crs");
        Self { crs: None, outside, max_snap: None, noun, crs_option, label: None, spelling }
    }
}

impl<'a> Placer<'a> {
    /// The points' coordinate system, if it may differ from the regions'.
    #[must_use]
    pub fn crs(self, crs: Option<&'a Crs>) -> Self {
        Self { crs, ..self }
    }

    /// What becomes of points outside.
    #[must_use]
    pub fn outside(self, outside: Outside) -> Self {
        Self { outside, ..self }
    }

    /// How far a point may be snapped. One that is farther out is skipped.
    #[must_use]
    pub fn max_snap(self, max_snap: Option<f64>) -> Self {
        Self { max_snap, ..self }
    }

    /// What messages call a point, `site` unless set, and the option that gives their system.
    #[must_use]
    pub fn noun(self, noun: &'a str, crs_option: &'a str) -> Self {
        Self { noun, crs_option, ..self }
    }

    /// How messages name the point with a given index, such as by its line in a file.
    #[must_use]
    pub fn label(self, label: &'a (dyn Fn(usize) -> String + Sync)) -> Self {
        Self { label: Some(label), ..self }
    }

    /// How messages name options.
    #[must_use]
    pub fn spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// A place for each point, or `None` if it is skipped. A point that is not finite stands for
    /// missing coordinates: it counts as outside, and cannot be snapped.
    ///
    /// # Errors
    /// If a point is outside under [`Outside::Error`]. Also, whatever the choice, if the points
    /// have a coordinate system and come near the domain only with their axes swapped.
    pub fn place(
        &self,
        regions: &[Region],
        points: &[Coord],
        notes: &mut Notes,
    ) -> Result<Vec<Option<Placed>>> {
        let transform = self.transform(regions, points, notes)?;
        let placed = points.par_iter().map(|&point| admit(regions, &transform, point)).collect();
        let approach = |index: usize| {
            let point = transform.point(points[index])?;
            let feet = regions.iter().enumerate().filter_map(|(region, candidate)| {
                let (at, snap_distance) = candidate.approach(point)?;
                Some(Placed { region, at, snap_distance })
            });
            feet.min_by(|a, b| a.snap_distance.total_cmp(&b.snap_distance))
        };
        self.decide(regions, (points, &transform), placed, &approach, notes)
    }

    /// To the regions' system. It tells of any doubt about the place of `points`.
    pub(super) fn transform(
        &self,
        regions: &[Region],
        points: &[Coord],
        notes: &mut Notes,
    ) -> Result<Transform> {
        let transform = match self.crs.zip(regions.first().and_then(Region::crs)) {
            Some((from, to)) => Transform::new(from, to)?,
            None => Transform::identity(),
        };
        let sample = points.iter().step_by(points.len() / 64 + 1).copied();
        let doubt = transform.doubt(&format!("{}s", self.noun), sample);
        doubt.into_iter().for_each(|doubt| notes.once(doubt));
        Ok(transform)
    }

    /// Refuses, skips or snaps those that have no place yet. `approach` tells where one would go.
    pub(super) fn decide(
        &self,
        regions: &[Region],
        (points, transform): (&[Coord], &Transform),
        mut placed: Vec<Option<Placed>>,
        approach: &(dyn Fn(usize) -> Option<Placed> + Sync),
        notes: &mut Notes,
    ) -> Result<Vec<Option<Placed>>> {
        let mut outside: Vec<_> = (0..points.len()).filter(|&k| placed[k].is_none()).collect();
        if outside.is_empty() {
            return Ok(placed);
        }
        let target = regions.first().and_then(Region::crs);
        let unit = if target.is_some_and(Crs::is_geographic) { " m" } else { "" };
        let listing = |outside: &[usize]| self.listing(points, outside, unit, approach);

        let fits_swapped = |p: &Coord| admit(regions, transform, (p.y, p.x).into()).is_some();
        let all_fit_swapped = || points.iter().all(fits_swapped);
        let is_none_inside = outside.len() == points.len();
        let suspicion =
            is_none_inside.then(|| self.suspicion(regions, points, transform)).flatten();
        let suspicion = suspicion.or_else(|| {
            (self.outside == Outside::Error && all_fit_swapped()).then(|| SWAPPED.to_owned())
        });
        if self.outside == Outside::Error || (suspicion.is_some() && target.is_some()) {
            let [snap, skip] = ["snap", "skip"].map(|way| self.spelling.option("outside", way));
            let choices =
                format!("pass {snap} to move them to its edge, or {skip} to leave them out");
            let advice = match suspicion {
                Some(cause) if self.outside == Outside::Error => format!("{cause}. Or {choices}"),
                Some(cause) => cause,
                None => format!("Correct them, or {choices}"),
            };
            let count = self.count(outside.len(), points.len());
            let text = format!("{count} outside the domain: {}. {advice}", listing(&outside));
            return Err(Error::of(ErrorKind::Outside, text));
        }
        suspicion.into_iter().for_each(|cause| notes.warn(cause));

        if self.outside == Outside::Snap {
            let allowed = |foot: &Placed| self.max_snap.is_none_or(|max| foot.snap_distance <= max);
            let feet: Vec<_> = outside.par_iter().map(|&k| approach(k).filter(allowed)).collect();
            let moves = outside.iter().zip(&feet).filter_map(|(&k, foot)| Some((k, (*foot)?)));
            self.report_moves(regions, points.len(), &moves.collect::<Vec<_>>(), unit, notes);
            outside.iter().zip(feet).for_each(|(&index, foot)| placed[index] = foot);
            outside.retain(|&index| placed[index].is_none());
        }
        if !outside.is_empty() {
            let why = match self.max_snap.filter(|_| self.outside == Outside::Snap) {
                Some(_) => format!(" by more than {}", self.spelling.name("max-snap")),
                None => String::new(),
            };
            let (count, list) = (self.count(outside.len(), points.len()), listing(&outside));
            notes.warn(format_args!("{count} outside the domain{why} and skipped: {list}"));
        }
        Ok(placed)
    }

    /// A long move is more likely a wrong coordinate than a point just ashore.
    fn report_moves(
        &self,
        regions: &[Region],
        all: usize,
        moves: &[(usize, Placed)],
        unit: &str,
        notes: &mut Notes,
    ) {
        let Some(longest) = moves.iter().map(|(_, foot)| foot.snap_distance).reduce(f64::max)
        else {
            return;
        };
        let (count, longest) = (self.count(moves.len(), all), rounded(longest));
        notes.note(format_args!("{count} snapped to the domain, by up to {longest}{unit}"));
        let is_far = |(_, foot): &&(usize, Placed)| {
            self.max_snap.is_none() && foot.snap_distance > regions[foot.region].diagonal() / 100.0
        };
        let far: Vec<_> = moves.iter().filter(is_far).collect();
        if !far.is_empty() {
            let each = far.iter().map(|(index, foot)| {
                format!("{} by {}{unit}", self.name(*index), rounded(foot.snap_distance))
            });
            notes.warn(format_args!(
                "{} snapped by over 1% of the domain's diagonal: {}. Check them, or say how far \
                 is right with {}",
                self.count(far.len(), all),
                listed(each),
                self.spelling.name("max-snap"),
            ));
        }
    }

    pub(super) fn name(&self, index: usize) -> String {
        self.label.map_or_else(|| format!("{} {index}", self.noun), |label| label(index))
    }

    /// A likely cause, if no point is anywhere near the domain but most would be if read otherwise.
    fn suspicion(
        &self,
        regions: &[Region],
        points: &[Coord],
        transform: &Transform,
    ) -> Option<String> {
        let sample: Vec<_> = points.iter().copied().filter(|&p| is_finite(p)).take(1000).collect();
        let near = |read: &dyn Fn(Coord) -> Option<Coord>| {
            let moved = sample.iter().filter_map(|&point| read(point));
            moved.filter(|&point| regions.iter().any(|region| region.is_near(point))).count()
        };
        if near(&|point| transform.point(point)) > 0 {
            return None;
        }
        if 2 * near(&|point| transform.point((point.y, point.x).into())) > sample.len() {
            return Some(SWAPPED.to_owned());
        }
        let target = regions.first()?.crs()?;
        [&Crs::wgs84(), target].into_iter().find_map(|crs| {
            let other = Transform::new(crs, target).ok()?;
            let option = self.spelling.option(self.crs_option, &crs.to_string());
            (2 * near(&|point| other.point(point)) > sample.len())
                .then(|| format!("They would fit if they were in {crs}: pass {option}"))
        })
    }

    fn count(&self, some: usize, all: usize) -> String {
        let (plural, verb) =
            (if all == 1 { "" } else { "s" }, if some == 1 { "is" } else { "are" });
        format!("{some} of {all} {}{plural} {verb}", self.noun)
    }

    fn listing(
        &self,
        points: &[Coord],
        outside: &[usize],
        unit: &str,
        approach: &dyn Fn(usize) -> Option<Placed>,
    ) -> String {
        const SHOWN: usize = 5;
        let describe = |&index: &usize| {
            let name = self.name(index);
            let at = position(points[index]);
            match approach(index) {
                _ if !is_finite(points[index]) => format!("{name} has no coordinates"),
                Some(foot) => {
                    format!("{name} at {at} is {}{unit} out", rounded(foot.snap_distance))
                }
                None => format!("{name} at {at} is off the map"),
            }
        };
        let mut text = outside.iter().take(SHOWN).map(describe).collect::<Vec<_>>().join("; ");
        if outside.len() > SHOWN {
            let _ = write!(text, "; and {} more", outside.len() - SHOWN);
        }
        text
    }
}

fn admit(regions: &[Region], transform: &Transform, point: Coord) -> Option<Placed> {
    let point = transform.point(point)?;
    regions.iter().enumerate().find_map(|(region, candidate)| {
        Some(Placed { region, at: candidate.admit(point)?, snap_distance: 0.0 })
    })
}

const SWAPPED: &str = "They fit with their axes swapped: x must be the easting or longitude, \
    and y the northing or latitude";
