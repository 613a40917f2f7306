//! The cells of many site sets in one domain.

use std::collections::VecDeque;
use std::sync::Arc;

use geo_types::Geometry;
use geodesic_voronoi::Engine;
use gvd_io::{Notes, Region};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::{Result, report};
use crate::points::Points;
use crate::ragged::Packed;
use crate::solved::{Outline, Solved};
use crate::worker::{Pending, Stop};

/// Python makes polygons of one chunk while the next ones are computed.
const CHUNKS_UNDER_WAY: usize = 3;
const FRAMES_IN_A_CHUNK: usize = 128;

struct Chunk {
    cells: Packed,
    sizes: Vec<usize>,
    /// The first warning of each frame that has any.
    warnings: Vec<String>,
}

/// Calls `take(cells, sizes of the frames)` for one run of frames after another.
pub(crate) fn cells(
    region: &Arc<Region>,
    frames: &[Points],
    outline: Outline,
    take: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let py = take.py();
    let mut chunks = frames.chunks(FRAMES_IN_A_CHUNK).enumerate().map(|(index, frames)| {
        let (region, frames, first) = (region.clone(), frames.to_vec(), index * FRAMES_IN_A_CHUNK);
        Pending::start(py, move |_, stop| chunk(&region, &frames, first, outline, stop))
    });
    let mut queue: VecDeque<_> = chunks.by_ref().take(CHUNKS_UNDER_WAY).collect();
    let mut warnings = Vec::new();
    while let Some(pending) = queue.pop_front() {
        let done = pending?.wait(py)?;
        queue.extend(chunks.next());
        take.call1((done.cells, done.sizes))?;
        warnings.extend(done.warnings);
    }
    let mut notes = Notes::default();
    match warnings.as_slice() {
        [] => {}
        [only] => notes.warn(only),
        [first, rest @ ..] => {
            notes.warn(format_args!("{first} (frames that warn: {} more)", rest.len()))
        }
    }
    report(py, notes)
}

fn chunk(
    region: &Arc<Region>,
    frames: &[Points],
    first: usize,
    outline: Outline,
    stop: &Stop,
) -> Result<Chunk> {
    let work = |(index, sites)| {
        stop.check()?;
        let (number, mut notes) = (first + index, Notes::default());
        let cells = frame(region, sites, outline, &mut notes)
            .map_err(|fault| fault.within(format_args!("frame {number}")))?;
        let warning = notes.take().into_iter().find(|note| note.is_warning);
        Ok((cells, warning.map(|note| format!("frame {number}: {}", note.text))))
    };
    // All results are gathered first, so that the error is that of the earliest frame.
    let results: Vec<Result<_>> = frames.par_iter().enumerate().map(work).collect();
    let (cells, warnings): (Vec<_>, Vec<_>) = results.into_iter().collect::<Result<_>>()?;
    Ok(Chunk {
        cells: Packed::areas(cells.into_iter().flatten()),
        sizes: frames.iter().map(Points::len).collect(),
        warnings: warnings.into_iter().flatten().collect(),
    })
}

fn frame(
    region: &Arc<Region>,
    sites: &Points,
    outline: Outline,
    notes: &mut Notes,
) -> Result<Vec<Option<Geometry>>> {
    let placed = sites.place(region, notes)?;
    if placed.iter().all(Option::is_none) {
        return Ok(vec![None; placed.len()]);
    }
    Solved::of_placed(region.clone(), placed, None, Engine::Auto, notes)?.cells(outline)
}
