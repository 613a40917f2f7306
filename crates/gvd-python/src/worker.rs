//! Runs work off Python's thread, so that the GIL is free and Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use geodesic_voronoi_gis::{Monitor, Note, Progress, Result, Spelling};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{raise, report};

/// Work under way. Dropping this cancels it.
pub(crate) struct Pending<T> {
    outcome: Receiver<(std::thread::Result<Result<T>>, Vec<Note>)>,
    progress: Progress,
}

impl<T: Send + 'static> Pending<T> {
    pub(crate) fn start(
        py: Python<'_>,
        work: impl FnOnce(&mut Monitor) -> Result<T> + Send + 'static,
    ) -> PyResult<Self> {
        let ((sender, outcome), mut monitor) = (channel(), Monitor::spelled(Spelling::Keywords));
        let pending = Self { outcome, progress: monitor.progress().clone() };
        pool(py)?.spawn(move || {
            let result = catch_unwind(AssertUnwindSafe(|| work(&mut monitor)));
            // This fails only if the work was cancelled.
            let _ = sender.send((result, monitor.take_notes()));
        });
        Ok(pending)
    }

    pub(crate) fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        loop {
            let outcome = &mut self.outcome;
            let arrival = py.detach(move || outcome.recv_timeout(Duration::from_millis(50)));
            // The next call gets a new pool, so that it does not queue behind a step that has yet to end.
            py.check_signals().inspect_err(|_| *pool_slot(py) = None)?;
            if let Ok((result, notes)) = arrival {
                report(py, notes)?;
                return result.unwrap_or_else(|panic| resume_unwind(panic)).map_err(raise);
            }
        }
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&mut Monitor) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    Pending::start(py, work)?.wait(py)
}

/// The pool, and the process that made it. It is locked only under the GIL, so no fork finds the
/// lock taken.
fn pool_slot(_: Python<'_>) -> MutexGuard<'static, Option<(u32, Arc<ThreadPool>)>> {
    static SLOT: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    SLOT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn pool(py: Python<'_>) -> PyResult<Arc<ThreadPool>> {
    let (mut slot, process) = (pool_slot(py), std::process::id());
    // A forked child inherits a pool without its threads, which it can neither use nor shut down.
    std::mem::forget(slot.take_if(|(owner, _)| *owner != process));
    if let Some((_, pool)) = &*slot {
        return Ok(pool.clone());
    }
    let pool = ThreadPoolBuilder::new().stack_size(8 << 20).build();
    let pool = Arc::new(pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?);
    *slot = Some((process, pool.clone()));
    Ok(pool)
}
