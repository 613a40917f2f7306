//! What a drawing leaves for the other files of its job.

use std::path::PathBuf;

use geo_types::Geometry;

use super::unit::Unit;
use crate::Notes;

/// What a domain that is a drawing brings besides its outlines. Other formats leave it empty.
#[derive(Debug, Default)]
pub struct Plan {
    /// The open lines on the domain's layers, and the outlines that lie within others.
    pub barriers: Vec<Geometry>,
    pub(super) path: PathBuf,
    pub(super) layers: String,
    pub(super) unit: Option<Unit>,
}

/// What counts only if the layer of this name is the one that is chosen.
pub(super) struct Aside {
    pub layer: String,
    pub notes: Notes,
    pub barriers: Vec<Geometry>,
    pub unit: Option<Unit>,
}

impl Plan {
    /// The symbol of the unit that the domain's coordinates are in.
    pub fn unit(&self) -> Option<&'static str> {
        self.unit?.symbol()
    }
}
