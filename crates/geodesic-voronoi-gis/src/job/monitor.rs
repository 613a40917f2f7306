//! What a job tells its caller along the way.

use geodesic_voronoi::Progress;

use crate::message::Spelling;
use crate::{Note, Notes};

/// Collects a job's notes and warnings, and lets another thread follow or cancel it.
///
/// A diagram stops within moments. Preparing a domain stops only between its steps.
///
/// ```
/// use geo_types::Rect;
/// use geodesic_voronoi_gis::{ErrorKind, Input, Job, Monitor};
///
/// let mut monitor = Monitor::default();
/// let handle = monitor.progress().clone(); // for a thread that watches
/// handle.cancel();
/// let job = Job::new(Input::shapes([Rect::new((0.0, 0.0), (4.0, 2.0))]));
/// assert_eq!(job.prepare(&[], &mut monitor).unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Debug)]
pub struct Monitor {
    #[doc(hidden)]
    pub notes: Notes,
    pub(crate) progress: Progress,
    pub(crate) spelling: Spelling,
}

impl Default for Monitor {
    fn default() -> Self {
        Self::spelled(Spelling::Methods)
    }
}

impl Monitor {
    #[doc(hidden)]
    pub fn spelled(spelling: Spelling) -> Self {
        Self { notes: Notes::default(), progress: Progress::default(), spelling }
    }

    /// The handle by which the work is followed and cancelled.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Removes and returns the notes and warnings so far. An error leaves those before it.
    pub fn take_notes(&mut self) -> Vec<Note> {
        self.notes.take()
    }

    /// An option and its value, as this caller writes them.
    #[doc(hidden)]
    pub fn option(&self, name: &str, value: &str) -> String {
        self.spelling.option(name, value)
    }

    /// For one item of many: it is cancelled with this, and keeps its own notes and steps.
    #[doc(hidden)]
    #[must_use]
    pub fn nested(&self) -> Self {
        Self { notes: Notes::default(), progress: self.progress.nested(), ..*self }
    }
}
