//! The steps on one side of a triangle that several operations share.

mod envelope;
mod open;
mod overlay;

pub(super) use envelope::{Envelope, envelope};
pub(super) use open::{Opening, open};
pub(super) use overlay::{Change, Overlay, overlay};
