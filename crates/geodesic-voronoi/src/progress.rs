//! Lets another thread follow long work, and stop it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;

/// A handle on work under way. Its clones share one state: give one to
/// [`Options::progress`](crate::Options::progress), and ask or cancel another from any thread.
///
/// ```
/// use geodesic_voronoi::{Domain, Error, Options, Progress};
/// use geo_types::Rect;
///
/// let (room, sites) = (Domain::new(Rect::new((0.0, 0.0), (4.0, 2.0)))?, [(1.0, 1.0).into()]);
/// let progress = Progress::default();
/// let options = Options::default().progress(progress.clone());
/// room.voronoi_with(&sites, &options)?;
/// assert_eq!(progress.step().name, "certifying the diagram");
///
/// progress.cancel();
/// assert_eq!(room.voronoi_with(&sites, &options).unwrap_err(), Error::Cancelled);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    state: Arc<State>,
}

#[derive(Debug, Default)]
struct State {
    step: Mutex<Step>,
    done: AtomicU64,
}

/// What is being done. Of parts that are built side by side, it tells of the last to begin a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Words for a user, which may change between versions. Empty before the work starts.
    pub name: &'static str,
    /// How many items are finished. An engine counts the triangles that its wavefronts cross.
    pub done: u64,
    /// How many there are, if that is known ahead.
    pub total: Option<u64>,
}

impl Progress {
    /// Makes the work end soon with [`Error::Cancelled`], and all later work with this handle.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The latest step.
    pub fn step(&self) -> Step {
        let step = self.state.step.lock().unwrap_or_else(PoisonError::into_inner);
        Step { done: self.state.done.load(Relaxed), ..*step }
    }

    /// For the worker: starts a step, unless the work is cancelled.
    #[doc(hidden)]
    pub fn begin(&self, name: &'static str, total: Option<usize>) -> Result<(), Error> {
        let mut step = self.state.step.lock().unwrap_or_else(PoisonError::into_inner);
        *step = Step { name, done: 0, total: total.map(|total| total as u64) };
        self.state.done.store(0, Relaxed);
        self.check()
    }

    /// For the worker: counts off items, unless the work is cancelled.
    #[doc(hidden)]
    pub fn advance(&self, items: usize) -> Result<(), Error> {
        self.state.done.fetch_add(items as u64, Relaxed);
        self.check()
    }

    /// For work inside one item: it is cancelled with this, and its steps are its own.
    #[doc(hidden)]
    #[must_use]
    pub fn nested(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), state: Arc::default() }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Counts an engine's triangles, and touches the shared counter only now and then.
pub(crate) struct Pulse<'a> {
    progress: &'a Progress,
    beats: usize,
}

impl<'a> Pulse<'a> {
    const BATCH: usize = 256;

    pub fn new(progress: &'a Progress) -> Self {
        Self { progress, beats: 0 }
    }

    /// Counts one triangle. Once this is true it stays so.
    pub fn stops(&mut self) -> bool {
        self.beats += 1;
        match self.beats % Self::BATCH {
            0 => self.progress.advance(Self::BATCH).is_err(),
            _ => self.progress.is_cancelled(),
        }
    }
}
