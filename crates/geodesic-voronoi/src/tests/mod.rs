//! Tests of whole diagrams, against the brute-force oracle and the lemmas of the paper.

mod inputs;
mod judge;
mod properties;
