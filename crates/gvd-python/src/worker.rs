//! Runs work off Python's thread, so that the GIL is free and Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use gvd_io::Notes;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{Fault, Result, report};

/// Tells a loop that nobody waits for its result any more.
#[derive(Clone, Default)]
pub(crate) struct Stop(Arc<AtomicBool>);

impl Stop {
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) { Err(Fault::input("interrupted")) } else { Ok(()) }
    }
}

/// Work under way. Dropping this abandons it: it ends at its next [`Stop::check`].
pub(crate) struct Pending<T> {
    outcome: Receiver<(std::thread::Result<Result<T>>, Notes)>,
    stop: Stop,
}

impl<T: Send + 'static> Pending<T> {
    pub(crate) fn start(
        py: Python<'_>,
        work: impl FnOnce(&mut Notes, &Stop) -> Result<T> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, outcome) = channel();
        let pending = Self { outcome, stop: Stop::default() };
        let stop = pending.stop.clone();
        pool(py)?.spawn(move || {
            let mut notes = Notes::default();
            let result = catch_unwind(AssertUnwindSafe(|| work(&mut notes, &stop)));
            // This fails only if the work was abandoned.
            let _ = sender.send((result, notes));
        });
        Ok(pending)
    }

    pub(crate) fn wait(mut self, py: Python<'_>) -> PyResult<T> {
        loop {
            let outcome = &mut self.outcome;
            let arrival = py.detach(move || outcome.recv_timeout(Duration::from_millis(50)));
            // The next call gets a new pool, so that it does not queue behind abandoned work.
            py.check_signals().inspect_err(|_| *pool_slot(py) = None)?;
            if let Ok((result, notes)) = arrival {
                report(py, notes)?;
                return Ok(result.unwrap_or_else(|panic| resume_unwind(panic))?);
            }
        }
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.stop.0.store(true, Ordering::Relaxed);
    }
}

pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&mut Notes, &Stop) -> Result<T> + Send + 'static,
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
