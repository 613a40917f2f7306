//! Property tests against a brute-force visibility graph.

mod bisectors;
mod growth;
mod oracle;
mod routes;
