//! Voronoi diagrams under the shortest path that stays inside a shape.

#![forbid(unsafe_code)]

mod domain;
mod paths;

pub use domain::{Domain, DomainError, RingId};
pub use paths::{BisectorArc, BisectorError};
