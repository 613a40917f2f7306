//! Hands the cells of many site sets to Python, one run of frames after another.

use std::collections::VecDeque;

use geodesic_voronoi_gis::internal::warn_of_frames;
use geodesic_voronoi_gis::{Ground, Input, Notes, TableOptions};
use pyo3::prelude::*;

use crate::errors::report;
use crate::ragged::{Packed, fields};
use crate::worker::Pending;

/// Python makes polygons of one chunk while the next ones are computed.
const CHUNKS_UNDER_WAY: usize = 3;
const FRAMES_IN_A_CHUNK: usize = 128;

/// Calls `take(cells, the fields of each frame)` for each chunk.
pub(crate) fn cells(
    ground: &Ground,
    mut frames: impl Iterator<Item = Input>,
    options: &TableOptions,
    with_fields: bool,
    take: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let py = take.py();
    let mut chunks = std::iter::from_fn(|| {
        let chunk: Vec<_> = frames.by_ref().take(FRAMES_IN_A_CHUNK).collect();
        let (ground, options) = (ground.clone(), options.clone());
        (!chunk.is_empty()).then(|| {
            Pending::start(py, move |monitor| {
                let mut frames = ground.frames(chunk, &options, with_fields, monitor)?;
                let numbers: Vec<_> = frames.iter().map(|f| fields(&f.cells.columns)).collect();
                let warnings: Vec<_> = frames.iter_mut().filter_map(|f| f.warning.take()).collect();
                let cells = Packed::areas(frames.into_iter().flat_map(|f| f.cells.geometries));
                Ok((cells, numbers, warnings))
            })
        })
    });
    let mut queue: VecDeque<_> = chunks.by_ref().take(CHUNKS_UNDER_WAY).collect();
    let (mut warnings, mut notes) = (Vec::new(), Notes::default());
    while let Some(pending) = queue.pop_front() {
        let (cells, numbers, more) = pending?.wait(py)?;
        queue.extend(chunks.next());
        take.call1((cells, numbers))?;
        warnings.extend(more);
    }
    warn_of_frames(&warnings, &mut notes);
    report(py, notes.take())
}
