//! Tells how far distances in the plane are from those on the ground.

use super::plane::Region;
use crate::Notes;
use crate::crs::WEB_MERCATOR;
use crate::message::rounded;

/// The scale error that is worth a warning.
const NOTABLE: f64 = 0.005;

pub(super) fn report(regions: &[Region], notes: &mut Notes) {
    let Some(crs) = regions[0].crs() else { return };
    if let Some(error) = regions.iter().filter_map(Region::scale_error).reduce(f64::max) {
        // Rounded up, so that it stays a bound.
        let percent = rounded(100.1 * error.max(1e-9));
        let text = format!(
            "longitude and latitude are worked in a local projection, in metres; \
             its largest scale error is {percent}%"
        );
        if error > NOTABLE { notes.warn(text) } else { notes.note(text) }
    }
    if crs.is_opaque() {
        let kind = if crs.is_geographic() { "in degrees" } else { "projected" };
        return notes
            .warn(format_args!("{crs} is not in the built-in table, and is taken to be {kind}"));
    }
    // The bounds clear most domains without a search for points that are really in them.
    let steps = if regions.len() > 16 { 2 } else { 12 };
    let bounds = regions.iter().flat_map(|region| region.extent().grid(steps));
    if crs.is_geographic() || crs.scale_error(bounds).is_none_or(|error| error <= NOTABLE) {
        return;
    }
    let inside = regions.iter().flat_map(|region| {
        region.extent().grid(steps).map(|point| region.domain().closest_point(point))
    });
    if let Some(error) = crs.scale_error(inside).filter(|&error| error > NOTABLE) {
        let name = if crs.epsg() == Some(WEB_MERCATOR) { ", Web Mercator," } else { "" };
        notes.warn(format_args!(
            "{crs}{name} stretches or shrinks distances in the domain by up to {}%; for true lengths, \
             give it in longitude and latitude, or cut out the part that you need",
            rounded(100.0 * error)
        ));
    }
}
