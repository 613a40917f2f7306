//! The cells of many site sets in one domain.

use rayon::prelude::*;

use super::{DiagramOptions, Ground, Input, Monitor, TableOptions};
use crate::{Layer, Notes, Result};

/// The cells of one site set.
pub struct Frame {
    /// As [`Solution::cells`](super::Solution::cells) gives them, or their geometry alone.
    pub cells: Layer,
    /// The first, after the name of the frame.
    pub warning: Option<String>,
}

impl Ground {
    /// Builds the frames side by side. One may have no site. The error is that of the earliest.
    #[doc(hidden)]
    pub fn frames(
        &self,
        frames: Vec<Input>,
        options: &TableOptions,
        with_fields: bool,
        monitor: &Monitor,
    ) -> Result<Vec<Frame>> {
        let frame = |mut sites: Input| {
            let (name, monitor) = (std::mem::take(&mut sites.name), &mut monitor.nested());
            let solution = self.solve(sites, &DiagramOptions::default(), monitor);
            let cells = solution.and_then(|solution| match with_fields {
                true => solution.into_cells(options, monitor),
                false => Ok(Layer { geometries: solution.polygons(options)?, ..Layer::default() }),
            });
            let warning = monitor.take_notes().into_iter().find(|note| note.is_warning);
            let warning = warning.map(|note| format!("{name}: {}", note.text));
            Ok(Frame { cells: cells.map_err(|error| error.within(&name))?, warning })
        };
        frames.into_par_iter().map(frame).collect::<Vec<_>>().into_iter().collect()
    }
}

/// One warning for all frames.
pub fn warn_of_frames(warnings: &[String], notes: &mut Notes) {
    match warnings {
        [] => {}
        [only] => notes.warn(only),
        [first, rest @ ..] => {
            notes.warn(format_args!("{first} (frames that warn: {} more)", rest.len()));
        }
    }
}
