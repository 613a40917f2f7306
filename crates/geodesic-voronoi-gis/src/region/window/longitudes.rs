//! Brings a barrier or site in degrees to the longitudes of a window, on whichever side of the
//! antimeridian either was written.

use std::borrow::Cow;

use geo_types::{Coord, Geometry};

use crate::shape::{Extent, each_run, edit_runs};

/// A line or polygon whose longitudes are continuous.
pub(super) struct Reading<'a> {
    pub part: Cow<'a, Geometry>,
    /// The start of an edge that was taken the long way, across the window, but may be meant to
    /// jump the antimeridian.
    pub doubt: Option<Coord>,
}

/// An edge from 179 to -179 goes the short way if the part then comes to the window. Elsewhere
/// it goes as a GIS draws it, round the globe.
pub(super) fn read(part: &Geometry, window: Extent) -> Reading<'_> {
    let mut jump = None;
    each_run(part, &mut |run| {
        jump = jump.or(run.windows(2).find(|ends| is_jump(ends[1].x - ends[0].x)).map(|e| e[0]));
    });
    let as_drawn = |doubt| Reading { part: Cow::Borrowed(part), doubt };
    if jump.is_none() {
        return as_drawn(None);
    }
    let (mut short, mut closes, mut middle) = (part.clone(), true, None);
    edit_runs(&mut short, &mut |run| {
        let mut added = 0.0;
        for index in 1..run.len() {
            let step = run[index].x + added - run[index - 1].x;
            added -= if is_jump(step) { 360f64.copysign(step) } else { 0.0 };
            run[index].x += added;
        }
        if added != 0.0 && matches!(part, Geometry::Polygon(_)) {
            closes = false;
        }
        // Holes go with their outer ring.
        let own = Extent::of(run.iter().copied()).centre().x;
        let shift = 360.0 * ((*middle.get_or_insert(own) - own) / 360.0).round();
        run.iter_mut().for_each(|point| point.x += shift);
    });
    if closes && shifts(Extent::around([&short]), window).next().is_some() {
        return Reading { part: Cow::Owned(short), doubt: None };
    }
    as_drawn(jump.filter(|_| closes))
}

/// A step of 360 is the side of a world map.
fn is_jump(step: f64) -> bool {
    (270.0..360.0 - 1e-6).contains(&step.abs())
}

/// The multiples of 360 that bring some of `extent` into the window.
pub(super) fn shifts(extent: Extent, window: Extent) -> impl Iterator<Item = f64> {
    let all = [0.0, 360.0, -360.0, 720.0, -720.0];
    all.into_iter().filter(move |&shift| extent.shifted(shift).meets(window))
}

/// World maps end at 179.99999999999994 or 180.00000000000006, which would leave a crack.
pub(super) fn shift(geometry: &mut Geometry, shift: f64) {
    edit_runs(geometry, &mut |run| {
        for point in run {
            let is_seam = (point.x.abs() - 180.0).abs() < 1e-9;
            point.x = if is_seam { point.x.round() } else { point.x } + shift;
        }
    });
}
