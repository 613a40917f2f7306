//! The eight operations of Section 5, one in each file. Each takes the parts that it changes.

mod divide;
mod extend;
mod initiate;
mod insert;
mod join;
mod merge;
mod partial;
mod propagate;
mod split;

pub(super) use divide::divide;
pub(super) use extend::extend;
pub(super) use initiate::{Patches, initiate};
pub(super) use insert::insert;
pub(super) use join::join;
pub(super) use merge::merge;
pub(super) use partial::{Contact, Partial};
pub(super) use propagate::{Funnel, Propagation};
pub(super) use split::split;
