//! What a query may spend on a part. It is counted in steps, so every run stops at the same place.

use crate::mesh::Mesh;

/// About what the diagram of one site costs. Searches among real islands take under a tenth of it.
const STEPS_PER_CORNER: usize = 128;

/// Small parts cannot take long.
const LEAST: usize = 1 << 16;

/// The steps that are left. A step carries a window across one triangle.
pub(crate) struct Budget(usize);

/// The budget has run out.
#[derive(Debug)]
pub(crate) struct Spent;

impl Budget {
    /// The steps that it takes to queue a task.
    pub const TASK: usize = 4;
    /// The steps that it takes to start on a route, or to find one in a simple part.
    pub const ROUTE: usize = 32;

    pub fn of(mesh: &Mesh) -> Self {
        Self(LEAST + STEPS_PER_CORNER * mesh.corners.len())
    }

    pub fn endless(_: &Mesh) -> Self {
        Self(usize::MAX)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        #[cfg(test)]
        SPENT.set(SPENT.get() + steps);
        self.0 = self.0.checked_sub(steps).ok_or(Spent)?;
        Ok(())
    }
}

#[cfg(test)]
thread_local! {
    /// The steps of all queries on this thread.
    pub(crate) static SPENT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}
