//! Shortest paths between given points.

use geo_types::Coord;
use gvd_io::{Notes, Placed, Region};
use rayon::prelude::*;

use crate::errors::{Fault, Result};
use crate::points::Points;
use crate::ragged::Table;
use crate::worker::Stop;

/// 4 GB of results.
const MOST_DISTANCES: usize = 500_000_000;

/// Measures from each start to its end. A single start or end pairs with all on the other side.
pub(crate) fn pairwise<T: Send>(
    region: &Region,
    [starts, ends]: [&Points; 2],
    measure: impl Fn(Coord, Coord) -> Option<T> + Sync,
    notes: &mut Notes,
    stop: &Stop,
) -> Result<Vec<Option<T>>> {
    let count = match (starts.len(), ends.len()) {
        (1, count) | (count, 1) => count,
        (count, same) if count == same => count,
        (starts, ends) => {
            let advice = "give as many of each, or one of either, or use matrix";
            return Err(Fault::input(format!(
                "there are {starts} starts and {ends} ends; {advice}"
            )));
        }
    };
    let (starts, ends) = (starts.place(region, notes)?, ends.place(region, notes)?);
    let pair = |index: usize| starts[index % starts.len()].zip(ends[index % ends.len()]);
    let results = (0..count).into_par_iter().map(|index| {
        stop.check()?;
        Ok(pair(index).and_then(|(start, end)| measure(start.at, end.at)))
    });
    let results: Vec<_> = results.collect::<Result<_>>()?;
    let missing = (0..count).filter_map(pair).count() - results.iter().flatten().count();
    warn_of_unreachable(missing, count, notes);
    Ok(results)
}

pub(crate) fn matrix(
    region: &Region,
    starts: &Points,
    ends: Option<&Points>,
    notes: &mut Notes,
    stop: &Stop,
) -> Result<Table<f64>> {
    let (height, width) = (starts.len(), ends.unwrap_or(starts).len());
    if height.saturating_mul(width) > MOST_DISTANCES {
        let fault = format!("{height} by {width} distances are past the limit of {MOST_DISTANCES}");
        return Err(Fault::of("LimitError", fault + "; ask for the matrix in parts"));
    }
    let rows = starts.place(region, notes)?;
    let columns = ends.map_or_else(|| Ok(rows.clone()), |ends| ends.place(region, notes))?;
    // The work grows with the number of starts, and a path is as long either way.
    let mut values = if width < height {
        let turned = table(region, &columns, &rows, stop)?;
        (0..height * width).map(|k| turned[k % width * height + k / width]).collect()
    } else {
        table(region, &rows, &columns, stop)?
    };
    if ends.is_none() {
        // The two directions may differ by rounding, and clustering tools insist on symmetry.
        for (row, column) in (0..height).flat_map(|row| (0..row).map(move |column| (row, column))) {
            values[row * width + column] = values[column * width + row];
        }
    }
    let inside = |points: &[Option<Placed>]| points.iter().flatten().count();
    let found = values.iter().filter(|value| !value.is_nan()).count();
    warn_of_unreachable(inside(&rows) * inside(&columns) - found, values.len(), notes);
    Ok(Table { values, shape: [height, width] })
}

/// A row for each of `starts`, with NaN where there is no path.
fn table(
    region: &Region,
    starts: &[Option<Placed>],
    ends: &[Option<Placed>],
    stop: &Stop,
) -> Result<Vec<f64>> {
    let mut values = vec![f64::NAN; starts.len() * ends.len()];
    let inside_ends: Vec<_> = ends.iter().flatten().map(|end| end.at).collect();
    values.par_chunks_mut(ends.len().max(1)).zip(starts).try_for_each(|(row, start)| {
        stop.check()?;
        let Some(start) = start else { return Ok(()) };
        let slots = row.iter_mut().zip(ends).filter(|(_, end)| end.is_some());
        for ((slot, _), distance) in slots.zip(region.domain().distances(start.at, &inside_ends)?) {
            *slot = distance.unwrap_or(f64::NAN);
        }
        Ok::<_, Fault>(())
    })?;
    Ok(values)
}

fn warn_of_unreachable(missing: usize, all: usize, notes: &mut Notes) {
    if missing > 0 {
        notes.warn(format_args!("{missing} of {all} pairs have no path between them"));
    }
}
