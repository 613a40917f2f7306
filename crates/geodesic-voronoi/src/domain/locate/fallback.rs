//! A search structure that is built once doing without it has cost about as much.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A search of the boxes that takes more tests than this was slow.
const QUICK_SEARCH: usize = 512;

/// The slow tests for each item after which a structure is worth building.
const COST_PER_ITEM: usize = 32;

/// When it takes over depends on the threads, so it must give the answers of the boxes.
pub(super) struct Fallback<T> {
    slow_work: AtomicUsize,
    built: OnceLock<T>,
}

impl<T> Default for Fallback<T> {
    fn default() -> Self {
        Self { slow_work: AtomicUsize::new(0), built: OnceLock::new() }
    }
}

impl<T> Fallback<T> {
    pub fn get(&self) -> Option<&T> {
        self.built.get()
    }

    /// Counts a search of `work` tests among so many `items`.
    pub fn charge(&self, work: usize, items: usize, build: impl FnOnce() -> T) {
        if work > QUICK_SEARCH
            && (self.slow_work.fetch_add(work, Ordering::Relaxed) + work) / COST_PER_ITEM > items
            && self.get().is_none()
        {
            // Built outside the lock: a thread that waits for its helpers may run another search.
            _ = self.built.set(build());
        }
    }
}
