//! Runs work off Python's thread, so that the GIL is free and Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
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
            py.check_signals()?;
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

/// A forked child inherits a pool without its threads, so each process makes its own. Holding the
/// GIL means that no fork finds the lock taken.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if let Some((_, pool)) = slot.filter(|&(owner, _)| owner == process) {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().build();
    let pool = Box::leak(Box::new(pool.map_err(|e| PyRuntimeError::new_err(e.to_string()))?));
    Ok(slot.insert((process, pool)).1)
}
