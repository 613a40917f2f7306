//! Property tests against a brute-force visibility graph.

mod bisectors;
mod budgets;
mod growth;
pub(crate) mod oracle;
mod routes;
