//! Voronoi diagrams under the shortest path that stays inside a shape.

#![forbid(unsafe_code)]

mod build;
mod counts;
mod diagram;
mod dijkstra;
mod domain;
mod error;
mod geometry;
mod options;
mod paths;
mod subdivision;
mod sweep;
#[cfg(test)]
mod tests;

pub use diagram::{Cell, Diagram, Edge, Nearest, Stats, Subcell};
pub use domain::{Domain, DomainError, RingId};
pub use error::Error;
pub use options::{Engine, Options};
pub use paths::{BisectorArc, BisectorError};
