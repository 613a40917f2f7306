//! Counts work, so that tests can see how it grows.

#[cfg(test)]
thread_local! {
    /// The tests and comparisons on this thread.
    pub(super) static WORK: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

pub(super) fn count(_work: usize) {
    #[cfg(test)]
    WORK.set(WORK.get() + _work);
}
