//! Tests of whole diagrams, against the brute-force oracle and the lemmas of the paper.

mod bad_input;
mod figures;
mod growth;
mod inputs;
pub mod judge;
mod properties;
mod results;
mod rounding;
mod shapes;
